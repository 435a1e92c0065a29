package native

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/crush-rng/crush/generators/external/internal/said"
	"github.com/crush-rng/crush/internal/io/units"
)

// A Kind says what a generator returns.
type Kind byte

// The kinds. The bits of an integer are its low ones, and those of the others are the top ones.
const (
	Unsigned Kind = 'u'
	Signed   Kind = 's'
	Real     Kind = 'r'
	Scaled   Kind = 't'
)

// A Description is what a program says of its values.
type Description struct {
	Width, Bits int
	Kind        Kind
	// The seeds from LeastSeed to LargestSeed are those that the types in the file allow.
	LeastSeed, LargestSeed uint64
	// StateBytes is the size of the variable that holds the state, or 0 if none is known.
	StateBytes int
	// Engine is set for a C++ class.
	Engine bool
	// Reading says how the generator is called.
	Reading string
}

// Blocks start small, so that a short stream or a slow generator is not kept waiting, and
// grow until the two processes seldom wake each other.
const (
	firstOrder, lastOrder = 10, 20
	slotBytes             = 1 << lastOrder
	quickBlock            = 20 * time.Millisecond
)

// patience is how many seconds a generator may take over one block.
var patience int32 = 10

// A Stream is one run of a program.
type Stream struct {
	Description
	cmd      *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
	words    said.Last
	ctx      context.Context
	// slots are shared with the program, or nil if its values come through answers.
	slots []byte
	// asked has the orders of the two blocks that it has been asked for, and turn is the next.
	asked [2]byte
	turn  int
	ready units.Block
	// piped is what is left of a block in answers.
	piped int
	// waited is the seconds for which a read has waited, or -1 if none is waiting.
	waited atomic.Int32
	stuck  atomic.Bool
	closed chan struct{}
	err    error
}

// The modes of the host.
const (
	valuesMode = "values"
	realsMode  = "reals"
	startsMode = "starts"
	traceMode  = "trace"
)

// Start runs the program. With reals set, its stream is the doubles that it returns.
func (p *Program) Start(ctx context.Context, seed uint64, reals bool) (*Stream, error) {
	if reals {
		return p.launch(ctx, seed, realsMode)
	}
	return p.launch(ctx, seed, valuesMode)
}

// launch runs the program, and reads its description if it gives one.
func (p *Program) launch(ctx context.Context, seed uint64, mode string) (*Stream, error) {
	s := &Stream{ctx: ctx, closed: make(chan struct{}), asked: [2]byte{firstOrder, firstOrder}, turn: -1}
	file, slots := share(2*slotBytes + units.Slack)
	s.slots = slots
	s.cmd = exec.CommandContext(ctx, p.path, strconv.Itoa(os.Getpid()), strconv.FormatUint(seed, 10), strconv.Itoa(min(len(slots), slotBytes)), mode)
	if file != nil {
		defer file.Close()
		s.cmd.ExtraFiles = []*os.File{file}
	}
	s.cmd.Stderr, s.cmd.SysProcAttr, s.cmd.WaitDelay = &s.words, apart(), time.Second
	var answers io.Reader
	var err error
	if s.requests, err = s.cmd.StdinPipe(); err == nil {
		answers, err = s.cmd.StdoutPipe()
	}
	if err == nil {
		err = s.cmd.Start()
	}
	if err != nil {
		unshare(slots)
		return nil, fmt.Errorf("cannot start its host: %w", err)
	}
	go s.watch()
	s.answers = bufio.NewReader(answers)
	if mode == startsMode || mode == traceMode {
		s.waited.Store(-1)
		return s, nil
	}
	_, _ = s.requests.Write(s.asked[:]) // the read that follows meets any fault
	line, err := s.answers.ReadString('\n')
	facts, reading, _ := strings.Cut(line, ";")
	s.waited.Store(-1)
	if err == nil {
		_, err = fmt.Sscanf(facts, "%d %d %c %t %d %d %d", &s.Width, &s.Bits, &s.Kind, &s.Engine, &s.LeastSeed, &s.LargestSeed, &s.StateBytes)
	}
	if err != nil {
		err = s.fail()
		s.Close()
		return nil, err
	}
	s.Reading = strings.TrimSpace(reading)
	return s, nil
}

// watch kills a program that keeps a read waiting. It counts ticks and not time, so that
// a suspended run is not taken for that.
func (s *Stream) watch() {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for {
		select {
		case <-s.closed:
			return
		case <-ticker.C:
		}
		if n := s.waited.Load(); n >= 0 && s.waited.CompareAndSwap(n, n+1) && n >= patience {
			s.stuck.Store(true)
			_ = s.cmd.Process.Kill() // it may have ended
		}
	}
}

func (s *Stream) Read(p []byte) (n int, err error) {
	if s.ready.Len()+s.piped == 0 && s.err == nil {
		s.await()
	}
	switch {
	case s.err != nil:
		return 0, s.err
	case s.slots != nil:
		return s.ready.Copy(p), nil
	}
	n, err = s.answers.Read(p[:min(len(p), s.piped)])
	s.piped -= n
	if err != nil {
		s.err = s.fail()
	}
	return n, s.err
}

// Lend implements [units.Lender].
func (s *Stream) Lend(back, least, most int) []byte { return s.ready.Lend(back, least, most) }

// await gives back the last block, and waits for the next.
func (s *Stream) await() {
	s.ready = units.Block{}
	if s.turn >= 0 {
		_, _ = s.requests.Write(s.asked[s.turn : s.turn+1]) // the read that follows meets any fault
	}
	s.turn = (s.turn + 1) % 2
	order, start := s.asked[s.turn], time.Now()
	s.waited.Store(0)
	_, err := s.answers.Peek(1)
	s.waited.Store(-1)
	if err != nil || s.ctx.Err() != nil {
		s.err = s.fail()
		return
	}
	if time.Since(start) < quickBlock {
		s.asked[s.turn] = min(order+2, lastOrder)
	}
	if s.slots == nil {
		s.piped = 1 << order
		return
	}
	_, _ = s.answers.Discard(1) // it has been seen
	s.ready = units.NewBlock(s.slots[s.turn*slotBytes:][:1<<order])
}

// fail returns why the program has stopped answering.
func (s *Stream) fail() error {
	timer := time.AfterFunc(time.Second, func() { _ = s.cmd.Process.Kill() })
	defer timer.Stop()
	exit := s.cmd.Wait()
	ended, isExit := errors.AsType[*exec.ExitError](exit)
	switch {
	case s.ctx.Err() != nil:
		return s.ctx.Err()
	case s.stuck.Load():
		return fmt.Errorf("the generator has not returned for %d seconds%s", patience, s.words.Quote())
	case isExit && !ended.Exited():
		return fmt.Errorf("the generator crashed (%w)%s", exit, s.words.Quote())
	}
	return fmt.Errorf("the generator stopped with %s%s", s.cmd.ProcessState, s.words.Quote())
}

// Close ends the program. No read may be in progress.
func (s *Stream) Close() error {
	if errors.Is(s.err, os.ErrClosed) {
		return nil
	}
	close(s.closed)
	_ = s.cmd.Process.Kill() // it may have ended, and been waited for
	_ = s.cmd.Wait()
	unshare(s.slots)
	s.ready, s.err = units.Block{}, os.ErrClosed
	return nil
}
