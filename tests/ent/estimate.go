package ent

import "github.com/crush-rng/crush/tests"

// estimates returns those of ent's figures that are defined for the input. Where ent
// rounds the compression down to a whole percent, this keeps its digits.
func estimates(bytes int64, entropy, mean, pi, correlation float64) []tests.Estimate {
	figures := []tests.Estimate{
		{Name: "Entropy", Value: entropy, Unit: "bits per byte", Note: "It ignores the order of the bytes, and is low for a short input."},
		{Name: "Optimum compression", Value: 100 * (8 - entropy) / 8, Unit: "percent", Note: "The best code for single bytes saves so much."},
		{Name: "Mean", Value: mean, Note: "Random bytes give about 127.5."},
	}
	if bytes >= pointBytes {
		figures = append(figures, tests.Estimate{Name: "Monte Carlo pi", Value: pi, Note: "Random bytes give about 3.1416."})
	}
	if correlation != undefined {
		figures = append(figures, tests.Estimate{Name: "Serial correlation", Value: correlation, Note: "Random bytes give about 0."})
	}
	return figures
}
