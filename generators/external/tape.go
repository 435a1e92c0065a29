package external

import (
	"io"
	"sync"

	"github.com/crush-rng/crush/internal/io/units"
)

const (
	// tapeBytes is how much of the start of a stream is kept for its doubts.
	tapeBytes = 1 << 20
	// previewBytes is more than any sample takes, even in UTF-32.
	previewBytes = 8 * sampleBytes
)

// A tape is a stream whose start can be previewed, both before it is read and
// after. Previews may run beside Read.
type tape struct {
	r       io.Reader
	reading sync.Mutex // held while r is read

	mu     sync.Mutex // guards start and err
	start  []byte
	err    error // what follows start
	passed bool  // Read has gone beyond start, which can grow no more

	pos int // of Read
}

func (t *tape) Read(p []byte) (int, error) {
	n, ok, err := t.at(p, t.pos, tapeBytes, true)
	t.pos += n
	if ok {
		return n, err
	}
	return t.r.Read(p)
}

// preview returns a reader of the start of the stream.
func (t *tape) preview() io.Reader {
	pos := 0
	return readerFunc(func(p []byte) (int, error) {
		n, ok, err := t.at(p, pos, previewBytes, false)
		pos += n
		if !ok {
			err = io.EOF
		}
		return n, err
	})
}

// at reads from an offset of the start, which it extends up to a limit. Beyond
// that it reports false, and the caller may pass on to the stream itself.
func (t *tape) at(p []byte, pos, limit int, pass bool) (n int, ok bool, err error) {
	if n, ok, err := t.kept(p, pos); ok {
		return n, true, err
	}
	t.reading.Lock()
	defer t.reading.Unlock()
	if n, ok, err := t.kept(p, pos); ok {
		return n, true, err
	}
	if t.passed || pos >= limit {
		t.passed = t.passed || pass
		return 0, false, nil
	}
	n, err = units.ReadAtLeast(t.r, p, min(len(p), 1))
	t.mu.Lock()
	defer t.mu.Unlock()
	t.start, t.err = append(t.start, p[:n]...), err
	return n, true, err
}

func (t *tape) kept(p []byte, pos int) (n int, ok bool, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if pos < len(t.start) {
		return copy(p, t.start[pos:]), true, nil
	}
	return 0, t.err != nil, t.err
}
