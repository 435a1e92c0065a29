package lz78

import "math/bits"

// A phrase starts where the last one ended, so a parse waits for one cache miss at
// a time. But parses from different starts soon fall into step, and the trie changes
// slowly. So scouts go first, each through its own stretch of the text and all at
// once, without writing. Their misses overlap, and they leave in cache nearly every
// word that the real parse then needs. They have no bearing on the result.
const (
	scouts = 12
	// stretchBits keeps the lines that all scouts touch within a second-level cache.
	stretchBits = 8192
	// overlapBits takes a scout on into the next stretch, whose own scout is not yet
	// in step.
	overlapBits = 2048
	// scoutedDepth is that of the first trie to outgrow the cache.
	scoutedDepth = 22
)

// scout warms the cache for the scouts·stretchBits bits from at.
func (p *Parser) scout(at int) {
	text, tiers := p.text, p.short.tiers
	upper, lower := tiers[len(tiers)-2], tiers[len(tiers)-1]
	shift, least := uint(64-p.short.depth), uint(p.short.depth+1-2*tierLevels)
	wrap := uint(len(text) - 2)
	var places [scouts]uint
	for i := range places {
		places[i] = uint(at + i*stretchBits)
	}
	for end := uint(at + stretchBits + overlapBits); places[0] < end; {
		for i, place := range &places {
			j, by := place/64&wrap, place%64
			prefix := (text[j]<<by | text[j+1]>>1>>(by^63)) >> (shift & 63)
			above := prefix >> tierLevels
			places[i] = place + least + uint(bits.OnesCount64(upper[above/branches]&paths[above%branches])+
				bits.OnesCount64(lower[prefix/branches]&paths[prefix%branches]))
		}
	}
}
