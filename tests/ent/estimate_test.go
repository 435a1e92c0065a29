package ent

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/crush-rng/crush/tests"
)

// The figures follow from the definitions. In "aabc" the shares are 1/2, 1/4 and 1/4, every
// point is within the circle, and the bytes less 'a' are 0, 0, 1, 2, whose circular
// correlation is (4·2 - 3²)/(4·5 - 3²).
func TestEstimatesAreTheFiguresThatAreDefined(t *testing.T) {
	for input, want := range map[string]map[string]float64{
		strings.Repeat("aabc", 100): {"Entropy": 1.5, "Optimum compression": 81.25, "Mean": 97.75, "Monte Carlo pi": 4, "Serial correlation": -1.0 / 11},
		"aaaa":                      {"Entropy": 0, "Optimum compression": 100, "Mean": 97},
	} {
		var test tests.Estimator = Ent{Bytes: int64(len(input))}
		_, figures, err := test.Estimate(t.Context(), tests.NewInput(t.Context(), strings.NewReader(input)))
		if err != nil {
			t.Fatal(err)
		}
		got := map[string]float64{}
		for _, figure := range figures {
			got[figure.Name] = figure.Value
		}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-12)); diff != "" {
			t.Errorf("%d bytes: %s", len(input), diff)
		}
	}
}
