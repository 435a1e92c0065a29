package page

import (
	"fmt"
	"strings"
	"testing"
)

func TestCSVOfAPage(t *testing.T) {
	for want, layout := range map[string]func(*Page){
		"a,b,c\n1,2,\n,4,3\n": func(pg *Page) {
			pg.Heading("left out")
			pg.Table([]Column{Left("a"), Left("b")}, [][]string{{"1", "2"}})
			pg.Table([]Column{Left("c"), Left("b")}, [][]string{{"3", "4"}})
		},
		"Text\nno table\n\"so, words\"\n": func(pg *Page) {
			pg.Heading("no table")
			pg.List([]string{"so, words"})
		},
	} {
		var got strings.Builder
		var pg Page
		layout(&pg)
		if err := pg.WriteCSV(&got); err != nil || got.String() != want {
			t.Errorf("got %q and error %v, want %q", got.String(), err, want)
		}
	}
}

func TestInert(t *testing.T) {
	for field, want := range map[string]string{
		"-1.5e-07": "-1.5e-07", "lcg:m=2^31-1,a=7": "lcg:m=2^31-1,a=7", "=A1": "'=A1", "\" +1+1": "'\" +1+1", "-1-1": "'-1-1",
		"@x": "'@x", "\t=1": `\t=1`, "a;=1": "a;'=1", "-Inf": "'-Inf",
	} {
		if got := inert(field); got != want {
			t.Errorf("%q: got %q, want %q", field, got, want)
		}
	}
}

func TestEscapeBlock(t *testing.T) {
	for text, want := range map[string]string{
		"# a": `\# a`, "- a": `\- a`, "12. a": `12\. a`, "    a": "a", "1.5 a": "1.5 a",
		"https://a.example": `https\://a.example`, "www.a.example": `www\.a.example`, "![a](b)": `!\[a\](b)`,
	} {
		if got := escapeBlock(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestWideTableIsCutToFit(t *testing.T) {
	columns, row := []Column{Left("key")}, []string{"k"}
	for i := range 12 {
		columns, row = append(columns, Right(fmt.Sprintf("long-title-%02d", i))), append(row, fmt.Sprintf("cell-%02d", i))
	}
	var pg Page
	pg.WideTable(append(columns, Right("empty")), [][]string{append(row, "")}, len(row))
	var out strings.Builder
	if err := pg.WriteText(&out, false); err != nil {
		t.Fatal(err)
	}
	text := out.String()
	// Five titles of 13 letters, with their padding, fit beside the key.
	if strings.Count(text, " key ") != 3 || strings.Count(text, "long-title-") != 12 || strings.Count(text, "cell-") != 12 || strings.Contains(text, "empty") {
		t.Errorf("got\n%s", text)
	}
	for line := range strings.Lines(text) {
		if len(line) > Width+1 {
			t.Errorf("too wide: %q", line)
		}
	}
}
