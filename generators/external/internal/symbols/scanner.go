package symbols

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"
)

// A unit is what stands for one symbol in a text.
type unit int

const (
	byWord      unit = iota
	byCell           // which may have spaces in it
	byCharacter      // of a string of outcomes
	byToken          // characters too, with a mark after each word
	byLine           // likewise, for tokens that may have any punctuation
)

// padding is what may stand around a symbol. 0x1a ends a file of DOS.
const padding = " \t\r\v\f\x1a\x00[](){}\"'"

// A class is what a byte does in a text.
type class uint8

const (
	inSymbol class = iota
	separator
	newline
	remark // starts a comment, unless it is inside a symbol
)

func (l *layout) classes() (table [256]class) {
	separators := padding + ",;|"
	switch {
	case l.unit == byCell:
		separators = string([]byte{l.delimiter, cellEnd, 0})
	case l.unit == byLine:
		separators = " \t\r\x1a\x00"
	case l.hyphens:
		separators += "-+"
	}
	for _, c := range []byte(separators) {
		table[c] = separator
	}
	if table['\n'] = newline; l.unit != byLine {
		table['#'] = remark
	}
	if l.nested {
		table['\n'], table[']'] = separator, newline
	}
	return table
}

// chunkBytes is how much text is scanned at a time, and so the limit of a line in a table.
const chunkBytes = 256 << 10

var errLongLine = fmt.Errorf("a line is longer than the limit of %d KiB for a row of a table, or for one symbol", chunkBytes>>10)

// A scanner cuts a text into symbols.
type scanner struct {
	*layout
	*dictionary
	r       io.Reader
	classes [256]class
	buf     []byte
	held    []byte // the end of buf, which has yet to be scanned
	cells   []byte
	out     []id
	skip    int  // bytes of the heading that are still to come
	comment bool // the last chunk ended inside one
	end     error
}

func newScanner(r io.Reader, l *layout) *scanner {
	return &scanner{
		layout: l, dictionary: newDictionary(l.unit >= byCharacter), r: r, classes: l.classes(),
		buf: make([]byte, chunkBytes+1), out: make([]id, 2*chunkBytes+2), skip: l.headingBytes,
	}
}

// next returns some symbols and marks, which last until the next call. Each line has
// its mark, even an empty one or a last one that the text leaves open.
func (s *scanner) next() ([]id, error) {
	text, err := s.chunk()
	if err != nil {
		return nil, err
	}
	if s.columns != nil {
		s.cells = s.pick(s.cells[:0], text)
		text = s.cells
	}
	if len(s.out) < 2*len(text) {
		s.out = make([]id, 2*len(text))
	}
	if s.comment {
		text = text[s.skipComment(text, 0):]
	}
	if s.unit >= byCharacter {
		return s.characters(text), s.err
	}
	return s.words(text), s.err
}

// chunk returns the next whole lines, or the next whole symbols of a very long one.
func (s *scanner) chunk() ([]byte, error) {
	if s.end != nil {
		return nil, s.end
	}
	if s.skip > 0 {
		if _, err := io.CopyN(io.Discard, s.r, int64(s.skip)); err != nil {
			return nil, err
		}
		s.skip = 0
	}
	n := copy(s.buf, s.held)
	for n < chunkBytes && s.end == nil {
		var got int
		got, s.end = s.r.Read(s.buf[n:chunkBytes])
		n += got
	}
	text := s.buf[:n]
	if s.returns {
		endLinesAtReturns(text)
	}
	if errors.Is(s.end, io.EOF) {
		return append(text, '\n'), nil
	}
	whole := bytes.LastIndexByte(text, '\n') + 1
	if whole == 0 && n > 0 {
		if whole = s.lastBreak(text); whole == 0 && s.end == nil {
			return nil, errLongLine
		}
	}
	s.held = text[whole:]
	return text[:whole], nil
}

// lastBreak returns where a part of a line can be cut, or 0.
func (s *scanner) lastBreak(text []byte) int {
	if s.columns != nil {
		return 0
	}
	for i, c := range slices.Backward(text) {
		if s.classes[c] == separator {
			return i + 1
		} else if s.unit == byCharacter && utf8.RuneStart(c) {
			return i
		}
	}
	return 0
}

func endLinesAtReturns(text []byte) {
	for i, c := range text {
		if c == '\r' {
			text[i] = '\n'
		}
	}
}

// skipComment returns where the line ends that has a comment at i.
func (s *scanner) skipComment(text []byte, i int) int {
	n := bytes.IndexByte(text[i:], '\n')
	if s.comment = n < 0; s.comment {
		return len(text)
	}
	return i + n
}

// words cuts a text that ends between symbols.
func (s *scanner) words(text []byte) []id {
	out, n := s.out, 0
	for i := 0; i < len(text); i++ {
		c := text[i]
		kind := s.classes[c]
		if kind == remark && isComment(text[i:]) {
			i = s.skipComment(text, i) - 1
			continue
		}
		if kind == inSymbol || kind == remark {
			start, key := i, uint64(0)
			for ; (kind == inSymbol || kind == remark) && i+1 < len(text); kind = s.classes[c] {
				key = key<<8 | uint64(c)
				i++
				c = text[i]
			}
			if i-start <= 8 {
				out[n] = s.findShort(key, text[start:i])
			} else {
				out[n] = s.find(text[start:i])
			}
			if out[n] != nothing {
				n++
			}
		}
		if kind == newline {
			out[n] = lineEnd
			n++
		}
	}
	return out[:n]
}

func (s *scanner) characters(text []byte) []id {
	out := s.out[:0]
	for i := 0; i < len(text); i++ {
		c := text[i]
		switch kind := s.classes[c]; {
		case kind == newline:
			out = append(out, lineEnd)
		case kind == separator && s.unit != byCharacter:
			out = append(out, wordEnd)
		case kind == separator:
		case kind == remark && (i == 0 || s.classes[text[i-1]] != inSymbol):
			i = s.skipComment(text, i) - 1
		case c < utf8.RuneSelf:
			out = append(out, s.findShort(uint64(c), text[i:i+1]))
		default:
			r, size := utf8.DecodeRune(text[i:])
			out = append(out, s.findShort(uint64(r), text[i:i+size]))
			i += size - 1
		}
	}
	return out
}

// isComment reports whether a text starts with one. A spreadsheet's errors, such as
// #N/A, and colours, such as #00ff00, are none.
func isComment(text []byte) bool {
	return len(text) > 0 && text[0] == '#' && !notComment.Match(text[:min(len(text), 8)])
}

// cellEnd follows each cell that pick copies.
const cellEnd = '\t'

// pick appends the lines of a table with only the chosen columns.
func (s *scanner) pick(dst, text []byte) []byte {
	var cells [][]byte
	for line := range bytes.Lines(text) {
		cells = appendCells(cells[:0], line, s.delimiter)
		for _, column := range s.columns {
			if column < len(cells) && !isComment(line) && !isTotal(cells[0]) {
				dst = append(append(dst, cells[column]...), cellEnd)
			}
		}
		dst = append(dst, '\n')
	}
	return dst
}
