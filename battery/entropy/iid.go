package entropy

import (
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/entropy/internal/iid"
)

// IID has the tests of whether the samples are independent and identically distributed.
type IID struct {
	// Verdict is Incomplete if none failed, but one did not apply.
	Verdict battery.Verdict `json:"verdict"`
	Tests   []IIDTest       `json:"tests"`
}

// An IIDTest is the result of one test of IID. A permutation test has Shuffles, and any
// other that applied has P.
type IIDTest struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	// P is the p-value, and DF the degrees of freedom of a chi-square.
	P        *float64  `json:"p,omitempty"`
	DF       int       `json:"df,omitempty"`
	Shuffles *Shuffles `json:"shuffles,omitempty"`
	// Verdict is Incomplete if the test does not apply to these samples. It is Suspect if
	// the shuffling stopped before it could tell, as another test had failed.
	Verdict battery.Verdict `json:"verdict"`
	// Seen says what was observed, in plain words.
	Seen string  `json:"seen"`
	Of   Dataset `json:"of"`
}

// Shuffles counts the shuffles of the samples whose statistic was above, equal to and
// below that of their own order.
type Shuffles struct {
	Above int `json:"above"`
	Equal int `json:"equal"`
	Below int `json:"below"`
}

func newIIDTest(t iid.Test, of Dataset) IIDTest {
	return IIDTest{t.Name, t.Value, t.P, t.DF, (*Shuffles)(t.Shuffles), t.Verdict, t.Seen, of}
}

func (t *IID) with(v battery.Verdict) (names []string) {
	for _, test := range t.Tests {
		if test.Verdict == v && !slices.Contains(names, test.Name) {
			names = append(names, test.Name)
		}
	}
	return names
}

func (t *IID) verdict() battery.Verdict {
	switch {
	case t.with(battery.Fail) != nil:
		return battery.Fail
	case t.with(battery.Incomplete) != nil || len(t.Tests) == 0:
		return battery.Incomplete
	}
	return battery.Pass
}

func (t *IID) check() Check {
	const instead = " The estimate is that for samples which are not IID."
	c := Check{"IID", t.Verdict, "The samples pass as IID, so the most common value alone gives the estimate."}
	switch t.Verdict {
	case battery.Fail:
		c.Seen = "The samples are not IID. They fail: " + strings.Join(t.with(battery.Fail), ", ") + "." + instead
	case battery.Incomplete:
		c.Seen = "The samples are too few, or too much alike, for all the tests of IID." + instead
	}
	return c
}
