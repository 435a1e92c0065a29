// Package symbols tests the outcomes of a die, shuffled decks, lottery draws and tokens
// as what they are, and says what is wrong with them in those terms.
//
// Its sources come from package external, whose Format.Symbols recognises such data and
// whose Format.Dist states it. Where uniform bits can be drawn from the symbols, a battery
// runs on those too, and joins the same result.
package symbols

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/head"
	"github.com/crush-rng/crush/battery/internal/joint"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/battery/symbols/internal/tally"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/text/plain"
)

// Options say how symbols are tested. The zero value of each is its default.
type Options struct {
	// These are as for any battery. Bytes counts the bits that the battery sees, and
	// Tests may name the tests of the symbols, from [battery.FirstOfLaw] on. Judged is
	// not called.
	battery.Options
	// Battery runs on the bits. The default is the stream battery.
	Battery *battery.Battery
	// Rows is how many outcomes, decks, draws or tokens are tested. The default is all of
	// a file, and else as many as have 2^24 symbols.
	Rows int64
}

const (
	// defaultWords is how much is read of a source that need not end.
	defaultWords = 1 << 24
	// mostKept bounds the bytes that are kept of a single stream.
	mostKept = 1 << 30
	// defaultMemory is what the search for repeated tokens takes at most, without a budget.
	defaultMemory = 256 << 20
)

type symbolSource interface {
	generators.Source
	symbolic.Source
}

// Is reports whether a source has symbols, and so is for [Run].
func Is(src generators.Source) bool {
	_, ok := src.(symbolSource)
	return ok
}

// Run tests a source of symbols. Its result and its error are as those of [battery.Run].
// A row that cannot be, such as a deck with a card twice, is a failure and no error.
func Run(ctx context.Context, src generators.Source, opts Options) (*battery.Result, error) {
	source, ok := src.(symbolSource)
	if !ok {
		return nil, errors.New("the source has no outcomes, shuffles, draws or tokens: external.Format.Dist says which it should have")
	}
	shape, start := source.Shape(), time.Now()
	if err := cmp.Or(opts.check(shape), src.Info().CheckSeed(opts.Seed)); err != nil {
		return nil, err
	}
	p := plan{Options: opts, source: source, words: source, runs: int64(max(opts.Repeat, 1))}
	p.Battery, p.Baseline, p.Judged = cmp.Or(opts.Battery, suites.Stream()), nil, nil
	if err := p.measure(ctx); err != nil {
		return nil, err
	}
	steps, err := p.steps()
	if err != nil {
		return nil, err
	}
	parts, err := battery.RunAll(ctx, steps, p.Options.Options)
	if parts == nil {
		return nil, err
	}
	result := p.join(steps, parts)
	result.Elapsed = time.Since(start)
	if opts.Baseline != nil {
		err = cmp.Or(err, result.Against(opts.Baseline))
	}
	return result, err
}

func (o Options) check(shape *symbolic.Shape) error {
	if o.Rows < 0 || o.Rows > 1<<40 {
		return fmt.Errorf("up to 2^40 rows can be tested, not %d", o.Rows)
	}
	if slices.Contains(shape.Chances, 1) {
		return errors.New("the weights are too uneven to test: the chance of one outcome rounds to 1")
	}
	return joint.Check(o.Options, shape.String())
}

// A plan is a run with its defaults chosen.
type plan struct {
	Options
	source symbolSource
	// words are those of the source, which can be read again.
	words generators.Source
	runs  int64
	// more is set if the source goes on past what is tested, and no one asked for that.
	more bool
}

// measure settles how many rows a run has. The tests must know that beforehand, so a
// source that may end anywhere is read first, and kept.
func (p *plan) measure(ctx context.Context) error {
	info, shape := p.source.Info(), p.source.Shape()
	rowBytes, asked := 4*int64(shape.Words()), p.Rows
	if info.Access != generators.Stored {
		p.Rows = cmp.Or(p.Rows, max(defaultWords/int64(shape.Words())/p.runs, 1))
	}
	if info.Access != generators.Stored && (info.Access != generators.Seeded || info.Opaque && p.runs == 1) {
		if p.Rows > mostKept/rowBytes/p.runs {
			return fmt.Errorf("at most %d rows can be kept of %s: save more to a file, and test that", mostKept/rowBytes, plain.Source(info.Name))
		}
		r, err := p.source.Open(ctx, p.Seed)
		if err != nil {
			return err
		}
		defer r.Close()
		kept := head.Keep(r, (p.Rows*p.runs+1)*rowBytes)
		if err = kept.Fill(ctx); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		p.more, info.Size = err == nil && asked == 0, min(kept.Size()/rowBytes, p.Rows*p.runs)*rowBytes
		if info.Access != generators.Seeded {
			info.Access = generators.Stored
		}
		p.words = keptSource{info, kept}
	} else if info.Access != generators.Stored {
		return nil
	}
	has := info.Size / rowBytes
	if p.Rows = cmp.Or(asked, has/p.runs); p.Rows == 0 || p.Rows*p.runs > has {
		return fmt.Errorf("%s has only %d %ss, and %d are needed", plain.Source(info.Name), has, shape.RowNoun(), max(p.Rows, 1)*p.runs)
	}
	return nil
}

// A keptSource has the start of a stream, whatever the seed.
type keptSource struct {
	info generators.Info
	kept *head.Head
}

func (s keptSource) Info() generators.Info { return s.info }

func (s keptSource) Open(context.Context, uint64) (io.ReadCloser, error) {
	return io.NopCloser(io.LimitReader(s.kept.Reader(), s.info.Size)), nil
}

// steps returns the tests of the symbols, and then the battery, as far as each is wanted.
func (p *plan) steps() ([]battery.Step, error) {
	shape, memory := p.source.Shape(), int64(defaultMemory)
	if p.Memory > 0 {
		memory = p.Memory / 2
	}
	own := joint.Step(p.Battery, p.words, tally.Tests(shape, p.Rows, memory))
	bits := p.source.Bits()
	if bits == nil {
		if slices.ContainsFunc(p.Tests, func(n int) bool { return n < joint.First(p.Battery) }) {
			return nil, fmt.Errorf("no bits are drawn from %s, so its tests are those from %d on", shape.Describe(), joint.First(p.Battery))
		}
		own.Seed, own.Tests = p.Seed, p.Tests
		return []battery.Step{own}, nil
	}
	ofBits := battery.Step{Battery: p.Battery, Source: drawnBits{p.words, bits, shape}}
	return joint.Steps(own, ofBits, p.Options.Options, p.Rows*int64(bits.PerRow)), nil
}

// drawnBits is the source of the bits of some symbols.
type drawnBits struct {
	words generators.Source
	bits  *symbolic.Bits
	shape *symbolic.Shape
}

func (d drawnBits) Info() generators.Info {
	info := d.words.Info()
	info.Width, info.Bits = d.bits.Width, d.bits.Count
	info.Size = info.Size / int64(4*d.shape.Words()) * int64(d.bits.PerRow/d.bits.Count*d.bits.Width/8)
	return info
}

func (d drawnBits) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	r, err := d.words.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	if d.words.Info().Access != generators.Seeded {
		seed = 0
	}
	return d.bits.From(r, seed), nil
}
