package feed

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"strconv"

	"github.com/crush-rng/crush/generators/external/internal/fixed"
	"github.com/crush-rng/crush/generators/external/internal/scale"
	"github.com/crush-rng/crush/internal/io/npy"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// An arrayFeed reads binary numbers.
type arrayFeed struct {
	r      io.Reader
	array  npy.Header // its Count is negative if the data has no header
	column int64      // from 1, or 0 for all

	buf    []byte
	held   int   // bytes of a part of an element, at the start of buf
	read   int64 // elements
	values []uint64
	// The last batch has every stride-th element, from the one at first.
	first, stride int64
	err           error
}

// Array returns the feed of the elements that follow an array's header. The column counts
// from 1, and 0 stands for all. The array's Count is negative if it is not known.
func Array(r io.Reader, array npy.Header, column int64) Feed {
	const batch = 4096
	return &arrayFeed{r: r, array: array, column: column, buf: word.Aligned[byte](batch * array.Size), values: make([]uint64, batch)}
}

func (f *arrayFeed) Signed() bool      { return f.array.Kind == npy.Signed }
func (f *arrayFeed) Place(i int) int64 { return f.first + int64(i)*f.stride + 1 }

func (f *arrayFeed) Quote(i int) string {
	var v [1]uint64
	at := int(f.Place(i)-1-f.batchStart()) * f.array.Size
	f.decode(v[:], f.buf[at:at+f.array.Size])
	switch f.array.Kind {
	case npy.Float:
		return strconv.FormatFloat(math.Float64frombits(v[0]), 'g', -1, max(32, 8*f.array.Size))
	case npy.Signed:
		return strconv.FormatInt(int64(v[0]), 10)
	}
	return strconv.FormatUint(v[0], 10)
}

// batchStart returns the index of the element at the start of buf.
func (f *arrayFeed) batchStart() int64 { return f.read - int64(f.held/f.array.Size) }

func (f *arrayFeed) Decimals(int) int { return scale.Exact }

func (f *arrayFeed) Next() ([]uint64, error) {
	size, count := f.array.Size, f.array.Count
	for {
		switch {
		case f.read == count:
			// Reading on lets gzip compare its checksum.
			if n, err := units.ReadAtLeast(f.r, f.buf[:1], 1); n == 0 {
				return nil, err
			}
			return nil, fmt.Errorf("more data follows the %d values that its header declares", count)
		case count >= 0 && errors.Is(f.err, io.EOF):
			return nil, fmt.Errorf("it ends after %d of the %d values that its header declares", f.read, count)
		case f.err != nil:
			return nil, f.err
		}
		f.held = copy(f.buf, f.buf[f.held/size*size:f.held])
		room := f.buf
		if count >= 0 {
			room = room[:min(int64(len(room)), (count-f.read)*int64(size))]
		}
		var n int
		n, f.err = units.ReadAtLeast(f.r, room[f.held:], size-f.held)
		f.held += n
		values := f.values[:f.held/size]
		f.decode(values, f.buf[:len(values)*size])
		f.read += int64(len(values))
		if values = f.choose(values); len(values) > 0 {
			return values, nil
		}
	}
}

func (f *arrayFeed) decode(values []uint64, src []byte) {
	fixed.Load(values, src, f.array.Size)
	unused := uint(64-8*f.array.Size) & 63
	if f.array.BigEndian {
		for i, v := range values {
			values[i] = bits.ReverseBytes64(v) >> unused
		}
	}
	switch {
	case f.array.Kind == npy.Signed:
		for i, v := range values {
			values[i] = uint64(int64(v<<unused) >> unused)
		}
	case f.array.Kind == npy.Float && f.array.Size == 2:
		for i, v := range values {
			values[i] = math.Float64bits(npy.Float16(uint16(v)))
		}
	case f.array.Kind == npy.Float && f.array.Size == 4:
		for i, v := range values {
			values[i] = math.Float64bits(float64(math.Float32frombits(uint32(v))))
		}
	}
}

// choose keeps the values of the chosen column.
func (f *arrayFeed) choose(values []uint64) []uint64 {
	start, columns := f.batchStart(), f.array.Columns
	f.first, f.stride = start, 1
	if f.column == 0 {
		return values
	}
	end := f.read
	if f.array.ByColumn {
		rows := f.array.Count / columns
		f.first, end = max(start, (f.column-1)*rows), min(end, f.column*rows)
	} else {
		f.first, f.stride = start+((f.column-1-start)%columns+columns)%columns, columns
	}
	kept := values[:0]
	for i := f.first; i < end; i += f.stride {
		kept = append(kept, values[i-start])
	}
	return kept
}
