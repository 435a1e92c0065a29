package tests

import "math"

// A Statistic is one number that a test computed, and how likely a good source
// is to give one as extreme.
type Statistic struct {
	// Name tells the statistics of one test apart.
	Name  string
	Value float64
	// LogLeft and LogRight are the natural logarithms of P(X ≤ Value) and
	// P(X ≥ Value) for a good source. Logarithms keep 1e-5000 apart from 1e-301.
	LogLeft, LogRight float64
	// Discrete is set when Value itself has a chance that is not zero. The two
	// tails then add up to more than 1.
	Discrete bool
	// Seen says what was observed, in plain words, for the report of a failure.
	Seen string
	// Evidence has the facts that Seen puts into words.
	Evidence Evidence
	// Where is set if what was seen is confined to a part of the stream.
	Where Span
	// Inexact bounds the error of a tail near the middle of the distribution, where
	// an approximation stands in for the exact one. A repeat leaves the statistic out
	// once it has so many runs that this error would show.
	Inexact float64
	// Original is set where the formula of the tool that defined the test is
	// wrong. It is what that formula gives.
	Original *Original
	// Audit is set by the tests of NIST SP 800-22. It has the figures that the
	// standard prescribes, which do not bear on the verdict.
	Audit *Audit
	// FirstLevel may be set by a test of several sequences or replications. See
	// [WithFirstLevel].
	FirstLevel *FirstLevel
	// Moot is set if the statistic does not apply to this input, for the reason in
	// Seen. Both its tails are then 1, and it takes no part in a verdict or a repeat.
	Moot bool
	// Decimals is how many a report shows of Value. Zero leaves that to the report.
	Decimals int
	// Quantiles are set by a test of fit to a distribution. They are the points of a Q-Q plot.
	Quantiles []Quantile
	// Counts are set by a test of outcomes, cards or balls, for a report to draw.
	Counts *Counts
	// Principal marks the textbook test of its kind of data, such as the chi-square of
	// the faces of a die. It gets the largest share of a level that is set for a run.
	Principal bool
}

// A Span is the bytes of a stream from From up to To. The zero Span is none.
type Span struct {
	From int64 `json:"from"`
	To   int64 `json:"to"`
}

// Counts say how often each label came, or how often in each column. Where there
// are too many to draw, a label or a column stands for several, as "1 to 8" does.
type Counts struct {
	Labels  []string `json:"labels"`
	Columns []string `json:"columns,omitempty"`
	// Each of these has a number for each label, or a row of the columns for each.
	// Deviation is the standard deviation of the count.
	Observed  []int64   `json:"observed"`
	Expected  []float64 `json:"expected"`
	Deviation []float64 `json:"deviation"`
}

// A Quantile is the value of one rank in a sample, beside what its distribution expects.
type Quantile struct {
	// Below is the part of the sample that lies below it.
	Below    float64 `json:"below"`
	Observed float64 `json:"observed"`
	Expected float64 `json:"expected"`
	// It lies from Low to High in about 99% of samples from the distribution.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// Original is a statistic as the tool that defined it reports it.
type Original struct {
	Value, P float64
	Audit    *Audit
}

// P returns the p-value that reports print: the right tail. For a discrete
// statistic it follows TestU01: the right tail if that is the smaller, else 0.5
// if the left passes 0.5, else 1 less the left. An [Audit]'s p-value comes before
// either. Judge by [Statistic.LogTail].
func (s Statistic) P() float64 {
	switch {
	case s.Audit != nil && s.Audit.HasP():
		return s.Audit.P
	case !s.Discrete || s.LogRight < s.LogLeft:
		return math.Exp(s.LogRight)
	case s.LogLeft > -math.Ln2:
		return 0.5
	}
	return -math.Expm1(s.LogLeft)
}

// LogTail returns the natural logarithm of the smaller tail.
func (s Statistic) LogTail() float64 { return min(s.LogLeft, s.LogRight) }
