// Package symbolic describes data that is made of symbols: the outcomes of a die,
// shuffled decks, lottery draws and tokens. It is what the reader of such data and
// its tests agree on.
//
// A stream of it is 32-bit words. An outcome is one word, its index in the labels.
// Any other row is a [Head] and then an index for each of its symbols.
package symbolic

import (
	"fmt"
	"io"
)

// A Kind is a sort of data, under the name that --dist gives it.
type Kind string

// The kinds.
const (
	Outcomes Kind = "outcomes"
	Shuffles Kind = "permutation"
	Draws    Kind = "draw"
	Tokens   Kind = "tokens"
)

// The limits, which keep every table of counts small.
const (
	// MaxLabels bounds the outcomes and the balls.
	MaxLabels = 1 << 16
	// MaxRow bounds the cards in a deck and the balls in a draw.
	MaxRow = 1024
	// MaxToken bounds the characters in a token, and MaxAlphabet those to choose from.
	MaxToken    = 256
	MaxAlphabet = 256
)

// A Shape says what the words of a stream stand for.
type Shape struct {
	Kind Kind
	// Labels name the outcomes, cards or balls, or the main alphabet of tokens.
	Labels []string
	// Numeric is set if the labels are successive integers.
	Numeric bool
	// Chances are those of the outcomes, or nil if they are equal.
	Chances []float64
	// Size is how many symbols a row has.
	Size int
	// Places are those of a token that should be random, Size in all.
	Places []Place
	// Sorted is set if sorting has lost the order of the outcomes or the tokens.
	Sorted bool
	// Rows is how many the source has, or 0 if that is not known.
	Rows int64
	// Notes say what was inferred or set aside. Doubts are other readings of the
	// data, which would explain a failure.
	Notes, Doubts []string
}

// A Place is one position in a token.
type Place struct {
	// Number counts the characters of the token from 1.
	Number int
	// Alphabet has the symbols of the place, or is nil for the main alphabet.
	Alphabet []string
}

// Alphabet returns the symbols of the place with an index.
func (s *Shape) Alphabet(place int) []string {
	if own := s.Places[place].Alphabet; own != nil {
		return own
	}
	return s.Labels
}

// Chance returns that of an outcome, of a card in a place, of a ball in a draw, or of
// a symbol of the main alphabet.
func (s *Shape) Chance(label int) float64 {
	switch {
	case s.Chances != nil:
		return s.Chances[label]
	case s.Kind == Draws:
		return float64(s.Size) / float64(len(s.Labels))
	}
	return 1 / float64(len(s.Labels))
}

// RowNoun returns what a user calls one row.
func (s *Shape) RowNoun() string {
	return map[Kind]string{Outcomes: "outcome", Shuffles: "deck", Draws: "draw", Tokens: "token"}[s.Kind]
}

// RepeatChance returns that of a symbol coming twice in a row of some size, if each is
// drawn anew from n.
func RepeatChance(n, size int) float64 {
	differ := 1.0
	for i := range size {
		differ *= float64(n-i) / float64(n)
	}
	return 1 - differ
}

// Words returns how many a row takes.
func (s *Shape) Words() int {
	if s.Kind == Outcomes {
		return 1
	}
	return 1 + s.Size
}

// String returns the shape as --dist would state it.
func (s *Shape) String() string {
	switch s.Kind {
	case Tokens:
		return string(s.Kind)
	case Draws:
		return fmt.Sprintf("%s:n=%d,k=%d", s.Kind, len(s.Labels), s.Size)
	}
	return fmt.Sprintf("%s:n=%d", s.Kind, len(s.Labels))
}

// Describe says what the data is, as in "6 equally likely outcomes: 1 to 6".
func (s *Shape) Describe() string {
	n, labels := len(s.Labels), List(s.Labels)
	switch {
	case s.Kind == Shuffles && s.Numeric:
		return fmt.Sprintf("shuffles of %d cards: %s", n, labels)
	case s.Kind == Shuffles:
		return fmt.Sprintf("shuffles of %d cards", n)
	case s.Kind == Draws:
		return fmt.Sprintf("draws of %d from %d balls: %s", s.Size, n, labels)
	case s.Kind == Tokens:
		return fmt.Sprintf("tokens with %d random characters from %d: %s", s.Size, n, labels)
	case s.Chances != nil:
		return fmt.Sprintf("%d outcomes with stated weights: %s", n, labels)
	}
	return fmt.Sprintf("%d equally likely outcomes: %s", n, labels)
}

// A Head starts a row. It has the row's line, and says if the row is impossible.
type Head uint32

// The faults of a row. Its first symbol is then the one at fault: an index if it is
// Repeated, and the number itself if it is Foreign. The others mean nothing.
const (
	Repeated Head = 1 << 31
	Foreign  Head = 1 << 30
)

// HeadOf returns the head of a row with no fault.
func HeadOf(line int64) Head { return Head(min(line, int64(Foreign-1))) }

// Line returns the line of the text that has the row.
func (h Head) Line() int64 { return int64(h & (Foreign - 1)) }

// Possible reports whether the row has no fault.
func (h Head) Possible() bool { return h < Foreign }

// A Source is what a generators.Source also implements if its streams are of symbols.
type Source interface {
	Shape() *Shape
	// Bits returns how bits that should be uniform are drawn from the symbols, or nil
	// if none can be.
	Bits() *Bits
}

// Bits are values for a battery, drawn from symbols.
type Bits struct {
	// Width and Count are those of a value, as in generators.Info.
	Width, Count int
	// PerRow is how many bits a row gives.
	PerRow int
	// From turns a stream of symbols into one of values.
	From func(symbols io.ReadCloser, seed uint64) io.ReadCloser
}
