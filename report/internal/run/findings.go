package run

import (
	"fmt"
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report/internal/words"
)

// findings words any sign that the input was misread, then the failures, the
// suspects, and what did not run.
func findings(r *battery.Result) []string {
	if isNoise(r) {
		return omissions(r)
	}
	var failures, suspects []string
	// A report of symbols leads with the failures that are in the user's own terms.
	var leading []string
	for _, test := range r.Tests {
		if text := failure(test); text != "" {
			if r.Symbols != nil && test.OfValues {
				leading = append(leading, text)
			} else {
				failures = append(failures, text)
			}
			continue
		}
		for _, s := range test.Statistics {
			if s.Verdict == battery.Suspect || len(s.Retests) > 0 {
				suspects = append(suspects, suspect(r, test, s))
			}
		}
	}
	if r.Symbols != nil {
		// One flaw fails many of its tests, and makes more of them suspect.
		if failures = slices.Concat(leading, failures); len(failures) > 0 {
			suspects = nil
		}
		return slices.Concat(runFailures(r), failures, classicMistakes(r), r.Doubts, missed(r), suspects, inapplicableCount(r), omissions(r))
	}
	return slices.Concat(r.Doubts, nearFits(r), seedingFindings(r), unseenMixing(r), runFailures(r), badStart(r), failures, missed(r), suspects, limitsOfPass(r), excessRead(r), inapplicable(r), omissions(r))
}

// failure words the worst failing statistic of a test, if it has one.
func failure(test battery.TestResult) string {
	var worst *battery.Statistic
	for i, s := range test.Statistics {
		if s.Verdict == battery.Fail && (worst == nil || s.LogTail() < worst.LogTail() && worst.Counts == nil) {
			worst = &test.Statistics[i]
		}
	}
	if worst == nil {
		return ""
	}
	shown, again := worst.Worst(), ""
	if len(worst.Retests) > 0 {
		again = fmt.Sprintf(" Its first p was %s, and fresh data gave %s.", pValue(worst.Statistic), retestValues(*worst))
	}
	seen := shown.Seen
	if seen == "" {
		seen = "p is " + pValue(shown)
	}
	if shown.Where.To > 0 {
		seen += ". It lies within " + words.Offsets(shown.Where.From, shown.Where.To)
	}
	return fmt.Sprintf("Test %d, %s: %s.%s", test.Number, test.Label(*worst), seen, again)
}

func suspect(r *battery.Result, test battery.TestResult, s battery.Statistic) string {
	text := fmt.Sprintf("Test %d, %s, ", test.Number, test.Label(s))
	switch {
	case s.Verdict == battery.Pass:
		return text + fmt.Sprintf("was suspect by chance: fresh data gave p = %s.", retestValues(s))
	case len(s.Retests) > 0:
		return text + fmt.Sprintf("stays suspect: %s. Fresh data gave p = %s.", s.Seen, retestValues(s))
	case r.Retests && r.Stopped == "" && r.Runs == nil:
		return text + fmt.Sprintf("is suspect, with no data left to retest it: %s. Even a good source has a few suspect p-values.", s.Seen)
	}
	return text + fmt.Sprintf("is suspect, and was not retested: %s. Even a good source has a few suspect p-values.", s.Seen)
}

func retestValues(s battery.Statistic) string {
	var values []string
	for _, again := range s.Retests {
		values = append(values, pValue(again))
	}
	return strings.Join(values, ", then ")
}

// excessRead says why the total that was read is more than the file, or than the size asked for.
func excessRead(r *battery.Result) []string {
	switch {
	case r.Record != nil && r.Bytes > r.Record.Bytes && r.Streams == battery.Shared:
		return []string{"The total read is more than the file, as the tests share it and each counts what it read."}
	case r.OnePass && r.Size > 0 && r.Bytes > r.Size && r.Runs == nil && slices.ContainsFunc(r.Tests, func(t battery.TestResult) bool { return t.RetestBytes > 0 }):
		return []string{fmt.Sprintf("The total read is more than %s, as it includes the retests.", number.Bytes(r.Size))}
	}
	return nil
}

// inapplicable says why statistics do not apply, once for each reason that a test has.
func inapplicable(r *battery.Result) []string {
	var items []string
	for _, test := range r.Tests {
		for _, s := range test.Statistics {
			item := fmt.Sprintf("Test %d, %s, is marked n/a because %s.", test.Number, test.Name, s.Seen)
			if s.Moot && !slices.Contains(items, item) {
				items = append(items, item)
			}
		}
	}
	return items
}

// inapplicableCount stands in for inapplicable where small samples make that the rule.
func inapplicableCount(r *battery.Result) []string {
	if n := notApplicable(r); n > 0 {
		return []string{fmt.Sprintf("Not shown: %s for which the sample is too small, or of another kind.", words.Counted(n, "statistic"))}
	}
	return nil
}

// omissions says why tests were skipped, and how much data they need.
func omissions(r *battery.Result) []string {
	var items []string
	var sizes []string
	bySize := map[string][]battery.TestResult{}
	var most, sum int64
	for _, test := range r.Skipped() {
		if size := inputSize(r, test.NeedsBytes); test.NeedsBytes > 0 {
			if bySize[size] == nil {
				sizes = append(sizes, size)
			}
			bySize[size] = append(bySize[size], test)
			most, sum = max(most, test.NeedsBytes), sum+test.NeedsBytes
		}
	}
	for _, size := range sizes {
		var numbers []int
		for _, test := range bySize[size] {
			numbers = append(numbers, test.Number)
		}
		if len(numbers) == 1 {
			items = append(items, fmt.Sprintf("Test %d, %s, needs %s of input.", numbers[0], bySize[size][0].Name, size))
		} else {
			items = append(items, fmt.Sprintf("Tests %s each need %s of input.", number.Ranges(numbers), size))
		}
	}
	if sum > most && r.Streams == battery.Sequential {
		items = append(items, fmt.Sprintf("One after another, the skipped tests need %s. With --streams shared, they need %s.", inputSize(r, sum), inputSize(r, most)))
	}
	if short := shortRuns(r); short > 0 {
		items = append(items, ofRuns(r, short)+" are incomplete.")
	}
	if r.Stopped != "" {
		items = append(items, "The run is incomplete: "+r.Stopped+".")
	}
	return items
}
