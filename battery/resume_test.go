package battery

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/stream"
)

func TestCheckpointIsTiedToAllOfItsInput(t *testing.T) {
	words := make([]int32, 50000)
	changed := slices.Clone(words)
	changed[30000] = 1
	path := filepath.Join(t.TempDir(), "words")
	sources := map[string]func([]int32) generators.Source{
		"file": func(words []int32) generators.Source { return fileAt(t, path, words...) },
		"pipe": func(words []int32) generators.Source {
			data, _ := binary.Append(nil, binary.LittleEndian, append(words, words...))
			return bytePipe(t, bytes.NewReader(data))
		},
	}
	two, pass, grows := New("two", probe{Words: 40000}, probe{Words: 1}), New("pass", probe{Words: 40000}), growing(digester{})
	pass.OnePass, grows.DefaultBytes = true, 160000
	for name, source := range sources {
		for _, b := range []*Battery{two, pass, grows} {
			opts := Options{Checkpoint: filepath.Join(t.TempDir(), "checkpoint")}
			want := mustRun(t, b, source(words), opts)
			if r, err := Run(t.Context(), b, source(changed), opts); r != nil || err == nil || !strings.Contains(err.Error(), "output has changed") {
				t.Errorf("%s on a changed %s: %v", b.Name, name, err)
			}
			if diff := differences(want, mustRun(t, b, source(words), opts)); diff != "" {
				t.Errorf("%s on the same %s:\n%s", b.Name, name, diff)
			}
		}
	}
}

func TestPipeThatEndedIsNotTakenForALongerOne(t *testing.T) {
	b, opts := growing(digester{failAt: 1024}), Options{Checkpoint: filepath.Join(t.TempDir(), "checkpoint")}
	mustRun(t, b, bytePipe(t, bytes.NewReader(make([]byte, 2048))), opts)
	if r := mustRun(t, b, bytePipe(t, bytes.NewReader(make([]byte, 4096))), opts); r.Verdict != Fail {
		t.Errorf("the verdict on the longer pipe is %s", r.Verdict)
	}
}

// A tripwire counts the words that it sees, and calls trip when it has passed a number.
type tripwire struct {
	seen *atomic.Int64
	at   int64
	trip func()
}

func (tripwire) About() tests.About            { return tests.About{Name: "Tripwire"} }
func (tripwire) Memory(int64) int64            { return 0 }
func (w tripwire) Start(int) tests.Tally       { return w }
func (tripwire) Statistics() []tests.Statistic { return nil }
func (tripwire) Save(io.Writer) error          { return nil }
func (tripwire) Restore(io.Reader) error       { return nil }

func (w tripwire) Observe(words []uint32) {
	if w.seen.Add(int64(len(words))) > w.at && w.trip != nil {
		w.trip()
	}
}

func TestInterruptedGrowthResumesWhereItStood(t *testing.T) {
	const size, stop = 32 << 20, 20 << 20
	monitors := stream.Monitors()
	if testing.Short() {
		monitors = monitors[:5]
	}
	with := func(w tripwire) *Battery { return growing(append(slices.Clone(monitors), w)...) }
	src := generator(t, "pcg64", generators.All)
	want := mustRun(t, with(tripwire{seen: new(atomic.Int64)}), src, Options{Bytes: size})
	for _, c := range []struct {
		workers int
		damaged bool
	}{{1, false}, {3, false}, {1, true}} {
		dir := t.TempDir()
		opts := Options{Bytes: size, Workers: c.workers, Checkpoint: filepath.Join(dir, "checkpoint")}
		ctx, cancel := context.WithCancel(t.Context())
		if r, err := Run(ctx, with(tripwire{new(atomic.Int64), stop / 4, cancel}), src, opts); !errors.Is(err, context.Canceled) || r.Verdict != Incomplete {
			t.Fatalf("%+v: the interrupted run gave %v", c, err)
		}
		if c.damaged {
			if err := os.Truncate(opts.Checkpoint+".1.state", 100); err != nil {
				t.Fatal(err)
			}
		}
		var seen atomic.Int64
		if diff := differences(want, mustRun(t, with(tripwire{seen: &seen}), src, opts)); diff != "" {
			t.Errorf("%+v:\n%s", c, diff)
		}
		if again := 4 * seen.Load(); c.damaged && again != size || !c.damaged && again > size-stop {
			t.Errorf("%+v: the resumed run tested %d bytes", c, again)
		}
		if files, _ := os.ReadDir(dir); len(files) != 1 {
			t.Errorf("%+v: left %v", c, files)
		}
	}
}

func TestCheckpointOutlivesOtherMonitors(t *testing.T) {
	const size = 2 << 20
	watching := func(trip func(), more ...tests.Monitor) *Battery {
		return growing(append([]tests.Monitor{stream.Monitors()[0], tripwire{new(atomic.Int64), size / 8, trip}}, more...)...)
	}
	data, noise := make([]int32, 5*size/4), rand.NewPCG(1, 2)
	for i := range data {
		data[i] = int32(noise.Uint64())
	}
	file := fileOf(t, data...)
	later := watching(nil, stream.Monitors()[1])
	want := mustRun(t, later, file, Options{Bytes: size})
	for _, interrupted := range []bool{false, true} {
		opts := Options{Bytes: size, Workers: 1, Checkpoint: filepath.Join(t.TempDir(), "checkpoint")}
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		earlier := watching(nil)
		if interrupted {
			earlier = watching(cancel)
		}
		if _, err := Run(ctx, earlier, file, opts); (err != nil) != interrupted {
			t.Fatal(err)
		}
		for range 2 {
			if diff := differences(want, mustRun(t, later, file, opts)); diff != "" {
				t.Errorf("interrupted %t:\n%s", interrupted, diff)
			}
		}
	}
}

func TestReleasedStreamCheckpointOutlivesNewMonitors(t *testing.T) {
	stored, err := os.ReadFile("../testdata/stored/1/stream.checkpoint")
	opts := Options{Seed: 1, Bytes: 4 << 10, Checkpoint: filepath.Join(t.TempDir(), "checkpoint")}
	if err := errors.Join(err, os.WriteFile(opts.Checkpoint, stored, 0o600)); err != nil {
		t.Fatal(err)
	}
	b := &Battery{Name: "stream", Monitors: append(stream.Monitors(), digester{failAt: 1})}
	if r := mustRun(t, b, generator(t, "pcg64", generators.All), opts); r.Verdict != Fail || r.Bytes != 1024 {
		t.Errorf("the new monitor fails at once, and the run gave %s on %d bytes", r.Verdict, r.Bytes)
	}
}

// Without the baseline, the added monitor ends the run before the known one fails.
func TestCheckpointHidesNothingFromABaseline(t *testing.T) {
	src := generator(t, "splitmix64", generators.All)
	baseline := mustRun(t, growing(digester{failAt: 2048}), src, Options{})
	b, opts := growing(digester{failAt: 512}, digester{failAt: 1}), Options{Checkpoint: filepath.Join(t.TempDir(), "checkpoint")}
	mustRun(t, b, src, opts)
	opts.Baseline = baseline
	if got := mustRun(t, b, src, opts).Outcome(); got != Fail {
		t.Errorf("a source that fails sooner than it did gave %s", got)
	}
}

// A later release may expect a test to read more.
func TestCheckpointOfAFileOutlivesOtherNeeds(t *testing.T) {
	file, opts := fileOf(t, make([]int32, 1000)...), Options{Checkpoint: filepath.Join(t.TempDir(), "checkpoint")}
	want := mustRun(t, New("one", probe{Words: 1}), file, opts)
	if diff := differences(want, mustRun(t, New("one", retuned{probe{Words: 1}, tests.Needs{Words: 2}}), file, opts)); diff != "" {
		t.Error(diff)
	}
}
