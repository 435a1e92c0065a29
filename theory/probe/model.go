package probe

import (
	"context"
	"encoding/binary"
	"errors"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/math/gf2poly"
	"github.com/crush-rng/crush/theory/f2"
)

// A model is the linear engine of a probed source.
type model struct {
	*prober
	polynomial gf2poly.Poly
	// words are those of the state whose xor is the engine's value, each by its first
	// lane. They are nil if the output is linear itself.
	words []int
}

func (m model) entry(ctx context.Context) (*generators.Entry, error) {
	p := periodicPart(m.polynomial)
	e := &generators.Entry{Name: m.info.Name, Width: max(m.info.Width, 32), Bits: m.info.Bits, StateBits: 8 * m.size, Seeds: m.info.Seeds}
	if m.words != nil {
		e.Bits = 8 * m.layout.laneBytes * m.wordLanes()
		e.Width = max(e.Bits, 32)
	}
	// The entry outlives the call, and a generator that hangs is stopped by its source.
	detached := context.WithoutCancel(ctx)
	e.Start = func(seed uint64) generators.Engine {
		first, err := m.first(detached, seed)
		if err != nil {
			return nil
		}
		return &recurrent{taps: p.Exponents()[:p.Weight()-1], window: first, wide: e.Width == 64}
	}
	s := generators.F2Linear{Degree: p.Degree()}
	if m.layout != nil {
		s.Factors = m.layout.components(p)
	}
	// Many columns of bits may each obey one short recurrence, as in R250. A long one
	// is assumed to span the state, as finding out would take long.
	const longRecurrence = 4096
	if 2*s.Degree <= e.StateBits && s.Degree <= longRecurrence {
		e.Structure = generators.F2Linear{Degree: e.StateBits}
		g, err := f2.Of(ctx, e)
		if err != nil {
			return nil, err
		}
		if s.Factors == nil {
			s.Factors = []int{s.Degree}
		}
		s.Degree = g.Dimension()
	}
	e.Structure = s
	if m.words != nil {
		engine := *e
		s.Unscrambled = &engine
		e.Structure = s
	}
	return e, nil
}

// first returns as many of the engine's values as fix the rest, at the top of 64 bits.
// They follow any steps in which bits are forgotten.
func (m model) first(ctx context.Context, seed uint64) ([]uint64, error) {
	n := m.polynomial.Degree()
	forgetting := n - periodicPart(m.polynomial).Degree()
	if m.words == nil {
		values, err := m.values(ctx, seed, n)
		if err != nil {
			return nil, err
		}
		return values[forgetting:], nil
	}
	t, err := m.trace(ctx, seed, nil, n)
	if err != nil {
		return nil, err
	}
	values, laneBits, lanes := make([]uint64, n), 8*m.layout.laneBytes, m.wordLanes()
	for _, word := range m.words {
		for i := range lanes {
			for step, x := range m.layout.series(t, word+i) {
				values[step] ^= x << (64 - laneBits*(lanes-i))
			}
		}
	}
	return values[forgetting:], nil
}

// A recurrent engine gives the values of its window, and goes on by their recurrence.
type recurrent struct {
	taps   []int
	window []uint64
	wide   bool
}

func (r *recurrent) Fill(words []uint32) {
	for len(words) > 0 {
		var next uint64
		for _, tap := range r.taps {
			next ^= r.window[tap]
		}
		x := r.window[0]
		r.window = append(r.window[1:], next)
		if r.wide {
			words[0], words = uint32(x), words[1:]
		}
		words[0], words = uint32(x>>32), words[1:]
	}
}

func (r *recurrent) MarshalBinary() ([]byte, error) {
	return binary.Append(nil, binary.LittleEndian, r.window)
}

func (r *recurrent) UnmarshalBinary(data []byte) error {
	if len(data) != 8*len(r.window) {
		return errors.New("the state has the wrong size")
	}
	_, err := binary.Decode(data, binary.LittleEndian, r.window)
	return err
}
