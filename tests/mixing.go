package tests

// MixingEvidence is what a test of a mixing function tried, and what it points to.
type MixingEvidence struct {
	// Values is the length of each counter, or else the number of random inputs.
	Values int64 `json:"values"`
	// Counters is how many counters were tried, and Failed how many of them failed.
	Counters int `json:"counters,omitempty"`
	Failed   int `json:"failed,omitempty"`
	// Counter is the counter that failed soonest, after FailedAt values. If none failed,
	// it is the one that came nearest.
	Counter  *Counter `json:"counter,omitempty"`
	FailedAt int64    `json:"failed_at,omitempty"`
	// InputBits are the bits of the input whose flip has the most biased effect on the
	// output. The lowest is 0.
	InputBits []int `json:"input_bits,omitempty"`
	// Resolution is how far from 1/2 a chance must be to fail half of the runs.
	Resolution float64 `json:"resolution,omitempty"`
}

// A Counter gives the inputs of a mixing function. The bits of Start + i·Increment are
// reversed or not, then rotated right, and then complemented or not.
type Counter struct {
	Start        uint64 `json:"start,string"`
	Increment    uint64 `json:"increment,string"`
	Reversed     bool   `json:"reversed,omitempty"`
	Rotation     int    `json:"rotation"`
	Complemented bool   `json:"complemented,omitempty"`
}
