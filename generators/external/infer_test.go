package external

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators/external/internal/fixed"
	"github.com/crush-rng/crush/internal/math/prob"
)

// unevenness returns the logarithm of the least right tail of the chi-square
// tests on the highest and the lowest of the claimed bits, up to ten of each, in
// the even values and in the odd ones.
func unevenness(o outcome) float64 {
	size, n := o.Width/8, min(o.Bits, 10)
	values := make([]uint64, len(o.values)/size)
	fixed.Load(values, o.values, size)
	least := 0.0
	for _, shift := range []int{o.Width - n, o.Width - o.Bits} {
		for first := range 2 {
			counts := make([]float64, 1<<n)
			for i := first; i < len(values); i += 2 {
				counts[values[i]>>shift&(1<<n-1)]++
			}
			expected, sum := float64(len(values))/2/float64(len(counts)), 0.0
			for _, c := range counts {
				sum += (c - expected) * (c - expected) / expected
			}
			least = min(least, prob.ChiSquare(sum, float64(len(counts)-1)).Right)
		}
	}
	return least
}

func TestLimitedSourcesGiveEvenBits(t *testing.T) {
	between := func(low, high int64) func(*rand.Rand) string {
		return func(r *rand.Rand) string { return fmt.Sprint(low + r.Int64N(high-low+1)) }
	}
	over := func(format string, count int64, offset, divisor float64) func(*rand.Rand) string {
		return func(r *rand.Rand) string { return fmt.Sprintf(format, (float64(r.Int64N(count))+offset)/divisor) }
	}
	for _, c := range thinned(4, []struct {
		draw   func(*rand.Rand) string
		remark string
		bits   int
	}{
		{between(1, 6), "inferred range 1..6", 2},
		{between(1, 2), "inferred range 1..2", 1},
		{between(1, 49), "inferred range 1..49", 5},
		{between(-5, 5), "inferred range -5..5", 3},
		{between(0, 999), "inferred range 0..999", 9},
		{between(0, 32767), "inferred range 0..32767", 15},
		{between(1, 1<<31-2), "inferred range 0..2147483647", 31},
		{between(1, 1e6), "inferred range 0..1000000", 19},
		{between(1e5, 1e6-1), "inferred range 100000..1000000", 19},
		{between(-1e9, 1e9), "inferred range -1000000000..1000000000", 30},
		{between(-128, 127), "signed", 8},
		{over("%.1f", 1<<53, 0, 1<<53), "1 decimal", 3},
		{over("%.2f", 1<<53, 0, 1<<53), "2 decimals", 6},
		{over("%.2f", 100, 0, 100), "2 decimals", 6},
		{over("%.18e", 1000, 0, 1000), "3 decimals", 9},
		{over("%.6f", 1<<53, 0, 1<<53), "6 decimals", 16},
		{over("%.6g", 1<<24, 0, 1<<24), "6 decimals", 16},
		{over("%.7g", 1<<24, 0, 1<<24), "7 decimals", 20},
		{over("%.4f", 1<<15, 0, 32767), "4 decimals", 10},
		{over("%.6f", 1<<15, 0, 32767), "multiples of 1/32767", 15},
		{over("%v", 1<<53, 0, 1<<53), "multiples of 2^-53", 53},
		{over("%.15g", 1<<53, 0, 1<<53), "finer than 2^-32", 32},
		{over("%v", 1<<31, 0, 1<<31-1), "multiples of 1/2147483647", 31},
		{over("%v", 4294967087, 1, 4294967088), "multiples of 1/4294967088", 31},
		{over("%v", 1<<32, 0.5, 1<<32), "odd multiples of 2^-33", 32},
		{func(r *rand.Rand) string { return fmt.Sprint(r.Float32()) }, "multiples of 2^-24", 24},
		{func(r *rand.Rand) string { return fmt.Sprint(float32(r.Int32()) / (1 << 31)) }, "rounded to float32", 16},
		{func(r *rand.Rand) string { return fmt.Sprint(float32(r.IntN(1<<15)) / 32767) }, "multiples of 1/32767", 15},
	}) {
		r := random()
		got := piped(t, strings.NewReader(spelled(40000, "\n", func(int) string { return c.draw(r) })), Format{})
		if got.err != nil || !strings.HasSuffix(got.Reading, "("+c.remark+")") || got.Bits != c.bits {
			t.Errorf("got %q with %d bits and error %v, want %s with %d", got.Reading, got.Bits, got.err, c.remark, c.bits)
		} else if logP := unevenness(got); logP < math.Log(1e-5) {
			t.Errorf("%s: the bits are uneven, with p = %.2g", c.remark, math.Exp(logP))
		}
	}
}

func TestInferenceKeepsFlaws(t *testing.T) {
	for name, draw := range map[string]func(*rand.Rand) any{
		"a die that shows 6 for 5":  func(r *rand.Rand) any { return []int{1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 6, 6}[r.IntN(12)] },
		"a die without 3":           func(r *rand.Rand) any { return []int{1, 2, 4, 5, 6}[r.IntN(5)] },
		"rounding in place of %":    func(r *rand.Rand) any { return math.Round(2 * r.Float64()) },
		"the bias of a byte % 100":  func(r *rand.Rand) any { return r.IntN(256) % 100 },
		"a top bit stuck at 1":      func(r *rand.Rand) any { return r.Uint32() | 1<<31 },
		"that of a byte":            func(r *rand.Rand) any { return r.IntN(256) | 128 },
		"the next bit stuck at 0":   func(r *rand.Rand) any { return r.Uint32() &^ (1 << 30) },
		"a low bit stuck":           func(r *rand.Rand) any { return r.Uint32() | 1 },
		"one value":                 func(*rand.Rand) any { return 12345 },
		"one float":                 func(*rand.Rand) any { return 0.25 },
		"floats below a half":       func(r *rand.Rand) any { return r.Float64() / 2 },
		"a short cycle of integers": func(r *rand.Rand) any { return rand.NewPCG(r.Uint64N(100), 1).Uint64() >> 32 },
	} {
		r := random()
		got := stored(t, spelled(20000, "\n", func(int) string { return fmt.Sprint(draw(r)) }), Format{})
		if got.err != nil || unevenness(got) > math.Log(1e-10) {
			t.Errorf("%s passes as %q; error %v", name, got.Reading, got.err)
		}
	}
}

func TestStuckTopBitIsNotHiddenSilently(t *testing.T) {
	r := random()
	data := spelled(5000, "\n", func(int) string { return fmt.Sprintf("%08x", r.Int32()) })
	if got := stored(t, data, Format{}); got.Bits != 31 || len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], "--bits 32") {
		t.Errorf("%d bits, with warnings %q", got.Bits, got.Warnings)
	}
	for _, f := range []Format{{Bits: 32}, {Width: 32}} {
		if got := stored(t, data, f); got.Bits != 32 || unevenness(got) > -100 {
			t.Errorf("%+v hides the flaw in %d bits", f, got.Bits)
		}
	}
}

func TestLaterLargerValue(t *testing.T) {
	const n = 1 << 19
	r := random()
	data := spelled(n, "\n", func(int) string { return string('1' + r.Int32N(6)) }) + "\n7\n"
	pipe := piped(t, strings.NewReader(data), Format{})
	if want := fmt.Sprintf(`line %d: "7" is outside the range 1..6, which was inferred`, n+1); pipe.err == nil || !strings.Contains(pipe.err.Error(), want) || len(pipe.values) != n {
		t.Errorf("a pipe gave %d values and %v", len(pipe.values), pipe.err)
	}
	if file := stored(t, data, Format{}); !strings.Contains(file.Reading, "1..7") || file.Size != n+1 {
		t.Errorf("a file has %d values as %q; error %v", file.Size, file.Reading, file.err)
	}
}
