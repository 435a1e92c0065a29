package battery

import "github.com/crush-rng/crush/tests"

// A NearFit is a reading under which numbers that failed their distribution pass its
// tests of fit. It points to a common mistake, and has no part in the verdict.
type NearFit struct {
	Mistake tests.Mistake `json:"mistake"`
	// Distribution is the one that fits, once Shift is added to each of its values.
	Distribution string  `json:"dist"`
	Shift        float64 `json:"shift,omitempty"`
	// Values is how many of the first numbers were tried.
	Values int64 `json:"values"`
}
