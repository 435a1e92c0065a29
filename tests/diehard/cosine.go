package diehard

import (
	"cmp"
	"context"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// CosinePeak takes the discrete cosine transform (type II) of blocks of 256 words,
// and counts which frequency is the strongest (Bauer's test; dab_dct). A chi-square
// test checks that all are as often. In the second, third and last quarter of the
// blocks, the words are rotated left by 8, 16 and 24 bits.
//
// The coefficients are only nearly normal, which makes two frequencies a little less
// likely than the rest. That bounds the size.
type CosinePeak struct {
	// Blocks is how many blocks are transformed: a multiple of 4, from 10,000 to 400,000.
	Blocks int64
}

const cosineWords = 256

// About implements [tests.Test].
func (CosinePeak) About() tests.About {
	return tests.About{Name: "CosinePeak", Flaw: tests.DependentBits, Detects: "frequencies that stand out in successive words"}
}

// Needs implements [tests.Test].
func (t CosinePeak) Needs() (tests.Needs, error) {
	if err := cmp.Or(kit.Within("Blocks", t.Blocks, leastDraws, 4e5), multiple("Blocks", t.Blocks, 4)); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: cosineWords * float64(t.Blocks), Nanos: 60}.Times(1, "Blocks")
}

// Run implements [tests.Test].
func (t CosinePeak) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	transform := fourier.NewQuarterWaveFFT(cosineWords)
	wave, counts := make([]float64, cosineWords), make([]int64, cosineWords)
	for block := range t.Blocks {
		words, err := in.Take(cosineWords)
		if err != nil {
			return nil, err
		}
		turn := 8 * int(4*block/t.Blocks)
		for i, w := range words {
			wave[i] = float64(bits.RotateLeft32(w, turn)) - (wordRange-1)/2.0
		}
		transform.CosSequence(wave, wave)
		// The constant term has twice the variance of the others.
		peak, height := 0, math.Abs(wave[0])/math.Sqrt2
		for k := 1; k < cosineWords; k++ {
			if h := math.Abs(wave[k]); h > height {
				peak, height = k, h
			}
		}
		counts[peak]++
	}
	return []tests.Statistic{evenFit(counts).Statistic("CosinePeak", kit.Span("blocks whose strongest frequency is %s"))}, nil
}
