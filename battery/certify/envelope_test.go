package certify

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/theory/period"
)

// passed returns a step of 64-bit values in which nothing failed.
func passed(s Step) Step {
	s.Result = &battery.Result{Verdict: battery.Pass, Bits: 64, Bytes: s.Size}
	return s
}

var (
	oneStream = Step{Battery: growing, Growing: true, Size: 1 << 32}
	bySeeds   = Step{Battery: "smallcrush", Interleave: streamCount}
)

func judgedFor(u Use, p profile.Profile, steps ...Step) *Certificate {
	u = u.orDefault()
	c := &Certificate{Use: &u, Profile: p, Steps: steps}
	c.judge()
	return c
}

// The limits are worked out by hand, from the sizes that define each generator.
func TestEachKindHasItsRule(t *testing.T) {
	declaring := func(bits int) profile.Profile { return profile.Profile{Seeded: true, StateBits: bits} }
	named := func(name string) profile.Profile { return profile.Declared(generator(t, name), 1) }
	chaotic := func(kind generators.Kind, bits int, q *profile.Period) profile.Profile {
		return profile.Profile{Seeded: true, Kind: kind, StateBits: bits, Period: q}
	}
	counter32 := &profile.Period{Text: "2^32", Log2: 32, Bound: profile.AtLeast}
	refuted := &profile.Period{Text: "2^256 - 1", Log2: 256, Bound: profile.AtMost, Proof: period.NotFull}
	for name, want := range map[string]struct {
		p              profile.Profile
		use            Use
		draws, streams Count
		binding        Cause
		flaws          []Flaw
	}{
		"a linear root, shared by 8": {named("pcg64"), Use{}, 64 - 3, 64 - 50, ByPeriod, nil},
		"a short linear period":      {named("pcg32"), Use{}, 32 - 3, CountNone, ByPeriod, []Flaw{ShortPeriod, OverlappingStreams}},
		"many short streams":         {named("pcg32"), Use{1 << 10, 1 << 20}, 64 - 20 - 40, 17, ByOverlap, []Flaw{OverlappingStreams}},
		"a whole keyed period":       {named("chacha20"), Use{}, 68, 64, ByPeriod, nil},
		"past a keyed period":        {named("chacha20"), Use{0x1p69, 1}, 68, CountNone, ByPeriod, []Flaw{ShortPeriod}},
		"distinct blocks of four":    {named("philox4x32"), Use{}, 64 + 2, 64, ByRepeats, nil},
		"distinct values, few":       {named("splitmix64"), Use{1 << 28, 1}, 32, 4, ByRepeats, nil},
		"distinct values, many":      {named("splitmix64"), Use{1 << 50, 1}, 32, CountNone, ByRepeats, []Flaw{MissingRepeats}},
		"one shared counter":         {named("wyrand"), Use{}, 64 - 20 - 6, 0, ByOverlap, []Flaw{OverlappingStreams}},
		"chaotic":                    {chaotic(generators.KindChaotic, 128, nil), Use{}, 54 - 3, 4, ByPeriod, nil},
		"chaotic and small":          {chaotic(generators.KindChaotic, 64, nil), Use{1 << 30, 1}, 22, CountNone, ByPeriod, []Flaw{ShortPeriod}},
		"saved by its counter":       {chaotic(generators.KindChaoticCounter, 64, counter32), Use{1 << 30, 1}, 32, 0, ByPeriod, nil},
		"a declared state":           {declaring(128), Use{}, 64 - 3, 14, ByPeriod, nil},
		"a small declared state":     {declaring(64), Use{1 << 40, 1}, 32, CountNone, ByPeriod, []Flaw{ShortPeriod}},
		"nothing known":              {declaring(0), Use{}, 32 - 3, CountNone, ByTestLength, nil},
		"too few seeds":              {profile.Profile{Seeded: true, StateBits: 256, SeedsLog2: 16}, Use{1, 1 << 20}, CountNone, 16, ByOverlap, []Flaw{OverlappingStreams}},
		"a refuted period":           {profile.Profile{Kind: generators.KindLinear, Period: refuted}, Use{}, CountNone, CountNone, ByPeriod, []Flaw{ShortPeriod}},
	} {
		c := judgedFor(want.use, want.p, passed(oneStream))
		e := c.Envelope
		if math.Abs(float64(e.Draws-want.draws))+math.Abs(float64(e.Streams-want.streams)) > 1e-6 || e.Binding != want.binding || !slices.Equal(flaws(c), want.flaws) {
			t.Errorf("%s: %+v, refused for %v", name, e, flaws(c))
		}
		if (c.Unseen == nil) != (want.flaws != nil) || e.Covers != (want.flaws == nil && want.binding != ByTestLength) {
			t.Errorf("%s: covers the use: %t; unseen: %q", name, e.Covers, c.Unseen)
		}
	}
}

func TestAFailureRefusesOnlyAUseThatComesNearIt(t *testing.T) {
	fails := func(s Step) Step {
		s = ran(s, "Gap", 1e-300, 0)
		s.Result.Bits = 64
		return s
	}
	byJumps := Step{Battery: "smallcrush", Interleave: streamCount, Split: generators.SplitJump}
	const pass, fail, open = battery.Pass, battery.Fail, battery.Incomplete
	for name, want := range map[string]struct {
		use             Use
		steps           []Step
		engine, seeding battery.Verdict
	}{
		// The stream fails at 2^29 values.
		"well short of it":      {Use{1 << 20, 8}, []Step{fails(oneStream), passed(bySeeds)}, pass, pass},
		"too near":              {Use{1 << 21, 8}, []Step{fails(oneStream), passed(bySeeds)}, fail, pass},
		"of a fixed size":       {Use{1, 1}, []Step{fails(Step{Battery: "crush"}), passed(bySeeds)}, fail, pass},
		"jumps, unused":         {Use{1 << 20, 1}, []Step{fails(byJumps), passed(bySeeds)}, pass, pass},
		"jumps, used":           {Use{1 << 20, 2}, []Step{fails(byJumps), passed(bySeeds)}, fail, pass},
		"seeds alone":           {Use{1 << 20, 1}, []Step{passed(oneStream), fails(bySeeds)}, pass, fail},
		"seeds, and beyond":     {Use{1 << 20, 1}, []Step{fails(oneStream), fails(bySeeds)}, pass, fail},
		"seeds, by inheritance": {Use{}, []Step{fails(oneStream), fails(bySeeds)}, fail, open},
	} {
		c := judgedFor(want.use, profile.Declared(generator(t, "chacha20"), 1), want.steps...)
		if c.Engine.Verdict != want.engine || c.Seeding.Verdict != want.seeding || (c.Verdict == pass) != (want.engine == pass && want.seeding == pass) {
			t.Errorf("%s: %s, with engine %v and seeding %v", name, c.Verdict, c.Engine, c.Seeding)
		}
		if err := c.check(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestADeclaredStateIsJudgedAndKeptApart(t *testing.T) {
	trial.Long(t)
	src := generators.FromSeed("mine", keyed)
	c := trial.Reread(t, certified(t, src, Options{StateBits: 64}))
	if g := c.Grounds(); !c.Has(ShortPeriod) || !slices.Equal(g.Declared, []string{"State: 64 bits."}) || len(g.Proved) > 0 {
		t.Errorf("refused for %v, on the grounds %+v", flaws(c), g)
	}
}

func TestShardsMustShareTheirUse(t *testing.T) {
	trial.Long(t)
	shard := func(index int, u Use) *Certificate {
		return trial.Reread(t, certified(t, generator(t, "pcg64"), Options{Use: u, Shard: battery.Shard{Index: index, Count: 2}}))
	}
	_, err := Merge(shard(1, Use{}), shard(2, Use{Draws: 0x1p70}))
	if _, foreign := errors.AsType[*battery.MergeError](err); !foreign {
		t.Errorf("got %v", err)
	}
}
