package head

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

const text = "0123456789"

func read(r io.Reader, n int64) string {
	got, _ := io.ReadAll(io.LimitReader(r, n))
	return string(got)
}

func TestEachReaderStartsAtTheStart(t *testing.T) {
	h := Keep(iotest.HalfReader(strings.NewReader(text)), 100)
	for _, n := range []int64{3, 2, 6} {
		if got := read(h.Reader(), n); got != text[:n] {
			t.Errorf("read %q, want %q", got, text[:n])
		}
	}
	h.Freeze()
	if got := read(h.Reader(), 100); got != text || string(h.Bytes()) != text[:6] || !h.Ended() {
		t.Errorf("read %q and kept %q", got, h.Bytes())
	}
}

func TestFillStopsAtTheLimit(t *testing.T) {
	for limit, want := range map[int64]error{0: nil, 4: nil, 10: nil, 11: io.EOF} {
		h := Keep(iotest.OneByteReader(strings.NewReader(text)), limit)
		if err := h.Fill(t.Context()); !errors.Is(err, want) || h.Size() != min(limit, 10) {
			t.Errorf("limit %d: kept %d bytes: %v", limit, h.Size(), err)
		}
		if err := iotest.TestReader(h.Reader(), []byte(text)); err != nil {
			t.Errorf("limit %d: %v", limit, err)
		}
	}
}

func TestEveryReaderMeetsTheError(t *testing.T) {
	broken := errors.New("broken")
	h := Keep(io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken)), 100)
	if err := h.Fill(t.Context()); !errors.Is(err, broken) || h.Ended() {
		t.Errorf("Fill gave %v", err)
	}
	for range 2 {
		if got, err := io.ReadAll(h.Reader()); string(got) != text || !errors.Is(err, broken) {
			t.Errorf("read %q: %v", got, err)
		}
	}
}
