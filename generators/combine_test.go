package generators_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/crush-rng/crush/generators"
)

// combineByHand is the definition of Sum and Xor, on the top bytes of each value.
func combineByHand(sum bool, a, b []byte, sizeA, sizeB int) (all []byte) {
	size := min(sizeA, sizeB)
	for ; len(a) >= sizeA && len(b) >= sizeB; a, b = a[sizeA:], b[sizeB:] {
		carry := 0
		for i := range size {
			x, y := int(a[sizeA-size+i]), int(b[sizeB-size+i])
			digit := x ^ y
			if sum {
				digit = x + y + carry
			}
			all, carry = append(all, byte(digit)), digit>>8
		}
	}
	return all
}

var combiners = map[bool]func(a, b generators.Source) (generators.Source, error){true: generators.Sum, false: generators.Xor}

func secondSeed(b generators.Source, seed uint64) uint64 {
	return b.Info().DrawSeed(rand.NewPCG(seed, seed).Uint64())
}

func TestCombinedSources(t *testing.T) {
	for sum, combine := range combiners {
		for _, widths := range [][2]int{{8, 8}, {16, 64}, {32, 8}, {32, 32}, {64, 32}, {64, 64}} {
			a := newShortSource(widths[0], func(uint64) int { return 40003 })
			b := newShortSource(widths[1], func(uint64) int { return 50001 })
			src, err := combine(a, b)
			if err != nil {
				t.Fatal(err)
			}
			first, second := streamStart(t, a, 3, 1<<20), streamStart(t, b, secondSeed(b, 3), 1<<20)
			readsAs(t, src, 3, combineByHand(sum, first, second, widths[0]/8, widths[1]/8))
			if a.open != 0 || b.open != 0 {
				t.Error("a stream is left open")
			}
		}
	}
}

func TestCombinedEntries(t *testing.T) {
	const values = 5000
	for sum, combine := range combiners {
		for _, names := range [][2]string{{"mt19937", "mt19937"}, {"sfc64", "minstd"}, {"taus88", "pcg64"}, {"wyrand", "lfsr258"}} {
			a, b := entryNamed(t, names[0]), entryNamed(t, names[1])
			src, err := combine(a, b)
			if err != nil {
				t.Fatal(err)
			}
			first, second := streamStart(t, a, 3, values*8), streamStart(t, b, secondSeed(b, 3), values*8)
			want := combineByHand(sum, first, second, a.Width/8, b.Width/8)
			if !bytes.Equal(streamStart(t, src, 3, len(want)), want) {
				t.Errorf("%s has the wrong values", src.Info().Name)
			}
			if e, ok := src.(*generators.Entry); !ok || e.CanJump() != (a.CanJump() && b.CanJump()) {
				t.Errorf("%s is no entry, or is wrong about jumping", src.Info().Name)
			}
		}
	}
}

func TestCombinedWithAFileIsAFile(t *testing.T) {
	file := newShortSource(64, func(uint64) int { return 800 })
	file.info.Access, file.info.Size = generators.Stored, 800
	src, err := generators.Xor(entryNamed(t, "xorshift32"), file)
	if err != nil {
		t.Fatal(err)
	}
	data := streamStart(t, src, 0, 1000)
	if info := src.Info(); info.Access != generators.Stored || info.Size != 400 || len(data) != 400 {
		t.Errorf("got %d bytes from %+v", len(data), info)
	}
	readsAs(t, src, 77, data)
}

func TestCombinationKeepsWarnings(t *testing.T) {
	guessed := &shortSource{info: generators.Info{Width: 32, Bits: 31, Warnings: []string{"a guess"}}}
	src, err := generators.Xor(entryNamed(t, "pcg32"), guessed)
	if err != nil {
		t.Fatal(err)
	}
	if got := src.Info().Warnings; len(got) != 1 || got[0] != "a guess" {
		t.Errorf("the warnings are %q", got)
	}
}
