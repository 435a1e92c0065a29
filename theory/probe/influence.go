package probe

import (
	"bytes"
	"context"
	"slices"

	"github.com/crush-rng/crush/generators"
)

// The experiments here overwrite the state. One that breaks the generator, as a stale
// pointer would, only shows nothing.

// isWhole reports whether a state that one run reached makes another go on as that did.
func (p *prober) isWhole(ctx context.Context) bool {
	const compared = 256
	later := 37 // a prime, so that an index outside is unlikely to be where it began
	if p.layout != nil && p.layout.turn != 0 {
		later = len(p.layout.moving) // whole turns
	}
	first, err := p.trace(ctx, p.seed(0), nil, later+compared)
	if err != nil {
		return false
	}
	second, err := p.trace(ctx, p.seed(1), first.States[later], compared)
	return err == nil && bytes.HasSuffix(first.Values, second.Values)
}

// matters reports whether the first value of a trace changes with one lane of its state.
func (p *prober) matters(ctx context.Context, t generators.Trace, offset int) bool {
	state := slices.Clone(t.States[0])
	for i := range p.layout.laneBytes {
		state[offset+i] ^= 0xa7
	}
	changed, err := p.trace(ctx, p.seed(0), state, 1)
	return err == nil && !bytes.HasPrefix(t.Values, changed.Values)
}

// wordLanes is how many lanes of the state stand in for a scrambled value.
func (p *prober) wordLanes() int {
	n := max(p.info.Width/8/p.layout.laneBytes, 1)
	for len(p.layout.moving)%n != 0 {
		n /= 2
	}
	return n
}

// engineWords returns the first lane of the first word that the scrambler reads. If that
// does not show all of the engine, words of its other components follow.
func (p *prober) engineWords(ctx context.Context, t generators.Trace) []int {
	l, n := p.layout, p.wordLanes()
	first := max(slices.IndexFunc(l.moving, func(offset int) bool { return p.matters(ctx, t, offset) }), 0) / n * n
	words, shown := []int{first}, l.polynomials[first]
	for lane := 0; lane < len(l.moving); lane += n {
		if more := lcm(shown, l.polynomials[lane]); !periodicPart(more).Equal(periodicPart(shown)) {
			words, shown = append(words, lane), more
		}
	}
	return words
}

// counterBits returns the logarithm of the longest period of a counter that the values depend on.
func (p *prober) counterBits(ctx context.Context, t generators.Trace) (most int) {
	for _, c := range p.layout.counters {
		if isIndex := c.byOne && p.layout.turn != 0; !isIndex && p.matters(ctx, t, c.offset) {
			most = max(most, c.periodLog2)
		}
	}
	return most
}
