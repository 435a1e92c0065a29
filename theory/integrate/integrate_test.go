package integrate

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/theory/points"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func ruleOf(name string, dims int, r ...points.Randomisation) Rule {
	if entry, err := catalogue.Lookup(name); err == nil {
		return Rule{Name: name, Source: entry}
	}
	return Rule{Name: name, Set: must(points.Lookup(name, dims)), Randomisations: r}
}

func TestExactValuesAgreeWithEstimates(t *testing.T) {
	dimensions := []int{1, 2, 7}
	if testing.Short() {
		dimensions = []int{2}
	}
	for _, k := range Kinds() {
		for _, dims := range dimensions {
			f := must(Lookup(k.Name, dims))
			e := must(Integral(t.Context(), f, ruleOf("sobol", dims), Options{Points: 4096, Level: 1 - 1e-5}))
			if f.Exact < e.Low || f.Exact > e.High || e.StandardError > 0.005*math.Abs(f.Exact) {
				t.Errorf("%s in %d dimensions is %g, and is estimated from %g to %g", k.Name, dims, f.Exact, e.Low, e.High)
			}
		}
	}
}

func TestIntervalsCoverAtTheirLevel(t *testing.T) {
	trials := int64(1500)
	if testing.Short() {
		trials = 200
	}
	f := must(Lookup("gaussian", 3))
	for _, rule := range []Rule{ruleOf("sobol", 3), ruleOf("halton", 3), ruleOf("korobov:n=61,a=17", 3), ruleOf("aes-ctr", 3)} {
		for _, level := range []float64{0.5, 0.95} {
			var covered int64
			for seed := range trials {
				o := Options{Points: 32, Replicates: 8, Level: level, Seed: uint64(seed), Workers: 1}
				if rule.whole() {
					o.Points = 0
				}
				if e := must(Integral(t.Context(), f, rule, o)); e.Low <= f.Exact && f.Exact <= e.High {
					covered++
				}
			}
			if tails := prob.Binomial(covered, trials, level); min(tails.Left, tails.Right) < math.Log(1e-4) {
				t.Errorf("%s at level %g covers %d times in %d", rule.Name, level, covered, trials)
			}
		}
	}
}

func TestRates(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	for _, c := range []struct {
		integrand, rule string
		dims            int
		want            float64
	}{
		{"smooth", "sobol", 1, -1.5},
		// The factor √(log n) takes about 0.05 from the rate in two dimensions.
		{"smooth", "sobol", 2, -1.45},
		{"smooth", "aes-ctr", 2, -0.5},
	} {
		curve := must(Converge(t.Context(), must(Lookup(c.integrand, c.dims)), []Rule{ruleOf(c.rule, c.dims)}, Options{Points: 1 << 14, Replicates: 200})).Curves[0]
		if rate, ok := curve.Rate(); !ok || math.Abs(rate-c.want) > 0.06 {
			t.Errorf("%v: the rate is %.3f", c, rate)
		}
	}
}

// In one dimension Owen's scramble puts one uniform point in each of n equal cells.
// The variance then tends to the integral of f'² over 12n³. With a step in f, it is
// nearly all that of the one cell that has the step.
func TestScrambledErrorHasItsConstant(t *testing.T) {
	const n, replicates = 256, 2000
	_, share := math.Modf(n * centre)
	for name, want := range map[string]float64{
		"smooth":        math.Sqrt(math.Expm1(2) / 2 / (12 * n * n * n)),
		"discontinuous": math.Exp(4.3*centre) * math.Sqrt(share*(1-share)) / n,
	} {
		curve := must(Converge(t.Context(), must(Lookup(name, 1)), []Rule{ruleOf("sobol", 1)}, Options{Points: n, Replicates: replicates})).Curves[0]
		if got := curve.Errors[len(curve.Errors)-1]; math.Abs(got/want-1) > 4/math.Sqrt(2*replicates) {
			t.Errorf("%s: the error is %g, want %g", name, got, want)
		}
	}
}

func TestWorkersDoNotMatter(t *testing.T) {
	f := must(Lookup("asian", 4))
	for _, rule := range []Rule{ruleOf("faure", 4, points.Linear), ruleOf("mrg32k3a", 4)} {
		one, many := must(Integral(t.Context(), f, rule, Options{Points: 125, Workers: 1})), must(Integral(t.Context(), f, rule, Options{Points: 125, Workers: 5}))
		if one.Low != many.Low || one.High != many.High {
			t.Errorf("%s: %v and %v", rule.Name, one, many)
		}
	}
}

func TestPlainMonteCarloReportsNoRandomisation(t *testing.T) {
	rule := ruleOf("pcg64", 2)
	rule.Randomisations = []points.Randomisation{points.Owen}
	if e := must(Integral(t.Context(), must(Lookup("smooth", 2)), rule, Options{Points: 4})); e.Randomisations != nil {
		t.Errorf("got %v", e.Randomisations)
	}
}

func TestCurveWithoutErrorsHasNoRate(t *testing.T) {
	if rate, ok := (Curve{Points: []uint64{16, 32}}).Rate(); ok {
		t.Errorf("got %g", rate)
	}
}

func TestRefusals(t *testing.T) {
	f, sobol := must(Lookup("smooth", 2)), ruleOf("sobol", 2)
	for want, c := range map[string]struct {
		f    Integrand
		rule Rule
		o    Options
	}{
		"has 3 dimensions":  {f, ruleOf("sobol", 3), Options{}},
		"replicates, not 1": {f, sobol, Options{Replicates: 1}},
		"level is 95":       {f, sobol, Options{Level: 95}},
		"has only 61":       {f, ruleOf("korobov:n=61,a=17", 2), Options{Points: 62}},
		"too large":         {f, ruleOf("aes-ctr", 2), Options{Points: 1 << 62}},
		"needs a point set": {f, Rule{}, Options{}},
		"integrand is NaN":  {Integrand{Dims: 2, F: func(x []float64) float64 { return math.Log(x[0] - 0.5) }}, sobol, Options{}},
	} {
		if _, err := Integral(t.Context(), c.f, c.rule, c.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Integral(ctx, f, sobol, Options{Points: 1 << 32, Progress: func(int, int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancel", err)
	}
}
