package fft

import (
	"context"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/machine/word"
)

// A Meter finds |f_k|² for one string of n bits at a time, where f is its discrete
// Fourier transform.
//
// If n is even and has no factor but 2 and 5, each pair of bits is one complex
// number, in a transform of half the length. Any other n takes Bluestein's way,
// which makes the transform a convolution with a chirp, at several times the cost.
type Meter struct {
	n     int
	grid  *grid
	out   vector
	roots roots
	// filter is the transform of the chirp, and product is room for the second
	// transform of a convolution. Both are nil for pairs.
	filter, product vector
}

// meterSize returns the length of a Meter's transforms, and whether it takes pairs.
func meterSize(n int) (size int, pairs bool) {
	if n%2 == 0 && smooth(n) {
		return n / 2, true
	}
	size = 4 * n
	for fives := 1; fives < size; fives *= 5 {
		length := fives
		for length < n+n/2 {
			length *= 2
		}
		size = min(size, length)
	}
	return size, false
}

// MeterMemory returns the bytes that a Meter takes.
func MeterMemory(n int) int64 {
	size, pairs := meterSize(n)
	if pairs {
		return 16*int64(size) + gridMemory(size)
	}
	return 3*16*int64(size) + gridMemory(size)
}

// NewMeter returns a Meter for strings of n ≥ 2 bits. Its buffers come from the
// context's arena, and the only error is the context's.
func NewMeter(ctx context.Context, n int) (*Meter, error) {
	size, pairs := meterSize(n)
	m := &Meter{n: n, grid: newGrid(ctx, size), out: mem.Dirty[float64](ctx, 2*size), roots: newRoots(2 * n)}
	if pairs {
		return m, nil
	}
	m.filter, m.product = mem.Dirty[float64](ctx, 2*size), mem.Dirty[float64](ctx, 2*size)
	return m, m.grid.transform(ctx, m.filter, func(dst *row, first, count int) {
		for lane := range count {
			lag := first + lane
			if lag >= n/2 {
				lag = size - lag
			}
			dst.set(lane, m.chirp(lag).conjugate())
		}
	})
}

// chirp returns exp(πi·j²/n).
func (m *Meter) chirp(j int) number { return m.roots.power(int(int64(j) * int64(j) % int64(2*m.n))) }

// Below returns how many of the first n/2 frequencies of a string, most significant
// bit first, have a power below the limit. The only error is the context's.
func (m *Meter) Below(ctx context.Context, str []uint64, limit float64) (int, error) {
	if m.filter != nil {
		return m.belowByChirp(ctx, str, limit)
	}
	err := m.grid.transform(ctx, m.out, func(dst *row, first, _ int) {
		bits := word.Window(str, 2*first)
		for lane := 0; lane < lanes; lane, bits = lane+2, bits<<4 {
			signs := &nibbleSigns[bits>>60]
			dst[lane], dst[lanes+lane], dst[lane+1], dst[lanes+lane+1] = signs[0], signs[1], signs[2], signs[3]
		}
	})
	if err != nil {
		return 0, err
	}
	// The transforms of the even and of the odd bits are told apart by their symmetry.
	// They give twice f at k, and at its mirror.
	half, zero := m.n/2, m.out.at(0)
	below := oneIf((zero.re+zero.im)*(zero.re+zero.im) < limit)
	for k := 1; 2*k <= half; k++ {
		z, mirror := m.out.at(k), m.out.at(half-k).conjugate()
		even, odd := z.plus(mirror), z.minus(mirror).times(m.roots.power(2*k))
		below += oneIf(even.minusI(odd).norm() < 4*limit)
		if 2*k < half {
			below += oneIf(even.plusI(odd).norm() < 4*limit)
		}
	}
	return below, nil
}

func (m *Meter) belowByChirp(ctx context.Context, str []uint64, limit float64) (int, error) {
	if err := m.grid.transform(ctx, m.product, func(dst *row, first, count int) {
		*dst = row{}
		for j := first; j < min(first+count, m.n); j++ {
			dst.set(j-first, m.chirp(j).scaled(float64(str[j/64]>>(63-j%64)&1)*2-1))
		}
	}); err != nil {
		return 0, err
	}
	// The transform of the conjugate is the inverse, up to a scale and a conjugation.
	if err := m.grid.transform(ctx, m.out, func(dst *row, first, count int) {
		for lane := range count {
			dst.set(lane, m.product.at(first+lane).times(m.filter.at(first+lane)).conjugate())
		}
	}); err != nil {
		return 0, err
	}
	below, size := 0, float64(len(m.out)/2)
	for k := range m.n / 2 {
		below += oneIf(m.out.at(k).norm() < limit*size*size)
	}
	return below, nil
}

// nibbleSigns has the bits of each nibble as ±1, highest first.
var nibbleSigns = func() (signs [16][4]float64) {
	for nibble := range signs {
		for bit := range 4 {
			signs[nibble][bit] = float64(nibble>>(3-bit)&1*2 - 1)
		}
	}
	return signs
}()

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
