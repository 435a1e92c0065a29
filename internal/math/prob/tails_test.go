package prob

import (
	"encoding/json"
	"math"
	"os"
	"testing"
)

// The expected tails come from mpmath, by testdata/tails.py.
func TestTailsAgreeWithMpmath(t *testing.T) {
	data, err := os.ReadFile("testdata/tails.json")
	if err != nil {
		t.Fatal(err)
	}
	var rows []struct {
		Law         string
		Args        []float64
		Left, Right float64
	}
	if err := json.Unmarshal(data, &rows); err != nil || len(rows) == 0 {
		t.Fatalf("%d rows, error %v", len(rows), err)
	}
	// An error in a log is the relative error of the probability. Past 1e-300,
	// the log itself is held to twelve digits.
	near := func(got, want float64) bool { return math.Abs(got-want) <= max(1e-9, 1e-12*-want) }
	for _, row := range rows {
		var got Tails
		switch a := row.Args; row.Law {
		case "normal":
			got = Normal(a[0])
		case "chisquare":
			got = ChiSquare(a[0], a[1])
		case "beta":
			got = Beta(a[0], 1-a[0], a[1], a[2])
		case "poisson":
			got = Poisson(int64(a[0]), a[1])
		case "binomial":
			got = Binomial(int64(a[0]), int64(a[1]), a[2])
		}
		if !near(got.Left, row.Left) || !near(got.Right, row.Right) {
			t.Errorf("%s%v = %v, want {%v %v}", row.Law, row.Args, got, row.Left, row.Right)
		}
	}
}

func TestTailsAtTheEdges(t *testing.T) {
	never := math.Inf(-1)
	for i, c := range []struct{ got, want Tails }{
		{Poisson(0, 3000), Tails{-3000, 0}},
		{Poisson(0, 0), Tails{0, 0}},
		{Poisson(1, 0), Tails{0, never}},
		{ChiSquare(0, 5), Tails{never, 0}},
		{ChiSquare(math.Inf(1), 5), Tails{0, never}},
		{Normal(math.Inf(1)), Tails{0, never}},
		{Binomial(3, 3, 1), Tails{0, 0}},
		{Binomial(1, 3, 0), Tails{0, never}},
	} {
		near := func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-9 }
		if !near(c.got.Left, c.want.Left) || !near(c.got.Right, c.want.Right) {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
	for i, got := range []Tails{Normal(math.NaN()), ChiSquare(math.NaN(), 1), ChiSquare(1, 0), Poisson(1, -1), Binomial(4, 3, 0.5)} {
		if !math.IsNaN(got.Left) || !math.IsNaN(got.Right) {
			t.Errorf("bad case %d: got %v, want NaN", i, got)
		}
	}
}

// For two p-values with product x, the chance is x(1 - log x).
func TestFisher(t *testing.T) {
	for _, logX := range []float64{-0.1, -20, -5000} {
		if got, want := Fisher(logX/4, 3*logX/4), logX+math.Log(1-logX); math.Abs(got-want) > 1e-9 {
			t.Errorf("product e^%g: got %g, want %g", logX, got, want)
		}
	}
}
