package tally

import (
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// faults count the rows that cannot be.
type faults struct {
	sample
	count, repeated int64
	first           symbolic.Head
	symbol          uint32
}

func newFaults(s sample) tally { return &faults{sample: s} }

func (f *faults) add(rows []uint32) {
	for size := f.Words(); len(rows) > 0; rows = rows[size:] {
		if head := symbolic.Head(rows[0]); !head.Possible() {
			f.count++
			if f.count == 1 {
				f.first, f.symbol = head, rows[1]
			}
			f.repeated += int64(head / symbolic.Repeated)
		}
	}
}

func (f *faults) statistics() []tests.Statistic {
	s := bounded("rows", float64(f.count), 0)
	if f.count == 0 {
		return []tests.Statistic{s}
	}
	fault := fmt.Sprintf("%s %d, which is not among %s", Noun(f.Shape), int32(f.symbol), symbolic.List(f.Labels))
	if f.first&symbolic.Repeated != 0 {
		fault = f.sample.symbol(int(f.symbol)) + " twice"
	}
	s.LogRight, s.Evidence.Line = math.Inf(-1), f.first.Line()
	s.Seen = fmt.Sprintf("line %d has %s; %d of %d %ss cannot be", f.first.Line(), fault, f.count, f.rows, f.RowNoun())
	if t := prob.Binomial(f.repeated, f.rows, symbolic.RepeatChance(len(f.Labels), f.Size)); f.repeated >= 5 && min(t.Left, t.Right) > math.Log(1e-4) {
		s.Evidence.Mistake = tests.WithReplacement
	}
	return []tests.Statistic{s}
}
