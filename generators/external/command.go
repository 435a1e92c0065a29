package external

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"strings"
	"sync/atomic"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
)

const (
	seedMark   = "{seed}"
	streamMark = "{stream}"
	probeSeed  = 1
)

// Command returns the standard output of a command line, which the system's
// shell runs once for each stream. "{seed}" in it stands for the stream's seed.
// The seeds that crush derives are from 1 to 2^31-1, which any language takes.
// "{stream}" stands for the number of one of the generator's own streams. It is 0
// unless the source is used as the [generators.Streamed] that it then is.
//
// The shell is /bin/sh, or on Windows cmd.exe. There, a program's path may have
// forward slashes and stand in single quotes, and arguments take double quotes.
//
// A command that fails gives an error with the end of its standard error. One
// that is no longer needed is killed. So is one that reads the terminal, as for a
// password, and that too is an error.
//
// Unless the format is [Raw], Command runs the line at once, with seed 1, to see
// what it writes. A line without a seed goes on as the first stream, or is killed
// when ctx ends. One with a seed is killed at once, as no stream may want seed 1,
// unless the format has a FirstSeed.
// The source's Info.Doubts also runs the line, with seed 1.
func Command(ctx context.Context, line string, f Format) (generators.Source, error) {
	if strings.TrimSpace(line) == "" {
		return nil, errors.New("exec: needs a command, as in exec:./mygen {seed}")
	}
	c := &command{line: line, firstSeed: cmp.Or(f.FirstSeed, probeSeed)}
	seeded := strings.Contains(line, seedMark)
	probe, err := c.probe(ctx, f)
	if err != nil {
		return nil, err
	}
	c.info = c.decoder.info(generators.Restartable, func(ctx context.Context) (io.ReadCloser, error) { return start(ctx, line, probeSeed, 0) })
	c.info.Opaque = true
	if seeded {
		c.info.Access, c.info.Seeds = generators.Seeded, commandSeeds{}
	}
	var src generators.Source = c
	if strings.Contains(line, streamMark) {
		src = streamedCommand{c}
	}
	if probe != nil && seeded && f.FirstSeed == 0 {
		return c.decoder.source(src), probe.process.Close()
	}
	c.waiting.Store(probe)
	return c.decoder.source(src), nil
}

// A probe is a run of a command whose first bytes have been looked at.
type probe struct {
	process *process
	output  *tape
}

// probe settles the decoder. It returns the run that this took, if it took one.
func (c *command) probe(ctx context.Context, f Format) (p *probe, err error) {
	c.decoder, err = recognise("exec:"+c.line, f, func() (io.Reader, error) {
		running, err := start(ctx, c.line, c.firstSeed, 0)
		if err != nil {
			return nil, err
		}
		p = &probe{running, &tape{r: running}}
		return p.output.preview(), nil
	}, nil)
	if err == nil {
		err = c.decoder.settle()
	}
	if err != nil && p != nil {
		p.process.Close()
	}
	return p, err
}

// commandSeeds lets the user give any seed, and derives only small ones.
type commandSeeds struct{}

func (commandSeeds) Check(uint64) error { return nil }

func (commandSeeds) Draw(random uint64) uint64 {
	return generators.SeedRange{Min: 1, Max: math.MaxInt32}.Draw(random)
}

type command struct {
	info      generators.Info
	decoder   *decoder
	line      string
	waiting   atomic.Pointer[probe] // for the first stream that has firstSeed
	firstSeed uint64
}

func (c *command) Info() generators.Info { return c.info }

func (c *command) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	return c.open(ctx, seed, 0)
}

type streamedCommand struct{ *command }

func (c streamedCommand) OpenStream(ctx context.Context, seed, stream uint64) (io.ReadCloser, error) {
	return c.open(ctx, seed, stream)
}

func (c *command) open(ctx context.Context, seed, stream uint64) (io.ReadCloser, error) {
	seeded, dither := c.info.Access == generators.Seeded, stream<<32
	if seeded {
		dither += seed
	}
	if stream == 0 && (!seeded || seed == c.firstSeed) {
		if p := c.waiting.Swap(nil); p != nil && p.process.unwatch() {
			p.process.watch(ctx)
			return c.decoder.open(units.WithCloser(p.output, p.process), dither), nil
		}
	}
	p, err := start(ctx, c.line, seed, stream)
	if err != nil {
		return nil, err
	}
	return c.decoder.open(p, dither), nil
}
