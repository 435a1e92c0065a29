package certify

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/external"
)

var long = flag.Bool("long", false, "certify at the whole quick level, which takes minutes")

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// brief returns the quick plan with only its cheapest work: a short stream, and
// the tests of linear complexity.
func brief(t *testing.T, src generators.Source, opts Options) *Plan {
	t.Helper()
	opts.Level, opts.Seed = Quick, 1
	p := must(NewPlan(src, opts))(t)
	p.steps = slices.DeleteFunc(p.steps, func(s planned) bool { return s.Battery != growing && s.Battery != "crush" })
	for i := range p.steps {
		if s := &p.steps[i]; s.Battery == growing {
			s.Size = min(s.Size, 256<<10)
			s.run.Bytes = s.Size
		} else {
			s.Tests = []int{topBitTest}
			s.run.Tests = s.Tests
		}
	}
	return p
}

func certified(t *testing.T, src generators.Source, opts Options) *Certificate {
	t.Helper()
	return must(brief(t, src, opts).Run(t.Context()))(t)
}

func generator(t *testing.T, name string) generators.Source {
	t.Helper()
	return must(catalogue.Lookup(name))(t)
}

func flaws(c *Certificate) (list []Flaw) {
	for _, r := range c.Reasons {
		list = append(list, r.Flaw)
	}
	return list
}

// The flaws are those of the literature: RANDU's 15 planes (Marsaglia, 1968), the
// degrees and lags that define the others, and the periods of their moduli.
func TestVerdicts(t *testing.T) {
	for _, want := range trial.Cases(2, []struct {
		name         string
		has, hasNot  []Flaw
		says         []string
		onlyWhenLong []Flaw
	}{
		{name: "randu", has: []Flaw{ShortPeriod, PoorLattice, UnevenPoints}, says: []string{"2^29", "3 successive outputs lie on 15 planes"}},
		{name: "philox4x32"},
		{name: "java", has: []Flaw{ShortPeriod}, onlyWhenLong: []Flaw{UnevenPoints}, hasNot: []Flaw{PoorLattice}, says: []string{"2^48"}},
		{name: "mt19937", has: []Flaw{Linear}, hasNot: []Flaw{ShortPeriod, LinearLowBits, CorrelatedStreams}, says: []string{"degree 19937"}},
		{name: "go-v1", has: []Flaw{PoorLattice, UnevenPoints, LinearLowBits}, hasNot: []Flaw{ShortPeriod, Linear}, says: []string{"lags 607 and 273", "x[n-607] + x[n-273]"}},
		{name: "xoroshiro128plus", has: []Flaw{LinearLowBits}, hasNot: []Flaw{ShortPeriod, Linear, CorrelatedStreams}, says: []string{"degree 128"}},
		{name: "chacha8"}, {name: "chacha20"}, {name: "numpy"}, {name: "mrg32k3a"},
	}) {
		t.Run(want.name, func(t *testing.T) {
			src := generator(t, want.name)
			plan := brief(t, src, Options{})
			if *long {
				plan, want.has = must(NewPlan(src, Options{Level: Quick, Seed: 1}))(t), append(want.has, want.onlyWhenLong...)
			}
			c := must(plan.Run(t.Context()))(t)
			if (c.Verdict == battery.Pass) != (want.has == nil) || c.Unfinished != nil {
				t.Errorf("verdict %s, for %v; unfinished: %q", c.Verdict, c.Reasons, c.Unfinished)
			}
			if slices.ContainsFunc(want.has, func(f Flaw) bool { return !c.Has(f) }) || slices.ContainsFunc(want.hasNot, c.Has) {
				t.Errorf("flaws %v, want %v and none of %v", flaws(c), want.has, want.hasNot)
			}
			for _, words := range want.says {
				if !slices.ContainsFunc(c.Reasons, func(r Reason) bool { return strings.Contains(r.Evidence, words) }) {
					t.Errorf("no reason says %q: %v", words, c.Reasons)
				}
			}
		})
	}
}

func TestHarmlessFiguresAreRemarks(t *testing.T) {
	trial.Long(t)
	for name, remark := range map[string]string{
		"ranlux24":           "close enough to accept",
		"sfc64":              "only 2^64 is guaranteed",
		"xoshiro256starstar": "linear engine",
	} {
		c := certified(t, generator(t, name), Options{})
		if c.Verdict != battery.Pass || !strings.Contains(strings.Join(c.Remarks, " "), remark) {
			t.Errorf("%s: %s for %v, with remarks %q", name, c.Verdict, c.Reasons, c.Remarks)
		}
	}
}

// shifted is a good generator whose seed is only a place in one stream.
func shifted(seed uint64) *rand.ChaCha8 {
	g := rand.NewChaCha8([32]byte{})
	for range seed % 64 {
		g.Uint64()
	}
	return g
}

func TestOverlappingSeedsAreCorrelatedStreams(t *testing.T) {
	trial.Long(t)
	c := certified(t, generators.FromSeed("shifted", shifted), Options{})
	if !slices.Equal(flaws(c), []Flaw{CorrelatedStreams}) {
		t.Errorf("flaws %v", c.Reasons)
	}
	if len(c.Profile.Sample) == 0 || !strings.Contains(c.NotExamined[0], "does not declare its structure") {
		t.Errorf("a sample of %d, and not examined: %q", len(c.Profile.Sample), c.NotExamined)
	}
}

func shards(t *testing.T, src generators.Source, count int) (parts []*Certificate) {
	for index := count; index >= 1; index-- {
		parts = append(parts, trial.Reread(t, certified(t, src, Options{Shard: battery.Shard{Index: index, Count: count}})))
	}
	return parts
}

func TestShardsAndResumedRunsEqualThePlainRun(t *testing.T) {
	trial.Long(t)
	src := generator(t, "lcg64")
	plain := certified(t, src, Options{})
	if diff := trial.Diff(plain, must(Merge(shards(t, src, 3)...))(t), trial.Timeless); diff != "" {
		t.Errorf("merged shards differ:\n%s", diff)
	}

	// A crash leaves some lines of the checkpoint, and part of the next.
	opts := Options{Checkpoint: filepath.Join(t.TempDir(), "kept"), Workers: 1}
	certified(t, src, opts)
	kept := must(os.ReadFile(opts.Checkpoint))(t)
	if err := os.WriteFile(opts.Checkpoint, kept[:len(kept)/2], 0o600); err != nil {
		t.Fatal(err)
	}
	if diff := trial.Diff(plain, certified(t, src, opts), trial.Timeless); diff != "" {
		t.Errorf("the resumed run differs:\n%s", diff)
	}
}

func TestOnlyAShardWithNoTestAtAllIsIncomplete(t *testing.T) {
	src := generator(t, "philox4x32")
	first := trial.Reread(t, certified(t, src, Options{Shard: battery.Shard{Index: 1, Count: 50}}))
	if first.Verdict != battery.Pass || !slices.ContainsFunc(first.Steps, func(s Step) bool { return s.Result.EmptyShard() }) {
		t.Errorf("a shard with one step: %s, %q", first.Verdict, first.Unfinished)
	}
	last := trial.Reread(t, certified(t, src, Options{Shard: battery.Shard{Index: 50, Count: 50}}))
	if last.Verdict != battery.Incomplete || !slices.Equal(last.Unfinished, []string{"Shard 50/50 is empty: it was dealt no test."}) {
		t.Errorf("an empty shard: %s, %q", last.Verdict, last.Unfinished)
	}
	// Release e008228 stored an empty shard as a pass.
	last.Verdict, last.Unfinished = battery.Pass, nil
	for _, s := range last.Steps {
		s.Result.Verdict = battery.Pass
	}
	trial.Reread(t, last)
}

func TestMergeNamesWhatIsWrong(t *testing.T) {
	parts := shards(t, generator(t, "philox4x32"), 3)
	c := trial.Reread(t, must(Merge(parts[0], parts[2]))(t))
	if c.Verdict != battery.Incomplete || !slices.Equal(c.Unfinished, []string{"The work is incomplete: missing shards: 2 of 3."}) {
		t.Errorf("%s: %q", c.Verdict, c.Unfinished)
	}
	otherBytes := trial.Reread(t, parts[1])
	otherBytes.Profile.Digest = "other"
	for _, wrong := range []struct {
		part    *Certificate
		doubled bool
	}{{parts[0], true}, {otherBytes, false}, {c, false}} {
		_, err := Merge(parts[0], wrong.part)
		if clash, ok := errors.AsType[*battery.MergeError](err); !ok || clash.Part != 1 || clash.Doubled != wrong.doubled {
			t.Errorf("got %v, want doubled: %t", err, wrong.doubled)
		}
	}
}

func TestAPipeGivesTheSameHoweverItIsRead(t *testing.T) {
	trial.Long(t)
	data := make([]byte, 1<<20)
	must(rand.NewChaCha8([32]byte{1}).Read(data))(t)
	through := func(r io.Reader) *Certificate {
		return certified(t, must(external.Reader(t.Context(), "-", r, external.Format{Width: 64}))(t), Options{})
	}
	whole := through(bytes.NewReader(data))
	if diff := trial.Diff(whole, through(iotest.HalfReader(bytes.NewReader(data))), trial.Timeless); diff != "" {
		t.Error(diff)
	}
	// The stream and one test fit. The next takes the rest, and the last finds nothing.
	var verdicts []battery.Verdict
	for _, s := range whole.Steps {
		verdicts = append(verdicts, s.Result.Verdict)
	}
	want := []battery.Verdict{battery.Pass, battery.Pass, battery.Incomplete, battery.Incomplete}
	if whole.Verdict != battery.Incomplete || !slices.Equal(verdicts, want) || len(whole.Unfinished) != 2 {
		t.Errorf("%s, from %v: %q", whole.Verdict, verdicts, whole.Unfinished)
	}
}

// cutShort is a single stream of so many bytes, which then gives an error.
type cutShort struct {
	bits, bytes int
	err         error
}

func (c cutShort) Info() generators.Info {
	return generators.Info{Name: "cut", Width: 8, Bits: c.bits, Access: generators.Once}
}

func (c cutShort) Open(context.Context, uint64) (io.ReadCloser, error) {
	return io.NopCloser(io.MultiReader(io.LimitReader(rand.NewChaCha8([32]byte{2}), int64(c.bytes)), iotest.ErrReader(c.err))), nil
}

func TestAPipeThatBreaksDidNotMerelyEnd(t *testing.T) {
	broken := fmt.Errorf("a damaged archive: %w", io.ErrUnexpectedEOF)
	if _, err := brief(t, cutShort{8, 100 << 10, broken}, Options{}).Run(t.Context()); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func TestLessThanAWordLeftInAPipeIsNoError(t *testing.T) {
	const streamBytes, leftOver = 1024, 20
	p := brief(t, cutShort{1, 8*streamBytes + leftOver, io.EOF}, Options{})
	p.steps[0].Size, p.steps[0].run.Bytes = streamBytes, streamBytes
	if c, err := p.Run(t.Context()); err != nil || c.Verdict != battery.Incomplete {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestInterruptKeepsWhatFinished(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	c, err := Run(ctx, generator(t, "philox4x32"), Options{Level: Full, Workers: 1, Progress: func(battery.Progress) { cancel() }})
	if !errors.Is(err, context.Canceled) || c == nil {
		t.Fatalf("got %v, %v", c, err)
	}
	if c = trial.Reread(t, c); c.Verdict != battery.Incomplete || !slices.Contains(c.Unfinished, "The work is incomplete: interrupted.") {
		t.Errorf("%s: %q", c.Verdict, c.Unfinished)
	}
}
