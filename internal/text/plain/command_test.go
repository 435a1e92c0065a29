package plain

import (
	"os/exec"
	"strings"
	"testing"
)

// The shells themselves say what a line means.
func TestCommandKeepsItsMeaning(t *testing.T) {
	words := []string{
		"plain", "", "it's", `a\'b\`, "two\nlines", "ends\n\n", "\n", "-\tn", "100%s\\n\n1", "'\n'", "\\\n\\",
		"\"$HOME\" `date` !!\r", "\x1b[31m\x017", "no\u00a0break\u200b é", "\xff\xfe", "a \n --b",
	}
	line := `printf '%s|' \'`
	for _, word := range words {
		line += " '" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	shown := Command(line)
	if strings.ContainsFunc(shown, hidden) || Command(shown) != shown {
		t.Errorf("%q is not plain", shown)
	}
	for _, shell := range []string{"sh", "bash"} {
		t.Run(shell, func(t *testing.T) {
			if _, err := exec.LookPath(shell); err != nil {
				t.Skip(err)
			}
			got, err := exec.Command(shell, "-c", shown).Output()
			if want := "'|" + strings.Join(words, "|") + "|"; err != nil || string(got) != want {
				t.Errorf("%s\ngives %q and %v\nwant  %q", shown, got, err, want)
			}
		})
	}
}
