package seeding

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/battery/internal/probe"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/tests"
)

// usualBases is how many random seeds have each of their bits flipped.
const usualBases = 64

// OneBit tests random seeds against those that differ from them in one bit.
type OneBit struct{ probe.Only }

// About implements [tests.Test].
func (OneBit) About() tests.About {
	return tests.About{Name: "OneBit", Flaw: tests.FollowsSeed, Detects: "bits of the seed that are ignored, or change the stream too little"}
}

// Needs implements [tests.Test].
func (OneBit) Needs() (tests.Needs, error) { return needs(usualBases * 65) }

// Applies implements battery.Prober.
func (OneBit) Applies(src generators.Source) (bool, error) { return true, checkSource(src) }

// Probe implements battery.Prober.
func (t OneBit) Probe(ctx context.Context, src generators.Source, seed uint64) ([]tests.Statistic, int64, error) {
	return examine(ctx, src, seed, func(s *subject) ([]tests.Statistic, error) {
		free := s.freeBits()
		streams, err := s.read(src, s.stars(free, s.sample(usualBases, 1)))
		if err != nil {
			return nil, err
		}
		name, stars := t.About().Name, slices.Collect(slices.Chunk(streams, 1+len(free)))
		ignored, found := s.ignored(name, stars, free)
		var o overlaps
		groups := make([]group, s.tried.SeedSize)
		for _, star := range stars {
			base := star[0]
			star = slices.DeleteFunc(slices.Clone(star), func(other stream) bool { return slices.Contains(ignored, flipped(base, other)) })
			for _, other := range o.add(star, s.info.Bits)[1:] {
				bit := flipped(base, other)
				// With few seeds, all the bits are taken together.
				g := &groups[0]
				g.seeds = "seeds that differ in one bit"
				if len(stars) >= leastPairs {
					g = &groups[bit]
					g.seeds, g.seedBits = fmt.Sprint("seeds that differ in bit ", bit), []int{bit}
				}
				g.pairs = append(g.pairs, pair{base.values, other.values, other.seed < base.seed})
			}
		}
		return slices.Concat(s.follows(name, groups), o.statistics(name, "seed", s.cycle(), min(s.cycle(), smallCycle)), []tests.Statistic{found}), nil
	})
}

// flipped returns the bit in which two seeds differ, or -1 if they are the same.
func flipped(a, b stream) int { return bits.Len64(a.seed^b.seed) - 1 }

// freeBits returns those that can be flipped in a fair share of the source's seeds.
func (s *subject) freeBits() (free []int) {
	const samples = 64
	random := probe.Choices(0)
	for bit := range s.tried.SeedSize {
		taken := 0
		for range samples {
			if s.takes(s.info.DrawSeed(random.Uint64()) ^ 1<<bit) {
				taken++
			}
		}
		if taken > samples/4 {
			free = append(free, bit)
		}
	}
	return free
}

// stars returns up to n random seeds, each followed by itself with each free bit flipped.
// No seed comes twice, and none is 0, which a source may refuse without saying so.
func (s *subject) stars(free []int, n int) (seeds []uint64) {
	used := map[uint64]bool{0: true}
	for try := 0; try < tries && len(seeds) < n*(1+len(free)); try++ {
		star := []uint64{s.draw()}
		for _, bit := range free {
			star = append(star, star[0]^1<<bit)
		}
		if slices.ContainsFunc(star, func(seed uint64) bool { return used[seed] || !s.takes(seed) }) {
			continue
		}
		for _, seed := range star {
			used[seed] = true
		}
		seeds = append(seeds, star...)
	}
	return seeds
}

// ignored returns the bits that leave every stream as it is, and their statistic. A good
// seeding has at least 2^31 states, and gives two seeds the same one only by chance.
func (s *subject) ignored(test string, stars [][]stream, free []int) (ignored []int, _ tests.Statistic) {
	for i, bit := range free {
		if len(stars) > 0 && !slices.ContainsFunc(stars, func(star []stream) bool { return !slices.Equal(star[0].values, star[1+i].values) }) {
			ignored = append(ignored, bit)
		}
	}
	seen, tails := "every bit of the seed changes the stream", prob.Tails{}
	if ignored != nil {
		seen = "the stream is the same whatever the seed has in bits " + number.Ranges(ignored)
		tails.Right = float64(len(ignored)) * (math.Log(float64(len(free))) - float64(len(stars))*smallCycle*math.Ln2)
	}
	return ignored, statistic(probe.Statistic(test+" ignored", float64(len(ignored)), tails, seen), tests.IgnoredSeedBits, tests.SeedEvidence{SeedBits: ignored})
}
