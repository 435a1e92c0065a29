package certify

import (
	"cmp"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
)

const mebibyte, gibibyte = 1 << 20, 1 << 30

// sizes are the bytes that a level gives to the batteries of free size.
type sizes struct {
	stream  int64 // on one stream
	between int64 // on several, read in turn
	bits    int64 // to each test of the batteries for bits
}

func (l Level) sizes() sizes {
	switch l {
	case Quick:
		return sizes{stream: 4 * gibibyte, between: 512 * mebibyte, bits: 8 * mebibyte}
	case Full:
		return sizes{stream: 1024 * gibibyte, between: 64 * gibibyte, bits: 128 * mebibyte}
	}
	return sizes{stream: 64 * gibibyte, between: 8 * gibibyte, bits: 128 * mebibyte}
}

// streamCount is how many streams are tested against each other.
const streamCount = 8

// These tests find a recurrence in the top bit of a word, and in a low one.
const bitTestBattery, topBitTest, lowBitTest = "crush", 71, 72

// growing is the name of the battery that reads until it fails.
const growing = "stream"

// choose lists the steps of the level, and notes what they leave out. The
// growing battery comes first, as it alone makes use of a pipe of any length.
func (p *Plan) choose() []Step {
	level := p.opts.Level
	steps := []Step{{Battery: growing, Size: level.sizes().stream}}
	if level == Quick {
		steps = append(steps, p.quickSteps()...)
	} else {
		steps = append(steps, p.standardSteps()...)
	}
	steps = append(steps, p.stepsBetweenStreams()...)
	if level == Full {
		steps = append(steps, p.bigCrushSteps()...)
	}
	if p.info.Access == generators.Seeded {
		steps = append(steps, Step{Battery: "seeds", AcrossSeeds: true})
	}
	p.noteLevel()
	return steps
}

// extraSteps run a battery of the caller's on the main views, at its default size.
func (p *Plan) extraSteps(b *battery.Battery) []Step {
	steps := onViews(b.Name, p.mainViews())
	if b.Sized != nil || b.Grows() {
		for i := range steps {
			steps[i].Size = cmp.Or(b.DefaultBytes, p.opts.Level.sizes().bits)
		}
	}
	return steps
}

// mainViews are the output as it is, its top bits where those differ, and last
// the view that puts the lowest bit where the tests are most sensitive.
func (p *Plan) mainViews() []generators.View {
	switch {
	case p.info.Bits > wordBits:
		return []generators.View{generators.All, generators.High, generators.LowReversed}
	case p.info.Bits > 1:
		return []generators.View{generators.All, generators.Reversed}
	}
	return []generators.View{generators.All}
}

// allViews adds to the main views the other two halves of a wide value.
func (p *Plan) allViews() []generators.View {
	if p.info.Bits > wordBits {
		return append(p.mainViews(), generators.Low, generators.HighReversed)
	}
	return p.mainViews()
}

func onViews(batteryName string, views []generators.View) []Step {
	var steps []Step
	for _, view := range views {
		steps = append(steps, Step{Battery: batteryName, View: view})
	}
	return steps
}

func (p *Plan) bitSteps(batteryNames ...string) []Step {
	var steps []Step
	for _, name := range batteryNames {
		steps = append(steps, Step{Battery: name, Size: p.opts.Level.sizes().bits})
	}
	return steps
}

// quickSteps add to SmallCrush the tests of Crush that catch the most for their
// cost: collisions, birthday spacings, close pairs, ranks and linear complexity,
// with one each of walks, spectra and weights.
func (p *Plan) quickSteps() []Step {
	steps := onViews("smallcrush", p.mainViews())
	// A source without a seed may be a device, whose flaws are those of bits.
	if p.info.Access != generators.Seeded {
		steps = append(steps, p.bitSteps("rabbit", "alphabit")...)
	}
	for _, s := range onViews("crush", p.mainViews()) {
		switch s.View {
		case generators.All:
			s.Tests = []int{4, 8, 11, 13, 17, 19, 58, 60, 65, topBitTest, lowBitTest, 74, 90}
		case generators.High:
			s.Tests = []int{topBitTest, lowBitTest}
		default:
			s.Tests = []int{7, 14, 60, topBitTest, lowBitTest}
		}
		steps = append(steps, s)
	}
	return steps
}

// standardSteps are the whole batteries of the standard and full levels.
func (p *Plan) standardSteps() []Step {
	return slices.Concat(
		onViews("smallcrush", p.allViews()),
		p.bitSteps("rabbit", "alphabit", "blockalphabit"),
		[]Step{{Battery: "applications"}},
		onViews("crush", p.mainViews()),
	)
}

func (p *Plan) bigCrushSteps() []Step {
	rounds := 1
	if p.info.Access == generators.Seeded {
		rounds = cmp.Or(p.opts.Rounds, defaultRounds)
	}
	var steps []Step
	for round := range rounds {
		for _, s := range onViews("bigcrush", p.allViews()) {
			s.Round = round
			steps = append(steps, s)
		}
	}
	return steps
}

// stepsBetweenStreams test each way that the source has to give several streams.
// They use only batteries that one stream meets too, so that a failure of theirs
// alone points to the streams.
func (p *Plan) stepsBetweenStreams() []Step {
	if p.info.Access != generators.Seeded {
		p.leaveOut("Correlation between streams: the source takes no seed. Nor has it a seeding to judge.")
		return nil
	}
	splits := []generators.Split{generators.SplitSeeds}
	if p.known != nil && p.known.CanJump() {
		splits = append(splits, generators.SplitJump)
	}
	if generators.AsStreamed(p.source) != nil {
		splits = append(splits, generators.SplitStreams)
	}
	if p.opts.Level != Quick {
		splits = append(splits, generators.SplitLeapfrog)
	}
	var steps []Step
	for _, split := range splits {
		between := func(batteryName string, size int64) Step {
			return Step{Battery: batteryName, Size: size, Interleave: streamCount, Split: split}
		}
		if _, err := generators.Interleave(p.source, streamCount, split); err != nil {
			p.leaveOut("Correlation between streams by %s: %v.", split, err)
			continue
		}
		steps = append(steps, between(growing, p.opts.Level.sizes().between))
		// A command would be started once for each stream of each test.
		if p.info.Opaque {
			continue
		}
		steps = append(steps, between("smallcrush", 0))
		if p.opts.Level != Quick && split != generators.SplitLeapfrog {
			steps = append(steps, between("crush", 0))
		}
	}
	return steps
}

// noteLevel says what more work would add, and what none would.
func (p *Plan) noteLevel() {
	switch p.opts.Level {
	case Quick:
		p.leaveOut("Most of Crush, the simulations of applications, and BigCrush: levels standard and full add them.")
	case Standard:
		p.leaveOut("BigCrush: level full runs it.")
	case Full:
	}
	p.leaveOut(`The slower tests of stream: "crush run --battery stream --thorough" has them.`)
	p.leaveOut("Whether the output can be predicted, and the samplers that turn it into other distributions.")
}
