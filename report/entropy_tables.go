package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/entropy"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/slice"
	"github.com/crush-rng/crush/report/internal/words"
)

var estimatorNames = map[string]string{
	"most_common_value": "most common value", "markov": "Markov", "t_tuple": "t-tuple", "lrs": "longest repeated substring",
	"multi_mcw": "MultiMCW", "multi_mmc": "MultiMMC", "lz78y": "LZ78Y",
}

func estimatorName(name string) string { return cmp.Or(estimatorNames[name], name) }

func datasetName(of entropy.Dataset) string {
	if of == entropy.OfBitstring {
		return "the string of bits"
	}
	return "the " + string(of)
}

// estimateTable has a row for each estimator, and a column for each dataset.
func estimateTable(pg *page.Page, r *entropy.Result) {
	var sets []entropy.Dataset
	columns := []page.Column{page.Left("Estimator")}
	for _, of := range []entropy.Dataset{entropy.OfSamples, entropy.OfColumns, entropy.OfBitstring} {
		if slices.ContainsFunc(r.Estimates, func(e entropy.Estimate) bool { return e.Of == of }) {
			sets, columns = append(sets, of), append(columns, page.Right("On "+string(of)))
		}
	}
	if slices.Contains(sets, entropy.OfBitstring) {
		columns = append(columns[:len(sets)], page.Right("On bits"), page.Right(fmt.Sprintf("On bits × %d", len(r.Assessed))))
	}
	var rows [][]string
	for i, e := range r.Estimates {
		if i == 0 || e.Name != r.Estimates[i-1].Name {
			rows = append(rows, append([]string{estimatorName(e.Name)}, slices.Repeat([]string{"-"}, len(columns)-1)...))
		}
		row, at := rows[len(rows)-1], slices.Index(sets, e.Of)+1
		if e.Of == entropy.OfBitstring {
			row[at] = bitsOfEntropy(e.Value)
			at++
		}
		if at > 0 {
			row[at] = bitsOfEntropy(e.PerSample(len(r.Assessed)))
		}
		if r.Binding != nil && e == *r.Binding {
			row[0] += " (lowest)"
		}
	}
	if rows != nil {
		pg.Section("Estimates, in bits")
		pg.Table(columns, rows)
	}
}

// estimatorsOfParts says which estimators each window and each bit got.
func estimatorsOfParts(r *entropy.Result) string {
	if r.Thorough {
		return "all ten estimators"
	}
	return "the five quick estimators"
}

func bitTable(pg *page.Page, r *entropy.Result) {
	if len(r.ByBit) == 0 {
		return
	}
	pg.Section("Bit by bit")
	pg.Table([]page.Column{page.Right("Bit"), page.Right("Ones"), page.Right("Min-entropy"), page.Left("Lowest of " + estimatorsOfParts(r))},
		slice.Map(r.ByBit, func(b entropy.Bit) []string {
			return []string{strconv.Itoa(b.Bit), fmt.Sprintf("%.2f%%", 100*b.Ones), bitsOfEntropy(b.MinEntropy), estimatorName(b.Estimator)}
		}))
}

func windowSummary(pg *page.Page, r *entropy.Result) {
	if len(r.Windows) == 0 {
		return
	}
	sorted := slices.SortedStableFunc(slices.Values(r.Windows), func(a, b entropy.Window) int { return cmp.Compare(a.MinEntropy, b.MinEntropy) })
	lowest, median := sorted[0], (sorted[(len(sorted)-1)/2].MinEntropy+sorted[len(sorted)/2].MinEntropy)/2
	pg.Section("Window by window")
	pg.Paragraph(fmt.Sprintf("In %s of %s samples, by %s, the median is %s and the highest %s. The lowest is %s, from sample %s to %s, by the %s estimator.",
		words.Counted(len(sorted), "window"), grouped(r.WindowSize), estimatorsOfParts(r), bitsOfEntropy(median), bitsOfEntropy(sorted[len(sorted)-1].MinEntropy),
		bitsOfEntropy(lowest.MinEntropy), grouped(lowest.From), grouped(lowest.To), estimatorName(lowest.Estimator)))
}

func iidName(t entropy.IIDTest) string {
	if t.Of == entropy.OfColumns {
		return t.Name + ", columns"
	}
	return t.Name
}

func iidTable(pg *page.Page, tests *entropy.IID) {
	if tests == nil || len(tests.Tests) == 0 {
		return
	}
	outcomes := map[battery.Verdict]string{battery.Pass: "pass", battery.Fail: "FAIL", battery.Suspect: "undecided", battery.Incomplete: "n/a"}
	pg.Section("IID tests")
	pg.Table([]page.Column{page.Left("IID test"), page.Right("Value"), page.Right("p, or counts"), page.Left("Verdict")},
		slice.Map(tests.Tests, func(t entropy.IIDTest) []string {
			value, evidence := words.Figure(t.Value), "-"
			switch s := t.Shuffles; {
			case s != nil:
				evidence = fmt.Sprintf("%d/%d/%d", s.Above, s.Equal, s.Below)
			case t.P != nil:
				evidence = words.Chance(math.Log(*t.P))
			default:
				value = "-"
			}
			return []string{iidName(t), value, evidence, outcomes[t.Verdict]}
		}))
	key := "For a permutation test, the counts are of the shuffles whose statistic was above, equal to and below that of the samples. It passes once six are at least as high, and six at least as low."
	if slices.ContainsFunc(tests.Tests, func(t entropy.IIDTest) bool { return t.Verdict == battery.Suspect }) {
		key += " Some are undecided, as the shuffling stopped when another test failed."
	}
	pg.Paragraph(key)
}

func healthTable(pg *page.Page, r *entropy.Result) {
	h := r.Health
	if h == nil {
		return
	}
	row := func(name string, t entropy.HealthTest) []string {
		return []string{name, strconv.Itoa(t.Cutoff), strconv.Itoa(t.Highest), strconv.Itoa(t.Alarms)}
	}
	pg.Section("Health tests")
	pg.Table([]page.Column{page.Left("Health test"), page.Right("Cut-off"), page.Right("Highest"), page.Right("Alarms")},
		[][]string{row("repetition count", h.Repetition), row(fmt.Sprintf("adaptive proportion, window of %d", h.Window), h.Proportion)})
	text := fmt.Sprintf("The cut-offs are for the claim of %g, and a false-alarm probability of 2^%.4g.", r.Claim, math.Log2(h.Alpha))
	if h.Proportion.Cutoff > h.Window {
		text += " At so low a claim, no window can reach its cut-off."
	}
	pg.Paragraph(text)
}
