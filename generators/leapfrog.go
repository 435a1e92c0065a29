package generators

import (
	"context"
	"fmt"
	"math/big"

	"github.com/crush-rng/crush/internal/machine/word"
)

// Leapfrog returns one of k substreams that share the generator's values in turn: the
// one that has values index, index+k, index+2k and so on, counted from 0. K is from
// 1 to 4096, and each value costs k of the generator's. It can jump if the
// generator can.
func (e *Entry) Leapfrog(index, k int) (*Entry, error) {
	if err := e.validate(); err != nil {
		return nil, err
	}
	if err := checkStreamCount(k); err != nil {
		return nil, err
	}
	if index < 0 || index >= k {
		return nil, fmt.Errorf("there is no stream %d among %d, which count from 0", index, k)
	}
	leap, start := *e, e.Start
	leap.Name = fmt.Sprintf("%s (leapfrog %d of %d)", e.Name, index, k)
	leap.forgetPeriod()
	leap.StreamLog2, leap.SubstreamLog2, leap.Structure = 0, 0, nil
	leap.Start = func(seed uint64) Engine {
		inner, size := start(seed), leap.Width/32
		if inner == nil {
			return nil
		}
		g := &leapfrog{inner, index, k, size, word.Aligned[uint32](maxStreams * size)}
		if jumper, ok := g.Engine.(Jumper); ok {
			return jumpingLeapfrog{g, jumper}
		}
		return g
	}
	return &leap, nil
}

// A leapfrog takes whole rounds of k values, so its state is its engine's.
type leapfrog struct {
	Engine
	index, k int
	size     int // of a value, in words
	scratch  []uint32
}

func (g *leapfrog) Fill(words []uint32) {
	round := g.k * g.size
	for len(words) > 0 {
		rounds := min(len(words)/g.size, len(g.scratch)/round)
		g.Engine.Fill(g.scratch[:rounds*round])
		if g.size == 1 {
			gather(words[:rounds], g.scratch[g.index:], g.k)
		} else {
			gather(word.Cast[uint64](words)[:rounds], word.Cast[uint64](g.scratch)[g.index:], g.k)
		}
		words = words[rounds*g.size:]
	}
}

// gather fills dst with values of src that are stride apart.
func gather[V Value](dst, src []V, stride int) {
	for i := range dst {
		dst[i] = src[i*stride]
	}
}

type jumpingLeapfrog struct {
	*leapfrog
	jumper Jumper
}

func (g jumpingLeapfrog) Jump(ctx context.Context, n *big.Int) error {
	return g.jumper.Jump(ctx, new(big.Int).Mul(n, big.NewInt(int64(g.k))))
}
