package symbolic

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/crush-rng/crush/internal/text/args"
)

// A Dist is what a user states of some data. What it leaves at zero is inferred.
type Dist struct {
	Kind Kind
	// N counts the outcomes, cards or balls, and K the balls in a draw.
	N, K int
	// First is the least number, if it is stated.
	First *int64
	// Labels name the outcomes, or are the alphabet of tokens.
	Labels  []string
	Weights []float64
}

// A Family is a kind of data, as a list of distributions shows it.
type Family struct {
	Kind                         Kind
	Parameters, Example, Summary string
}

// Families returns what [Parse] knows.
func Families() []Family {
	return []Family{
		{Outcomes, "n or labels, first, weights", "outcomes:labels=red/black/green,weights=18/18/2", "Rolls, flips or spins: numbers or labels"},
		{Shuffles, "n, first", "permutation:n=52", "Shuffled decks, one a line"},
		{Draws, "n, k, first", "draw:n=49,k=6", "k of n without replacement, in any order"},
		{Tokens, "alphabet", "tokens:alphabet=base62", "Strings, such as session tokens or UUIDs"},
	}
}

// ErrOther is the error of [Parse] for a description of something else.
var ErrOther = errors.New("it does not describe outcomes, permutations, draws or tokens")

// Parse reads a description such as "draw:n=49,k=6", or the name of a file that
// has a label and a weight on each line.
func Parse(text string) (Dist, error) {
	a := args.Split(text)
	if a.Name == "sample" { // as gen calls a draw
		a.Name = string(Draws)
	}
	i := slices.IndexFunc(Families(), func(f Family) bool { return string(f.Kind) == a.Name })
	if i < 0 {
		d := Dist{Kind: Outcomes}
		if !d.readWeights(text) {
			return Dist{}, ErrOther
		}
		return d, d.check()
	}
	a.Allow(Families()[i].Parameters)
	d := Dist{Kind: Kind(a.Name)}
	if a.Has("n") && d.Kind == Shuffles {
		d.N = a.Int("n", 2, MaxRow)
	} else if a.Has("n") {
		d.N = a.Int("n", 2, MaxLabels)
	}
	if a.Has("k") {
		d.K = a.Int("k", 1, MaxRow)
	}
	if a.Has("first") {
		d.First = new(int64(a.Int("first", math.MinInt32, math.MaxInt32)))
	}
	if a.Has("labels") {
		d.Labels = strings.Split(a.Text("labels"), "/")
	}
	if a.Has("alphabet") {
		d.Labels = strings.Split(alphabetNamed(a.Text("alphabet")), "")
	}
	if !d.readWeights(a.Text("weights")) {
		d.Weights = a.List("weights")
	}
	if err := a.Err(); err != nil {
		return Dist{}, err
	}
	return d, d.check()
}

// check refuses what cannot be, and fills in N where the lists give it.
func (d *Dist) check() error {
	for _, n := range []int{len(d.Labels), len(d.Weights)} {
		if n != 0 && d.N != 0 && n != d.N {
			return fmt.Errorf("%d weights do not go with %d outcomes", len(d.Weights), d.N)
		}
		d.N = max(d.N, n)
	}
	most := MaxLabels
	if d.Kind == Tokens {
		most = MaxAlphabet
	}
	switch {
	case d.N == 1 || d.N > most:
		return fmt.Errorf("%s takes from 2 to %d symbols, not %d", d.Kind, most, d.N)
	case d.N != 0 && d.K >= d.N:
		return fmt.Errorf("k must be below n; for all %d in any order, give permutation:n=%[1]d", d.N)
	case slices.Contains(d.Labels, ""):
		return errors.New("a label is empty")
	case len(slices.Compact(slices.Sorted(slices.Values(d.Labels)))) < len(d.Labels):
		return errors.New("a symbol is listed twice")
	case slices.ContainsFunc(d.Weights, func(w float64) bool { return !(w > 1e-100 && w < 1e100) }):
		return errors.New("each weight must be above 0: leave out an outcome that cannot come")
	}
	return nil
}

// Chances returns the weights as chances, or nil if they are equal.
func (d Dist) Chances() []float64 {
	if len(d.Weights) == 0 || slices.Min(d.Weights) == slices.Max(d.Weights) {
		return nil
	}
	var total float64
	for _, w := range d.Weights {
		total += w
	}
	chances := make([]float64, len(d.Weights))
	for i, w := range d.Weights {
		chances[i] = w / total
	}
	return chances
}
