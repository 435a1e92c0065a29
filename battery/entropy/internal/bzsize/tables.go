package bzsize

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// groupSize codes share one choice among up to mostTables Huffman tables.
const groupSize, mostTables = 50, 6

// A group has the count of each of its codes, of which there are at most 13.
type group [16]byte

// A table has the length of each code.
type table [16]int

// huffmanBits returns the bits of the tables, of the choices among them, and of the codes.
// Each group chooses its cheapest table, and each table is fitted to its groups, four times.
func (z *Sizer) huffmanBits(alphabet int) int {
	n := (len(z.codes) + groupSize - 1) / groupSize
	z.groups, z.choices = resize(z.groups, n), resize(z.choices, n)
	clear(z.groups)
	clear(z.choices)
	for i := range z.groups {
		g := &z.groups[i]
		for _, code := range z.codes[i*groupSize : min((i+1)*groupSize, len(z.codes))] {
			g[code%16]++
		}
	}
	counts := gather(z.groups, z.choices)
	tables := firstTables(counts[0][:alphabet], len(z.codes))
	for range 4 {
		choose(z.choices, z.groups, tables)
		counts = gather(z.groups, z.choices)
		for t := range tables {
			tables[t] = huffman(counts[t][:alphabet])
		}
	}
	size := 3 + 15 + choiceBits(z.choices)
	for t, lengths := range tables {
		size += 5
		for code, length := range lengths[:alphabet] {
			step := length - lengths[max(code-1, 0)]
			size += 1 + 2*max(step, -step) + length*counts[t][code]
		}
	}
	return size
}

// firstTables returns two to six tables. Each favours a range of codes, and the ranges
// are about equally common.
func firstTables(counts []int, total int) []table {
	const costly = 15
	more, _ := slices.BinarySearch([]int{200, 600, 1200, 2400}, total+1)
	tables := make([]table, 2+more)
	from := 0
	for made := range tables {
		left, to, taken := len(tables)-made, from, 0
		for ; taken < total/left && to < len(counts); to++ {
			taken += counts[to]
		}
		if made%2 == 1 && left > 1 && to > from+1 {
			to--
			taken -= counts[to]
		}
		for code := range counts {
			if code < from || code >= to {
				tables[left-1][code] = costly
			}
		}
		from, total = to, total-taken
	}
	return tables
}

// choose finds the first of the cheapest tables for each group.
func choose(choices []byte, groups []group, tables []table) {
	// A group costs less than 2^10 bits, so one word adds up its cost by every table.
	var c [16]uint64
	for t := range mostTables {
		// A table that is lacking ties with the first, and so is never chosen.
		for code, length := range tables[t%len(tables)] {
			c[code] |= uint64(length) << (10 * t)
		}
	}
	for i := range groups {
		g := &groups[i]
		sum := uint64(g[0])*c[0] + uint64(g[1])*c[1] + uint64(g[2])*c[2] + uint64(g[3])*c[3] + uint64(g[4])*c[4] +
			uint64(g[5])*c[5] + uint64(g[6])*c[6] + uint64(g[7])*c[7] + uint64(g[8])*c[8] + uint64(g[9])*c[9] +
			uint64(g[10])*c[10] + uint64(g[11])*c[11] + uint64(g[12])*c[12]
		const cost = 1023 << 3
		choices[i] = byte(lesser(lesser(lesser(sum<<3&cost, sum>>7&cost|1), lesser(sum>>17&cost|2, sum>>27&cost|3)), lesser(sum>>37&cost|4, sum>>47&cost|5)) & 7)
	}
}

// lesser is min without a branch, for numbers below 2^63.
func lesser(a, b uint64) uint64 { return b + (a-b)&uint64(int64(a-b)>>63) }

// gather returns the codes that fall to each table.
func gather(groups []group, choices []byte) (counts [mostTables]table) {
	// Four counts of 16 bits share a word, which has room for so many groups.
	const batch, even = 1 << 10, 0x00ff00ff00ff00ff
	for from := 0; from < len(groups); from += batch {
		var sums [8][4]uint64
		for i := from; i < min(from+batch, len(groups)); i++ {
			s, low, high := &sums[choices[i]%8], binary.LittleEndian.Uint64(groups[i][:8]), binary.LittleEndian.Uint64(groups[i][8:])
			s[0], s[1], s[2], s[3] = s[0]+low&even, s[1]+low>>8&even, s[2]+high&even, s[3]+high>>8&even
		}
		for t := range counts {
			for code := range counts[t] {
				counts[t][code] += int(uint16(sums[t][code/8*2+code%2] >> (code % 8 / 2 * 16)))
			}
		}
	}
	return counts
}

// choiceBits has, for each choice, a bit for every table that was chosen no less lately.
func choiceBits(choices []byte) (size int) {
	chosen := [mostTables]int{-1, -2, -3, -4, -5, -6}
	for i, choice := range choices {
		last := chosen[choice]
		for _, at := range &chosen {
			size += int(uint64(last-at-1) >> 63)
		}
		chosen[choice] = i
	}
	return size
}

// huffman returns the lengths of a code in which even an unused symbol has one.
func huffman(counts []int) (lengths table) {
	type tree struct {
		weight, depth int
		codes         uint16
	}
	var trees []tree
	for code, count := range counts {
		trees = append(trees, tree{max(count, 1), 0, 1 << code})
	}
	for len(trees) > 1 {
		slices.SortStableFunc(trees, func(a, b tree) int { return cmp.Or(a.weight-b.weight, a.depth-b.depth) })
		a, b := trees[0], trees[1]
		trees = append(trees[2:], tree{a.weight + b.weight, 1 + max(a.depth, b.depth), a.codes | b.codes})
		for code := range counts {
			lengths[code] += int((a.codes | b.codes) >> code & 1)
		}
	}
	return lengths
}
