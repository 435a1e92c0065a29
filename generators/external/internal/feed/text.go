package feed

import (
	"fmt"
	"io"
	"math"

	"github.com/crush-rng/crush/generators/external/internal/scale"
	"github.com/crush-rng/crush/generators/external/internal/text"
)

// A textFeed parses tokens.
type textFeed struct {
	scanner  *text.Scanner
	notation text.Notation
	tokens   []text.Token
	values   []uint64
	// No 64 bits hold both a negative integer and a huge one, of 2^63 or more.
	negative, huge bool
	err            error
}

// Text returns the feed of a decoded text. Signed is set if it is known to have a negative integer.
func Text(r io.Reader, l text.Layout, signed bool) Feed {
	return &textFeed{scanner: text.NewScanner(r, l), notation: l.Notation, negative: signed}
}

func (f *textFeed) Signed() bool       { return f.negative }
func (f *textFeed) Place(i int) int64  { return f.tokens[i].Line }
func (f *textFeed) Quote(i int) string { return text.Quote(f.scanner.Text(f.tokens[i])) }

func (f *textFeed) Decimals(i int) int {
	if decimals, ok := text.Decimals(f.scanner.Text(f.tokens[i])); ok {
		return decimals
	}
	return scale.Exact
}

func (f *textFeed) Next() ([]uint64, error) {
	if f.err == nil {
		f.tokens, f.err = f.scanner.Next()
	}
	if f.err != nil {
		return nil, f.err
	}
	if len(f.values) < len(f.tokens) {
		f.values = make([]uint64, cap(f.tokens))
	}
	var n int
	switch f.notation {
	case text.Decimal:
		n = f.parseDecimals()
	case text.Float:
		n = f.parseFloats()
	default:
		n = f.parseDigits()
	}
	if n < len(f.tokens) {
		f.err = badToken(f.scanner, f.tokens[n], f.notation)
	}
	if n == 0 {
		return nil, f.err
	}
	return f.values[:n], nil
}

// The parsers return how many tokens are good.

func (f *textFeed) parseDecimals() int {
	for i := 0; i < len(f.tokens); i++ {
		token := f.scanner.Text(f.tokens[i])
		if len(token) <= 8 {
			if n := f.scanner.ShortIntegers(f.values[i:], f.tokens[i:]); n > 0 {
				i += n - 1
				continue
			}
		}
		v, negative, ok := text.ParseDecimal(token)
		if negative {
			ok, v, f.negative = ok && v <= 1<<63 && !f.huge, -v, true
		} else if v>>63 != 0 {
			ok, f.huge = ok && !f.negative, true
		}
		if !ok {
			return i
		}
		f.values[i] = v
	}
	return len(f.tokens)
}

func (f *textFeed) parseFloats() int {
	for i, t := range f.tokens {
		v, ok := text.ParseFloat(f.scanner.Text(t))
		if !ok {
			return i
		}
		f.values[i] = math.Float64bits(v)
	}
	return len(f.tokens)
}

func (f *textFeed) parseDigits() int {
	for i, t := range f.tokens {
		v, ok := f.notation.ParseDigits(f.notation.Digits(f.scanner.Text(t)))
		if !ok {
			return i
		}
		f.values[i] = v
	}
	return len(f.tokens)
}

func badToken(s *text.Scanner, t text.Token, notation text.Notation) error {
	token, fault := s.Text(t), "is not a number"
	v, isNumber := text.ParseFloat(token)
	switch {
	case notation == text.Binary:
		fault = "is not a binary number of at most 64 digits"
	case notation == text.Octal:
		fault = "is not an octal number of at most 21 digits"
	case notation == text.Hex:
		fault = "is not a hexadecimal number of at most 16 digits"
	case isNumber && math.Abs(v) >= 1<<63 && !math.IsInf(v, 0):
		fault = "does not fit in 64 bits with the other values"
	case isNumber && v < 0 && math.Mod(v, 1) == 0:
		fault = "is negative, and other values need all of 64 bits"
	case notation == text.Decimal:
		fault = "is not a decimal integer"
	}
	return fmt.Errorf("line %d: %s %s", t.Line, text.Quote(token), fault)
}
