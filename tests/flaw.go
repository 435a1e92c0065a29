package tests

// A Flaw is a class of defect. A certificate explains a failure by the class that
// its test declares.
type Flaw string

// The flaws. A test that declares none is taken to show DependentBits.
const (
	Linear            Flaw = "linear"       // bits that obey a recurrence over GF(2)
	UnevenPoints      Flaw = "points"       // tuples that fill space too evenly, or not evenly enough
	UnevenValues      Flaw = "values"       // gaps, runs, sums and the like with the wrong distribution
	DependentBits     Flaw = "bits"         // bias or dependence among bits
	WrongSimulations  Flaw = "simulations"  // a model whose exact answer is missed
	WrongDistribution Flaw = "distribution" // values that do not follow their stated distribution
)

// Evidence is what a statistic points to, as fields for a program to decide on.
// [Statistic.Seen] says the same in words. Each field is zero if it does not apply.
type Evidence struct {
	// Test and Flaw are set by a test that runs others. They are those of the one
	// that gave the statistic.
	Test string `json:"test,omitempty"`
	Flaw Flaw   `json:"flaw,omitempty"`
	// LowBits is set if only the low bits of each value were examined.
	LowBits bool `json:"low_bits,omitempty"`
	// Bits are the bits of a value that stand out. The lowest claimed bit is 0.
	Bits []int `json:"bits,omitempty"`
	// Lags are the distances, in values, at which values depend on each other.
	// A test of a string of bits takes each bit as a value.
	Lags []int64 `json:"lags,omitempty"`
	// Recurrence is the order of a recurrence that the test has found.
	Recurrence int64 `json:"recurrence,omitempty"`
	// Outcomes are those whose counts stand out, as the input spells them.
	Outcomes []string `json:"outcomes,omitempty"`
	// Places are those in a deck or a token that stand out. The first is 1.
	Places []int `json:"places,omitempty"`
	// Line is the first line of the input with an impossible or a repeated row.
	Line int64 `json:"line,omitempty"`
	// Mistake is set if the counts bear the mark of a classic one.
	Mistake Mistake `json:"mistake,omitempty"`
	// Seeds is set by a test of seeding, which also sets Flaw.
	Seeds *SeedEvidence `json:"seeds,omitempty"`
	// Mixing is set by a test of a mixing function.
	Mixing *MixingEvidence `json:"mixing,omitempty"`
}

// A Mistake is a well-known wrong way to roll, shuffle, draw or sample.
type Mistake string

// The mistakes.
const (
	ModuloBias       Mistake = "modulo-bias"       // a remainder of a range that is no multiple of the outcomes
	Rounding         Mistake = "rounding"          // a uniform number rounded, so that the two ends get half a share
	SumOfDice        Mistake = "sum-of-dice"       // sums, which are not equally likely
	SwapWithAny      Mistake = "swap-with-any"     // each card swapped with any card, not with a later one
	Sattolo          Mistake = "sattolo"           // no card swapped with itself, which gives one cycle
	RandomComparator Mistake = "random-comparator" // a sort whose comparisons are coin flips
	SmallSeed        Mistake = "small-seed"        // so few seeds that whole rows come again
	WithReplacement  Mistake = "with-replacement"  // balls or cards put back before the next is drawn

	RateForScale         Mistake = "rate-for-scale"         // a rate given in place of a scale, or the reverse
	VarianceForDeviation Mistake = "variance-for-deviation" // a variance in place of a standard deviation, or the reverse
	OffByOne             Mistake = "off-by-one"             // a parameter, or every value, that is off by one
	SwappedParameters    Mistake = "swapped-parameters"     // two parameters in each other's place
	FailureForSuccess    Mistake = "failure-for-success"    // the chance 1 - p in place of p
	WidthForEnd          Mistake = "width-for-end"          // the upper end of an interval taken for its width
	OtherOrigin          Mistake = "other-origin"           // values that are counted from another origin
	RoundedDown          Mistake = "rounded-down"           // values rounded down, not to the nearest
	RoundedUp            Mistake = "rounded-up"             // values rounded up, not to the nearest
	RoundedTowardZero    Mistake = "rounded-toward-zero"    // values truncated, not rounded to the nearest
)
