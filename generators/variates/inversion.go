package variates

import (
	"math"

	"github.com/crush-rng/crush/generators/variates/internal/hints"
	"github.com/crush-rng/crush/generators/variates/law"
)

func inversion(l *law.Law) *Sampler {
	if l.Discrete() || hints.Of(l).CheapQuantile {
		return single(1, func(s *Stream) float64 { return l.Quantile(s.Uniform()) })
	}
	left, right := &tailTable{exact: l.Quantile}, &tailTable{exact: l.UpperQuantile}
	tails := [2]*tailTable{left, right}
	return single(1, func(s *Stream) float64 {
		u := s.Uniform()
		return tails[int(2*u)].quantile(min(u, 1-u))
	})
}

// A tailTable interpolates a quantile that is costly to solve for. It cuts each
// octave of tail chances below 1/2 into equal pieces, so that the bits of a chance
// name its piece, and the pieces shrink as fast as the singularity at 0 comes near.
type tailTable struct {
	exact  func(chance float64) float64
	pieces [octaves << pieceBits]piece
}

const (
	octaves, pieceBits = 14, 3
	// withinBits are the bits of a float that place it inside its piece.
	withinBits = 52 - pieceBits
	nodes      = 9
	// A piece is used if it is this close to the quantile, relative to the
	// quantile's size.
	pieceTolerance = 1e-12
)

// A piece is a polynomial in Newton's form. It is fitted when it is first needed.
type piece struct {
	fitted, accurate bool
	at, terms        [nodes]float64
}

func (t *tailTable) quantile(chance float64) float64 {
	number := math.Float64bits(chance) >> withinBits
	i := math.Float64bits(0.5)>>withinBits - 1 - number
	if i >= uint64(len(t.pieces)) {
		return t.exact(chance)
	}
	p := &t.pieces[i]
	if !p.fitted {
		p.fit(t.exact, math.Float64frombits(number<<withinBits), math.Float64frombits((number+1)<<withinBits))
	}
	if !p.accurate {
		return t.exact(chance)
	}
	return p.value(chance)
}

// fit interpolates at Chebyshev's nodes, and checks the result at the two ends,
// where the error of such a polynomial peaks.
func (p *piece) fit(exact func(float64) float64, low, high float64) {
	for i := range nodes {
		p.at[i] = low + (high-low)*(1+math.Cos(math.Pi*(float64(i)+0.5)/nodes))/2
		p.terms[i] = exact(p.at[i])
	}
	for order := 1; order < nodes; order++ {
		for i := nodes - 1; i >= order; i-- {
			p.terms[i] = (p.terms[i] - p.terms[i-1]) / (p.at[i] - p.at[i-order])
		}
	}
	first, last := exact(low), exact(high)
	allowed := pieceTolerance * max(math.Abs(first), math.Abs(last))
	// Ends that rounding has all but merged may lie at the edge of the support,
	// which a polynomial could cross, and its rounding errors would show between them.
	p.accurate = math.Abs(p.value(low)-first) <= allowed && math.Abs(p.value(high)-last) <= allowed &&
		math.Abs(last-first) > 1e5*allowed
	p.fitted = true
}

func (p *piece) value(x float64) float64 {
	sum := p.terms[nodes-1]
	for i := nodes - 2; i >= 0; i-- {
		sum = p.terms[i] + float64(sum*(x-p.at[i]))
	}
	return sum
}
