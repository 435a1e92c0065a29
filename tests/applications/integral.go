package applications

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Integral integrates two functions over the unit cube by Monte Carlo, with
// successive words as the coordinates of a point. One is the product of
// 1 + (2u-1)/√Dims over the coordinates u, whose integral is 1, and which feels a
// dependence among any of them. The other is 1 inside the largest ball in the first
// twelve dimensions, or in all if there are fewer. Its hits are binomial.
type Integral struct {
	// Points is the size of the sample, from 10,000 to 2^36.
	Points int64
	// Dims is the dimension of the cube, from 2 to 4096.
	Dims int
}

// ballDims bounds the dimension of the ball, which one point in 3000 then hits.
const ballDims = 12

// About implements [tests.Test].
func (Integral) About() tests.About {
	return tests.About{Name: "Integral", Flaw: tests.WrongSimulations, Detects: "uneven points that bias integrals in many dimensions"}
}

// Needs implements [tests.Test].
func (t Integral) Needs() (tests.Needs, error) {
	if err := cmp.Or(kit.Within("Points", t.Points, leastSample, mostSample), kit.Within("Dims", t.Dims, 2, 1<<12)); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: float64(t.Points) * float64(t.Dims), Nanos: 1.2}.Times(1, "Points")
}

// Run implements [tests.Test].
func (t Integral) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	dims, round := float64(t.Dims), min(t.Dims, ballDims)
	slope := 1 / math.Sqrt(dims)
	centred := func(w uint32) float64 { return float64((float64(w) - (1<<31 - 0.5)) * 0x1p-31) }
	sum, hits := 0.0, int64(0)
	if err := in.Records(t.Points, t.Dims, func(words []uint32) {
		for ; len(words) > 0; words = words[t.Dims:] {
			product, square := 1.0, 0.0
			for _, w := range words[:round] {
				x := centred(w)
				product, square = product*(1+float64(slope*x)), square+float64(x*x)
			}
			for _, w := range words[round:t.Dims] {
				product *= 1 + float64(slope*centred(w))
			}
			sum += float64(product)
			if square < 1 {
				hits++
			}
		}
	}); err != nil {
		return nil, err
	}
	half := float64(round) / 2
	volume := math.Pow(math.Pi/4, half) / math.Gamma(half+1)
	seen := kit.Counted(hits, volume*float64(t.Points), fmt.Sprintf("points in the ball of %d dimensions", round))
	return []tests.Statistic{
		estimate("Integral product", "the integral", sum, t.Points, cumulantsOf(1, math.Pow(1+1/(3*dims), dims), math.Pow(1+1/dims, dims))),
		kit.Discrete("Integral ball", float64(hits), prob.Binomial(hits, t.Points, volume), seen),
	}, nil
}
