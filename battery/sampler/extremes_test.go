package sampler_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/sampler"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/variates/law"
)

func ownDraws(t testing.TB, text string) sampler.Source {
	t.Helper()
	pcg, err := catalogue.Lookup("pcg64")
	if err != nil {
		t.Fatal(err)
	}
	src, err := sampler.FromGenerator(pcg, parse(t, text), "")
	if err != nil {
		t.Fatal(err)
	}
	return src
}

// extremes has both ends of every parameter that float64 can hold.
const extremes = `
	uniform:min=-1e150,max=1e150 uniform:max=1e-300 uniform:min=1,max=1.0000000000001
	triangular:min=-1e150,max=1e150 triangular:max=1e-300 triangular:mode=0 triangular:mode=1
	normal:mean=1e13 normal:sd=1e-150 normal:sd=1e150
	lognormal:mu=-500,sigma=100 lognormal:mu=500,sigma=100 lognormal:sigma=1e-12
	exponential:rate=1e-150 exponential:rate=1e150
	gamma:shape=0.001,scale=1e-150 gamma:shape=1e9,scale=1e150 chisquare:df=0.001 chisquare:df=1e9
	chi:df=0.001,scale=1e150 chi:df=1e9,scale=1e-150
	inversegamma:shape=0.001,scale=1e150 inversegamma:shape=1e9,scale=1e-150
	beta:a=0.001,b=0.001 beta:a=0.001,b=1e9 beta:a=1e9,b=0.001 beta:a=1e9,b=1e9
	t:df=0.001,scale=1e150 t:df=0.01 t:df=1e9,scale=1e-150 t:df=1,location=1e13
	f:df1=0.001,df2=0.001 f:df1=0.001,df2=1e9 f:df1=1e9,df2=0.001 f:df1=1e9,df2=1e9
	cauchy:scale=1e-150 cauchy:scale=1e150 laplace:scale=1e-150 laplace:location=1e13
	logistic:scale=1e150 logistic:location=-1e13 gumbel:scale=1e-150 gumbel:scale=1e150
	weibull:shape=0.001,scale=1e-150 weibull:shape=1e9,scale=1e150
	pareto:shape=0.001,scale=1e150 pareto:shape=0.01 pareto:shape=1e9,scale=1e-150
	bernoulli:p=0 bernoulli:p=1e-300 bernoulli:p=1
	binomial:n=1e9 binomial:n=1e9,p=1e-9 binomial:n=1e9,p=0.999999999
	poisson:mean=1e-150 poisson:mean=1e9 geometric:p=1e-12 geometric:p=1
	negativebinomial:n=0.001,p=1e-6 negativebinomial:n=1e9,p=1e-6 negativebinomial:n=1e9,p=0.999999999
	integers:max=0 integers:min=-1e15,max=1e15 weights:w=1e-300/1 weights:w=1e300/1
	vonmises:kappa=0 vonmises:kappa=1e9,mu=3.1416 vonmises:kappa=50,min=0 zipf:s=1.1 zipf:s=100 zipf:s=0,n=1e15
	hypergeometric:n=1e9,good=1e9,bad=1e9 hypergeometric:n=1,good=1,bad=1e9 hypergeometric:n=0,good=0,bad=0
	normal:from=30 normal:from=0,to=1e-9 cauchy:to=-1e9 gamma:shape=0.01,to=1 poisson:mean=1e9,from=1e9 zipf:s=1.2,to=9e18
	mixture:1e-9*cauchy+normal mixture:uniform+uniform:min=1e6,max=2e6 mixture:gamma:shape=0.01+normal mixture:zipf:s=2+integers:min=-9,max=-5
`

func TestOwnDrawsPassAtExtremeParameters(t *testing.T) {
	t.Parallel()
	texts := strings.Fields(extremes)
	for _, kind := range law.Kinds() {
		if !strings.Contains(strings.Join(texts, " "), kind.Name+":") {
			t.Errorf("%s has no extremes", kind.Name)
		}
	}
	if testing.Short() {
		texts = []string{"pareto:shape=0.01"}
	}
	for _, text := range texts {
		if result := run(t, text, ownDraws(t, text), sampler.Options{Values: 30_000}); result.Verdict != battery.Pass {
			t.Errorf("%s: %s: %q", text, result.Verdict, failures(result))
		}
	}
}

func TestDistributionsThatFloat64CannotHoldAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"normal:mean=1e15":             "finely enough for 30000 values",
		"lognormal:mu=500,sigma=1e-12": "finely enough for 30000 values",
		"normal:mean=1e300":            "within rounding error of 1e+300",
		"lognormal:sigma=1e-150":       "within rounding error of 1",
		"cauchy:location=-1e308":       "within rounding error of -1e+308",
		"lognormal:sigma=1e150":        "underflow or overflow",
	} {
		_, err := sampler.Run(t.Context(), parse(t, text), ownDraws(t, text), sampler.Options{Values: 30_000})
		if err == nil || !strings.Contains(err.Error(), "float64 cannot hold") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestRepeatsPassAtTheLeastSize(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it makes thousands of runs")
	}
	for _, text := range []string{"lognormal:sigma=3", "bernoulli"} {
		opts := sampler.Options{Values: 100}
		opts.Repeat = 3000
		for _, test := range run(t, text, ownDraws(t, text), opts).Tests {
			for _, s := range test.Statistics {
				if s.LogTail() < math.Log(1e-4) {
					t.Errorf("%s, %s: %s", text, s.Name, s.Seen)
				}
			}
		}
	}
}

func TestOnlyTheTestsThatApplyAreRun(t *testing.T) {
	var numbers []int
	result := run(t, "cauchy", ownDraws(t, "cauchy"), sampler.Options{Options: ofValues, Values: 1000})
	for _, test := range result.Tests {
		numbers = append(numbers, test.Number)
	}
	if result.Verdict != battery.Pass || !slices.Equal(numbers, []int{1001, 1002, 1004}) {
		t.Errorf("%s, with the tests %v", result.Verdict, numbers)
	}
	onlyMoments := sampler.Options{Options: battery.Options{Tests: []int{1003}}}
	if _, err := sampler.Run(t.Context(), parse(t, "cauchy"), ownDraws(t, "cauchy"), onlyMoments); err == nil {
		t.Error("the moments of Cauchy's distribution were tested")
	}
}

func BenchmarkLargeShapes(b *testing.B) {
	for _, text := range []string{"poisson:mean=1e9", "gamma:shape=1e9", "binomial:n=1e9"} {
		b.Run(text, func(b *testing.B) {
			for b.Loop() {
				run(b, text, ownDraws(b, text), sampler.Options{Values: 30_000})
			}
		})
	}
}
