package values

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/scan"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Savir2 draws an integer from 1 to Start, then one from 1 to that, and so on, and
// counts where the chains end (Marsaglia's form of Savir's test; TestU01's
// smarsa_Savir2). A chi-square test compares the counts with their exact distribution.
// Replications are summed. Start should be near 2^Steps.
//
// TestU01's distribution leaves out the ends whose chance is below 1e-15, and this one keeps
// them. At the batteries' sizes they come to less than 1e-4 chains, so the
// statistic needs no correction.
type Savir2 struct {
	Reps int
	// Chains is how many chains a replication follows (n), at least 30.
	Chains int64
	Drop   int
	// Start bounds the first integer (m), and is from 2 to 2^24.
	Start int
	// Steps is the number of integers in a chain (t), at most 100.
	Steps int
}

// About implements [tests.Test].
func (Savir2) About() tests.About {
	return tests.About{Name: "Savir2", Flaw: tests.UnevenValues, Detects: "dependence that shows in long products of numbers"}
}

// Needs implements [tests.Test].
func (t Savir2) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Common(t.Reps, t.Drop),
		kit.Within("Chains", t.Chains, 3*kit.MinExpected, kit.MaxCount),
		kit.Within("Start", t.Start, 2, 1<<24),
		kit.Within("Steps", t.Steps, 1, 100),
	); err != nil {
		return tests.Needs{}, err
	}
	// 1 is the likeliest end, so there are two classes if enough chains miss it.
	chains, start, steps := float64(t.Chains), float64(t.Start), float64(t.Steps)
	if chains*(1-t.chanceOfOne()) < kit.MinExpected {
		return tests.Needs{}, kit.Refuse("Steps", "is too large for this Start and so few Chains: nearly all would end at 1")
	}
	// The grain moves the distribution by a step of the grid at each draw, and makes the
	// cells of the last draw unequal by as many steps as there are cells.
	bias := math.Ldexp(chains, 2*(t.Drop-32)) * (steps*steps + start*start/math.Pow(3, steps))
	ends := min(start/math.Exp2(steps), chains/(2*kit.MinExpected))
	if err := checkGrain("Drop", 32-t.Drop, t.Reps, max(1, int(ends)), bias); err != nil {
		return tests.Needs{}, err
	}
	// Each end takes a chance, a count and at worst a class, in a slice that grows.
	memory := 16*int64(t.Start) + 48*min(int64(t.Start), t.Chains/kit.MinExpected)
	distNanos := 1.5 * start / (chains * float64(kit.Reps(t.Reps)))
	return kit.Cost{Words: chains * steps, Memory: memory, Nanos: 0.35 + distNanos}.Times(t.Reps, "Chains")
}

// chanceOfOne returns the chance that a chain ends at 1, without the cost of the
// whole distribution. It is 1/m times the complete symmetric polynomial of degree t - 1 in
// 1, 1/2, …, 1/m, which Newton's identities give from the sums of their powers.
func (t Savir2) chanceOfOne() float64 {
	beyond := float64(t.Start + 1)
	powers, complete := make([]float64, t.Steps), make([]float64, t.Steps)
	complete[0] = 1
	for degree := 1; degree < t.Steps; degree++ {
		if degree == 1 {
			powers[1] = harmonic(t.Start)
		} else {
			powers[degree] = mathext.Zeta(float64(degree), 1) - mathext.Zeta(float64(degree), beyond)
		}
		for i := 1; i <= degree; i++ {
			complete[degree] += powers[i] * complete[degree-i] / float64(degree)
		}
	}
	return complete[t.Steps-1] / float64(t.Start)
}

// harmonic returns 1 + 1/2 + … + 1/n to the last digits, which gonum's digamma
// function does not.
func harmonic(n int) float64 {
	const eulerGamma = 0.57721566490153286
	if x := float64(n); n > 1000 {
		return math.Log(x) + eulerGamma + 1/(2*x) - 1/(12*x*x) + 1/(120*x*x*x*x)
	}
	sum := 0.0
	for ; n > 0; n-- {
		sum += 1 / float64(n)
	}
	return sum
}

// distribution returns the chance of each end.
func (t Savir2) distribution(ctx context.Context) ([]float64, error) {
	dist := mem.Make[float64](ctx, t.Start+1)
	dist[t.Start] = 1
	for range t.Steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		above := 0.0
		for end := t.Start; end > 0; end-- {
			above += dist[end] / float64(end)
			dist[end] = above
		}
	}
	return dist, nil
}

// Run implements [tests.Test].
func (t Savir2) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	dist, err := t.distribution(ctx)
	if err != nil {
		return nil, err
	}
	classes := kit.Merge(dist, t.Chains)
	if err := classes.Enough("Chains"); err != nil {
		return nil, err
	}
	// One count serves the whole of the last class.
	last := &classes[len(classes)-1]
	classes[0].First, last.Last = 1, last.First
	counts := mem.Make[int64](ctx, last.Last+1)
	var ends [256]uint64
	fit, err := tally(t.Reps, classes, counts, func() error {
		return inBatches(in, t.Chains, t.Steps, len(ends)*t.Steps, func(words []uint32) {
			for _, end := range scan.ChainEnds(ends[:], words, uint(t.Drop), t.Steps, uint32(t.Start)) {
				counts[min(end, uint64(len(counts)-1))]++
			}
		})
	})
	if err != nil {
		return nil, err
	}
	return []tests.Statistic{fit.Statistic("Savir2", classes.OpenEnded("chains that end at %s"))}, nil
}
