package picture

import (
	"math"
	"slices"

	"gonum.org/v1/plot"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/tests"
)

// quantiles returns the Q-Q plot of a run with a distribution, or of the first of its runs.
func quantiles(r *battery.Result) []Chart {
	run, of := r, "sample"
	if len(r.Runs) > 0 {
		run, of = r.Runs[0], "first run's sample"
	}
	all := statistics([]*battery.Result{run})
	i := slices.IndexFunc(all, func(s battery.Statistic) bool { return len(s.Quantiles) > 0 })
	if i < 0 {
		return nil
	}
	points := all[i].Quantiles
	caption := "The sorted values of the " + of + " against those that " + r.Law + " expects, out to the lowest and the highest. " +
		"A good sampler keeps each between the grey lines 99 times in 100. Those outside are amber."
	low, high := span(points)
	// The extremes of a heavy tail would squeeze all the rest into one dot.
	const widest = 50
	middle := slices.DeleteFunc(slices.Clone(points), func(q tests.Quantile) bool { return q.Below < 0.01 || q.Below > 0.99 })
	if from, to := span(middle); to > from && high-low > widest*(to-from) {
		points, low, high = middle, from, to
		caption += " The outer 1% at each end lie too far out to draw."
	}
	margin := max((high-low)/25, math.Abs(high)*1e-12, 1e-300)
	low, high = low-margin, high+margin
	var lower, upper, inside, outside []point
	for _, q := range points {
		lower, upper = append(lower, point{q.Expected, q.Low}), append(upper, point{q.Expected, q.High})
		if at := (point{q.Expected, q.Observed}); q.Observed < q.Low || q.Observed > q.High {
			outside = append(outside, at)
		} else {
			inside = append(inside, at)
		}
	}
	return []Chart{{
		Title: "Q–Q plot", Caption: caption,
		x: valueAxis("expected", low, high), y: valueAxis("observed", low, high),
		layers: []layer{
			line(faint, 2, point{low, low}, point{high, high}), line(grey, 1, lower...), line(grey, 1, upper...),
			dots(blue, 4, inside), dots(amber, 4.5, outside),
		},
	}}
}

// span returns the range of what is observed and expected.
func span(points []tests.Quantile) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, q := range points {
		low, high = min(low, q.Observed, q.Expected), max(high, q.Observed, q.Expected)
	}
	return low, high
}

// valueAxis has round ticks at any scale.
func valueAxis(label string, low, high float64) axis {
	var ticks []plot.Tick
	// A range that is lost in rounding, or that overflows, goes without.
	if width := high - low; width > 1e-9*math.Abs(high) && width > 1e-290 && width < 1e305 {
		unit := math.Pow(10, math.Floor(math.Log10(width))-1)
		ticks = ticksEvery(unit*roundStep(1.3*width/unit), low, high)
	}
	return axis{label: label, min: low, max: high, ticks: ticks}
}
