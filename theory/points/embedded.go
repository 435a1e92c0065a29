package points

import (
	"fmt"
	"slices"
)

// Embedded returns the net or lattice rule of n points that a larger set contains.
//
// For a digital net or sequence in base b, n must be a power of b, and the result is the
// first n points. For a rank-1 lattice rule with no shift, n must divide the number of
// points, and the result is the rule of n points with the same vector. For any other
// set, the error matches [theory.ErrNotApplicable].
func Embedded(s Set, n uint64) (Set, error) {
	if err := checkSet(s); err != nil {
		return nil, err
	}
	if d, ok := s.(*digital); ok && d.Base > 0 {
		for m, size := 1, uint64(d.Base); m <= len(d.axes[0].columns); m, size = m+1, size*uint64(d.Base) {
			if size == n {
				return d.first(m), nil
			}
		}
		return nil, fmt.Errorf("the %s has no net of %d points: take a power of %d, up to %[3]d^%d", d.Name, n, d.Base, len(d.axes[0].columns))
	}
	size, vector, ok := plainRule(s)
	switch {
	case !ok:
		return nil, inapplicable("embedding", "a digital net in one base, or a lattice rule with no shift", s)
	case n < 2 || size%n != 0:
		return nil, fmt.Errorf("the %s has no rule of %d points: take a divisor of %d", Describe(s).Name, n, size)
	case n == size:
		return s, nil
	}
	return rankOne("embedded lattice rule", n, vector)
}

// first returns the net of the first base^m points.
func (d *digital) first(m int) *digital {
	net := *d
	net.Sequence, net.size, net.axes = false, power(d.Base, m).Uint64(), slices.Clone(d.axes)
	if net.size < d.size {
		net.modulus = 0
	}
	for j := range net.axes {
		a := &net.axes[j]
		a.columns, a.spelled = a.columns[:m], a.spelled[:min(m, len(a.spelled))]
	}
	return &net
}
