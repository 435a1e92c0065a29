// Package border finds the borders of short strings of bits: the proper prefixes
// that are also suffixes. A string of n bits has a border of length b just when it
// has the period n-b.
package border

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"
)

// A Set has bit b-1 set for each length b of a border.
type Set uint32

// Of returns the borders of the n low bits of x. Its other bits are zeros.
func Of(x uint32, n int) Set {
	var set Set
	for b := 1; b < n; b++ {
		if x>>(n-b) == x&(1<<b-1) {
			set |= 1 << (b - 1)
		}
	}
	return set
}

// Lengths returns the lengths in the set, in rising order.
func (s Set) Lengths() []int {
	var lengths []int
	for ; s != 0; s &= s - 1 {
		lengths = append(lengths, bits.TrailingZeros32(uint32(s))+1)
	}
	return lengths
}

// A Population is how many strings have exactly a set of borders.
type Population struct {
	Set     Set
	Strings int64
}

// Populations returns those of the strings of n bits, in rising order of the sets.
// It leaves out the sets that no string has. All callers share the result, as it takes
// longer to find than a small test takes to run.
func Populations(n int) []Population {
	kept := &populations[n]
	kept.once.Do(func() { kept.all = countPopulations(n) })
	return kept.all
}

var populations [len(pattern{}) + 1]struct {
	once sync.Once
	all  []Population
}

func countPopulations(n int) []Population {
	// A pattern labels the places of a string, alike where its borders make them
	// equal. Each set that occurs is reached by forcing one border after another.
	var free pattern
	for i := range n {
		free[i] = uint8(i)
	}
	patterns, found := []pattern{free}, map[Set]bool{0: true}
	all := []Population{{0, 1 << n}}
	for i := 0; i < len(all); i++ {
		for b := bits.Len32(uint32(all[i].Set)) + 1; b < n; b++ {
			p := patterns[i]
			p.force(n, b)
			if set := p.borders(n); !found[set] {
				found[set] = true
				patterns, all = append(patterns, p), append(all, Population{set, 1 << p.labels(n)})
			}
		}
	}
	// So far each has the strings with its borders or more.
	slices.SortFunc(all, func(a, b Population) int { return cmp.Compare(a.Set, b.Set) })
	for i := len(all) - 1; i >= 0; i-- {
		for _, more := range all[i+1:] {
			if all[i].Set&^more.Set == 0 {
				all[i].Strings -= more.Strings
			}
		}
	}
	return all
}

// A pattern labels each place with the first place that must equal it.
type pattern [32]uint8

// force makes the first b places equal to the last b.
func (p *pattern) force(n, b int) {
	root := func(i uint8) uint8 {
		for p[i] != i {
			i = p[i]
		}
		return i
	}
	for i := range b {
		x, y := root(uint8(i)), root(uint8(n-b+i))
		p[max(x, y)] = min(x, y)
	}
	for i := range n {
		p[i] = p[p[i]]
	}
}

func (p *pattern) borders(n int) Set {
	var set Set
	for b := 1; b < n; b++ {
		if slices.Equal(p[:b], p[n-b:n]) {
			set |= 1 << (b - 1)
		}
	}
	return set
}

func (p *pattern) labels(n int) (count int) {
	for i, label := range p[:n] {
		if int(label) == i {
			count++
		}
	}
	return count
}
