package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"

	"github.com/crush-rng/crush/internal/io/units"
)

// The limits on what a [Scanner] takes. A line that is a list of values, and a
// string of bits or of hexadecimal bytes, may be of any length.
const (
	// MaxToken is the length of the longest number.
	MaxToken = 1024
	// MaxLine is the length of the longest comment, and row of a table.
	MaxLine = 1 << 20
	// MaxGap is the most text that may lie between two values.
	MaxGap = 16 << 20
)

const (
	readBytes   = 64 << 10
	batchTokens = 8192
)

// A Token is the place of a value in the text.
type Token struct {
	start, end int32
	Line       int64
}

// A Scanner cuts text into tokens. They do not depend on how its reads are cut,
// but for the pieces of a string of digits.
type Scanner struct {
	r       io.Reader
	layout  Layout
	classes [256]class
	isStop  [256]uint32 // 1 for every class but inToken

	buf        []byte
	pos, end   int   // buf[pos:end] is read and not scanned
	skip       int   // what is left of the heading
	readErr    error // what follows buf[:end]
	line       int64
	gap        int   // bytes since the last token
	lastLine   int64 // of the last token
	delimiters int   // since the last token

	tokens []Token
	err    error
}

// NewScanner returns a scanner of r, which is decoded text from its start.
func NewScanner(r io.Reader, l Layout) *Scanner {
	s := &Scanner{
		r: r, layout: l, classes: classes, skip: l.headingBytes, line: 1 + l.headingLines,
		buf: make([]byte, readBytes+2*MaxToken), tokens: make([]Token, 0, batchTokens+blockBytes),
	}
	for c := range s.classes {
		if l.inNumber(byte(c)) {
			s.classes[c] = inToken
		}
		s.isStop[c] = uint32(min(s.classes[c], 1))
	}
	return s
}

// Text returns the text of a token of the last batch.
func (s *Scanner) Text(t Token) []byte { return s.buf[t.start:t.end] }

// Next returns one or more tokens, which are valid until the next call, or else
// an error.
func (s *Scanner) Next() ([]Token, error) {
	for s.tokens = s.tokens[:0]; s.err == nil; {
		from := s.pos
		if s.layout.column > 0 {
			s.scanRows()
		} else {
			s.scanList()
		}
		if s.layout.mark() != 0 {
			s.makePlain()
		}
		if len(s.tokens) > 0 {
			s.gap = 0
			return s.tokens, nil
		}
		switch s.gap += s.pos - from; {
		case s.err != nil:
		case s.gap > MaxGap:
			s.fail("no value has come for more than %d MiB", MaxGap>>20)
		case s.pos > from:
		case s.readErr != nil:
			s.err = s.readErr
		default:
			s.refill()
		}
	}
	return nil, s.err
}

// ShortIntegers reads the first tokens of a batch for as long as they have from
// one to eight decimal digits, and returns how many it has read.
func (s *Scanner) ShortIntegers(values []uint64, tokens []Token) int {
	values = values[:len(tokens)]
	for i, t := range tokens {
		if first := s.buf[t.start] - '0'; s.layout.Longest == 1 && t.end-t.start == 1 && first <= 9 {
			values[i] = uint64(first)
			continue
		}
		x := leadingDigits(s.buf[t.start:], uint(t.end-t.start))
		if t.end-t.start > 8 || !areDigits(x) {
			return i
		}
		values[i] = eightDigits(x)
	}
	return len(tokens)
}

func (s *Scanner) fail(format string, args ...any) {
	s.err = fmt.Errorf("line %d: %s", s.line, fmt.Sprintf(format, args...))
}

// ended reports whether the buffer has the end of the text. After any other
// error, the last token may be cut short, and is not used.
func (s *Scanner) ended() bool { return errors.Is(s.readErr, io.EOF) }

func (s *Scanner) refill() {
	s.pos, s.end = 0, copy(s.buf, s.buf[s.pos:s.end])
	if s.end+readBytes+blockBytes >= len(s.buf) {
		s.buf = append(s.buf, make([]byte, len(s.buf))...)
	}
	fresh := s.buf[s.end : s.end+readBytes]
	var n int
	n, s.readErr = units.ReadAtLeast(s.r, fresh, 1)
	if s.layout.returns {
		EndLinesAtReturns(fresh[:n])
	}
	s.end += n
	s.pos = min(s.skip, s.end)
	s.skip -= s.pos
}

// EndLinesAtReturns turns each CR into a line feed.
func EndLinesAtReturns(text []byte) {
	for i, c := range text {
		if c == '\r' {
			text[i] = '\n'
		}
	}
}

// scanList takes every token, until the batch is full or more text is needed.
func (s *Scanner) scanList() {
	for s.scanPlain(); len(s.tokens) < batchTokens && s.pos < s.end && s.scanOdd(); {
		s.scanPlain()
	}
}

// blockBytes are looked at together, so that no branch waits on a token's length.
const blockBytes = 64

// scanPlain is the inner loop. It stops at whatever needs more thought.
func (s *Scanner) scanPlain() {
	buf := s.buf
	buf[s.end] = '#' // stops the loop
	tokens, n := s.tokens[:cap(s.tokens)], len(s.tokens)
	start, line, delimiters := s.pos, s.line, s.delimiters
scan:
	for block := start; n < batchTokens; block += blockBytes {
		for stops := s.stops((*[blockBytes]byte)(buf[block:])); stops != 0; stops &= stops - 1 {
			end := block + bits.TrailingZeros64(stops)
			kind := s.classes[buf[end]]
			if kind == remark {
				break scan
			}
			if end > start {
				if end-start > MaxToken || delimiters > 1 {
					break scan
				}
				tokens[n] = Token{int32(start), int32(end), line}
				n, delimiters = n+1, 0
			}
			start = end + 1
			switch kind {
			case newline:
				line, delimiters = line+1, 0
			case delimiter:
				delimiters++
			}
		}
	}
	if n > len(s.tokens) {
		s.lastLine = tokens[n-1].Line
	}
	s.tokens, s.pos, s.line, s.delimiters = tokens[:n], start, line, delimiters
}

// stops returns a bit for each byte of a block that is not part of a token.
func (s *Scanner) stops(block *[blockBytes]byte) (mask uint64) {
	t := &s.isStop
	for i := 0; i < blockBytes; i += 8 {
		b := block[i : i+8 : i+8]
		low := t[b[0]] + 2*t[b[1]] + 4*(t[b[2]]+2*t[b[3]])
		high := t[b[4]] + 2*t[b[5]] + 4*(t[b[6]]+2*t[b[7]])
		mask = mask>>8 | uint64(low+16*high)<<56
	}
	return mask
}

// scanOdd takes one comment or token that scanPlain has left, and reports
// whether it could.
func (s *Scanner) scanOdd() bool {
	rest := s.buf[s.pos:s.end]
	n := 0
	for ; n < len(rest) && (s.classes[rest[n]] == inToken || s.classes[rest[n]] == remark); n++ {
		if s.classes[rest[n]] != remark {
			continue
		}
		if undecided := rest[n:]; len(undecided) < commentBytes && !s.ended() && bytes.IndexByte(undecided, '\n') < 0 {
			return false
		}
		// Neither 50% nor 1.#INF is a number and a comment.
		if isComment(rest[n:]) && (n == 0 || rest[n] != '%' && rest[n-1] != '.') {
			break
		}
	}
	switch {
	case n == 0:
		line, ok := s.nextLine()
		s.pos += len(line)
		return ok
	case s.delimiters > 1 && s.lastLine == s.line:
		s.fail("a value is missing before %s", Quote(rest[:n]))
		return false
	case n > MaxToken && !s.layout.Strings:
		s.fail("%s is longer than the limit of %d characters for a value", Quote(rest[:n]), MaxToken)
		return false
	case n == len(rest) && n <= MaxToken && !s.ended():
		return false
	}
	s.tokens = append(s.tokens, Token{int32(s.pos), int32(s.pos + n), s.line})
	s.pos, s.lastLine, s.delimiters = s.pos+n, s.line, 0
	return true
}

// nextLine returns the rest of the line, if it is all at hand.
func (s *Scanner) nextLine() ([]byte, bool) {
	line, _, whole := bytes.Cut(s.buf[s.pos:s.end], []byte{'\n'})
	if len(line) > MaxLine {
		s.fail("a comment or a row of a table is longer than the limit of %d MiB", MaxLine>>20)
		return nil, false
	}
	if !whole && !s.ended() {
		return nil, false
	}
	return line, true
}

// scanRows takes the chosen field of each line.
func (s *Scanner) scanRows() {
	for len(s.tokens) < batchTokens && s.pos < s.end {
		line, ok := s.nextLine()
		if !ok {
			return
		}
		if !isEmpty(line) {
			var start, end, next int
			for range s.layout.column {
				start = end
				if next > len(line) {
					break
				}
				start, end, next = s.layout.nextField(line, next)
			}
			switch {
			case line[0]-'0' > 9 && s.layout.isTotal(line):
				s.fail("%s sums up the table, and is not one of its rows: remove it, or put # before it", Quote(line))
				return
			case start == end && bytes.Count(line, []byte{'"'})%2 == 1:
				s.fail("a quoted cell runs on to the next line: take the line breaks out of the cells")
				return
			case start == end:
				s.fail("column %d has no value", s.layout.column)
				return
			case end-start > MaxToken && !s.layout.Strings:
				s.fail("%s is longer than the limit of %d characters for a value", Quote(line[start:end]), MaxToken)
				return
			}
			s.tokens = append(s.tokens, Token{int32(s.pos + start), int32(s.pos + end), s.line})
		}
		s.pos, s.line = min(s.pos+len(line)+1, s.end), s.line+1
	}
}

func (s *Scanner) makePlain() {
	kept := s.tokens[:0]
	for _, t := range s.tokens {
		if n := len(s.layout.plain(s.Text(t))); n > 0 {
			kept = append(kept, Token{t.start, t.start + int32(n), t.Line})
		}
	}
	s.tokens = kept
}

// Quote returns the start of a token, for a message.
func Quote(token []byte) string {
	const most = 40
	if len(token) > most {
		return fmt.Sprintf("%q...", token[:most])
	}
	return fmt.Sprintf("%q", token)
}
