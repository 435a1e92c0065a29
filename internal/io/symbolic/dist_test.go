package symbolic_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/crush-rng/crush/internal/io/symbolic"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]symbolic.Dist{
		"draw:n=49,k=6":                   {Kind: symbolic.Draws, N: 49, K: 6},
		"sample:n=49,k=6":                 {Kind: symbolic.Draws, N: 49, K: 6},
		"permutation":                     {Kind: symbolic.Shuffles},
		"outcomes:n=10,first=0":           {Kind: symbolic.Outcomes, N: 10, First: new(int64(0))},
		"outcomes:labels=a/b,weights=1/3": {Kind: symbolic.Outcomes, N: 2, Labels: []string{"a", "b"}, Weights: []float64{1, 3}},
		"tokens:alphabet=xyz":             {Kind: symbolic.Tokens, N: 3, Labels: []string{"x", "y", "z"}},
	} {
		got, err := symbolic.Parse(text)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", text, err, diff)
		}
	}
	for text, want := range map[string]string{
		"draw:n=6,k=6":             "k must be below n",
		"permutation:n=5000":       "1024",
		"outcomes:n=3,weights=1/2": "2 weights do not go with 3",
		"outcomes:labels=a/a":      "twice",
		"outcomes:weights=1/0":     "above 0",
		"normal":                   symbolic.ErrOther.Error(),
	} {
		if _, err := symbolic.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", text, err, want)
		}
	}
}

func TestFilesOfWeights(t *testing.T) {
	parse := func(text string) (symbolic.Dist, error) {
		path := filepath.Join(t.TempDir(), "weights.csv")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return symbolic.Parse(path)
	}
	for _, text := range []string{
		"common 3\nvery rare 1\n",
		"\ufeffitem;chance\r\ncommon;0,75\r\n\"very rare\";0,25\r\n",
		"# loot\ncommon: 75%\nvery rare: 25 %",
		"common,3/4\nvery rare,1/4\n,\n",
	} {
		d, err := parse(text)
		if err != nil || !cmp.Equal(d.Labels, []string{"common", "very rare"}) || !cmp.Equal(d.Chances(), []float64{0.75, 0.25}) {
			t.Errorf("%q: %+v, %v", text, d, err)
		}
	}
	if _, err := parse("Weights of 2024\n1 3\n2 1\n"); !errors.Is(err, symbolic.ErrOther) {
		t.Errorf("a table of numbers: %v", err)
	}
}

func TestList(t *testing.T) {
	if got := symbolic.List(strings.Fields("A B C D E 1 2 x")); got != "A to E, 1, 2 and x" {
		t.Error(got)
	}
}
