package diehard

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/euclid"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Euclid runs Euclid's algorithm on pairs of words (Marsaglia and Tsang's test;
// marsaglia_tsang_gcd). One chi-square test is of the numbers of divisions, and one
// of the greatest common divisors, which are j with chance 6/(πj)². The counts of the
// replications are pooled. A pair with a zero counts as taking no divisions.
//
// The distribution of the divisions is known only from simulation, which bounds the size.
type Euclid struct {
	// Reps is up to 1,000, and zero means one. Idle workers can take replications, and
	// the statistics depend only on the pairs in all.
	Reps int
	// Pairs is how many pairs a replication takes, from 10,000. There may be 2·10^9
	// in all.
	Pairs int64
}

const (
	mostEuclidPairs = 2e9
	// largeDivisor stands for that divisor or a greater one.
	largeDivisor = 512
	euclidBatch  = 1024
)

// stepDist returns the chance of each number of divisions. The figures are the table
// kprob2 of Dieharder's source. It differs from the table kprob_orig there no more
// than two simulations of 5·10^11 pairs would.
func stepDist() []float64 {
	dist := make([]float64, euclid.MaxSteps+1)
	copy(dist, []float64{
		2.0 / wordRange, 5.213e-09, 6.0704e-08, 4.8521e-07, 2.95083e-06, 1.4447958e-05, 5.9070059e-05,
		0.000206521906, 0.000627679842, 0.001679797186, 0.003996414492, 0.008515785524, 0.016352439788,
		0.028432147703, 0.044937745833, 0.064765999943, 0.085335932168, 0.103001938773, 0.114069284452,
		0.116042509045, 0.108530663851, 0.093367044789, 0.073896153625, 0.053801064832, 0.036018738358,
		0.022158331272, 0.012513639927, 0.006478573777, 0.003069820497, 0.001328600857, 0.000523884717,
		0.000187620922, 6.0831732e-05, 1.7787961e-05, 4.66037e-06, 1.090656e-06, 2.26719e-07, 4.1078e-08,
		6.431e-09, 8.8e-10, 1.2e-10,
	})
	return dist
}

func divisorDist() []float64 {
	dist := make([]float64, largeDivisor+1)
	for j := 1; j < largeDivisor; j++ {
		dist[j] = 6 / (math.Pi * math.Pi * float64(j*j))
	}
	return withRest(dist)
}

// About implements [tests.Test].
func (Euclid) About() tests.About {
	return tests.About{Name: "Euclid", Flaw: tests.UnevenValues, Detects: "neighbouring words whose ratios or common factors are unusual"}
}

// Needs implements [tests.Test].
func (t Euclid) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Within("Reps", t.Reps, 0, 1000),
		kit.Within("Pairs", t.Pairs, leastDraws, mostEuclidPairs/int64(kit.Reps(t.Reps))),
	); err != nil {
		return tests.Needs{}, err
	}
	memory := int64(kit.Reps(t.Reps)) * 8 * (euclid.MaxSteps + largeDivisor + 2)
	return kit.Cost{Words: 2 * float64(t.Pairs), Memory: memory, Nanos: 4}.Times(t.Reps, "Pairs")
}

type euclidCounts struct {
	steps    [euclid.MaxSteps + 1]int64
	divisors [largeDivisor + 1]int64
}

// Run implements [tests.Test].
func (t Euclid) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	samples, err := kit.Replicate(ctx, in, t.Reps, 2*t.Pairs, func(context.Context) kit.Replication[*euclidCounts] { return t.count })
	if err != nil {
		return nil, err
	}
	var all euclidCounts
	for _, counts := range samples {
		addCounts(all.steps[:], counts.steps[:])
		addCounts(all.divisors[:], counts.divisors[:])
	}
	return []tests.Statistic{
		fit("Euclid steps", stepDist(), all.steps[:], "pairs that take %s divisions"),
		fit("Euclid divisors", divisorDist(), all.divisors[:], "pairs with greatest common divisor %s"),
	}, nil
}

func (t Euclid) count(in *tests.Input) (*euclidCounts, error) {
	counts, results := new(euclidCounts), make([]euclid.Result, euclidBatch)
	return counts, in.Records(t.Pairs, 2, func(words []uint32) {
		for batch := range slices.Chunk(words, 2*euclidBatch) {
			for _, r := range euclid.Run(results, batch) {
				counts.steps[r.Steps]++
				counts.divisors[min(r.Divisor, largeDivisor)]++
			}
		}
	})
}
