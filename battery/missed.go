package battery

// A Missed is the largest bias that a pass leaves open. A source with it fails about
// half of the runs of the same size, and one with less will more often pass.
type Missed struct {
	// What is the event whose chance may be off, as in "one face".
	What string `json:"what"`
	// Chance is what it may have, where it should have Expected.
	Chance   float64 `json:"chance"`
	Expected float64 `json:"expected"`
}
