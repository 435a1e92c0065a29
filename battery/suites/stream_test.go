package suites

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/reference"
	"github.com/crush-rng/crush/internal/text/number"
)

func streamOn(t *testing.T, src generators.Source, opts battery.Options) *battery.Result {
	t.Helper()
	r, err := battery.Run(t.Context(), Stream(), src, opts)
	if err != nil {
		t.Fatalf("%s: %v", src.Info().Name, err)
	}
	return r
}

// pipeOf returns bytes as a pipe gives them.
func pipeOf(t *testing.T, name string, r io.Reader, f external.Format) generators.Source {
	t.Helper()
	src, err := external.Reader(t.Context(), name, r, f)
	if err != nil {
		t.Fatal(err)
	}
	return src
}

// written returns the values of a generator as crush gen writes them, to be read at a width.
func written(t *testing.T, name string, seed uint64, width int) generators.Source {
	t.Helper()
	r, err := source(t, name, "all").Open(t.Context(), seed)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	return pipeOf(t, name, r, external.Format{Width: width})
}

func streamStatistics(r *battery.Result) (all []battery.Statistic) {
	for _, test := range r.Tests {
		all = append(all, test.Statistics...)
	}
	return all
}

// failures lists what the failed statistics saw.
func failures(r *battery.Result) string {
	var lines []string
	for _, s := range streamStatistics(r) {
		if s.Verdict == battery.Fail {
			lines = append(lines, s.Name+": "+s.Seen)
		}
	}
	return strings.Join(lines, "\n")
}

func TestStreamDetection(t *testing.T) {
	trial.Long(t)
	t.Parallel()
	data, err := os.ReadFile(filepath.Join(reference.Root(t), "testdata", "detection.json"))
	if err != nil {
		t.Fatal(err)
	}
	var table struct {
		Generators map[string]struct {
			Width     int
			PractRand *int `json:"practrand_log2_bytes"`
		}
	}
	if err := json.Unmarshal(data, &table); err != nil || len(table.Generators) != 18 {
		t.Fatalf("%d generators: %v", len(table.Generators), err)
	}
	manual, err := os.ReadFile(filepath.Join(reference.Root(t), "docs", "stream.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, seed := range []uint64{1, 2, 20_260_101} {
		saved, compared := 0.0, 0.0
		for _, name := range slices.Sorted(maps.Keys(table.Generators)) {
			row, limit := table.Generators[name], int64(16<<20)
			if row.PractRand != nil {
				limit = 1 << *row.PractRand
			}
			r := streamOn(t, written(t, name, seed, row.Width), battery.Options{Bytes: limit})
			named := streamOn(t, source(t, name, "all"), battery.Options{Seed: seed, Bytes: limit})
			if r.Verdict != battery.Fail || named.Verdict != battery.Fail {
				t.Errorf("%s, seed %d, within %s: %s from a pipe and %s by name", name, seed, number.Bytes(limit), r.Verdict, named.Verdict)
			}
			if row.PractRand != nil {
				saved, compared = saved+math.Log2(float64(limit)/float64(r.Bytes)), compared+1
			}
			line := fmt.Sprintf("| `%s` | %d | %s |", name, row.Width, number.Bytes(r.Bytes))
			if seed == 1 && !bytes.Contains(manual, []byte(line)) {
				t.Errorf("the manual lacks the row %s %s", line, r.Lengths[len(r.Lengths)-1].Worst)
			}
		}
		ratio := math.Exp2(saved / compared)
		if t.Logf("seed %d: %.0f times fewer bytes than PractRand", seed, ratio); ratio < 100 {
			t.Errorf("seed %d: that is less than 100", seed)
		}
	}
}

// sees checks that a source fails within a size, and that a failure says what it should.
func sees(t *testing.T, src generators.Source, size int64, pattern string) {
	t.Helper()
	r := streamOn(t, src, battery.Options{Seed: 1, Bytes: size})
	if !regexp.MustCompile(pattern).MatchString(failures(r)) {
		t.Errorf("%s: %s at %s, without %q:\n%s", src.Info().Name, r.Verdict, number.Bytes(r.Bytes), pattern, failures(r))
	}
}

func TestStreamNamesFlawsOfGenerators(t *testing.T) {
	t.Parallel()
	for name, pattern := range trial.Named(t, []string{"taus88", "dotnet", "minstd48271"}, map[string]string{
		"mt19937":                          "bit 0 follows a linear recurrence of degree 19937",
		"well1024a":                        "in the low 8 bits of each value, an xor of bits from 128 successive values is always zero",
		"taus88":                           "an xor of bits from 3 successive values is always zero",
		"dotnet":                           `x\[n\] = x\[n-55\] - x\[n-34\]`,
		"lfib:m=2^61-1,r=607,s=273,op=add": `x\[n\] = x\[n-607\] \+ x\[n-273\]`,
		"ranlux24-base":                    `x\[n\] = x\[n-10\] - x\[n-24\]`,
		"lehmer128":                        "the difference of order 24 at lag 4 of the low 32 bits",
		"msvc":                             "the difference of order 12 at lag 2 of the top 15 bits",
		"minstd48271":                      `8 successive values lie on at most \d\d parallel planes`,
		"inversive":                        ": 0 repeated values",
	}) {
		sees(t, source(t, name, "all"), 4<<20, pattern)
	}
	// 64-bit values in a file of unknown width.
	sees(t, written(t, "xoroshiro128plus", 1, 32), 4<<10, "bit 0 of one value in 2 follows a linear recurrence of degree 128")
	sees(t, written(t, "xoroshiro128plus", 1, 8), 4<<10, "bit 0 of one value in 8 follows a linear recurrence of degree 128")
}

func TestStreamNamesPlantedFlaws(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	oneIn := func(n int) bool { return rng.IntN(n) == 0 }
	// Each flaw spoils a good value v. Back gives the spoilt values before it.
	for pattern, flaw := range trial.Named(t, []string{"bit 40 is one 100% of the time", "the bytes are uneven: 0x5a came"}, map[string]func(v uint64, back func(int) uint64) uint64{
		"bit 40 is one 100% of the time": func(v uint64, _ func(int) uint64) uint64 { return v | 1<<40 },
		`bit 13 is one 5\d\.\d+% of the time`: func(v uint64, _ func(int) uint64) uint64 {
			if oneIn(32) {
				v |= 1 << 13
			}
			return v
		},
		"bit 50 differs from bit 21 of the value before 4": func(v uint64, back func(int) uint64) uint64 {
			if oneIn(16) {
				v ^= (v>>50 ^ back(1)>>21) & 1 << 50
			}
			return v
		},
		"bit 33 differs from the same bit of the value 256 before 4": func(v uint64, back func(int) uint64) uint64 {
			if oneIn(16) {
				v ^= (v ^ back(256)) & (1 << 33)
			}
			return v
		},
		"a bit of each value is always zero, or the xor of others": func(v uint64, _ func(int) uint64) uint64 {
			return v ^ uint64(bits.OnesCount64(v)%2)<<20
		},
		"the bytes are uneven: 0x5a came": func(v uint64, _ func(int) uint64) uint64 {
			if oneIn(64) {
				v = v&^0xff00 | 0x5a00
			}
			return v
		},
		"words equal one of the last few thousand": func(v uint64, back func(int) uint64) uint64 {
			if oneIn(10_000) {
				return back(100)
			}
			return v
		},
		"came back after a gap of 3.. to 4..": func(v uint64, back func(int) uint64) uint64 {
			if oneIn(200) {
				v ^= (v ^ back(97)) & 0xffff0000
			}
			return v
		},
		"weights of a 64-bit block and of the blocks 2 and 5 before it": func(v uint64, back func(int) uint64) uint64 {
			if oneIn(8) && (bits.OnesCount64(v)-32)*(bits.OnesCount64(back(2))-32)*(bits.OnesCount64(back(5))-32) < 0 {
				return ^v
			}
			return v
		},
		"in the lowest bit of each value, the bytes are uneven": func(v uint64, back func(int) uint64) uint64 {
			if oneIn(8) {
				v ^= (v ^ back(1) ^ back(3) ^ back(6)) & 1
			}
			return v
		},
	}) {
		rng = rand.New(rand.NewPCG(1, 2))
		var last [512]uint64
		for i := range last {
			last[i] = rng.Uint64()
		}
		at := 0
		sees(t, generators.FromFunc("planted", func() uint64 {
			v := flaw(rng.Uint64(), func(lag int) uint64 { return last[(at-lag)&511] })
			last[at&511], at = v, at+1
			return v
		}), 4<<20, pattern)
	}
}

func goodBytes(n int) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // it never fails
	return data
}

func TestStreamFindsRepeatedBlocksAtAnyOffset(t *testing.T) {
	data := goodBytes(1 << 19)
	copy(data[400_003:], data[1000:][:4096])
	for _, width := range trial.Cases(1, []int{32, 8, 64}) {
		sees(t, pipeOf(t, "copied", bytes.NewReader(data), external.Format{Width: width}), 0, "stretches of 9 bytes come a second time")
	}
}

var streamFormats = []external.Format{
	{Width: 8, Bits: 1}, {Width: 64, Bits: 53}, {Width: 8, Bits: 5}, {Width: 8}, {Width: 16, Bits: 15}, {Width: 16},
	{Width: 32, Bits: 24}, {Width: 32, Bits: 31}, {Width: 32}, {Width: 64, Bits: 33}, {Width: 64},
}

func TestStreamFailsShortCyclesAtOnce(t *testing.T) {
	t.Parallel()
	for _, f := range trial.Cases(2, streamFormats) {
		for _, cycle := range trial.Cases(1, [][]byte{{0}, {0xff}, {0x55, 0xaa}, goodBytes(24), goodBytes(56)}) {
			r := streamOn(t, pipeOf(t, "cycle", bytes.NewReader(bytes.Repeat(cycle, 1<<14)), f), battery.Options{})
			if r.Verdict != battery.Fail || r.Bytes != 1<<10 {
				t.Errorf("%+v, a cycle of %d bytes: %s at %d bytes", f, len(cycle), r.Verdict, r.Bytes)
			}
		}
	}
}

// A monitor that runs alone is not stopped by the failure of another, and a good
// start lets its later statistics meet the bad words.
func TestStreamMonitorsSurviveLateFlaws(t *testing.T) {
	t.Parallel()
	for _, size := range trial.Cases(1, []int{31, 8, 64}) {
		for _, filler := range trial.Cases(1, []uint32{0, math.MaxUint32, 0xa7a7a7a7}) {
			piece := slices.Repeat([]uint32{filler}, 1<<14)
			for _, m := range Stream().Monitors {
				tally := m.Start(size)
				for range 12 {
					tally.Observe(piece)
				}
				for _, s := range tally.Statistics() {
					if math.IsNaN(s.Value) || math.IsInf(s.Value, 0) || !(s.LogLeft <= 1e-12 && s.LogRight <= 1e-12) {
						t.Errorf("%d bits, all %#x: %+v", size, filler, s)
					}
				}
			}
		}
	}
}

func TestStreamPassesGoodValuesOfAnySize(t *testing.T) {
	data := goodBytes(1<<19 + 1234)
	for _, f := range trial.Cases(2, streamFormats) {
		r := streamOn(t, pipeOf(t, "good", bytes.NewReader(data[:len(data)&^7]), f), battery.Options{})
		var names []string
		for _, s := range streamStatistics(r) {
			names = append(names, s.Name)
		}
		slices.Sort(names)
		if r.Verdict != battery.Pass || len(slices.Compact(slices.Clone(names))) != len(names) {
			t.Errorf("%+v: %s, with the statistics %q\n%s", f, r.Verdict, names, failures(r))
		}
	}
}

func TestStreamIgnoresWorkersAndKernels(t *testing.T) {
	size := int64(10e6)
	if testing.Short() {
		size = 1e6
	}
	src := source(t, "philox4x64", "all")
	want := streamStatistics(streamOn(t, src, battery.Options{Bytes: size, Workers: 1}))
	cputest.Each(t, func(path string) {
		if diff := cmp.Diff(want, streamStatistics(streamOn(t, src, battery.Options{Bytes: size, Workers: 3}))); diff != "" {
			t.Errorf("%s, three workers: %s", path, diff)
		}
	})
}

func TestStreamKeepsToItsBudgets(t *testing.T) {
	// These are what the first release needed, so that its --memory still serves.
	for bytes, budget := range map[int64]int64{1 << 10: 72, 64 << 10: 86, 1 << 20: 128, 16 << 20: 201, 1 << 30: 383, battery.Unlimited: 503} {
		if needs, err := Stream().Needs(bytes); err != nil || needs.Memory > budget<<20 {
			t.Errorf("%s needs %d MiB of memory, not %d: %v", number.Bytes(bytes), needs.Memory>>20, budget, err)
		}
	}
	for _, budget := range []int64{2 << 30, 12 << 30} {
		if needs, err := ThoroughStream(budget).Needs(battery.Unlimited); err != nil || needs.Memory > budget || needs.Memory < budget/2 {
			t.Errorf("a thorough run takes %s of %s: %v", number.Bytes(needs.Memory), number.Bytes(budget), err)
		}
	}
}

// Two tails of each statistic, at the 54 lengths of an int64, fail a good source less than
// once in a million runs.
func TestStreamSetsItsThresholdFromItsStatistics(t *testing.T) {
	r := streamOn(t, source(t, "philox4x64", "all"), battery.Options{Bytes: 1 << 20})
	for _, l := range r.Lengths {
		if chance := 2 * 54 * float64(l.Statistics) * l.FailBelow; !(l.FailBelow > 0 && l.FailBelow <= battery.FailBelow && chance <= 1.000001e-6) {
			t.Errorf("%+v", l)
		}
	}
	if r.Verdict != battery.Pass || r.Thresholds().Other >= battery.FailBelow || !slices.Contains(r.LeftOut, "Successors") {
		t.Errorf("%s, with %+v, and leaving out %q", r.Verdict, r.Thresholds(), r.LeftOut)
	}
}

func TestStreamSaysWhereAStretchIsBad(t *testing.T) {
	t.Parallel()
	// The costly monitors have long begun to sample here.
	const at = 40_000_000
	if testing.Short() {
		t.Skip("it takes a long stream")
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for length, spoil := range map[int64]func(stretch []byte){
		1000: func(stretch []byte) { clear(stretch) },
		200_000: func(stretch []byte) {
			for i, bit := 0, byte(0); i < 8*len(stretch); i++ {
				if rng.Float64() >= 0.7 {
					bit ^= 1
				}
				stretch[i/8] = stretch[i/8]<<1 | bit
			}
		},
	} {
		data := goodBytes(at + 1e6)
		spoil(data[at:][:length])
		r := streamOn(t, pipeOf(t, "spoilt", bytes.NewReader(data), external.Format{}), battery.Options{})
		if r.BadStart() != 0 || !slices.ContainsFunc(streamStatistics(r), func(s battery.Statistic) bool {
			before, after := at-s.Where.From, s.Where.To-at-length
			return s.Verdict == battery.Fail && min(before, after) >= 0 && max(before, after) <= 512
		}) {
			t.Errorf("%d bytes are not located: %s\n%s", length, r.Verdict, failures(r))
		}
	}
}

func TestStreamTellsABadStartFromABadEngine(t *testing.T) {
	// For its first 100 values, the top byte of each is stuck.
	n, rng := 0, rand.New(rand.NewPCG(1, 2))
	slow := generators.FromFunc("slow", func() uint64 {
		if n++; n <= 100 {
			return rng.Uint64() >> 8
		}
		return rng.Uint64()
	})
	if r := streamOn(t, slow, battery.Options{}); r.Verdict != battery.Fail || r.Bytes != 1024 || r.BadStart() != 1024 {
		t.Errorf("%s at %d bytes, with a bad start of %d", r.Verdict, r.Bytes, r.BadStart())
	}
	for _, name := range trial.Cases(1, []string{"randu", "mt19937", "lfib55", "murmur32-counter"}) {
		if r := streamOn(t, source(t, name, "all"), battery.Options{Seed: 1}); r.Verdict != battery.Fail || r.BadStart() != 0 {
			t.Errorf("%s: %s, with a bad start of %d", name, r.Verdict, r.BadStart())
		}
	}
}

func TestStreamIsCalibrated(t *testing.T) {
	trial.Long(t)
	t.Parallel()
	for size, repeat := range map[int64]int{4 << 10: 200, 256 << 10: 60} {
		r := streamOn(t, source(t, "aes-ctr", "all"), battery.Options{Seed: 1, Bytes: size, Repeat: repeat})
		for _, s := range streamStatistics(r) {
			if s.LogTail() < math.Log(1e-4) {
				t.Errorf("%s at %s: %s", s.Name, number.Bytes(size), s.Seen)
			}
		}
		if r.Verdict != battery.Pass {
			t.Errorf("%d runs to %s: %s", repeat, number.Bytes(size), r.Verdict)
		}
	}
}
