package battery

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The range of [Options.Alpha]. A run without it has about the least level already.
const leastAlpha, mostAlpha = 1e-6, 0.5

// ParseAlpha reads a significance level such as "0.05" or "5%".
func ParseAlpha(text string) (float64, error) {
	digits, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	alpha, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a significance level such as 0.05 or 5%%", text)
	}
	if percent {
		alpha /= 100
	}
	return alpha, checkAlpha(alpha)
}

func checkAlpha(alpha float64) error {
	if alpha >= leastAlpha && alpha <= mostAlpha {
		return nil
	}
	return fmt.Errorf("the significance level is the chance that a good source fails: it can be from 1e-6 to 0.5, such as 0.05 or 5%%, not %g", alpha)
}

// Thresholds are the tails under which the statistics of a result fail.
type Thresholds struct {
	// Principal is for the right tail of a statistic that is marked Principal.
	Principal float64
	// Other is for every other tail.
	Other float64
}

// shareAlpha divides a level among the tails of the statistics that apply.
func shareAlpha(alpha float64, results []TestResult) Thresholds {
	var tails, principal int
	for _, test := range results {
		for _, s := range test.Statistics {
			if s.Moot {
				continue
			}
			tails += 2
			if s.Principal {
				principal++
			}
		}
	}
	each := func(share float64, among int) float64 { return max(share/float64(max(among, 1)), FailBelow) }
	if principal == 0 {
		return Thresholds{each(alpha, tails), each(alpha, tails)}
	}
	return Thresholds{each(alpha/2, principal), each(alpha/2, tails-principal)}
}

// judgeAll gives each statistic its verdict anew, from its tails alone.
func (t Thresholds) judgeAll(results []TestResult) {
	for k := range results {
		test := &results[k]
		test.Statistics = slices.Clone(test.Statistics) // the parts that were joined keep their verdicts
		for i, s := range test.Statistics {
			switch {
			case len(s.Retests) > 0: // it comes from a run without Alpha, which has decided
			case s.LogTail() < math.Log(t.Other) || s.Principal && s.LogRight < math.Log(t.Principal):
				test.Statistics[i].Verdict = Fail
			default:
				test.Statistics[i].Verdict = judge(s.Statistic)
			}
		}
	}
}
