package nist

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

const (
	defaultLength = 1e6
	minLength     = 100
	// maxLength keeps the work on one sequence short enough to cancel.
	maxLength    = 1 << 27
	maxSequences = 1 << 30
)

// A design is all that sets one test apart from the others.
type design struct {
	cut
	// refusal is the error for the test's own parameters.
	refusal error
	// lines returns the names of the statistics.
	lines func() []string
	// signed is set if the two tails of a line are the two ways in which a count can
	// be off, and the standard's p-value is two-sided.
	signed bool
	// trusted is zero if the tails are exact. Otherwise it is the number of sequences
	// that it would take to show their error.
	trusted float64
	// seen words the value of a line for one sequence.
	seen func(line int, o outcome) string
	// memory is in bytes, and nanos is the time for each bit.
	memory int64
	nanos  float64
	// start makes the buffers and tables for a run.
	start func(ctx context.Context) judge
}

// A judge sets the outcome of each line for one sequence. The only error is the
// context's.
type judge func(s *sequence, out []outcome) error

// An outcome is what one line makes of one sequence.
type outcome struct {
	// value and p are the standard's, but corrected if original is set.
	value, p float64
	original *tests.Original
	tails    prob.Tails
	discrete bool
	// inexact is the error of the tails that comes from the steps of the value.
	inexact float64
	// notApplicable is set if the test does not apply to the sequence.
	notApplicable bool
}

// A cut says how the input is divided.
type cut struct{ sequences, length int }

func newCut(sequences, length int) cut {
	return cut{cmp.Or(sequences, 1), cmp.Or(length, defaultLength)}
}

// atLeast refuses a sequence that is shorter than a test needs.
func (c cut) atLeast(least int) error { return kit.Within("Length", c.length, least, maxLength) }

// roughly is the trust in a limit distribution whose error falls with the root of the length.
func (c cut) roughly() float64 { return float64(c.length) / 50 }

func (d design) needs() (tests.Needs, error) {
	if err := cmp.Or(kit.Within("Sequences", d.sequences, 1, maxSequences), d.refusal, d.atLeast(minLength)); err != nil {
		return tests.Needs{}, err
	}
	words := float64(d.sequences) * float64(wholeWords.Words(int64(d.length)))
	return kit.Cost{Words: words, Memory: d.memory + 8*int64(bufferSize(d.length)), Nanos: 0.3 + 32*d.nanos}.Times(1, "Sequences")
}

var wholeWords = kit.Field{Bits: 32}

func (d design) run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := d.needs(); err != nil {
		return nil, err
	}
	var dither rand.PCG
	s := &sequence{bits: mem.Make[uint64](ctx, bufferSize(d.length)), n: d.length, dither: &dither}
	names := d.lines()
	out, lines := make([]outcome, len(names)), make([]line, len(names))
	for k := 0; tests.WantsFirstLevel(ctx) && k < len(lines); k++ {
		lines[k].first = new(tests.FirstLevel)
	}
	var assess judge
	for i := range d.sequences {
		clear(s.bits[s.n/64:])
		if err := wholeWords.Read(in, s.bits, int64(s.n)); err != nil {
			return nil, err
		}
		if assess == nil {
			assess = d.start(ctx)
		}
		dither.Seed(s.bits[0], s.bits[1]+uint64(i))
		if err := assess(s, out); err != nil {
			return nil, err
		}
		for k := range out {
			if d.trusted > 0 {
				out[k].tails = prob.Tails{Left: d.temper(out[k].tails.Left), Right: d.temper(out[k].tails.Right)}
			}
			lines[k].add(out[k], d.signed, s.uniform)
		}
	}
	stats := make([]tests.Statistic, len(names))
	for k, name := range names {
		if d.sequences == 1 {
			stats[k] = lines[k].single(d.cut, out[k], d.seen(k, out[k]))
		} else {
			stats[k] = lines[k].many(d.cut, d.trusted, s.uniform)
		}
		stats[k] = kit.Approximate(stats[k], d.inexact(out[k]))
		stats[k].Name, stats[k].FirstLevel = name, lines[k].first
	}
	return stats, nil
}

// inexact bounds the error of the tails of a line, given any of its outcomes.
func (d design) inexact(o outcome) float64 {
	if d.trusted == 0 {
		return 0
	}
	// An error of 1/√n shows in n sequences, and the trust leaves a tenfold margin.
	each, n := o.inexact+0.1/math.Sqrt(d.trusted), float64(d.sequences)
	if d.sequences == 1 {
		return each
	}
	// The extreme sequence counts on both sides, and the rest by the square of their error.
	// Past the trusted number the evidence is weighed down, which lengthens the tails.
	return 2*each + float64(4*n*each*each) + max(0, 1-d.trusted/n)
}

// temper lengthens the far tail of a limit distribution, where its relative error is large.
// At 1000 bits a failure takes 2e-16 by that distribution, and at 10^6 bits 7e-11.
func (d design) temper(logTail float64) float64 {
	far := math.Log(1e-4)
	if logTail >= far {
		return logTail
	}
	return far + (logTail-far)/(1+30/math.Sqrt(float64(d.length)))
}

// named returns the lines of a test whose names are fixed.
func named(names ...string) func() []string { return func() []string { return names } }

// seenFit words a chi-square statistic on some counts.
func seenFit(things string, df int) func(int, outcome) string {
	return func(_ int, o outcome) string {
		how := "uneven"
		if o.tails.Left < o.tails.Right {
			how = "too close to their expected values"
		}
		return fmt.Sprintf("%s are %s: chi-square is %s, where about %d is usual", things, how, kit.Round(o.value), df)
	}
}

// seenScore words a standard normal statistic.
func seenScore(subject string) func(int, outcome) string {
	return func(_ int, o outcome) string { return kit.Normal("", o.value, subject).Seen }
}

// twoSided returns the p-value of a standard normal statistic.
func twoSided(z float64) float64 { return math.Erfc(math.Abs(z) / math.Sqrt2) }

// upperTail returns the p-value of a chi-square statistic.
func upperTail(x float64, df int) float64 {
	return math.Exp(prob.ChiSquare(max(x, 0), float64(df)).Right)
}
