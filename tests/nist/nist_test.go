package nist

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// twins returns, for each test, a way to draw it with its length and its plain definition.
func twins() map[string]func(between func(least, most int) int) (tests.Test, int, func(string) []float64) {
	type (
		between = func(least, most int) int
		plain   = func(string) []float64
	)
	return map[string]func(between) (tests.Test, int, plain){
		"Frequency": func(r between) (tests.Test, int, plain) {
			n := r(100, 3000)
			return Frequency{Length: n}, n, plainFrequency
		},
		"BlockFrequency": func(r between) (tests.Test, int, plain) {
			n, m := r(300, 3000), r(8, 300)
			return BlockFrequency{Length: n, Block: m}, n, func(s string) []float64 { return plainBlockFrequency(s, m) }
		},
		"CumulativeSums": func(r between) (tests.Test, int, plain) {
			n := r(100, 100_000)
			return CumulativeSums{Length: n}, n, plainCumulativeSums
		},
		"Runs": func(r between) (tests.Test, int, plain) {
			n := r(100, 3000)
			return Runs{Length: n}, n, plainRuns
		},
		"LongestRun": func(r between) (tests.Test, int, plain) {
			n := []int{128, 6200, 749_900}[r(0, 2)] + r(0, 200)
			return LongestRun{Length: n}, n, plainLongestRun
		},
		"Rank": func(r between) (tests.Test, int, plain) {
			n := r(38_912, 100_000)
			return Rank{Length: n}, n, plainRank
		},
		"FFT": func(r between) (tests.Test, int, plain) {
			n := r(1000, 1030)
			return FFT{Length: n}, n, plainFFT
		},
		"NonOverlappingTemplate": func(r between) (tests.Test, int, plain) {
			n, m := r(8300, 9000), r(2, 10)
			var templates []string
			for _, template := range aperiodic(m) {
				templates = append(templates, fmt.Sprintf("%0*b", m, template))
			}
			return NonOverlappingTemplate{Length: n, Template: m}, n, func(s string) []float64 { return plainNonOverlapping(s, templates) }
		},
		"OverlappingTemplate": func(r between) (tests.Test, int, plain) {
			n, m := r(74_304, 80_000), r(2, 21)
			return OverlappingTemplate{Length: n, Template: m}, n, func(s string) []float64 { return plainOverlapping(s, m) }
		},
		"Universal": func(r between) (tests.Test, int, plain) {
			n := r(387_840, 400_000)
			return Universal{Length: n}, n, plainUniversal
		},
		"ApproximateEntropy": func(r between) (tests.Test, int, plain) {
			n, m := r(4096, 5000), r(1, 7)
			return ApproximateEntropy{Length: n, Pattern: m}, n, func(s string) []float64 { return plainEntropy(s, m) }
		},
		"RandomExcursions": func(r between) (tests.Test, int, plain) {
			n := r(400_000, 500_000)
			return RandomExcursions{Length: n}, n, func(s string) []float64 { return plainExcursions(s, 4, cycleFit) }
		},
		"RandomExcursionsVariant": func(r between) (tests.Test, int, plain) {
			n := r(400_000, 500_000)
			return RandomExcursionsVariant{Length: n}, n, func(s string) []float64 { return plainExcursions(s, 9, visitScore) }
		},
		"Serial": func(r between) (tests.Test, int, plain) {
			n, m := r(4096, 5000), r(2, 9)
			return Serial{Length: n, Pattern: m}, n, func(s string) []float64 { return plainSerial(s, m) }
		},
		"LinearComplexity": func(r between) (tests.Test, int, plain) {
			n, m := r(30_000, 31_000), r(64, 150)
			return LinearComplexity{Length: n, Block: m}, n, func(s string) []float64 { return plainLinearComplexity(s, m) }
		},
	}
}

func TestTwins(t *testing.T) {
	if checks := flag.Lookup("rapid.checks"); checks.Value.String() == checks.DefValue {
		_ = checks.Value.Set("15") // some of the sequences must be long
	}
	for name, twin := range twins() {
		t.Run(name, func(t *testing.T) {
			cputest.Check(t, func(t *rapid.T) {
				test, n, plain := twin(func(least, most int) int { return rapid.IntRange(least, most).Draw(t, "parameter") })
				trial.Twin(t, test, func(next func() uint32) []float64 { return plain(draw(next, n)) })
			})
		})
	}
}

func TestSurvive(t *testing.T) {
	trial.Survives(t, Frequency{Sequences: 2, Length: 1000})
	trial.Survives(t, BlockFrequency{Length: 1000})
	trial.Survives(t, CumulativeSums{Sequences: 12, Length: 1000})
	trial.Survives(t, Runs{Length: 1000})
	trial.Survives(t, LongestRun{Sequences: 3, Length: 10_000})
	trial.Survives(t, Rank{Length: 50_000})
	trial.Survives(t, FFT{Length: 10_001})
	trial.Survives(t, NonOverlappingTemplate{Sequences: 2, Length: 100_000})
	trial.Survives(t, OverlappingTemplate{Length: 100_000})
	trial.Survives(t, Universal{Length: 400_000})
	trial.Survives(t, ApproximateEntropy{Length: 1000})
	trial.Survives(t, Serial{Sequences: 2, Length: 1000})
	trial.Survives(t, LinearComplexity{Length: 100_000})
}

func TestExcursionsDoNotApplyWithoutCycles(t *testing.T) {
	for _, test := range []tests.Test{RandomExcursions{}, RandomExcursionsVariant{}, RandomExcursions{Sequences: 3}} {
		stats, _ := trial.Run(t, test, trial.Cycle(0))
		for _, s := range stats {
			if !s.Moot || s.LogTail() != 0 || s.Audit.Tested != 0 {
				t.Errorf("%+v: %+v", test, s)
			}
		}
		// This walk has a great many cycles, and never passes 1.
		trial.Catches(t, test, trial.Cycle(0xaaaaaaaa))
	}
}

// leaning returns good words, but for a last bit that is set in every so many.
func leaning(every int) io.Reader {
	r := rand.New(rand.NewPCG(1, 2))
	return trial.Func(func() uint32 {
		if r.IntN(every) == 0 {
			return r.Uint32() | 1
		}
		return r.Uint32()
	})
}

func TestCatch(t *testing.T) {
	trial.Catches(t, Frequency{}, leaning(2))
	trial.Catches(t, LinearComplexity{Block: 2500}, trial.Open(t, "xorshift32", generators.All, 1))
	trial.Catches(t, FFT{Sequences: 10}, trial.Open(t, "lcg69069", generators.All, 1))
	// No one of these sequences shows the lean.
	trial.Catches(t, Frequency{Sequences: 1000, Length: 10_000}, leaning(3))
	// One sequence among many is stuck.
	stuck := io.MultiReader(io.LimitReader(trial.Good(t, 2), 50*128), io.LimitReader(trial.Cycle(0), 128), trial.Good(t, 3))
	trial.Catches(t, Frequency{Sequences: 100, Length: 1024}, stuck)
	// Every sequence is the same.
	r := rand.New(rand.NewPCG(3, 4))
	trial.Catches(t, Runs{Sequences: 100, Length: 128}, trial.Cycle(r.Uint32(), r.Uint32(), r.Uint32(), r.Uint32()))
}

func TestBalanceIsNoFailure(t *testing.T) {
	stats, _ := trial.Run(t, Frequency{}, trial.Cycle(0x0f0f0f0f))
	if s := stats[0]; s.P() != 1 || s.LogTail() < -math.Ln2 {
		t.Errorf("%+v", s)
	}
}

// So many short sequences show every flaw of the standard's p-values.
func TestGoodSourcePassesManySequences(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	const k = 20_000
	missed := 0
	for _, test := range []tests.Test{
		Frequency{k, 100}, BlockFrequency{k, 128, 0}, CumulativeSums{k, 100}, Runs{k, 100}, LongestRun{k, 128}, Rank{k / 4, 38_912},
		FFT{k, 1000}, NonOverlappingTemplate{k, 1000, 5}, OverlappingTemplate{k / 4, 74_304, 0}, Universal{k / 10, 387_840},
		ApproximateEntropy{k, 100, 0}, RandomExcursions{k / 4, 100_000}, RandomExcursionsVariant{k / 4, 100_000}, Serial{k, 100, 0},
		LinearComplexity{k / 4, 12_800, 64},
	} {
		stats, _ := trial.Run(t, test, trial.Good(t, 1))
		for _, s := range stats {
			if s.LogTail() < math.Log(1e-4) {
				t.Errorf("%+v: %+v", test, s)
			}
			if !s.Audit.UniformityMet() {
				missed++
			}
		}
	}
	if missed < 10 {
		t.Errorf("only %d lines miss the standard's criterion", missed)
	}
}

func TestSpectralVarianceIsCorrected(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates many samples")
	}
	const runs = 40_000
	var right, original float64
	d := FFT{Length: 1000}.design()
	assess, out, r := d.start(t.Context()), make([]outcome, 1), rand.New(rand.NewPCG(5, 6))
	s := &sequence{bits: make([]uint64, bufferSize(d.length)), n: d.length}
	for range runs {
		for i := range s.bits {
			s.bits[i] = r.Uint64()
		}
		if err := assess(s, out); err != nil {
			t.Fatal(err)
		}
		right, original = right+square(out[0].value)/runs, original+square(out[0].original.Value)/runs
	}
	if limit := 4 * math.Sqrt(2.0/runs); math.Abs(right-1) > limit || original-1 < limit {
		t.Errorf("the variance is %.3f, and %.3f by the standard's formula", right, original)
	}
}

func TestReachMatchesAllWalks(t *testing.T) {
	for _, n := range []int{100, 101} {
		for far := 1; far <= n+1; far++ {
			// The chances of the points between the walls, step by step.
			chances, out := make([]float64, 2*far+1), 0.0
			chances[far] = 1
			for range n {
				next := make([]float64, len(chances))
				for i := 1; i < 2*far; i++ {
					next[i-1], next[i+1] = next[i-1]+chances[i]/2, next[i+1]+chances[i]/2
				}
				chances, out = next, out+next[0]+next[2*far]
			}
			in := 0.0
			for _, p := range chances[1 : 2*far] {
				in += p
			}
			if got := reach(far, n); math.Abs(math.Exp(got.Left)-in) > 1e-9*in || math.Abs(math.Exp(got.Right)-out) > 1e-9*out {
				t.Errorf("%d in %d steps: %g and %g, want %g and %g", far, n, math.Exp(got.Left), math.Exp(got.Right), in, out)
			}
		}
	}
}

func TestTemplateDistributions(t *testing.T) {
	// The counts are those of STS's template files, and the chances those of section 3.8.
	for size, want := range map[int]int{2: 2, 5: 12, 8: 74, 9: 148, 12: 148} {
		if got := len(aperiodic(size)); got != want {
			t.Errorf("%d templates of %d bits, want %d", got, size, want)
		}
	}
	want := []float64{0.364091, 0.185659, 0.139381, 0.100571, 0.070432, 0.139865}
	if got := exactOverlaps(9); !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
		t.Errorf("chances %v, want %v", got, want)
	}
}

func TestRefusals(t *testing.T) {
	for test, want := range map[tests.Test]string{
		Frequency{Sequences: -1}:                     "Sequences",
		Runs{Length: 99}:                             "Length",
		FFT{Length: 1 << 28}:                         "Length",
		FFT{Length: -5}:                              "Length",
		BlockFrequency{Length: 100}:                  "Block",
		Rank{Length: 38_911}:                         "Length",
		NonOverlappingTemplate{Template: -1}:         "Template",
		NonOverlappingTemplate{Template: 20}:         "Length",
		OverlappingTemplate{Template: 22}:            "Template",
		Universal{Length: 387_839}:                   "Length",
		ApproximateEntropy{Pattern: 15}:              "Pattern",
		Serial{Pattern: 1}:                           "Pattern",
		RandomExcursions{Length: 99_999}:             "Length",
		LinearComplexity{Block: 5001}:                "Length",
		LinearComplexity{Block: 5000, Length: -1000}: "Length",
	} {
		if _, err := test.Needs(); !errors.As(err, new(*tests.ParamError)) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%#v: error %v, want one for %s", test, err, want)
		}
	}
}
