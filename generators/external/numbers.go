package external

import (
	"context"
	"encoding/binary"
	"io"
	"math"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external/internal/feed"
	"github.com/crush-rng/crush/internal/io/reals"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// A record carries a [reals.Number] in a stream of bytes: its bits, then its place.
const recordBytes = 16

func (d *decoder) appendRecords(dst []byte, numbers feed.Feed, values []uint64) []byte {
	signed := numbers.Signed()
	for i, v := range values {
		switch {
		case d.floats:
		case signed:
			v = math.Float64bits(float64(int64(v)))
		default:
			v = math.Float64bits(float64(v))
		}
		dst = binary.LittleEndian.AppendUint64(dst, v)
		dst = binary.LittleEndian.AppendUint64(dst, uint64(numbers.Place(i)))
	}
	return dst
}

// source returns what a caller gets for src, whose streams are the decoder's.
func (d *decoder) source(src generators.Source) generators.Source {
	if d.symbols != nil {
		return symbolSource{src, d.symbols}
	}
	if d.format.Numbers {
		return numberSource{src, d.unit == lineUnit, d.shape}
	}
	return src
}

// A numberSource is a source of float64s, and a [reals.Source].
type numberSource struct {
	records generators.Source
	text    bool
	shape   reals.Shape
}

func (s numberSource) Info() generators.Info { return s.records.Info() }
func (s numberSource) IsText() bool          { return s.text }
func (s numberSource) Shape() reals.Shape    { return s.shape }

func (s numberSource) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	r, err := s.records.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	return withoutPlaces(r), nil
}

func withoutPlaces(r io.ReadCloser) io.ReadCloser {
	return units.Map(r, recordBytes, 8, func(dst, src []byte) {
		out, records := word.Cast[uint64](dst), word.Cast[uint64](src)
		for i := range out {
			out[i] = records[2*i]
		}
	})
}

func (s numberSource) OpenNumbers(ctx context.Context, seed uint64) (reals.Reader, error) {
	r, err := s.records.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	return &numberReader{records: units.Map(r, recordBytes, recordBytes, func(dst, src []byte) { copy(dst, src) })}, nil
}

type numberReader struct {
	records io.ReadCloser // gives only whole ones
	buf     [1024]uint64
}

func (r *numberReader) Read(dst []reals.Number) (int, error) {
	n, err := r.records.Read(word.Cast[byte](r.buf[:min(len(r.buf), 2*len(dst))]))
	for i := range n / recordBytes {
		dst[i] = reals.Number{Value: math.Float64frombits(r.buf[2*i]), Place: int64(r.buf[2*i+1])}
	}
	return n / recordBytes, err
}

func (r *numberReader) Close() error { return r.records.Close() }
