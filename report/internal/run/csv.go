package run

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/words"
)

// A statisticRecord is a record of the CSV of a run: a statistic, a test that was
// skipped, or the worst statistic of a growing battery at an earlier length.
type statisticRecord struct {
	test, name, parameters, statistic string
	bytes                             int64
	value, p, log10Tail               string
	originalValue, originalP          string
	verdict, retests, baseline, note  string
}

// Titles are the columns of [Sheet].
var Titles = []string{
	"source", "battery", "view", "seed", "run", "test", "name", "parameters", "statistic",
	"bytes", "value", "p", "log10_tail", "original_value", "original_p", "verdict", "retests", "baseline", "note",
}

// Sheet has a record for each statistic of a run. A repeat has those of
// each run, and then those of all its runs together.
func Sheet(whole *battery.Result) [][]string {
	records := [][]string{Titles}
	for i, r := range append(slices.Clone(whole.Runs), whole) {
		seed, run := "", "1"
		if r.Seeded {
			seed = strconv.FormatUint(r.Seed, 10)
		}
		if r.Runs != nil {
			run = "all"
		} else if r != whole {
			run = strconv.Itoa(runNumber(whole, i))
		}
		for _, s := range statisticRecords(r, whole.Baseline) {
			records = append(records, []string{
				plain.Source(r.Source), r.Battery, r.View.String(), seed, run, s.test, s.name, s.parameters, s.statistic,
				strconv.FormatInt(s.bytes, 10), s.value, s.p, s.log10Tail, s.originalValue, s.originalP, s.verdict, s.retests, s.baseline, s.note,
			})
		}
	}
	return records
}

func statisticRecords(r *battery.Result, change *battery.Change) []statisticRecord {
	var records []statisticRecord
	for _, l := range r.Lengths[:max(len(r.Lengths)-1, 0)] {
		records = append(records, statisticRecord{
			statistic: l.Worst, bytes: l.Bytes, log10Tail: log10Of(l.LogTail), verdict: string(l.Verdict),
			note: "the worst of " + words.Counted(l.Statistics, "statistic") + " at this length",
		})
	}
	for _, test := range r.Tests {
		common := statisticRecord{test: strconv.Itoa(test.Number), name: test.Name, parameters: test.Parameters, bytes: test.Bytes}
		if !test.Done() {
			common.verdict, common.note = "skipped", whySkipped(test)
			records = append(records, common)
		}
		for _, s := range test.Statistics {
			record := common
			record.statistic, record.verdict = s.Name, string(s.Verdict)
			record.value, record.p, record.log10Tail = words.Exact(s.Value), words.Exact(s.P()), log10Of(s.LogTail())
			for _, again := range s.Retests {
				record.retests = strings.TrimSpace(record.retests + " " + words.Exact(again.P()))
			}
			if o := s.Original; o != nil && !math.IsNaN(o.Value) && !math.IsNaN(o.P) {
				record.originalValue, record.originalP = words.Exact(o.Value), words.Exact(o.P)
			}
			if s.Moot {
				record.value, record.p, record.log10Tail = "", "", ""
			}
			if s.Verdict != battery.Pass || s.Moot {
				record.note = s.Worst().Seen
			}
			if s.Verdict == battery.Fail && change != nil {
				record.baseline = "new"
				if slices.Contains(change.Known, battery.Failure{Test: test.Number, Statistic: test.Label(s)}) {
					record.baseline = "known"
				}
			}
			records = append(append(records, record), firstLevelRecords(common, s)...)
		}
	}
	return records
}

// log10Of writes the decimal logarithm of a chance from its natural one.
func log10Of(log float64) string { return words.Exact(log / math.Ln10) }
