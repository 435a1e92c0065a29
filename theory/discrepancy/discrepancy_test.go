package discrepancy_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/discrepancy"
	"github.com/crush-rng/crush/theory/points"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func first(name string, dims int, count uint64) *discrepancy.Sample {
	return must(discrepancy.Take(must(points.Lookup(name, dims)), 0, count))
}

type figures struct {
	Points     string
	M          int
	Dimensions int
	Star       float64 `json:"l2_star"`
	Centred    float64 `json:"centered_squared"`
	Wrapped    float64 `json:"wrap_around_squared"`
}

// check allows for SciPy's own rounding, as it takes differences of sums of floats.
func (want figures) check(t *testing.T, count uint64) {
	t.Helper()
	s := first(want.Points, want.Dimensions, count)
	got := must(s.L2(t.Context(), discrepancy.Options{Workers: 1}))
	for _, ratio := range []float64{got.Star / want.Star, got.Centred * got.Centred / want.Centred, got.WrapAround * got.WrapAround / want.Wrapped} {
		if !(math.Abs(ratio-1) < 1e-7) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	if again := must(s.L2(t.Context(), discrepancy.Options{Workers: 3})); again != got {
		t.Errorf("one worker gives %+v, and three %+v", got, again)
	}
}

func TestL2AgreesWithSciPy(t *testing.T) {
	var reference struct{ Discrepancy []figures }
	if err := json.Unmarshal(must(os.ReadFile("../../testdata/theory.json")), &reference); err != nil || len(reference.Discrepancy) == 0 {
		t.Fatal("no figures: ", err)
	}
	for _, want := range reference.Discrepancy {
		want.check(t, 1<<want.M)
	}
	// From scipy.stats.qmc.discrepancy 1.10, on 300 points.
	for _, want := range []figures{
		{"halton", 0, 1, 0.005192227702589024, 2.6959228515588407e-05, 5.468750000181544e-06},
		{"halton", 0, 3, 0.0054775248876854175, 0.00012541020136347392, 0.00010462069407468633},
		{"halton", 0, 20, 0.004213496969318332, 0.49557057038288654, 13.68446210595323},
	} {
		want.check(t, 300)
	}
}

func TestRandomL2IsTheMeanOverRandomPoints(t *testing.T) {
	const runs, count, dims = 4000, 5, 3
	source, want := rand.New(rand.NewPCG(1, 2)), discrepancy.RandomL2(count, dims)
	var means [3]float64
	for range runs {
		values := make([]float64, count*dims)
		for i := range values {
			values[i] = source.Float64()
		}
		got := must(must(discrepancy.New(values, dims)).L2(t.Context(), discrepancy.Options{Workers: 1}))
		for k, ratio := range []float64{got.Star / want.Star, got.Centred / want.Centred, got.WrapAround / want.WrapAround} {
			means[k] += ratio * ratio / runs
		}
	}
	if slices.Min(means[:]) < 0.94 || slices.Max(means[:]) > 1.06 {
		t.Errorf("the mean squares are %v of their due", means)
	}
}

// triedStar counts the points in the open and the closed box at every corner.
func triedStar(xy []float64) (worst float64) {
	corners := append(slices.Clone(xy), 1, 1)
	n := float64(len(xy) / 2)
	for a := range slices.Chunk(corners, 2) {
		for b := range slices.Chunk(corners, 2) {
			var open, closed float64
			for p := range slices.Chunk(xy, 2) {
				if p[0] < a[0] && p[1] < b[1] {
					open++
				}
				if p[0] <= a[0] && p[1] <= b[1] {
					closed++
				}
			}
			worst = max(worst, a[0]*b[1]-open/n, closed/n-a[0]*b[1])
		}
	}
	return worst
}

func TestStarAgreesWithTrying(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// A coarse grid gives ties, and points on the edges.
		grid, source := rapid.SampledFrom([]int{4, 10, 1000}).Draw(t, "grid"), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		xy := make([]float64, 2*rapid.IntRange(1, 30).Draw(t, "count"))
		for i := range xy {
			xy[i] = float64(source.IntN(grid+1)) / float64(grid)
		}
		if got, want := must(must(discrepancy.New(xy, 2)).Star(t.Context(), discrepancy.Options{})), triedStar(xy); math.Abs(got-want) > 1e-14 {
			t.Fatalf("got %g, want %g", got, want)
		}
		// Copies of every point change nothing, and take the sweep past a stretch.
		if len(xy) == 60 {
			if got, want := must(must(discrepancy.New(slices.Repeat(xy, 150), 2)).Star(t.Context(), discrepancy.Options{})), triedStar(xy); math.Abs(got-want) > 1e-14 {
				t.Fatalf("with copies: got %g, want %g", got, want)
			}
		}
		// Niederreiter's formula for one dimension.
		want, n := 0.0, float64(len(xy))
		for i, x := range slices.Sorted(slices.Values(xy)) {
			want = max(want, 0.5/n+math.Abs(x-(float64(i)+0.5)/n))
		}
		if got := must(must(discrepancy.New(xy, 1)).Star(t.Context(), discrepancy.Options{})); math.Abs(got-want) > 1e-14 {
			t.Fatalf("on a line: got %g, want %g", got, want)
		}
	})
}

func TestRefusals(t *testing.T) {
	if _, err := first("sobol", 3, 8).Star(t.Context(), discrepancy.Options{}); !errors.Is(err, theory.ErrNotApplicable) {
		t.Errorf("star in 3 dimensions: %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	if _, err := first("sobol", 2, 1<<18).L2(ctx, discrepancy.Options{Workers: 1}); !errors.Is(err, theory.ErrTooLarge) {
		t.Errorf("L2 past the deadline: %v", err)
	}
	if _, err := discrepancy.New([]float64{0.5, math.NaN()}, 2); err == nil {
		t.Error("NaN is accepted")
	}
}

func TestRead(t *testing.T) {
	for _, text := range []string{
		"0.5 0.25 1\n0 0.75 0.125",
		"\ufeffx,y,z\r\n0.5, 0.25, 1\r\n\r\n0,.75,1.25e-1,\r\n,,\r\n",
		"My design\nx;y;z\n\"0,5\";0,25;1\n0;0,75;0,125\n",
		"0,5\t0,25\t1\r0\t0,75\t0,125\r",
		"\"0,5\",\"0,25\",1\n0,\"0,75\",\"0,125\"\n",
		"0,1,2\n0.5,0.25,1.0\n0.0,0.75,0.125\n",
		"# from Fortran\n 5.0D-01 2.5D-01 1.0D+00 # first\n 0.0D+00 7.5D-01 1.25D-01\n",
	} {
		got := make([]float64, 6)
		s := must(discrepancy.Read(strings.NewReader(text)))
		if err := s.Fill(got, 0); err != nil || s.Len() != 2 || !slices.Equal(got, []float64{0.5, 0.25, 1, 0, 0.75, 0.125}) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"x y\n":                  "no points",
		"0.5 0.5\n0.5":           "line 2: the point has dimension 1",
		"0.5 0.5\n\n0.5 1.5":     "line 3: 1.5 is not from 0 to 1",
		"0.5 0.5\nx y":           `line 2: "x" is not a number`,
		"0.5x 0.5y\n0.5 0.5":     `line 1: "0.5x" is not a number`,
		"NaN NaN\n0.5 0.5":       "line 1: NaN is not from 0 to 1",
		"[0.5, 0.5]":             `line 1: "[0.5" is not a number`,
		"NA\n0.5":                `line 1: "NA" is not a number`,
		"0.5,,0.5":               "line 1: value 2 is missing",
		"0,5 0,25":               "line 1: 5 is not from 0 to 1: remove any column",
		"0,1\n0.5,0.5":           "line 1: \"0 1\" may be a point",
		"0\x00.\x005\x00":        "line 1: the data is binary",
		"0.5,0.5\n#DIV/0!,0.5\n": `line 2: "#DIV/0!" is not a number`,
	} {
		if _, err := discrepancy.Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func BenchmarkL2(b *testing.B) {
	s := first("sobol", 8, 4096)
	for b.Loop() {
		must(s.L2(b.Context(), discrepancy.Options{Workers: 1}))
	}
}

func BenchmarkStar(b *testing.B) {
	s := first("sobol", 2, 1<<14)
	for b.Loop() {
		must(s.Star(b.Context(), discrepancy.Options{Workers: 1}))
	}
}
