package points_test

import (
	"errors"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/points"
)

var randomisations = []points.Randomisation{points.Shift, points.DigitalShift, points.Linear, points.FaureTezuka, points.Owen}

func TestScramblesKeepTheNet(t *testing.T) {
	for name, m := range map[string]int{"sobol": 7, "niederreiter:base=3": 4, "faure": 3, "faure:base=37": 2, "polynomial:p=131,a=44": 7} {
		plain := must(points.Lookup(name, 4))
		want := countedT(plain, m)
		for _, r := range randomisations[1:] {
			s := must(points.Randomise(must(points.Randomise(plain, points.Linear, 3)), r, 3))
			if got := countedT(s, m); got != want || must(points.TValue(t.Context(), s, m)).T != want {
				t.Errorf("%s after %s has t = %d, want %d", name, r, got, want)
			}
		}
	}
}

// Over the seeds, one point is uniform in the square, and in its late digits too.
func TestEachPointIsUniform(t *testing.T) {
	const seeds, side = 600, 5
	const due = seeds / (side * side)
	for _, name := range []string{"sobol", "faure:base=5", "faure:base=37", "halton", "korobov:n=101,a=40"} {
		plain := must(points.Lookup(name, 2))
		for _, r := range randomisations {
			var counts [2 * side * side]float64
			if _, err := points.Randomise(plain, r, 0); errors.Is(err, theory.ErrNotApplicable) {
				continue
			}
			for seed := range uint64(seeds) {
				p := take(must(points.Randomise(plain, r, seed)), 3, 1)[0]
				counts[int(p[0]*side)*side+int(p[1]*side)]++
				counts[side*side+int(p[0]*1e9)%side*side+int(p[1]*1e9)%side]++
			}
			var chi2 float64
			for _, count := range counts {
				chi2 += (count - due) * (count - due) / due
			}
			if p := (distuv.ChiSquared{K: float64(len(counts) - 2)}).Survival(chi2); p < 1e-5 {
				t.Errorf("%s after %s: p = %g", name, r, p)
			}
		}
	}
}

// A nested scramble leaves each point of a one-dimensional net uniform in its own
// cell, apart from all the others. The mean of n then has variance 1/(12n³).
func TestOwenHasTheVarianceOfStrata(t *testing.T) {
	const seeds = 400
	for name, n := range map[string]int{"sobol": 256, "faure:base=5": 25, "faure:base=37": 37} {
		plain := must(points.Lookup(name, 1))
		var chi2 float64
		for seed := range uint64(seeds) {
			var sum float64
			for _, p := range take(must(points.Randomise(plain, points.Owen, seed)), 0, n) {
				sum += p[0] - 0.5
			}
			chi2 += sum * sum * 12 * float64(n)
		}
		if p := (distuv.ChiSquared{K: seeds}).Survival(chi2); p < 1e-5 || p > 1-1e-5 {
			t.Errorf("%s: the variance is %.2f of its due", name, chi2/seeds)
		}
	}
}

func TestMoreDimensionsKeepTheFirst(t *testing.T) {
	for _, r := range randomisations {
		few := take(must(points.Randomise(must(points.Sobol(2)), r, 9)), 77, 1)[0]
		many := take(must(points.Randomise(must(points.Sobol(9)), r, 9)), 77, 1)[0]
		if [2]float64(few) != [2]float64(many) {
			t.Errorf("%s: %v, and then %v", r, few, many)
		}
	}
}
