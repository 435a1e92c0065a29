package symbols

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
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

// What is looked at closely.
const (
	studiedLines = 2000
	studiedBytes = 16 << 10 // of a line
	maxTitles    = 100
)

var (
	notComment = regexp.MustCompile(`^#(N/A|DIV/0!|NUM!|VALUE!|REF!|NAME\?|NULL!|[0-9a-fA-F]{6}\b)`)
	nesting    = regexp.MustCompile(`^[^\[]{0,80}\[\s*\[(\s*\n|[^\n\]]*\] *, *\[)`)
	// opening is what a program writes before a list, as in x = [ or c(, or the whole
	// part of a constant before its digits.
	opening = regexp.MustCompile(`^([^\[(]*[=:]\s*[\w.]*[\[(]|[\w.]+\(|\s*\d\.(\d{40}|\s*$))`)
)

// cutLines returns the first lines of a sample that have something on them.
func (l *layout) cutLines(sample []byte, whole bool) []line {
	if l.returns = bytes.Count(sample, []byte{'\r'}) > 2*bytes.Count(sample, []byte{'\n'})+1; l.returns {
		sample = bytes.Clone(sample)
		endLinesAtReturns(sample)
	}
	var lines []line
	offset, studied, before := 0, 0, int64(0)
	for text := range bytes.Lines(sample) {
		next := line{bytes.TrimRight(text, "\r\n"), offset, before}
		offset, before = offset+len(text), before+1
		if len(next.text) > studiedBytes {
			next.text = next.text[:studiedBytes]
			if i := bytes.LastIndexAny(next.text, " \t,;"); i > 0 {
				next.text = next.text[:i]
			}
		} else if !whole && offset == len(sample) {
			break
		}
		if rest := bytes.TrimLeft(next.text, padding+",;|"); len(rest) > 0 && !isComment(rest) {
			lines, studied = append(lines, next), studied+len(next.text)
		}
		if len(lines) == studiedLines || len(lines) > 2*maxTitles && studied > 8*studiedBytes {
			break
		}
	}
	return lines
}

// findDelimiter returns the one that nearly all lines have, or 0.
func findDelimiter(body []line) byte {
	for _, c := range []byte("\t;|,") {
		if share(body, func(l line) bool { return len(appendCells(nil, l.text, c)) > 1 }) >= 0.8 {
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
	for range maxTitles {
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
	n := len(opening.Find(first.text))
	if n > 0 && first.text[n-1] != '[' && first.text[n-1] != '(' {
		n = bytes.IndexByte(first.text, '.') + 1
	}
	if first.text, first.offset = first.text[n:], first.offset+n; len(bytes.TrimSpace(first.text)) == 0 && len(lines) > 1 {
		return lines[1:]
	}
	return lines
}

// share returns the part of some items of which something is true.
func share[T any](items []T, is func(T) bool) float64 {
	n := 0
	for _, item := range items {
		if is(item) {
			n++
		}
	}
	return float64(n) / float64(max(len(items), 1))
}

// tally counts the items that are alike.
func tally[T comparable](items []T) map[T]int {
	counts := map[T]int{}
	for _, item := range items {
		counts[item]++
	}
	return counts
}

// usual returns the most common measure of some items, the larger of two that tie,
// and the part of the items that have it.
func usual[T any](items []T, measure func(T) int) (value int, part float64) {
	counts := map[int]int{}
	for _, item := range items {
		m := measure(item)
		if counts[m]++; counts[m] > counts[value] || counts[m] == counts[value] && m > value {
			value = m
		}
	}
	return value, float64(counts[value]) / float64(max(len(items), 1))
}
