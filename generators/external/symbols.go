package external

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external/internal/feed"
	"github.com/crush-rng/crush/generators/external/internal/fixed"
	"github.com/crush-rng/crush/generators/external/internal/scale"
	"github.com/crush-rng/crush/generators/external/internal/symbols"
	"github.com/crush-rng/crush/internal/io/npy"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/text/bom"
)

// statedSymbols returns what a format says of symbols, and whether to look for any. It may
// read a file of weights.
func (f Format) statedSymbols() (d symbolic.Dist, look bool, err error) {
	if f.Dist != "" {
		if d, err = symbolic.Parse(f.Dist); err != nil {
			return d, false, fmt.Errorf("--dist %s: %w", f.Dist, err)
		}
	}
	if f.Range == (Range{}) {
		return d, f.Symbols || f.Dist != "", nil
	}
	span := uint64(f.Range.Max - f.Range.Min)
	switch {
	case f.Dist == "" && (!f.Symbols || !symbols.IsNarrow(f.Range.Min, f.Range.Max)):
		return d, false, nil
	case span >= symbolic.MaxLabels:
		return d, false, fmt.Errorf("the range %s has more than the limit of %d symbols", f.Range, symbolic.MaxLabels)
	case d.Labels != nil || d.N != 0 && d.N != int(span)+1 || d.First != nil && *d.First != f.Range.Min:
		return d, false, fmt.Errorf("--range %s does not agree with --dist %s", f.Range, f.Dist)
	}
	d.N, d.First = int(span)+1, &f.Range.Min
	return d, true, nil
}

// takeSymbols reads a text as symbols, if the format allows and the sample shows some.
// The error is then nil, and otherwise may be symbols.ErrPlain.
func (d *decoder) takeSymbols(sample []byte, whole bool, column string, asText func(io.Reader) io.Reader) error {
	if !d.lookForSymbols {
		return symbols.ErrPlain
	}
	reading, err := symbols.Study(sample, whole, column, d.stated)
	if err == nil && d.whole != nil {
		err = d.surveySymbols(reading, asText)
	}
	switch {
	case err == nil:
		d.setSymbols(reading, asText)
	case d.stated.Kind != "" && errors.Is(err, symbols.ErrPlain):
		// What the user has stated is never read in another way, so the error must not match ErrPlain.
		return errors.New(err.Error())
	}
	return err
}

func (d *decoder) surveySymbols(reading *symbols.Reading, asText func(io.Reader) io.Reader) error {
	r, err := d.whole()
	if err != nil {
		return err
	}
	defer r.Close()
	return reading.Survey(asText(d.unpack(r)))
}

func (d *decoder) setSymbols(reading *symbols.Reading, asText func(io.Reader) io.Reader) {
	d.symbols, d.kind = &reading.Shape, reading.Shape.Describe()
	d.remarks = append(d.remarks, reading.Remarks...)
	d.digits = func(r io.Reader) io.Reader { return reading.Open(asText(r)) }
	d.width, d.bits, d.raw = 32, 32, rawValues{width: 32, bits: 32}
}

// isOtherScript reports whether the start of some data is UTF-8 with few ASCII characters,
// such as the faces of dice or labels in Greek.
func isOtherScript(head []byte) bool {
	const least = 48 // so many random bytes are never UTF-8
	valid := bytes.ToValidUTF8(head, nil)
	return len(valid) >= max(least, len(head)-utf8.UTFMax) && bytes.HasPrefix(head, valid) &&
		!bytes.ContainsFunc(valid, func(c rune) bool { return unicode.IsControl(c) && !unicode.IsSpace(c) })
}

// takeBinary takes what does not look like text as raw, unless it is symbols in another script.
func (d *decoder) takeBinary(r io.Reader, head []byte) error {
	if d.lookForSymbols && isOtherScript(head) {
		sample, whole, err := peek(new(bom.Decode(r)), sampleBytes)
		if err == nil {
			err = d.takeSymbols(sample, whole, d.format.Column, bom.Decode)
		}
		if !errors.Is(err, symbols.ErrPlain) {
			return err
		}
	}
	return d.takeRaw()
}

// takeArraySymbols is takeSymbols for a NumPy array, whose header has been read from *r.
func (d *decoder) takeArraySymbols(r *io.Reader, array npy.Header, column int64) error {
	if !d.lookForSymbols {
		return symbols.ErrPlain
	}
	perLine := array.Columns
	if column != 0 {
		perLine = 1
	}
	if array.Kind == npy.Float || array.ByColumn && perLine > 1 {
		if d.format.Dist != "" {
			return errors.New("symbols need an array of integers that is saved row by row")
		}
		return symbols.ErrPlain
	}
	head, whole, err := peek(r, sampleBytes)
	if err != nil {
		return err
	}
	// A fault in the array is met again by whatever reads on.
	sample, err := io.ReadAll(feed.Lines(feed.Array(bytes.NewReader(head), array, column), perLine))
	return d.takeSymbols(sample, whole && err == nil, "all", func(r io.Reader) io.Reader {
		if _, err := npy.ReadHeader(r); err != nil {
			return readerFunc(func([]byte) (int, error) { return 0, err })
		}
		return feed.Lines(feed.Array(r, array, column), perLine)
	})
}

// takeRawSymbols is takeSymbols for raw integers, whose range must be stated.
func (d *decoder) takeRawSymbols(array npy.Header) error {
	if !d.lookForSymbols {
		return symbols.ErrPlain
	}
	reading, err := symbols.Listed(d.stated)
	if err == nil {
		d.remarks = append(d.remarks, d.kind)
		d.setSymbols(reading, func(r io.Reader) io.Reader { return feed.Lines(feed.Array(r, array, 0), 1) })
	}
	return err
}

// A symbolSource is a [symbolic.Source].
type symbolSource struct {
	generators.Source
	shape *symbolic.Shape
}

func (s symbolSource) Shape() *symbolic.Shape { return s.shape }

// Bits draws them from outcomes that are equally likely, and from the places of a token
// that have the main alphabet.
func (s symbolSource) Bits() *symbolic.Bits {
	shape := s.shape
	if shape.Sorted || shape.Chances != nil || shape.Kind == symbolic.Shuffles || shape.Kind == symbolic.Draws {
		return nil
	}
	used := []int{0}
	if shape.Kind == symbolic.Tokens {
		used = nil
		for i, p := range shape.Places {
			if p.Alphabet == nil {
				used = append(used, 1+i)
			}
		}
	}
	between := scale.Between(0, uint64(len(shape.Labels)-1))
	width := max(8, 1<<bits.Len(uint(between.Bits-1)))
	from := func(r io.ReadCloser, seed uint64) io.ReadCloser {
		mapper, words := scale.NewMapper(between, seed), shape.Words()
		var values []uint64
		return units.Map(r, 4*words, len(used)*width/8, func(dst, src []byte) {
			rows := word.Cast[uint32](src)
			values = slices.Grow(values[:0], len(rows))
			for at := 0; at < len(rows); at += words {
				for _, i := range used {
					values = append(values, uint64(rows[at+i]))
				}
			}
			mapper.Map(values)
			fixed.Store(dst, values, width/8, width-between.Bits)
		})
	}
	return &symbolic.Bits{Width: width, Count: between.Bits, PerRow: len(used) * between.Bits, From: from}
}
