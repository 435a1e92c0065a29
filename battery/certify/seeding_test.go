package certify

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
)

func keyed(seed uint64) *rand.ChaCha8 {
	return rand.NewChaCha8([32]byte(binary.LittleEndian.AppendUint64(make([]byte, 24), seed)))
}

// leaking is a good engine that gives some other values first.
type leaking struct {
	*rand.ChaCha8
	first []uint64
}

func (l *leaking) Uint64() (x uint64) {
	if len(l.first) == 0 {
		return l.ChaCha8.Uint64()
	}
	x, l.first = l.first[0], l.first[1:]
	return x
}

func TestTheSeedingIsJudgedApartFromTheEngine(t *testing.T) {
	if testing.Short() {
		t.Skip("the seeds battery takes seconds")
	}
	withSeeds := func(src generators.Source, shard battery.Shard) *Certificate {
		p := brief(t, src, Options{Shard: shard})
		whole := must(NewPlan(src, Options{Level: Quick, Seed: 1}))(t).steps
		p.steps = append(p.steps, whole[slices.IndexFunc(whole, func(s planned) bool { return s.AcrossSeeds })])
		return trial.Reread(t, must(p.Run(t.Context()))(t))
	}
	src := generators.FromSeed("weak", func(seed uint64) rand.Source { return &leaking{keyed(seed), slices.Repeat([]uint64{seed * 48271}, 8)} })
	weak := withSeeds(src, battery.Shard{})
	if weak.Verdict != battery.Fail || !weak.Has(FollowsSeed) || weak.Engine.Verdict != battery.Pass || weak.Seeding.Verdict != battery.Fail || weak.Seeding.Discard < 8 {
		t.Errorf("%s for %v, with engine %+v and seeding %+v", weak.Verdict, flaws(weak), weak.Engine, weak.Seeding)
	}
	merged := must(Merge(withSeeds(src, battery.Shard{Index: 1, Count: 2}), withSeeds(src, battery.Shard{Index: 2, Count: 2})))(t)
	if diff := trial.Diff(weak, merged, trial.Timeless); diff != "" {
		t.Errorf("merged shards differ:\n%s", diff)
	}
	if sound := withSeeds(generator(t, "mrg32k3a"), battery.Shard{}); sound.Verdict != battery.Pass || sound.Seeding.Verdict != battery.Pass {
		t.Errorf("mrg32k3a is refused for %v", sound.Reasons)
	}
}
