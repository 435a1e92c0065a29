package external

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/generators/external/internal/archive"
	"github.com/crush-rng/crush/generators/external/internal/feed"
	"github.com/crush-rng/crush/generators/external/internal/symbols"
	"github.com/crush-rng/crush/generators/external/internal/text"
	"github.com/crush-rng/crush/internal/io/npy"
	"github.com/crush-rng/crush/internal/io/reals"
	"github.com/crush-rng/crush/internal/io/units"
)

// sampleBytes is how much of a text or an array decides how all of it is read.
// Every decision rests on a fixed number of bytes, however they arrive.
const sampleBytes = 1 << 20

// recognise works out how to decode data, from its start. It calls open at most
// once, and not at all if the format leaves nothing to find out. Whole opens a file
// anew, and is nil for a stream. The decoder has yet to be settled or measured.
func recognise(name string, f Format, open func() (io.Reader, error), whole func() (io.ReadCloser, error)) (*decoder, error) {
	if err := f.validate(); err != nil {
		return nil, err
	}
	d := &decoder{name: name, format: f, whole: whole}
	var err error
	if d.stated, d.lookForSymbols, err = f.statedSymbols(); err != nil {
		return nil, d.blame(err)
	}
	var r io.Reader
	if !f.Input.raw() {
		if r, err = open(); err != nil {
			return nil, err
		}
	}
	if d.wrapping, err = unwrap(&r, f); err != nil {
		return nil, d.blame(err)
	}
	d.format.Input = d.input
	return d, d.blame(d.recognise(r))
}

// peek returns the next n bytes of *r, or all if there are fewer, and puts them back.
func peek(r *io.Reader, n int) (data []byte, whole bool, err error) {
	for len(data) < n && err == nil {
		data = slices.Grow(data, max(len(data), text.SniffBytes))
		var got int
		got, err = units.ReadAtLeast(*r, data[len(data):min(cap(data), n)], 1)
		data = data[:len(data)+got]
	}
	whole, rest := len(data) < n, *r
	if err != nil {
		last := err
		rest = readerFunc(func([]byte) (int, error) { return 0, last })
	}
	*r = io.MultiReader(bytes.NewReader(data), rest)
	if !whole || errors.Is(err, io.EOF) {
		err = nil
	}
	return data, whole, err
}

func (d *decoder) recognise(r io.Reader) error {
	input := d.format.Input
	if input.raw() {
		return d.takeRaw()
	}
	head, whole, err := peek(&r, text.SniffBytes)
	if err != nil {
		return err
	}
	d.start = head
	if d.format.Numbers {
		// An error that follows the head is met again by whatever reads on.
		d.start, _, _ = peek(&r, guessBytes)
	}
	encoding, isText := text.Sniff(head)
	switch packed := archive.Other(head); {
	case packed != "":
		return fmt.Errorf("it is %s: unpack it first, or give --input raw to test the bytes as they are", packed)
	case input == NPY || bytes.HasPrefix(head, []byte(npy.Magic)):
		return d.takeNPY(r)
	case !isText && input == Float && len(head) > 0:
		return d.takeRawNumbers(r)
	case !isText && input == Auto && d.format.Numbers && len(head) > 0:
		return d.takeRawNumbers(r)
	case input == Auto && !isText:
		return d.takeBinary(r, head)
	case input == Auto && isStuck(head) && d.format.Dist == "":
		return d.takeRaw()
	}
	err = d.takeText(r, encoding)
	switch {
	case err == nil:
		return nil
	case !isText && len(head) > 0:
		return fmt.Errorf("it is not text, as --input %s expects; --input raw tests the bytes as they are", input)
	case errors.Is(err, text.ErrNoNumbers):
		return d.takeNumberless(head, whole, encoding)
	}
	return err
}

// takeNumberless deals with what looked like text and holds no numbers. It refuses
// that, unless binary data could well look so.
func (d *decoder) takeNumberless(head []byte, whole bool, encoding text.Encoding) error {
	switch input := d.format.Input; {
	case input != Auto:
		return fmt.Errorf("it has no values of the kind that --input %s expects", input)
	case whole && len(head) < 16 || d.spelled:
		// So few random bytes may look like text by chance, and what was dumped is bytes.
		return d.takeRaw()
	case encoding.Name == text.UTF32 && !bytes.Contains(head[:4], []byte{0xff}):
		// With no byte-order mark and no numbers, these are words of a few bits each.
		return d.takeRaw()
	}
	return fmt.Errorf("%w: it starts with %s. Name its format with --input; --input raw tests the bytes as they are", text.ErrNoNumbers, text.Quote(head))
}

// isStuck reports whether data repeats a few bytes that are not digits, as a
// broken generator does whose state happens to be printable.
func isStuck(head []byte) bool {
	if len(head) < text.SniffBytes || bytes.ContainsAny(head, "0123456789#") || len(bytes.TrimSpace(head)) == 0 && bytes.ContainsAny(head, "\r\n") {
		return false
	}
	for period := 1; period <= 8; period++ {
		if bytes.HasPrefix(head, head[period:]) {
			return true
		}
	}
	return false
}

var errNoColumns = errors.New("it is read as raw binary, which has no columns to choose from with --column")

func (d *decoder) takeRaw() error {
	f := d.format
	d.kind = "raw binary"
	if f.BigEndian {
		d.kind = "big-endian raw binary"
	}
	switch {
	case f.Column != "":
		return errNoColumns
	case f.Numbers:
		return d.takeRawNumbers(nil)
	case f.Range == Range{} && f.Dist == "":
		return d.takeBytes()
	}
	array := npy.Header{Kind: npy.Unsigned, Size: f.width() / 8, BigEndian: f.BigEndian, Count: -1}
	if f.Range.Min < 0 {
		array.Kind = npy.Signed
	}
	if err := d.takeRawSymbols(array); !errors.Is(err, symbols.ErrPlain) {
		return err
	}
	d.unit, d.feed = valueUnit, func(r io.Reader) (feed.Feed, error) { return feed.Array(r, array, 0), nil }
	return nil
}

func (d *decoder) takeNPY(r io.Reader) error {
	array, err := npy.ReadHeader(r)
	if err != nil {
		return err
	}
	if d.format.BigEndian && !array.BigEndian {
		return errors.New("it is a NumPy array, whose header does not say big-endian: leave out --endian")
	}
	if array.Kind == npy.Float && array.Size == 2 && !d.format.Numbers {
		return errors.New("it holds float16s, which are too coarse to give bits: say what they should follow with --dist, such as --dist uniform")
	}
	var column int64
	if name := d.format.Column; name != "" && name != text.AllColumns {
		if column, _ = strconv.ParseInt(name, 10, 64); column < 1 || column > array.Columns {
			return fmt.Errorf("it has no column %s: its columns count from 1 to %d", name, array.Columns)
		}
		d.remarks = append(d.remarks, "column "+name)
	} else if array.ByColumn {
		d.remarks = append(d.remarks, "column by column")
	}
	if err := d.takeArraySymbols(&r, array, column); !errors.Is(err, symbols.ErrPlain) {
		return err
	}
	if column == 0 {
		d.shape = reals.Shape{Columns: array.Columns, ByColumn: array.ByColumn}
	}
	d.kind, d.unit, d.floats = "a NumPy array of "+array.Type(), valueUnit, array.Kind == npy.Float
	d.feed = func(r io.Reader) (feed.Feed, error) {
		_, err := npy.ReadHeader(r)
		return feed.Array(r, array, column), err
	}
	return d.takeSample(feed.Array(r, array, column))
}
