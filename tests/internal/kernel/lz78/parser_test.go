package lz78

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"
)

func plainCount(text string) int {
	phrases, start := map[string]bool{}, 0
	for end := 1; end <= len(text); end++ {
		if phrase := text[start:end]; !phrases[phrase] {
			phrases[phrase], start = true, end
		}
	}
	if rest := text[start:]; rest != "" && (phrases[rest+"0"] || phrases[rest+"1"]) {
		return len(phrases) + 1
	}
	return len(phrases)
}

func TestCountMatchesItsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		logLength := MinLogLength + r.IntN(9)
		parser := NewParser(t.Context(), logLength)
		// Bits copy those a period before, but for faults: from none to half of them.
		for _, faults := range []float64{0, 0.001, 0.05, 0.3, 0.5} {
			text, period := make([]byte, 1<<logLength), 1+r.IntN(1+r.IntN(20))
			words := parser.Text()
			clear(words)
			for i := range text {
				text[i] = '0' + byte(r.IntN(2))
				if i >= period && r.Float64() >= 2*faults {
					text[i] = text[i-period]
				}
				words[i/64] |= uint64(text[i]&1) << (63 - i%64)
			}
			got, err := parser.Count(t.Context())
			if want := plainCount(string(text)); got != want || err != nil {
				t.Fatalf("2^%d bits, period %d, faults %g: %d phrases, error %v; want %d", logLength, period, faults, got, err, want)
			}
		}
	})
}

// The mean is too exact for a fault in a large parse to hide behind it.
func TestScoutedCountIsNearItsMean(t *testing.T) {
	const logLength = 25
	count := countRandom(t, NewParser(t.Context(), logLength), rand.NewPCG(1, 2))
	if z := Cumulants(logLength).Z(float64(count)); !(z > -4 && z < 4) {
		t.Errorf("%d phrases are %g deviations from the mean", count, z)
	}
}

func TestCountHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := NewParser(ctx, 10).Count(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func countRandom(tb testing.TB, parser *Parser, r *rand.PCG) int {
	text := parser.Text()
	for i := range text {
		text[i] = r.Uint64()
	}
	count, err := parser.Count(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	return count
}

func BenchmarkCount(b *testing.B) {
	parser, r := NewParser(b.Context(), 27), rand.NewPCG(1, 2)
	for b.Loop() {
		countRandom(b, parser, r)
	}
}
