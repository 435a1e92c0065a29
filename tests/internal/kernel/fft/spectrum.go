// Package fft finds the power spectra of strings of bits, taken as ±1. A [Meter]
// takes one string of any length, and a [Spectrum] sums many whose length is a power
// of two.
//
// A Spectrum wants only powers, which saves much of the usual work. Two strings share one
// complex transform, as its real and imaginary parts. The first step splits it, by
// table look-up, into eight that run side by side in vector lanes. And the results
// stay in their scrambled order until the sums are read.
package fft

import (
	"context"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
)

// MinLogLength is the logarithm of the shortest length.
const MinLogLength = 5

const (
	lanes = 8
	// A row is a complex number in each lane: the real parts, then the imaginary.
	rowSize = 2 * lanes
	// cachedRows fit in any first-level cache.
	cachedRows = 128
)

// A Spectrum sums |f_k|² over strings of n bits, where f is the discrete Fourier
// transform of a string and n is a power of two.
//
// A string is a polynomial, and f_k its value at the k-th power of a root of unity.
// Each step takes remainders by the factors of the last step's modulus, down to
// x less one such power. Lane q ends with the frequencies that are q modulo 8.
type Spectrum struct {
	n     int
	rows  []float64
	sums  []float64
	steps []step
	// combs has a byte for each row, for the two strings of the next transform.
	combs   [2][]uint8
	waiting bool // the first is filled
	// eighths has the transform of each byte. Silence is all zeros.
	eighths, silence *byteTable
}

// Memory returns the bytes that a Spectrum takes.
func Memory(logLength int) int64 { return 41<<logLength + 2*8*byteTableSize }

// NewSpectrum returns a Spectrum of strings of 2^logLength bits. Its buffers come
// from the context's arena.
func NewSpectrum(ctx context.Context, logLength int) *Spectrum {
	n := 1 << logLength
	return &Spectrum{
		n:       n,
		rows:    mem.Dirty[float64](ctx, 2*n),
		sums:    mem.Make[float64](ctx, n),
		steps:   plan(ctx, n),
		combs:   [2][]uint8{mem.Dirty[uint8](ctx, n/lanes), mem.Dirty[uint8](ctx, n/lanes)},
		eighths: newByteTable(ctx),
		silence: (*byteTable)(mem.Make[float64](ctx, byteTableSize)),
	}
}

// Add adds a string, most significant bit first.
func (s *Spectrum) Add(str []uint64) {
	if s.waiting = !s.waiting; s.waiting {
		comb(s.combs[0], str)
		return
	}
	comb(s.combs[1], str)
	s.transform(s.eighths)
}

// Drain sets powers[k] to the sum at frequency k, for at most n frequencies, and
// starts the sums again.
func (s *Spectrum) Drain(powers []float64) {
	if s.waiting {
		s.transform(s.silence)
		s.waiting = false
	}
	shift := bits.LeadingZeros32(uint32(s.n/lanes)) + 1
	at := func(k int) float64 { return s.sums[int(bits.Reverse32(uint32(k/lanes))>>shift)*lanes+k%lanes] }
	for k := range powers {
		// The cross terms of the two strings cancel between k and -k.
		powers[k] = (at(k) + at(-k&(s.n-1))) / 2
	}
	clear(s.sums)
}

func (s *Spectrum) transform(second *byteTable) {
	if !spreadVector(s.rows, s.combs[0], s.combs[1], s.eighths, second) {
		spread(s.rows, s.combs[0], s.combs[1], s.eighths, second)
	}
	s.descend(s.steps, 0)
}

// descend takes one block of the first step through all steps, and adds its powers
// to the sums. It goes depth first until a block fits in cache.
func (s *Spectrum) descend(steps []step, block int) {
	size := steps[0].blockRows
	rows := s.rows[block*size*rowSize:][:size*rowSize]
	if size > cachedRows {
		steps[0].apply(rows, block)
		for part := range steps[0].radix {
			s.descend(steps[1:], block*steps[0].radix+part)
		}
		return
	}
	for _, step := range steps {
		step.apply(rows, block)
		block *= step.radix
	}
	if sums := s.sums[block*lanes:][:size*lanes]; !addPowersVector(sums, rows) {
		addPowers(sums, rows)
	}
}

func addPowers(sums, rows []float64) {
	for ; len(rows) >= rowSize; sums, rows = sums[lanes:], rows[rowSize:] {
		row := (*row)(rows)
		for lane := range sums[:lanes] {
			z := row.at(lane)
			sums[lane] += float64(z.re*z.re) + float64(z.im*z.im)
		}
	}
}
