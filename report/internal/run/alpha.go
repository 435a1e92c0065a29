package run

import (
	"fmt"
	"math"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/report/internal/words"
)

// significance states the level that a run was given, and the thresholds that it led to.
// It is empty for a run without one.
func significance(r *battery.Result) string {
	switch {
	case r.Alpha == 0:
		return ""
	case r.Shard.Count > 0:
		return fmt.Sprintf("The significance level %.6g applies once the shards are merged.", r.Alpha)
	}
	text := fmt.Sprintf("At the significance level %.6g, a good source fails at most %.6g%% of the time", r.Alpha, 100*r.Alpha)
	if r.Count(battery.Pass)+r.Count(battery.Suspect)+r.Count(battery.Fail) == notApplicable(r) {
		return text + "."
	}
	below := r.Thresholds()
	principal, other := words.Chance(math.Log(below.Principal)), words.Chance(math.Log(below.Other))
	switch names := principalNames(r); len(names) {
	case 0:
		text += fmt.Sprintf(": a statistic fails if either tail is below %s.", other)
	case 1:
		text += fmt.Sprintf(": %s fails if p is below %s, and any statistic if either tail is below %s.", names[0], principal, other)
	default:
		text += fmt.Sprintf(": each of %s fails if p is below %s, and any statistic if either tail is below %s.", words.Joined(names, ", "), principal, other)
	}
	switch {
	case r.Runs != nil:
		text += fmt.Sprintf(" A single run fails only below %g.", battery.FailBelow)
	case r.Lengths != nil:
		text += fmt.Sprintf(" That is for the last length; the table of lengths is judged at %g.", battery.FailBelow)
	}
	return text
}

func principalNames(r *battery.Result) []string {
	var names []string
	for _, test := range r.Tests {
		for _, s := range test.Statistics {
			if s.Principal && !s.Moot {
				names = append(names, test.Label(s))
			}
		}
	}
	return names
}
