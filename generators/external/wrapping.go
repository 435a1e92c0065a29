package external

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/crush-rng/crush/generators/external/internal/archive"
	"github.com/crush-rng/crush/generators/external/internal/dump"
	"github.com/crush-rng/crush/generators/external/internal/text"
	"github.com/crush-rng/crush/internal/io/units"
)

const (
	// studyBytes is how much of a text shows whether it spells bytes.
	studyBytes = 64 << 10
	mostLayers = 4
)

// A wrapping is what lies between the bytes of a source and its data: compression,
// base64 or a dump, and a header.
type wrapping struct {
	layers []layer
	// skipped is the size of the header, once that is among the layers.
	skipped int64
	// spelled is set if one of them is text that spells bytes.
	spelled bool
	// input is how the data inside is stored.
	input Input
}

type layer struct {
	name   string
	remove func(io.Reader) io.Reader
}

// verbatim reports whether the data is the bytes of the source, but for a header.
func (w *wrapping) verbatim() bool { return len(w.layers) == 0 || len(w.layers) == 1 && w.skipped > 0 }

// unwrapped returns the data that r holds.
func (w *wrapping) unwrapped(r io.Reader) io.Reader {
	if len(w.layers) == 0 {
		return r
	}
	limit := archive.NewLimit(r)
	r = limit
	for _, l := range w.layers {
		r = limit.Bound(l.remove(r))
	}
	return r
}

// unwrap finds the layers of *r, and leaves it at the start of the data. A header is
// taken to be inside all that can be removed with it there. Raw input is not read.
func unwrap(r *io.Reader, f Format) (wrapping, error) {
	w := wrapping{input: f.Input}
	for {
		l, err := w.outermost(r, f)
		switch {
		case err != nil:
			return w, err
		case l == nil && w.skipped == f.Skip:
			return w, nil
		case len(w.layers) == mostLayers:
			return w, fmt.Errorf("it is wrapped in more than the limit of %d layers: unpack it first", mostLayers)
		case l == nil:
			w.skipped = f.Skip
			l = &layer{fmt.Sprintf("from byte %d", f.Skip), func(r io.Reader) io.Reader { return units.Skip(r, f.Skip) }}
		}
		w.layers, *r = append(w.layers, *l), l.remove(*r)
	}
}

// outermost returns the layer that *r starts with, or nil.
func (w *wrapping) outermost(r *io.Reader, f Format) (*layer, error) {
	if w.input.raw() {
		return nil, nil
	}
	head, _, err := peek(r, text.SniffBytes)
	if err != nil {
		return nil, err
	}
	if c := archive.Detect(head); c != nil {
		if c.Name == "gzip" {
			return &layer{"gzipped", c.Unpack}, nil
		}
		return &layer{c.Name, c.Unpack}, nil
	}
	encoding, isText := text.Sniff(head)
	var form *dump.Form
	if isText && (w.input != Auto || !isStuck(head)) {
		// An error is met again by whatever reads on.
		start, whole, _ := peek(r, studyBytes)
		sample, _ := io.ReadAll(encoding.Decode(bytes.NewReader(start)))
		form = w.spelling(sample, whole, f)
	}
	switch {
	case form == nil && w.input == Base64:
		return nil, errors.New("it has no base64, as --input base64 expects")
	case form == nil && w.input == Dump:
		return nil, errors.New("it is not a dump of xxd, od or hexdump with its offsets; --input hex reads bare digits")
	case form == nil:
		return nil, nil
	case w.input == Base64 || w.input == Dump || w.input == Hex:
		w.input = Raw
	}
	w.spelled = true
	if form.Titles > 0 {
		form.Name += fmt.Sprintf(" from line %d", form.Titles+1)
	}
	return &layer{form.Name, func(r io.Reader) io.Reader { return form.Decode(encoding.Decode(r)) }}, nil
}

// spelling returns the form of a text that spells bytes, or nil.
func (w *wrapping) spelling(sample []byte, whole bool, f Format) *dump.Form {
	switch in := w.input; {
	case in == Base64:
		return dump.StudyBase64(sample, whole, dump.Stated)
	case in == Dump:
		return dump.Study(sample, whole)
	case in == Bits || in == Decimal || in == Dieharder || f.Column != "":
		return nil
	}
	if form := dump.Study(sample, whole); form != nil || f.Dist != "" {
		return form
	}
	if w.skipped < f.Skip {
		// Otherwise these are read as any text is, but a header counts their bytes.
		if l, err := text.Study(sample, whole, notations[w.input], ""); err == nil && l.Notation == text.Hex && spellsBytes(l, f) {
			l.Strings = true
			return &dump.Form{Name: hexKind, Decode: func(r io.Reader) io.Reader { return text.DigitBytes(r, l, false) }}
		}
	}
	if f.Symbols {
		return dump.StudyBase64(sample, whole, dump.Wrapped)
	}
	return dump.StudyBase64(sample, whole, dump.AnyWidth)
}
