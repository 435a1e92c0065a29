package external

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external/internal/fixed"
	"github.com/crush-rng/crush/internal/io/npy"
)

// A Writer takes the stream of a source, as its Open gives it, and writes the
// values in a format that a file, a pipe or a command may have. It comes from
// [NewWriter], and holds back nothing but a part of a value.
//
// Text has one value on each line. [Bits] and [Dieharder] write a 64-bit value as
// the two words that tests read, the low half first. [Float] writes the value over
// 2^Width, of a 64-bit one the top 53 bits.
type Writer struct {
	w      io.Writer
	format Input
	size   int // the bytes of a value
	held   []byte
	values []uint64
	out    []byte
}

// NewWriter writes the header of a format, if it has one, for a stream of so many
// bytes. If that is not known, size is negative, which [NPY] does not allow.
func NewWriter(w io.Writer, format Input, info generators.Info, size int64) (*Writer, error) {
	if w == nil {
		return nil, errors.New("the writer is nil")
	}
	if err := info.Validate(); err != nil {
		return nil, err
	}
	writer := &Writer{w: w, format: format, size: info.Width / 8, values: make([]uint64, 4096)}
	if format == Bits || format == Dieharder {
		writer.size = min(writer.size, 4)
	}
	count := size / int64(writer.size)
	var header []byte
	switch {
	case format < Raw || format > NPY:
		return nil, fmt.Errorf("%s is not a format to write: choose from %s", format, strings.Join(inputNames[Raw:NPY+1], ", "))
	case format == NPY && size < 0:
		return nil, errors.New("a .npy file starts with its length: give --bytes")
	case format == NPY:
		header = npy.AppendHeader(nil, npy.Unsigned, writer.size, count)
	case format == Dieharder:
		if size < 0 {
			count = math.MaxInt32
		}
		header = fmt.Appendf(nil, "# generator %q\ntype: d\ncount: %d\nnumbit: %d\n", info.Name, count, 8*writer.size)
	default:
		return writer, nil
	}
	if _, err := w.Write(header); err != nil {
		return nil, err
	}
	return writer, nil
}

// Write takes the next bytes of the stream.
func (w *Writer) Write(p []byte) (int, error) {
	switch {
	case w.w == nil:
		return 0, errors.New("the writer did not come from NewWriter")
	case w.format == Raw:
		return w.w.Write(p)
	}
	for done := 0; done < len(p); {
		n := min(len(p)-done, len(w.values)*w.size-len(w.held))
		w.held = append(w.held, p[done:done+n]...)
		whole := w.held[:len(w.held)/w.size*w.size]
		if _, err := w.w.Write(w.spell(whole)); err != nil {
			return done, err
		}
		w.held = w.held[:copy(w.held, w.held[len(whole):])]
		done += n
	}
	return len(p), nil
}

func (w *Writer) spell(raw []byte) []byte {
	if w.format == NPY {
		return raw
	}
	values, out, width := w.values[:len(raw)/w.size], w.out[:0], 8*w.size
	fixed.Load(values, raw, w.size)
	for _, v := range values {
		switch w.format {
		case Bits:
			for shift := width - 8; shift >= 0; shift -= 8 {
				// The product puts each bit of the byte at the top of a byte of its own.
				spread := (v >> shift & 0xff) * 0x8040201008040201 >> 7 & 0x0101010101010101
				out = binary.LittleEndian.AppendUint64(out, spread|0x3030303030303030)
			}
		case Hex:
			for shift := width - 4; shift >= 0; shift -= 4 {
				out = append(out, "0123456789abcdef"[v>>shift&15])
			}
		case Float:
			out = strconv.AppendFloat(out, float64(v<<(64-width)>>11)*0x1p-53, 'f', -1, 64)
		default:
			out = strconv.AppendUint(out, v, 10)
		}
		out = append(out, '\n')
	}
	w.out = out
	return out
}
