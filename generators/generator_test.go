package generators_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
)

func entryNamed(t testing.TB, name string) *generators.Entry {
	t.Helper()
	e, err := catalogue.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func generatorNamed(t testing.TB, name string, seed uint64) *generators.Generator {
	t.Helper()
	g, err := entryNamed(t, name).New(seed)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// streamStart returns up to n bytes of a stream.
func streamStart(t *testing.T, src generators.Source, seed uint64, n int) []byte {
	t.Helper()
	r, err := src.Open(t.Context(), seed)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	data, err := io.ReadAll(io.LimitReader(r, int64(n)))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func errorSays(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, and should say %q", err, want)
	}
}

func TestGeneratorMethodsShareOneStream(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"pcg32", "splitmix64", "philox4x32"} {
		e, g := entryNamed(t, name), generatorNamed(t, name, 7)
		size := e.Width / 8
		for want := streamStart(t, e, 7, 1<<20); len(want) > 1<<14; {
			var got []byte
			switch n := r.IntN(2 << r.IntN(11)); r.IntN(5) {
			case 0:
				got = make([]byte, n)
				if _, err := g.Read(got); err != nil {
					t.Fatal(err)
				}
			case 1:
				got = binary.LittleEndian.AppendUint64(nil, g.Uint64())
			case 2:
				got = binary.LittleEndian.AppendUint64(nil, g.Next())[:size]
			case 3:
				if err := g.Jump(t.Context(), big.NewInt(int64(n))); err != nil {
					t.Fatal(err)
				}
				want = want[n*size:]
			case 4:
				state, err := g.MarshalBinary()
				if g = generatorNamed(t, name, 99); errors.Join(err, g.UnmarshalBinary(state)) != nil {
					t.Fatalf("%s: the state does not restore", name)
				}
			}
			if !bytes.HasPrefix(want, got) {
				t.Fatalf("%s: got %x, %d bytes before the end", name, got, len(want))
			}
			want = want[len(got):]
		}
	}
}

func TestUint64PacksClaimedBits(t *testing.T) {
	// The states of minstd from 1 are 16807, 282475249 and 1622650073.
	if got, want := generatorNamed(t, "minstd", 1).Uint64(), uint64(16807|282475249<<31|1622650073>>29<<62); got != want {
		t.Errorf("got %#x, want %#x", got, want)
	}
}

func TestJumpRefusals(t *testing.T) {
	g := generatorNamed(t, "sfc64", 1)
	if err := g.Jump(t.Context(), big.NewInt(1)); !errors.Is(err, generators.ErrCannotJump) || g.Next() != generatorNamed(t, "sfc64", 1).Next() {
		t.Errorf("the error is %v, or the stream moved", err)
	}
	errorSays(t, generatorNamed(t, "pcg32", 1).Jump(t.Context(), big.NewInt(-1)), "0 or more")
	errorSays(t, generatorNamed(t, "pcg32", 1).Jump(t.Context(), nil), "0 or more")
}

// The first part of the xor is quick, and has jumped by the time that the second gives up.
func TestCancelledJumpLeavesTheStream(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	far := new(big.Int).Lsh(big.NewInt(3), 100)
	for _, name := range []string{
		"lfib:m=2^64,r=1279,s=418", "mwc:a=5,b=2^64,r=64", "lcg:m=2^200,a=5^85,c=1", "mrg32k3a", "ranlux24", "kiss99",
		"xor:splitmix64,lfib1279",
	} {
		g, want := generatorNamed(t, name, 1), generatorNamed(t, name, 1)
		if err := g.Jump(ctx, far); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: the error is %v", name, err)
		}
		for range 1000 {
			if g.Next() != want.Next() {
				t.Fatalf("%s: the stream moved", name)
			}
		}
	}
}

func TestWhatCannotRunSaysSo(t *testing.T) {
	_, err := entryNamed(t, "xorshift32").New(0)
	errorSays(t, err, "does not take seed 0")
	_, err = new(generators.Entry).New(1)
	errorSays(t, err, "no Start")
	_, err = (&generators.Entry{Width: 32, Bits: 32, Start: func(uint64) generators.Engine { return nil }}).Open(t.Context(), 1)
	errorSays(t, err, "returned nil")
	var zero generators.Generator
	errorSays(t, zero.UnmarshalBinary(nil), "Entry.New")
	if zero.Uint64() != 0 || zero.Next() != 0 {
		t.Error("the zero Generator has values")
	}
	_, err = generatorNamed(t, "os", 1).MarshalBinary()
	errorSays(t, err, "os cannot be saved")
}

func TestBadSourcesAreRefused(t *testing.T) {
	good := entryNamed(t, "pcg32")
	for src, want := range map[generators.Source]string{
		nil: "nil", (*generators.Entry)(nil): "nil",
		&shortSource{info: generators.Info{Width: 8, Bits: 8, Access: 9}}:                           "unknown access",
		&shortSource{info: generators.Info{Width: 8, Bits: 8, Access: generators.Stored, Size: -1}}: "-1 bytes",
	} {
		for _, build := range []func(generators.Source) (generators.Source, error){
			generators.Pack, generators.Reversed.Of,
			func(src generators.Source) (generators.Source, error) { return generators.Sum(src, good) },
			func(src generators.Source) (generators.Source, error) { return generators.Xor(good, src) },
			func(src generators.Source) (generators.Source, error) {
				return generators.Interleave(src, 2, generators.SplitLeapfrog)
			},
		} {
			_, err := build(src)
			errorSays(t, err, want)
		}
	}
}

// savedByHand writes the format that saved.go describes.
func savedByHand(version byte, fields ...string) []byte {
	data := []byte{'c', 'r', 'u', 's', 'h', version}
	for _, field := range fields {
		data = append(append(data, byte(len(field)), byte(len(field)>>8), 0, 0), field...)
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

func TestSavedFormat(t *testing.T) {
	const five = "\x05\x00\x00\x00"
	g := generatorNamed(t, "xorshift32", 5)
	good, err := g.MarshalBinary()
	if err != nil || !bytes.Equal(good, savedByHand(1, "xorshift32", "", five)) {
		t.Fatalf("saved as %q, %v", good, err)
	}
	errorSays(t, g.UnmarshalBinary(savedByHand(2, "xorshift32", "", five)), "format 2")
	errorSays(t, g.UnmarshalBinary(savedByHand(1, "murmur32-counter", "", five)), `that of "murmur32-counter"`)
	errorSays(t, g.UnmarshalBinary(savedByHand(1, "xorshift32", "", "\x00\x00\x00\x00")), "zero")
	errorSays(t, g.UnmarshalBinary(savedByHand(1, "xorshift32", "")), "damaged")
	errorSays(t, g.UnmarshalBinary(savedByHand(1, "xorshift32", "", five, "")), "damaged")
	errorSays(t, g.UnmarshalBinary(savedByHand(1, "xorshift32", strings.Repeat("x", 9999), five)), "damaged")
	for i := range good {
		flipped := slices.Clone(good)
		flipped[i] ^= 4
		if g.UnmarshalBinary(flipped) == nil || g.UnmarshalBinary(good[:i]) == nil {
			t.Errorf("it took a state that is changed or cut at byte %d", i)
		}
	}
	if g.Next() != generatorNamed(t, "xorshift32", 5).Next() {
		t.Error("a refused state moved the stream")
	}
}

func TestLeapfrogTakesEveryKth(t *testing.T) {
	for _, name := range []string{"mt19937", "pcg64", "sfc64"} {
		e := entryNamed(t, name)
		size := e.Width / 8
		for _, c := range [][2]int{{0, 1}, {2, 3}, {0, 7}, {4095, 4096}} {
			index, k := c[0], c[1]
			leap, err := e.Leapfrog(index, k)
			if err != nil {
				t.Fatal(err)
			}
			n := 40000 / k
			all := streamStart(t, e, 1, n*k*size)
			for i, got := range slices.Collect(slices.Chunk(streamStart(t, leap, 1, n*size), size)) {
				if !bytes.HasPrefix(all[(index+i*k)*size:], got) {
					t.Fatalf("%s: value %d is wrong", leap.Name, i)
				}
			}
			if leap.CanJump() != e.CanJump() {
				t.Errorf("%s: CanJump is %t", leap.Name, leap.CanJump())
			}
			g, err := leap.New(1)
			if err != nil {
				t.Fatal(err)
			}
			if g.Jump(t.Context(), big.NewInt(5)) == nil && !bytes.HasPrefix(all[(index+5*k)*size:], binary.LittleEndian.AppendUint64(nil, g.Next())[:size]) {
				t.Errorf("%s: wrong value after a jump", leap.Name)
			}
		}
	}
	_, err := entryNamed(t, "pcg32").Leapfrog(3, 3)
	errorSays(t, err, "no stream 3")
}

func TestStreamRefusals(t *testing.T) {
	_, err := entryNamed(t, "pcg32").Stream(1, 1, 0)
	errorSays(t, err, "no standard streams")
	_, err = entryNamed(t, "xoshiro256starstar").Stream(1, 1, 1)
	errorSays(t, err, "no standard substreams")
}

func TestSpeedIsMeasured(t *testing.T) {
	if got := entryNamed(t, "wyrand").Speed(time.Millisecond); !(got > 0) {
		t.Errorf("got %g", got)
	}
	if got := new(generators.Entry).Speed(0); got != 0 {
		t.Errorf("got %g for an empty entry", got)
	}
}

func BenchmarkUint64(b *testing.B) {
	g := generatorNamed(b, "xoshiro256starstar", 1)
	for b.Loop() {
		g.Uint64()
	}
}

// The values are RngStreams's, from its default seed and scaled by 2^32.
func TestStandardStreamsOfMRG32k3a(t *testing.T) {
	e := entryNamed(t, "mrg32k3a")
	for at, want := range map[[2]uint64]uint64{{0, 0}: 0x2083cd07, {0, 1}: 0x14537e00, {1, 0}: 0xc273f4f8, {2, 0}: 0xba7f9e0a} {
		g, err := e.Stream(12345, at[0], at[1])
		if err != nil {
			t.Fatal(err)
		}
		if got := g.Next(); got != want {
			t.Errorf("stream %d, substream %d begins %#x, not %#x", at[0], at[1], got, want)
		}
	}
	got := streamStart(t, interleaved(t, e, 3, generators.SplitJump), 12345, 12)
	if string(got) != "\x07\xcd\x83\x20\xf8\xf4\x73\xc2\x0a\x9e\x7f\xba" {
		t.Errorf("three streams split by jumps begin %x", got)
	}
	_, err := e.Stream(1, 0, 1<<51)
	errorSays(t, err, "2^51 substreams")
	_, err = e.Stream(1, 1<<64-1, 0)
	errorSays(t, err, "does not fit")
}

func TestNilEngineIsAnErrorInWhatIsBuiltOnIt(t *testing.T) {
	broken := &generators.Entry{Name: "broken", Width: 32, Bits: 32, Start: func(uint64) generators.Engine { return nil }}
	leap, err := broken.Leapfrog(0, 2)
	if err != nil {
		t.Fatal(err)
	}
	sum, err := generators.Sum(broken, broken)
	if err != nil {
		t.Fatal(err)
	}
	for _, src := range []generators.Source{leap, sum} {
		_, err := src.Open(t.Context(), 1)
		errorSays(t, err, "returned nil")
	}
}
