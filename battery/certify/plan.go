package certify

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
)

// Options say what is certified, and how the work is shared out. The zero value
// of each is its default.
type Options struct {
	Level Level
	// Use is what the source is judged for. It changes the verdict, and not the work.
	Use Use
	// StateBits declares the size of the state, for a source of unknown structure.
	StateBits int
	// Seed is the seed of a source that takes one. Zero is a seed like any other;
	// the command's default is 1.
	Seed uint64
	// Rounds is how many seeds BigCrush runs on, at the full level. The default is 3.
	Rounds int
	// Batteries run after those of the level, each on the main views and at its
	// default size. A failure is explained by the [tests.Flaw] that its test declares.
	// No two batteries of a plan may have the same name.
	Batteries []*battery.Battery

	// These are as in [battery.Options]. None of them changes a statistic. [Merge]
	// joins the shards.
	Shard      battery.Shard
	Checkpoint string
	Workers    int
	Memory     int64
	Progress   func(battery.Progress)
	NoSample   bool
	Hash       bool
}

const defaultRounds, maxRounds = 3, 1000

const maxStateBits = 1 << 30

// The tests read words, and count their needs in them.
const wordBits, wordBytes = 32, 4

// A Plan is the work of a certification. It depends on the level and on what the
// source declares, and never on the machine.
type Plan struct {
	opts   Options
	source generators.Source
	info   generators.Info
	// known is what the source declares of its algorithm, or nil.
	known   *generators.Entry
	steps   []planned
	leftOut []string
	// single stands in for a source that can be read only once.
	single *singleStream
}

// A planned step has what it takes to run it.
type planned struct {
	Step
	run battery.Step
	// bytes is what it reads of the source, and time what its tests take.
	bytes int64
	time  time.Duration
	// opens is how many streams it starts, without retests.
	opens int
}

// NewPlan chooses the work for a source, without reading it.
func NewPlan(src generators.Source, opts Options) (*Plan, error) {
	if src == nil {
		return nil, errors.New("there is no source to certify")
	}
	opts.Use = opts.Use.orDefault()
	p := &Plan{opts: opts, source: src, info: src.Info(), known: generators.Describe(src)}
	if err := cmp.Or(p.info.Validate(), p.info.CheckSeed(opts.Seed), p.checkOptions(), opts.Use.check()); err != nil {
		return nil, err
	}
	if p.info.Access == generators.Once {
		p.single = &singleStream{source: src}
		p.source = p.single
	}
	for _, s := range p.choose() {
		b, err := suites.Lookup(s.Battery)
		if err != nil {
			return nil, err
		}
		if err := p.add(s, b); err != nil {
			return nil, err
		}
	}
	for _, b := range opts.Batteries {
		if err := p.addExtra(b); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// addExtra puts a battery of the caller's in the plan.
func (p *Plan) addExtra(b *battery.Battery) error {
	switch {
	case b == nil || b.Name == "":
		return errors.New("a battery is nil or has no name")
	case slices.ContainsFunc(p.steps, func(s planned) bool { return s.Battery == b.Name }):
		return fmt.Errorf("the plan has a battery named %s already", b.Name)
	}
	for _, s := range p.extraSteps(b) {
		if err := p.add(s, b); err != nil {
			return err
		}
	}
	return nil
}

func (p *Plan) checkOptions() error {
	switch o := p.opts; {
	case !o.Level.valid():
		return fmt.Errorf("unknown level %d", int(o.Level))
	case o.Rounds < 0 || o.Rounds > maxRounds:
		return fmt.Errorf("there can be from 1 to %d rounds, not %d", maxRounds, o.Rounds)
	case o.Rounds > 0 && o.Level != Full:
		return fmt.Errorf("rounds are those of BigCrush, which level %s does not run", o.Level)
	case o.Rounds > 1 && p.info.Access != generators.Seeded:
		return fmt.Errorf("rounds need a source that takes a seed, and %s takes none", p.info.Name)
	case o.StateBits < 0 || o.StateBits > maxStateBits:
		return fmt.Errorf("a state can have from 1 to 2^30 bits, not %d", o.StateBits)
	case o.StateBits > 0 && p.known != nil && (p.known.StateBits > 0 || p.known.Period != ""):
		return fmt.Errorf("%s declares its own state or period, so it takes no other size of state", p.info.Name)
	case p.info.View != generators.All:
		return fmt.Errorf("%s has the view %s already, and a certification chooses its own", p.info.Name, p.info.View)
	case p.info.Access == generators.Once && (o.Shard.Count > 0 || o.Checkpoint != ""):
		return errors.New("shards and checkpoints need a source that can start again, and this one can be read only once")
	}
	return nil
}

// leaveOut notes something that the plan does not examine.
func (p *Plan) leaveOut(format string, args ...any) {
	p.leftOut = append(p.leftOut, fmt.Sprintf(format, args...))
}

// add puts a step in the plan, cut down to the size of a file.
func (p *Plan) add(s Step, b *battery.Battery) error {
	s.Growing = b.Grows()
	src, err := p.shape(s)
	if err != nil {
		return err
	}
	words, err := generators.Pack(src)
	if err != nil {
		return err
	}
	fileBytes := int64(battery.Unlimited)
	if p.info.Access == generators.Stored {
		fileBytes = max(words.Info().Size, 1)
		s.Size = min(s.Size, fileBytes)
	}
	rows, err := b.RowsAt(s.Size)
	if err != nil && s.Size == fileBytes {
		p.leaveOut("The battery %s: %s is too little for it.", b.Name, number.Bytes(fileBytes))
		return nil
	} else if err != nil {
		return err
	}
	step := planned{Step: s, run: battery.Step{Battery: b, Source: src, Seed: p.seed(src.Info(), s.Round), Tests: s.Tests, Bytes: s.Size}}
	if err := step.weigh(rows, fileBytes, p.info); err != nil {
		return err
	}
	p.steps = append(p.steps, step)
	return nil
}

// shape returns what a step reads.
func (p *Plan) shape(s Step) (generators.Source, error) {
	if s.Interleave > 0 {
		return generators.Interleave(p.source, s.Interleave, s.Split)
	}
	return s.View.Of(p.source)
}

// seed returns that of a round. The first round has the user's own if it can, so
// that its steps are plain runs.
func (p *Plan) seed(info generators.Info, round int) uint64 {
	if round == 0 && info.CheckSeed(p.opts.Seed) == nil {
		return p.opts.Seed
	}
	return info.DrawSeed(rand.NewPCG(p.opts.Seed, uint64(round)).Uint64())
}

// weigh adds up the needs of the step's tests, but for those too long for a file.
func (s *planned) weigh(rows []battery.Row, fileBytes int64, source generators.Info) error {
	b := s.run.Battery
	for _, row := range rows {
		needs, err := row.Test.Needs()
		if err != nil {
			return err
		}
		bytes := wordBytes * needs.Words
		if len(s.Tests) > 0 && !slices.Contains(s.Tests, row.Number) || bytes > fileBytes {
			continue
		}
		s.time += needs.Time
		if b.ReadsOnce() {
			s.bytes = max(s.bytes, bytes)
		} else {
			s.bytes, s.opens = s.bytes+bytes, s.opens+1
		}
	}
	if b.ReadsOnce() || source.Access == generators.Once || source.Access == generators.Restartable {
		s.opens = 1
	}
	s.opens *= max(s.Interleave, 1)
	// So far the bytes are those of words, to which each value gives some bits.
	const leastAligned = 30
	bits := s.run.Source.Info().Bits
	if b.TopBits && bits >= leastAligned {
		bits = max(bits, wordBits)
	}
	s.bytes = s.bytes / int64(bits) * int64(source.Width)
	return nil
}
