package catalogue_test

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/internal/enginetest"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/machine/word"
)

// members are held to the same checks as the entries and each family's example.
// They are chosen to reach each kind of arithmetic.
var members = []string{
	"lcg:m=2^48,a=25214903917,c=11",
	"lcg:m=2^32-5,a=1588635695,c=7",
	"lcg:m=2^61-1,a=3^37",
	"lcg:m=2^64-59,a=13891176665706064842",
	"lcg:m=2^127-1,a=3^70,c=1",
	"lcg:m=2^200,a=5^85,c=1",
	"mrg:m=2^32,a=69069/0/1",
	"mrg:m=2^61-1,a=3^30/-5",
	"mrg:m=2^89-1,a=0/3^50",
	"acorn:k=9,m=2^60",
	"acorn:k=10,m=2^61-1",
	"wichmann-hill1:m=2147483579/2147483543,a=11600/47003",
	"lfib:m=2^64,r=17,s=5,op=sub",
	"lfib:m=10^9,r=55,s=24,op=sub",
	"lfib:m=2^24,r=607,s=273",
	"mwc:a=0xff3a275c007b8ee6,b=2^64,r=3",
	"mwc:a=18000,b=2^16",
	"mwc:a=672,b=10^9,r=4",
	"xorshift:w=31,a=3,b=7,c=11",
	"xorshift:w=32,a=4,b=8,c=15",
	"xorshift:w=48,a=9,b=5,c=20",
	"tausworthe:k=31,q=3,s=21",
	"tausworthe:k=29/63,q=2/1,s=4/10",
	"tausworthe:k=28/31,q=9/6,s=13/18,w=64",
	"xor:taus88,xorshift64",
	"sum:mrg32k3a,ranlux24",
	"xor:philox4x32,sfc64",
	"sum:pcg64,xoshiro256plusplus",
}

func lookup(t testing.TB, name string) *generators.Entry {
	t.Helper()
	e, err := catalogue.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// everyKind returns the entries, the families' examples and the members.
func everyKind(t testing.TB) []*generators.Entry {
	all := catalogue.All()
	for _, f := range catalogue.Families() {
		all = append(all, lookup(t, f.Example))
	}
	for _, name := range members {
		all = append(all, lookup(t, name))
	}
	return all
}

func TestConformance(t *testing.T) {
	for _, e := range everyKind(t) {
		// The packages of the families take their members along every kernel path too.
		if e.Unrepeatable || testing.Short() && slices.Contains(members, e.Name) && e.Family != "combined" {
			continue
		}
		t.Run(e.Name, func(t *testing.T) {
			s := subject{Entry: e, random: rand.New(rand.NewPCG(1, 2))}
			s.seed = e.Info().DrawSeed(s.random.Uint64())
			s.want = s.read(e.Start(s.seed), streamValues)
			t.Run("chunking", s.checkChunking)
			t.Run("saving", s.checkSaving)
			if testing.Short() && e.StateBits > 128 {
				return // the other checks slow down as the state grows
			}
			t.Run("jump", s.checkJump)
			t.Run("seeds", s.checkSeeds)
			t.Run("structure", s.checkStructure)
		})
	}
}

// streamValues is longer than any generator's buffer.
const streamValues = 30000

// A subject is a generator with the start of one stream, made in a single call.
type subject struct {
	*generators.Entry
	random *rand.Rand
	seed   uint64
	want   []uint64
}

// read returns the next n values. It fills memory that is dirty and off a cache
// line, as a caller may give.
func (s subject) read(g generators.Engine, n int) []uint64 {
	words := slices.Repeat([]uint32{0xdeadbeef}, 2+n*s.Width/32)[2:]
	g.Fill(words)
	if s.Width == 64 {
		return word.Cast[uint64](words)
	}
	values := make([]uint64, n)
	for i, w := range words {
		values[i] = uint64(w)
	}
	return values
}

// length draws a length, as often short as long.
func (s subject) length() int { return s.random.IntN(2 << s.random.IntN(12)) }

func (s subject) checkChunking(t *testing.T) {
	cputest.Each(t, func(path string) {
		g := s.Start(s.seed)
		for at := 0; at < len(s.want); {
			n := min(s.length(), len(s.want)-at)
			if !slices.Equal(s.read(g, n), s.want[at:at+n]) {
				t.Fatalf("path %s: the %d values from %d are wrong", path, n, at)
			}
			at += n
		}
	})
	r, err := s.Open(t.Context(), s.seed)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	// A read into memory off any alignment gives the same bytes.
	got, want := make([]byte, 1+8*1000)[1:], make([]uint32, 2*1000)
	s.Start(s.seed).Fill(want)
	if n, err := r.Read(got); err != nil || !bytes.Equal(got[:n], word.Cast[byte](want)) {
		t.Errorf("Open gives other bytes than Fill: %v", err)
	}
}

func (s subject) checkJump(t *testing.T) {
	g, ok := s.Start(s.seed).(generators.Jumper)
	if !ok {
		switch s.Structure.(type) {
		case generators.Congruential, generators.Combined, generators.F2Linear, generators.Lanes:
			t.Error("a generator with this structure must jump")
		}
		return
	}
	at := 0
	for _, skip := range []int{0, 1, 1, 623, 2, 4096, 20001} {
		enginetest.Jump(t, g, big.NewInt(int64(skip)))
		at += skip
		n := 1 + s.random.IntN(400)
		if !slices.Equal(s.read(g, n), s.want[at:at+n]) {
			t.Fatalf("wrong values after a jump of %d to %d", skip, at)
		}
		at += n
	}

	// Far jumps cannot be stepped, but must add up, with steps among them.
	a, b := new(big.Int).Lsh(big.NewInt(12345), 70), big.NewInt(s.random.Int64())
	whole := new(big.Int).Add(a, b)
	whole.Add(whole, big.NewInt(int64(at+777)))
	kept := new(big.Int).Set(a)
	enginetest.Jump(t, g, a)
	s.read(g, 777)
	enginetest.Jump(t, g, b)
	once := enginetest.Jump(t, s.Start(s.seed), whole)
	if !slices.Equal(s.read(g, 100), s.read(once, 100)) || a.Cmp(kept) != 0 {
		t.Error("two far jumps differ from their sum, or one changed its argument")
	}
}

func (s subject) checkSaving(t *testing.T) {
	g := s.Start(s.seed)
	for at := 0; at < len(s.want)/2; {
		state, err := g.MarshalBinary()
		if err != nil {
			t.Fatal(err)
		}
		// Nothing of another stream may be left behind, in a buffer or otherwise.
		other := s.Start(s.Info().DrawSeed(s.random.Uint64()))
		s.read(other, 3)
		if other.UnmarshalBinary(nil) == nil || other.UnmarshalBinary(state[1:]) == nil || other.UnmarshalBinary(append(state, 0)) == nil {
			t.Fatal("it took a state of the wrong length")
		}
		if err := other.UnmarshalBinary(state); err != nil {
			t.Fatal(err)
		}
		clear(state)
		n := 1 + at + s.random.IntN(20)
		n = min(n, len(s.want)-at)
		if want := s.want[at : at+n]; !slices.Equal(s.read(other, n), want) || !slices.Equal(s.read(g, n), want) {
			t.Fatalf("the stream changes when it is saved at %d", at)
		}
		at += n
	}
}

// checkSeeds draws seeds as --streams independent does, from random bits, and also
// from the patterns most likely to give a zero or a short cycle.
func (s subject) checkSeeds(t *testing.T) {
	const values = 512
	draws := []uint64{0, 1, 2, 1 << 30, 1<<31 - 2, 1<<31 - 1, 1 << 31, 1<<32 - 2, 1<<32 - 1, 1 << 32, 1 << 48, 1 << 63, 1<<64 - 2, 1<<64 - 1}
	for range 30 {
		draws = append(draws, s.random.Uint64())
	}
	for _, random := range draws {
		seed := s.Info().DrawSeed(random)
		if err := s.Info().CheckSeed(seed); err != nil {
			t.Fatal(err)
		}
		// A small seed may start slowly, so the first values are passed over.
		stream := s.read(s.Start(seed), 4*values)[3*values:]
		var some, every uint64 = 0, 1<<64 - 1
		for _, v := range stream {
			some, every = some|v, every&v
		}
		slices.Sort(stream)
		if distinct := len(slices.Compact(stream)); distinct < values*9/10 {
			t.Errorf("seed %d, drawn from %#x, gives %d distinct values in %d", seed, random, distinct, values)
		}
		if top := min(s.Bits, 8); (some^every)>>(s.Width-top) != 1<<top-1 {
			t.Errorf("seed %d, drawn from %#x, leaves a top bit constant", seed, random)
		}
	}
}
