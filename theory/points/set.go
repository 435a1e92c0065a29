// Package points has quasi-Monte Carlo point sets, their randomisations, and the
// figures that come of their structure: the t-value of a digital net, and P_2α
// and the Zaremba index of a lattice rule.
//
// Start with a constructor such as [Sobol] or [Korobov], with [Lookup] for a
// name, or with [Read] for a file. Then [Randomise] the set and Fill a slice from
// it. A point has at most 100,000 coordinates.
//
// Package discrepancy has the figures of any points, package rules searches for
// good lattice rules, and package integrate estimates integrals.
package points

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/cube"
)

// A Set is a numbered list of points in [0,1)^d. Those of this package never
// change, and are safe for concurrent use.
type Set interface {
	// Dimensions returns d.
	Dimensions() int
	// Len returns the number of points. For a sequence it is the number that
	// floats can keep apart.
	Len() uint64
	// Fill writes points into dst, one after another, from the one numbered
	// first. The time does not depend on first, but a call has a fixed cost, so
	// ask for many points at once. It refuses a dst that is not a whole number
	// of points, and points past the end.
	Fill(dst []float64, first uint64) error
}

const (
	// precision is the number of bits in a coordinate.
	precision = 53
	// maxPoints is the size of the largest set.
	maxPoints = 1 << precision
)

// Info describes a set.
type Info struct {
	// Name is such as "Sobol' sequence".
	Name string
	// Base is that of a digital net or sequence, or that given to [AsNet]. It is 0
	// for any other set.
	Base int
	// Sequence marks a set whose first points are even too. Any other is meant
	// to be used whole.
	Sequence bool
	// Rule marks a rank-1 lattice, shifted or not.
	Rule bool
	// Foreign marks a set that this package did not construct, such as points that
	// were read from a file. Its structure is unknown, so its t-value needs [AsNet].
	Foreign bool
}

// Describe says what a set is. One from another package is just a "point set".
func Describe(s Set) Info {
	switch s := s.(type) {
	case *digital:
		return s.Info
	case *boxed:
		return Info{Name: Describe(s.Set).Name, Base: s.base}
	case *lattice:
		return Info{Name: s.name, Rule: len(s.radices) == 1}
	case *shifted:
		inner := Describe(s.Set)
		return Info{Name: "shifted " + inner.Name, Sequence: inner.Sequence, Rule: inner.Rule, Foreign: inner.Foreign}
	case *projection:
		return Describe(s.Set)
	}
	return Info{Name: "point set", Foreign: true}
}

// inapplicable returns the error for a figure that a set does not have.
func inapplicable(figure, needs string, s Set) error {
	info, instead := Describe(s), "The discrepancies apply"
	switch {
	case info.Base > 0:
		instead = "The t-value and the discrepancies apply"
	case info.Rule:
		instead = "P_2α, the Zaremba index and the discrepancies apply"
	}
	return fmt.Errorf("%s %w to the %s: it needs %s. %s", figure, theory.ErrNotApplicable, info.Name, needs, instead)
}

// checkSet refuses a set from another package that has no proper points.
func checkSet(s Set) error {
	if s == nil {
		return errors.New("there is no point set")
	}
	return cube.CheckDimensions(s.Dimensions())
}

// Project returns the set of some coordinates of each point. They count from 1.
func Project(s Set, coordinates []int) (Set, error) {
	if err := cmp.Or(checkSet(s), cube.CheckDimensions(len(coordinates))); err != nil {
		return nil, err
	}
	for _, c := range coordinates {
		if c < 1 || c > s.Dimensions() {
			return nil, fmt.Errorf("there is no coordinate %d: they count from 1 to %d", c, s.Dimensions())
		}
	}
	return project(s, coordinates), nil
}

func project(s Set, coordinates []int) Set {
	switch s := s.(type) {
	case *digital:
		part := *s
		part.axes = pick(s.axes, coordinates)
		return &part
	case *lattice:
		part := *s
		part.offset, part.vectors = pick(s.offset, coordinates), nil
		for _, vector := range s.vectors {
			part.vectors = append(part.vectors, pick(vector, coordinates))
		}
		return &part
	case *boxed:
		return &boxed{project(s.Set, coordinates), s.base, s.m, pick(s.cells, coordinates)}
	case *shifted:
		return &shifted{project(s.Set, coordinates), pick(s.by, coordinates)}
	}
	return &projection{s, slices.Clone(coordinates)}
}

func pick[T any](all []T, coordinates []int) []T {
	picked := make([]T, len(coordinates))
	for i, c := range coordinates {
		picked[i] = all[c-1]
	}
	return picked
}

// A projection is some coordinates of a set from another package.
type projection struct {
	Set
	coordinates []int
}

func (p *projection) Dimensions() int { return len(p.coordinates) }

func (p *projection) Fill(dst []float64, first uint64) error {
	count, err := cube.Room(p, dst, first)
	point := make([]float64, p.Set.Dimensions())
	for i := 0; i < count && err == nil; i++ {
		err = p.Set.Fill(point, first+uint64(i))
		copy(dst[i*len(p.coordinates):], pick(point, p.coordinates))
	}
	return err
}

// digitsOf returns how many digits in a base fit a coordinate, and the base to
// that power.
func digitsOf(base uint64) (digits int, scale uint64) {
	if base == 2 {
		return precision, maxPoints
	}
	for scale = 1; ; digits++ {
		high, next := bits.Mul64(scale, base)
		if high > 0 || next > maxPoints {
			return digits, scale
		}
		scale = next
	}
}
