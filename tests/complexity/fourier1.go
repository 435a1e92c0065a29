package complexity

import (
	"cmp"
	"context"
	"fmt"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/fft"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Fourier1 takes the Fourier transform of a string of ±1, and counts the weak
// frequencies in its lower half: those below the power that 95% should be below
// (NIST's spectral test; TestU01's sspectral_Fourier1). The statistic is the count,
// summed over the replications, in standard deviations from its mean. LogLength is
// from 8 to 22, and Reps at most 1,000.
//
// TestU01 takes the powers as independent, but their sum is fixed, which nearly
// halves the variance of the count. Its mean also allows for one frequency more
// than it counts. Both are corrected here, as is the skew, and TestU01's figure is
// kept as the original.
type Fourier1 struct {
	Reps int
	// LogLength gives a string 2^LogLength bits (k).
	LogLength  int
	Drop, Bits int
}

const (
	// maxFourierLog keeps a transform within 200 MB and a fraction of a second.
	maxFourierLog = 22
	// A power over its mean is exponential, so it passes peakLevel, which is log 20
	// as TestU01 rounds it, with the chance peakShare.
	peakLevel = 2.995732274
	peakShare = 0.05
)

// About implements [tests.Test].
func (Fourier1) About() tests.About {
	return tests.About{Name: "Fourier1", Flaw: tests.DependentBits, Detects: "periodic patterns, as too many or too few peaks in the spectrum"}
}

// Needs implements [tests.Test].
func (t Fourier1) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Within("Reps", t.Reps, 0, maxFittedReps),
		kit.CommonBits(t.Reps, t.Drop, t.Bits),
		kit.Within("LogLength", t.LogLength, 8, maxFourierLog),
	); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{
		Words:  float64(t.field().Words(1 << t.LogLength)),
		Memory: fft.Memory(t.LogLength) + 5<<t.LogLength,
		Nanos:  float64(t.Bits) * (5 + 10/float64(kit.Reps(t.Reps))),
	}.Times(t.Reps, "LogLength")
}

func (t Fourier1) field() kit.Field { return kit.Field{Drop: t.Drop, Bits: t.Bits} }

// weakDist returns the distribution of the number of weak frequencies among so many. Given
// the sum of the powers, each frequency adds the cumulants of what is left of its
// indicator after regression on its power.
func weakDist(frequencies int) prob.Cumulants {
	const (
		p, q  = peakShare, 1 - peakShare
		slope = peakLevel * p
		third = p*q*(q-p) - 3*slope*slope*(q-p) + 3*slope*slope*slope*peakLevel - 2*slope*slope*slope
	)
	return prob.Cumulants{Mean: q, Variance: p*q - slope*slope, Third: -third}.Times(frequencies)
}

// Run implements [tests.Test].
func (t Fourier1) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	n := 1 << t.LogLength
	counts, err := kit.Replicate(ctx, in, t.Reps, t.field().Words(int64(n)), func(ctx context.Context) kit.Replication[int64] {
		spectrum := fft.NewSpectrum(ctx, t.LogLength)
		str, powers := mem.Dirty[uint64](ctx, n/64), mem.Dirty[float64](ctx, n/2)
		return func(in *tests.Input) (weak int64, err error) {
			if err := t.field().Read(in, str, int64(n)); err != nil {
				return 0, err
			}
			spectrum.Add(str)
			spectrum.Drain(powers)
			for _, power := range powers {
				if power < peakLevel*float64(n) {
					weak++
				}
			}
			return weak, nil
		}
	})
	if err != nil {
		return nil, err
	}
	weak := kit.Sum(counts)
	dist, all := weakDist(n/2).Times(len(counts)), int64(n/2)*int64(len(counts))
	seen := kit.Counted(all-weak, float64(all)-dist.Mean, fmt.Sprintf("peaks among %d frequencies", all))
	right := kit.Discrete("Fourier1", dist.Z(float64(weak)), dist.Tails(weak), seen)
	right.FirstLevel = kit.FirstLevel(ctx, counts, func(count int64) tests.Statistic { return kit.Discrete("", 0, weakDist(n/2).Tails(count), "") })
	original := prob.Cumulants{Mean: 1 - peakShare, Variance: peakShare * (1 - peakShare)}.Times(n/2 + 1).Times(len(counts))
	return []tests.Statistic{kit.Corrected(right, kit.Normal("Fourier1", original.Z(float64(weak)), "the count"))}, nil
}
