package integrate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/crush-rng/crush/internal/text/suggest"
)

// An Integrand is a function on the unit cube.
type Integrand struct {
	Name string
	Dims int
	// F is called from several goroutines at once. It must not keep x.
	F func(x []float64) float64
	// Exact is the integral, if Known is set.
	Exact float64
	Known bool
}

// A Kind is a standard integrand, whose integral is known in any dimension.
type Kind struct {
	Name, Summary string

	build func(d float64) (f func([]float64) float64, exact float64)
}

// centre is where Genz's integrands have their peak, kink or step. It is
// irrational, so that no net has a cut there.
const centre = 2 - math.Phi

// Kinds returns the standard integrands. The six from oscillatory to discontinuous
// are Genz's families, with the same difficulty a in each coordinate.
func Kinds() []Kind {
	return []Kind{
		{"smooth", "exp(Σ x_j/j), which has every derivative", smooth},
		{"oscillatory", "cos(2πw + a Σ x_j), with a = 9/d", oscillatory},
		{"product-peak", "Π 1/(1 + a²(x_j - w)²), with a = 7.25/d", func(d float64) (func([]float64) float64, float64) {
			a := 7.25 / d
			return product(func(x float64) float64 { return 1 / (1 + a*a*(x-centre)*(x-centre)) }), bothSides(a, d, math.Atan)
		}},
		{"corner-peak", "(1 + a Σ x_j)^-(d+1), with a = 1.85/d", cornerPeak},
		{"gaussian", "exp(-a² Σ (x_j - w)²), with a = 7.03/d", func(d float64) (func([]float64) float64, float64) {
			a := 7.03 / d
			return product(func(x float64) float64 { return math.Exp(-a * a * (x - centre) * (x - centre)) }),
				bothSides(a, d, func(t float64) float64 { return math.SqrtPi / 2 * math.Erf(t) })
		}},
		{"continuous", "exp(-a Σ |x_j - w|), with a = 20.4/d", func(d float64) (func([]float64) float64, float64) {
			a := 20.4 / d
			return product(func(x float64) float64 { return math.Exp(-a * math.Abs(x-centre)) }),
				bothSides(a, d, func(t float64) float64 { return -math.Expm1(-t) })
		}},
		{"discontinuous", "exp(a Σ x_j) where x_1 and x_2 are below w, else 0, with a = 4.3/d", discontinuous},
		{"sobol-g", "Π (|4x_j - 2| + j)/(1 + j), Sobol's function with a kink", sobolG},
		{"asian", "A call on the geometric mean of d prices in a year: spot and strike 100, rate 0.05, volatility 0.2", asian},
	}
}

// maxDims keeps the corner peak's integral, about e^-0.6d, a normal float.
const maxDims = 1000

// Lookup returns one of [Kinds] in so many dimensions.
func Lookup(name string, dims int) (Integrand, error) {
	var names []string
	for _, k := range Kinds() {
		names = append(names, k.Name)
	}
	i := slices.Index(names, name)
	switch {
	case i < 0:
		return Integrand{}, suggest.Unknown("integrand", name, names)
	case dims < 1 || dims > maxDims:
		return Integrand{}, fmt.Errorf("a standard integrand has from 1 to %d dimensions, not %d", maxDims, dims)
	}
	f, exact := Kinds()[i].build(float64(dims))
	return Integrand{Name: name, Dims: dims, F: f, Exact: exact, Known: true}, nil
}

func sum(x []float64) (total float64) {
	for _, u := range x {
		total += u
	}
	return total
}

func product(factor func(float64) float64) func([]float64) float64 {
	return func(x []float64) float64 {
		total := 1.0
		for _, u := range x {
			total *= factor(u)
		}
		return total
	}
}

// bothSides returns the integral of a product of d factors g(a|x - w|), given the
// integral of g from 0.
func bothSides(a, d float64, integral func(float64) float64) float64 {
	return math.Pow((integral(a*centre)+integral(a*(1-centre)))/a, d)
}

func smooth(d float64) (func([]float64) float64, float64) {
	exact := 1.0
	for j := 1.0; j <= d; j++ {
		exact *= j * math.Expm1(1/j)
	}
	return func(x []float64) float64 {
		var total float64
		for j, u := range x {
			total += u / float64(j+1)
		}
		return math.Exp(total)
	}, exact
}

func oscillatory(d float64) (func([]float64) float64, float64) {
	const phase = 2 * math.Pi * centre
	a := 9 / d
	return func(x []float64) float64 { return math.Cos(phase + a*sum(x)) },
		math.Cos(phase+a*d/2) * math.Pow(2*math.Sin(a/2)/a, d)
}

func cornerPeak(d float64) (func([]float64) float64, float64) {
	a, exact := 1.85/d, 1.0
	for k := 1.0; k <= d; k++ {
		exact /= 1 + k*a
	}
	return func(x []float64) float64 { return math.Pow(1+a*sum(x), -d-1) }, exact
}

func discontinuous(d float64) (func([]float64) float64, float64) {
	a, cut := 4.3/d, min(d, 2)
	return func(x []float64) float64 {
		if slices.Max(x[:int(cut)]) > centre {
			return 0
		}
		return math.Exp(a * sum(x))
	}, math.Pow(math.Expm1(a*centre)/a, cut) * math.Pow(math.Expm1(a)/a, d-cut)
}

func sobolG(float64) (func([]float64) float64, float64) {
	return func(x []float64) float64 {
		total := 1.0
		for j, u := range x {
			total *= (math.Abs(4*u-2) + float64(j+1)) / float64(j+2)
		}
		return total
	}, 1
}

// asian builds the path one step after another. The logarithm of the geometric mean
// is normal, so the price has a formula like Black and Scholes's.
func asian(d float64) (func([]float64) float64, float64) {
	const strike, rate, volatility = 100, 0.05, 0.2
	mean := (rate - volatility*volatility/2) * (d + 1) / (2 * d)
	sd := volatility * math.Sqrt((d+1)*(2*d+1)/6) / d
	worth, step := strike*math.Exp(-rate), volatility/(d*math.Sqrt(d))
	return func(x []float64) float64 {
		var total float64
		for j, u := range x {
			total += (d - float64(j)) * mathext.NormalQuantile(max(u, 0x1p-54))
		}
		return worth * max(math.Expm1(mean+step*total), 0)
	}, worth * (math.Exp(mean+sd*sd/2)*distuv.UnitNormal.CDF(mean/sd+sd) - distuv.UnitNormal.CDF(mean/sd))
}
