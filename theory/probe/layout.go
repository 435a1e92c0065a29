package probe

import (
	"context"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/math/gf2poly"
)

// A layout says what each lane of a state does. A lane is 32 bits, or less in a state
// whose size is no multiple of that, or that is small and gives narrow values.
type layout struct {
	laneBytes, lanes int
	// moving are the offsets of the lanes that are not constant, an index or a counter.
	moving   []int
	counters []counter
	indices  int
	// turn is how many of the moving lanes the start of the state moves on at each step.
	turn int
	// polynomials has the recurrence of each moving lane, counted from that start, or
	// nil for one that has none.
	polynomials []gf2poly.Poly
}

// A counter is a number that grows by a fixed step.
type counter struct {
	offset, periodLog2 int
	// byOne is set if it might be an index that is masked where it is used.
	byOne bool
}

func layoutOf(ctx context.Context, traces []generators.Trace, valueBytes int) *layout {
	const smallState = 16
	size := len(traces[0].States[0])
	l := &layout{laneBytes: min(size&-size, 4)}
	if size <= smallState {
		l.laneBytes = min(l.laneBytes, valueBytes)
	}
	l.lanes = size / l.laneBytes
	for offset := 0; offset < size; offset += l.laneBytes {
		l.classify(traces, offset)
	}
	l.follow(ctx, traces)
	if l.linear() || len(l.moving) < 2 {
		return l
	}
	// A word of an array is one lane or two, and its index may rise or fall.
	for _, turn := range []int{1, -1, 2, -2} {
		turned := *l
		turned.turn = turn
		turned.follow(ctx, traces)
		if turned.linear() {
			return &turned
		}
	}
	return l
}

func (l *layout) lane(state []byte, offset int) uint64 {
	return littleEndian(state[offset:][:l.laneBytes])
}

// classify sorts a lane by the differences between its successive values. A counter
// has one. An index has a second, where it wraps, and so has the upper half of a counter.
func (l *layout) classify(traces []generators.Trace, offset int) {
	laneBits := 8 * l.laneBytes
	mask := uint64(1)<<laneBits - 1
	var most []uint64
	for _, t := range traces {
		var differences []uint64
		for n, state := range t.States[1:] {
			d := (l.lane(state, offset) - l.lane(t.States[n], offset)) & mask
			if !slices.Contains(differences, d) {
				differences = append(differences, d)
			}
			if len(differences) > 2 {
				l.moving = append(l.moving, offset)
				return
			}
		}
		if len(differences) > len(most) {
			most = differences
		}
	}
	last := len(l.counters) - 1
	switch {
	case len(most) == 1 && most[0] != 0:
		l.counters = append(l.counters, counter{offset, laneBits - bits.TrailingZeros64(most[0]), most[0] == 1 || most[0] == mask})
	case len(most) == 2 && last >= 0 && l.counters[last].offset == offset-l.laneBytes && slices.Max(most)-slices.Min(most) == 1:
		l.counters[last].periodLog2 += laneBits
	case len(most) == 2:
		l.indices++
	}
}

// offset returns where a moving lane is before the first step.
func (l *layout) offset(lane int) int { return l.moving[lane] }

// series returns the values of a moving lane, counted from the start of the state at each step.
func (l *layout) series(t generators.Trace, lane int) []uint64 {
	values, count := make([]uint64, len(t.States)), len(l.moving)
	for n, state := range t.States {
		values[n] = l.lane(state, l.moving[((lane+n*l.turn)%count+count)%count])
	}
	return values
}

// follow finds the recurrence of each moving lane.
func (l *layout) follow(ctx context.Context, traces []generators.Trace) {
	l.polynomials = make([]gf2poly.Poly, len(l.moving))
	for lane := range l.moving {
		var runs [][]uint64
		for _, t := range traces {
			runs = append(runs, l.series(t, lane))
		}
		l.polynomials[lane] = recurrenceOf(runs, l.movingBits())
		if ctx.Err() != nil || l.polynomials[lane] == nil && l.turn != 0 {
			return
		}
	}
}

func (l *layout) movingBits() int { return 8 * l.laneBytes * len(l.moving) }

// liveBits leaves out the lanes that never changed, unless a counter might carry into them.
func (l *layout) liveBits() int {
	if l.counters != nil {
		return 8 * l.laneBytes * l.lanes
	}
	return l.movingBits() + 8*l.laneBytes*l.indices
}

func (l *layout) linearBits() (n int) {
	for _, p := range l.polynomials {
		if p != nil {
			n += 8 * l.laneBytes
		}
	}
	return n
}

func (l *layout) linear() bool {
	return len(l.moving) > 0 && l.linearBits() == l.movingBits() && l.polynomial().Degree() <= l.movingBits()
}

// polynomial returns the least that all lanes of a linear state obey.
func (l *layout) polynomial() gf2poly.Poly {
	all := one
	for _, p := range l.polynomials {
		all = lcm(all, p)
	}
	return all
}

// components returns the degrees of the independent generators that make up a recurrence,
// or nil if it is not made of the recurrences of several groups of lanes.
func (l *layout) components(whole gf2poly.Poly) (degrees []int) {
	product := one
	var seen []gf2poly.Poly
	for _, p := range l.polynomials {
		if p == nil {
			continue
		}
		if p = periodicPart(p); !slices.ContainsFunc(seen, p.Equal) {
			seen, product, degrees = append(seen, p), product.Mul(p), append(degrees, p.Degree())
		}
	}
	if len(degrees) < 2 || !product.Equal(whole) {
		return nil
	}
	return degrees
}
