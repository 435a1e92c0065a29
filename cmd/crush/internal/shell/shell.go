// Package shell writes command lines that can be pasted into a shell.
package shell

import (
	"runtime"
	"strings"

	"github.com/crush-rng/crush/internal/text/pattern"
	"github.com/crush-rng/crush/internal/text/plain"
)

// Line returns a command for this system's shell, as one line that is fit to be shown.
func Line(words ...string) string {
	if runtime.GOOS == "windows" {
		return plain.Line(joinForCmd(words))
	}
	return plain.Command(Join(words...))
}

var plainWord = pattern.Lazy(`^[\w@%+=:,./^-]+$`)

// Join returns the command line that a POSIX shell splits into the given words.
func Join(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if !plainWord().MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// plainForCmd leaves out ^, which cmd.exe drops, so that 2^31 would become 231. It also
// leaves out @, which PowerShell reads as an operator.
var plainForCmd = pattern.Lazy(`^[\w%+=:,./\\-]+$`)

// joinForCmd is [Join] for cmd.exe. PowerShell reads it alike, unless a word has " or $.
func joinForCmd(words []string) string {
	var line string
	// A quote within a word is escaped for the program, but cmd counts it like any other.
	quotedForCmd := false
	addQuote := func(escape string) {
		// Backslashes count double before a quote.
		line += line[len(strings.TrimRight(line, `\`)):] + escape + `"`
		quotedForCmd = !quotedForCmd
	}
	for _, word := range words {
		line += " "
		if plainForCmd().MatchString(word) {
			line += word
			continue
		}
		addQuote("")
		for _, c := range word {
			switch {
			case c == '"':
				addQuote(`\`)
			case !quotedForCmd && strings.ContainsRune("&|<>^", c):
				addQuote("")
				line += string(c)
				addQuote("")
			default:
				line += string(c)
			}
		}
		addQuote("")
	}
	return strings.TrimPrefix(line, " ")
}
