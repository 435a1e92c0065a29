package page

import (
	"fmt"
	"io"
	"runtime"
	"strings"

	"github.com/mattn/go-runewidth"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/crush-rng/crush/internal/text/pattern"
	"github.com/crush-rng/crush/report/internal/slice"
)

// Width is the number of columns that text keeps to.
const Width = 80

// WriteText lays the page out for a terminal, with its verdicts in colour if asked.
func (p *Page) WriteText(w io.Writer, color bool) error {
	var blocks []block
	for _, b := range p.without(onlyHTML) {
		blocks = append(blocks, b.pieces()...)
	}
	text, err := stack(blocks, block.asText)
	if err != nil {
		return err
	}
	if color {
		text = Paint(text)
	}
	_, err = io.WriteString(w, text)
	return err
}

// stack writes blocks with a blank line between them.
func stack(blocks []block, write func(block) (string, error)) (string, error) {
	var out strings.Builder
	for i, b := range blocks {
		text, err := write(b)
		if err != nil {
			return "", err
		}
		if i > 0 {
			out.WriteByte('\n')
		}
		for line := range strings.Lines(text) {
			out.WriteString(strings.TrimRight(line, " \n") + "\n")
		}
	}
	return out.String(), nil
}

func (b block) asText() (string, error) {
	switch {
	case b.Columns != nil:
		titles, rows := b.cells(verbatim)
		fit(titles, rows)
		return b.grid(titles, rows, renderer.NewBlueprint(tw.Rendition{
			Borders: tw.BorderNone, Symbols: tw.NewSymbols(tw.StyleASCII),
			Settings: tw.Settings{Separators: tw.Separators{BetweenColumns: tw.Off}},
		}))
	case b.Command != "":
		return continued(b.Text, b.Command), nil
	case b.Items != nil:
		return strings.Join(slice.Map(b.Items, func(item string) string { return "- " + strings.Join(wrap(item, Width-2), "\n  ") }), "\n"), nil
	}
	return strings.Join(wrap(b.Heading+b.Text, Width), "\n"), nil
}

// continued writes a command under its caption. A long one is continued, before a
// flag, in the shell's way. On Windows it stays whole, as cmd and PowerShell differ in that.
func continued(caption, line string) string {
	if runtime.GOOS == "windows" {
		return caption + "\n  " + line
	}
	text, width, piece, quoted := caption+"\n ", 1, "", false
	flush := func() {
		if width > 1 && width+runewidth.StringWidth(piece) > Width-2 {
			text, width = text+" \\\n   ", 3
		}
		text, width, piece = text+piece, width+runewidth.StringWidth(piece), ""
	}
	for word := range strings.SplitSeq(line, " ") {
		if !quoted && strings.HasPrefix(word, "--") {
			flush()
		}
		piece += " " + word
		quoted = quoted != ((strings.Count(word, "'")-strings.Count(word, `'\''`))%2 == 1)
	}
	flush()
	return text
}

// wrap breaks text into lines at spaces, and inside a word that is too long.
func wrap(text string, width int) []string {
	lines := []string{""}
	for word := range strings.FieldsSeq(text) {
		last := &lines[len(lines)-1]
		if *last != "" && runewidth.StringWidth(*last+" "+word) <= width {
			*last += " " + word
			continue
		}
		if *last == "" {
			lines = lines[:len(lines)-1]
		}
		lines = append(lines, strings.Split(runewidth.Wrap(word, width), "\n")...)
	}
	return lines
}

var (
	verdictWords = pattern.Lazy(`\b(PASS|FAIL|SUSPECT|INCOMPLETE)\b`)
	verdictCodes = map[string]int{"PASS": 32, "FAIL": 31, "SUSPECT": 33, "INCOMPLETE": 33}
)

// Paint colours the verdicts, which are the words in capitals.
func Paint(text string) string {
	return verdictWords().ReplaceAllStringFunc(text, func(word string) string {
		return fmt.Sprintf("\x1b[1;%dm%s\x1b[0m", verdictCodes[word], word)
	})
}
