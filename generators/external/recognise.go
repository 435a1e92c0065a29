package external

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/generators/external/internal/archive"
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
	if d.kind = "raw binary"; f.BigEndian {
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
	d.unit, d.feed = valueUnit, func(r io.Reader) (feed, error) { return newArrayFeed(r, array, 0), nil }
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
	d.feed = func(r io.Reader) (feed, error) {
		_, err := npy.ReadHeader(r)
		return newArrayFeed(r, array, column), err
	}
	return d.takeSample(newArrayFeed(r, array, column))
}

var notations = map[Input]text.Notation{Bits: text.Binary, Decimal: text.Decimal, Hex: text.Hex, Float: text.Float}

func (d *decoder) takeText(r io.Reader, encoding text.Encoding) error {
	f := d.format
	r = encoding.Decode(r)
	sample, whole, err := peek(&r, sampleBytes)
	if err != nil {
		return err
	}
	if f.Rows {
		f.Column = cmp.Or(f.Column, text.AllColumns)
	}
	if encoding.Name != "" {
		d.remarks = append(d.remarks, encoding.Name)
	}
	layout, err := text.Study(sample, whole, notations[f.Input], f.Column)
	notSymbols := symbols.ErrPlain
	if f.Dist != "" || layout.Numbit == 0 {
		if notSymbols = d.takeSymbols(sample, whole, f.Column, encoding.Decode); !errors.Is(notSymbols, symbols.ErrPlain) {
			return notSymbols
		}
	}
	switch {
	case errors.Is(err, text.ErrNoNumbers) && symbols.Explains(notSymbols):
		return notSymbols
	case err != nil:
		return err
	case layout.Rounded != "" && !f.Numbers:
		return fmt.Errorf("its integers are rounded to a few digits, as in %s: save them with every digit", layout.Rounded)
	case f.Input == Dieharder && layout.Numbit == 0:
		return errors.New("it lacks Dieharder's header, with its line numbit:; --input decimal reads bare integers")
	}
	d.remarks = append(d.remarks, layout.Remarks()...)
	d.warnings = sentences(layout.Warning)
	d.numbit, d.unit = layout.Numbit, lineUnit
	d.chooseNotation(&layout)
	if layout.Strings {
		return d.takeStrings(layout, encoding)
	}
	if f.BigEndian {
		return errors.New("it is text, whose numbers have no byte order to choose with --endian")
	}
	d.floats = layout.Notation == text.Float
	parse := func(r io.Reader) feed {
		return &textFeed{scanner: text.NewScanner(r, layout), notation: layout.Notation, negative: d.signed}
	}
	d.feed = func(r io.Reader) (feed, error) { return parse(encoding.Decode(r)), nil }
	return d.takeSample(parse(text.SampleReader(sample, whole)))
}

// chooseNotation settles whether digits are numbers or strings, by the flags.
func (d *decoder) chooseNotation(l *text.Layout) {
	f := d.format
	ranged := f.Range != Range{}
	switch {
	case f.Numbers && l.Notation == text.Binary && f.Input == Auto, f.Numbers && l.Notation == text.Decimal:
		l.Notation = text.Float
	case ranged && l.Notation == text.Binary && f.Input == Auto:
		l.Notation = text.Decimal
	case f.Numbers || ranged || l.Numbit != 0:
	case l.Notation == text.Binary:
		l.Strings = f.Bits == 0 && l.Longest != f.Width || l.Longest > 64 || l.Longest == 1
	case l.Notation == text.Hex:
		l.Strings = spellsBytes(*l, f)
	}
	d.kind = map[text.Notation]string{
		text.Binary: "binary integers", text.Decimal: "decimal integers", text.Hex: "hexadecimal integers", text.Float: "floats",
	}[l.Notation]
	switch {
	case l.Numbit != 0:
		d.kind = "Dieharder text"
	case f.Numbers && l.Notation == text.Float:
		d.kind = "decimal numbers"
	}
}

// spellsBytes reports whether hexadecimal digits are bytes, and not numbers.
func spellsBytes(l text.Layout, f Format) bool {
	return l.Longest > 16 || l.Shortest == 2 && l.Longest == 2 && (f.Width > 8 || f.Skip > 0)
}

const bitsKind, hexKind = "ASCII bits", "hexadecimal bytes"

func (d *decoder) takeStrings(l text.Layout, encoding text.Encoding) error {
	apart := d.format.Samples && l.Notation == text.Binary && d.format.Bits <= 1
	d.digits = func(r io.Reader) io.Reader { return newDigitReader(encoding.Decode(r), l, apart) }
	d.kind, d.start = hexKind, nil
	start, remedy := "none starts with 0", "pad them to one length"
	if l.Notation == text.Binary {
		d.kind, start = bitsKind, "all start with 1"
		if l.Longest <= 64 {
			remedy += fmt.Sprintf(", or give --bits %d", l.Longest)
		}
	}
	if l.Unpadded {
		d.unpadded = fmt.Sprintf("The lines differ in length and %s, as numbers do that are written without their leading zeros. That biases the bits: %s.", start, remedy)
		d.warnings = append(d.warnings, d.unpadded)
	}
	if l.Notation == text.Hex {
		return d.takeBytes()
	}
	switch f := d.format; {
	case f.BigEndian:
		return errors.New("it is a string of bits, which are tested in the order written: leave out --endian")
	case f.Bits > 1 && f.Bits != f.width() || f.Shift > 0:
		return fmt.Errorf("it is a string of bits, which all count; %s is for binary numbers of 2 to 64 digits each", f.bitsFlag())
	}
	if apart {
		d.width, d.bits, d.raw = 8, 1, rawValues{width: 8, bits: 1}
		return nil
	}
	// Tests read a word from its top bit, and a 64-bit value as two words.
	d.width, d.bits = d.format.width(), d.format.width()
	d.raw = rawValues{width: min(d.width, 32), bits: min(d.width, 32), bigEndian: true}
	return nil
}
