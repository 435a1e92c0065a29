package report

import (
	"io"
	"strings"
	"testing"

	"github.com/crush-rng/crush/theory/f2"
	"github.com/crush-rng/crush/theory/rules"
	"github.com/crush-rng/crush/theory/search"
)

func TestEmptyFiguresAreRefused(t *testing.T) {
	var p Printer
	for i, err := range []error{
		p.Spectral(io.Discard, Spectral{}),
		p.Equidistribution(io.Discard, Equidistribution{}),
		p.Equidistribution(io.Discard, Equidistribution{Generator: new(f2.Generator)}),
		p.TValue(io.Discard, TValue{}),
		p.Discrepancy(io.Discard, Discrepancy{}),
		p.Multipliers(io.Discard, search.Multipliers{}, search.Result[search.Recurrence]{}),
		p.KorobovRules(io.Discard, rules.Korobov{}, rules.Ranking{Best: make([]rules.Rule, 1)}),
		p.Integral(io.Discard, nil),
		p.Convergence(io.Discard, nil),
		TextPoints.Write(io.Discard, nil, 0, 1),
	} {
		if err == nil || !strings.Contains(err.Error(), " no ") {
			t.Errorf("case %d: got %v, want what is lacking", i, err)
		}
	}
}
