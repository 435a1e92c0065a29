package trial

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
	"reflect"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests"
)

// A Plain is the slow, plain definition of a test. It draws words one at a time
// and returns the values of the statistics.
type Plain func(next func() uint32) []float64

// Twin checks, on a drawn stream, that a test gives the values of its plain
// definition from the same words, and that its statistics are identical on every
// kernel path and however the stream is cut.
func Twin(t *rapid.T, test tests.Test, plain Plain) {
	t.Helper()
	seed := rapid.Uint64().Draw(t, "seed")
	TwinOn(t, test, plain, func() io.Reader { return Good(t, seed) })
}

// TwinOn is [Twin] on the stream that open returns each time.
func TwinOn(t *rapid.T, test tests.Test, plain Plain, open func() io.Reader) {
	t.Helper()
	stream, drawn := bufio.NewReader(open()), int64(0)
	var buf [4]byte
	want := plain(func() uint32 {
		if _, err := io.ReadFull(stream, buf[:]); err != nil {
			t.Fatalf("%v", err)
		}
		drawn++
		return binary.LittleEndian.Uint32(buf[:])
	})
	first, used := Run(t, test, open())
	if used != drawn || len(first) != len(want) {
		t.Fatalf("%+v: %d statistics from %d words, want %d from %d", test, len(first), used, len(want), drawn)
	}
	for i, s := range first {
		if !(math.Abs(s.Value-want[i]) <= 1e-8*max(1, math.Abs(want[i]))) {
			t.Fatalf("%+v: %s is %.15g, want %.15g", test, s.Name, s.Value, want[i])
		}
	}
	cputest.Each(t, func(path string) {
		cut := chunked{open(), rapid.IntRange(3, 20000).Draw(t, "chunk")}
		if stats, n := Run(t, test, cut); n != used || !reflect.DeepEqual(stats, first) {
			t.Fatalf("%+v on path %s, in chunks of %d bytes:\n%+v from %d words, want\n%+v from %d", test, path, cut.size, stats, n, first, used)
		}
	})
}

// chunked returns at most size bytes a read.
type chunked struct {
	r    io.Reader
	size int
}

func (c chunked) Read(p []byte) (int, error) { return c.r.Read(p[:min(len(p), c.size)]) }
