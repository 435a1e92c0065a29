package applications

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// BoxMuller counts the far tails of normals that are made by Box and Muller's
// method: the radius from one word, and the angle from the next. A large radius
// needs a small number, after which a congruential generator has few choices
// (Neave, 1973). The cosines and the sines each get a chi-square test, on steps of
// 1/8 from ±3 to ±6 and on all that lies between.
type BoxMuller struct {
	// Pairs is how many pairs of normals are made, from 100,000 to 2^32.
	Pairs int64
}

const (
	tailFrom  = 3
	tailStep  = 1.0 / 8
	tailSteps = 24
)

// About implements [tests.Test].
func (BoxMuller) About() tests.About {
	return tests.About{Name: "BoxMuller", Flaw: tests.WrongSimulations, Detects: "distorted tails of normal numbers"}
}

// Needs implements [tests.Test].
func (t BoxMuller) Needs() (tests.Needs, error) {
	if err := kit.Within("Pairs", t.Pairs, 100_000, 1<<32); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: 2 * float64(t.Pairs), Nanos: 0.7}.Times(1, "Pairs")
}

// Run implements [tests.Test].
func (t BoxMuller) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	// Only a word below this gives a radius that can reach a tail.
	reach := uint32(math.Exp(-tailFrom*tailFrom/2.0)*(1<<32)) + 1
	var cosines, sines [2*tailSteps + 1]int64
	cosines[tailSteps], sines[tailSteps] = t.Pairs, t.Pairs
	if err := in.Records(t.Pairs, 2, func(words []uint32) {
		for i := 0; i+1 < len(words); i += 2 {
			if words[i] >= reach {
				continue
			}
			radius := math.Sqrt(-2 * math.Log(unit(words[i])))
			sin, cos := math.Sincos(2 * math.Pi * unit(words[i+1]))
			cosines[tailSteps]--
			cosines[tailCell(radius*cos)]++
			sines[tailSteps]--
			sines[tailCell(radius*sin)]++
		}
	}); err != nil {
		return nil, err
	}
	dist := make([]float64, len(cosines))
	for cell := range dist {
		dist[cell] = distuv.UnitNormal.CDF(tailEdge(cell+1)) - distuv.UnitNormal.CDF(tailEdge(cell))
	}
	classes := kit.Merge(dist, t.Pairs)
	things := func(c kit.Class) string {
		return fmt.Sprintf("normals from %g to %g", tailEdge(c.First), tailEdge(c.Last+1))
	}
	return []tests.Statistic{
		classes.Fit(cosines[:]).Statistic("BoxMuller cosines", things),
		classes.Fit(sines[:]).Statistic("BoxMuller sines", things),
	}, nil
}

// tailCell numbers the steps from the left. The middle is cell tailSteps.
func tailCell(z float64) int {
	out := min(max(int(math.Floor((math.Abs(z)-tailFrom)/tailStep))+1, 0), tailSteps)
	if z < 0 {
		return tailSteps - out
	}
	return tailSteps + out
}

// tailEdge returns where a cell begins.
func tailEdge(cell int) float64 {
	switch {
	case cell == 0:
		return math.Inf(-1)
	case cell > 2*tailSteps:
		return math.Inf(1)
	case cell <= tailSteps:
		return -tailFrom - tailStep*float64(tailSteps-cell)
	}
	return tailFrom + tailStep*float64(cell-tailSteps-1)
}
