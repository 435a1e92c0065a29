package fft

import (
	"context"

	"github.com/crush-rng/crush/internal/machine/mem"
)

// A vector holds complex numbers, each real part before its imaginary one.
type vector []float64

func (v vector) at(i int) number     { return number{v[2*i], v[2*i+1]} }
func (v vector) set(i int, z number) { v[2*i], v[2*i+1] = z.re, z.im }

// load copies count numbers, from the given one on, to the lanes of a row.
func (v vector) load(dst *row, first, count int) {
	v = v[2*first:][:2*count]
	for lane := range count {
		dst.set(lane, v.at(lane))
	}
}

// smooth reports whether n has no prime factor but 2 and 5.
func smooth(n int) bool {
	for n%5 == 0 {
		n /= 5
	}
	return n&(n-1) == 0
}

// A strip transforms a column of numbers in each lane. Its length is smooth.
type strip struct {
	rows  []float64
	steps []step
	// frequencies has the frequency that each row ends with.
	frequencies []int
}

func newStrip(ctx context.Context, n int) strip {
	s, roots := strip{rows: mem.Make[float64](ctx, n*rowSize), frequencies: []int{0}}, newRoots(n)
	for size := n; size > 1; {
		// The order in which a step leaves the parts of a block.
		order := []int{0, 1}
		if size%5 == 0 {
			order = []int{0, 1, 2, 3, 4}
		} else if size%4 == 0 {
			order = []int{0, 2, 1, 3}
		}
		radix, blocks := len(order), len(s.frequencies)
		next := step{radix, size, mem.Dirty[float64](ctx, blocks*(radix-1)*rowSize)}
		size /= radix
		rest, parts := next.twiddles, make([]int, 0, blocks*radix)
		for _, lowest := range s.frequencies {
			for power := 1; power < radix; power, rest = power+1, rest[rowSize:] {
				twiddle := roots.power(lowest * size * power)
				for lane := range lanes {
					(*row)(rest).set(lane, twiddle)
				}
			}
			for _, part := range order {
				parts = append(parts, lowest+part*blocks)
			}
		}
		s.steps, s.frequencies = append(s.steps, next), parts
	}
	return s
}

func (s strip) row(i int) *row { return (*row)(s.rows[i*rowSize:]) }

func (s strip) transform() {
	for _, step := range s.steps {
		step.apply(s.rows, 0)
	}
}

// A grid transforms a smooth number of complex numbers. It takes them as a matrix
// that is nearly square, so that strips of its columns, and then of its rows, stay
// in cache.
type grid struct {
	height, width int
	down, across  strip
	roots         roots
}

func newGrid(ctx context.Context, n int) *grid {
	height := gridHeight(n)
	return &grid{height, n / height, newStrip(ctx, height), newStrip(ctx, n/height), newRoots(n)}
}

// gridHeight returns the greatest divisor of n that does not pass its root.
func gridHeight(n int) int {
	height := 1
	for d := 2; d*d <= n; d++ {
		if n%d == 0 {
			height = d
		}
	}
	return height
}

// gridMemory returns the bytes of a grid's strips and their twiddles.
func gridMemory(n int) int64 {
	height := gridHeight(n)
	return 2 * 8 * rowSize * int64(height+n/height)
}

// transform sets out to the transform of the numbers that load gives, as
// [vector.load] does. The only error is the context's.
func (g *grid) transform(ctx context.Context, out vector, load func(dst *row, first, count int)) error {
	for column := 0; column < g.width && ctx.Err() == nil; column += lanes {
		count := min(lanes, g.width-column)
		for i := range g.height {
			load(g.down.row(i), i*g.width+column, count)
		}
		g.down.transform()
		for i, k := range g.down.frequencies {
			from, twiddle, turn := g.down.row(i), g.roots.power(k*column), g.roots.power(k)
			for lane := range count {
				out.set((column+lane)*g.height+k, from.at(lane).times(twiddle))
				twiddle = twiddle.times(turn)
			}
		}
	}
	for column := 0; column < g.height && ctx.Err() == nil; column += lanes {
		count := min(lanes, g.height-column)
		for i := range g.width {
			out.load(g.across.row(i), i*g.height+column, count)
		}
		g.across.transform()
		for i, k := range g.across.frequencies {
			from, to := g.across.row(i), out[2*(k*g.height+column):][:2*count]
			for lane := range count {
				to.set(lane, from.at(lane))
			}
		}
	}
	// Lanes that a narrow strip leaves unused would grow without bound.
	clear(g.down.rows)
	clear(g.across.rows)
	return ctx.Err()
}
