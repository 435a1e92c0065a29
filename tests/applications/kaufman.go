package applications

import (
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
)

// critical is the coupling at the critical point: log(1 + √2)/2.
const critical = 0.44068679350977151262

// exactIsing returns the energy, as a positive number, and the specific heat of
// one site at the critical point. They are derivatives of the partition function,
// here by five-point differences, which give nine digits or so.
func exactIsing(side int) (energy, heat float64) {
	step := 0.005 / float64(side)
	at := func(steps float64) float64 { return logPartition(side, critical+steps*step) / float64(side*side) }
	far, near, centre := [2]float64{at(-2), at(2)}, [2]float64{at(-1), at(1)}, at(0)
	slope := (8*(near[1]-near[0]) - (far[1] - far[0])) / (12 * step)
	curve := (16*(near[0]+near[1]) - (far[0] + far[1]) - 30*centre) / (12 * step * step)
	return slope, critical * critical * curve
}

// logPartition is the logarithm of Kaufman's (1949) partition function of the
// square torus. That is a sum of four products: of hyperbolic cosines and of sines,
// over the even and over the odd modes.
func logPartition(side int, coupling float64) float64 {
	n := float64(side)
	var halves [2]float64
	for parity := range halves {
		logCosines, sinesOverCosines := 0.0, 1.0
		for mode := parity; mode < 2*side; mode += 2 {
			// Mode 0 changes its sign at the critical point.
			gamma := 2*coupling + math.Log(math.Tanh(coupling))
			if mode > 0 {
				gamma = math.Acosh(math.Cosh(2*coupling)/math.Tanh(2*coupling) - math.Cos(math.Pi*float64(mode)/n))
			}
			logCosines += math.Log(2 * math.Cosh(n*gamma/2))
			sinesOverCosines *= math.Tanh(n * gamma / 2)
		}
		halves[parity] = logCosines + math.Log1p(sinesOverCosines)
	}
	return n*n/2*math.Log(2*math.Sinh(2*coupling)) + prob.Sum(halves[0], halves[1]) - math.Ln2
}
