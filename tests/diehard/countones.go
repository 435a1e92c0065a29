package diehard

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// CountOnes turns bytes into five letters by their numbers of ones (up to 2, then 3,
// 4, 5, and 6 or more), and counts the strings of five letters (Marsaglia's
// count-the-ones tests). The chi-square of these counts, less that of their last
// four letters, is chi-square with 5^5 - 5^4 = 2,500 degrees of freedom.
//
// Diehard takes that distribution as normal, which is too thin on the right.
type CountOnes struct {
	// Strings is how many strings are counted: a multiple of 4, from 256,000.
	Strings int64
	// Apart takes one byte from each word, and five new words for each string
	// (diehard_count_1s_byte). The byte starts one bit further on in each string, and
	// wraps round its word. Otherwise every byte starts a string, so that they
	// overlap (diehard_count_1s_stream).
	Apart bool
}

const (
	letters, stringLetters = 5, 5
	allStrings, allEndings = 3125, 625
)

// letter returns the letter of a byte.
func letter(b uint8) uint { return uint(min(max(bits.OnesCount8(b), 2), 6) - 2) }

// About implements [tests.Test].
func (CountOnes) About() tests.About {
	return tests.About{Name: "CountOnes", Flaw: tests.DependentBits, Detects: "dependence between the numbers of ones in nearby bytes"}
}

// Needs implements [tests.Test].
func (t CountOnes) Needs() (tests.Needs, error) {
	if err := cmp.Or(kit.Within("Strings", t.Strings, 256000, kit.MaxCount), multiple("Strings", t.Strings, 4)); err != nil {
		return tests.Needs{}, err
	}
	if t.Apart {
		return kit.Cost{Words: stringLetters * float64(t.Strings), Nanos: 2}.Times(1, "Strings")
	}
	return kit.Cost{Words: float64(t.Strings/4 + 1), Nanos: 15}.Times(1, "Strings")
}

// Run implements [tests.Test].
func (t CountOnes) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	count := t.countOverlapping
	if t.Apart {
		count = t.countApart
	}
	var counts [allStrings]int64
	if err := count(in, &counts); err != nil {
		return nil, err
	}

	var chances [letters]float64
	for b := range 256 {
		chances[letter(uint8(b))] += 1.0 / 256
	}
	// The difference of the two chi-squares is that of the first letter, given the rest.
	value := 0.0
	for ending := range allEndings {
		expected, seen := float64(t.Strings), int64(0)
		for rest, i := ending, 1; i < stringLetters; rest, i = rest/letters, i+1 {
			expected *= chances[rest%letters]
		}
		for first := range letters {
			seen += counts[first*allEndings+ending]
		}
		for first, p := range chances {
			excess := float64(counts[first*allEndings+ending]) - float64(p*float64(seen))
			value += excess * excess / (p * expected)
		}
	}
	return []tests.Statistic{chiSquare("CountOnes", value, allStrings-allEndings, 0, "the weights of five bytes")}, nil
}

func (t CountOnes) countOverlapping(in *tests.Input, counts *[allStrings]int64) error {
	first, err := in.Take(1)
	if err != nil {
		return err
	}
	var ending uint
	for shift := 24; shift >= 0; shift -= 8 {
		ending = ending*letters + letter(uint8(first[0]>>shift))
	}
	return in.Records(t.Strings/4, 1, func(words []uint32) {
		for _, w := range words {
			for shift := 24; shift >= 0; shift -= 8 {
				s := ending*letters + letter(uint8(w>>shift))
				counts[s]++
				ending = s % allEndings
			}
		}
	})
}

func (t CountOnes) countApart(in *tests.Input, counts *[allStrings]int64) error {
	turn := 8 // brings the byte to the bottom of its word
	return in.Records(t.Strings, stringLetters, func(words []uint32) {
		for record := range slices.Chunk(words, stringLetters) {
			var s uint
			for _, w := range record {
				s = s*letters + letter(uint8(bits.RotateLeft32(w, turn)))
			}
			counts[s]++
			turn = (turn + 1) % 32
		}
	})
}
