package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external/internal/feed"
	"github.com/crush-rng/crush/generators/external/internal/fixed"
	"github.com/crush-rng/crush/generators/external/internal/scale"
	"github.com/crush-rng/crush/internal/io/reals"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/io/units"
)

// A decoder turns the bytes of one source into its values. It does not change
// once it is settled.
type decoder struct {
	name   string
	format Format
	wrapping
	// stated is what the format says of symbols, if lookForSymbols is set.
	stated         symbolic.Dist
	lookForSymbols bool
	// whole opens a file anew, and is nil for a stream.
	whole func() (io.ReadCloser, error)
	// width and bits are those of the values that it gives.
	width, bits int

	// Data with no feed is bytes, which raw cuts into values. Digits, unless it is
	// nil, first makes the bytes out of text.
	digits func(io.Reader) io.Reader
	raw    rawValues
	// symbols, unless it is nil, says what those bytes stand for.
	symbols *symbolic.Shape

	// Other data is numbers. Floats go through the grid, and then all through the scale.
	feed   func(io.Reader) (feed.Feed, error)
	floats bool
	signed bool // no integer may be 2^63 or more
	numbit int
	sample sample
	grid   scale.Grid
	scale  scale.Scale

	// start is the first bytes, unless the input is raw.
	start []byte
	// For Numbers, typeAssumed is set if those are raw and do not show their type. Shape is
	// that of an array.
	typeAssumed bool
	shape       reals.Shape

	// Words for the report and for errors.
	kind     string   // such as "decimal integers"
	remarks  []string // such as "column 2"
	unit     string   // what the place of a number counts
	limit    string   // what a number must be inside
	unpadded string   // the warning about lost leading zeros, if it applies
	warnings []string
}

// The units of a place.
const lineUnit, valueUnit = "line", "value"

// An opener returns the bytes of a source from their start.
type opener func(context.Context) (io.ReadCloser, error)

func (d *decoder) info(access generators.Access, open opener) generators.Info {
	reading := d.kind
	var remarks []string
	for _, l := range d.layers {
		remarks = append(remarks, l.name)
	}
	remarks = append(remarks, d.remarks...)
	if f := d.format; f.Shift > 0 && f.Bits == 1 {
		remarks = append(remarks, fmt.Sprintf("bit %d", f.Shift))
	} else if f.Shift > 0 {
		remarks = append(remarks, fmt.Sprintf("bits %d-%d", f.Shift, f.Shift+f.Bits-1))
	}
	if len(remarks) > 0 {
		reading += " (" + strings.Join(remarks, ", ") + ")"
	}
	reopen := reopenerOf(open, access)
	return generators.Info{
		Name: d.name, Width: d.width, Bits: d.bits, Access: access, Reading: reading, Warnings: d.warnings,
		Doubts: func() []string { return d.doubts(reopen) },
		Noise:  sync.OnceValue(func() *generators.Noise { return d.noise(reopen) }),
	}
}

// direct reports whether each value is the next bytes of the source.
func (d *decoder) direct() bool { return d.verbatim() && d.digits == nil && d.feed == nil }

// blame names the source in an error.
func (d *decoder) blame(err error) error {
	if _, own := errors.AsType[*commandError](err); own || err == nil || errors.Is(err, io.EOF) {
		return err
	}
	if d.name == "-" {
		return fmt.Errorf("standard input: %w", err)
	}
	return fmt.Errorf("%s: %w", d.name, err)
}

// unpack returns the bytes or the text that r holds.
func (d *decoder) unpack(r io.Reader) io.Reader {
	r = d.unwrapped(r)
	if d.digits != nil {
		r = d.digits(r)
	}
	return r
}

// open returns the values of r, or for Numbers their records. It reads nothing yet.
func (d *decoder) open(r io.ReadCloser, seed uint64) io.ReadCloser {
	if d.direct() && d.skipped == 0 {
		return d.raw.decode(r)
	}
	in := d.unpack(r)
	if d.feed != nil {
		in = &valueReader{decoder: d, r: in, mapper: scale.NewMapper(d.scale, seed)}
	}
	out := units.WithCloser(readerFunc(func(p []byte) (int, error) {
		n, err := in.Read(p)
		return n, d.blame(err)
	}), r)
	if d.feed == nil {
		return d.raw.decode(out)
	}
	return out
}

// A valueReader turns numbers into values.
type valueReader struct {
	*decoder
	r          io.Reader
	numbers    feed.Feed
	mapper     *scale.Mapper
	out, ready []byte // ready is what is left of out
	err        error
}

func (r *valueReader) Read(p []byte) (int, error) {
	if r.numbers == nil && r.err == nil {
		r.numbers, r.err = r.feed(r.r)
	}
	for len(r.ready) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.fill()
	}
	n := copy(p, r.ready)
	r.ready = r.ready[n:]
	return n, nil
}

func (r *valueReader) fill() {
	var values []uint64
	values, r.err = r.numbers.Next()
	if r.format.Numbers {
		r.out = r.appendRecords(r.out[:0], r.numbers, values)
		r.ready = r.out
		return
	}
	for i := 0; r.format.Shift > 0 && i < len(values); i++ {
		values[i] >>= r.format.Shift
	}
	good := len(values)
	if r.floats {
		good = r.grid.Index(values)
	}
	if good = r.mapper.Map(values[:good]); good < len(values) {
		r.err = r.outside(r.numbers, good)
	}
	if size := good * r.width / 8; len(r.out) < size {
		r.out = make([]byte, 2*size)
	}
	r.ready = r.out[:good*r.width/8]
	fixed.Store(r.ready, values[:good], r.width/8, r.width-r.bits)
}
