package page

import (
	"io"
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter/renderer"

	"github.com/crush-rng/crush/internal/text/pattern"
	"github.com/crush-rng/crush/report/internal/slice"
)

// WriteMarkdown lays the page out with its verdict first, as a job summary wants it.
func (p *Page) WriteMarkdown(w io.Writer) error {
	opening, details, closing := parts(p.without(onlyHTML))
	text, err := stack(slices.Concat(opening, closing, details), block.asMarkdown)
	if err == nil {
		_, err = io.WriteString(w, text)
	}
	return err
}

func (b block) asMarkdown() (string, error) {
	switch {
	case b.Columns != nil:
		titles, rows := b.cells(escapeInline)
		return b.grid(titles, rows, renderer.NewMarkdown())
	case b.Command != "":
		return escapeBlock(b.Text) + "\n\n    " + b.Command, nil
	case b.Items != nil:
		return "- " + strings.Join(slice.Map(b.Items, escapeBlock), "\n- "), nil
	case b.Heading != "":
		return "## " + strings.ReplaceAll(escapeInline(b.Heading), "#", `\#`), nil
	}
	return escapeBlock(b.Text), nil
}

var (
	// inlineMarkup also matches the signs that make a link of a bare address.
	inlineMarkup = pattern.Lazy("[\\\\`*_\\[\\]<>|&~$]|://")
	bareAddress  = pattern.Lazy(`(?i)(www)\.`)
	// blockMarkup matches the start of a heading, a list or a rule, up to its sign.
	blockMarkup = pattern.Lazy(`^([-+#=])|^(\d+)([.)] )`)
)

// escapeInline makes text stand for itself within a line of Markdown.
func escapeInline(text string) string {
	return bareAddress().ReplaceAllString(inlineMarkup().ReplaceAllString(text, `\$0`), `$1\.`)
}

// escapeBlock does so for text that starts a line.
func escapeBlock(text string) string {
	return blockMarkup().ReplaceAllString(escapeInline(strings.TrimSpace(text)), `$2\$1$3`)
}
