package generators_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/crush-rng/crush/generators"
)

// A shortSource has streams that end, come a few bytes at a time, and are counted.
type shortSource struct {
	info   generators.Info
	length func(seed uint64) int // in bytes; a negative one fails to open
	open   int
}

func newShortSource(width int, length func(seed uint64) int) *shortSource {
	return &shortSource{info: generators.Info{Name: "short", Width: width, Bits: width, Access: generators.Seeded}, length: length}
}

func (s *shortSource) Info() generators.Info { return s.info }
func (s *shortSource) Close() error          { s.open--; return nil }

func (s *shortSource) Open(_ context.Context, seed uint64) (io.ReadCloser, error) {
	if s.length(seed) < 0 {
		return nil, errors.New("no such stream")
	}
	data := make([]byte, s.length(seed))
	_, _ = rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}).Read(data)
	s.open++
	return struct {
		io.Reader
		io.Closer
	}{iotest.DataErrReader(iotest.HalfReader(bytes.NewReader(data))), s}, nil
}

func interleaved(t testing.TB, src generators.Source, k int, split generators.Split) generators.Source {
	t.Helper()
	result, err := generators.Interleave(src, k, split)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// takeTurns is the definition of interleaving.
func takeTurns(streams [][]byte, size int) (all []byte) {
	for at := 0; ; at += size {
		for _, s := range streams {
			if at+size > len(s) {
				return all
			}
			all = append(all, s[at:at+size]...)
		}
	}
}

// readsAs checks a whole stream, in large reads and byte by byte.
func readsAs(t *testing.T, src generators.Source, seed uint64, want []byte) {
	t.Helper()
	for _, size := range []int{1, 1 << 20} {
		r, err := src.Open(t.Context(), seed)
		if err != nil {
			t.Fatal(err)
		}
		var got bytes.Buffer
		_, err = io.CopyBuffer(struct{ io.Writer }{&got}, r, make([]byte, size))
		if err = errors.Join(err, r.Close()); err != nil || !bytes.Equal(got.Bytes(), want) {
			t.Errorf("width %d, reads of %d: got %d bytes and %v, which are not the %d wanted", src.Info().Width, size, got.Len(), err, len(want))
		}
	}
}

func TestSplitBySeeds(t *testing.T) {
	for _, width := range []int{8, 16, 32, 64} {
		for _, k := range []int{1, 2, 7, 300} {
			for _, length := range []int{0, 320, 8256, 100001 / k} {
				if testing.Short() && k*length > 60000 {
					continue
				}
				src := newShortSource(width, func(seed uint64) int { return length + 9*int(^seed%3) })
				var streams [][]byte
				for i := range uint64(k) {
					streams = append(streams, streamStart(t, src, 5+i, math.MaxInt32))
				}
				if k*length < 200000 {
					readsAs(t, interleaved(t, src, k, generators.SplitSeeds), 5, takeTurns(streams, width/8))
				}
				if src.open != 0 {
					t.Fatalf("%d streams are left open", src.open)
				}
			}
		}
	}
}

func TestFailedOpenClosesTheOthers(t *testing.T) {
	src := newShortSource(32, func(seed uint64) int { return 3 - int(seed) })
	_, err := interleaved(t, src, 8, generators.SplitSeeds).Open(t.Context(), 0)
	if errorSays(t, err, "no such stream"); src.open != 0 {
		t.Errorf("%d streams are left open", src.open)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := interleaved(t, entryNamed(t, "mt19937"), 4096, generators.SplitJump).Open(ctx, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func TestConsecutiveSeedsAreAllValid(t *testing.T) {
	e := entryNamed(t, "xorshift:w=8,a=1,b=1,c=2")
	for _, k := range []int{1, 8, 254, 255} {
		info := interleaved(t, e, k, generators.SplitSeeds).Info()
		for random := range uint64(300) {
			if seed := info.DrawSeed(random); seed < 1 || seed+uint64(k)-1 > 255 {
				t.Fatalf("%d streams: drew seed %d", k, seed)
			}
		}
	}
	_, err := interleaved(t, e, 8, generators.SplitSeeds).Open(t.Context(), 250)
	errorSays(t, err, "stream 7 of 8 would have seed 256")
	_, err = generators.Interleave(e, 256, generators.SplitSeeds)
	errorSays(t, err, "no 256 consecutive seeds")
}

func TestSplitByJumps(t *testing.T) {
	const k, values = 3, 3000
	// The distances are those that docs/seeds.md gives, from Python's integers.
	for name, distance := range map[string]string{
		"xoshiro256starstar": "0x100000000000000000000000000000000",
		"pcg32":              "0x34bd28932a6e295d",
		"xorshift32":         "0x34bd2893",
		"mt19937":            "0x34bd28932a6e295ca6899575744f42bd",
		"mwc256":             "0x34bd28932a6e295ca6899575744f42bd",
		"lfib:r=17,s=5":      "0x34bd28932a6e295ca6899575744f42bd",
	} {
		e := entryNamed(t, name)
		step, _ := new(big.Int).SetString(distance, 0)
		var streams [][]byte
		for i := range int64(k) {
			g, stream := generatorNamed(t, name, 9), make([]byte, values*e.Width/8)
			if err := g.Jump(t.Context(), new(big.Int).Mul(step, big.NewInt(i))); err != nil {
				t.Fatal(err)
			}
			_, _ = g.Read(stream)
			streams = append(streams, stream)
		}
		want := takeTurns(streams, e.Width/8)
		if !bytes.Equal(streamStart(t, interleaved(t, e, k, generators.SplitJump), 9, len(want)), want) {
			t.Errorf("the streams of %s are not %s apart", name, distance)
		}
	}
}

func TestSplitByLeapfrog(t *testing.T) {
	for _, width := range []int{8, 16, 32, 64} {
		for _, c := range [][2]int{{1, 5000}, {3, 2}, {3, 3 * 1024}, {5, 12001}, {1500, 3000}} {
			k, size := c[0], width/8
			src := newShortSource(width, func(uint64) int { return c[1]*size + size/2 })
			var want []byte
			for round := range slices.Chunk(streamStart(t, src, 1, c[1]*size), k*1024*size) {
				for stream := range k {
					for at := stream * size; at < len(round); at += k * size {
						want = append(want, round[at:at+size]...)
					}
				}
			}
			readsAs(t, interleaved(t, src, k, generators.SplitLeapfrog), 1, want)
		}
	}
}

func TestInterleaveRefusals(t *testing.T) {
	once := generators.FromRand("mine", rand.NewPCG(1, 2))
	for _, c := range []struct {
		src   generators.Source
		k     int
		split generators.Split
		want  string
	}{
		{entryNamed(t, "sfc64"), 2, generators.SplitJump, "sfc64 cannot jump"},
		{once, 2, generators.SplitJump, "mine cannot jump"},
		{once, 2, generators.SplitSeeds, "mine takes no seed"},
		{once, 0, generators.SplitLeapfrog, "from 1 to 4096"},
		{once, 4097, generators.SplitLeapfrog, "from 1 to 4096"},
		{once, 2, 7, "unknown split"},
	} {
		_, err := generators.Interleave(c.src, c.k, c.split)
		errorSays(t, err, c.want)
	}
}

func TestSplitNames(t *testing.T) {
	for want, name := range []string{"seeds", "jump", "leapfrog"} {
		var s generators.Split
		err := s.UnmarshalText([]byte(name))
		if text, _ := s.MarshalText(); err != nil || int(s) != want || string(text) != name {
			t.Errorf("%s reads as %d and writes as %s: %v", name, s, text, err)
		}
	}
	errorSays(t, new(generators.Split).UnmarshalText([]byte("seed")), "seeds")
}

func BenchmarkInterleave(b *testing.B) {
	for _, split := range []generators.Split{generators.SplitSeeds, generators.SplitLeapfrog} {
		for _, k := range []int{2, 8, 1024} {
			b.Run(fmt.Sprint(split, "/", k), func(b *testing.B) {
				r, err := interleaved(b, entryNamed(b, "philox4x32"), k, split).Open(b.Context(), 1)
				if err != nil {
					b.Fatal(err)
				}
				block := make([]byte, 16<<10)
				b.SetBytes(int64(len(block)))
				for b.Loop() {
					_, _ = io.ReadFull(r, block)
				}
			})
		}
	}
}
