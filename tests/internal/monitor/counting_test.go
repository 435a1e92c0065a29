package monitor

import (
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/monitor/tally"
	"github.com/crush-rng/crush/tests/internal/monitor/tally/tallytest"
)

// These hold the counts to their plain definitions, on values with the flaw that each is for.

func TestCarriesCounts(t *testing.T) {
	const lag = 77
	values := tallytest.Planted(1<<22, 32, func(x []uint64, i int) uint64 { return 4093*x[i-lag] + x[i]%4093 })
	want, starts := make([]int64, carryLags), int64(0)
	for i := 0; i+carryLags < len(values); i++ {
		if values[i] < 1<<18 {
			for k := range want {
				want[k] += int64(values[i+1+k] >> 31)
			}
			i, starts = i+carryLags, starts+1
		}
	}
	c := tallytest.Watch(Carries{}, 32, tallytest.WordsOf(values, 32)).(*carries)
	if s := c.Statistics()[0]; c.starts != starts || !slices.Equal(c.ones, want) || !tallytest.Fails(s) || s.Evidence.Lags[0] != lag {
		t.Errorf("%d starts, want %d: %+v", c.starts, starts, s)
	}
}

func TestResiduesMatchTheirDefinition(t *testing.T) {
	for _, c := range []struct {
		Residues
		size int
	}{{Residues{Modulus: 3, Window: 4}, 32}, {Residues{Modulus: 5, Window: 3}, 64}, {Residues{Modulus: 17, Window: 2}, 32}, {Residues{Modulus: 3, Window: 3, Lag: 50}, 32}} {
		values := tallytest.RandomValues(2000, c.size)
		values[7] = ^uint64(0) >> (64 - c.size)
		m, numbers := uint64(c.Modulus), values
		if c.Lag > 0 {
			numbers = nil
			halves := word.Cast[uint16](tallytest.WordsOf(values, 32))
			for i := c.Lag; i < len(halves); i++ {
				numbers = append(numbers, uint64(halves[i])+(m-1)*uint64(halves[i-c.Lag]))
			}
		}
		for weights, got := range tallytest.AtOnce(c.Residues, c.size, values).(*residueCounts).transform() {
			var want complex128
			for n := c.Window - 1; n < len(numbers); n++ {
				var sum uint64
				for lag, rest := 0, uint64(weights); rest > 0; lag, rest = lag+1, rest/m {
					sum += rest % m * (numbers[n-lag] % m)
				}
				want += cmplx.Rect(1, 2*math.Pi*float64(sum%m)/float64(m))
			}
			if cmplx.Abs(got-want) > 1e-6 {
				t.Fatalf("%+v, weights %d: got %v, want %v", c, weights, got, want)
			}
		}
	}
}

func TestResiduesFindRotatedSums(t *testing.T) {
	values := tallytest.Planted(1<<18, 32, func(x []uint64, i int) uint64 { return uint64(bits.RotateLeft32(uint32(x[i-1]+x[i-2]), 11)) + x[i-4] })
	if s := tallytest.StatisticOf(Residues{Modulus: 5, Window: 6}, 32, values); !tallytest.Fails(s) || !slices.Contains(s.Evidence.Lags, 4) {
		t.Errorf("%+v", s)
	}
}

func TestWeightSignsCounts(t *testing.T) {
	values := tallytest.RandomValues(20_000, 64)
	for _, size := range []int{8, 16, 32, 64} {
		var want [1 << 16]uint32
		var pattern uint16
		for _, value := range values {
			for at := 0; at < 64; at += size {
				pattern *= 2
				if ones := bits.OnesCount64(value >> at << (64 - size) >> (65 - size)); ones > size-1-ones {
					pattern++
				}
				want[pattern]++
			}
		}
		if tallytest.Watch(WeightSigns{Bits: size}, 64, tallytest.WordsOf(values, 64)).(*signCounts).counts != want {
			t.Errorf("blocks of %d bits: the counts differ from the definition", size)
		}
	}
}

func TestWeightSignsReachesFarBack(t *testing.T) {
	sign := func(x uint64) int { return 2*bits.OnesCount64(x>>1) - 63 }
	values := tallytest.Planted(1<<18+100, 64, func(x []uint64, i int) uint64 {
		if i%16 == 0 && sign(x[i])*sign(x[i-9])*sign(x[i-15]) < 0 {
			return ^x[i]
		}
		return x[i]
	})
	if s := tallytest.StatisticOf(WeightSigns{Bits: 64}, 64, values); !tallytest.Fails(s) || !slices.Equal(s.Evidence.Lags, []int64{9, 15}) {
		t.Errorf("%+v", s)
	}
}

func TestWeightsOfXorsAreThoseOfTheXors(t *testing.T) {
	values := tallytest.RandomValues(5000, 64)
	xors := make([]uint64, len(values)-2)
	for i := range xors {
		xors[i] = values[i] ^ values[i+2]
	}
	if tallytest.AtOnce(Weights{Words: 4, Xor: true}, 64, values).(*weightCounts).counts != tallytest.AtOnce(Weights{Words: 4}, 64, xors).(*weightCounts).counts {
		t.Error("the counts differ")
	}
}

func TestFloatsCounts(t *testing.T) {
	for _, size := range []int{24, 31, 32, 64} {
		for _, low := range []bool{false, true} {
			values, width := tallytest.RandomValues(1<<17, size), min(size, 32)
			values[5], values[6] = 0, ^uint64(0)>>(64-size)
			var want floatCounts
			for _, value := range values {
				bit := func(i int) uint64 {
					if low {
						return value >> i & 1
					}
					return value >> (size - 1 - i) & 1
				}
				run, significand := 1, uint64(0)
				for run < width && bit(run) == bit(0) {
					run++
				}
				if run < leastExponent {
					continue
				}
				want.exponents[bit(0)][run]++
				for i := run + 1; i < run+9 && run+9 <= width; i++ {
					significand = 2*significand + bit(i)
				}
				if run+9 <= width {
					want.significands[significand]++
				}
			}
			if got := tallytest.Watch(Floats{Low: low}, size, tallytest.WordsOf(values, size)).(*floatCounts); got.exponents != want.exponents || got.significands != want.significands {
				t.Errorf("%d bits, low %v: got %v, want %v", size, low, got.exponents, want.exponents)
			}
		}
	}
}

func TestFloatsFindsAShortRange(t *testing.T) {
	values := tallytest.Planted(1<<20, 32, func(x []uint64, i int) uint64 { return x[i] * (1<<32 - 1<<18) >> 32 })
	if s := tallytest.StatisticOf(Floats{}, 32, values); !tallytest.Fails(s) || s.Value > 0 {
		t.Errorf("%+v", s)
	}
}

func TestLongLagsSums(t *testing.T) {
	const n = 1 << 9
	for _, size := range []int{16, 31, 32, 64} {
		values := tallytest.RandomValues(1<<16+2*n, size)
		l := tallytest.Watch(LongLags{Values: n}, size, tallytest.WordsOf(values, size)).(*longLags)
		if l.done != 17 {
			t.Fatalf("%d bits: %d lags are done", size, l.done)
		}
		excess := func(x uint64) int64 { return int64(2*bits.OnesCount64(x<<(64-size)) - size) }
		for k := range l.done {
			want := lagSums{basis: l.sums[k].basis, first: values[0] ^ values[1<<k]}
			for i, earlier := range values[:n] {
				later := values[i+1<<k]
				for bit := range size {
					want.differ[bit] += int64((later ^ earlier) >> bit & 1)
				}
				want.xors += excess(later^earlier) * excess(later^earlier)
				want.differences += excess(later-earlier) * excess(later-earlier)
				want.products += excess(later) * excess(earlier)
			}
			if l.sums[k] != want {
				t.Errorf("%d bits, lag 2^%d: got %+v, want %+v", size, k, l.sums[k], want)
			}
		}
	}
}

func TestLongLagsFindsAParityWithAShortPeriod(t *testing.T) {
	values := tallytest.RandomValues(1<<15, 64)
	for i := 1 << 12; i < len(values); i++ {
		values[i] ^= uint64(bits.OnesCount64((values[i]^values[i-1<<12])&0xf0f00ff1)&1) ^ 1
	}
	for _, s := range tallytest.Watch(LongLags{Values: 1 << 10}, 64, tallytest.WordsOf(values, 64)).Statistics() {
		if rank := s.Name == "LongLags 2^10 rank"; tallytest.Fails(s) != rank || rank && (s.Value != 1 || s.Evidence.Lags[0] != 1<<12) {
			t.Errorf("%+v", s)
		}
	}
}

func TestLowCycleFindsAnyPeriod(t *testing.T) {
	const period = 400_003
	for _, size := range []int{31, 32, 64} {
		values := tallytest.RandomValues(1<<19, size)
		if s := tallytest.StatisticOf(LowCycle{}, size, values); s.Value != 0 {
			t.Errorf("%d good bits: %+v", size, s)
		}
		// The plain definition: a mark is a one after 12 zeros, and its key the next 64 bits.
		keys := map[uint64]bool{}
		for i := 12; i+64 < len(values); i++ {
			if values[i]&1 == 1 && !slices.ContainsFunc(values[i-12:i], func(v uint64) bool { return v&1 == 1 }) {
				var key uint64
				for k, value := range values[i+1:][:64] {
					key |= value & 1 << k
				}
				keys[key*0x9e3779b97f4a7c15] = true
			}
		}
		kept := tallytest.Watch(LowCycle{}, size, tallytest.WordsOf(values, size)).(*lowCycle).sieve.Keys
		if 2*len(kept) < len(keys) || slices.ContainsFunc(kept, func(key uint64) bool { return !keys[key] }) {
			t.Errorf("%d bits: %d keys are kept, which are not most of the %d", size, len(kept), len(keys))
		}
		for i := period; i < len(values); i++ {
			values[i] = tallytest.WithBit(values[i], 0, values[i-period])
		}
		if s := tallytest.StatisticOf(LowCycle{}, size, values); !tallytest.Fails(s) {
			t.Errorf("%d bits: %+v", size, s)
		}
	}
}

// feed shows a monitor so many pieces, whose pairs of words come from next.
func feed(m tests.Monitor, size, pieces int, next func() uint64) tests.Tally {
	watcher, piece := m.Start(size).(tally.Resumable).Stateful, make([]uint64, tally.PieceWords/2)
	for range pieces {
		for i := range piece {
			piece[i] = next()
		}
		watcher.Observe(word.Cast[uint32](piece))
	}
	return watcher
}

func TestSuccessorsCounts(t *testing.T) {
	for _, m := range []Successors{{Mask: 0x0f00, Words: 1, Phase: true}, {Mask: 0x0f0000f0, Words: 2}} {
		var words []uint32
		rng := rand.NewPCG(1, 2)
		got := feed(m, 32, 2*firstCounted/tally.PieceWords, func() uint64 {
			pair := rng.Uint64()
			words = append(words, uint32(pair), uint32(pair>>32))
			return pair
		}).(*successors)
		// So few contexts seldom share a slot, and the plain map forgets those that do.
		var want successors
		last, slots := map[[2]uint32]int{}, map[uint64][2]uint32{}
		for at := firstCounted + 1; at < len(words); at += placeWords {
			context, taken := [2]uint32{words[at] & m.Mask, words[at+1] & m.Mask}, words[at]&0x70 == 0
			if m.Phase {
				context[1], taken = uint32(at%phaseWords), at%phaseWords < phaseWords/8
			}
			if !taken {
				continue
			}
			slot := (&successors{Successors: m}).hash(words, uint32(at)) >> (64 - m.slotBits())
			if before, ok := last[context]; ok && slots[slot] == context {
				want.pairs++
				for b := range 8 {
					offset := []int{-1, m.Words}[b/4]
					want.counts[0][b][uint8((words[at+offset]^words[before+offset])>>(b%4*8))]++
					want.counts[1][b][uint8((words[at+offset]-words[before+offset])>>(b%4*8))]++
				}
			}
			last[context], slots[slot] = at, context
		}
		if want.pairs < 1000 || got.pairs != want.pairs || got.counts != want.counts {
			t.Errorf("%+v: %d pairs, want %d, or their counts differ", m, got.pairs, want.pairs)
		}
	}
}

func TestWideRepeatsCounts(t *testing.T) {
	rng, seen, want := rand.NewPCG(1, 2), map[uint64]bool{}, 0.0
	s := feed(WideRepeats{Keys: 1 << 22}, 64, 40, func() uint64 {
		value := rng.Uint64() >> 32 * 0x0123456789abcdef
		if seen[value] {
			want++
		}
		seen[value] = true
		return value
	}).Statistics()[0]
	if s.Value != want || !tallytest.Fails(s) {
		t.Errorf("%+v, want %v", s, want)
	}
}

// With k of n values of w bits kept, nk/2^(w+1) repeats are expected, and none has the
// chance e^-mean. For 41 bits that is 16 at 2^24 values, where 2^22 are kept, and then 32.
func TestAPermutationFailsWhereTheorySays(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes 2^25 values")
	}
	const size, mask = 41, 1<<41 - 1
	watcher, values := WideRepeats{Keys: 1 << 22}.Start(size), make([]uint64, 1<<13)
	packed := make([]uint32, len(values)*size/32)
	for n := uint64(0); n < 1<<25; {
		clear(packed)
		for i := range values {
			x := n * 0x9e3779b97f4a7c15 & mask
			x = (x ^ x>>20) * 0xbf58476d1ce4e5b9 & mask
			x, n = (x^x>>21)<<(64-size), n+1
			at, shift := i*size/32, i*size%32
			packed[at] |= uint32(x >> (32 + shift))
			packed[at+1] |= uint32(x >> shift)
			if shift+size > 64 {
				packed[at+2] |= uint32(x << (32 - shift))
			}
		}
		watcher.Observe(packed)
		if n >= 1<<24 && n&(n-1) == 0 {
			s := watcher.Statistics()[0]
			if mean := float64(n >> 20); s.Value != 0 || math.Abs(s.LogLeft+mean) > 0.01*mean || tallytest.Fails(s) != (n == 1<<25) {
				t.Errorf("after %d values: %+v", n, s)
			}
		}
	}
}
