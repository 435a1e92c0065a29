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

// A Missed is the largest bias that a pass leaves open. A source with it fails about
// half of the runs of the same size, and one with less will more often pass.
type Missed struct {
	// What is the event whose chance may be off, as in "one face".
	What string `json:"what"`
	// Chance is what it may have, where it should have Expected.
	Chance   float64 `json:"chance"`
	Expected float64 `json:"expected"`
}

// Symbols say what a run of package symbols was given.
type Symbols struct {
	// Kind is "outcomes", "decks", "draws" or "tokens", and Count how many a run tested.
	Kind  string `json:"kind"`
	Count int64  `json:"count"`
	// Notes say what was inferred from the data, or left untested.
	Notes []string `json:"notes,omitempty"`
}
