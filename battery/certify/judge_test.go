package certify

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/tests"
)

var declared = map[string]tests.Flaw{
	"Gap": tests.UnevenValues, "MaxOft": tests.UnevenValues, "LinearComp": tests.Linear, "Rank": tests.Linear,
	"Spacings": tests.UnevenPoints, "Ising": tests.WrongSimulations, "Outside": "low-bits",
}

// ran returns a step in which one statistic has the given tail, beside so many
// that pass.
func ran(s Step, test string, tail float64, passing int) Step {
	statistic := func(tail float64, v battery.Verdict) battery.Statistic {
		return battery.Statistic{Statistic: tests.Statistic{Name: test, LogRight: math.Log(tail), LogLeft: math.Log1p(-tail)}, Verdict: v}
	}
	statistics := append(slices.Repeat([]battery.Statistic{statistic(0.5, battery.Pass)}, passing), statistic(tail, battery.Fail))
	s.Result = &battery.Result{Verdict: battery.Fail, Bytes: s.Size, Tests: []battery.TestResult{{Number: 1, Name: test, Flaw: declared[test], Statistics: statistics}}}
	return s
}

func judged(steps ...Step) *Certificate {
	c := &Certificate{Steps: steps}
	c.judge()
	return c
}

func TestThresholdFallsWithTheNumberOfStatistics(t *testing.T) {
	for _, want := range []struct {
		statistics      int
		tail, threshold float64
		verdict         battery.Verdict
	}{
		{100, 5e-11, 1e-10, battery.Fail},
		{10000, 5e-11, 1e-11, battery.Incomplete},
		{10000, 5e-12, 1e-11, battery.Fail},
	} {
		c := judged(ran(Step{Battery: "crush"}, "Gap", want.tail, want.statistics-1))
		if c.Statistics != want.statistics || math.Abs(c.Threshold/want.threshold-1) > 1e-9 || c.Verdict != want.verdict {
			t.Errorf("%+v: %d statistics, threshold %g, %s", want, c.Statistics, c.Threshold, c.Verdict)
		}
		if c.Verdict == battery.Incomplete && !strings.HasPrefix(c.Unfinished[0], "Undecided: Gap") {
			t.Errorf("unfinished: %q", c.Unfinished)
		}
	}
}

func TestFailuresAreBlamedOnTheirCause(t *testing.T) {
	fails := func(s Step, test string) Step { return ran(s, test, 1e-300, 0) }
	plain, reversed, between := Step{Battery: "crush"}, Step{Battery: "crush", View: generators.Reversed}, Step{Battery: "crush", Interleave: 8}
	stream := func(bytes int64, streams int) Step {
		return Step{Battery: growing, Growing: true, Size: bytes, Interleave: streams}
	}
	for name, want := range map[string]struct {
		steps []Step
		flaws []Flaw
	}{
		"only reversed":        {[]Step{fails(reversed, "Gap"), fails(reversed, "AutoCor")}, []Flaw{WeakLowBits}},
		"both ends":            {[]Step{fails(plain, "Gap"), fails(reversed, "AutoCor")}, []Flaw{UnevenValues, DependentBits}},
		"top bit not examined": {[]Step{fails(reversed, "LinearComp")}, []Flaw{Linear}},
		"only between streams": {[]Step{fails(between, "Gap")}, []Flaw{CorrelatedStreams}},
		"inherited by streams": {[]Step{fails(plain, "MaxOft"), fails(between, "Gap")}, []Flaw{UnevenValues}},
		"hidden by a stop":     {[]Step{fails(stream(1024, 0), "Rank"), fails(stream(4096, 8), "Spacings")}, []Flaw{Linear}},
		"sooner in streams":    {[]Step{fails(stream(4096, 0), "Rank"), fails(stream(1024, 8), "Spacings")}, []Flaw{Linear, CorrelatedStreams}},
		"a simulation":         {[]Step{fails(Step{Battery: "applications"}, "Ising")}, []Flaw{WrongSimulations}},
		"declared as low bits": {[]Step{fails(plain, "Outside")}, []Flaw{WeakLowBits}},
	} {
		if got := flaws(judged(want.steps...)); !slices.Equal(got, want.flaws) {
			t.Errorf("%s: got %v, want %v", name, got, want.flaws)
		}
	}
}
