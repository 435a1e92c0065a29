package symbols

import (
	"bytes"
	"slices"
	"strings"

	"github.com/crush-rng/crush/generators/external/internal/count"
	"github.com/crush-rng/crush/generators/external/internal/text"
	"github.com/crush-rng/crush/internal/text/pattern"
)

// A layout says where the symbols of a text are.
type layout struct {
	// delimiter parts the columns of a table. Zero stands for white space.
	delimiter byte
	// columns are those to read, from 0, or nil for the whole of each line.
	columns []int
	unit    unit
	// hyphens is set if they part numbers, as in 3-17-22-41.
	hyphens bool
	// nested is set if brackets end the rows, and not lines, as in JSON's [[1, 2], [2, 1]].
	nested bool
	// returns is set if lines end in CR alone.
	returns      bool
	headingBytes int
	headingLines int64
	// titled is set if the heading has more than comments.
	titled bool
}

// A line is one of the sample that is neither empty nor a comment.
type line struct {
	text   []byte
	offset int
	before int64 // lines
}

var (
	notComment = pattern.Lazy(`^#(N/A|DIV/0!|NUM!|VALUE!|REF!|NAME\?|NULL!|[0-9a-fA-F]{6}\b)`)
	nesting    = pattern.Lazy(`^[^\[]{0,80}\[\s*\[(\s*\n|[^\n\]]*\] *, *\[)`)
	// opening is what a program writes before a list, as in x = [ or c(, or the whole
	// part of a constant before its digits.
	opening = pattern.Lazy(`^([^\[(]*[=:]\s*[\w.]*[\[(]|[\w.]+\(|\s*\d\.(\d{40}|\s*$))`)
)

// cutLines returns the first lines of a sample that have something on them.
func (l *layout) cutLines(sample []byte, whole bool) (lines []line) {
	l.returns = text.EachLine(sample, whole, func(text []byte, offset int, before int64) bool {
		rest := bytes.TrimLeft(text, padding+",;|")
		if len(rest) == 0 || isComment(rest) {
			return false
		}
		lines = append(lines, line{text, offset, before})
		return true
	})
	return lines
}

// findDelimiter returns the one that nearly all lines have, or 0.
func findDelimiter(body []line) byte {
	for _, c := range []byte("\t;|,") {
		if count.Share(body, func(l line) bool { return len(appendCells(nil, l.text, c)) > 1 }) >= 0.8 {
			return c
		}
	}
	return 0
}

// appendCells cuts a line at the delimiters that are not in quotes.
func appendCells(cells [][]byte, text []byte, delimiter byte) [][]byte {
	text = bytes.TrimRight(text, "\r\n")
	if delimiter == 0 {
		return slices.AppendSeq(cells, bytes.FieldsSeq(text))
	}
	start, quoted := 0, false
	for i, c := range text {
		if quoted = quoted != (c == '"'); c == delimiter && !quoted {
			cells, start = append(cells, text[start:i]), i+1
		}
	}
	return append(cells, text[start:])
}

// cells returns those of a line, without their padding.
func (l *layout) cells(text []byte) []string {
	var cells []string
	for _, cell := range appendCells(nil, text, l.delimiter) {
		cells = append(cells, strings.Trim(string(cell), padding))
	}
	return cells
}

// chosen returns the cells of a line that are to be read.
func (l *layout) chosen(text []byte) []string {
	cells := l.cells(text)
	if l.columns == nil {
		return cells
	}
	var chosen []string
	for _, column := range l.columns {
		if column < len(cells) {
			chosen = append(chosen, cells[column])
		}
	}
	return chosen
}

// words returns those of a line that are to be read, as they are written.
func (l *layout) words(text []byte) []string {
	words := strings.FieldsFunc(strings.Join(l.chosen(text), " "), func(c rune) bool {
		return strings.ContainsRune(padding+",;|", c) || l.hyphens && (c == '-' || c == '+')
	})
	if i := slices.IndexFunc(words, func(w string) bool { return isComment([]byte(w)) }); i >= 0 {
		return words[:i]
	}
	return words
}

// isTotal reports whether the first cell of a row says that it sums up a table.
func isTotal(cell []byte) bool {
	if len(cell) < len("sum") || cell[0] <= '9' && cell[0] != '"' {
		return false
	}
	label := strings.ToLower(strings.Trim(string(cell), padding+":"))
	return slices.Contains([]string{"total", "totals", "sum", "mean", "average"}, label)
}

// skipHeading leaves out the lines at the top that are titles, and returns the rest.
func (l *layout) skipHeading(lines []line, isTitle func(line) bool) []line {
	for range text.MaxTitles {
		if len(lines) < 2 || !isTitle(lines[0]) {
			break
		}
		lines, l.titled = lines[1:], true
	}
	l.headingBytes, l.headingLines = lines[0].offset, lines[0].before
	return lines
}

// skipOpening leaves out what stands before the first symbol.
func skipOpening(lines []line) []line {
	first := &lines[0]
	n := len(opening().Find(first.text))
	if n > 0 && first.text[n-1] != '[' && first.text[n-1] != '(' {
		n = bytes.IndexByte(first.text, '.') + 1
	}
	first.text, first.offset = first.text[n:], first.offset+n
	if len(bytes.TrimSpace(first.text)) == 0 && len(lines) > 1 {
		return lines[1:]
	}
	return lines
}
