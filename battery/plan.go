package battery

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/tests"
)

// A plan is a run with every default chosen and everything checked that can be
// before a word is read.
type plan struct {
	Options
	battery *Battery
	values  generators.Info   // the source as it was given
	words   generators.Source // the same as 32-bit words
	layout  Layout
	jobs    []*job
	// all are the needs of the chosen tests, those of other shards included.
	all []tests.Needs
}

func newPlan(b *Battery, src generators.Source, opts Options) (*plan, error) {
	if b == nil || src == nil {
		return nil, errors.New("a run needs a battery and a source")
	}
	p := &plan{Options: opts, battery: b, values: src.Info()}
	for _, step := range []func() error{
		func() error { return p.values.CheckSeed(p.Seed) },
		func() error { return p.chooseLayout(p.fitted(src)) },
		p.chooseStreams, p.chooseJobs, p.checkMemory, p.checkBaseline,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *plan) chooseLayout(src generators.Source) (err error) {
	switch v := p.values; {
	case v.Bits == v.Width:
		p.layout = Whole
	case p.battery.TopBits && v.Width == 32 && (v.Bits == 30 || v.Bits == 31):
		p.layout, p.words = LeftAligned, src
		return nil
	default:
		p.layout = Packed
	}
	p.words, err = generators.Pack(src)
	return err
}

func (p *plan) chooseStreams() error {
	access, name := p.values.Access, p.values.Name
	switch {
	case !p.Streams.valid():
		return fmt.Errorf("unknown stream mode %d", int(p.Streams))
	case p.battery.readsOnce():
		p.Streams = DefaultStreams
	case p.Streams == Independent && access != generators.Seeded:
		return fmt.Errorf("independent streams need a source that takes a seed, and %s takes none", name)
	case p.Streams == Shared && access == generators.Once:
		return fmt.Errorf("shared streams need a source that can start again, and %s can be read only once", name)
	case p.Streams == Shared && access != generators.Seeded && p.Repeat > 0:
		return fmt.Errorf("repeated runs follow each other along %s, so their streams cannot be shared", name)
	case p.Streams != DefaultStreams:
	case access == generators.Seeded:
		p.Streams = Independent
	case access == generators.Stored && p.Repeat == 0:
		p.Streams = Shared
	default:
		p.Streams = Sequential
	}
	return nil
}

// chooseSize sets the size of a battery of free size, if the user has not.
func (p *plan) chooseSize() {
	b := p.battery
	if !b.freeSize() || p.Bytes != 0 {
		return
	}
	p.Bytes = b.DefaultBytes
	if p.values.Access != generators.Stored {
		return
	}
	p.Bytes = max(p.words.Info().Size/int64(max(p.Repeat, 1)), 1)
	if p.Streams == Sequential {
		// The tests, like the runs of a repeat, share the file out.
		p.Bytes = max(p.Bytes/int64(max(cmp.Or(len(p.Tests), len(b.Sized(p.Bytes))), 1)), 1)
	}
}

func (p *plan) chooseJobs() error {
	p.chooseSize()
	rows, err := p.battery.RowsAt(p.Bytes)
	if err != nil {
		return err
	}
	for _, n := range p.Tests {
		if !slices.ContainsFunc(rows, func(r Row) bool { return r.Number == n }) {
			at := ""
			if p.Bytes != 0 {
				at = " at a size of " + number.Bytes(p.Bytes)
			}
			numbers := make([]int, len(rows))
			for i, row := range rows {
				numbers[i] = row.Number
			}
			return fmt.Errorf("%s has no test %d%s; it has %s", p.battery.Name, n, at, number.Ranges(numbers))
		}
	}
	for _, row := range rows {
		if len(p.Tests) > 0 && !slices.Contains(p.Tests, row.Number) {
			continue
		}
		j, err := newJob(row)
		if err != nil {
			return err
		}
		p.jobs, p.all = append(p.jobs, j), append(p.all, j.needs)
	}
	return nil
}

func (p *plan) checkMemory() error {
	if need, who := p.memory(); need > p.Memory {
		const mebibyte = 1 << 20
		return fmt.Errorf("%s needs %d MiB of memory, and the budget is %s", who, (need+mebibyte-1)/mebibyte, number.Bytes(p.Memory))
	}
	return nil
}

// again returns a plan for one run of a repeat.
func (p *plan) again(run int) *plan {
	q := *p
	if p.values.Access == generators.Seeded {
		q.Seed = p.values.DrawSeed(scramble(scramble(^p.Seed) + uint64(run)))
	}
	q.jobs = make([]*job, len(p.jobs))
	for i, j := range p.jobs {
		q.jobs[i] = &job{test: j.test, needs: j.needs, result: j.result}
	}
	return &q
}

// oneStream reports whether the tests of the run all read one opened stream.
func (p *plan) oneStream() bool { return p.battery.readsOnce() || p.Streams == Sequential }

// memory returns the least budget that the run needs, and who needs it.
func (p *plan) memory() (need int64, who string) {
	if p.battery.readsOnce() {
		for _, j := range p.jobs {
			need += j.needs.Memory
		}
		return need, p.battery.Name
	}
	largest := slices.MaxFunc(p.jobs, func(a, b *job) int { return cmp.Compare(a.needs.Memory, b.needs.Memory) })
	return largest.needs.Memory, largest.String()
}

// sourceBytes returns how much of the source, before its view, makes a number
// of words.
func (p *plan) sourceBytes(words int64) int64 {
	width, bits := int64(p.values.Width), int64(p.values.Bits)
	if p.layout == LeftAligned {
		bits = 32
	}
	if view := p.values.View; view != generators.All && view != generators.Reversed {
		width = 64
	}
	return int64(min(math.Ceil(float64(words)*32/float64(bits))*float64(width/8), 1<<62))
}

// seed returns the seed of a test's stream. Attempt 0 is its first run, and the
// others are retests.
func (p *plan) seed(testNumber, attempt int) uint64 {
	if attempt == 0 && p.Streams != Independent {
		return p.Seed
	}
	return p.values.DrawSeed(scramble(scramble(scramble(p.Seed)+uint64(testNumber)) + uint64(attempt)))
}

// scramble is a bijection that spreads each bit over all of them: an offset,
// then the 64-bit finaliser of MurmurHash3. Stored results replay only while it
// stays as it is.
func scramble(x uint64) uint64 {
	x += 0x243f6a8885a308d3
	x = (x ^ x>>33) * 0xff51afd7ed558ccd
	x = (x ^ x>>33) * 0xc4ceb9fe1a85ec53
	return x ^ x>>33
}
