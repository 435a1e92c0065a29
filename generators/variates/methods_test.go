package variates_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/internal/hints"
	"github.com/crush-rng/crush/generators/variates/internal/sampletest"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/math/prob"
)

func distributions() []string {
	texts := []string{
		"gamma:shape=0.6", "beta:a=1,b=3", "t:df=0.5", "normal:mean=1e6,sd=0.001", "poisson:mean=10", "weights:w=0/3/0/0.001/5/0,first=-2",
	}
	if testing.Short() {
		return append(texts, "normal", "mixture:normal+laplace")
	}
	texts = append(texts,
		"gamma:shape=0.05", "gamma:shape=1", "gamma:shape=500", "beta:a=0.3,b=0.4", "beta:a=1,b=1", "t:df=1", "chi:df=1",
		"weibull:shape=0.5", "triangular:mode=0", "poisson:mean=1e5", "binomial:n=100,p=0.005")
	for _, k := range law.Kinds() {
		texts = append(texts, k.Example)
	}
	return texts
}

func TestEveryMethodFollowsEveryLawThatItTakes(t *testing.T) {
	taken := map[variates.Method]int{}
	for _, text := range distributions() {
		l := sampletest.Law(t, text)
		for _, method := range variates.Methods() {
			m, err := variates.New(l, method)
			if err != nil {
				if hints.Of(l).LogConcave && (method == variates.TDR || method == variates.Squeeze) {
					t.Error(err)
				}
				continue
			}
			taken[method]++
			count := 60_000
			if testing.Short() || l.Discrete() && method == variates.Inversion {
				count = 5000
			}
			t.Run(text+"/"+string(method), func(t *testing.T) { sampletest.Fit(t, l, sampletest.Columns(t, m, count)[0]) })
		}
	}
	for _, method := range variates.Methods() {
		if taken[method] < 2 {
			t.Errorf("%s took %d distributions", method, taken[method])
		}
	}
}

func TestNormalMethodsInTheTailsAndInPairs(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes millions of values")
	}
	l := sampletest.Law(t, "normal")
	for _, method := range []variates.Method{variates.BoxMuller, variates.Polar, variates.Ziggurat} {
		t.Run(string(method), func(t *testing.T) {
			values := sampletest.Columns(t, sampletest.Must(t)(variates.New(l, method)), 3_000_000)[0]
			sampletest.Fit(t, l, values)
			sampletest.Mean(t, "neighbours", sampletest.Products(values[1:], values, 0, 0), 0)
		})
	}
}

// gonum's own Poisson sampler never gives 0 from a mean of 10 up.
func TestPoissonReachesZero(t *testing.T) {
	const count = 1_000_000
	var zeros int64
	for _, x := range sampletest.Columns(t, sampletest.Must(t)(variates.New(sampletest.Law(t, "poisson:mean=10"), "")), count)[0] {
		if x == 0 {
			zeros++
		}
	}
	sampletest.Judge(t, "zeros", prob.Binomial(zeros, count, math.Exp(-10)))
}

func TestFastInversionMatchesTheQuantile(t *testing.T) {
	for _, text := range distributions() {
		l := sampletest.Law(t, text)
		values, err := sampletest.Must(t)(variates.New(l, "")).Sample(sampletest.Stream(t), 1000)
		if err != nil {
			t.Fatal(err)
		}
		twin := sampletest.Stream(t)
		for _, got := range values {
			u := twin.Uniform()
			// Near a median of 0 the error is relative to the ends of a piece.
			if want := l.Quantile(u); math.Abs(got-want) > 1e-11*math.Abs(want)+1e-12*math.Abs(l.Quantile(min(u+0.03, 0.55))-want) {
				t.Fatalf("%s at %g: got %.17g, want %.17g", text, u, got, want)
			}
		}
	}
}

// The ramp has density 2x on (0, 1).
func ramp(hat float64, calls *int) variates.Rejection {
	return variates.Rejection{
		Density: func(x float64) float64 { *calls++; return 2 * x },
		Propose: func(s *variates.Stream) (float64, float64) { return s.Uniform(), hat },
		Squeeze: func(x float64) float64 { return 1.8 * x },
	}
}

func TestRejection(t *testing.T) {
	const count = 20_000
	var calls int
	sampletest.Fit(t, sampletest.Law(t, "beta:a=2,b=1"), sampletest.Columns(t, sampletest.Must(t)(ramp(2, &calls).Sampler()), count)[0])
	// Of the two tries that a value takes, 0.9 fall under the squeeze.
	if perValue := float64(calls) / count; math.Abs(perValue-1.1) > 0.05 {
		t.Errorf("%g calls of the density a value, want 1.1", perValue)
	}
	if _, err := sampletest.Must(t)(ramp(1, &calls).Sampler()).Sample(sampletest.Stream(t), 100); err == nil || !strings.Contains(err.Error(), "the hat") {
		t.Errorf("got %v for a hat that is too low", err)
	}
}

func TestTransformedRejectionOfAnyDensity(t *testing.T) {
	bell, whole := func(x float64) float64 { return 7 * math.Exp(-x*x/2) }, math.Inf(1)
	m := sampletest.Must(t)(variates.TransformedRejection(bell, -whole, whole, []float64{-2, -1, -0.3, 0.4, 1, 2}))
	sampletest.Fit(t, sampletest.Law(t, "normal"), sampletest.Columns(t, m, 100_000)[0])
	sampletest.Refuses(t, "each side of the mode")(variates.TransformedRejection(bell, -whole, whole, []float64{1, 2, 3}))
	sampletest.Refuses(t, "must rise")(variates.TransformedRejection(bell, -whole, whole, []float64{1, 0, 3}))
	sampletest.Refuses(t, "3 distinct points")(variates.TransformedRejection(bell, -whole, whole, nil))
}

func TestThinning(t *testing.T) {
	// The rate 6t gives a mean of 12 events up to 2, at times with a rising density.
	m, s := sampletest.Must(t)(variates.PoissonProcess(func(t float64) float64 { return 6 * t }, 15, 2)), sampletest.Stream(t)
	var counts, all []float64
	for range 10_000 {
		times, err := m.Draw(nil, s)
		if err != nil || !slices.IsSorted(times) {
			t.Fatal(times, err)
		}
		counts, all = append(counts, float64(len(times))), append(all, times...)
	}
	sampletest.Fit(t, sampletest.Law(t, "poisson:mean=12"), counts)
	sampletest.Fit(t, sampletest.Law(t, "triangular:max=2,mode=2"), all)
	if _, err := sampletest.Must(t)(variates.PoissonProcess(math.Exp, 2, 9)).Draw(nil, s); err == nil || !strings.Contains(err.Error(), "its bound") {
		t.Errorf("got %v for a rate above its bound", err)
	}
}

type stuck uint64

func (s stuck) Uint64() uint64 { return uint64(s) }

func TestStuckSourcesCannotHang(t *testing.T) {
	samplers := []*variates.Sampler{sampletest.Must(t)(variates.PoissonProcess(func(float64) float64 { return 1 }, 1, 1))}
	for _, method := range []variates.Method{variates.Polar, variates.Ziggurat, variates.Squeeze} {
		samplers = append(samplers, sampletest.Must(t)(variates.New(sampletest.Law(t, "normal"), method)))
	}
	samplers = append(samplers, sampletest.Must(t)(variates.New(sampletest.Law(t, "gamma:shape=3"), variates.Gonum)))
	stopped := 0
	for _, m := range samplers {
		for _, word := range []stuck{0, math.MaxUint64, 1<<63 - 1} {
			values, err := m.Sample(variates.NewStream(word), 3)
			if err != nil && strings.Contains(err.Error(), "stuck") {
				stopped++
			} else if err != nil || slices.ContainsFunc(values, math.IsNaN) {
				t.Errorf("got %v, %v", values, err)
			}
		}
	}
	if stopped < 4 {
		t.Errorf("only %d draws were stopped", stopped)
	}
}

func TestMethodsThatDoNotSuit(t *testing.T) {
	for _, c := range []struct {
		law    string
		method variates.Method
		want   string
	}{
		{"normal", "zigurat", `"ziggurat"`},
		{"normal", variates.Alias, "discrete distributions"},
		{"laplace", variates.Polar, "the normal distribution"},
		{"poisson:mean=3", variates.TDR, "a discrete distribution takes"},
		{"cauchy", variates.Squeeze, "concave"},
		{"gamma:shape=0.5", variates.TDR, "concave"},
		{"t:df=0.5", variates.TDR, "concave"},
		{"integers:max=1e12", variates.Alias, "use inversion"},
	} {
		sampletest.Refuses(t, c.want)(variates.New(sampletest.Law(t, c.law), c.method))
	}
}

func BenchmarkMethods(b *testing.B) {
	for _, text := range []string{"normal", "gamma:shape=2.5", "poisson:mean=30"} {
		for _, method := range variates.Methods() {
			m, err := variates.New(sampletest.Law(b, text), method)
			if err != nil {
				continue
			}
			b.Run(fmt.Sprint(text, "/", method), func(b *testing.B) {
				s, one := variates.NewStream(rand.NewPCG(1, 2)), make([]float64, 1)
				for b.Loop() {
					if _, err := m.Draw(one[:0], s); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
