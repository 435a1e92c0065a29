// Package tests defines statistical tests: words in, statistics out. A test
// knows no battery, seed, file or format.
//
// To test a generator, start with package battery, which runs lists of tests, and
// package suites, which has the built-in lists. To write a test of your own,
// implement [Test]. To run one by itself, give it a [NewInput].
//
// The tests themselves are in the sub-packages. TestU01's are sorted by what they
// look at: points, values, bitstring and complexity. Those of the other batteries
// are in nist, ent, diehard, stream and applications.
//
// Each test is a struct of parameters. It reads 32-bit words, most significant bit
// first, and takes a word w as the number w/2^32. These parameters mean the same
// wherever they occur:
//
//   - Reps is the number of replications, whose results are combined (TestU01's
//     N). Zero means one.
//   - Drop is how many leading bits of each word are dropped (r).
//   - Bits is how many bits of each word are used after those (s).
package tests

import (
	"context"
	"time"
)

// A Test turns words into statistics. It is an immutable value, so one may run
// on several inputs at once.
type Test interface {
	// About describes the kind of test, whatever its parameters.
	About() About
	// Needs says what a run takes. It returns a [*ParamError] for parameters
	// that are out of range, or at which the null distribution does not hold.
	Needs() (Needs, error)
	// Run takes from the input exactly the words that it uses. Whatever they are,
	// it ends in bounded time, and returns as many statistics in the same order.
	// Its error is that of Needs, of the input, or of the context.
	Run(ctx context.Context, in *Input) ([]Statistic, error)
}

// About describes a kind of test.
type About struct {
	// Name is what reports and battery files call it.
	Name string
	// Detects names the flaws that it finds, as a short phrase.
	Detects string
	// Flaw is the class of defect that a failure shows.
	Flaw Flaw
}

// Needs are the resources of one run of a test.
type Needs struct {
	// Words is how many words it reads. If Variable is set, the number depends on
	// the words, and this is its mean for a good source.
	Words    int64
	Variable bool
	// Memory bounds its buffers, in bytes.
	Memory int64
	// Time is roughly what it takes on one fast core, with a fast source. It
	// orders the work and predicts the time left.
	Time time.Duration
}

// Then returns the needs of one test followed by another.
func (n Needs) Then(next Needs) Needs {
	return Needs{n.Words + next.Words, n.Variable || next.Variable, max(n.Memory, next.Memory), n.Time + next.Time}
}

// A ParamError says which parameter of a test is wrong.
type ParamError struct {
	// Field is the name of the struct field.
	Field string
	// Problem continues the sentence that the name begins.
	Problem string
}

// Error returns the sentence.
func (e *ParamError) Error() string { return e.Field + " " + e.Problem }
