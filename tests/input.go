package tests

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests/internal/records"
)

// ErrShort is the error of an [Input] whose words have run out.
var ErrShort = errors.New("the input ended")

const (
	// blockBytes is how much an Input reads at a time. It leaves most of the
	// first-level cache to the test.
	blockBytes = 16 << 10
	// loanBytes is how much it borrows at a time. That stays in the second-level cache.
	loanBytes = 256 << 10
	// slackBytes follow every block, so that a vector load may run past its end.
	slackBytes = units.Slack
	lineBytes  = 64
	// maxAtHand is the most words that a test may ask for at once.
	maxAtHand = 1 << 28
)

// An Input hands a test its words in blocks, and counts those used. A block is
// valid until the next call. The test may overwrite the words that it has used,
// but no others. The zero Input is empty.
type Input struct {
	ctx        context.Context
	r          io.Reader
	own        []byte
	buf        []byte // own, or what r has lent
	lent       bool
	start, end int // the bytes of buf that are read and not used
	used       int64
	err        error
}

// NewInput returns an Input of the little-endian words of r. It reads ahead by
// a block, but never waits for a word that has not been asked for. It returns
// the context's error once the context ends.
func NewInput(ctx context.Context, r io.Reader) *Input { return &Input{ctx: ctx, r: r} }

// Used returns the number of words used so far.
func (in *Input) Used() int64 { return in.used }

// Peek returns all the words at hand, and at least the given number, without
// using them. To ask for more than 2^28 at once is an error.
func (in *Input) Peek(least int) ([]uint32, error) {
	if (in.end-in.start)/4 < least || in.lent {
		if err := in.refill(least); err != nil {
			return nil, err
		}
	}
	return word.Cast[uint32](in.buf[in.start:in.end]), nil
}

// PeekShared is like [Input.Peek], but the caller must not write to the words, even after it has
// used them. They may be memory that other tests are reading, which saves a copy when
// several tests share one pass over a stream.
func (in *Input) PeekShared(least int) ([]uint32, error) {
	if rest := in.end - in.start; rest/4 < least {
		var block []byte
		if least <= maxAtHand && in.r != nil && in.err == nil && in.ctx.Err() == nil {
			block = units.Lend(in.r, rest, 4*least-rest, max(4*least-rest, loanBytes))
		}
		if block == nil {
			return in.Peek(least)
		}
		in.buf, in.start, in.end, in.lent = block, 0, len(block), true
	}
	return word.Cast[uint32](in.buf[in.start:in.end]), nil
}

// Discard uses the first n of the words that Peek or PeekShared returned.
func (in *Input) Discard(n int) {
	n = max(0, min(n, (in.end-in.start)/4))
	in.start += 4 * n
	in.used += int64(n)
}

// Take uses the next n words and returns them.
func (in *Input) Take(n int) ([]uint32, error) {
	n = max(n, 0)
	words, err := in.Peek(n)
	if err != nil {
		return nil, err
	}
	in.Discard(n)
	return words[:n], nil
}

// Records uses count records of size words each. It gives them to f in blocks
// of one or more whole records.
func (in *Input) Records(count int64, size int, f func(block []uint32)) error {
	return records.Each(in.Peek, in.Discard, count, size, f)
}

// Skip uses n words without looking at them.
func (in *Input) Skip(n int64) error {
	return records.Each(in.PeekShared, in.Discard, n, 1, func([]uint32) {})
}

// refill reads until so many words are at hand, in its own memory.
func (in *Input) refill(words int) error {
	switch {
	case words > maxAtHand:
		return fmt.Errorf("a test asked for %d words at once, and may ask for at most %d", words, maxAtHand)
	case in.r == nil:
		return ErrShort
	case in.ctx.Err() != nil:
		return in.ctx.Err()
	}
	need := 4 * words
	if in.err == nil {
		// What is left goes just before a cache line, so that the source writes
		// whole lines.
		rest := in.buf[in.start:in.end]
		start := -len(rest) & (lineBytes - 4)
		room := max(blockBytes, (need-len(rest)+lineBytes-1)&-lineBytes)
		if size := start + len(rest) + room + slackBytes; size > len(in.own) {
			in.own = word.Aligned[byte](size + blockBytes)
		}
		in.buf, in.lent = in.own, false
		in.start, in.end = start, start+copy(in.buf[start:], rest)
		var n int
		n, in.err = units.ReadAtLeast(in.r, in.buf[in.end:in.end+room], need-len(rest))
		in.end += n
	}
	switch {
	case in.end-in.start >= need:
		return nil
	case errors.Is(in.err, io.EOF):
		return ErrShort
	}
	return in.err
}
