package sampler_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/battery/sampler"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/external"
)

func runVectors(t *testing.T, dist string, src func(*sampler.NormalVectors) sampler.Source, opts sampler.Options) (*battery.Result, error) {
	t.Helper()
	v, err := sampler.ParseNormalVectors(dist)
	if err != nil {
		t.Fatal(err)
	}
	return v.Run(t.Context(), src(v), opts)
}

func TestNormalVectors(t *testing.T) {
	t.Parallel()
	const dist = "mvnormal:cov=4/1.2/1.2/1,mean=10/20"
	pair := func(rho float64) func(r *rand.Rand) (x, y float64) {
		return func(r *rand.Rand) (x, y float64) {
			x = normal(r)
			return x, rho*x + math.Sqrt(1-rho*rho)*normal(r)
		}
	}
	for name, c := range trial.Named(t, []string{"rounded"}, map[string]struct {
		format, want string
		draw         func(*rand.Rand) (x, y float64)
	}{
		"sound":       {"%[2]v %v\n", "", pair(0.6)},
		"rounded":     {"%.1[2]f,%.2f\n", "", pair(0.6)},
		"indexed":     {"%d,%.4f,%.4f\n", "", pair(0.6)},
		"flat":        {"%[2]g\n%g\n", "", pair(0.6)},
		"correlation": {"%.1[2]f,%.1f\n", "coordinates 1 and 2 have a correlation", pair(0.65)},
		"student": {"%[2]g %g\n", "Vectors lengths", func(r *rand.Rand) (x, y float64) {
			x, y = pair(0.6)(r)
			stretch := math.Sqrt(10 / distuv.ChiSquared{K: 12, Src: r}.Rand())
			return x * stretch, y * stretch
		}},
		"too wide":      {"%[2]g %g 1 2\n", "its rows have 4 numbers", pair(0.6)},
		"whole numbers": {"%.0[2]f %.0f\n", "", pair(0.6)},
	}) {
		random, data := rand.New(rand.NewPCG(3, 4)), []byte(nil)
		for i := range 50_000 {
			x, y := c.draw(random)
			data = fmt.Appendf(data, c.format, i, 10+2*x, 20+y)
		}
		r, err := runVectors(t, dist, func(*sampler.NormalVectors) sampler.Source { return saved(t, data, external.Format{Rows: true}) }, sampler.Options{})
		got := fmt.Sprint(err)
		if err == nil {
			got = strings.Join(failures(r), "\n")
		}
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

// The statistic of the mean of the first coordinate has a plain definition.
func TestWorstMeanOfVectors(t *testing.T) {
	random, data, sum := rand.New(rand.NewPCG(5, 6)), []byte(nil), 0.0
	for range 400 {
		x := normal(random) + 0.25
		data, sum = fmt.Appendln(data, 3*x, normal(random)), sum+x
	}
	r, err := runVectors(t, "mvnormal:cov=9/0/0/1", func(*sampler.NormalVectors) sampler.Source { return saved(t, data, external.Format{Rows: true}) },
		sampler.Options{Options: battery.Options{Tests: []int{1005}}})
	if err != nil {
		t.Fatal(err)
	}
	each := 2 * distuv.UnitNormal.Survival(sum/20)
	if s := r.Tests[0].Statistics[0]; math.Abs(s.Value-sum/20) > 1e-6 || math.Abs(s.P()/(each*(2-each))-1) > 1e-4 {
		t.Errorf("got %g with p = %g, want %g", s.Value, s.P(), sum/20)
	}
}

func TestPValuesOfVectorsAreUniform(t *testing.T) {
	trial.Long(t)
	t.Parallel()
	pcg, err := catalogue.Lookup("pcg64")
	if err != nil {
		t.Fatal(err)
	}
	for dist, values := range map[string]int64{"mvnormal:rho=0.9": 100, "mvnormal:rho=0.3,dims=5": 30_000} {
		opts := sampler.Options{Options: battery.Options{Tests: []int{1005}, Repeat: 300}, Values: values}
		r, err := runVectors(t, dist, func(v *sampler.NormalVectors) sampler.Source { return v.FromGenerator(pcg) }, opts)
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range r.Tests[0].Statistics {
			if s.Moot || s.LogTail() < math.Log(1e-4) {
				t.Errorf("%s, %s: %s", dist, s.Name, s.Seen)
			}
		}
	}
}

func TestVectorsTooCoarseForTheirCorrelationAreRefused(t *testing.T) {
	random, data := rand.New(rand.NewPCG(7, 8)), []byte(nil)
	for range 5000 {
		x := normal(random)
		data = fmt.Appendf(data, "%.0f %.3f\n", x, 0.99*x+math.Sqrt(1-0.99*0.99)*normal(random))
	}
	_, err := runVectors(t, "mvnormal:rho=0.99", func(*sampler.NormalVectors) sampler.Source { return saved(t, data, external.Format{Rows: true}) }, sampler.Options{})
	if err == nil || !strings.Contains(err.Error(), "too coarse") {
		t.Errorf("got %v", err)
	}
}

func TestVectorsWithoutACorrelationAreJudged(t *testing.T) {
	for dist, c := range trial.Named(t, []string{"mvnormal:rho=0.5"}, map[string]struct {
		draw draw
		want battery.Verdict
	}{
		"mvnormal:rho=0,dims=51": {normal, battery.Pass}, // 100 numbers are one vector
		"mvnormal:rho=0.5":       {func(*rand.Rand) float64 { return 0 }, battery.Fail},
	}) {
		opts := sampler.Options{Options: battery.Options{Tests: []int{1005}, NoRetest: true}, Values: 100}
		r, err := runVectors(t, dist, func(*sampler.NormalVectors) sampler.Source { return c.draw.source() }, opts)
		if err != nil {
			t.Fatal(err)
		}
		if pair := r.Tests[0].Statistics[2]; r.Verdict != c.want || !pair.Moot {
			t.Errorf("%s: %s, with %+v", dist, r.Verdict, pair)
		}
	}
}
