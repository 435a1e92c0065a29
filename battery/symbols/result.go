package symbols

import (
	"fmt"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/symbols/internal/tally"
)

// join makes one result of the parts, which are those of some steps. The last says
// how the battery ran.
func (p *plan) join(steps []battery.Step, parts []*battery.Result) *battery.Result {
	shape := p.source.Shape()
	about := &battery.Symbols{Kind: shape.RowNoun() + "s", Count: p.Rows, Notes: slices.Clone(shape.Notes)}
	if shape.Sorted {
		about.Notes = append(about.Notes, "The data is sorted, so nothing is tested that rests on its order.")
	}
	if p.more {
		about.Notes = append(about.Notes, fmt.Sprintf("Only the first %d are tested. For more, give --values, or save them to a file.", p.Rows*p.runs))
	}
	for i, part := range parts {
		for _, run := range append(slices.Clone(part.Runs), part) {
			run.Law, run.Symbols = shape.String(), about
			for k := range run.Tests {
				run.Tests[k].OfValues = steps[i].Battery != p.Battery
			}
		}
	}
	result := parts[len(parts)-1]
	if len(parts) > 1 {
		result.Add(parts[0])
	}
	result.Doubts = nil
	if result.Verdict == battery.Fail {
		result.Doubts = shape.Doubts
	}
	if result.Verdict == battery.Pass && result.Runs == nil && len(p.Tests) == 0 {
		result.Missed = tally.Missed(shape, p.Rows, result.Thresholds())
	}
	return result
}
