package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/crush-rng/crush/generators/external/internal/said"
)

const (
	// exitGrace is how long a command may live on after it closes its output,
	// before its exit status no longer matters.
	exitGrace = 2 * time.Second
)

var errTerminal = errors.New("it asked for the terminal, which crush does not share: " +
	"run it so that it needs no answer, or pipe its output to crush and name the source -")

func start(ctx context.Context, line string, seed, stream uint64) (*process, error) {
	marks := strings.NewReplacer(seedMark, strconv.FormatUint(seed, 10), streamMark, strconv.FormatUint(stream, 10))
	p := &process{line: marks.Replace(line), exited: make(chan struct{})}
	out, childOut, err := widePipe()
	if err != nil {
		return nil, err
	}
	defer childOut.Close()
	words, childErr, err := os.Pipe()
	if err != nil {
		out.Close()
		return nil, err
	}
	defer childErr.Close()
	p.out = out
	if p.shell, err = startShell(p.line, childOut, childErr); err != nil {
		out.Close()
		words.Close()
		return nil, fmt.Errorf("cannot start %q: %w", p.line, err)
	}
	go p.attend(words)
	p.watch(ctx)
	return p, nil
}

// A process is one run of a command.
type process struct {
	ctx     context.Context
	line    string
	shell   shell
	out     *os.File
	unwatch func() bool

	exited chan struct{} // closed once exit and stderr are final
	exit   error
	stderr said.Last
}

// attend keeps the last words of the process until it ends.
func (p *process) attend(words *os.File) {
	silent := make(chan struct{})
	go func() {
		_, _ = io.Copy(&p.stderr, words) // an error only cuts the words short
		close(silent)
	}()
	exit := p.shell.wait()
	// What the shell left in the background may hold its standard error open.
	select {
	case <-silent:
	case <-time.After(exitGrace / 4):
	}
	words.Close()
	<-silent
	p.exit = exit
	close(p.exited)
	if errors.Is(exit, errTerminal) {
		p.out.Close() // a command such as sudo may be beyond our power to kill
	}
}

// watch has the process stopped when ctx ends.
func (p *process) watch(ctx context.Context) { p.ctx, p.unwatch = ctx, context.AfterFunc(ctx, p.stop) }

func (p *process) Read(dst []byte) (int, error) {
	n, err := p.out.Read(dst)
	if p.ctx.Err() == nil && (errors.Is(err, io.EOF) || errors.Is(err, os.ErrClosed)) {
		select {
		case <-p.exited:
			if p.exit != nil {
				err = &commandError{fmt.Errorf("the command %q failed: %w%s", p.line, p.exit, p.stderr.Quote())}
			}
		case <-time.After(exitGrace):
		case <-p.ctx.Done():
		}
	}
	if err != nil && p.ctx.Err() != nil {
		err = p.ctx.Err()
	}
	return n, err
}

func (p *process) stop() {
	p.shell.kill()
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
