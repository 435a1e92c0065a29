package f2linear

import (
	"math"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/counter"
	"github.com/crush-rng/crush/internal/machine/word"
)

const (
	seedIsState = "the seed is the state"
	bySplitMix  = "the state is the first values of splitmix64 from the seed"
	asGSL       = "as gsl_rng_set"
)

// fromState starts a recurrence whose state is one word, the seed.
func (r recurrence[W]) fromState(seed uint64) generators.Engine { return r.start(W(seed)) }

// fromSplitMix starts a recurrence whose state is size words of splitmix64.
func (r recurrence[W]) fromSplitMix(size int) func(seed uint64) generators.Engine {
	return func(seed uint64) generators.Engine { return r.start(splitMixWords[W](seed, size)...) }
}

// splitMixWords returns the first n words of splitmix64, low halves first. It
// gives the value zero once in its period, so 128 bits or more are never all zero.
func splitMixWords[W unsigned](seed uint64, n int) []W {
	return word.Cast[W](counter.SplitMix(seed, n))[:n]
}

// gslSeeds are those of the generators that GSL seeds by powers69069. It would
// put another seed in the place of 0.
var gslSeeds = oddDraws{generators.SeedRange{Min: 1, Max: math.MaxUint32}}

// oddDraws takes every seed of its range but draws odd ones, as each factor 2 of
// a seed clears a bit in every word of the state.
type oddDraws struct{ generators.SeedRange }

func (s oddDraws) Draw(random uint64) uint64 { return s.SeedRange.Draw(random) | 1 }

// powers69069 returns first·69069^i for i below n.
func powers69069(first uint32, n int) []uint32 {
	words := make([]uint32, n)
	for i := range words {
		words[i] = first
		first *= 69069
	}
	return words
}
