package external

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/crush-rng/crush/generators/external/internal/feed"
	"github.com/crush-rng/crush/generators/external/internal/symbols"
	"github.com/crush-rng/crush/generators/external/internal/text"
)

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
	d.feed = func(r io.Reader) (feed.Feed, error) { return feed.Text(encoding.Decode(r), layout, d.signed), nil }
	return d.takeSample(feed.Text(text.SampleReader(sample, whole), layout, d.signed))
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
	d.digits = func(r io.Reader) io.Reader { return text.DigitBytes(encoding.Decode(r), l, apart) }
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
