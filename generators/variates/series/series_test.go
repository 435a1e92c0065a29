package series

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/crush-rng/crush/generators/variates/internal/sampletest"
)

func TestARMAIsStationaryFromTheStart(t *testing.T) {
	for _, a := range []ARMA{
		{Variance: 2}, {AR: []float64{0.95}, Mean: 3, Variance: 1}, {MA: []float64{2, -0.5}, Variance: 1},
		{AR: []float64{1.2, -0.7, 0.1}, MA: []float64{0.4, 0.3}, Mean: -1, Variance: 0.5},
	} {
		// The twin sums the response to one shock, until it has died away.
		response := make([]float64, 2000)
		response[0] = 1
		copy(response[1:], a.MA)
		for t := range response {
			for i, weight := range a.AR[:min(t, len(a.AR))] {
				response[t] += weight * response[t-1-i]
			}
		}
		for _, steps := range []int{1, 9} {
			sampletest.Gaussian(t, sampletest.Must(t)(a.Sampler(steps)), 1e-11,
				func(int) float64 { return a.Mean },
				func(i, j int) float64 { return a.Variance * floats.Dot(response[i-j:], response[:len(response)-(i-j)]) })
		}
	}
}

// The moments are those of Bollerslev (1986).
func TestGARCHMoments(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes millions of values")
	}
	const omega, alpha, beta = 0.4, 0.15, 0.45
	g := GARCH{Omega: omega, Alpha: []float64{alpha}, Beta: []float64{beta}, Burn: 20}
	columns := sampletest.Columns(t, sampletest.Must(t)(g.Sampler(2)), 200_000)
	first, second := sampletest.Products(columns[0], columns[0], 0, 0), sampletest.Products(columns[1], columns[1], 0, 0)
	const sum = alpha + beta
	const fourth = 3 * (1 - sum*sum) / (1 - sum*sum - 2*alpha*alpha)
	sampletest.Mean(t, "variance", first, 1)
	sampletest.Mean(t, "fourth moment", sampletest.Products(first, first, 0, 0), fourth)
	sampletest.Mean(t, "neighbours", sampletest.Products(columns[0], columns[1], 0, 0), 0)
	sampletest.Mean(t, "neighbouring squares", sampletest.Products(first, second, 1, 1),
		(fourth-1)*alpha*(1-alpha*beta-beta*beta)/(1-2*alpha*beta-beta*beta))
}

func TestGARCHResidualsHaveTheLawOfTheShocks(t *testing.T) {
	for df, shocks := range map[float64]string{0: "normal", 5: fmt.Sprint("t:df=5,scale=", math.Sqrt(0.6))} {
		g := GARCH{Omega: 0.1, Alpha: []float64{0.05, 0.1}, Gamma: []float64{0.3}, Beta: []float64{0.4, 0.2}, Mean: 2, DF: df}
		x, err := sampletest.Must(t)(g.Sampler(100_000)).Draw(nil, sampletest.Stream(t))
		if err != nil {
			t.Fatal(err)
		}
		var residuals []float64
		var e1, e2, h1, h2 float64
		for _, value := range x {
			h := 0.1 + 0.05*e1*e1 + 0.1*e2*e2 + 0.4*h1 + 0.2*h2
			if e1 < 0 {
				h += 0.3 * e1 * e1
			}
			e1, e2, h1, h2 = value-2, e1, h, h1
			residuals = append(residuals, e1/math.Sqrt(h))
		}
		sampletest.Fit(t, sampletest.Law(t, shocks), residuals[100:])
	}
}
