package plain

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/crush-rng/crush/internal/text/pattern"
)

// quoted matches a text in a shell's single quotes, with any quotes that it holds, or
// else an escaped character, which opens no such text.
var quoted = pattern.Lazy(`'(?:'\\''|[^'])*'|\\.`)

// Command is [Line] for a command of a POSIX shell, and keeps its meaning. Text in
// single quotes that cannot be shown on one line is made by printf instead. Not every
// sh has the shorter $'…'.
func Command(line string) string {
	return Line(quoted().ReplaceAllStringFunc(line, func(word string) string {
		if word[0] != '\'' || !strings.ContainsFunc(word, hidden) {
			return word
		}
		text := strings.ReplaceAll(word[1:len(word)-1], `'\''`, "'")
		// $(…) drops the newlines at the end. A newline is the third character of IFS.
		body := strings.TrimRight(text, "\n")
		newlines := strings.Repeat("${IFS#??}", len(text)-len(body))
		return `"$(printf '` + printfFormat(body) + `')` + newlines + `"`
	}))
}

// hidden reports whether a character may not survive being shown and copied.
func hidden(r rune) bool { return !unicode.IsPrint(r) || r == utf8.RuneError }

var printfEscapes = map[rune]string{'\n': `\n`, '\t': `\t`, '\\': `\\`, '%': "%%"}

// printfFormat returns the format that prints a text, fit to stand in single quotes.
func printfFormat(text string) string {
	var format strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case printfEscapes[r] != "":
			format.WriteString(printfEscapes[r])
		// An old bash looks up ! in its history even here, and a first - starts an option.
		case hidden(r) || r == '\'' || r == '!' || r == '-' && format.Len() == 0:
			for _, b := range []byte(text[:size]) {
				fmt.Fprintf(&format, `\%03o`, b)
			}
		default:
			format.WriteRune(r)
		}
		text = text[size:]
	}
	return format.String()
}
