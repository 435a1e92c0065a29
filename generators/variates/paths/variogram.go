package paths

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/generators/variates/internal/check"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// A Variogram names a correlation as a function of the distance x.
//
//	stable          exp(-x^ν), for ν up to 2
//	cauchy          (1 + x²)^-ν
//	differential    (1 + 8x + 25x² + 32x³)(1 - x)^8, and 0 past 1
//	exponential     exp(-x)
//	gaussian        exp(-x²)
//	nugget          0 past 0
//	spherical       1 - 1.5x + 0.5x³, and 0 past 1
//	bessel          Γ(ν+1)(2/x)^ν J_ν(x)
//	hole            sin(x)/x
//	matern          2(x/2)^ν K_ν(x)/Γ(ν)
//	compact-matern  matern at x, times differential at x/Support
//	hyperbolic      (r/δ)^ν K_ν(κr)/K_ν(κδ), where r² = δ² + x²
//	cosine          cos(x), in one dimension only
type Variogram struct {
	Name                      string
	Nu, Support, Delta, Kappa float64
}

type variogramKind struct {
	name       string
	parameters []string
	build      func(v Variogram, dims int) (func(float64) float64, error)
}

// maxOrder bounds the order of the Bessel functions.
const maxOrder = 20

func variogramKinds() []variogramKind {
	plain := func(name string, f func(float64) float64) variogramKind {
		return variogramKind{name, nil, func(Variogram, int) (func(float64) float64, error) { return f, nil }}
	}
	order := func(nu, most float64) error {
		return cmp.Or(check.Positive("nu", nu), check.Between("nu", nu, 0, most))
	}
	return []variogramKind{
		{"stable", []string{"nu"}, func(v Variogram, _ int) (func(float64) float64, error) {
			return func(x float64) float64 { return math.Exp(-math.Pow(x, v.Nu)) }, order(v.Nu, 2)
		}},
		{"cauchy", []string{"nu"}, func(v Variogram, _ int) (func(float64) float64, error) {
			return func(x float64) float64 { return math.Pow(1+x*x, -v.Nu) }, check.Positive("nu", v.Nu)
		}},
		plain("differential", differential),
		plain("exponential", func(x float64) float64 { return math.Exp(-x) }),
		plain("gaussian", func(x float64) float64 { return math.Exp(-x * x) }),
		plain("nugget", func(x float64) float64 { return 1 - math.Ceil(min(x, 1)) }),
		plain("spherical", func(x float64) float64 { x = min(x, 1); return 1 - 1.5*x + 0.5*x*x*x }),
		{"bessel", []string{"nu"}, func(v Variogram, dims int) (func(float64) float64, error) {
			return func(x float64) float64 { return scaledBesselJ(v.Nu, x) }, check.Between("nu", v.Nu, float64(dims-2)/2, maxOrder)
		}},
		plain("hole", func(x float64) float64 {
			if x == 0 {
				return 1
			}
			return math.Sin(x) / x
		}),
		{"matern", []string{"nu"}, func(v Variogram, _ int) (func(float64) float64, error) {
			return func(x float64) float64 { return matern(v.Nu, x) }, order(v.Nu, maxOrder)
		}},
		{"compact-matern", []string{"nu", "support"}, func(v Variogram, _ int) (func(float64) float64, error) {
			return func(x float64) float64 {
				if x >= v.Support {
					return 0
				}
				return matern(v.Nu, x) * differential(x/v.Support)
			}, cmp.Or(order(v.Nu, maxOrder), check.Positive("support", v.Support))
		}},
		{"hyperbolic", []string{"nu", "delta", "kappa"}, hyperbolic},
		{"cosine", nil, func(_ Variogram, dims int) (func(float64) float64, error) {
			return math.Cos, check.Count("the dimension", dims, 1, 1)
		}},
	}
}

// variogramNames returns the names that a [Variogram] may have.
func variogramNames() (names []string) {
	for _, k := range variogramKinds() {
		names = append(names, k.name)
	}
	return names
}

// Correlation returns the function, if it is a correlation in so many dimensions.
func (v Variogram) Correlation(dims int) (func(distance float64) float64, error) {
	i := slices.Index(variogramNames(), v.Name)
	if i < 0 {
		return nil, suggest.Unknown("variogram", v.Name, variogramNames())
	}
	kind := variogramKinds()[i]
	values := []float64{v.Nu, v.Support, v.Delta, v.Kappa}
	for i, name := range []string{"nu", "support", "delta", "kappa"} {
		if values[i] != 0 && !slices.Contains(kind.parameters, name) {
			return nil, fmt.Errorf("the %s variogram takes no %s", v.Name, name)
		}
	}
	f, err := kind.build(v, dims)
	if err != nil {
		return nil, fmt.Errorf("the %s variogram: %w", v.Name, err)
	}
	return f, nil
}

func differential(x float64) float64 {
	x = min(x, 1)
	return (1 + x*(8+x*(25+32*x))) * math.Pow(1-x, 8)
}

func matern(nu, x float64) float64 {
	if x == 0 {
		return 1
	}
	logGamma, _ := math.Lgamma(nu)
	return 2 * math.Exp(nu*math.Log(x/2)+logBesselK(nu, x)-logGamma)
}

func hyperbolic(v Variogram, _ int) (func(float64) float64, error) {
	if err := cmp.Or(
		check.Between("nu", v.Nu, -maxOrder, maxOrder),
		check.Between("delta", v.Delta, 1e-9, 1e3), check.Between("kappa", v.Kappa, 1e-9, 1e3),
	); err != nil {
		return nil, err
	}
	atZero := logBesselK(v.Nu, v.Kappa*v.Delta)
	return func(x float64) float64 {
		r := math.Hypot(v.Delta, x)
		return math.Exp(v.Nu*math.Log(r/v.Delta) + logBesselK(v.Nu, v.Kappa*r) - atZero)
	}, nil
}
