package symbols

import (
	"fmt"
	"io"
	"slices"

	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/machine/word"
)

// Open returns the words of a text, as package symbolic defines them.
func (r *Reading) Open(text io.Reader) io.Reader {
	s := &stream{Reading: r, scanner: newScanner(text, &r.layout)}
	s.rower, s.splitter = rower{rowPlan: r.rows, lines: r.headingLines}, splitter{lines: r.headingLines}
	if r.Shape.Kind != symbolic.Tokens {
		s.lastRow = make([]int64, len(r.Shape.Labels))
	}
	return s
}

// foreign is the index of a symbol that has none.
const foreign = 1<<32 - 1

type stream struct {
	*Reading
	scanner  *scanner
	rower    rower
	splitter splitter
	// indices has that of each id, and byPlace likewise for each place of a token.
	indices []uint32
	byPlace [][]uint32
	// lastRow has the last row that had each label, from 1.
	lastRow []int64
	row     int64
	// short is the error of a token that lacks characters, which only the last may.
	short error
	out   []uint32
	ready []byte // what is left of out
	err   error
}

func (s *stream) Read(p []byte) (int, error) {
	for len(s.ready) == 0 {
		if s.err != nil {
			return 0, s.err
		}
		var ids []id
		if ids, s.err = s.scanner.next(); s.err == nil {
			s.out = s.out[:0]
			s.err = s.add(ids)
			s.ready = word.Cast[byte](s.out)
		}
	}
	n := copy(p, s.ready)
	s.ready = s.ready[n:]
	return n, nil
}

func (s *stream) add(ids []id) error {
	if s.Shape.Kind == symbolic.Tokens {
		s.indexPlaces()
		return s.splitter.each(ids, s.addToken)
	}
	for _, name := range s.scanner.names[len(s.indices):] {
		i, ok := s.index(name)
		s.indices = append(s.indices, uint32(i))
		if !ok {
			s.indices[len(s.indices)-1] = foreign
		}
	}
	if s.Shape.Kind != symbolic.Outcomes {
		return s.rower.each(ids, s.addRow)
	}
	for _, x := range ids {
		if x == lineEnd {
			s.rower.lines++
		} else if i := s.indices[x]; i != foreign {
			s.out = append(s.out, i)
		} else {
			return s.stranger(x, s.rower.lines+1, s.Shape.Labels)
		}
	}
	return nil
}

// stranger returns the error for a symbol that is not among some.
func (s *stream) stranger(x id, line int64, among []string) error {
	remedy := ""
	if s.stated.N == 0 && s.Shape.Rows == 0 {
		remedy = ", which the first lines have: state them with --dist"
	}
	return fmt.Errorf("line %d: %s is not among %s%s", line, quote(s.scanner.names[x]), symbolic.List(among), remedy)
}

func (s *stream) addRow(row []id, line int64) error {
	s.row++
	at := len(s.out)
	s.out = slices.Grow(s.out, 1+len(row))[:at+1+len(row)]
	out := s.out[at+1:]
	s.out[at] = uint32(symbolic.HeadOf(line))
	for place, x := range row {
		i := s.indices[x]
		if i == foreign {
			n, ok := integer(s.scanner.names[x])
			if !ok || n != int64(int32(n)) || s.Shape.Kind == symbolic.Draws && s.stated.N == 0 {
				s.out = s.out[:at]
				return s.stranger(x, line, s.Shape.Labels)
			}
			s.out[at], out[0] = s.out[at]|uint32(symbolic.Foreign), uint32(n)
			return nil
		}
		if s.lastRow[i] == s.row {
			s.out[at], out[0] = s.out[at]|uint32(symbolic.Repeated), i
			return nil
		}
		s.lastRow[i], out[place] = s.row, i
	}
	return nil
}

// indexPlaces finds each new character in the alphabet of each place.
func (s *stream) indexPlaces() {
	if s.byPlace == nil {
		s.byPlace = make([][]uint32, s.Shape.Size)
	}
	for place, known := range s.byPlace {
		for _, name := range s.scanner.names[len(known):] {
			known = append(known, uint32(slices.Index(s.Shape.Alphabet(place), name)))
		}
		s.byPlace[place] = known
	}
}

func (s *stream) addToken(token []id, line int64) error {
	least := len(s.window.fixed)
	switch {
	case s.short != nil:
		return s.short
	case s.window.length == 0 && len(token) < least:
		return nil // it has too few characters to test, which says nothing of the others
	case s.window.length != 0 && len(token) != least:
		s.short = fmt.Errorf("line %d has a token of %d characters, and the others have %d", line, len(token), least)
		if len(token) > least {
			return s.short
		}
		return nil
	}
	at := len(s.out)
	s.out = append(s.out, uint32(symbolic.HeadOf(line)))
	token = token[len(token)-least:]
	for place, p := range s.Shape.Places {
		x := token[p.Number-1]
		s.out = append(s.out, s.byPlace[place][x])
		if s.byPlace[place][x] == foreign {
			s.out = s.out[:at]
			return s.stranger(x, line, s.Shape.Alphabet(place))
		}
	}
	return nil
}
