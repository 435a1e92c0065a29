package integrate

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/theory/points"
)

// A Rule says where the points come from. It has a Set or a Source.
type Rule struct {
	// Name is for reports.
	Name string
	// Set is randomised afresh for each replicate, by each of Randomisations in
	// turn. With none, it gets [DefaultRandomisation].
	Set            points.Set
	Randomisations []points.Randomisation
	// Source gives independent points, for plain Monte Carlo. It must take a seed.
	Source generators.Source
}

// DefaultRandomisation returns Owen's scramble for a digital net or sequence in
// one base, and a shift for any other set, Halton's among them.
func DefaultRandomisation(set points.Set) points.Randomisation {
	if points.Describe(set).Base > 0 {
		return points.Owen
	}
	return points.Shift
}

func (r Rule) check(dims int) error {
	switch {
	case (r.Set == nil) == (r.Source == nil):
		return errors.New("a rule needs a point set or a source, and not both")
	case r.Set != nil && r.Set.Dimensions() != dims:
		return fmt.Errorf("%s has %d dimensions, and the integrand has %d", r.Name, r.Set.Dimensions(), dims)
	case r.Set != nil && r.Set.Len() == 0:
		return fmt.Errorf("%s has no points", r.Name)
	case r.Source != nil && r.Source.Info().Access != generators.Seeded:
		return fmt.Errorf("%s takes no seed, and each replicate needs a stream of its own", r.Name)
	}
	return nil
}

// randomisations returns those that a replicate applies.
func (r Rule) randomisations() []points.Randomisation {
	switch {
	case r.Set == nil:
		return nil
	case len(r.Randomisations) == 0:
		return []points.Randomisation{DefaultRandomisation(r.Set)}
	}
	return r.Randomisations
}

// whole reports whether the rule is even only when all its points are used.
func (r Rule) whole() bool { return r.Set != nil && !points.Describe(r.Set).Sequence }

// sizes returns the numbers of points, up to most, at which the rule is at its best.
func (r Rule) sizes(most uint64) (sizes []uint64) {
	if r.whole() {
		return []uint64{r.Set.Len()}
	}
	base := uint64(2)
	if r.Set != nil {
		base, most = uint64(max(2, points.Describe(r.Set).Base)), min(most, r.Set.Len())
	}
	const least = 16
	for n := uint64(1); ; n *= base {
		if n > most/base {
			return append(sizes, n)
		}
		if n >= least {
			sizes = append(sizes, n)
		}
	}
}

// A filler writes the next points of a replicate.
type filler func(dst []float64, first uint64) error

// open starts a replicate. The caller ends it with done.
func (r Rule) open(ctx context.Context, seed uint64, replicate int) (fill filler, done func() error, err error) {
	seeds := rand.NewChaCha8(seedBytes(seed, replicate))
	if r.Source != nil {
		s, err := variates.Open(ctx, r.Source, r.Source.Info().DrawSeed(seeds.Uint64()))
		if err != nil {
			return nil, nil, err
		}
		return func(dst []float64, _ uint64) error {
			for i := range dst {
				dst[i] = s.Uniform()
			}
			return s.Err()
		}, s.Close, nil
	}
	set := r.Set
	for _, randomisation := range r.randomisations() {
		if set, err = points.Randomise(set, randomisation, seeds.Uint64()); err != nil {
			return nil, nil, err
		}
	}
	return set.Fill, func() error { return nil }, nil
}

func seedBytes(seed uint64, replicate int) (key [32]byte) {
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(replicate))
	return key
}

// means returns one replicate's mean of f over its first points, for each of the
// rising sizes. It tells advance of the points as they are done.
func (r Rule) means(ctx context.Context, f Integrand, sizes []uint64, seed uint64, replicate int, advance func(int)) ([]float64, error) {
	fill, done, err := r.open(ctx, seed, replicate)
	if err != nil {
		return nil, err
	}
	defer func() { _ = done() }() // what was read is already judged
	batch := min(uint64(max(16, 1<<13/f.Dims)), slices.Max(sizes))
	buffer := make([]float64, int(batch)*f.Dims)
	var means []float64
	var total, lost float64
	var first uint64
	for _, size := range sizes {
		for first < size {
			count := min(batch, size-first)
			block := buffer[:int(count)*f.Dims]
			if err := errors.Join(ctx.Err(), fill(block, first)); err != nil {
				return nil, err
			}
			for x := range slices.Chunk(block, f.Dims) {
				value := f.F(x)
				if math.IsNaN(value - value) {
					return nil, fmt.Errorf("the integrand is %g at %.6g", value, x)
				}
				// Kahan's summation, as a good rule's error is below that of a plain sum.
				next := total + (value + lost)
				total, lost = next, value+lost-(next-total)
			}
			first += count
			advance(int(count))
		}
		means = append(means, total/float64(size))
	}
	return means, nil
}
