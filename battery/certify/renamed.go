package certify

// These are the names by which package report still knows three constants.
const (
	None    = CountNone
	Engine  = PartEngine
	Seeding = PartSeeding
)
