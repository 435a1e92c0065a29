package suites

import (
	"encoding/json"
	"math/bits"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/tests"
)

func kindsOf(s *battery.Seeding) (kinds []tests.Flaw) {
	for _, f := range s.Flaws {
		kinds = append(kinds, f.Kind)
	}
	slices.Sort(kinds)
	return kinds
}

// The flaws follow from how each is seeded, which the catalogue states.
func TestSeedsJudgesTheCatalogue(t *testing.T) {
	t.Parallel()
	want := map[string][]tests.Flaw{
		"pcg64": nil, "mt19937": nil,
		"java":               {tests.FollowsSeed, tests.IgnoredSeedBits},
		"xorshift64":         {tests.FollowsSeed, tests.SparseState},
		"explicit-inversive": {tests.ShiftedStreams},
	}
	for _, name := range strings.Fields("chacha20 aes-ctr philox4x32 sfc64 xoshiro256starstar splitmix64 numpy python murmur32-counter") {
		want[name] = nil
	}
	want["minstd"], want["glibc-random"] = want["xorshift64"], []tests.Flaw{tests.EqualStreams, tests.FollowsSeed}
	for name, kinds := range trial.Named(t, []string{"pcg64", "java"}, want) {
		r := mustRun(t, "seeds", source(t, name, "all"), battery.Options{Seed: 1})
		s := r.Seeding()
		if got := kindsOf(s); !slices.Equal(got, kinds) || (r.Verdict == battery.Pass) != (kinds == nil) || s.Discard != 0 {
			t.Errorf("%s: %s, with %v and a discard of %d; want %v", name, r.Verdict, got, s.Discard, kinds)
		}
		if name == "java" && (len(s.Flaws[1].SeedBits) != 16 || s.Flaws[1].SeedBits[0] != 48) ||
			name == "mt19937" && s.SeedSize != 32 || name == "xorshift64" && !s.ZeroRefused {
			t.Errorf("%s: %+v", name, s)
		}
	}
}

// A chaotic is the engine of sfc64 with its seed in one word, and so many values dropped.
type chaotic struct{ a, b, c, count uint64 }

func newChaotic(seed uint64, dropped int) *chaotic {
	g := &chaotic{c: seed, count: 1}
	for range dropped {
		g.Uint64()
	}
	return g
}

func (g *chaotic) Uint64() uint64 {
	out := g.a + g.b + g.count
	g.a, g.b, g.c, g.count = g.b^g.b>>11, g.c+g.c<<3, bits.RotateLeft64(g.c, 24)+out, g.count+1
	return out
}

func seededBy(start func(seed uint64) *chaotic) generators.Source {
	return generators.FromSeed("chaotic", start)
}

func TestSeedsKnowsHowManyToDiscard(t *testing.T) {
	trial.Long(t)
	t.Parallel()
	raw := mustRun(t, "seeds", seededBy(func(seed uint64) *chaotic { return newChaotic(seed, 0) }), battery.Options{}).Seeding()
	if !slices.Equal(kindsOf(raw), []tests.Flaw{tests.FollowsSeed, tests.SparseState}) || raw.Discard < 8 || raw.Discard > 32 {
		t.Fatalf("%+v", raw)
	}
	cured := seededBy(func(seed uint64) *chaotic { return newChaotic(seed, raw.Discard) })
	if r := mustRun(t, "seeds", cured, battery.Options{}); r.Verdict != battery.Pass {
		t.Errorf("with %d values dropped: %+v", raw.Discard, r.Seeding())
	}
}

type constant uint64

func (c constant) Uint64() uint64 { return uint64(c) }

func TestSeedsNamesEachFlawAlone(t *testing.T) {
	sound := func(seed uint64) *chaotic { return newChaotic(seed, 32) }
	for name, c := range trial.Named(t, []string{"stuck at 0"}, map[string]struct {
		src  generators.Source
		want []battery.SeedFlaw
	}{
		"a lost bit": {
			seededBy(func(seed uint64) *chaotic { return sound(seed &^ (1 << 40)) }),
			[]battery.SeedFlaw{{Kind: tests.IgnoredSeedBits, Tests: []int{6}, SeedBits: []int{40}}},
		},
		"0 taken as 1": {
			seededBy(func(seed uint64) *chaotic { return sound(max(seed, 1)) }),
			[]battery.SeedFlaw{{Kind: tests.EqualStreams, Tests: []int{1}, Twins: &tests.Twins{Second: 1}}},
		},
		"stuck at 0": {
			generators.FromSeed("stuck", func(seed uint64) rand.Source {
				if seed == 0 {
					return constant(0x5555555555555555)
				}
				return sound(seed)
			}),
			[]battery.SeedFlaw{{Kind: tests.SparseState, Tests: []int{7}, Lasts: 1024}},
		},
		"a panic for 0": {seededBy(func(seed uint64) *chaotic { return sound(seed + 0/seed) }), []battery.SeedFlaw{}},
	}) {
		s := mustRun(t, "seeds", c.src, battery.Options{Tests: []int{1, 6, 7, 8}}).Seeding()
		if diff := cmp.Diff(c.want, s.Flaws); diff != "" || s.ZeroRefused != (len(c.want) == 0) {
			t.Errorf("%s: %+v\n%s", name, s, diff)
		}
	}
}

func TestSeedsIsCalibrated(t *testing.T) {
	trial.Long(t)
	t.Parallel()
	for number, repeat := range map[int]int{1: 20, 2: 150, 6: 20, 7: 20} {
		r := mustRun(t, "seeds", source(t, "philox4x32", "all"), battery.Options{Seed: 3, Repeat: repeat, Tests: []int{number}})
		for _, s := range r.Tests[0].Statistics {
			if s.Verdict != battery.Pass || s.Moot || r.Verdict != battery.Pass {
				t.Errorf("%s over %d runs: %s, %s", s.Name, repeat, s.Verdict, s.Seen)
			}
		}
	}
}

func TestSeedsIsStoredMergedAndResumed(t *testing.T) {
	src, opts := source(t, "minstd", "all"), battery.Options{Seed: 1}
	whole := mustRun(t, "seeds", src, opts)
	var parts []*battery.Result
	for i := range 2 {
		opts.Shard, opts.Checkpoint = battery.Shard{Index: i + 1, Count: 2}, filepath.Join(t.TempDir(), "checkpoint")
		mustRun(t, "seeds", src, opts)
		text, err := json.Marshal(mustRun(t, "seeds", src, opts))
		parts = append(parts, new(battery.Result))
		if err != nil || json.Unmarshal(text, parts[i]) != nil {
			t.Fatal(err, string(text))
		}
	}
	merged, err := battery.Merge(parts...)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(whole.Seeding(), merged.Seeding()); diff != "" || merged.Against(whole) != nil || merged.Outcome() != battery.Pass {
		t.Errorf("%+v\n%s", merged.Baseline, diff)
	}
}

func TestSeedsTakesAnySeededSource(t *testing.T) {
	for _, name := range []string{"lcg:m=2,a=1,c=1", "lcg:m=7,a=3,c=0", "lcg:m=1000,a=21,c=7", "xorshift:w=8,a=1,b=1,c=2"} {
		if r := mustRun(t, "seeds", source(t, name, "all"), battery.Options{Seed: 1}); r.Verdict == battery.Incomplete {
			t.Errorf("%s: %s", name, r.Stopped)
		}
	}
	sound := source(t, "sfc64", "all")
	streams, _ := generators.Interleave(sound, 2, generators.SplitSeeds)
	for want, c := range map[string]struct {
		src  generators.Source
		opts battery.Options
	}{
		"takes none":      {src: generators.FromRand("one", constant(1))},
		"no interleaving": {src: streams},
		"cannot share":    {sound, battery.Options{Streams: battery.Shared}},
		"none of the":     {sound, battery.Options{Tests: []int{8}}},
	} {
		if _, err := battery.Run(t.Context(), Seeds(), c.src, c.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}
