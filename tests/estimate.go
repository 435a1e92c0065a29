package tests

import "context"

// An Estimate is a figure that was measured, such as an entropy. It has no p-value,
// and takes no part in a verdict.
type Estimate struct {
	// Name tells the estimates of one test apart.
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	// Unit follows the value in a report, as "bits per byte" does.
	Unit string `json:"unit,omitempty"`
	// Note says what the figure means, in plain words.
	Note string `json:"note,omitempty"`
}

// An Estimator is a [Test] that also measures figures.
type Estimator interface {
	Test
	// Estimate is Run, with the figures that the same words give. Their values are finite.
	Estimate(ctx context.Context, in *Input) ([]Statistic, []Estimate, error)
}
