// Package lattice has the spectral test.
//
// The tuples of outputs of a generator that is linear modulo an integer lie on a
// lattice, and so on families of parallel hyperplanes. An integer vector h for
// which h·u is the same modulo 1 at every tuple u is a dual vector, and gives
// planes that are 1/|h| apart. The test finds the shortest dual vector, whose
// length ν gives the widest empty gaps.
//
// Start with [Of], then call [Lattice.Standard].
package lattice

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/math/modpoly"
	"github.com/crush-rng/crush/internal/math/reduce"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/recurrence"
	"github.com/crush-rng/crush/theory/internal/request"
)

// MaxDimension is the most outputs in a tuple. A proof is quick up to 48
// dimensions, and then takes nearly twice as long with each one more.
const MaxDimension = reduce.MaxRank

// A Lattice holds the tuples of a generator's outputs, from all its states. It
// comes from [Of], and is safe for concurrent use.
type Lattice struct {
	// parts are the recurrences whose outputs add up to the generator's, and
	// modulus is the least common multiple of theirs.
	parts   []*modpoly.Ring
	modulus *big.Int
	// Up to order outputs can fill the whole grid of 2^grid points a side.
	order int
	grid  float64
	// lags are those of the recurrence's terms, if there is just one recurrence.
	lags []int
	// streams picks outputs, and kept says which steps give an output at all.
	streams, kept stride
	notes         []string
}

// A stride takes run terms from each block. The zero value takes all.
type stride struct{ run, block *big.Int }

// position returns the place of the i-th term that is taken.
func (s stride) position(i *big.Int) *big.Int {
	if s.run == nil {
		return i
	}
	blocks, rest := new(big.Int).QuoRem(i, s.run, new(big.Int))
	return blocks.Mul(blocks, s.block).Add(blocks, rest)
}

// Of returns the lattice of a generator. If it has none, the error matches
// [theory.ErrNotApplicable].
func Of(e *generators.Entry) (*Lattice, error) {
	if err := request.Applies(theory.Spectral, e); err != nil {
		return nil, err
	}
	parts, err := recurrence.Parts(e.Structure)
	if err != nil {
		return nil, err
	}
	l := &Lattice{modulus: big.NewInt(1), order: len(parts[0].Multipliers)}
	for _, p := range parts {
		m := p.Modulus
		if isMultiplicativeBinary(p) {
			m = new(big.Int).Rsh(m, 2)
			l.notes = append(l.notes, quarterNote(p.Multipliers[0]))
		}
		l.parts = append(l.parts, modpoly.NewRing(m, p.Multipliers))
		l.order = min(l.order, len(p.Multipliers))
		l.modulus.Div(l.modulus, new(big.Int).GCD(nil, nil, l.modulus, m)).Mul(l.modulus, m)
	}
	l.grid = number.Log2(l.modulus)
	switch s := e.Structure.(type) {
	case generators.Combined:
		l.notes = append(l.notes, "A combined generator is tested through the single recurrence that it equals, or follows closely.")
	case generators.Carry:
		l.setCarry(s)
	default:
		l.lags = l.parts[0].Lags()
	}
	return l, nil
}

// isMultiplicativeBinary reports an LCG with no increment, an odd multiplier
// and a power of two for its modulus.
func isMultiplicativeBinary(p generators.Congruential) bool {
	e := p.Modulus.BitLen() - 1
	return len(p.Multipliers) == 1 && p.Increment.Sign() == 0 && p.Multipliers[0].Bit(0) == 1 &&
		e >= 3 && int(p.Modulus.TrailingZeroBits()) == e
}

func quarterNote(a *big.Int) string {
	note := "The generator is multiplicative with a power-of-two modulus m, so one cycle lies on a lattice of modulus m/4."
	if a.Bit(1) == a.Bit(2) {
		note += " The multiplier is ±1 modulo 8, so a cycle fills only part of that lattice, and is worse than these figures."
	}
	return note
}

func (l *Lattice) setCarry(s generators.Carry) {
	l.order, l.grid = len(s.Multipliers), min(l.grid, number.Log2(s.Base))
	l.notes = append(l.notes, "A generator with carry is tested through the LCG that it follows to within one unit of its output.")
	if s.Keep > 0 {
		l.kept = stride{big.NewInt(int64(s.Keep)), big.NewInt(int64(s.Block))}
		l.notes = append(l.notes, fmt.Sprintf("It keeps %d values of every %d, and index 0 is the first of a block.", s.Keep, s.Block))
		if s.Keep <= l.order {
			return // no block holds all the terms of the recurrence
		}
	}
	for i, a := range s.Multipliers {
		if a.Sign() != 0 {
			l.lags = append(l.lags, i+1)
		}
	}
}

// Streams returns the lattice of streams that start spacing outputs apart. Its
// tuples take the first run outputs of one stream, then those of the next.
func (l *Lattice) Streams(run int, spacing *big.Int) (*Lattice, error) {
	switch {
	case l.streams.run != nil:
		return nil, errors.New("the lattice is already that of streams")
	case run < 1:
		return nil, fmt.Errorf("a stream must give at least 1 output, not %d", run)
	case spacing == nil || spacing.Cmp(big.NewInt(int64(run))) < 0:
		return nil, fmt.Errorf("the distance between streams must be at least %d, not %d", run, spacing)
	}
	streams := *l
	streams.streams, streams.lags = stride{big.NewInt(int64(run)), new(big.Int).Set(spacing)}, nil
	return &streams, nil
}

// Leapfrog returns the lattice of a stream that takes every k-th output.
func (l *Lattice) Leapfrog(k *big.Int) (*Lattice, error) { return l.Streams(1, k) }

// Modulus returns that of the lattice, which may not be the generator's own.
func (l *Lattice) Modulus() *big.Int { return new(big.Int).Set(cmp.Or(l.modulus, new(big.Int))) }

// Order returns the most successive outputs that can take all their values
// independently. The lattice shows only in more dimensions than this.
func (l *Lattice) Order() int { return l.order }

// Notes says, in sentences, how the lattice differs from the plain one of the
// generator's modulus.
func (l *Lattice) Notes() []string { return slices.Clone(l.notes) }

// Terms returns the indices of the outputs that one step of the recurrence
// ties together, such as 0, 31 and 55 for lags 55 and 24. A long, sparse
// recurrence is at its worst there, and looks perfect in successive dimensions.
// It returns nil where there are no such indices, or too many.
func (l *Lattice) Terms() theory.Indices {
	if len(l.lags) == 0 || len(l.lags) >= MaxDimension/2 {
		return nil
	}
	longest := l.lags[len(l.lags)-1]
	var indices []int
	for _, lag := range slices.Backward(l.lags) {
		indices = append(indices, longest-lag)
	}
	return theory.At(append(indices, longest)...)
}
