package stream

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/monitor"
)

// goodPieces yields a good stream, cut as a battery cuts it, with the bytes so far.
func goodPieces(rng *rand.Rand, length int) iter.Seq2[int, []uint32] {
	buffer := make([]uint64, min(length, 64<<10)/8)
	return func(yield func(int, []uint32) bool) {
		for seen := 0; seen < length; {
			piece := buffer[:min(max(seen, 1<<10), 64<<10, length-seen)/8]
			for i := range piece {
				piece[i] = rng.Uint64()
			}
			seen += 8 * len(piece)
			if !yield(seen, word.Cast[uint32](piece)) {
				return
			}
		}
	}
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// saved returns the state of a tally. It uses the memory of room, which may be nil.
func saved(t testing.TB, room []byte, tally tests.Tally) []byte {
	t.Helper()
	state := bytes.NewBuffer(room[:0])
	if err := tally.(tests.Resumable).Save(state); err != nil {
		t.Fatal(err)
	}
	return state.Bytes()
}

// mayDiffer lists the fields that a restored tally need not share with the saved one.
var mayDiffer = strings.Fields(
	// Scratch, which each piece overwrites.
	`Reader.First Reader.piece Reader.Words Reader.before Reader.out bitPlanes.scratch picker.points
	lagCounts.piece lagCounts.xor pairCounts.rows pairCounts.piece gapCounts.gaps weightCounts.weights
	repeatedValues.kept repeatedBlocks.swapped repeatedBlocks.places repeatedBlocks.marked
	Head.Piece floatCounts.places lowCycle.lowest lowCycle.marked longLags.xors residueCounts.residues
	signCounts.patterns signCounts.swapped stretches.censuses successors.places successors.loaded weightCounts.xors
	wideRepeats.piece wideRepeats.places wideRepeats.spare Sieve.sorter spacings.sorter wideRepeats.sorter ` +
		// Cached statistics.
		`complexityRun.length complexityRun.judged laggedSums.reach laggedSums.judged
		relations.window relations.judged spacings.judgedAt spacings.judged planeSearch.tried planeSearch.judged planeSearch.found
		residueCounts.judgedAt residueCounts.judged tripleSearch.reach tripleSearch.judged xorSearch.window xorSearch.judged ` +
		// Parameters, which a part lists.
		`Part.Monitors ` +
		// State that comes back in another layout. The statistics check it.
		`bucket.pages spacings.pages ranks.small ranks.restored ranks.large`)

// A fieldCheck compares tallies field by field. It holds, for each field that it
// has met, whether that was ever other than zero.
type fieldCheck map[string]bool

// firstDifference names a field in which a and b differ, if there is one.
func (c fieldCheck) firstDifference(field string, a, b reflect.Value) string {
	c[field] = c[field] || !a.IsZero()
	switch a.Kind() {
	case reflect.Interface, reflect.Pointer:
		return c.firstDifference(field, a.Elem(), b.Elem())
	case reflect.Struct:
		for i := range a.NumField() {
			name := a.Type().Name() + "." + a.Type().Field(i).Name
			if slices.Contains(mayDiffer, name) {
				continue
			}
			if differs := c.firstDifference(name, a.Field(i), b.Field(i)); differs != "" {
				return differs
			}
		}
	case reflect.Slice, reflect.Array:
		if a.Len() != b.Len() {
			return field
		}
		for i := range a.Len() {
			x, y := a.Index(i), b.Index(i)
			if x.CanUint() && x.Uint() == y.Uint() { // the large buffers, quickly
				continue
			}
			if differs := c.firstDifference(field, x, y); differs != "" {
				return differs
			}
		}
	default:
		if !a.Equal(b) {
			return field
		}
	}
	return ""
}

// resumes shows a stream to two tallies. One goes through a checkpoint at random
// cuts, and must keep the fields and the statistics of the other.
func (c fieldCheck) resumes(t *testing.T, m tests.Monitor, bits, length int, rng *rand.Rand) {
	t.Helper()
	whole, resumed := m.Start(bits), m.Start(bits)
	next := 1 << 10 << rng.IntN(4)
	var state, again []byte
	for seen, piece := range goodPieces(rng, length) {
		whole.Observe(piece)
		resumed.Observe(piece)
		if seen < min(next, length) {
			continue
		}
		next = seen + rng.IntN(min(16*seen, length))
		where := fmt.Sprintf("%T%+[1]v on %d bits, after %d bytes", m, bits, seen)
		if got, want := resumed.Statistics(), whole.Statistics(); !reflect.DeepEqual(got, want) {
			t.Fatalf("%s: got\n%+v, want\n%+v", where, got, want)
		}
		// The state is written and read on each path in turn, with more data behind it.
		state = saved(t, state, whole)
		cputest.Each(t, func(path string) {
			again = saved(t, again, resumed)
			if !bytes.Equal(again, state) {
				t.Fatalf("%s: the saved state differs on the path %s", where, path)
			}
			again = append(again, "more"...)
			r := bytes.NewReader(again)
			resumed = m.Start(bits)
			if err := resumed.(tests.Resumable).Restore(r); err != nil || r.Len() != len("more") {
				t.Fatalf("%s: %d bytes are left unread: %v", where, r.Len(), err)
			}
		})
		if field := c.firstDifference("tally", reflect.ValueOf(whole), reflect.ValueOf(resumed)); field != "" {
			t.Fatalf("%s: %s is not restored. List it in the method State, or in mayDiffer if it is scratch.", where, field)
		}
	}
}

func TestResumedTalliesGiveTheSameStatistics(t *testing.T) {
	// By 20 MiB, every kind of monitor that samples the stream has begun to.
	lengths := map[int]int{1: 1 << 20, 8: 2 << 20, 31: 5 << 20, 32: 20 << 20, 64: 5 << 20}
	if testing.Short() {
		lengths = map[int]int{31: 1 << 20}
	}
	check := fieldCheck{}
	for bits, length := range lengths {
		for i, m := range Monitors() {
			check.resumes(t, m, bits, length, seeded(100*bits+i))
		}
	}
	if testing.Short() {
		return
	}
	for i, m := range Thorough(0)[len(Monitors()):] {
		check.resumes(t, m, 64, 5<<20, seeded(i))
	}
	// This has begun to thin its keys.
	check.resumes(t, monitor.WideRepeats{Keys: 1 << 22}, 33, 20<<20, seeded(3))
	// These end their first samples much sooner than those of the battery.
	check.resumes(t, monitor.Collisions{Dims: 2, Bits: 8}, 32, 1<<20, seeded(1))
	check.resumes(t, monitor.RepeatedValues{}, 24, 40<<20, seeded(2))
	for field, used := range check {
		if !used {
			t.Errorf("%s is zero at every cut, so nothing shows that it is saved", field)
		}
	}
}

func TestStateMovesBetweenKernelPaths(t *testing.T) {
	const bits, part = 31, 64 << 10
	var state []byte
	for i, m := range Monitors() {
		whole, moved := m.Start(bits), m.Start(bits)
		var pieces [][]uint32
		for _, piece := range goodPieces(seeded(i), 6*part) {
			whole.Observe(piece)
			pieces = append(pieces, slices.Clone(piece))
		}
		for len(pieces) > 0 {
			cputest.Each(t, func(string) {
				state = saved(t, state, moved)
				moved = m.Start(bits)
				if err := moved.(tests.Resumable).Restore(bytes.NewReader(state)); err != nil {
					t.Fatal(err)
				}
				if len(pieces) > 0 {
					moved.Observe(pieces[0])
					pieces = pieces[1:]
				}
			})
		}
		if got, want := moved.Statistics(), whole.Statistics(); !reflect.DeepEqual(got, want) {
			t.Errorf("monitor %d: got\n%+v, want\n%+v", i+1, got, want)
		}
	}
}

func allocated() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.TotalAlloc)
}

func TestDamagedStateIsRefused(t *testing.T) {
	onOneThread(t)
	refused := 0
	for i, m := range Monitors() {
		rng, tally := seeded(i), m.Start(64)
		for _, piece := range goodPieces(rng, 16<<10) {
			tally.Observe(piece)
		}
		state := saved(t, nil, tally)
		if len(state) == 0 { // the monitor does not apply to 64-bit values
			continue
		}
		restore := func(state []byte) error { return m.Start(64).(tests.Resumable).Restore(bytes.NewReader(state)) }
		for _, n := range []int{0, rng.IntN(len(state)), len(state) - 1} {
			if err := restore(state[:n]); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("monitor %d, with %d bytes of %d: %v", i+1, n, len(state), err)
			}
		}
		// Damage to a count is for the checksum to find. Damage to a size must do no harm.
		for _, filler := range []byte{0x7f, 0xff} {
			damaged := bytes.Repeat([]byte{filler}, len(state))
			for at := 0; at < min(len(state), 80); at += 8 {
				copy(damaged, state[:at])
				before := allocated()
				if restore(damaged) != nil {
					refused++
				}
				if taken := allocated() - before; taken > m.Memory(1<<40) {
					t.Errorf("monitor %d, damaged from byte %d: takes %d bytes", i+1, at, taken)
				}
			}
		}
	}
	if refused == 0 {
		t.Error("no damaged size is refused")
	}
}

func TestSaveReportsAFailedWrite(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	for i, m := range Monitors() {
		tally := m.Start(64).(tests.Resumable)
		if err := tally.Save(w); !errors.Is(err, io.ErrClosedPipe) && len(saved(t, nil, tally)) > 0 {
			t.Errorf("monitor %d: %v", i+1, err)
		}
	}
}

// BenchmarkSave gives the size of the state of all the monitors at 1 GiB, and the time to copy it.
func BenchmarkSave(b *testing.B) {
	for _, bits := range []int{32, 64} {
		b.Run(fmt.Sprint(bits, " bits"), func(b *testing.B) {
			var tallies []tests.Resumable
			for _, m := range Monitors() {
				tallies = append(tallies, m.Start(bits).(tests.Resumable))
			}
			for _, piece := range goodPieces(seeded(1), 1<<30) {
				for _, tally := range tallies {
					tally.Observe(piece)
				}
			}
			var state bytes.Buffer
			for b.Loop() {
				state.Reset()
				for _, tally := range tallies {
					if err := tally.Save(&state); err != nil {
						b.Fatal(err)
					}
				}
			}
			b.ReportMetric(float64(state.Len())/(1<<20), "MiB")
		})
	}
}
