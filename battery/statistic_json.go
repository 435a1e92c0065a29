package battery

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/battery/internal/stored"
	"github.com/crush-rng/crush/tests"
)

type testJSON struct {
	Number      int              `json:"number"`
	Name        string           `json:"name"`
	Flaw        tests.Flaw       `json:"flaw,omitempty"`
	OfValues    bool             `json:"of_values,omitempty"`
	Parameters  string           `json:"parameters"`
	Status      string           `json:"status"`
	Reason      string           `json:"reason,omitempty"`
	NeedsBytes  int64            `json:"needs_bytes,omitempty"`
	Bytes       int64            `json:"bytes"`
	RetestBytes int64            `json:"retest_bytes,omitempty"`
	Seconds     float64          `json:"seconds"`
	Statistics  []statisticJSON  `json:"statistics"`
	Estimates   []tests.Estimate `json:"estimates,omitempty"`
}

type statisticJSON struct {
	Name string `json:"name"`
	valueJSON
	Verdict Verdict     `json:"verdict"`
	Retests []valueJSON `json:"retests,omitempty"`
}

type valueJSON struct {
	Value      float64           `json:"value"`
	P          float64           `json:"p"`
	LogLeft    float64           `json:"log_left"`
	LogRight   float64           `json:"log_right"`
	Discrete   bool              `json:"discrete,omitempty"`
	Seen       string            `json:"seen,omitempty"`
	Evidence   tests.Evidence    `json:"evidence,omitzero"`
	Where      tests.Span        `json:"where,omitzero"`
	Inexact    float64           `json:"inexact,omitempty"`
	Original   *originalJSON     `json:"original,omitempty"`
	Audit      *tests.Audit      `json:"audit,omitempty"`
	FirstLevel *tests.FirstLevel `json:"first_level,omitempty"`
	Moot       bool              `json:"moot,omitempty"`
	Decimals   int               `json:"decimals,omitempty"`
	Quantiles  []tests.Quantile  `json:"quantiles,omitempty"`
	Counts     *tests.Counts     `json:"counts,omitempty"`
	Principal  bool              `json:"principal,omitempty"`
}

type originalJSON struct {
	Value float64      `json:"value"`
	P     float64      `json:"p"`
	Audit *tests.Audit `json:"audit,omitempty"`
}

// MarshalJSON writes the test as it stands in a stored result.
func (t TestResult) MarshalJSON() ([]byte, error) {
	out := testJSON{
		Number: t.Number, Name: t.Name, Flaw: t.Flaw, OfValues: t.OfValues, Parameters: t.Parameters, Status: "done", Reason: t.Skipped, NeedsBytes: t.NeedsBytes,
		Bytes: t.Bytes, RetestBytes: t.RetestBytes, Seconds: t.Elapsed.Seconds(), Statistics: []statisticJSON{}, Estimates: t.Estimates,
	}
	if !t.Done() {
		out.Status = "skipped"
	}
	for _, s := range t.Statistics {
		kept := statisticJSON{Name: s.Name, valueJSON: store(s.Statistic), Verdict: s.Verdict}
		for _, again := range s.Retests {
			kept.Retests = append(kept.Retests, store(again))
		}
		out.Statistics = append(out.Statistics, kept)
	}
	return json.Marshal(out)
}

// UnmarshalJSON reads what MarshalJSON writes.
func (t *TestResult) UnmarshalJSON(data []byte) error {
	var in testJSON
	if err := json.Unmarshal(data, &in); err != nil {
		return err
	}
	if done := in.Status == "done" && in.Reason == "" && len(in.Statistics) > 0; !done && (in.Status != "skipped" || in.Reason == "") {
		return fmt.Errorf("test %d is neither done nor skipped", in.Number)
	}
	*t = TestResult{
		Number: in.Number, Name: in.Name, Flaw: in.Flaw, OfValues: in.OfValues, Parameters: in.Parameters, Skipped: in.Reason, NeedsBytes: in.NeedsBytes,
		Bytes: in.Bytes, RetestBytes: in.RetestBytes, Elapsed: stored.Duration(in.Seconds), Estimates: in.Estimates,
	}
	for _, kept := range in.Statistics {
		s := Statistic{Statistic: kept.statistic(kept.Name), Verdict: kept.Verdict}
		if !slices.Contains([]Verdict{Pass, Suspect, Fail}, s.Verdict) || !kept.possible() ||
			slices.ContainsFunc(kept.Retests, func(v valueJSON) bool { return !v.possible() }) {
			return fmt.Errorf("statistic %q of test %d is malformed", s.Name, in.Number)
		}
		for _, again := range kept.Retests {
			s.Retests = append(s.Retests, again.statistic(kept.Name))
		}
		t.Statistics = append(t.Statistics, s)
	}
	return nil
}

// possible reports whether the tails and the counts are ones that a test could give.
func (v valueJSON) possible() bool {
	counted := func(a *tests.Audit) bool {
		return a == nil || 0 <= a.Passed && a.Passed <= a.Tested && a.Tested <= a.Sequences && a.Sequences <= math.MaxInt32
	}
	if c := v.Counts; c != nil {
		cells := len(c.Labels) * max(len(c.Columns), 1)
		if cells == 0 || len(c.Observed) != cells || len(c.Expected) != cells || len(c.Deviation) != cells {
			return false
		}
	}
	return 0 <= v.Where.From && v.Where.From <= v.Where.To && v.LogLeft <= 0 && v.LogRight <= 0 && counted(v.Audit) && (v.Original == nil || counted(v.Original.Audit))
}

func store(s tests.Statistic) valueJSON {
	out := valueJSON{
		Value: finite(s.Value), P: s.P(), LogLeft: finite(min(s.LogLeft, 0)), LogRight: finite(min(s.LogRight, 0)), Discrete: s.Discrete,
		Seen: s.Seen, Evidence: s.Evidence, Where: s.Where, Inexact: s.Inexact, Audit: s.Audit, Moot: s.Moot, Decimals: s.Decimals, Quantiles: s.Quantiles,
		Counts: s.Counts, Principal: s.Principal, FirstLevel: s.FirstLevel,
	}
	if o := s.Original; o != nil && !math.IsNaN(o.Value) && !math.IsNaN(o.P) {
		out.Original = &originalJSON{finite(o.Value), o.P, o.Audit}
	}
	return out
}

func (v valueJSON) statistic(name string) tests.Statistic {
	s := tests.Statistic{
		Name: name, Value: infinite(v.Value), LogLeft: infinite(v.LogLeft), LogRight: infinite(v.LogRight), Discrete: v.Discrete, Seen: v.Seen,
		Evidence: v.Evidence, Where: v.Where, Inexact: v.Inexact, Audit: v.Audit, Moot: v.Moot, Decimals: v.Decimals, Quantiles: v.Quantiles,
		Counts: v.Counts, Principal: v.Principal, FirstLevel: v.FirstLevel,
	}
	if o := v.Original; o != nil {
		s.Original = &tests.Original{Value: infinite(o.Value), P: o.P, Audit: o.Audit}
	}
	return s
}

// huge stands in for infinity, which JSON lacks.
const huge = 1e308

// finite makes a number fit for JSON. Adding 0 turns -0 into 0.
func finite(x float64) float64 { return max(-huge, min(x, huge)) + 0 }

func infinite(x float64) float64 {
	if math.Abs(x) >= huge {
		return math.Inf(int(math.Copysign(1, x)))
	}
	return x
}
