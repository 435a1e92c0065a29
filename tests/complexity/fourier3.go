package complexity

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/fft"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Fourier3 sums the power spectra of many strings of n signs, ±1. An
// Anderson-Darling test compares the sums at the frequencies 1 to n/4 with their
// distribution (after Erdmann; TestU01's sspectral_Fourier3). A string takes n/Bits + 1
// words, even if Bits divides n. LogLength is from 5 to 22, and Strings at least √n.
//
// TestU01 takes the sums as independent and normal. They are not independent: the
// total power of a string is fixed, so their mean has half the variance that it
// would have, and TestU01's p-values lean towards 1. Here the mean is stretched by
// √2, which undoes that, and the sums have their gamma distribution. TestU01's figure is
// kept as the original. At the least size, 7 strings of 32 bits, the right tail is
// still too thin: a p-value below 1e-5 comes about three times too often.
type Fourier3 struct {
	// Strings is how many spectra are summed (N).
	Strings int64
	// LogLength gives a string n = 2^LogLength bits (k).
	LogLength  int
	Drop, Bits int
}

// About implements [tests.Test].
func (Fourier3) About() tests.About {
	return tests.About{Name: "Fourier3", Flaw: tests.DependentBits, Detects: "faint periodic patterns and correlations, as a spectrum that is not flat"}
}

// Needs implements [tests.Test].
func (t Fourier3) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.CommonBits(0, t.Drop, t.Bits),
		kit.Within("LogLength", t.LogLength, fft.MinLogLength, maxFourierLog),
	); err != nil {
		return tests.Needs{}, err
	}
	n := int64(1) << t.LogLength
	if err := kit.Within("Strings", t.Strings, int64(math.Ceil(math.Sqrt(float64(n)))), 1<<31-1); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{
		Words:  float64(t.Strings) * float64(t.stringWords()),
		Memory: fft.Memory(t.LogLength) + 12*n,
		Nanos:  0.2 + 0.045*float64(t.LogLength*t.Bits),
	}.Times(0, "Strings")
}

func (t Fourier3) stringWords() int { return 1<<t.LogLength/t.Bits + 1 }

// Run implements [tests.Test].
func (t Fourier3) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	n, read := 1<<t.LogLength, t.stringWords()*t.Bits
	spectrum, str := fft.NewSpectrum(ctx, t.LogLength), mem.Dirty[uint64](ctx, (read+63)/64)
	for range t.Strings {
		if err := (kit.Field{Drop: t.Drop, Bits: t.Bits}).Read(in, str, int64(read)); err != nil {
			return nil, err
		}
		spectrum.Add(str)
	}
	sums := mem.Dirty[float64](ctx, n/4+1)
	spectrum.Drain(sums)
	sums = sums[1:]
	for k := range sums {
		sums[k] /= float64(n)
	}
	return []tests.Statistic{kit.Corrected(t.statistic(sums), t.original(sums))}, nil
}

// statistic judges the sums, each of which has the mean Strings.
func (t Fourier3) statistic(sums []float64) tests.Statistic {
	dist := prob.Cumulants{Mean: 1, Variance: 1, Third: 2}.Times(int(t.Strings))
	sample := make([]float64, len(sums))
	var mean float64
	for k, sum := range sums {
		sample[k] = dist.Score(sum)
		mean += sample[k] / float64(len(sums))
	}
	for k, score := range sample {
		sample[k] = math.Exp(prob.Normal(score + float64((math.Sqrt2-1)*mean)).Left)
	}
	s := kit.Uniform("Fourier3", sample, "powers of the spectrum")
	if s.LogRight < s.LogLeft {
		n, strings := 4*len(sums), float64(t.Strings)
		low, high := slices.Min(sums), slices.Max(sums)
		s.Seen = fmt.Sprintf("the mean spectrum runs from %.4g at frequency %d/%d to %.4g at %d/%d, where it should be 1 with a deviation of %.2g",
			low/strings, slices.Index(sums, low)+1, n, high/strings, slices.Index(sums, high)+1, n, 1/math.Sqrt(strings))
	}
	return s
}

func (t Fourier3) original(sums []float64) tests.Statistic {
	dist := prob.Cumulants{Mean: 1, Variance: 1 - 2/float64(4*len(sums))}.Times(int(t.Strings))
	sample := make([]float64, len(sums))
	for k, sum := range sums {
		sample[k] = math.Exp(prob.Normal(dist.Z(sum)).Left)
	}
	return kit.Uniform("Fourier3", sample, "powers of the spectrum")
}
