package tally

import (
	"context"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/tests/internal/kernel/radix"
)

// A Sorter counts repeats among keys, and among their spacings. It keeps its
// buffers while they are small. Only a context can make radix fail, and none is given.
type Sorter struct {
	small     *radix.Sorter
	smallKeys int
	copied    []uint64
	bag       *radix.Bag
}

const (
	// FewKeys are sorted faster than a bag is made.
	FewKeys = 1 << 14
	// KeptBagKeys is the size of the bag that is kept for the next count.
	KeptBagKeys = 1 << 17
)

// SorterMemory bounds a sorter that counts among up to n keys.
func SorterMemory(n int) int64 {
	memory := radix.SorterBytes(FewKeys) + 16*FewKeys
	if n > FewKeys {
		memory += radix.BagBytes(max(n, KeptBagKeys))
	}
	return memory
}

// sortFew sorts up to FewKeys keys in place, and returns the number of repeats.
func (s *Sorter) sortFew(keys []uint64) (repeats int64) {
	if len(keys) >= s.smallKeys {
		s.smallKeys = 2*len(keys) + 1
		s.small = radix.NewSorter(context.Background(), min(s.smallKeys, FewKeys))
	}
	_ = s.small.Sort(keys)
	for i := 1; i < len(keys); i++ {
		if keys[i] == keys[i-1] {
			repeats++
		}
	}
	return repeats
}

// scaled returns a copy of up to FewKeys keys, each times factor. They may be the
// last copy.
func (s *Sorter) scaled(keys []uint64, factor uint64) []uint64 {
	s.copied = Sized(s.copied[:0], len(keys))
	for i, key := range keys {
		s.copied[i] = key * factor
	}
	return s.copied
}

// emptyBag returns a bag for n keys, and a function to call when done with it.
func (s *Sorter) emptyBag(n int) (bag *radix.Bag, done func()) {
	ctx := context.Background()
	if n <= KeptBagKeys {
		if s.bag == nil {
			s.bag = radix.NewBag(ctx, KeptBagKeys)
		}
		return s.bag, func() {}
	}
	s.bag = nil
	// A region of huge pages is faster than the heap, and leaves no garbage.
	pool := new(mem.Pool)
	arena, err := pool.Get(radix.BagBytes(n))
	if err != nil {
		return radix.NewBag(ctx, n), func() {}
	}
	return radix.NewBag(mem.With(ctx, arena), n), func() { pool.Put(arena); pool.Close() }
}

// Repeats returns the number of keys less the number of distinct ones.
func (s *Sorter) Repeats(keys []uint64) int64 {
	if len(keys) <= FewKeys {
		return s.sortFew(s.scaled(keys, radix.Scramble))
	}
	bag, done := s.emptyBag(len(keys))
	defer done()
	bag.Add(keys, radix.Scramble)
	repeats, _ := bag.Repeats()
	return repeats
}

// RepeatedSpacings does the same for the spacings of n keys round the circle. The
// keys are in pages of FewKeys, and factor makes them span 64 bits.
func (s *Sorter) RepeatedSpacings(pages [][]uint64, n int, factor uint64) int64 {
	if n <= FewKeys {
		keys := s.scaled(pages[0][:n], factor)
		s.sortFew(keys)
		radix.Differences(keys, keys[n-1])
		return s.Repeats(keys)
	}
	bag, done := s.emptyBag(n)
	defer done()
	for at := 0; at < n; at += FewKeys {
		bag.Add(pages[at/FewKeys][:min(FewKeys, n-at)], factor)
	}
	first, last, _ := bag.ToSpacings()
	bag.Add([]uint64{first - last}, radix.Scramble)
	repeats, _ := bag.Repeats()
	return repeats
}
