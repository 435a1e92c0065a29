// Package head keeps the start of a stream that can be read only once, so that
// more than one reader can see it.
package head

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// fillBytes is how much [Head.Fill] reads at a time.
const fillBytes = 1 << 20

// A Head is a stream whose first bytes are kept as they are read. Only one of its
// readers may go past the limit. Once the stream has ended within the limit, any
// number may read at the same time.
type Head struct {
	stream      io.Reader
	pieces      [][]byte
	size, limit int64
	// err is what ended the stream.
	err error
}

// Keep returns a head that keeps up to limit bytes of a stream. It reads nothing yet.
func Keep(stream io.Reader, limit int64) *Head { return &Head{stream: stream, limit: limit} }

// Fill reads up to the limit. It returns what came in the way, which is [io.EOF]
// if all of the stream is kept. Readers then meet that error after the kept bytes.
func (h *Head) Fill(ctx context.Context) error {
	for h.size < h.limit && h.err == nil {
		piece := word.Aligned[byte](int(min(fillBytes, h.limit-h.size)))
		var n int
		if n, h.err = units.ReadAtLeast(h.stream, piece, len(piece)); h.err == nil {
			h.err = ctx.Err()
		}
		h.add(piece[:n])
	}
	return h.err
}

func (h *Head) add(piece []byte) {
	if len(piece) > 0 {
		h.pieces, h.size = append(h.pieces, piece), h.size+int64(len(piece))
	}
}

// Freeze lowers the limit to what is kept already.
func (h *Head) Freeze() { h.limit = h.size }

// Size returns how many bytes are kept.
func (h *Head) Size() int64 { return h.size }

// Bytes returns a copy of them.
func (h *Head) Bytes() []byte { return bytes.Join(h.pieces, nil) }

// Ended reports whether a read has met the end of the stream.
func (h *Head) Ended() bool { return errors.Is(h.err, io.EOF) }

// Reader returns a reader of the stream from its start.
func (h *Head) Reader() io.Reader { return &reader{head: h} }

type reader struct {
	head *Head
	// next is the index of the piece after rest.
	next int
	rest []byte
}

func (r *reader) Read(p []byte) (int, error) {
	h := r.head
	if len(r.rest) == 0 && r.next < len(h.pieces) {
		r.rest, r.next = h.pieces[r.next], r.next+1
	}
	switch {
	case len(r.rest) > 0:
		n := copy(p, r.rest)
		r.rest = r.rest[n:]
		return n, nil
	case h.err != nil:
		return 0, h.err
	}
	var n int
	n, h.err = h.stream.Read(p)
	h.add(bytes.Clone(p[:min(int64(n), h.limit-h.size)]))
	r.next = len(h.pieces)
	return n, h.err
}
