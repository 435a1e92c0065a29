// Package probe finds out, by running it, whether a generator's step is linear over
// GF(2). It serves code whose constants are not declared, such as a C file.
//
// A linear step on n bits obeys a recurrence of degree at most n. [Of] follows each
// bit of the state for 2n + 128 steps, from several seeds, and looks for one such
// recurrence that they all obey. A step that is not linear passes only if it departs
// from a linear one so seldom that those steps never meet the case.
//
// Start with [Of]. If the step is linear, [Result.Entry] gives a generator whose period
// and equidistribution the packages period and f2 can find.
package probe

import (
	"context"
	"fmt"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/theory"
)

const (
	// maxBytes is the largest state that is probed at all, and maxTracedBytes the largest
	// that is followed bit by bit. Between them, only a linear output shows a linear step.
	maxBytes, maxTracedBytes = 16 << 10, 1<<10 + 64
	// spare is how many steps are taken beyond those that fix a recurrence.
	spare = 128
	// seeds is how many are followed.
	seeds = 3
)

// A Step is what probing shows of a generator's step.
type Step struct {
	// StateBits is the size of the state, less any words that can never change.
	StateBits int `json:"state_bits"`
	// Whole is set if those bits are all that the values depend on, but for the index
	// of a state that Rotates.
	Whole bool `json:"whole"`
	// Linear is set if the step is linear, but for any counter or index. Degree is
	// then that of its minimal polynomial, without a factor x.
	Linear bool `json:"linear"`
	Degree int  `json:"degree,omitempty"`
	// Scrambled is set if the step is linear and the output is not. The engine's
	// figures are then those of the word of the state at byte WordAt.
	Scrambled bool `json:"scrambled,omitempty"`
	WordAt    int  `json:"word_at,omitempty"`
	// Rotates is set if the state is an array that an index walks round.
	Rotates bool `json:"rotates,omitempty"`
	// CounterBits is the logarithm of the period of a counter in the state, if the
	// values depend on one. It may be wider than it is seen to be.
	CounterBits int `json:"counter_bits,omitempty"`
	// LinearBits is the size of any linear part of a step that is not linear.
	LinearBits int `json:"linear_bits,omitempty"`
	// TooLarge is set if the output is not linear and the state too large to follow,
	// so that the step may be linear after all.
	TooLarge bool `json:"too_large,omitempty"`
}

// A Result is a step, and a model of it for the packages f2 and period.
type Result struct {
	Step
	source string
	engine *generators.Entry
}

// Entry returns the generator as those packages take it. It has the source's
// recurrence, but is no stand-in for its values. If the step is not linear, the error
// says so, and matches [theory.ErrNotApplicable].
func (r Result) Entry() (*generators.Entry, error) {
	if r.engine == nil {
		return nil, fmt.Errorf("theory %w to %s. %s", theory.ErrNotApplicable, r.source, r.whyNotLinear())
	}
	return r.engine, nil
}

// CanProbe reports whether a source shows its state to [Of]: it is a [generators.Traced]
// with a state of at least one byte, such as c:mygen.c,state=s.
func CanProbe(src generators.Source) bool {
	traced, ok := src.(generators.Traced)
	return ok && traced.StateBytes() > 0
}

// Of probes a source. If that does not show its state, the error matches
// [theory.ErrNotApplicable], and if it has over 16 KiB of it, [theory.ErrTooLarge].
// A step that is not linear is no error.
func Of(ctx context.Context, src generators.Source) (Result, error) {
	if !CanProbe(src) {
		return Result{}, fmt.Errorf("probing %w: it needs a c: or lib: source that names the variable of its state, as in c:mygen.c,state=s", theory.ErrNotApplicable)
	}
	traced, _ := src.(generators.Traced)
	p := &prober{source: traced, info: src.Info(), size: traced.StateBytes()}
	if err := p.info.Validate(); err != nil {
		return Result{}, err
	}
	if p.size > maxBytes {
		return Result{}, fmt.Errorf("%w: %s has %d bytes of state, and probing takes up to %d", theory.ErrTooLarge, p.info.Name, p.size, maxBytes)
	}
	return p.run(ctx)
}

// A prober is the work on one source.
type prober struct {
	source generators.Traced
	info   generators.Info
	size   int
	// layout is nil for a state that is too large to follow.
	layout *layout
}

func (p *prober) steps() int { return 2*8*p.size + spare }

// seed returns the i-th of the seeds that are followed.
func (p *prober) seed(i int) uint64 { return p.info.DrawSeed(uint64(i+1) * 0x9e3779b97f4a7c15) }

func (p *prober) run(ctx context.Context) (Result, error) {
	r := Result{Step: Step{StateBits: 8 * p.size}, source: p.info.Name}
	var outputs [][]uint64
	var traces []generators.Trace
	for i := range seeds {
		values, err := p.values(ctx, p.seed(i), p.steps())
		if err != nil {
			return Result{}, err
		}
		outputs = append(outputs, values)
		if p.size <= maxTracedBytes {
			t, err := p.trace(ctx, p.seed(i), nil, p.steps())
			if err != nil {
				return Result{}, err
			}
			traces = append(traces, t)
		}
	}
	if traces != nil {
		p.layout = layoutOf(ctx, traces, p.info.Width/8)
		r.StateBits, r.Rotates, r.LinearBits = p.layout.liveBits(), p.layout.turn != 0, p.layout.linearBits()
	}
	r.Whole = p.isWhole(ctx)

	m := model{prober: p, polynomial: recurrenceOf(outputs, 8*p.size)}
	if m.polynomial == nil && p.layout != nil && p.layout.linear() {
		m.polynomial, m.words = p.layout.polynomial(), p.engineWords(ctx, traces[0])
		r.Scrambled, r.WordAt, r.CounterBits = true, p.layout.offset(m.words[0]), p.counterBits(ctx, traces[0])
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	if m.polynomial == nil {
		r.TooLarge = p.layout == nil
		return r, nil
	}
	r.Linear, r.Degree, r.LinearBits = true, periodicPart(m.polynomial).Degree(), 0
	var err error
	r.engine, err = m.entry(ctx)
	return r, err
}
