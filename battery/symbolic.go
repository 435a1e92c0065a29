package battery

// Symbols say what a run of package symbols was given.
type Symbols struct {
	// Kind is "outcomes", "decks", "draws" or "tokens", and Count how many a run tested.
	Kind  string `json:"kind"`
	Count int64  `json:"count"`
	// Notes say what was inferred from the data, or left untested.
	Notes []string `json:"notes,omitempty"`
}
