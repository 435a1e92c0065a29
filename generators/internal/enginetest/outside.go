package enginetest

import (
	"fmt"
	"hash/crc32"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/text/number"
)

const (
	// summed is how many values the checksum of a line covers.
	summed = 20000
	// A Jumper steps to a position of up to stepBits bits, and jumps to any.
	stepBits = 21
	// A short run steps no further than shortStepBits, and jumps further only with
	// a state of up to shortStateBits.
	shortStepBits, shortStateBits = 17, 1024
)

// MatchesOutside holds the generators, on every kernel path, to the output of other
// implementations in testdata/outside.txt. The file must cover every entry but
// those that are excepted. A line of it has a generator, a seed, a number of values
// to skip, the next value, and the CRC-32 of the next 20000.
func (p Package) MatchesOutside(t *testing.T, except ...*generators.Entry) {
	t.Helper()
	text, err := os.ReadFile("testdata/outside.txt")
	if err != nil {
		t.Fatal(err)
	}
	var missing []string
	for _, e := range p.Entries {
		if !slices.Contains(except, e) {
			missing = append(missing, e.Name)
		}
	}
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		var name, position string
		var seed uint64
		var want run
		if _, err := fmt.Sscan(line, &name, &seed, &position, &want.First, &want.Sum); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		skip, err := number.Big(position)
		if err != nil {
			t.Fatal(err)
		}
		e := p.Get(t, name)
		missing = slices.DeleteFunc(missing, func(n string) bool { return n == name })
		if testing.Short() && skip.BitLen() > shortStepBits && (e.StateBits > shortStateBits || !e.CanJump()) {
			continue
		}
		cputest.Each(t, func(path string) {
			for how, g := range skipped(t, e, seed, skip) {
				if got := read(g, e.Width); got != want {
					t.Errorf("%s: after %s on path %s, got %#x", line, how, path, got)
				}
			}
		})
	}
	if len(missing) > 0 {
		t.Errorf("no outside values for %v", missing)
	}
}

// skipped returns engines that have reached a position in each way that they can.
func skipped(t *testing.T, e *generators.Entry, seed uint64, skip *big.Int) map[string]generators.Engine {
	engines := map[string]generators.Engine{}
	if g, ok := e.Start(seed).(generators.Jumper); ok && skip.Sign() > 0 {
		engines["a jump"] = Jump(t, g, skip)
	}
	if len(engines) == 0 || skip.BitLen() <= shortStepBits || skip.BitLen() <= stepBits && !testing.Short() {
		g, words := e.Start(seed), make([]uint32, 4096)
		for left := int(skip.Int64()) * e.Width / 32; left > 0; left -= len(words) {
			g.Fill(words[:min(left, len(words))])
		}
		engines["stepping"] = g
	}
	return engines
}

type run struct {
	First uint64
	Sum   uint32
}

func read(g generators.Engine, width int) run {
	words := make([]uint32, summed*width/32)
	g.Fill(words)
	first := uint64(words[0])
	if width == 64 {
		first |= uint64(words[1]) << 32
	}
	return run{first, crc32.ChecksumIEEE(word.Cast[byte](words))}
}

// SameAs holds a generator of 64-bit values to one of Go's, for a million values.
func SameAs(t *testing.T, e *generators.Entry, start func(seed uint64) (next func() uint64)) {
	t.Helper()
	seeds := []uint64{0xfedcba9876543210, 0, 1}
	if testing.Short() {
		seeds = seeds[:1]
	}
	for _, seed := range seeds {
		cputest.Each(t, func(path string) {
			g, next := e.Start(seed), start(seed)
			values := make([]uint64, 1500)
			for size := range values {
				g.Fill(word.Cast[uint32](values[:size]))
				for i, got := range values[:size] {
					if want := next(); got != want {
						t.Fatalf("%s, seed %d, path %s: value %d of fill %d is %#x, not %#x", e.Name, seed, path, i, size, got, want)
					}
				}
			}
		})
	}
}
