package values

import (
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// irwinHall is Σ (-1)^k C(n, k) (x-k)^n / n!, in exact arithmetic, for a multiple
// x of 2^-32.
func irwinHall(x float64, n int) float64 {
	sum, size := new(big.Int), big.NewInt(int64(n))
	for k := 0; float64(k) < x; k++ {
		term := big.NewInt(int64((x - float64(k)) * (1 << 32)))
		term.Exp(term, size, nil).Mul(term, new(big.Int).Binomial(int64(n), int64(k)))
		if k%2 == 1 {
			term.Neg(term)
		}
		sum.Add(sum, term)
	}
	scale := new(big.Int).MulRange(1, int64(n))
	p, _ := new(big.Rat).SetFrac(sum, scale.Lsh(scale, uint(32*n))).Float64()
	return p
}

func TestSampleMeanHasTheDistributionOfIrwinAndHall(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(2, normalMeanSize-1).Draw(t, "size")
		x := float64(size) * float64(rapid.IntRange(0, 4096).Draw(t, "mean")) / 4096
		if got, want := (SampleMean{Size: size}).cdf(x), irwinHall(x, size); !(math.Abs(got-want) <= 1e-13*want) {
			t.Fatalf("at %g: got %g, want %g", x, got, want)
		}
	})
}

// plain is the definition of the test of means. Floats are enough for the distribution of
// small groups.
func (t SampleMean) plain(next func() uint32) []float64 {
	size := float64(t.Size)
	return []float64{trial.AndersonDarling(plainSamples(next, 1, t.Groups, t.Size, t.Drop, func(group []float64) (p float64) {
		x := floats.Sum(group)
		switch {
		case t.Size >= 60:
			return distuv.Normal{Mu: size / 2, Sigma: math.Sqrt(size / 12)}.CDF(x)
		case t.Size > 8:
			return irwinHall(x, t.Size)
		}
		for k := 0; float64(k) < x; k++ {
			p += float64((1-k%2*2)*combin.Binomial(t.Size, k)) * math.Pow(x-float64(k), size)
		}
		return p / math.Gamma(size+1)
	})[0])}
}

func TestSampleMeanMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := SampleMean{
			Groups: rapid.Int64Range(100, 150).Draw(t, "groups"),
			Size:   rapid.IntRange(2, 70).Draw(t, "size"),
			Drop:   rapid.IntRange(0, 12).Draw(t, "drop"),
		}
		// Only a large sample pays for the cubics.
		if rapid.IntRange(0, 19).Draw(t, "large") == 7 {
			test.Groups, test.Size = 40000, 5+test.Size%4
		}
		trial.Twin(t, test, test.plain)
	})
}

func TestSampleMeanAgreesWithTestU01(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 2e8 words")
	}
	trial.Reference(t, "crush", 47, SampleMean{Groups: 1e7, Size: 20})
}

func TestSampleMeanCatchesRepeatedWords(t *testing.T) {
	trial.Catches(t, SampleMean{Groups: 1e5, Size: 20}, trial.Func(echoing()))
}

func TestSampleMeanSurvives(t *testing.T) { trial.Survives(t, SampleMean{Groups: 1e4, Size: 20}) }
