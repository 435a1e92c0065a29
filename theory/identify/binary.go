package identify

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/internal/math/gf2poly"
	"github.com/crush-rng/crush/internal/math/lincomp"
)

const (
	// maxDegree is the reach at the top and bottom bits, which admits degree 44497.
	// The bits between are searched to innerDegree, which admits 19937, and are also
	// held to what the others obey.
	maxDegree, innerDegree = 45000, 20000
	// surplus is how many values a fit takes beyond the two for each degree.
	surplus = 24
)

// recurrenceNeeds returns the values that fix a recurrence of some degree.
func recurrenceNeeds(degree int) int { return 2*degree + surplus }

// findBinary looks for bits that obey a recurrence over GF(2). Wide values that are
// read in halves obey one of twice the degree, so the least degree shows the width.
func findBinary(ctx context.Context, readings []*reading) (*Finding, error) {
	var findings []*Finding
	for _, r := range readings {
		f, err := r.binaryRecurrence(ctx)
		if err != nil {
			return nil, err
		}
		findings = append(findings, f)
	}
	return simplest(findings, func(f *Finding) int {
		// Joining narrow values can also lower the degree a little, which shows nothing.
		if f.Width != readings[0].width {
			return f.Degree * 3 / 2
		}
		return f.Degree
	}), nil
}

func (r *reading) binaryRecurrence(ctx context.Context) (*Finding, error) {
	polynomials, linear, err := r.bitPolynomials(ctx)
	if len(polynomials) == 0 || err != nil {
		return nil, err
	}
	// Each bit offers at most one polynomial, and their common multiple is one more.
	f := r.confirmed(F2, -math.Ln2, r.bits+1)
	if f == nil {
		return nil, nil
	}
	p := slices.MinFunc(polynomials, func(p, q gf2poly.Poly) int { return p.Degree() - q.Degree() })
	if len(linear) == r.bits {
		// Where a generator's polynomial has factors, a bit may lack some of them.
		if whole := commonMultiple(polynomials, min(r.fit, maxDegree)); whole != nil {
			p = whole
		}
	}
	slices.Sort(linear)
	for _, bit := range linear {
		position := r.width - r.lead - r.bits + bit
		if r.bitObeys(bit, p) {
			f.Positions = append(f.Positions, position)
		} else {
			f.OtherPositions = append(f.OtherPositions, position)
		}
	}
	f.Degree, f.Weight, f.Generators = p.Degree(), p.Weight(), withPolynomial(p)
	return f, nil
}

// bitPolynomials returns the bits that obey a recurrence, counted from the lowest in
// use, and polynomials that serve for them all.
func (r *reading) bitPolynomials(ctx context.Context) (polynomials []gf2poly.Poly, linear []int, err error) {
	if r.fit < recurrenceNeeds(1) {
		return nil, nil, nil
	}
	var varying uint64
	for n := r.fit; n < len(r.values); n++ {
		varying |= r.integer(n) ^ r.integer(n-1)
	}
	for turn := range r.bits {
		bit, degree := (turn+r.bits-1)%r.bits, innerDegree // the top bit, then up from the lowest
		if turn < 2 {
			degree = maxDegree
		}
		if varying>>bit&1 == 0 {
			continue // a stuck bit obeys any recurrence
		}
		if !slices.ContainsFunc(polynomials, func(p gf2poly.Poly) bool { return r.bitObeys(bit, p) }) {
			p, err := r.fitBit(ctx, bit, degree)
			if err != nil {
				return nil, nil, err
			}
			if p.Degree() < 1 || !r.bitObeys(bit, p) {
				continue
			}
			polynomials = append(polynomials, p)
		}
		linear = append(linear, bit)
	}
	return polynomials, linear, nil
}

// fitBit returns the minimal polynomial of a bit, or nil if it has none up to a degree.
func (r *reading) fitBit(ctx context.Context, bit, degree int) (gf2poly.Poly, error) {
	n := min(r.fit, recurrenceNeeds(degree))
	sequence := column(r.values[:n], 64-r.bits+bit)
	topFirst := make([]uint64, len(sequence))
	for i, w := range sequence {
		topFirst[i] = bits.Reverse64(w)
	}
	// The complexity alone costs far less than the polynomial.
	complexity, err := lincomp.Profile(ctx, topFirst, n, nil)
	if err != nil || recurrenceNeeds(complexity) > n {
		return nil, err
	}
	p := gf2poly.Minimal(sequence, recurrenceNeeds(complexity))
	// A factor x only says that the first bits came before the cycle.
	return p.Rsh(p.Exponents()[0]), nil
}

// bitObeys reports whether a polynomial predicts a bit of every held-back value.
func (r *reading) bitObeys(bit int, p gf2poly.Poly) bool {
	return obeys(r.values[r.fit-p.Degree():], 64-r.bits+bit, p)
}

// obeys reports whether one bit of the values follows a polynomial throughout.
func obeys(values []uint64, bit int, p gf2poly.Poly) bool {
	sequence := append(column(values, bit), 0)
	for first := range len(values) - p.Degree() {
		words, shift := sequence[first/64:], first%64
		var sum uint64
		for i, terms := range p {
			sum ^= terms & (words[i]>>shift | words[i+1]<<(64-shift))
		}
		if bits.OnesCount64(sum)%2 != 0 {
			return false
		}
	}
	return true
}

// column packs one bit of each value, the first lowest.
func column(values []uint64, bit int) []uint64 {
	packed := make([]uint64, 0, len(values)/64+2)
	for chunk := range slices.Chunk(values, 64) {
		var w uint64
		for i, v := range chunk {
			w |= v >> (bit & 63) & 1 << (i & 63)
		}
		packed = append(packed, w)
	}
	return packed
}

// commonMultiple returns the least one, or nil if its degree passes a limit.
func commonMultiple(polynomials []gf2poly.Poly, limit int) gf2poly.Poly {
	whole := polynomials[0]
	for _, p := range polynomials[1:] {
		extra, _ := p.DivMod(gf2poly.GCD(whole, p))
		if whole = whole.Mul(extra); whole.Degree() > limit {
			return nil
		}
	}
	return whole
}
