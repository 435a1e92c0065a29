package textrows

import (
	"strings"
	"unicode"

	"github.com/crush-rng/crush/internal/text/pattern"
)

// spreadsheetError matches what looks like a comment, and stands for a bad value.
var spreadsheetError = pattern.Lazy(`^#(N/A|[A-Z/0]+[!?])`)

// spacedDecimals matches numbers between spaces, whose commas can only be decimal.
var spacedDecimals = pattern.Lazy(`^-?\d+(,\d+)?( +-?\d+(,\d+)?)+$`)

// Fields returns those of a line, with "" for one that is missing.
func (l Layout) Fields(line string) []string {
	if i := strings.IndexByte(line, '#'); i >= 0 && !spreadsheetError().MatchString(line[i:]) {
		line = line[:i]
	}
	text := strings.TrimFunc(line, isBlank)
	switch {
	case strings.Trim(text, ",; \t") == "":
		return nil
	case text == `""`:
		return []string{""} // how CSV writes a missing value in a single column
	}
	separator := separatorOf(text)
	if l == Strict && separator == ',' && strings.Contains(text, " ") && spacedDecimals().MatchString(text) {
		separator = ' '
	}
	if separator == '\t' && line[0] == '\t' {
		text = "\t" + text
	}
	var fields []string
	for _, cell := range cut(text, separator) {
		switch cell = strings.TrimFunc(cell, isPadding); {
		case cell == "" && (separator == ' ' || separator == '\t' && l == Loose):
		case cell == "" || l == Strict:
			fields = append(fields, cell)
		default:
			fields = append(fields, strings.FieldsFunc(cell, isPadding)...)
		}
	}
	if l == Strict {
		// A separator may end a row. After a lone number it marks a missing one.
		if last := len(fields) - 1; last > 1 && fields[last] == "" {
			return fields[:last]
		}
		return fields
	}
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// separatorOf chooses what parts the cells of a line.
func separatorOf(text string) byte {
	switch {
	case strings.Contains(text, ";"):
		return ';'
	case strings.Contains(text, "\t") && !strings.Contains(text, ",\t"):
		return '\t'
	case len(cut(text, ',')) > 1:
		return ','
	}
	return ' '
}

// cut splits a line at each separator that is not between quotes.
func cut(text string, separator byte) (cells []string) {
	start, quoted := 0, false
	for i := range len(text) {
		switch {
		case text[i] == '"':
			quoted = !quoted
		case text[i] == separator && !quoted:
			cells, start = append(cells, text[start:i]), i+1
		}
	}
	return append(cells, text[start:])
}

func isBlank(c rune) bool {
	const byteOrderMark, endOfFile = '\ufeff', '\x1a'
	return unicode.IsSpace(c) || c == byteOrderMark || c == endOfFile
}

func isPadding(c rune) bool { return isBlank(c) || c == '"' }
