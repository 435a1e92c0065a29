package symbols

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/crush-rng/crush/generators/external/internal/text"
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
	inSymbol  class = 0
	separator class = 1
	newline   class = 3 // is a separator too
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
	table['\n'] = newline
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
	// skim, unless it is nil, sees each chunk but the last, and says if that is enough.
	skim func(text []byte) bool
}

func newScanner(r io.Reader, l *layout) *scanner {
	return &scanner{
		layout: l, dictionary: newDictionary(l.unit >= byCharacter), r: r, classes: l.classes(),
		buf: make([]byte, chunkBytes+1+slack), skip: l.headingBytes,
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
		s.cells = slices.Grow(s.pick(s.cells[:0], text), slack)
		text = s.cells
	}
	s.blankComments(text)
	if s.skim != nil && s.end == nil && s.skim(text) {
		return nil, nil
	}
	if len(s.out) < 2*len(text)+2 {
		s.out = make([]id, 2*len(text)+2)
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
	if s.returns {
		text.EndLinesAtReturns(s.buf[:n])
	}
	text := s.buf[:n]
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

// blankComments overwrites them with a separator.
func (s *scanner) blankComments(text []byte) {
	for i := 0; i < len(text) && s.unit != byLine; i++ {
		if !s.comment {
			n := bytes.IndexByte(text[i:], '#')
			i += n
			if n < 0 {
				return
			}
			if i > 0 && s.classes[text[i-1]] == inSymbol && text[i-1] != ' ' || !isComment(text[i:]) {
				continue
			}
		}
		for ; i < len(text) && text[i] != '\n'; i++ {
			text[i] = 0
		}
		s.comment = i == len(text)
	}
}

// slack is how far past the end of a text words may look.
const slack = 64 + 8

// words cuts a text that ends between symbols. To mispredict no branch, it finds the
// separators of 64 bytes at once, and writes each id and mark before it knows that there is one.
func (s *scanner) words(text []byte) []id {
	out, n, start := s.out, 0, 0
	padded, classes, recent := text[:len(text)+slack], &s.classes, &s.recent
	for base := 0; base < len(text); base += 64 {
		for ends := separators((*[64]byte)(padded[base:]), classes) & (1<<min(len(text)-base, 64) - 1); ends != 0; ends &= ends - 1 {
			end := base + bits.TrailingZeros64(ends)
			key := binary.LittleEndian.Uint64(padded[start:]) & (1<<(8*uint(end-start)&63) - 1)
			slot := &recent[slotOf(key)]
			x := slot.id
			if end-start >= 8 {
				x = s.find(text[start:end])
			} else if slot.key != key {
				x = s.findShort(key, text[start:end])
			}
			out[n] = x
			if x != nothing {
				n++
			}
			out[n], start = lineEnd, end+1
			n += int(classes[padded[end]] >> 1)
		}
	}
	return out[:n]
}

// separators returns a bit for each byte that ends a symbol.
func separators(text *[64]byte, classes *[256]class) (mask uint64) {
	for i := 56; i >= 0; i -= 8 {
		b := (*[8]byte)(text[i:])
		eight := classes[b[0]]&1 + classes[b[1]]&1*2 + classes[b[2]]&1*4 + classes[b[3]]&1*8 +
			classes[b[4]]&1*16 + classes[b[5]]&1*32 + classes[b[6]]&1*64 + classes[b[7]]&1*128
		mask = mask<<8 | uint64(eight)
	}
	return mask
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
	return len(text) > 0 && text[0] == '#' && !notComment().Match(text[:min(len(text), 8)])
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
