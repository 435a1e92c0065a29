package tests

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// chunked returns at most size bytes a read.
type chunked struct {
	io.Reader
	size int
}

func (c chunked) Read(p []byte) (int, error) { return c.Reader.Read(p[:min(len(p), c.size)]) }

func TestInputGivesEachWordOnce(t *testing.T) {
	all := make([]uint32, 30000)
	for i := range all {
		all[i] = uint32(i) * 0x9e3779b9
	}
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(1, 40000).Draw(t, "chunk")
		in := NewInput(context.Background(), iotest.DataErrReader(chunked{bytes.NewReader(word.Cast[byte](all)), size}))
		var got []uint32
		for len(got) < len(all) {
			record := rapid.IntRange(1, min(9000, len(all)-len(got))).Draw(t, "record")
			count := rapid.IntRange(1, (len(all)-len(got))/record).Draw(t, "count")
			err := in.Records(int64(count), record, func(block []uint32) {
				if len(block)%record != 0 || cap(block)-len(block) < slackBytes/4 {
					t.Fatalf("block of %d words, with room for %d", len(block), cap(block))
				}
				got = append(got, block...)
			})
			if err != nil || in.Used() != int64(len(got)) {
				t.Fatalf("error %v after %d words, %d counted", err, len(got), in.Used())
			}
		}
		if _, err := in.Take(1); !slices.Equal(got, all) || !errors.Is(err, ErrShort) {
			t.Fatalf("words differ, or the end gave %v", err)
		}
	})
}

func TestInputPassesOnErrors(t *testing.T) {
	broken := errors.New("broken")
	in := NewInput(t.Context(), io.MultiReader(bytes.NewReader(make([]byte, 9)), iotest.ErrReader(broken)))
	if _, err := in.Take(3); !errors.Is(err, broken) {
		t.Errorf("got %v, want the reader's error", err)
	}
	if words, err := in.Take(2); len(words) != 2 || err != nil {
		t.Errorf("the words before the error are lost: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := NewInput(ctx, bytes.NewReader(make([]byte, 8))).Skip(1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestInputRefusesWhatItCannotGive(t *testing.T) {
	in := NewInput(t.Context(), bytes.NewReader(make([]byte, 8)))
	for _, n := range []int{maxAtHand + 1, math.MaxInt/2 + 1, math.MaxInt} {
		if _, err := in.Take(n); err == nil || errors.Is(err, ErrShort) {
			t.Errorf("Take(%d) gave the error %v", n, err)
		}
	}
	if words, err := in.Take(2); len(words) != 2 || err != nil {
		t.Errorf("the words are lost after a refusal: %v", err)
	}
	if _, err := new(Input).Take(1); !errors.Is(err, ErrShort) {
		t.Errorf("the zero Input gave the error %v", err)
	}
}

// lending has its words in blocks of the given bytes, in memory that it uses again.
type lending struct {
	units.Block
	rest, memory []byte
	size         int
	lent         int
}

func (l *lending) Read(p []byte) (int, error) {
	if l.Len() == 0 {
		if len(l.rest) == 0 {
			return 0, io.EOF
		}
		n := copy(l.memory[:l.size], l.rest)
		l.Block, l.rest = units.NewBlock(l.memory[:n]), l.rest[n:]
	}
	return l.Copy(p), nil
}

func (l *lending) Lend(back, least, most int) []byte {
	block := l.Block.Lend(back, least, most)
	l.lent += len(block)
	return block
}

func TestInputBorrowsOnlyToView(t *testing.T) {
	all, lent := make([]uint32, 100000), 0
	for i := range all {
		all[i] = uint32(i) + 1
	}
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(1000, 200000).Draw(t, "block")
		l := &lending{rest: word.Cast[byte](all), memory: make([]byte, size+units.Slack), size: size}
		in := NewInput(context.Background(), l)
		for used := 0; used < len(all); used = int(in.Used()) {
			least, view := rapid.IntRange(1, min(9000, len(all)-used)).Draw(t, "least"), rapid.Bool().Draw(t, "view")
			peek := in.Peek
			if view {
				peek = in.PeekShared
			}
			words, err := peek(least)
			if err != nil || len(words) < least || !slices.Equal(words, all[used:][:len(words)]) || cap(words)-len(words) < slackBytes/4-1 {
				t.Fatalf("after %d words: %d wrong words, error %v", used, len(words), err)
			}
			n := len(words) - rapid.IntRange(0, least/2).Draw(t, "overlap")
			in.Discard(n)
			if !view {
				before := slices.Clone(l.memory)
				if clear(words[:n]); !bytes.Equal(before, l.memory) {
					t.Fatal("Peek gave borrowed words")
				}
			}
		}
		lent += l.lent
	})
	if lent == 0 {
		t.Error("PeekShared never borrowed")
	}
}
