// Package record words what ties a report to its data: the file that was tested, and the
// command that replays the work.
package record

import (
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/report/internal/junit"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
)

// Add says which file was tested and when, if a file was.
func Add(pg *page.Page, r *battery.Record) {
	if r != nil {
		pg.Paragraph("Tested " + Text(r))
	}
}

// Text gives the date, the size and the digest, in words that can follow "tested".
func Text(r *battery.Record) string {
	what := "a file"
	if r.Files > 0 {
		what = words.Counted(r.Files, "file") + ", joined,"
	}
	text := fmt.Sprintf("on %s (UTC): %s of %s bytes", r.Date, what, humanize.Comma(r.Bytes))
	if r.SHA256 == "" {
		return text + ". The run did not wait for its SHA-256, as it does with --hash."
	}
	return text + ", with the SHA-256 " + r.SHA256 + "."
}

// Fullest returns the record of some results of one source, with the digest if any has it.
func Fullest(results []*battery.Result) (fullest *battery.Record) {
	for _, r := range results {
		if fullest == nil || fullest.SHA256 == "" && r.Record != nil {
			fullest = r.Record
		}
	}
	return fullest
}

// Properties returns the same facts for JUnit.
func Properties(r *battery.Record) []junit.Property {
	if r == nil {
		return nil
	}
	list := []junit.Property{{Name: "date", Value: junit.Line(r.Date)}, {Name: "file_bytes", Value: junit.Line(strconv.FormatInt(r.Bytes, 10))}}
	if r.SHA256 != "" {
		list = append(list, junit.Property{Name: "sha256", Value: junit.Line(r.SHA256)})
	}
	return list
}

// Replay adds the command that does the work again, if there is one. Unless it names
// all that decides the data, it needs the same input too.
func Replay(pg *page.Page, command string, selfContained bool) {
	switch {
	case command == "":
	case selfContained:
		pg.Command("Replay:", command)
	default:
		pg.Command("Replay, on the same input:", command)
	}
}
