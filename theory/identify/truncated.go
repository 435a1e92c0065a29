package identify

import "slices"

const (
	// maxOrder is the highest difference that is tried.
	maxOrder = 28
	// maxStrideLog2 is the logarithm of the longest stride.
	maxStrideLog2 = 14
	// strideTrials is how many sums a difference must fit to be chosen.
	strideTrials = 64
	// fullStrideFit is the values that the highest difference at the longest stride takes.
	fullStrideFit = maxOrder<<maxStrideLog2 + strideTrials
)

// findTruncated recognises the top bits of an LCG whose modulus is a power of two,
// where too few of them show, or the state is too wide, to recover it.
//
// At a stride of 2^j the multiplier is 1 modulo 2^(j+2), so each difference that is
// taken clears j+2 more low bits of the state. Once they are all clear, only the
// errors of truncation are left.
func findTruncated(readings []*reading) *Finding {
	var findings []*Finding
	for _, r := range readings {
		rel, width := r.fitDifference()
		if rel == nil {
			continue
		}
		if f, _ := r.confirmRelation(LCG, rel, 1); f != nil {
			f.ModulusBits = width
			findings = append(findings, f)
		}
	}
	return simplest(findings, func(f *Finding) int { return f.ModulusBits })
}

// A difference is one of some order, at a stride of 2^strideLog2.
type difference struct{ order, strideLog2 int }

// cleared returns how many bits of the state it clears, where the square of the
// multiplier is 1 modulo 2^(3+extra). The first difference is a sum of 2^j steps, and
// so clears only j bits.
func (d difference) cleared(extra int) int { return d.order*(d.strideLog2+2+extra) - 2 - extra }

func (d difference) relation() relation {
	binomials := []int64{1}
	for range d.order {
		binomials = differenced(binomials)
	}
	rel := relationOf(binomials)
	for i := range rel {
		rel[i].lag <<= d.strideLog2
	}
	return rel
}

// fitDifference returns the vanishing difference that clears the fewest bits, and
// their number. It returns nil if there is none, or if no one width accounts for the
// orders at all the strides, as with a modulus that is a power of ten.
func (r *reading) fitDifference() (best relation, width int) {
	const mostExtra = 12
	vanishing := r.vanishingDifferences()
	for extra := 0; extra <= mostExtra && vanishing != nil; extra++ {
		least := slices.MinFunc(vanishing, func(a, b difference) int { return a.cleared(extra) - b.cleared(extra) })
		width = least.cleared(extra)
		// One order less did not clear the state, at any of the strides.
		if !slices.ContainsFunc(vanishing, func(d difference) bool { return difference{d.order - 1, d.strideLog2}.cleared(extra) >= width }) {
			return least.relation(), width
		}
	}
	return nil, 0
}

// vanishingDifferences returns the lowest that vanishes at each stride.
func (r *reading) vanishingDifferences() (vanishing []difference) {
	for strideLog2 := range maxStrideLog2 + 1 {
		// The errors of truncation come to 2^(order-1) units, and must leave room to tell.
		for order := 1; order <= min(maxOrder, r.bits-2) && order<<strideLog2+strideTrials <= r.fit; order++ {
			d, limit := difference{order, strideLog2}, r.unit()<<(order-1)
			if d.relation().deviation(r.values, r.fit-strideTrials, r.fit, limit) > limit {
				continue
			}
			if strideLog2 == 0 {
				return nil // a polynomial in n, such as ACORN, whatever its modulus
			}
			if order > 1 {
				vanishing = append(vanishing, d)
			}
			break
		}
	}
	return vanishing
}
