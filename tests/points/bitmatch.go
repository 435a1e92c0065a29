package points

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/nearest"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// ClosePairsBitMatch finds the two points whose coordinates all agree in the most
// leading bits (TestU01's snpair_ClosePairsBitMatch). The statistic is that number
// of bits, the greatest of any replication. It is below b when the points fall in
// distinct cells of a grid of 2^(b·Dims), which is the birthday problem. If points
// agree in all their bits, the right tail is that of the number of such points.
//
// Corrected: TestU01's right tail is the chance of more bits, not of as many or
// more, and so is up to 2^Dims times too small. It also counts equal points as
// agreeing in 128 bits, which fails a good source when it repeats one by chance.
type ClosePairsBitMatch struct {
	Reps int
	// Points is how many points a replication takes (n).
	Points int64
	Drop   int
	// Dims is how many coordinates a point has (t).
	Dims int
}

// About implements [tests.Test].
func (ClosePairsBitMatch) About() tests.About {
	return tests.About{Name: "ClosePairsBitMatch", Flaw: tests.UnevenPoints, Detects: "points whose leading bits agree too well, or never"}
}

// matches returns the mean number of pairs that agree in so many bits.
func (t ClosePairsBitMatch) matches(bits int) float64 {
	return math.Ldexp(float64(kit.Reps(t.Reps))*float64(t.Points)*float64(t.Points-1)/2, -bits*t.Dims)
}

// Needs implements [tests.Test].
func (t ClosePairsBitMatch) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Common(t.Reps, t.Drop),
		kit.Within("Dims", t.Dims, 1, nearest.MaxDims),
		kit.Within("Points", t.Points, 2, nearest.MaxPoints),
	); err != nil {
		return tests.Needs{}, err
	}
	if t.matches(32-t.Drop) > 0.1 {
		return tests.Needs{}, kit.Refuse("Points", fmt.Sprintf("is too large: with %d bits to a point, some would be equal by chance", t.Dims*(32-t.Drop)))
	}
	return kit.Cost{
		Words: float64(t.Points) * float64(t.Dims), Nanos: 1 + 9/float64(t.Dims),
		Memory: nearest.MatcherBytes(int(t.Points), t.Dims),
	}.Times(t.Reps, "Points")
}

// A bitMatch is the most bits that two points share, and how many points repeat.
type bitMatch struct {
	bits    int
	repeats int64
}

// Run implements [tests.Test].
func (t ClosePairsBitMatch) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	results, err := kit.Replicate(ctx, in, t.Reps, t.Points*int64(t.Dims), func(ctx context.Context) kit.Replication[bitMatch] {
		matcher := nearest.NewMatcher(ctx, int(t.Points), t.Dims)
		return func(in *tests.Input) (m bitMatch, err error) {
			if err = readCoordinates(in, matcher.Points, t.Drop); err == nil {
				m.bits, m.repeats, err = matcher.Longest()
			}
			return m, err
		}
	})
	if err != nil {
		return nil, err
	}
	var best bitMatch
	for _, m := range results {
		best = bitMatch{max(best.bits, m.bits), best.repeats + m.repeats}
	}
	return []tests.Statistic{t.statistic(best)}, nil
}

func (t ClosePairsBitMatch) statistic(m bitMatch) tests.Statistic {
	const name = "ClosePairsBitMatch"
	if m.repeats > 0 {
		s := kit.Poisson(name, m.repeats, t.matches(32-t.Drop), "points that equal an earlier one")
		s.Value, s.LogLeft = float64(32-t.Drop), 0
		s.Original = &tests.Original{Value: 128, P: t.matches(129)}
		return s
	}
	seen := fmt.Sprintf("the closest two points agree in %d leading bits of each coordinate, where about %.0f is usual",
		m.bits, math.Floor(math.Log2(t.matches(0))/float64(t.Dims)))
	tails := prob.Tails{Left: t.logDistinct(m.bits + 1), Right: prob.Complement(t.logDistinct(m.bits))}
	s := kit.Discrete(name, float64(m.bits), tails, seen)
	// TestU01 takes the pairs as independent.
	miss := math.Log1p(-math.Ldexp(1, -(m.bits+1)*t.Dims))
	s.Original = &tests.Original{Value: s.Value, P: -math.Expm1(t.matches(0) * miss)}
	return s
}

// logDistinct returns the log of the chance that no two points agree in so many bits.
func (t ClosePairsBitMatch) logDistinct(bits int) float64 {
	n, cells := float64(t.Points), math.Ldexp(1, bits*t.Dims)
	switch load := n / cells; {
	case load > 1:
		return math.Inf(-1)
	case load < 1e-5:
		// These are the first two terms of Σ log(1 - i/cells).
		return -t.matches(bits) * (1 + (2*n-1)/(6*cells))
	}
	return float64(kit.Reps(t.Reps)) * (prob.PoissonMass(cells-n, cells) - prob.PoissonMass(cells, cells))
}
