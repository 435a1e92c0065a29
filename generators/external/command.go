package external

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
)

const (
	seedMark  = "{seed}"
	probeSeed = 1
	// exitGrace is how long a command may live on after it closes its output,
	// before its exit status no longer matters.
	exitGrace = 2 * time.Second
	// lastWordsBytes is how much of a command's standard error is kept.
	lastWordsBytes = 400
)

// Command returns the standard output of a command line, which the system's
// shell runs once for each stream. "{seed}" in it stands for the stream's seed.
// The seeds that crush derives are from 1 to 2^31-1, which any language takes.
//
// A command that fails gives an error with the end of its standard error. One
// that is no longer needed is killed.
//
// Unless the format is [Raw], Command runs the line at once, with seed 1, to see
// what it writes. A line without a seed goes on as the first stream, or is killed
// when ctx ends. One with a seed is killed at once, as no stream may want seed 1.
// The source's Info.Doubts also runs the line, with seed 1.
func Command(ctx context.Context, line string, f Format) (generators.Source, error) {
	if strings.TrimSpace(line) == "" {
		return nil, errors.New("exec: needs a command, as in exec:./mygen {seed}")
	}
	c := &command{line: line}
	seeded := strings.Contains(line, seedMark)
	probe, err := c.probe(ctx, f)
	if err != nil {
		return nil, err
	}
	c.info = c.decoder.info(generators.Restartable, func(ctx context.Context) (io.ReadCloser, error) { return start(ctx, line, probeSeed) })
	c.info.Opaque = true
	if seeded {
		c.info.Access, c.info.Seeds = generators.Seeded, commandSeeds{}
	}
	if probe != nil && seeded {
		return c.decoder.source(c), probe.process.Close()
	}
	c.waiting.Store(probe)
	return c.decoder.source(c), nil
}

// A probe is a run of a command whose first bytes have been looked at.
type probe struct {
	process *process
	output  *tape
}

// probe settles the decoder. It returns the run that this took, if it took one.
func (c *command) probe(ctx context.Context, f Format) (p *probe, err error) {
	c.decoder, err = recognise("exec:"+c.line, f, func() (io.Reader, error) {
		running, err := start(ctx, c.line, probeSeed)
		if err != nil {
			return nil, err
		}
		p = &probe{running, &tape{r: running}}
		return p.output.preview(), nil
	})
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
	info    generators.Info
	decoder *decoder
	line    string
	waiting atomic.Pointer[probe] // for the first stream
}

func (c *command) Info() generators.Info { return c.info }

func (c *command) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	if p := c.waiting.Swap(nil); p != nil && p.process.unwatch() {
		p.process.watch(ctx)
		return c.decoder.open(units.WithCloser(p.output, p.process), 0), nil
	}
	p, err := start(ctx, c.line, seed)
	if err != nil {
		return nil, err
	}
	if c.info.Access != generators.Seeded {
		seed = 0
	}
	return c.decoder.open(p, seed), nil
}

func start(ctx context.Context, line string, seed uint64) (*process, error) {
	p := &process{line: strings.ReplaceAll(line, seedMark, strconv.FormatUint(seed, 10)), exited: make(chan struct{})}
	out, childOut, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childOut.Close()
	widen(out)
	p.out, p.cmd = out, shell(p.line)
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.WaitDelay = childOut, &p.stderr, exitGrace/4
	if err := p.cmd.Start(); err != nil {
		out.Close()
		return nil, fmt.Errorf("cannot start %q: %w", p.line, err)
	}
	go func() {
		p.exit = p.cmd.Wait()
		close(p.exited)
	}()
	p.watch(ctx)
	return p, nil
}

// A process is one run of a command.
type process struct {
	ctx     context.Context
	line    string
	cmd     *exec.Cmd
	out     *os.File
	unwatch func() bool

	exited chan struct{} // closed once exit and stderr are final
	exit   error
	stderr lastWords
}

// watch has the process stopped when ctx ends.
func (p *process) watch(ctx context.Context) { p.ctx, p.unwatch = ctx, context.AfterFunc(ctx, p.stop) }

func (p *process) Read(dst []byte) (int, error) {
	n, err := p.out.Read(dst)
	if errors.Is(err, io.EOF) {
		select {
		case <-p.exited:
			if p.exit != nil && !errors.Is(p.exit, exec.ErrWaitDelay) {
				err = &commandError{fmt.Errorf("the command %q failed: %w%s", p.line, p.exit, p.stderr.quote())}
			}
		case <-time.After(exitGrace):
		}
	}
	if err != nil && p.ctx.Err() != nil {
		err = p.ctx.Err()
	}
	return n, err
}

func (p *process) stop() {
	kill(p.cmd)
	p.out.Close()
}

func (p *process) Close() error {
	if p.unwatch() {
		p.stop()
	}
	<-p.exited
	return nil
}

// A commandError names its source already.
type commandError struct{ error }

func (e *commandError) Unwrap() error { return e.error }

// lastWords keeps the end of what is written to it.
type lastWords []byte

func (w *lastWords) Write(p []byte) (int, error) {
	*w = append(*w, p...)
	*w = (*w)[max(0, len(*w)-lastWordsBytes):]
	return len(p), nil
}

func (w *lastWords) quote() string {
	text := bytes.TrimSpace(*w)
	if len(text) == 0 {
		return ""
	}
	return fmt.Sprintf("; it said %q", text)
}
