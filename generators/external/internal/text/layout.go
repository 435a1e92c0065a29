package text

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/generators/external/internal/count"
	"github.com/crush-rng/crush/internal/text/pattern"
)

// A Layout says where the values of a text are, and how they are written.
type Layout struct {
	Notation Notation
	// Strings is set if tokens are strings of digits that may be cut anywhere, and
	// so have no limit on their length.
	Strings bool
	// Shortest and Longest are the lengths of the first tokens, less any 0b or 0x.
	Shortest, Longest int
	// Unpadded is set if those tokens differ in length, and none starts with 0.
	Unpadded bool
	// Rounded is an example, in quotes, if many of the integers have lost their last
	// digits, as 1.23e+03 has.
	Rounded string
	// Numbit is what Dieharder's header says of the bits in a value, or zero.
	Numbit int
	// Warning is not "" if the last line of the heading might be a bad value.
	Warning string

	punctuation
	column       int  // from 1, or 0 for every value
	named        bool // the column was found by its name in a row of the heading
	returns      bool // lines end in CR alone
	headingBytes int
	headingLines int64
	titles       int // lines of the heading that are neither empty nor comments
}

// Remarks returns what a reader of the report should know of the layout.
func (l Layout) Remarks() []string {
	var remarks []string
	if l.column > 0 {
		remarks = append(remarks, fmt.Sprintf("column %d", l.column))
	}
	if l.titles > 0 && l.Numbit == 0 {
		remarks = append(remarks, fmt.Sprintf("from line %d", l.headingLines+1))
	}
	if l.decimalComma {
		remarks = append(remarks, "decimal commas")
	}
	if l.thousands != 0 {
		remarks = append(remarks, "digits grouped in threes")
	}
	return remarks
}

// HeadingBytes returns how much of the text comes before its first value.
func (l Layout) HeadingBytes() int { return l.headingBytes }

// AllColumns is the column that stands for every value of a table, row by row.
const AllColumns = "all"

// ErrNoNumbers is the error of [Study] for text of some other kind.
var ErrNoNumbers = errors.New("it is text, but not a list or a table of numbers")

// A row is a line of the sample that is not empty.
type row struct {
	text   []byte
	offset int
	before int64 // lines
}

// What Study looks at closely.
const (
	studiedRows  = 2000
	studiedBytes = 16 << 10 // of a row
)

// MaxTitles is the most lines of a heading, apart from comments.
const MaxTitles = 100

// Study works out the layout of a text from a sample, which is all of it if
// whole is set. The notation may be Unknown. The column is "", a number from 1, a
// name in the header, or [AllColumns].
func Study(sample []byte, whole bool, notation Notation, column string) (Layout, error) {
	l := Layout{Notation: notation}
	var rows, comments []row
	l.returns = EachLine(sample, whole, func(text []byte, offset int, before int64) bool {
		empty := isEmpty(text)
		if !empty {
			rows = append(rows, row{text, offset, before})
		} else if len(rows) == 0 {
			comments = append(comments, row{text, offset, before})
		}
		return !empty
	})
	rows, err := l.readDieharder(rows)
	switch {
	case err != nil:
		return l, err
	case len(rows) == 0 && whole:
		return l, errors.New("it holds no values")
	case len(rows) == 0:
		return l, fmt.Errorf("it has no value within the limit of %d KiB for a heading", len(sample)>>10)
	}
	// No heading reaches into the second half.
	body := rows[len(rows)/2:]
	l.punctuation = punctuate(body, notation, column != "")
	if rows, err = l.findColumn(rows, comments, column); err != nil {
		return l, err
	}
	if l.column > 0 && l.delimiter != 0 {
		// Each column may be written in its own way.
		l.findMark(l.cells(body), true)
	}
	if column == "" && l.thousands == 0 && count.Share(body, mayGroupThousands) > 0.8 {
		return l, fmt.Errorf("a line such as %s may be one number or two: save the numbers without marks of thousands, or choose with --column", Quote(body[0].text))
	}
	if hasAccountingNegatives(body) {
		return l, errors.New("some of its numbers are in parentheses, as accounts write negative ones: save them with minus signs")
	}
	if l.Notation == Unknown {
		l.Notation = vote(l.values(rows[len(rows)/2:]))
	}
	header, rows := l.skipHeading(rows)
	if column == "" {
		if err := l.checkColumns(header, rows, body); err != nil {
			return l, err
		}
	}
	if len(rows) == 0 || l.Notation == Unknown {
		if l.column > 0 {
			return l, fmt.Errorf("column %s does not hold numbers", column)
		}
		return l, ErrNoNumbers
	}
	l.headingBytes, l.headingLines = rows[0].offset, rows[0].before
	if l.mayBeValue(header) {
		l.Warning = fmt.Sprintf("The line %s is taken for a title, and not tested. Put # before it if it is one.", Quote(header))
	}
	l.measure(l.values(rows))
	return l, nil
}

// EachLine shows a function the first lines of a sample, as many as are worth a close look,
// and no more than the start of a long one. The function says if a line has any data. EachLine
// reports whether lines end in CR alone.
func EachLine(sample []byte, whole bool, see func(text []byte, offset int, before int64) bool) (returns bool) {
	if returns = bytes.Count(sample, []byte{'\r'}) > 2*bytes.Count(sample, []byte{'\n'})+1; returns {
		sample = bytes.Clone(sample)
		EndLinesAtReturns(sample)
	}
	offset, studied, rows, before := 0, 0, 0, int64(0)
	for line := range bytes.Lines(sample) {
		text := bytes.TrimRight(line, "\r\n")
		if len(text) > studiedBytes {
			text = text[:studiedBytes]
			if i := bytes.LastIndexAny(text, " \t,;"); i > 0 {
				text = text[:i]
			}
		} else if !whole && offset+len(line) == len(sample) {
			break
		}
		if studied += len(text); rows == studiedRows || rows > 2*MaxTitles && studied > 8*studiedBytes {
			break
		}
		if see(text, offset, before) {
			rows++
		}
		offset, before = offset+len(line), before+1
	}
	return returns
}

var dieharderField = pattern.Lazy(`^\W*(?i:(type|count|numbit))\s*:\s*(\w*)`)

// readDieharder takes the three lines of Dieharder's header, if they are there.
func (l *Layout) readDieharder(rows []row) ([]row, error) {
	fields, end := map[string]string{}, 0
	for i, r := range rows[:min(len(rows), 8)] {
		if m := dieharderField().FindSubmatch(bytes.ToLower(r.text)); m != nil {
			fields[string(m[1])], end = string(m[2]), i+1
		}
	}
	numbit, ok := fields["numbit"]
	if !ok {
		return rows, nil
	}
	if l.Numbit, _ = strconv.Atoi(numbit); l.Numbit < 1 || l.Numbit > 64 {
		return nil, fmt.Errorf("its header has numbit %q, which is not from 1 to 64", numbit)
	}
	kind := cmp.Or(fields["type"], "d")
	if l.Notation = map[string]Notation{"d": Decimal, "i": Decimal, "u": Decimal, "o": Octal, "x": Hex, "b": Binary, "f": Float, "e": Float, "g": Float}[kind]; l.Notation == Unknown {
		return nil, fmt.Errorf("its header has type %q, which is not d, i, u, o, x, b, e, f or g", kind)
	}
	return rows[end:], nil
}

// findColumn settles the column, and returns the rows from the one that names it.
func (l *Layout) findColumn(rows, comments []row, column string) ([]row, error) {
	if column == "" || column == AllColumns {
		return rows, nil
	}
	if n, err := strconv.Atoi(column); err == nil {
		most := 0
		for _, r := range rows {
			most = max(most, len(l.fields(r.text)))
		}
		l.column = n
		if n < 1 || n > most {
			return nil, fmt.Errorf("it has no column %d: its columns count from 1 to %d", n, most)
		}
		return rows, nil
	}
	named := func(field []byte) bool { return bytes.EqualFold(field, []byte(column)) }
	for i, r := range rows[:min(len(rows), MaxTitles)] {
		if l.column = 1 + slices.IndexFunc(l.fields(r.text), named); l.column > 0 {
			if i == len(rows)-1 {
				return nil, errors.New("it holds no values below its header")
			}
			l.named, l.titles = true, i+1
			return rows[i+1:], nil
		}
	}
	// NumPy and gnuplot put the header in a comment.
	for _, r := range comments {
		if l.column = 1 + slices.IndexFunc(l.fields(bytes.TrimLeft(r.text, "#%/ ")), named); l.column > 0 {
			return rows, nil
		}
	}
	return nil, fmt.Errorf("it has no column named %q: its first line is %s, and --column takes a number too", column, Quote(rows[0].text))
}

// cells returns the chosen column of the rows.
func (l *Layout) cells(rows []row) [][]byte {
	var all [][]byte
	for _, r := range rows {
		if fields := l.fields(r.text); l.column <= len(fields) {
			all = append(all, fields[l.column-1])
		}
	}
	return all
}

// values returns the tokens that the rows would give.
func (l *Layout) values(rows []row) [][]byte {
	var all [][]byte
	if l.column > 0 {
		for _, cell := range l.cells(rows) {
			all = append(all, l.plain(bytes.Clone(cell)))
		}
		return all
	}
	for _, r := range rows {
		if all = append(all, l.tokens(r.text)...); len(all) > 4*studiedRows {
			break
		}
	}
	return all
}

// measure notes the lengths of the tokens, and whether integers have lost digits.
func (l *Layout) measure(tokens [][]byte) {
	l.Shortest, l.Unpadded = studiedBytes, true
	var rounded [][]byte
	for i, token := range tokens {
		// The last line of a wrapped string is short anyway.
		if (l.Notation.accepts(token) || len(token) > 128) && i < max(len(tokens)-1, 1) {
			digits := l.Notation.Digits(token)
			l.Shortest, l.Longest = min(l.Shortest, len(digits)), max(l.Longest, len(digits))
			l.Unpadded = l.Unpadded && (digits[0] != '0' || len(digits) == 1)
		}
		if decimals, ok := Decimals(token); ok && decimals < 0 && l.Notation == Decimal {
			rounded = append(rounded, token)
		}
	}
	l.Unpadded = l.Unpadded && l.Shortest < l.Longest && len(tokens) >= 16
	if len(rounded) > 8 && 3*len(rounded) > len(tokens) {
		l.Rounded = Quote(rounded[0])
	}
}
