package diehard

import (
	"flag"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// A defined test has its plain definition.
type defined interface {
	tests.Test
	plain(next func() uint32) []float64
}

// A kind is what the checks need to know of a kind of test.
type kind struct {
	// small is about the least size, and catches the flawed generator.
	small  defined
	flawed string
	// draw gives parameters for the property test, if small does not cover them.
	draw     func(*rapid.T) defined
	survives func(*testing.T)
	// costly is set if a run of small, or of its definition, takes long.
	costly bool
}

func kindOf[T defined](small T, flawed string, draw func(*rapid.T) defined) kind {
	k := kind{small: small, flawed: flawed, draw: draw, survives: func(t *testing.T) { trial.Survives(t, small) }}
	if draw == nil {
		k.draw, k.costly = func(*rapid.T) defined { return small }, true
	}
	return k
}

// size draws a multiple of 4 from least to twice that.
func size(t *rapid.T, least int64) int64 {
	return 4 * rapid.Int64Range(least/4, least/2).Draw(t, "size")
}

// Weyl's sequence steps by a constant, so its words are far too regular.
const weyl = "lcg:m=2^32,a=1,c=2654435769"

var kinds = []kind{
	kindOf(BirthdayCounts{Years: 1e4}, weyl, nil),
	kindOf(OverlappingOrderings{Tuples: 1e5}, weyl, nil),
	kindOf(CountOnes{Strings: 256e3}, "randu", func(t *rapid.T) defined { return CountOnes{Strings: size(t, 256e3)} }),
	kindOf(CountOnes{Strings: 256e3, Apart: true}, "lcg69069", func(t *rapid.T) defined { return CountOnes{Strings: size(t, 256e3), Apart: true} }),
	kindOf(ParkingLot{Lots: 20}, weyl, nil),
	kindOf(Squeeze{Chains: 1e4}, weyl, func(t *rapid.T) defined { return Squeeze{Chains: size(t, 1e4)} }),
	kindOf(Craps{Games: 1e4}, weyl, func(t *rapid.T) defined { return Craps{Games: size(t, 1e4)} }),
	kindOf(Euclid{Pairs: 1e4}, "lcg69069", func(t *rapid.T) defined {
		return Euclid{Reps: rapid.IntRange(0, 3).Draw(t, "reps"), Pairs: size(t, 1e4) + 1}
	}),
	kindOf(BitBalance{Samples: 20, Words: 1000}, "randu", func(t *rapid.T) defined { return BitBalance{Samples: 21, Words: size(t, 1000) + 1} }),
	kindOf(BitPatterns{Words: 1e5}, "randu", nil),
	kindOf(BitDistribution{Samples: 20, Groups: 1e4, Length: 3}, "randu", nil),
	kindOf(LaggedSums{Samples: 20, Terms: 1000, MaxLag: 2}, weyl, func(t *rapid.T) defined {
		return LaggedSums{Samples: 21, Terms: size(t, 1000) + 1, MaxLag: rapid.IntRange(0, 32).Draw(t, "lag")}
	}),
	kindOf(KolmogorovSmirnov{Samples: 20, Numbers: 1000}, weyl, func(t *rapid.T) defined { return KolmogorovSmirnov{Samples: 21, Numbers: size(t, 3000)} }),
	kindOf(ByteDistribution{Triples: 1e4}, "lcg69069", func(t *rapid.T) defined { return ByteDistribution{Triples: size(t, 1e4) + 1} }),
	kindOf(CosinePeak{Blocks: 1e4}, "lcg69069", nil),
	kindOf(FillTree{Trees: 1e4}, weyl, func(t *rapid.T) defined { return FillTree{Trees: size(t, 1e4)} }),
	kindOf(FillTrie{Trees: 1e4}, "randu", func(t *rapid.T) defined { return FillTrie{Trees: size(t, 1e4) + 1} }),
	kindOf(NestedWeights{Words: 64e3, Sizes: 5}, "randu", func(t *rapid.T) defined {
		return NestedWeights{Words: size(t, 128e3) + 2, Sizes: rapid.IntRange(1, 6).Draw(t, "sizes")}
	}),
}

func eachKind(t *testing.T, check func(*testing.T, kind)) {
	for _, k := range kinds {
		t.Run(k.small.About().Name, func(t *testing.T) {
			if k.costly && testing.Short() {
				t.Skip("takes long")
			}
			check(t, k)
		})
	}
}

// checks sets how many cases a property test draws, until the test ends.
func checks(t *testing.T, n string) {
	option := flag.Lookup("rapid.checks").Value
	before := option.String()
	t.Cleanup(func() { _ = option.Set(before) })
	if err := option.Set(n); err != nil {
		t.Fatal(err)
	}
}

func TestTwins(t *testing.T) {
	eachKind(t, func(t *testing.T, k kind) {
		checks(t, "5")
		if k.costly {
			checks(t, "1")
		}
		cputest.Check(t, func(t *rapid.T) {
			test := k.draw(t)
			trial.Twin(t, test, test.plain)
		})
	})
}

func TestCatches(t *testing.T) {
	eachKind(t, func(t *testing.T, k kind) { trial.Catches(t, k.small, trial.Open(t, k.flawed, generators.All, 1)) })
}

func TestSurvives(t *testing.T) { eachKind(t, func(t *testing.T, k kind) { k.survives(t) }) }

// These dice make the point 4 and then throw 2 for ever.
func TestCrapsEndsAnEndlessGame(t *testing.T) {
	thrown := 0
	dice := trial.Func(func() uint32 {
		if thrown++; thrown <= 2 {
			return wordRange / 4
		}
		return 0
	})
	const games = 1e4
	if _, used := trial.Run(t, Craps{Games: games}, dice); used != 2*(endlessGame+games-1) {
		t.Errorf("used %d words", used)
	}
}

// Fields cross the ends of words at most lengths. The groups have any number of matches.
func TestMatcher(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		length := rapid.IntRange(1, longestField).Draw(t, "length")
		value := rapid.Uint64Range(0, 1<<length-1).Draw(t, "value")
		words, matches := make([]uint32, 2*length), 0
		for i, wrong := range rapid.SliceOfN(rapid.Uint64Range(0, 1<<length-1), groupFields, groupFields).Draw(t, "errors") {
			matches += int(bit(wrong == 0))
			for j := range length {
				at := i*length + j
				words[at/32] |= uint32((value^wrong)>>(length-1-j)&1) << (31 - at%32)
			}
		}
		var counts [groupFields + 1]int64
		if newMatcher(value, length).count(&counts, words); counts[matches] != 1 {
			t.Fatalf("got %v, want %d matches", counts, matches)
		}
	})
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		test tests.Test
		want string
	}{
		{BirthdayCounts{Years: 100}, "Years"},
		{OverlappingOrderings{Tuples: math.MaxInt64}, "Tuples"},
		{CountOnes{Strings: 256001}, "Strings is 256001, and must be a multiple of 4"},
		{ParkingLot{Lots: 1e4}, "Lots"},
		{Squeeze{Chains: -1}, "Chains"},
		{Craps{Games: 10}, "Games"},
		{Euclid{Reps: 1000, Pairs: 1e7}, "Pairs"},
		{Euclid{Reps: -1, Pairs: 1e7}, "Reps"},
		{BitBalance{Samples: 1, Words: 1e5}, "Samples"},
		{BitPatterns{Words: 1000}, "Words"},
		{BitDistribution{Samples: 100, Groups: 1e5, Length: 13}, "Length"},
		{LaggedSums{Samples: 100, Terms: 1e6, MaxLag: -1}, "MaxLag"},
		{KolmogorovSmirnov{Samples: 1e4, Numbers: 1000}, "Numbers"},
		{ByteDistribution{Triples: 100}, "Triples"},
		{CosinePeak{Blocks: 1e7}, "Blocks"},
		{FillTree{Trees: 10001}, "Trees"},
		{FillTrie{Trees: 1}, "Trees"},
		{NestedWeights{Words: 1e6, Sizes: 12}, "Words"},
		{NestedWeights{Words: 1e6, Sizes: -1}, "Sizes"},
	} {
		if _, err := c.test.Needs(); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%#v: got %v, want %s", c.test, err, c.want)
		}
	}
}

func BenchmarkKinds(b *testing.B) {
	for _, k := range kinds {
		b.Run(k.small.About().Name, func(b *testing.B) { trial.Time(b, k.small) })
	}
}
