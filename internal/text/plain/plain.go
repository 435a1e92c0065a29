// Package plain makes names and text from outside fit to be shown.
package plain

import (
	"strconv"
	"strings"
	"unicode"
)

// Line spells out the characters that a terminal would obey or hide, the ends of
// lines among them.
func Line(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return out.String()
}

// Lines is [Line] for each line of a text.
func Lines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Line(line)
	}
	return strings.Join(lines, "\n")
}

// Source names a source in a sentence.
func Source(name string) string {
	if name == "-" {
		return "standard input"
	}
	return name
}
