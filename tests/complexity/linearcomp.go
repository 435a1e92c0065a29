package complexity

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/math/lincomp"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// LinearComp follows the linear complexity of a string as its bits are added: the
// length of the shortest linear feedback shift register that writes it (Carter's
// jump tests; TestU01's scomp_LinearComp). It has two statistics. The number of
// jumps in the complexity is nearly normal, with a mean near Length/4. The sizes of
// the jumps are geometric, and a chi-square test compares their counts.
// Replications are summed.
//
// Length is from 192 to 2^22. A generator that is linear over GF(2) fails once
// Length is well past twice the bits of its state, with Bits = 1.
type LinearComp struct {
	Reps int
	// Length is the bits of a string (n). It is rounded down to a multiple of Bits.
	Length     int
	Drop, Bits int
	// SizesFirst reports the sizes of the jumps before their number, as Rabbit does.
	SizesFirst bool
}

// About implements [tests.Test].
func (LinearComp) About() tests.About {
	return tests.About{Name: "LinearComp", Flaw: tests.Linear, Detects: "bits that obey a linear recurrence over GF(2)"}
}

// Needs implements [tests.Test].
func (t LinearComp) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.CommonBits(t.Reps, t.Drop, t.Bits),
		kit.Within("Length", t.Length, 192, 1<<22),
	); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{
		Words:  float64(t.Length / t.Bits),
		Memory: 8*int64(t.Length) + kit.FitBytes(t.Reps, 1),
		Nanos:  float64(t.Bits) * (40 + 0.15*math.Sqrt(float64(t.Length))),
	}.Times(t.Reps, "Length")
}

// jumpDist returns the mean and variance of the number of jumps in n bits, less
// terms in 2^-n.
func jumpDist(n int) (mean, variance float64) {
	bits, odd := float64(n), float64(n%2)
	return bits/4 + (4+odd)/12, bits/8 - (2-odd)/(9-odd)
}

// A profile sums up how the complexity of one string grew.
type profile struct {
	jumps, complexity int
	sizes             kit.Fit
}

// Run implements [tests.Test].
func (t LinearComp) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	words := t.Length / t.Bits
	n := words * t.Bits
	mean, variance := jumpDist(n)
	// Jumps of this size or more share the last class.
	large := math.Ilogb(mean / kit.MinExpected)
	profiles, err := kit.Replicate(ctx, in, t.Reps, int64(words), func(ctx context.Context) kit.Replication[profile] {
		str := mem.Dirty[uint64](ctx, (n+63)/64)
		return func(in *tests.Input) (profile, error) {
			if err := (kit.Field{Drop: t.Drop, Bits: t.Bits}).Read(in, str, int64(n)); err != nil {
				return profile{}, err
			}
			return followProfile(ctx, str, n, large)
		}
	})
	if err != nil {
		return nil, err
	}

	var jumps int64
	var fits []kit.Fit
	least := n
	for _, p := range profiles {
		jumps, least, fits = jumps+int64(p.jumps), min(least, p.complexity), append(fits, p.sizes)
	}
	dist := prob.Cumulants{Mean: mean, Variance: variance}.Times(len(profiles))
	z, seen := dist.Z(float64(jumps)), kit.Counted(jumps, dist.Mean, "jumps in linear complexity")
	// A random string falls d short of n/2 with a chance near 4^-d.
	if least < n/2-32 {
		seen = fmt.Sprintf("a linear feedback shift register of %d bits writes all %d bits; %s", least, n, seen)
	}
	count := kit.Approximate(kit.Continuous("LinearComp jumps", z, prob.Normal(z), seen), kit.StepError(1/math.Sqrt(dist.Variance)))
	count.FirstLevel = kit.FirstLevel(ctx, profiles, func(p profile) tests.Statistic { return kit.Score((float64(p.jumps) - mean) / math.Sqrt(variance)) })
	stats := []tests.Statistic{count, sizeStatistic(fits, large)}
	if least < n/2-32 {
		stats[0].Evidence.Recurrence = int64(max(least, 1))
		stats[1].Evidence = stats[0].Evidence
	}
	if t.SizesFirst {
		slices.Reverse(stats)
	}
	return stats, nil
}

func followProfile(ctx context.Context, str []uint64, n, large int) (p profile, err error) {
	// Outcome i is the size i+1.
	counts := make([]int64, large)
	p.complexity, err = lincomp.Profile(ctx, str, n, func(_, size int) {
		p.jumps++
		counts[min(size, large)-1]++
	})
	if p.jumps > 0 {
		p.sizes = kit.Each(kit.Halving(large), int64(p.jumps)).Fit(counts)
		// The sizes must add up to the complexity, so they are not independent.
		p.sizes.Limiting = true
	}
	return p, err
}

func sizeStatistic(fits []kit.Fit, large int) tests.Statistic {
	const name = "LinearComp sizes"
	total := kit.Total(fits)
	if total.DF == 0 {
		return kit.Discrete(name, 0, prob.Tails{}, "all bits are zero, so there is no jump to measure")
	}
	return total.Statistic(name, func(c kit.Class) string {
		if c.First+1 == large {
			return fmt.Sprintf("jumps of %d or more in linear complexity", large)
		}
		return fmt.Sprintf("jumps of %d in linear complexity", c.First+1)
	})
}
