package page

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/crush-rng/crush/internal/text/pattern"
	"github.com/crush-rng/crush/report/internal/picture"
)

// A document is a page in the order of HTML. Its strings are text, and the template
// escapes them.
type document struct {
	Title   string
	Intro   []block
	Verdict *block
	Reasons []block
	Charts  []picture.Chart
	Details []block
}

var (
	//go:embed page.html
	layout string
	//go:embed style.css
	style string
)

// WriteHTML lays the page out as one file, which runs no script and makes no
// request: its verdict first, then its pictures, and then what led up to the verdict.
func (p *Page) WriteHTML(w io.Writer) error {
	t, err := template.New("page").Funcs(template.FuncMap{
		"style": func() template.CSS { return template.CSS(style) },
		// A chart escapes its own text.
		"svg":   func(c picture.Chart) template.HTML { return template.HTML(c.SVG()) },
		"class": cellClass,
		"split": splitVerdict,
		"lead":  splitLead,
	}).Parse(layout)
	if err != nil {
		return err
	}
	opening, details, closing := parts(p.without(notHTML))
	d := document{Details: details}
	if len(opening) > 0 {
		d.Title, d.Intro = opening[0].Heading, opening[1:]
	}
	if len(closing) > 0 {
		d.Verdict, d.Reasons = &closing[0], closing[1:]
	}
	if p.charts != nil {
		d.Charts = p.charts()
	}
	d.shorten()
	return t.Execute(w, d)
}

// shorten moves most of a long list of reasons behind the charts, so that these
// stay near the top.
func (d *document) shorten() {
	const longest, kept = 10, 6
	var rest []string
	for i, b := range d.Reasons {
		if len(b.Items) > longest && len(d.Charts) > 0 {
			rest = append(rest, b.Items[kept:]...)
			d.Reasons[i].Items = slices.Concat(b.Items[:kept], []string{fmt.Sprintf("%d more follow the pictures.", len(b.Items)-kept)})
		}
	}
	if rest != nil {
		d.Details = append([]block{{Heading: "Further findings"}, {Items: rest}}, d.Details...)
	}
}

var (
	verdictCell = pattern.Lazy(`^(FAIL|SUSPECT|INCOMPLETE|PASS|pass|skipped)\b`)
	verdictWord = pattern.Lazy(`^([A-Z]{4,}[a-z ]*): (.*)`)
	itemLead    = pattern.Lazy(`^(Test \d+, [^.:]{1,60}:|[^.: ]+( [^.: ]+){0,3}[.:]) `)
)

// cellClass says how a cell is set.
func cellClass(t block, column int, text string) string {
	const longest = 24 // letters that are kept on one line
	classes := []string{strings.ToLower(verdictCell().FindString(text))}
	if column < len(t.Columns) && t.Columns[column].Right {
		classes = append(classes, "number")
	}
	if slices.ContainsFunc(strings.Fields(text), func(word string) bool { return len(word) > longest }) {
		classes = append(classes, "long")
	}
	return strings.TrimSpace(strings.Join(classes, " "))
}

// splitVerdict parts a conclusion such as "FAIL: 1 of 3 failed" into its word,
// which may be empty, and the rest.
func splitVerdict(text string) [2]string {
	if parts := verdictWord().FindStringSubmatch(text); parts != nil {
		return [2]string{parts[1], parts[2]}
	}
	return [2]string{"", text}
}

// splitLead parts an item into the few words that name it, if any, and the rest.
func splitLead(text string) [2]string {
	lead := itemLead().FindString(text)
	return [2]string{lead, text[len(lead):]}
}
