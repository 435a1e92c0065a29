package radix

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/machine/cputime"
	"github.com/crush-rng/crush/internal/machine/mem"
)

// shapes turn even random numbers into keys that take each path.
var shapes = []func(x uint64) uint64{
	func(x uint64) uint64 { return x },
	func(x uint64) uint64 { return x >> 20 },                 // one bucket
	func(x uint64) uint64 { return x >> (x & 63) },           // crowds at every scale
	func(x uint64) uint64 { return x % 3 * Scramble },        // a short cycle
	func(x uint64) uint64 { return x % 50000 * Scramble },    // many repeats
	func(x uint64) uint64 { return x &^ (0xffff << 43) },     // even buckets, full columns
	func(x uint64) uint64 { return x &^ (x & 1 << 54) },      // some columns spill
	func(x uint64) uint64 { return x | -(x >> 8 & 63 / 63) }, // keys equal to the padding
	func(uint64) uint64 { return 0 },
}

func makeKeys(n int, seed uint64, shape func(uint64) uint64) []uint64 {
	source := rand.NewPCG(seed, 1)
	keys := make([]uint64, n)
	for i := range keys {
		keys[i] = shape(source.Uint64())
	}
	return keys
}

func drawKeys(t *rapid.T) []uint64 {
	n := rapid.IntRange(0, 40).Draw(t, "size") * rapid.SampledFrom([]int{1, 37, 1001}).Draw(t, "scale")
	return makeKeys(n, rapid.Uint64().Draw(t, "seed"), shapes[rapid.IntRange(0, len(shapes)-1).Draw(t, "shape")])
}

func TestSorterSorts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		keys := drawKeys(t)
		want := slices.Sorted(slices.Values(keys))
		err := NewSorter(t.Context(), rapid.IntRange(0, 50000).Draw(t, "room")).Sort(keys)
		if err != nil || !slices.Equal(keys, want) {
			t.Fatalf("the keys are out of order, error %v", err)
		}
	})
}

// checkBag sorts the keys, puts them back while doing so, and counts their repeats.
func checkBag(ctx context.Context, t cputest.T, keys []uint64) {
	want := slices.Sorted(slices.Values(keys))
	wantRepeats := int64(len(keys) - len(slices.Compact(slices.Clone(want))))
	bag := NewBag(ctx, len(keys))
	cputest.Each(t, func(path string) {
		for piece := range slices.Chunk(keys, 777) {
			bag.Add(piece, 1)
		}
		var got []uint64
		err := bag.Sorted(func(piece []uint64) {
			got = append(got, piece...)
			bag.Add(piece, Scramble)
		})
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("path %s: %d keys are out of order, error %v", path, len(keys), err)
		}
		if repeats, err := bag.Repeats(); err != nil || repeats != wantRepeats {
			t.Fatalf("path %s: %d repeats, want %d, error %v", path, repeats, wantRepeats, err)
		}
	})
}

func TestBagSortsAndCounts(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) { checkBag(t.Context(), t, drawKeys(t)) })
}

func TestBagTurnsKeysIntoSpacings(t *testing.T) {
	for i, shape := range shapes {
		keys := makeKeys(3001, 1, shape)
		sorted := slices.Sorted(slices.Values(keys))
		var want []uint64
		for j, key := range sorted[1:] {
			want = append(want, (key-sorted[j])*Scramble)
		}
		slices.Sort(want)
		bag := NewBag(t.Context(), len(keys))
		cputest.Each(t, func(path string) {
			bag.Add(keys, 1)
			least, greatest, err := bag.ToSpacings()
			if err != nil || least != sorted[0] || greatest != sorted[len(sorted)-1] {
				t.Fatalf("shape %d, path %s: keys from %x to %x, error %v", i, path, least, greatest, err)
			}
			var got []uint64
			err = bag.Sorted(func(piece []uint64) { got = append(got, piece...) })
			if err != nil || !slices.Equal(got, want) {
				t.Fatalf("shape %d, path %s: wrong spacings, error %v", i, path, err)
			}
		})
	}
}

func TestBagOfManyBuckets(t *testing.T) {
	if testing.Short() {
		t.Skip("sorts millions of keys")
	}
	for _, shape := range shapes {
		checkBag(t.Context(), t, makeKeys(600000, 1, shape))
	}
}

func TestBagHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, shape := range shapes[:2] {
		keys := makeKeys(10000, 1, shape)
		sorted, counted := NewBag(ctx, len(keys)), NewBag(ctx, len(keys))
		sorted.Add(keys, 1)
		counted.Add(keys, 1)
		if err := sorted.Sorted(func([]uint64) {}); !errors.Is(err, context.Canceled) {
			t.Errorf("Sorted: error %v", err)
		}
		if _, err := counted.Repeats(); !errors.Is(err, context.Canceled) {
			t.Errorf("Repeats: error %v", err)
		}
	}
}

// BenchmarkBag reports the CPU time of each stage at the size of SmallCrush.
func BenchmarkBag(b *testing.B) {
	const n = 5e6
	var pool mem.Pool
	defer pool.Close()
	arena, err := pool.Get(BagBytes(n))
	if err != nil {
		b.Fatal(err)
	}
	bag := NewBag(mem.With(b.Context(), arena), n)
	clear(bag.pool)
	block, source := makeKeys(2048, 1, shapes[0]), rand.NewPCG(2, 2)
	fill := func() {
		for range int(n) / len(block) {
			bag.Add(block, source.Uint64()|1)
		}
	}
	cputest.Each(b, func(path string) {
		b.Run(path, func(b *testing.B) {
			// The least time is the one that other work disturbed least.
			least := map[string]float64{}
			stage := func(name string, f func()) {
				start := cputime.Used()
				f()
				nanos := float64(cputime.Used()-start) / n
				least[name] = min(nanos, cmp.Or(least[name], nanos))
			}
			for b.Loop() {
				stage("add", fill)
				stage("sorted", func() { _ = bag.Sorted(func([]uint64) {}) })
				stage("add", fill)
				stage("repeats", func() { _, _ = bag.Repeats() })
			}
			for name, nanos := range least {
				b.ReportMetric(nanos, name+"-ns/key")
			}
		})
	})
}
