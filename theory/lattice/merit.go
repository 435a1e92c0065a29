package lattice

import (
	"math"
	"math/big"

	"github.com/crush-rng/crush/internal/text/number"
)

// merit divides ν by the most that as many points could reach in t dimensions.
func (l *Lattice) merit(nu2 *big.Int, t int) float64 {
	best := l.grid
	if t > l.order {
		var points float64
		for _, p := range l.parts {
			points += float64(float64(min(p.Order(), t)) * number.Log2(p.Modulus()))
		}
		best = math.Log2(hermite(t))/2 + points/float64(t)
	}
	return min(1, math.Exp2(number.Log2(nu2)/2-best))
}

// hermite returns Hermite's constant γ: no lattice with n points in a unit of
// volume has ν² above γ·n^(2/t). Past 8 dimensions it is Rogers's upper bound,
// as in L'Ecuyer's tables of generators.
func hermite(t int) float64 {
	n := float64(t)
	switch {
	case t <= 8:
		return math.Pow(hermitePowers[t-1], 1/n)
	case t <= 24:
		return rogers[t-9]
	}
	// Leech's formula for the logarithm of the bound on the centre density.
	density := float64(n/2*math.Log2(n/(4*math.E*math.Pi))) + float64(1.5*math.Log2(n)) - math.Log2(math.E/math.SqrtPi) + 5.25/(n+2.5)
	return 4 * math.Exp2(2*density/n)
}

// hermitePowers are γ^t for t from 1 to 8.
var hermitePowers = [...]float64{1, 4.0 / 3, 2, 4, 8, 64.0 / 3, 64, 256}

// rogers are the bounds on γ for t from 9 to 24, as LatticeTester derives them
// from table 1.2 of Conway and Sloane's "Sphere Packings, Lattices and Groups".
var rogers = [...]float64{
	2.1411671718503, 2.2751349805586, 2.4081055004162, 2.5401903576369,
	2.671499016465, 2.8020630856483, 2.9320505407083, 3.0614381882081,
	3.1903070449466, 3.318714864331, 3.4466883426431, 3.5742655437525,
	3.7014670196163, 3.8283274848644, 3.9548705630986, 4.0811157647776,
}
