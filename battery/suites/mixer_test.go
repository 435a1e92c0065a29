package suites

import (
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
)

// variant13 is David Stafford's, which SplitMix64 uses.
func variant13(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// nasam is Pelle Evensen's.
func nasam(x uint64) uint64 {
	x = (x ^ bits.RotateLeft64(x, -25) ^ bits.RotateLeft64(x, -47)) * 0x9e6c63d0676a9a99
	x = (x ^ x>>23 ^ x>>51) * 0x9e6d62d06f6a9a9b
	return x ^ x>>23 ^ x>>51
}

// feistel is a strong permutation of 32 bits.
func feistel(x uint32) uint32 {
	for round := range uint64(6) {
		x = x<<16 | (x>>16^uint32(nasam(round<<16|uint64(x&0xffff))))&0xffff
	}
	return x
}

func failedTests(r *battery.Result) (numbers []int) {
	for _, test := range r.Tests {
		if len(r.Findings(test.Number)) > 0 {
			numbers = append(numbers, test.Number)
		}
	}
	return numbers
}

func TestMixerTellsWeakFromStrong(t *testing.T) {
	t.Parallel()
	opts := battery.Options{Seed: 1, Bytes: 2 << 20}
	if testing.Short() {
		opts.Tests = []int{2, 6, 7}
	}
	for _, c := range trial.Cases(1, []struct {
		src   generators.Source
		fails []int
	}{
		{generators.FromMixer("one product", func(x uint32) uint32 { x *= 0x9e3779b9; return x ^ x>>16 }), []int{1, 2, 3, 4, 5, 6, 7}},
		{generators.FromMixer("variant13", variant13), []int{1, 2, 3, 4, 5, 7}},
		{generators.FromMixer("nasam", nasam), nil},
		{generators.FromMixer("feistel", feistel), nil},
	}) {
		want := slices.DeleteFunc(c.fails, func(n int) bool { return opts.Tests != nil && !slices.Contains(opts.Tests, n) })
		r := mustRun(t, "mixer", c.src, opts)
		if got := failedTests(r); !slices.Equal(got, want) || r.Verdict == battery.Incomplete {
			t.Errorf("%s is %s, and fails %v; want %v", r.Source, r.Verdict, got, want)
		}
	}
}

// A permutation never repeats a value, which no monitor may hold against it.
func TestMixerIsFairToPermutations(t *testing.T) {
	if !*long {
		t.Skip("it takes half a minute; give -long")
	}
	if r := mustRun(t, "mixer", generators.FromMixer("feistel", feistel), battery.Options{Bytes: 1 << 30, Tests: []int{2, 6, 7}}); r.Verdict != battery.Pass {
		t.Errorf("it fails %v", failedTests(r))
	}
}

func TestMixerPointsToTheBits(t *testing.T) {
	// Bit 9 of the output ignores bit 5 of the input.
	src := generators.FromMixer("blind", func(x uint64) uint64 { return nasam(x)&^(1<<9) | nasam(x|1<<5)&(1<<9) })
	s := mustRun(t, "mixer", src, battery.Options{Bytes: 2 << 20, Tests: []int{6}}).Tests[0].Statistics[0]
	if e := s.Evidence; s.Verdict != battery.Fail || e.Bits[0] != 9 || e.Mixing.InputBits[0] != 5 || s.Counts.Observed[5*64+9] != 0 {
		t.Errorf("%s: %s", s.Verdict, s.Seen)
	}
}

func TestMixerIsCalibrated(t *testing.T) {
	trial.Long(t)
	t.Parallel()
	src, opts := generators.FromMixer("feistel", feistel), battery.Options{Seed: 2, Bytes: 2 << 20, Repeat: 30, Tests: []int{6, 7}}
	r := mustRun(t, "mixer", src, opts)
	for _, test := range r.Tests {
		for _, s := range test.Statistics {
			if s.Verdict != battery.Pass || s.Moot {
				t.Errorf("%s: %s, %s", s.Name, s.Verdict, s.Seen)
			}
		}
	}
	// The tail of the counters is a bound, so its p-values may be large but not small.
	opts.Repeat, opts.Tests = 6, []int{1}
	var logs float64
	for _, run := range mustRun(t, "mixer", src, opts).Runs {
		logs += run.Tests[0].Statistics[0].LogRight
	}
	if logs < 3*6*math.Log(0.5) {
		t.Errorf("the p-values of 6 runs multiply to %g", math.Exp(logs))
	}
}

func TestMixerRefuses(t *testing.T) {
	high, _ := generators.High.Of(generators.FromMixer("nasam", nasam))
	for want, src := range map[string]generators.Source{
		"needs a mixing function": source(t, "sfc64", "all"),
		"no view":                 high,
		"is nil":                  generators.FromMixer[uint32]("none", nil),
		"panicked":                generators.FromMixer("faulty", func(x uint64) uint64 { return 1 / (x & 1) }),
	} {
		if _, err := battery.Run(t.Context(), Mixer(), src, battery.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}
