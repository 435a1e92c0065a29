package points

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/crush-rng/crush/internal/text/suggest"
	"github.com/crush-rng/crush/theory"
)

// A Randomisation makes each point of a set uniform, and keeps the set even. The
// mean of a function over the points is then an unbiased estimate of its
// integral, and the spread over several seeds gives the error.
type Randomisation string

// The randomisations. All but Shift are for digital sets, and keep the t-value.
const (
	// Shift adds one random point to every point, modulo 1.
	Shift Randomisation = "shift"
	// DigitalShift adds one digit by digit, with no carry.
	DigitalShift Randomisation = "digital-shift"
	// Linear is Matoušek's scramble: a random triangular matrix mixes each
	// digit of a coordinate into the later ones. A digital shift follows.
	Linear Randomisation = "linear"
	// FaureTezuka mixes the digits of a point's number by one random triangular
	// matrix, which reorders each block of base^m points. A digital shift follows.
	FaureTezuka Randomisation = "faure-tezuka"
	// Owen is the nested scramble: each digit goes through a random permutation
	// of its own for every value of the digits before it.
	Owen Randomisation = "owen"
)

// UnmarshalText sets the randomisation from its name.
func (r *Randomisation) UnmarshalText(name []byte) error {
	names := []string{string(Shift), string(DigitalShift), string(Linear), string(FaureTezuka), string(Owen)}
	if !slices.Contains(names, string(name)) {
		return suggest.Unknown("randomisation", string(name), names)
	}
	*r = Randomisation(name)
	return nil
}

// Randomise returns a randomised copy of a set. A seed always gives the same
// one, and a coordinate's draws do not depend on how many coordinates follow it.
func Randomise(s Set, r Randomisation, seed uint64) (Set, error) {
	if err := cmp.Or(checkSet(s), r.UnmarshalText([]byte(r))); err != nil {
		return nil, err
	}
	if r == Shift {
		return shift(s, seed), nil
	}
	old, ok := s.(*digital)
	switch {
	case !ok:
		return nil, fmt.Errorf("%s %w to the %s: it works on digits, and would break the structure. Use shift", r, theory.ErrNotApplicable, Describe(s).Name)
	case r == FaureTezuka && old.Base == 0:
		return nil, fmt.Errorf("%s %w to the %s: it needs one base for all coordinates. Use linear or owen", r, theory.ErrNotApplicable, old.Name)
	case old.axes[0].nest != 0:
		return nil, fmt.Errorf("%s cannot follow owen: put it first", r)
	}
	set := *old
	set.axes, set.scrambles = slices.Clone(old.axes), old.scrambles+1
	var reorder []uint64
	if r == FaureTezuka {
		reorder = newDraws(seed, set.scrambles, 0).triangle(uint64(old.Base), len(old.axes[0].columns))
	}
	for j := range set.axes {
		a, draws := &set.axes[j], newDraws(seed, set.scrambles, uint64(j)+1)
		switch r {
		case Owen:
			a.nest = draws.next() | 1
			continue
		case Linear:
			*a = product(newAxis(a.base, draws.triangle(a.base, a.digits)), a.columns)
		case FaureTezuka:
			*a = product(*a, reorder)
		}
		// An earlier shift adds nothing to this one.
		a.shift = draws.below(a.scale)
	}
	return &set, nil
}

// product returns the axis of one matrix times the columns of another.
func product(left axis, right []uint64) axis {
	columns := make([]uint64, len(right))
	for c, column := range right {
		columns[c] = left.apply(0, column)
	}
	return newAxis(left.base, columns)
}

// shifted is a set with a point added, modulo 1.
type shifted struct {
	Set
	by []float64
}

func shift(s Set, seed uint64) Set {
	// Counting down keeps a shift's draws apart from a scramble's.
	round := ^uint64(0)
	for inner, ok := s.(*shifted); ok; inner, ok = inner.Set.(*shifted) {
		round--
	}
	by := make([]float64, s.Dimensions())
	for j := range by {
		by[j] = float64(newDraws(seed, round, uint64(j)).below(maxPoints)) / maxPoints
	}
	return &shifted{s, by}
}

func (s *shifted) Fill(dst []float64, first uint64) error {
	if err := s.Set.Fill(dst, first); err != nil {
		return err
	}
	for point := range slices.Chunk(dst, len(s.by)) {
		for j, x := range point {
			x += s.by[j]
			point[j] = x - float64(int(x))
		}
	}
	return nil
}
