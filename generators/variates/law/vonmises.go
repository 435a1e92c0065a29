package law

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/crush-rng/crush/internal/math/prob"
)

// vonMises returns the distribution of an angle about mu, in the turn that begins at start.
func vonMises(mu, kappa, start float64) Law {
	const turn = 2 * math.Pi
	centred := centredVonMises(kappa)
	// The turn cuts the angles about mu in two, and puts the later ones first.
	cut := math.Remainder(start-mu, turn)
	var parts []*Law
	var weights []float64
	for _, piece := range []struct{ from, to, shift float64 }{{cut, math.Pi, start - cut}, {-math.Pi, cut, start - cut + turn}} {
		if logChance := centred.logWithin(piece.from, piece.to); logChance > leastKept {
			parts = append(parts, new(centred.truncated(piece.from, piece.to).placed(piece.shift, 1)))
			weights = append(weights, math.Exp(logChance))
		}
	}
	l := mixture(parts, weights)
	l.low, l.high, l.holds = start, start+turn, nil
	return l
}

// centredVonMises has a density in proportion to exp(kappa·cos x), from -π to π. Its
// tail has no formula, so it is integrated between knots at which it is kept.
func centredVonMises(kappa float64) Law {
	exponent := func(x float64) float64 { return -2 * kappa * math.Sin(x/2) * math.Sin(x/2) }
	var nodes, weights [7]float64
	quad.Legendre{}.FixedLocations(nodes[:], weights[:], 0, 1)
	logArea := func(from, to float64) float64 {
		sum, top := 0.0, exponent(from)
		for i, node := range nodes {
			sum += weights[i] * math.Exp(exponent(from+node*(to-from))-top)
		}
		return top + math.Log(sum*(to-from))
	}
	// Past the last knot every chance underflows, and its order of magnitude is enough.
	const lastExponent = -800
	logFar := func(x float64) float64 { return exponent(x) + math.Log(min(math.Pi-x, 1/(kappa*math.Sin(x)))) }
	knots := []float64{0}
	for x := 0.0; x < math.Pi && exponent(x) > lastExponent; {
		x = min(x+1/(4+2*math.Sqrt(kappa)+kappa*math.Sin(x)), math.Pi)
		knots = append(knots, x)
	}
	last := len(knots) - 1
	logTail := make([]float64, len(knots))
	logTail[last] = logFar(knots[last])
	for i := last - 1; i >= 0; i-- {
		logTail[i] = prob.Sum(logTail[i+1], logArea(knots[i], knots[i+1]))
	}
	logWhole := logTail[0] + math.Ln2
	l := symmetric(Moments{}, func(x float64) float64 { return exponent(x) - logWhole }, func(x float64) float64 {
		if i := sort.SearchFloat64s(knots, x); i <= last {
			return prob.Sum(logTail[i], logArea(x, knots[i])) - logWhole
		}
		return logFar(x) - logWhole
	}, nil)
	l.low, l.high, l.costly = -math.Pi, math.Pi, true
	unsolved := l
	l.quantile = func(p, q float64) float64 { return unsolved.solveWithin(-math.Pi, math.Pi, p, q) }
	return l
}
