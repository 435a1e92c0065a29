// Package blocked serves values one by one from an algorithm that makes them a block
// at a time.
package blocked

import (
	"context"
	"encoding/binary"
	"errors"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/word"
)

// New returns the engine of an algorithm whose blocks have count values of the given
// width. The Fill of blocks is asked only for whole blocks. If it is a
// [generators.Jumper], its Jump counts blocks, and the result can jump too.
func New(blocks generators.Engine, count, width int) generators.Engine {
	size := width / 32
	g := &engine{blocks: blocks, size: size, last: word.Aligned[uint32](count * size), used: count * size}
	if jumper, ok := blocks.(generators.Jumper); ok {
		return jumping{g, jumper}
	}
	return g
}

type engine struct {
	blocks generators.Engine
	size   int      // of a value, in words
	last   []uint32 // the block that was begun last
	used   int      // how many of its words are out
}

func (g *engine) Fill(words []uint32) {
	n := copy(words, g.last[g.used:])
	words, g.used = words[n:], g.used+n
	whole := len(words) - len(words)%len(g.last)
	if whole > 0 {
		g.blocks.Fill(words[:whole])
	}
	if whole < len(words) {
		g.blocks.Fill(g.last)
		g.used = copy(words[whole:], g.last)
	}
}

// The saved state is how many words of the last block are out, in countBytes; that
// block, with zeros for those words; and the state of the algorithm.
const countBytes = 4

func (g *engine) MarshalBinary() ([]byte, error) {
	state, err := g.blocks.MarshalBinary()
	if err != nil {
		return nil, err
	}
	count := binary.LittleEndian.AppendUint32(nil, uint32(g.used))
	return slices.Concat(count, make([]byte, 4*g.used), word.Cast[byte](g.last[g.used:]), state), nil
}

func (g *engine) UnmarshalBinary(data []byte) error {
	last := word.Cast[byte](g.last)
	if len(data) < countBytes+len(last) {
		return errors.New("the state is too short")
	}
	used := binary.LittleEndian.Uint32(data)
	if used > uint32(len(g.last)) || int(used)%g.size != 0 {
		return errors.New("the position is not that of a value in the block")
	}
	if err := g.blocks.UnmarshalBinary(data[countBytes+len(last):]); err != nil {
		return err
	}
	copy(last, data[countBytes:])
	g.used = int(used)
	return nil
}

type jumping struct {
	*engine
	jumper generators.Jumper
}

func (g jumping) Jump(ctx context.Context, n *big.Int) error {
	pastBlock := new(big.Int).Mul(n, big.NewInt(int64(g.size)))
	pastBlock.Sub(pastBlock, big.NewInt(int64(len(g.last)-g.used)))
	if pastBlock.Sign() <= 0 {
		g.used = len(g.last) + int(pastBlock.Int64())
		return nil
	}
	whole, within := pastBlock.QuoRem(pastBlock, big.NewInt(int64(len(g.last))), new(big.Int))
	if err := g.jumper.Jump(ctx, whole); err != nil {
		return err
	}
	g.used = len(g.last)
	if within.Sign() > 0 {
		g.blocks.Fill(g.last)
		g.used = int(within.Int64())
	}
	return nil
}
