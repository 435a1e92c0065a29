package suites

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/internal/machine/cputime"
	"github.com/crush-rng/crush/internal/reference"
	"github.com/crush-rng/crush/tests"
)

// stsFigures reads one entry of the figures measured with STS.
func stsFigures[T any](t *testing.T, key string) (figures T) {
	t.Helper()
	var all map[string]json.RawMessage
	data, err := os.ReadFile(filepath.Join(reference.Root(t), "testdata", "nist.json"))
	if err != nil || json.Unmarshal(data, &all) != nil || json.Unmarshal(all[key], &figures) != nil {
		t.Fatalf("cannot read the figures for %s: %v", key, err)
	}
	return figures
}

// piped returns some bytes as a stream of unknown length.
func piped(tb testing.TB, data []byte) generators.Source {
	tb.Helper()
	src, err := external.Reader(tb.Context(), "-", bytes.NewReader(data), external.Format{Input: external.Raw, Width: 8})
	if err != nil {
		tb.Fatal(err)
	}
	return src
}

// splitmixBytes returns what `crush gen splitmix64 --seed 1` writes.
func splitmixBytes(tb testing.TB, n int) []byte {
	tb.Helper()
	data := make([]byte, n)
	r, err := source(tb, "splitmix64", "all").Open(tb.Context(), 1)
	if err == nil {
		_, err = io.ReadFull(r, data)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// split sums the terms from first to before last of a series, by halves. Term k is
// weight(k) times the product of all p/q up to k. The sum is t/q.
func split(first, last int64, term func(k int64) (p, q *big.Int, weight int64)) (p, q, t *big.Int) {
	if last-first == 1 {
		p, q, weight := term(first)
		return p, q, new(big.Int).Mul(p, big.NewInt(weight))
	}
	p, q, t = split(first, (first+last)/2, term)
	p2, q2, t2 := split((first+last)/2, last, term)
	t.Add(t.Mul(t, q2), t2.Mul(t2, p))
	return p.Mul(p, p2), q.Mul(q, q2), t
}

// expansion returns the first 10^6 bits of a constant, integer part included.
func expansion(name string) []byte {
	const length, precision = 1_000_000, 1_000_128
	float := func(x *big.Int) *big.Float { return new(big.Float).SetPrec(precision).SetInt(x) }
	root := func(n int64) *big.Float { x := float(big.NewInt(n)); return x.Sqrt(x) }
	var x *big.Float
	switch name {
	case "e":
		_, q, t := split(0, 69_000, func(k int64) (_, _ *big.Int, _ int64) { return big.NewInt(1), big.NewInt(max(k, 1)), 1 })
		x = float(t)
		x.Quo(x, float(q))
	case "pi": // the Chudnovskys' series
		_, q, t := split(0, 21_300, func(k int64) (_, _ *big.Int, _ int64) {
			if k == 0 {
				return big.NewInt(1), big.NewInt(1), 13591409
			}
			q := big.NewInt(k * k * k)
			return big.NewInt(-(6*k - 5) * (2*k - 1) * (6*k - 1)), q.Mul(q, big.NewInt(640320*640320*640320/24)), 13591409 + 545140134*k
		})
		x = root(10005)
		x.Quo(x.Mul(x, float(q.Mul(q, big.NewInt(426880)))), float(t))
	case "sqrt2":
		x = root(2)
	case "sqrt3":
		x = root(3)
	}
	digits, _ := x.SetMantExp(x, length-x.MantExp(nil)).Int(nil)
	return digits.Bytes()
}

// asSTS returns the figures that STS has for a statistic.
func asSTS(s battery.Statistic) tests.Audit {
	if s.Original != nil {
		return *s.Original.Audit
	}
	return *s.Audit
}

func TestNISTMatchesSTSOnOneSequence(t *testing.T) {
	for _, name := range []string{"e", "pi", "sqrt2", "sqrt3", "splitmix64"} {
		data := splitmixBytes(t, 125_000)
		if name != "splitmix64" {
			if testing.Short() && name != "e" {
				continue
			}
			data = expansion(name)
		}
		want, result := stsFigures[map[string][]float64](t, name), mustRun(t, "nist", piped(t, data), battery.Options{})
		if len(result.Tests) != len(want) || result.Verdict != battery.Pass {
			t.Fatalf("%s: %d tests, verdict %s", name, len(result.Tests), result.Verdict)
		}
		for _, test := range result.Tests {
			var got []float64
			for _, s := range test.Statistics {
				if got = append(got, s.P()); s.Original != nil {
					got[len(got)-1] = s.Original.P
				}
			}
			if !slices.EqualFunc(got, want[test.Name], func(a, b float64) bool { return math.Abs(a-b) <= 2e-6 }) {
				t.Errorf("%s, %s: %.7f, want %v", name, test.Name, got, want[test.Name])
			}
		}
	}
}

func TestNISTMatchesSTSOnManySequences(t *testing.T) {
	needsTime(t, "nist")
	want := stsFigures[[]struct {
		Test, Passed string
		Bins         [10]int
		Uniformity   float64 `json:"uniformity_p"`
	}](t, "splitmix64_100_sequences")
	// The pipe has more than the default size.
	result := mustRun(t, "nist", piped(t, splitmixBytes(t, 13e6)), battery.Options{})
	for _, test := range result.Tests {
		for _, s := range test.Statistics {
			a, w := asSTS(s), want[0]
			if test.Name != w.Test || a.Bins != w.Bins || fmt.Sprintf("%d/%d", a.Passed, a.Tested) != w.Passed || math.Abs(a.P-w.Uniformity) > 2e-6 {
				t.Errorf("%s: %+v, want %+v", s.Name, a, w)
			}
			want = want[1:]
		}
	}
	if len(want) > 0 || result.Verdict != battery.Pass {
		t.Errorf("verdict %s, and %d lines are missing", result.Verdict, len(want))
	}
}

func TestNISTFitsItsInput(t *testing.T) {
	for _, c := range trial.Cases(2, []struct {
		name                            string
		bytes, tests, sequences, length int
	}{
		{"nist", 13, 5, 1, 104},
		{"nist", 1001, 9, 1, 8008},
		{"nist", 124_999, 15, 1, 999_992},
		{"nist", 374_999, 15, 2, 1e6},
		{"nist:length=1000", 1277, 8, 10, 1000},
		{"NIST:length=1e4,sequences=3,serial=4", 9000, 9, 3, 1e4},
	}) {
		result := mustRun(t, c.name, piped(t, splitmixBytes(t, c.bytes)), battery.Options{})
		a := result.Tests[0].Statistics[0].Audit
		if result.Verdict != battery.Pass || len(result.Tests) != c.tests || a.Sequences != c.sequences || a.Length != c.length {
			t.Errorf("%+v: verdict %s from %d tests on %+v", c, result.Verdict, len(result.Tests), a)
		}
		if zeros := mustRun(t, c.name, piped(t, make([]byte, c.bytes)), battery.Options{}); zeros.Verdict != battery.Fail {
			t.Errorf("%+v: zeros get the verdict %s", c, zeros.Verdict)
		}
	}
}

func TestNISTRefusesBadParameters(t *testing.T) {
	for list, want := range map[string]string{
		"1000":                   "not of the form key=value",
		"lengt=5":                `"length"`,
		"length=99":              "nist: length is 99, and must be from 100",
		"length=0":               "must be positive",
		"block=1.5":              "not a whole number",
		"serial=17":              "nist: serial is 17, and must be from 2 to 16",
		"complexity=8":           "nist: complexity is 8, and must be from 64",
		"sequences=2^31":         "nist: sequences is 2147483648",
		"block=64,block=500":     "block is given twice",
		"length=1e4,template=12": "nist: length is 10000, and must be from 32856 to 134217728 for template=12",
	} {
		if _, err := Lookup("nist:" + list); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", list, err, want)
		}
	}
}

func TestNISTRefusesTooManySequences(t *testing.T) {
	b, err := NISTWith(NISTOptions{Length: 100})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := b.Needs(20e9); err == nil || !strings.Contains(err.Error(), "Sequences is 1250000000") {
		t.Errorf("got the error %v", err)
	}
}

func TestOnePassBatteriesAreCalibrated(t *testing.T) {
	needsTime(t, "nist")
	for name, size := range map[string]int64{"nist": 12_500, "nist:length=1e4": 12_520, "ent": 10_000} {
		result := mustRun(t, name, source(t, "aes-ctr", "all"), battery.Options{Bytes: size, Repeat: 200, NoRetest: true})
		// One suspect in 500 statistics is usual.
		if suspects := result.Count(battery.Suspect); result.Verdict != battery.Pass || suspects > 3 {
			t.Errorf("%s: verdict %s, with %d suspects", name, result.Verdict, suspects)
		}
	}
}

func BenchmarkNIST(b *testing.B) {
	for _, sequences := range []int64{1, 100} {
		b.Run(fmt.Sprint(sequences), func(b *testing.B) {
			src, start := source(b, "splitmix64", "all"), cputime.Used()
			for b.Loop() {
				mustRun(b, "nist", src, battery.Options{Bytes: 125_000 * sequences, Workers: 1, NoRetest: true})
			}
			b.ReportMetric((cputime.Used()-start).Seconds()*1e3/float64(int64(b.N)*sequences), "cpu-ms/sequence")
		})
	}
}
