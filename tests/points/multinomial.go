package points

import (
	"context"
	"fmt"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// A Measure is what a multinomial test makes of the counts in its cells.
type Measure string

// With ChiSquare and Normal, the p-values of several replications go into an
// Anderson-Darling test. Its distribution is exact, where TestU01's is a fit that is poor
// for up to five replications, and is then kept as the original. With Collisions,
// the counts of the replications are summed.
const (
	// ChiSquare is Pearson's statistic with the chi-square distribution (TestU01's δ = 1).
	// An empty Measure means this one. Its limits are those of [SerialOver].
	ChiSquare Measure = "chi-square"
	// Normal is Pearson's statistic with the normal distribution (δ = 1 and Sparse). It
	// needs 65,536 degrees of freedom.
	Normal Measure = "normal"
	// Collisions is the number of collisions (δ = -1), with the distributions and limits of
	// [Collision] and [CollisionOver].
	Collisions Measure = "collisions"
)

// of returns the test that applies the measure to a throw of blocks of bits.
func (m Measure) of(t throw, reps int, field kit.Field) (cellTest, error) {
	switch m {
	case "", ChiSquare, Normal:
		return hitTest{throw: t, reps: reps, sizeField: "Length", field: field, normal: m == Normal, secondLevel: true}, nil
	case Collisions:
		return collisionTest{t, reps}, nil
	}
	return nil, kit.Refuse("Measure", fmt.Sprintf("is %q, and must be %q, %q or %q", m, ChiSquare, Normal, Collisions))
}

// MultinomialBits cuts a string of bits into n blocks of L bits, and counts how
// often each of the 2^L blocks occurs (TestU01's smultin_MultinomialBits). The
// [Measure] gives the statistic and its distribution.
type MultinomialBits struct {
	Reps int
	// Points is how many blocks a replication counts (n).
	Points     int64
	Drop, Bits int
	// Length is the number of bits in a block (L), at most 64.
	Length  int
	Measure Measure
}

// About implements [tests.Test].
func (MultinomialBits) About() tests.About {
	return tests.About{Name: "MultinomialBits", Flaw: tests.DependentBits, Detects: "blocks of bits that are too common or too rare"}
}

// Needs implements [tests.Test].
func (t MultinomialBits) Needs() (tests.Needs, error) { return cellNeeds(t.plan()) }

// Run implements [tests.Test].
func (t MultinomialBits) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return runCells(ctx, in, t)
}

func (t MultinomialBits) plan() (cellTest, error) {
	field := kit.Field{Drop: t.Drop, Bits: t.Bits}
	th, err := bitThrow(t.Reps, t.Points, field, t.Length, false)
	if err != nil {
		return nil, err
	}
	return t.Measure.of(th, t.Reps, field)
}

// MultinomialBitsOver lays n bits in a circle, and counts how often each of the 2^L
// blocks occurs, at any position (TestU01's smultin_MultinomialBitsOver). The
// [Measure] gives the statistic, which is that of [SerialOver] or [CollisionOver]
// for an alphabet of two letters.
//
// The collisions come in clumps, and have three times the variance of the Poisson
// distribution that TestU01 gives them. Its figure is kept as the original.
//
// The chi-square measure allows as few as 0.9 blocks a cell, since Alphabit asks for
// that on short strings. One long run can then make a large statistic, and the right
// tail allows for that as in [SerialOver].
type MultinomialBitsOver struct {
	Reps int
	// Points is how many blocks a replication counts (n).
	Points     int64
	Drop, Bits int
	// Length is the number of bits in a block (L), at most 64.
	Length  int
	Measure Measure
}

// About implements [tests.Test].
func (MultinomialBitsOver) About() tests.About {
	return tests.About{Name: "MultinomialBitsOver", Flaw: tests.DependentBits, Detects: "patterns of bits that are too common or too rare"}
}

// Needs implements [tests.Test].
func (t MultinomialBitsOver) Needs() (tests.Needs, error) { return cellNeeds(t.plan()) }

// Run implements [tests.Test].
func (t MultinomialBitsOver) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return runCells(ctx, in, t)
}

func (t MultinomialBitsOver) plan() (cellTest, error) {
	field := kit.Field{Drop: t.Drop, Bits: t.Bits}
	th, err := bitThrow(t.Reps, t.Points, field, t.Length, true)
	if err != nil {
		return nil, err
	}
	return t.Measure.of(th, t.Reps, field)
}
