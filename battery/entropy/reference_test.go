package entropy

import (
	"bytes"
	"crypto/sha256"
	"crypto/sha3"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators/external"
)

// sticky returns n samples, each of which repeats the last with some chance and is
// otherwise drawn afresh. The draws are from SHAKE-128.
func sticky(n, key, symbols int, stay float64) []byte {
	var pool []byte
	blocks := 0
	uniform := func() float64 {
		if len(pool) < 8 {
			pool = append(pool, sha3.SumSHAKE128(fmt.Appendf(nil, "%d %d", key, blocks), 1<<16)...)
			blocks++
		}
		x := binary.LittleEndian.Uint64(pool) << 8 >> 11
		pool = pool[7:]
		return float64(x) / (1 << 53)
	}
	samples := make([]byte, n)
	var value byte
	for i := range samples {
		if uniform() >= stay {
			value = byte(uniform() * float64(symbols))
		}
		samples[i] = value
	}
	return samples
}

func noiseOf(bits, n int) []byte {
	return sticky(n, bits, 1<<bits, map[int]float64{1: 0.6, 4: 0.3}[bits])
}

func mapped(samples []byte, f func(int) int) []byte {
	out := make([]byte, len(samples))
	for i, sample := range samples {
		out[i] = byte(f(int(sample)))
	}
	return out
}

func tryAssess(tb testing.TB, data []byte, format external.Format, opts Options) (*Result, error) {
	tb.Helper()
	format.Samples, format.Input = true, external.Raw
	src, err := external.Reader(tb.Context(), "noise", bytes.NewReader(data), format)
	if err != nil {
		tb.Fatal(err)
	}
	return Assess(tb.Context(), src, opts)
}

func assess(tb testing.TB, samples []byte, opts Options) *Result {
	tb.Helper()
	r, err := tryAssess(tb, samples, external.Format{}, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func load[T any](t *testing.T, name string) (value T) {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err == nil {
		err = json.Unmarshal(data, &value)
	}
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func agree(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

func TestEstimatesAgainstNIST(t *testing.T) {
	for _, want := range load[[]struct {
		File, SHA256 string
		Bits         int
		MinEntropy   float64 `json:"min_entropy"`
		Estimates    map[string]map[Dataset]float64
	}](t, "non_iid.json") {
		t.Run(want.File, func(t *testing.T) {
			if testing.Short() && want.Bits > 1 {
				t.Skip("it takes a second")
			}
			samples := noiseOf(want.Bits, StandardSamples)
			if digest := fmt.Sprintf("%x", sha256.Sum256(samples)); digest != want.SHA256 {
				t.Fatalf("the samples have the digest %s", digest)
			}
			r := assess(t, samples, Options{})
			agree(t, "the min-entropy", r.MinEntropy, want.MinEntropy, 1e-6)
			count := 0
			for _, sets := range want.Estimates {
				count += len(sets)
			}
			if len(r.Estimates) != count || r.Bits != want.Bits || r.Warnings != nil {
				t.Errorf("%d estimates of %d, %d bits, warnings %q", len(r.Estimates), count, r.Bits, r.Warnings)
			}
			for _, e := range r.Estimates {
				agree(t, e.Name+" on the "+string(e.Of), e.Value, want.Estimates[e.Name][e.Of], 1e-6)
			}
		})
	}
}

func TestIIDAgainstNIST(t *testing.T) {
	inputs := map[string]func() []byte{
		"noise-8": func() []byte { return noiseOf(8, StandardSamples) },
		"bits":    func() []byte { return mapped(noiseOf(8, 30003), func(x int) int { return 1 - min(x/80, 1) }) },
		"skewed":  func() []byte { return mapped(noiseOf(8, 30003), func(x int) int { return 3 * (x * x >> 11) }) },
	}
	for name, want := range load[map[string]struct {
		MinEntropy float64 `json:"min_entropy"`
		Values, P  []float64
	}](t, "iid.json") {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && name != "skewed" {
				t.Skip("it is too long for -short")
			}
			r := assess(t, inputs[name](), Options{IID: true, Seed: 1})
			if r.Verdict != battery.Pass || len(r.IID.Tests) != len(want.Values) {
				t.Fatalf("the verdict is %s, after %d tests", r.Verdict, len(r.IID.Tests))
			}
			agree(t, "the min-entropy", r.MinEntropy, want.MinEntropy, 1e-6)
			for i, test := range r.IID.Tests {
				tolerance := 1e-6
				if test.Name == "compression" {
					tolerance = 3 + test.Value/1000 // ties in a Huffman code are broken differently
				}
				agree(t, test.Name, test.Value, want.Values[i], tolerance)
				if i < len(want.P) {
					agree(t, "p of "+test.Name, *test.P, want.P[i], 1e-6)
				}
			}
		})
	}
}

// The figures are those of ea_restart, which finds a cutoff by simulation.
func TestRestartsAgainstNIST(t *testing.T) {
	if got := [...]int{sanityCutoff(1.5), sanityCutoff(7.25)}; got != [...]int{423, 24} {
		t.Errorf("the cutoffs are %v", got)
	}
	if testing.Short() {
		t.Skip("the rest takes a second")
	}
	r := assess(t, noiseOf(4, StandardSamples), Options{Restart: true, Initial: 1.5})
	agree(t, "the rows", r.Restart.Rows, 1.534475, 1e-6)
	agree(t, "the columns", r.Restart.Columns, 2.421182, 1e-6)
	if most := max(r.Restart.MostInRow, r.Restart.MostInColumn); most != 110 || r.MinEntropy != 1.5 || r.Verdict != battery.Pass {
		t.Errorf("the highest count is %d, the estimate %g and the verdict %s", most, r.MinEntropy, r.Verdict)
	}
}

// The figures are those of ea_conditioning.
func TestConditioningAgainstNIST(t *testing.T) {
	for _, c := range []struct {
		Conditioner
		entropy, want float64
	}{
		{Conditioner{In: 512}, 300, 255.9999999999999179961},
		{Conditioner{In: 684}, 256.5, 255.2284466968363880329},
		{Conditioner{In: 256}, 256, 251.689764568727055119},
		{Conditioner{In: 1024, Width: 128}, 200, 128},
		{Conditioner{In: 64}, 32, 31.99999999966409638431},
		{Conditioner{In: 8000, Out: 160}, 100, 100},
		{Conditioner{In: 512, Estimate: 0.9}, 300, 230.4},
	} {
		agree(t, fmt.Sprint(c), condition(c.Conditioner, c.entropy/float64(c.In), 1).Entropy, c.want, 1e-10)
	}
}

// The cutoffs are those of table 2 of the standard, and its example of a repetition count.
func TestHealthCutoffs(t *testing.T) {
	for bits, cutoffs := range map[int]map[float64]int{
		1: {0.2: 941, 0.4: 840, 0.6: 748, 0.8: 664, 1: 589},
		8: {0.5: 410, 1: 311, 2: 177, 4: 62, 8: 13},
	} {
		for claim, want := range cutoffs {
			if got := runHealthTests([]byte{0, 1}, bits, claim, 0).Proportion.Cutoff; got != want {
				t.Errorf("%g of %d bits: the cutoff is %d, want %d", claim, bits, got, want)
			}
		}
	}
	if got := runHealthTests([]byte{0, 1}, 8, 2, 0).Repetition.Cutoff; got != 11 {
		t.Errorf("the cutoff of the repetition count is %d, want 11", got)
	}
}

func BenchmarkAssess(b *testing.B) {
	for _, c := range []struct {
		bits, samples int
		iid           bool
	}{{1, 1e6, false}, {4, 1e6, false}, {8, 1e6, false}, {8, 1e7, false}, {8, 1e6, true}} {
		b.Run(fmt.Sprintf("bits=%d/samples=%d/iid=%t", c.bits, c.samples, c.iid), func(b *testing.B) {
			samples := noiseOf(c.bits, c.samples)
			for b.Loop() {
				assess(b, samples, Options{IID: c.iid, Seed: 1, Workers: 1})
			}
		})
	}
}
