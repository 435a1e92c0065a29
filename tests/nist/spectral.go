package nist

import (
	"context"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/fft"
)

// FFT counts the frequencies in the first half of the discrete Fourier transform
// whose power is below the 95% point (section 2.6). The value is the excess of that
// count, in standard deviations. It needs 1000 bits, and is fastest if their number
// is even and has no factor but 2 and 5.
//
// The standard's variance, n·0.95·0.05/4, is too small, and is kept for the original.
// The powers are nearly exponential, with a fixed sum. Taking from the binomial
// variance the part that their sum explains leaves a divisor of 3.79.
type FFT struct{ Sequences, Length int }

// About implements [tests.Test].
func (FFT) About() tests.About {
	return tests.About{Name: "FFT", Flaw: tests.DependentBits, Detects: "periodic features"}
}

// Needs implements [tests.Test].
func (t FFT) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t FFT) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

const (
	// peakHeight is log 20 as STS rounds it: the 95% point of a power, over the length.
	peakHeight = 2.995732274
	// peakVariance is what one frequency adds to the variance of the count.
	peakVariance = 0.95*0.05 - 0.05*peakHeight*0.05*peakHeight
)

func (t FFT) design() design {
	c := newCut(t.Sequences, t.Length)
	d := design{
		cut: c, refusal: c.atLeast(1000), lines: named("FFT"), signed: true, trusted: c.roughly(), nanos: 6,
		seen: seenScore("the number of frequencies below the 95% point of the spectrum"),
	}
	if d.refusal == nil {
		d.memory = fft.MeterMemory(c.length)
	}
	n, frequencies := float64(c.length), float64(c.length/2)
	dist := prob.Cumulants{Mean: 0.95 * frequencies, Variance: peakVariance * frequencies}
	d.start = func(ctx context.Context) judge {
		meter, stopped := fft.NewMeter(ctx, c.length)
		return func(s *sequence, out []outcome) error {
			if stopped != nil {
				return stopped
			}
			below, err := meter.Below(ctx, s.bits, peakHeight*n)
			z, original := dist.Z(float64(below)), (float64(below)-0.95*n/2)/math.Sqrt(n*0.95*0.05/4)
			// Rounding to a whole count adds 1/12 to the variance.
			deviation := math.Sqrt(dist.Variance - 1.0/12)
			excess := float64(below) - dist.Mean
			out[0] = outcome{
				value: z, p: twoSided(z), original: &tests.Original{Value: original, P: twoSided(original)},
				tails: prob.Tails{Left: prob.Normal((excess + 0.5) / deviation).Left, Right: prob.Normal((excess - 0.5) / deviation).Right}, discrete: true,
			}
			return err
		}
	}
	return d
}
