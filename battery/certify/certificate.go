// Package certify gives one verdict on a source for a stated [Use], from the theory
// that applies to it, from batteries on its views, and from tests between its
// streams and across its seeds.
//
// [Run] returns a [Certificate], which encoding/json stores and package report draws.
// [NewPlan] tells the work and its expected time first. [Merge] joins shards.
package certify

import (
	"fmt"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/tests"
)

// Disclaimer belongs with any certificate that is shown to a reader.
const Disclaimer = "A pass is no proof: it means that these tests found nothing. It says nothing about cryptographic strength."

// A Certificate is the verdict on a source, its reasons, and all the evidence.
type Certificate struct {
	// Version is that of crush.
	Version string `json:"version"`
	Level   Level  `json:"level"`
	// Shard is set if the certificate is one part of the work.
	Shard battery.Shard `json:"shard,omitzero"`
	// Command is a command line that replays the work. It is left to the caller,
	// who knows how the source was named.
	Command string `json:"command,omitempty"`

	// Verdict is Fail if there are Reasons, Incomplete if something is Unfinished,
	// and otherwise Pass.
	Verdict battery.Verdict `json:"verdict"`
	// Reasons are why the source is refused.
	Reasons []Reason `json:"reasons"`
	// Use is what the source was judged for, and Envelope what its engine allows. Engine
	// and Seeding are the verdicts on its parts; a source that takes no seed has no
	// Seeding. All four are nil in a certificate that the first release stored.
	Use      *Use       `json:"use,omitempty"`
	Envelope *Envelope  `json:"envelope,omitempty"`
	Engine   *Judgement `json:"engine,omitempty"`
	Seeding  *Judgement `json:"seeding,omitempty"`
	// Remarks are findings that do not refuse it, in sentences.
	Remarks []string `json:"remarks,omitempty"`
	// Unfinished says which part of the plan gave no answer, and NotExamined what
	// the plan leaves out.
	Unfinished  []string `json:"unfinished,omitempty"`
	NotExamined []string `json:"not_examined"`
	// Unseen says which flaws the tests were too short to find, unless the source is refused.
	Unseen []string `json:"unseen,omitempty"`
	// Statistics is how many were judged. One refuses the source if a tail of it is
	// under Threshold, which is lower the more there are.
	Statistics int     `json:"statistics"`
	Threshold  float64 `json:"threshold"`

	// Bytes is what the tests read.
	Bytes   int64         `json:"bytes"`
	Elapsed time.Duration `json:"-"`
	// Profile has the source's name, seed, digest and figures of merit.
	Profile profile.Profile `json:"profile"`
	Steps   []Step          `json:"steps"`
}

// A Reason is one flaw of a source.
type Reason struct {
	Flaw Flaw `json:"flaw"`
	// Title names the flaw in a few words. Evidence says what showed it and Harm
	// which uses it would spoil, both in sentences.
	Title    string `json:"title"`
	Evidence string `json:"evidence"`
	Harm     string `json:"harm"`
	// Part is where the flaw lies, in a certificate that has a Use.
	Part Part `json:"part,omitempty"`
}

// A Flaw is a kind of reason. Beside those below, it may be any [tests.Flaw] that a
// test of [Options.Batteries] declares.
type Flaw string

// The flaws that tests declare.
const (
	Linear            = Flaw(tests.Linear)            // bits that obey a recurrence over GF(2)
	UnevenPoints      = Flaw(tests.UnevenPoints)      // tuples that fill space too evenly, or not enough
	UnevenValues      = Flaw(tests.UnevenValues)      // gaps, runs, sums and the like with the wrong distribution
	DependentBits     = Flaw(tests.DependentBits)     // bias or dependence among bits
	WrongDistribution = Flaw(tests.WrongDistribution) // values that do not follow their stated distribution
	WrongSimulations  = Flaw(tests.WrongSimulations)  // models whose exact answer is missed
)

// The flaws that the seeds battery finds.
const (
	FollowsSeed     = Flaw(tests.FollowsSeed)     // first values that are alike for seeds that are alike
	IgnoredSeedBits = Flaw(tests.IgnoredSeedBits) // bits of the seed that change nothing
	EqualStreams    = Flaw(tests.EqualStreams)    // two seeds that give one stream
	ShiftedStreams  = Flaw(tests.ShiftedStreams)  // a stream that is another, a few values on
	SparseState     = Flaw(tests.SparseState)     // slow recovery from a state that is mostly zeros
)

// The flaws that follow from theory, or from where the tests fail.
const (
	ShortPeriod        Flaw = "period"          // a period too short for the use
	OverlappingStreams Flaw = "overlap"         // streams too many or too long to stay apart
	MissingRepeats     Flaw = "repeats"         // values that never repeat, in a use so long that some should
	PoorLattice        Flaw = "lattice"         // tuples on few planes, by the spectral test
	LinearLowBits      Flaw = "linear-low-bits" // a recurrence in the low bits alone
	WeakLowBits        Flaw = "low-bits"        // other failures, in the low bits alone
	CorrelatedStreams  Flaw = "streams"         // failures only when streams are read in turn
)

// A Step is one battery on one view of a source, or of several of its streams.
type Step struct {
	Battery string `json:"battery"`
	// Tests are the chosen tests. Empty means all.
	Tests []int `json:"chosen_tests,omitempty"`
	// Size is the bytes given to a battery of free size. Growing is set if the
	// battery stops before that, at its first failure.
	Size    int64           `json:"size,omitempty"`
	Growing bool            `json:"growing,omitempty"`
	View    generators.View `json:"view"`
	// Interleave is how many streams are read in turn, or 0 for one stream, and
	// Split how they are made.
	Interleave int              `json:"interleave,omitempty"`
	Split      generators.Split `json:"split,omitempty"`
	// AcrossSeeds is set if the battery reads the first values of many seeds.
	AcrossSeeds bool `json:"across_seeds,omitempty"`
	// Dropped is how many values were dropped from the start of each stream, because
	// the seeding is flawed and the step is to judge the engine.
	Dropped int64 `json:"dropped,omitempty"`
	// Round counts the times that the same step has come before, with other seeds.
	Round int `json:"round,omitempty"`
	// Result has the step's seed and statistics. It is nil only in a plan.
	Result *battery.Result `json:"result,omitempty"`
}

// Name says which tests the step runs, such as "crush 71-72" or "stream to 4 GiB".
func (s Step) Name() string {
	switch {
	case len(s.Tests) > 0:
		return s.Battery + " " + number.Ranges(s.Tests)
	case s.Size > 0 && s.Growing:
		return s.Battery + " to " + number.Bytes(s.Size)
	case s.Size > 0:
		return s.Battery + " of " + number.Bytes(s.Size)
	}
	return s.Battery
}

// Subject says what the step reads, such as "view reversed" or "8 streams by jump".
func (s Step) Subject() string {
	text := "view " + s.View.String()
	switch {
	case s.AcrossSeeds:
		text = "many seeds"
	case s.Split == generators.SplitStreams:
		text = fmt.Sprintf("%d of its own streams", s.Interleave)
	case s.Interleave > 0:
		text = fmt.Sprintf("%d streams by %s", s.Interleave, s.Split)
	case s.View == generators.All:
		text = "the output"
	}
	if s.Round > 0 {
		text += fmt.Sprintf(", round %d", s.Round+1)
	}
	return text
}

// Has reports whether a flaw is among the reasons.
func (c *Certificate) Has(flaw Flaw) bool {
	return slices.ContainsFunc(c.Reasons, func(r Reason) bool { return r.Flaw == flaw })
}

// EmptyShard reports whether the certificate is of a shard that was dealt no test.
func (c *Certificate) EmptyShard() bool {
	return c.Shard.Count > 0 && !slices.ContainsFunc(c.Steps, func(s Step) bool { return !s.Result.EmptyShard() })
}
