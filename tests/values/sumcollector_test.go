package values

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// sumWithin returns the chance that n numbers sum to at most the given quarters,
// by Irwin and Hall's alternating sum in integers.
func sumWithin(n, quarters int64) *big.Rat {
	sum := new(big.Int)
	for k := min(n, quarters/4); k >= 0; k-- {
		term := new(big.Int).Exp(big.NewInt(quarters-4*k), big.NewInt(n), nil)
		sum.Sub(term.Mul(term, new(big.Int).Binomial(n, k)), sum)
	}
	return new(big.Rat).SetFrac(sum, new(big.Int).Lsh(new(big.Int).MulRange(1, n), uint(2*n)))
}

// plain is the definition of the sum test, for a limit in whole quarters.
func (t SumCollector) plain(next func() uint32) []float64 {
	dist := make([]float64, 25+int(3*t.Limit))
	before := big.NewRat(1, 1)
	for n := 1; n < len(dist); n++ {
		within := sumWithin(int64(n), int64(4*t.Limit))
		dist[n], _ = before.Sub(before, within).Float64()
		before = within
	}
	return plainTally(t.Reps, t.Collections, dist, func() (length int) {
		for sum := 0.0; sum <= t.Limit; length++ {
			sum += unit(next(), t.Drop)
		}
		return length
	})
}

func TestSumCollectorMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := SumCollector{
			Reps:        rapid.IntRange(0, 2).Draw(t, "reps"),
			Collections: 2*rapid.Int64Range(100, 400).Draw(t, "collections") + 1,
			Drop:        rapid.IntRange(0, 23).Draw(t, "drop"),
			Limit:       float64(rapid.IntRange(4, 64).Draw(t, "quarters")) / 4,
		}
		trial.Twin(t, test, test.plain)
	})
}

func TestSumCollectorAgreesWithTestU01(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 4e8 words")
	}
	trial.Reference(t, "crush", 55, SumCollector{Collections: 2e7, Limit: 10})
}

func TestSumCollectorCatchesAFibonacciGenerator(t *testing.T) {
	trial.Catches(t, SumCollector{Collections: 1e5, Limit: 10}, fibonacci())
}

func TestSumCollectorSurvives(t *testing.T) {
	trial.Survives(t, SumCollector{Collections: 1e3, Limit: 10})
}

func TestSumCollectorRefuses(t *testing.T) {
	trial.Refuses(t, "Collections", SumCollector{Collections: 19, Limit: 10})
	trial.Refuses(t, "Limit", SumCollector{Collections: 1e4, Limit: 0.5})
	trial.Refuses(t, "Drop", SumCollector{Collections: 1e6, Drop: 24, Limit: 10})
}

func BenchmarkSumCollector(b *testing.B) {
	benchmarkWords(b, "10", SumCollector{Collections: 1e6, Limit: 10})
}
