package report

import (
	"math"
	"strconv"

	"github.com/crush-rng/crush/battery/compare"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/junit"
	"github.com/crush-rng/crush/report/internal/run"
	"github.com/crush-rng/crush/report/internal/words"
)

// comparisonSheet has a record for each source. What is not known is left empty.
func comparisonSheet(c *compare.Comparison) [][]string {
	titles := []string{"source", "view", "seed", "verdict", "family", "state_bits", "period_log2", "period_bound", "merit", "total_gap", "bytes_per_second", "input", "law"}
	for _, name := range c.Batteries {
		titles = append(titles, name+"_verdict", name+"_failed", name+"_statistics", name+"_length", name+"_partial")
	}
	records := [][]string{titles}
	for _, row := range c.Rows {
		p := row.Profile
		var seed, period, bound, merit, gap, input, dist string
		if len(row.Results) > 0 {
			input, dist = row.Results[0].Reading, row.Results[0].Law
		}
		if p.Seeded {
			seed = strconv.FormatUint(p.Seed, 10)
		}
		if p.Period != nil {
			period, bound = words.Exact(p.Period.Log2), string(p.Period.Bound)
		}
		if p.Lattice != nil {
			merit = words.Exact(p.Lattice.Worst().Merit)
		}
		if p.Equidistribution != nil {
			gap = strconv.Itoa(p.Equidistribution.TotalGap)
		}
		record := []string{
			plain.Source(p.Source), p.View.String(), seed, string(row.Verdict()), p.Family, words.IfKnown(float64(p.StateBits)),
			period, bound, merit, gap, words.IfKnown(math.Round(row.Speed)), input, dist,
		}
		for _, name := range c.Batteries {
			if cell := row.Cell(name); cell.Verdict == "" {
				record = append(record, "", "", "", "", "")
			} else {
				record = append(record, string(cell.Verdict), strconv.Itoa(cell.Failed), strconv.Itoa(cell.Statistics), words.IfKnown(float64(cell.Length)), strconv.FormatBool(cell.Partial))
			}
		}
		records = append(records, record)
	}
	return records
}

// comparisonSuites has a suite for each battery of each source.
func comparisonSuites(c *compare.Comparison) []junit.Suite {
	var suites []junit.Suite
	for i, row := range c.Rows {
		for _, r := range row.Results {
			if !r.EmptyShard() {
				suite := run.Suite(r.Battery+" on "+rowName(c, i), r)
				suite.Properties = append(suite.Properties, rankProperties(row)...)
				suites = append(suites, suite)
			}
		}
	}
	if c.Stopped != "" {
		suites = append(suites, junit.Suite{Name: "comparison", Cases: []junit.Case{run.StoppedCase(c.Stopped)}})
	}
	return suites
}

// invalidSuites has a skipped case for each invalid member.
func invalidSuites(c *compare.Comparison) []junit.Suite {
	if len(c.Invalid) == 0 {
		return nil
	}
	suite := junit.Suite{Name: "invalid members"}
	for _, member := range c.Invalid {
		suite.Cases = append(suite.Cases, junit.Case{Name: junit.Line(member.Source), Skipped: &junit.Problem{Message: junit.Line(member.Reason)}})
	}
	return []junit.Suite{suite}
}

// rankProperties are those of each suite of a row.
func rankProperties(r compare.Row) (list []junit.Property) {
	if r.Rank > 0 {
		list = append(list, junit.Property{Name: "rank", Value: junit.Line(strconv.Itoa(r.Rank))})
	}
	if size := r.FirstFailure(); r.Rank > 0 && size > 0 {
		list = append(list, junit.Property{Name: "first_failure_bytes", Value: junit.Line(strconv.FormatInt(size, 10))})
	}
	return list
}

// rankedSheet adds three columns to the sheet of a ranked comparison, and a record for
// each invalid member.
func rankedSheet(c *compare.Comparison, records [][]string) [][]string {
	if !c.Ranked {
		return records
	}
	records[0] = append(records[0], "rank", "first_failure_bytes", "invalid")
	for i, row := range c.Rows {
		records[1+i] = append(records[1+i], words.IfKnown(float64(row.Rank)), words.IfKnown(float64(row.FirstFailure())), "")
	}
	for _, member := range c.Invalid {
		record := make([]string, len(records[0]))
		record[0], record[len(record)-1] = plain.Source(member.Source), member.Reason
		records = append(records, record)
	}
	return records
}
