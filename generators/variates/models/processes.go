package models

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/internal/check"
	"github.com/crush-rng/crush/generators/variates/paths"
	"github.com/crush-rng/crush/generators/variates/series"
	"github.com/crush-rng/crush/internal/text/args"
)

func processKinds() []Kind {
	return []Kind{
		kind("poisson-process", "path", "rate, end=1", "poisson-process:rate=0/8/0,end=2",
			"Times of events; several rates are joined by lines", poissonProcess),
		kind("brownian", "path", "steps or times, end=1 or times, order=bisection, start=0, pin or drift=0, variance=1 or cov",
			"brownian:steps=8,pin=0", "By the bridge; pin fixes its last value", brownian),
		{"fbm", "path", "hurst, steps, end=1, variance=1", "fbm:hurst=0.7,steps=8", "Fractional Brownian motion",
			func(ctx context.Context, a *args.Args) (*variates.Sampler, error) {
				return paths.Fractional(ctx, a.Float("hurst", required), count(a, "steps", required), a.Float("end", 1), a.Float("variance", 1))
			}},
		{"field", "field", "points, length, size=1, variogram=exponential, nu, support, delta, kappa, mean=0, variance=1, tolerance=0",
			"field:points=6/4,length=0.3,variogram=matern,nu=1.5", "Stationary and Gaussian, on a line or a grid", field},
		kind("arma", "series", "steps, ar, ma, mean=0, variance=1", "arma:steps=8,ar=0.5/-0.3,ma=0.4", "Stationary from its first value",
			func(a *args.Args) (*variates.Sampler, error) {
				return series.ARMA{AR: a.List("ar"), MA: a.List("ma"), Mean: a.Float("mean", 0), Variance: a.Float("variance", 1)}.
					Sampler(count(a, "steps", required))
			}),
		kind("garch", "series", "steps, omega, alpha, beta, gamma, df, mean=0, burn=500", "garch:steps=8,omega=0.1,alpha=0.1,beta=0.8",
			"Gamma makes it asymmetric; df gives t shocks", garch),
	}
}

func poissonProcess(a *args.Args) (*variates.Sampler, error) {
	rates, end := list(a, "rate"), a.Float("end", 1)
	if least := slices.Min(rates); least < 0 {
		a.Fail("a rate is %g, and none may be negative", least)
	}
	last := len(rates) - 1
	return variates.PoissonProcess(func(t float64) float64 {
		whole, part := math.Modf(t / end * float64(last))
		i := int(whole)
		return rates[i] + float64(part*(rates[min(i+1, last)]-rates[i]))
	}, slices.Max(rates), end)
}

// list returns a list that must be given.
func list(a *args.Args, key string) []float64 {
	if !a.Has(key) {
		return []float64{a.Float(key, required)}
	}
	return a.List(key)
}

func brownian(a *args.Args) (*variates.Sampler, error) {
	b := paths.Brownian{Times: a.List("times"), Start: a.List("start"), End: a.List("pin"), Drift: a.List("drift")}
	if b.Times == nil {
		steps, end := count(a, "steps", required), a.Positive("end", 1)
		for i := range steps {
			b.Times = append(b.Times, end*float64(i+1)/float64(steps))
		}
	}
	b.Covariance = mat.NewDense(1, 1, []float64{a.Positive("variance", 1)})
	if a.Has("cov") {
		b.Covariance = matrix(a, "cov")
	}
	switch order := a.Text("order"); {
	case order == "" || order == "bisection":
	case order == "forward" || order == "backward":
		for i := range b.Times {
			b.Order = append(b.Order, i)
		}
		if order == "backward" {
			slices.Reverse(b.Order)
		}
	case !strings.ContainsAny(order, "0123456789./"):
		a.Fail("order is %q, and must be bisection, forward, backward, or the times' numbers from 1", order)
	default:
		for _, number := range wholeNumbers(a, "order") {
			b.Order = append(b.Order, number-1)
		}
	}
	return b.Sampler()
}

func wholeNumbers(a *args.Args, key string) (numbers []int) {
	for _, x := range list(a, key) {
		if x != math.Floor(x) || x < 1 || x > check.MaxValues {
			a.Fail("%s has %g, and must have whole numbers from 1 to %d", key, x, check.MaxValues)
			x = 1
		}
		numbers = append(numbers, int(x))
	}
	return numbers
}

func field(ctx context.Context, a *args.Args) (*variates.Sampler, error) {
	points, sizes := wholeNumbers(a, "points"), a.List("size")
	if sizes == nil {
		sizes = []float64{1}
	}
	sizes, sizeErr := check.Vector("size", sizes, len(points))
	lengths, lengthErr := check.Vector("length", list(a, "length"), len(points))
	f := paths.Field{Mean: a.Float("mean", 0), Variance: a.Float("variance", 1), Tolerance: a.Float("tolerance", 0)}
	v := paths.Variogram{
		Name: cmp.Or(a.Text("variogram"), "exponential"),
		Nu:   a.Float("nu", 0), Support: a.Float("support", 0), Delta: a.Float("delta", 0), Kappa: a.Float("kappa", 0),
	}
	var err error
	f.Correlation, err = v.Correlation(len(points))
	if err := cmp.Or(a.Err(), sizeErr, lengthErr, err); err != nil {
		return nil, err
	}
	for i, n := range points {
		if err := cmp.Or(check.Positive("size", sizes[i]), check.Positive("length", lengths[i])); err != nil {
			return nil, err
		}
		f.Axes = append(f.Axes, paths.Axis{Points: n, Step: sizes[i] / float64(n) / lengths[i]})
	}
	return f.Sampler(ctx)
}

func garch(a *args.Args) (*variates.Sampler, error) {
	return series.GARCH{
		Omega: a.Float("omega", required), Alpha: list(a, "alpha"), Beta: a.List("beta"), Gamma: a.List("gamma"),
		Mean: a.Float("mean", 0), DF: a.Float("df", 0), Burn: int(a.Whole("burn", 500, 0, check.MaxValues)),
	}.Sampler(count(a, "steps", required))
}
