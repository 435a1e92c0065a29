package bitstring

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of one replication.
func (t HammingIndep) plain(next func() uint32) []float64 {
	blocks := plainBlocks(next, t.Drop, t.Bits, t.Length, 2*t.Pairs)
	counts := map[[2]int]float64{}
	for i := 0; i < len(blocks); i += 2 {
		counts[[2]int{ones(blocks[i]), ones(blocks[i+1])}]++
	}
	type class struct{ count, expected float64 }
	join := func(c *class, d class) { c.count, c.expected = c.count+d.count, c.expected+d.expected }
	var classes []class
	var rest class
	var halves [2]class
	dist := binomial(t.Length)
	for i, p := range dist {
		for j, q := range dist {
			cell := class{counts[[2]int{i, j}], float64(t.Pairs) * p * q}
			if cell.expected >= 10 {
				classes = append(classes, cell)
			} else {
				join(&rest, cell)
			}
			join(&halves[j/(t.Length/2+1)], cell)
		}
	}
	if rest.expected >= 10 {
		classes = append(classes, rest)
	} else {
		join(&classes[len(classes)-1], rest)
	}
	if len(classes) == 1 {
		classes = halves[:]
	}
	sum := 0.0
	for _, c := range classes {
		sum += (c.count - c.expected) * (c.count - c.expected) / c.expected
	}
	return []float64{sum}
}

func TestHammingIndepMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := HammingIndep{Pairs: rapid.Int64Range(20, 2500).Draw(t, "pairs"), Length: rapid.IntRange(1, 64).Draw(t, "length")}
		test.Length += 64 * rapid.IntRange(0, 1).Draw(t, "long")
		test.Reps, test.Drop, test.Bits = drawCommon(t)
		trial.Twin(t, test, summed(test.Reps, test.plain))
	})
}

func TestHammingIndepAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "smallcrush", 9, HammingIndep{Pairs: 5e5, Drop: 20, Bits: 10, Length: 300})
	trial.Reference(t, "rabbit-20", 15, HammingIndep{Pairs: 32768, Bits: 32, Length: 16})
}

func TestHammingIndepCatchesASparseMultiplier(t *testing.T) {
	trial.Catches(t, HammingIndep{Pairs: 1e6, Bits: 30, Length: 30}, trial.Open(t, "lcg:m=2^31-1,a=31744,c=0", generators.All, 1))
}

func TestHammingIndepPassesAPerfectFit(t *testing.T) {
	// Half of the second blocks are a one and half a zero, so chi-square is 0.
	stats, _ := trial.Run(t, HammingIndep{Pairs: 20, Bits: 1, Length: 1}, trial.Cycle(0, 0, 0, 1<<31))
	// That has the chance C(20, 10)/2^20 = 0.176.
	if s := stats[0]; s.Value != 0 || s.LogLeft < -1.76 || s.LogLeft > -1.7 {
		t.Errorf("got %+v", s)
	}
}

func TestHammingIndepSurvives(t *testing.T) {
	trial.Survives(t, HammingIndep{Pairs: 1e3, Bits: 10, Length: 300})
	trial.Refuses(t, "Pairs", HammingIndep{Pairs: 19, Bits: 8, Length: 8})
	trial.Refuses(t, "Bits", HammingIndep{Pairs: 100, Drop: 30, Bits: 3, Length: 8})
	trial.Refuses(t, "Length", HammingIndep{Pairs: 100, Bits: 8, Length: 1 << 16})
}
