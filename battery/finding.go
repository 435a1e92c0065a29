package battery

import (
	"cmp"
	"fmt"
	"slices"
)

// A Finding is a statistic that failed, in the run with the given seed.
type Finding struct {
	Failure
	Seed uint64
	// P is the first p-value, and Seen the plain words of the worst result.
	P    float64
	Seen string
	// Length is the least at which it failed in a growing battery, and else 0.
	Length int64
	// Known is set if the baseline accepts it.
	Known bool
}

func (f Finding) String() string { return fmt.Sprintf("%s, p = %.2g: %s", f.Statistic, f.P, f.Seen) }

// Findings returns the failures of one test, those in the runs of a repeat too.
// Each statistic appears once.
func (r *Result) Findings(testNumber int) []Finding {
	return slices.DeleteFunc(r.findings(), func(f Finding) bool { return f.Test != testNumber })
}

func (r *Result) findings() []Finding {
	var all []Finding
	met := map[Failure]int{}
	for _, run := range append(slices.Clone(r.Runs), r) {
		for _, test := range run.Tests {
			for _, s := range test.Statistics {
				if s.Verdict != Fail {
					continue
				}
				f := Finding{Failure: Failure{test.Number, test.Label(s)}, Seed: run.Seed, P: s.P(), Seen: s.Worst().Seen}
				f.Known = r.Baseline != nil && slices.Contains(r.Baseline.Known, f.Failure)
				if len(run.Lengths) > 0 && !test.OfValues {
					f.Length = test.Bytes
				}
				if i, seen := met[f.Failure]; seen {
					all[i].Length = min(all[i].Length, cmp.Or(f.Length, all[i].Length))
					continue
				}
				met[f.Failure] = len(all)
				all = append(all, f)
			}
		}
	}
	return all
}
