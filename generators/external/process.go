package external

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"
)

const (
	// exitGrace is how long a command may live on after it closes its output,
	// before its exit status no longer matters.
	exitGrace = 2 * time.Second
	// lastWordsBytes is how much of a command's standard error is kept.
	lastWordsBytes = 400
)

var errTerminal = errors.New("it asked for the terminal, which crush does not share: " +
	"run it so that it needs no answer, or pipe its output to crush and name the source -")

func start(ctx context.Context, line string, seed uint64) (*process, error) {
	p := &process{line: strings.ReplaceAll(line, seedMark, strconv.FormatUint(seed, 10)), exited: make(chan struct{})}
	out, childOut, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childOut.Close()
	said, childErr, err := os.Pipe()
	if err != nil {
		out.Close()
		return nil, err
	}
	defer childErr.Close()
	widen(out)
	p.out = out
	if p.shell, err = startShell(p.line, childOut, childErr); err != nil {
		out.Close()
		said.Close()
		return nil, fmt.Errorf("cannot start %q: %w", p.line, err)
	}
	go p.attend(said)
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
	stderr lastWords
}

// attend keeps the last words of the process until it ends.
func (p *process) attend(said *os.File) {
	silent := make(chan struct{})
	go func() {
		_, _ = io.Copy(&p.stderr, said) // an error only cuts the words short
		close(silent)
	}()
	exit := p.shell.wait()
	// What the shell left in the background may hold its standard error open.
	select {
	case <-silent:
	case <-time.After(exitGrace / 4):
	}
	said.Close()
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
				err = &commandError{fmt.Errorf("the command %q failed: %w%s", p.line, p.exit, p.stderr.quote())}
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
