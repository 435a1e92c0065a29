package generators

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/internal/machine/word"
)

// combinedEntry is the sum or xor of two entries, which info describes.
func combinedEntry(op operation, info Info, a, b Entry, secondSeed func(seed uint64) uint64) *Entry {
	return &Entry{
		Name: info.Name, Family: "combined", Width: info.Width, Bits: info.Bits, StateBits: a.StateBits + b.StateBits,
		Citation: a.Citation + "; and " + b.Citation,
		Seeding:  "the first generator takes the seed, and the second one drawn from it",
		Checked:  "each part is checked alone",
		Seeds:    info.Seeds, Unrepeatable: info.Opaque,
		Structure: op.structure(a.Structure, b.Structure),
		Start: func(seed uint64) Engine {
			g := &pair{
				op: op, width: info.Width, widths: [2]int{a.Width, b.Width},
				parts: [2]Engine{a.Start(seed), b.Start(secondSeed(seed))},
				other: word.Aligned[uint32](combineBytes / 4),
			}
			if g.parts[0] == nil || g.parts[1] == nil {
				return nil
			}
			first, firstJumps := g.parts[0].(Jumper)
			second, secondJumps := g.parts[1].(Jumper)
			if firstJumps && secondJumps {
				return jumpingPair{g, first, second}
			}
			return g
		},
	}
}

// structure returns the algebra that survives the operation, if any does.
func (op operation) structure(a, b Structure) Structure {
	switch a := a.(type) {
	case F2Linear:
		if b, ok := b.(F2Linear); ok && op == opXor && a.Unscrambled == nil && b.Unscrambled == nil {
			return F2Linear{Degree: a.Degree + b.Degree, Factors: slices.Concat(a.components(), b.components())}
		}
	case Congruential:
		if b, ok := b.(Congruential); ok && op == opSum && new(big.Int).GCD(nil, nil, a.Modulus, b.Modulus).BitLen() == 1 {
			return Combined{Parts: []Congruential{a, b}, Signs: []int{1, 1}}
		}
	}
	return nil
}

func (s F2Linear) components() []int {
	if s.Factors == nil {
		return []int{s.Degree}
	}
	return s.Factors
}

// A pair is the engine of a combined entry.
type pair struct {
	op     operation
	width  int
	widths [2]int
	parts  [2]Engine
	other  []uint32
	wide   []uint64 // the values of a part that is wider than the result
}

func (g *pair) Fill(words []uint32) {
	for chunk := range slices.Chunk(words, len(g.other)) {
		g.fillPart(0, chunk)
		g.fillPart(1, g.other[:len(chunk)])
		g.op.apply(word.Cast[byte](chunk), word.Cast[byte](g.other[:len(chunk)]), g.width/8)
	}
}

func (g *pair) fillPart(i int, words []uint32) {
	if g.widths[i] == g.width {
		g.parts[i].Fill(words)
		return
	}
	if g.wide == nil {
		g.wide = word.Aligned[uint64](len(g.other))
	}
	g.parts[i].Fill(word.Cast[uint32](g.wide[:len(words)]))
	word.Narrow(words, g.wide[:len(words)], 32)
}

// MarshalBinary returns the length of the first state, and then both.
func (g *pair) MarshalBinary() ([]byte, error) {
	first, err := g.parts[0].MarshalBinary()
	if err != nil {
		return nil, err
	}
	second, err := g.parts[1].MarshalBinary()
	if err != nil {
		return nil, err
	}
	return append(appendField(nil, first), second...), nil
}

func (g *pair) UnmarshalBinary(data []byte) error {
	first, second, ok := cutField(data)
	if !ok {
		return errors.New("the state is too short")
	}
	if err := g.parts[0].UnmarshalBinary(first); err != nil {
		return err
	}
	return g.parts[1].UnmarshalBinary(second)
}

type jumpingPair struct {
	*pair
	first, second Jumper
}

func (g jumpingPair) Jump(ctx context.Context, n *big.Int) error {
	before, err := g.first.MarshalBinary()
	if err != nil {
		return err
	}
	if err := g.first.Jump(ctx, n); err != nil {
		return err
	}
	if err := g.second.Jump(ctx, n); err != nil {
		return errors.Join(err, g.first.UnmarshalBinary(before))
	}
	return nil
}
