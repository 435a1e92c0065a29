package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/compare"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
)

// hasRanks is false for the shard of a ranked comparison.
func hasRanks(c *compare.Comparison) bool { return c.Ranked && c.Shard.Count == 0 }

// rankColumns returns those that follow the source's name. The first failure is left
// out where the only battery shows it already.
func rankColumns(c *compare.Comparison) []page.Column {
	switch {
	case !hasRanks(c):
		return nil
	case len(c.Batteries) == 1 && slices.ContainsFunc(c.Rows, func(r compare.Row) bool { return r.Cell(c.Batteries[0]).Length > 0 }):
		return []page.Column{page.Right("Rank")}
	}
	return []page.Column{page.Right("Rank"), page.Right("Fails at")}
}

// rankCells has one for each column that rankColumns may give.
func rankCells(r compare.Row) []string {
	if r.Rank == 0 {
		return []string{"-", "-"}
	}
	first := "none"
	if size := r.FirstFailure(); size > 0 {
		first = number.Bytes(size)
	}
	return []string{strconv.Itoa(r.Rank), first}
}

const rankKey = "The rank is by the fewest bytes on which a test failed the source, and equal sizes share it. " +
	"Within a rank, a period that is not full goes last, and then fewer failed statistics go first."

// rankVerdict says what leads, after a space.
func rankVerdict(c *compare.Comparison) string {
	if !hasRanks(c) || len(c.Rows) < 2 || c.Rows[0].Rank == 0 {
		return ""
	}
	leaders := 0
	for leaders < len(c.Rows) && c.Rows[leaders].Rank == 1 {
		leaders++
	}
	switch size := c.Rows[0].FirstFailure(); {
	case leaders == 1:
		return " The first is " + rowName(c, 0) + "."
	case size == 0:
		return fmt.Sprintf(" %d passed and share the first rank: longer tests may tell them apart.", leaders)
	default:
		return fmt.Sprintf(" %d share the first rank, and fail at %s.", leaders, number.Bytes(size))
	}
}

// chartNames shortens the members of a sweep to the parameters in which they differ, as
// a chart has little room and would cut those out.
func chartNames(c *compare.Comparison, names []string) []string {
	if !c.Ranked {
		return names
	}
	type field struct{ head, text string }
	fields, count := make([][]string, len(names)), map[field]int{}
	for i, name := range names {
		fields[i] = strings.FieldsFunc(name, func(r rune) bool { return r == ':' || r == ',' })
		for _, text := range fields[i] {
			count[field{fields[i][0], text}]++
		}
	}
	short := slices.Clone(names)
	for i, own := range fields {
		differing := slices.DeleteFunc(slices.Clone(own), func(text string) bool { return count[field{own[0], text}] == count[field{own[0], own[0]}] })
		if len(differing) > 0 {
			short[i] = strings.TrimPrefix(strings.Join(differing, ","), "define=")
		}
	}
	return short
}

// invalidMembers has one item for each reason.
func invalidMembers(c *compare.Comparison) []string {
	const named = 3
	var reasons, items []string
	sources := map[string][]string{}
	for _, member := range c.Invalid {
		if sources[member.Reason] == nil {
			reasons = append(reasons, member.Reason)
		}
		sources[member.Reason] = append(sources[member.Reason], plain.Source(member.Source))
	}
	for _, reason := range reasons {
		list := sources[reason]
		if len(list) > named {
			list = append(list[:named:named], words.Counted(len(list)-named, "other"))
		}
		// A compiler's message has several lines.
		items = append(items, strings.Join(list, " and ")+": "+strings.Join(strings.Fields(reason), " "))
	}
	return items
}

// brokenRows says why each row of a ranked comparison stopped, but for the cause that
// the verdict gives.
func brokenRows(c *compare.Comparison) (items []string) {
	for i, row := range c.Rows {
		stopped := slices.IndexFunc(row.Results, func(r *battery.Result) bool { return r.Stopped != "" && r.Stopped != c.Stopped })
		if c.Ranked && stopped >= 0 {
			items = append(items, rowName(c, i)+": "+strings.TrimPrefix(row.Results[stopped].Stopped, row.Profile.Source+": "))
		}
	}
	return items
}
