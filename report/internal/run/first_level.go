package run

import (
	"fmt"
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/report/internal/words"
)

// firstLevels has an item for each statistic that kept the p-values of its first level.
func firstLevels(r *battery.Result) (items []string) {
	for _, test := range r.Tests {
		for _, s := range test.Statistics {
			first := s.FirstLevel
			if first == nil {
				continue
			}
			name := fmt.Sprintf("Test %d, %s", test.Number, test.Label(s))
			if first.Original != nil {
				items, name = append(items, name+": "+pValueList(first.Original, first.NotApplicable)), name+", corrected"
			}
			items = append(items, name+": "+pValueList(first.P, first.NotApplicable))
		}
	}
	return items
}

func pValueList(ps []float64, notApplicable []int) string {
	list := make([]string, len(ps))
	for i, p := range ps {
		list[i] = fmt.Sprintf("%.6f", p)
		if _, found := slices.BinarySearch(notApplicable, i+1); found {
			list[i] = "n/a"
		}
	}
	return strings.Join(list, " ")
}

// firstLevelRecords has a record for each p-value of a statistic's first level.
func firstLevelRecords(common statisticRecord, s battery.Statistic) (records []statisticRecord) {
	first := s.FirstLevel
	for i := 0; first != nil && i < len(first.P); i++ {
		record := common
		record.statistic, record.note = s.Name, fmt.Sprintf("first level %d", i+1)
		if _, found := slices.BinarySearch(first.NotApplicable, i+1); !found {
			record.p = words.Exact(first.P[i])
			if i < len(first.Original) {
				record.originalP = words.Exact(first.Original[i])
			}
		}
		records = append(records, record)
	}
	return records
}
