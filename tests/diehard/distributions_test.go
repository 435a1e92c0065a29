package diehard

import (
	"math"
	"slices"
	"testing"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

func TestDistributions(t *testing.T) {
	for _, c := range []struct {
		origin    string
		dist      []float64
		want      map[int]float64
		tolerance float64
	}{
		{"Knuth, TAOCP 3.3.2 J, for a year of 2^25 days", repeatDist(512, 1<<25), map[int]float64{0: 0.368801, 1: 0.369035, 2: 0.183471}, 1e-5},
		{"Dieharder's diehard_squeeze.c", squeezeDist(squeezeStart), map[int]float64{7: 0.00005779, 22: 0.08206755, 45: 0.00003269}, 1e-8},
		{"Dieharder's dab_filltree.c", fillDist(treeLevels, evenSplit), map[int]float64{3: 0, 4: 0.13333333, 7: 0.17857143, 15: 0.0000168}, 1e-8},
		{"a count of all orders of nine keys; Dieharder has 0.13007085", fillDist(treeLevels, evenSplit), map[int]float64{8: 47200.0 / 362880}, 1e-15},
		{"Dieharder's dab_filltree2.c", trieDist(), map[int]float64{6: 4.76837158203125e-7, 29: 0.0136313029599996, 44: 0.0353113590065781, 59: 0.0164527152702953}, 1e-12},
		{"the formula of Dieharder's diehard_craps.c", crapsDist(), map[int]float64{1: 1.0 / 3, 2: 122.0 / 648, 3: (27*27/36.0 + 40*13/18.0 + 55*25/36.0) / 648}, 1e-15},
		{"Cesàro's theorem", divisorDist(), map[int]float64{1: 0.607927101854, 2: 0.151981775464}, 1e-12},
		{"Dieharder's other table, kprob", stepDist(), map[int]float64{10: 0.00399620143, 19: 0.11604146948, 30: 0.00052381841}, 2e-6},
	} {
		sum := 0.0
		for _, p := range c.dist {
			sum += p
		}
		if math.Abs(sum-1) > 1e-9 || slices.Min(c.dist) < 0 {
			t.Errorf("%s: the distribution %v sums to %v", c.origin, c.dist, sum)
		}
		for outcome, want := range c.want {
			if got := c.dist[outcome]; math.Abs(got-want) > c.tolerance {
				t.Errorf("%s: the chance of %d is %.12g, want %.12g", c.origin, outcome, got, want)
			}
		}
	}
}

// De Bruijn's cycle has every pattern of three bits equally often. With so few
// degrees of freedom a good source can give a chi-square of 0 too.
func TestEvenPatternsDoNotFail(t *testing.T) {
	stats, _ := trial.Run(t, BitPatterns{Words: 1e5}, trial.Cycle(0x17171717))
	for _, s := range stats[1:4] {
		if s.Value != 0 || math.IsInf(s.LogLeft, 0) || s.Name != "BitPatterns 3 bits" && trial.Fails(s) {
			t.Errorf("%+v", s)
		}
	}
}

func TestMeanWords(t *testing.T) {
	for _, test := range []tests.Test{Squeeze{Chains: 1e5}, Craps{Games: 1e6}, FillTree{Trees: 1e5}, FillTrie{Trees: 1e5}} {
		needs, _ := test.Needs()
		if _, used := trial.Run(t, test, trial.Good(t, 1)); math.Abs(float64(used)/float64(needs.Words)-1) > 0.005 {
			t.Errorf("%#v used %d words, and declared %d", test, used, needs.Words)
		}
	}
}
