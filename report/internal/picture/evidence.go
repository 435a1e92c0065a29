package picture

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/number"
)

// mostDigits is the top of the scale of evidence, a tail of 1e-1000.
const mostDigits = 1000

// evidence returns the height of a tail, given as its natural logarithm. The
// scale is logarithmic in the tail's digits, so that 0.01 and 1e-500 both show.
func evidence(logTail float64) float64 { return digitsHeight(-logTail / math.Ln10) }

func digitsHeight(digits float64) float64 { return math.Log1p(max(0, min(digits, mostDigits)) / 2) }

// evidenceChart draws marks of evidence and the thresholds, over any other layers.
func evidenceChart(title, caption string, x axis, m marks, failBelow float64, under ...layer) Chart {
	y := axis{label: "smaller tail", max: digitsHeight(30)}
	for _, points := range m {
		for _, p := range points {
			y.max = max(y.max, p.y)
		}
	}
	if y.max == digitsHeight(mostDigits) {
		caption += " The top of the scale also holds all smaller tails."
	}
	for _, digits := range []float64{0, 1, 3, 10, 30, 100, 300, mostDigits} {
		tick := plot.Tick{Value: digitsHeight(digits), Label: fmt.Sprintf("1e-%.0f", digits)}
		if digits <= 1 {
			tick.Label = fmt.Sprint(math.Pow(10, -digits))
		}
		y.ticks = append(y.ticks, tick)
		if tick.Value >= y.max {
			y.max = tick.Value
			break
		}
	}
	if failBelow < battery.SuspectBelow {
		under = append(under, threshold(amber, evidence(math.Log(battery.SuspectBelow)), "suspect"))
	}
	under = append(under, threshold(red, evidence(math.Log(failBelow)), "fail"))
	return Chart{Title: title, Caption: caption, x: x.withRoom(), y: y, layers: append(under, m.layers()...)}
}

// evidenceByTest shows how far each statistic of a run lies in its tail.
func evidenceByTest(r *battery.Result) []Chart {
	m, first, last := marks{}, math.Inf(1), math.Inf(-1)
	for _, test := range r.Tests {
		if test.OfValues {
			continue // its number would squeeze the others into a corner
		}
		n := float64(test.Number)
		for _, s := range test.Statistics {
			m[s.Verdict] = append(m[s.Verdict], point{n, evidence(s.LogTail())})
			first, last = min(first, n), max(last, n)
		}
	}
	if len(m) == 0 {
		return nil
	}
	return []Chart{evidenceChart("Evidence by test",
		"Each statistic's first result: the higher, the less likely from a good source. Its colour is its verdict after any retests.",
		countAxis("test", first, last, 0.5), m, r.Thresholds().Other)}
}

// evidenceByLength shows the worst statistic of growing batteries at each length,
// with a line for each result. Each says what a line stands for, if there are several.
func evidenceByLength(each string, results ...*battery.Result) []Chart {
	m, first, last := marks{}, math.Inf(1), math.Inf(-1)
	var lines []layer
	for _, r := range results {
		var points []point
		for _, l := range r.Lengths {
			p := point{math.Log2(float64(max(l.Bytes, 1))), evidence(l.LogTail)}
			points, m[l.Verdict] = append(points, p), append(m[l.Verdict], p)
			first, last = min(first, p.x), max(last, p.x)
		}
		if points != nil {
			lines = append(lines, line(grey, 1.2, points...))
		}
	}
	if lines == nil {
		return nil
	}
	caption := "The worst statistic at each length. Chance wanders along the bottom; a flaw climbs as the stream grows."
	if len(lines) > 1 {
		caption += " There is a line for each " + each + "."
	}
	x := axis{label: "length of the stream", min: math.Floor(first) - 0.5, max: last + 0.5}
	const labels, longest = 4, 62
	step := math.Ceil((last - math.Floor(first) + 1) / labels)
	for _, tick := range ticksEvery(step, 0, last-math.Floor(first)) {
		power := min(math.Floor(first)+tick.Value, longest)
		x.ticks = append(x.ticks, plot.Tick{Value: power, Label: number.Bytes(1 << int(power))})
	}
	return []Chart{evidenceChart("Evidence against length", caption, x, m, battery.FailBelow, lines...)}
}
