// Package lz78 cuts a string of bits into phrases, as Ziv and Lempel's compressor
// of 1978 does: each phrase is the shortest that differs from all earlier ones.
package lz78

import (
	"context"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/machine/word"
)

// MinLogLength and MaxLogLength bound the logarithm of a string's length.
const (
	MinLogLength = 8
	MaxLogLength = 28
)

// A Parser counts the phrases of strings of one length.
type Parser struct {
	// text has a spare word, for the bits that follow the string.
	text  []uint64
	short trie
	long  phraseSet
}

// shape returns the longest phrase of the trie, and how many can be longer.
// Most phrases of a random string are then in the trie's last six levels, which
// take as little cache as they can.
func shape(logLength int) (depth, longer int) {
	depth = logLength - 3
	if logLength < 24 {
		depth++
	}
	return depth, 1 << logLength / (depth + 1)
}

// Memory returns the bytes that a Parser takes.
func Memory(logLength int) int64 {
	depth, longer := shape(logLength)
	return 8 * int64(1<<logLength/64+1+trieWords(depth)+setWords(longer))
}

// NewParser returns a Parser for strings of 2^logLength bits. Its buffers come from
// the context's arena.
func NewParser(ctx context.Context, logLength int) *Parser {
	depth, longer := shape(logLength)
	text := mem.Dirty[uint64](ctx, 1<<logLength/64+1)
	return &Parser{text, newTrie(ctx, depth), newPhraseSet(ctx, text, longer)}
}

// Text is where the caller puts a string, most significant bit first.
func (p *Parser) Text() []uint64 { return p.text[:len(p.text)-1] }

// Count returns the number of phrases in the text. As in TestU01, an unfinished
// phrase at the end counts only if a longer phrase begins with it. The only error
// is the context's.
func (p *Parser) Count(ctx context.Context) (int, error) {
	p.short.reset()
	p.long.reset()
	n, after := 64*len(p.Text()), &p.text[len(p.text)-1]
	*after = 0
	at, count := 0, 0
	for at < n {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if p.short.depth >= scoutedDepth {
			p.scout(at)
		}
		for stop := min(n, at+scouts*stretchBits); at < stop; count++ {
			var typical int
			at, typical = p.addTypical(at, min(stop, n-2*64))
			count += typical
			length := p.longest(at, n-at+1) + 1
			if at+length > n {
				*after = 1 << 63
				if at+length > n+1 || p.longest(at, n-at+1) > n-at {
					count++
				}
				return count, nil
			}
			if length <= p.short.depth {
				p.short.add(word.Window(p.text, at), length)
			} else {
				p.long.add(at, length)
			}
			at += length
		}
	}
	return count, nil
}

// longest returns the length of the longest phrase with which the text goes on from
// at. It may stop looking once the length reaches the limit.
func (p *Parser) longest(at, limit int) int {
	length := p.short.longest(word.Window(p.text, at))
	if length < p.short.depth {
		return length
	}
	return p.long.longest(at, length, limit)
}

// addTypical adds the phrases that start before stop, for as long as they end in
// the trie's last tier, below a root that is there. It returns where it stopped,
// and how many it added.
func (p *Parser) addTypical(at, stop int) (end, count int) {
	text, cells := p.text, p.short.tiers[len(p.short.tiers)-1]
	beyond := p.short.depth + 1
	shift := uint(64 - p.short.depth)
	for ; at < stop; count++ {
		prefix := word.Window(text, at) >> (shift & 63)
		cell := &cells[prefix>>(tierLevels-1)]
		missing := paths[prefix%branches] &^ *cell
		if missing == 0 || missing&rootNode != 0 {
			break
		}
		*cell |= missing & -missing
		at += beyond - bits.OnesCount64(missing)
	}
	return at, count
}
