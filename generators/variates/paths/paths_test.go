package paths

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/crush-rng/crush/generators/variates/internal/sampletest"
)

func TestBrownianCovarianceInAnyOrder(t *testing.T) {
	times, end := []float64{0.1, 0.5, 0.6, 1.3, 2}, 2.0
	for name, covariance := range map[string]*mat.Dense{"line": mat.NewDense(1, 1, []float64{3}), "plane": mat.NewDense(2, 2, []float64{2, -1, -1, 1})} {
		d, _ := covariance.Dims()
		for _, order := range [][]int{nil, {0, 1, 2, 3, 4}, {4, 3, 2, 1, 0}, {2, 0, 4, 1, 3}} {
			t.Run(fmt.Sprint(name, order), func(t *testing.T) {
				free := Brownian{Times: times, Order: order, Covariance: covariance, Start: []float64{1}, Drift: []float64{-2}}
				sampletest.Gaussian(t, sampletest.Must(t)(free.Sampler()), 1e-12,
					func(i int) float64 { return 1 - 2*times[i/d] },
					func(i, j int) float64 { return times[j/d] * covariance.At(i%d, j%d) })
				pinned := free
				pinned.Drift, pinned.End = nil, []float64{5}
				sampletest.Gaussian(t, sampletest.Must(t)(pinned.Sampler()), 1e-12,
					func(i int) float64 { return 1 + 4*times[i/d]/end },
					func(i, j int) float64 { return times[j/d] * (1 - times[i/d]/end) * covariance.At(i%d, j%d) })
			})
		}
	}
}

func TestBisection(t *testing.T) {
	if got, want := bisection(8), []int{7, 3, 1, 5, 0, 2, 4, 6}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFractionalCovariance(t *testing.T) {
	for _, hurst := range []float64{0.02, 0.3, 0.5, 0.8, 0.99} {
		for _, steps := range []int{1, 2, 37} {
			power := func(i int) float64 { return math.Pow(3*float64(i)/float64(steps), 2*hurst) }
			sampletest.Gaussian(t, sampletest.Must(t)(Fractional(t.Context(), hurst, steps, 3, 2)), 1e-10,
				func(int) float64 { return 0 },
				func(i, j int) float64 { return power(i+1) + power(j+1) - power(i-j) })
		}
	}
	if !testing.Short() {
		// Cancellation in the far correlations would spoil so long an embedding.
		sampletest.Must(t)(Fractional(t.Context(), 0.99, 1<<18, 1, 1))
	}
}

func TestVariogramsMatchOutsideValues(t *testing.T) {
	data, err := os.ReadFile("testdata/variograms.txt")
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		var v Variogram
		var x, want float64
		if _, err := fmt.Sscan(line, &v.Name, &v.Nu, &v.Support, &v.Delta, &v.Kappa, &x, &want); err != nil {
			t.Fatal(err)
		}
		f, err := v.Correlation(1)
		if err != nil {
			t.Fatal(err)
		}
		if !(math.Abs(f(x)-want) < 1e-12) || f(0) != 1 {
			t.Errorf("%s: got %.17g, and %g at 0", line, f(x), f(0))
		}
		names = append(names, v.Name)
	}
	for _, name := range variogramNames() {
		if !slices.Contains(names, name) {
			t.Errorf("%s has no outside values", name)
		}
	}
}

func TestFieldCovariance(t *testing.T) {
	for _, v := range []Variogram{
		{Name: "stable", Nu: 1.5}, {Name: "cauchy", Nu: 3}, {Name: "differential"}, {Name: "exponential"}, {Name: "gaussian"},
		{Name: "nugget"}, {Name: "spherical"}, {Name: "bessel", Nu: 1}, {Name: "hole"}, {Name: "matern", Nu: 1.2},
		{Name: "compact-matern", Nu: 1, Support: 2}, {Name: "hyperbolic", Nu: 1, Delta: 0.5, Kappa: 2}, {Name: "cosine"},
	} {
		for _, axes := range [][]Axis{{{12, 0.3}}, {{4, 0.5}, {3, 0.7}}} {
			t.Run(fmt.Sprint(v.Name, len(axes)), func(t *testing.T) {
				if testing.Short() && len(axes) == 2 && v.Name != "exponential" {
					t.Skip("one variogram does for two axes")
				}
				correlation, err := v.Correlation(len(axes))
				if v.Name == "cosine" && len(axes) == 2 && err != nil {
					return
				}
				f := Field{Axes: axes, Correlation: correlation, Mean: 7, Variance: 2}
				if slices.Contains([]string{"bessel", "hole", "cosine"}, v.Name) {
					f.Tolerance = 0.04
				}
				n, last := axes[0].Points, axes[len(axes)-1]
				sampletest.Gaussian(t, sampletest.Must(t)(f.Sampler(t.Context())), 2*max(f.Tolerance, exactly),
					func(int) float64 { return 7 },
					func(i, j int) float64 {
						return 2 * correlation(math.Hypot(float64(i%n-j%n)*axes[0].Step, float64(i/n-j/n)*last.Step))
					})
			})
		}
	}
}

func TestEmbeddingFailsForWhatIsNoCorrelation(t *testing.T) {
	box := func(x float64) float64 { return 1 - math.Floor(min(x, 1)) }
	f := Field{Axes: []Axis{{20, 0.2}}, Correlation: box, Variance: 1, Tolerance: 0.01}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := f.Sampler(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancel", err)
	}
	if testing.Short() {
		return // the search goes up to a million points
	}
	if _, err := f.Sampler(t.Context()); !errors.Is(err, ErrEmbedding) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkField(b *testing.B) {
	correlation, _ := Variogram{Name: "exponential"}.Correlation(2)
	m := sampletest.Must(b)(Field{Axes: []Axis{{512, 0.05}, {512, 0.05}}, Correlation: correlation, Variance: 1}.Sampler(b.Context()))
	s, values := sampletest.Stream(b), make([]float64, m.Size)
	for b.Loop() {
		if _, err := m.Draw(values[:0], s); err != nil {
			b.Fatal(err)
		}
	}
}
