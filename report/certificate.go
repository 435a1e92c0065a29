package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/certify"
	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/junit"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/picture"
	"github.com/crush-rng/crush/report/internal/record"
	"github.com/crush-rng/crush/report/internal/slice"
	"github.com/crush-rng/crush/report/internal/words"
)

// Certificate draws a certificate: its grounds, the steps, what was not examined and
// the limits, then the verdict with its reasons and advice, and the command that replays it.
func (p Printer) Certificate(w io.Writer, c *certify.Certificate) error {
	if c == nil || slices.ContainsFunc(c.Steps, func(s certify.Step) bool { return s.Result == nil }) {
		return errNoResult
	}
	if p.Format == JUnit {
		return junit.Write(w, certificateSuites(c)...)
	}
	return draw(p, w, c, func(pg *page.Page) {
		pg.Heading("Certification of " + plain.Source(c.Profile.Source))
		pg.Paragraph(certificateSetting(c))
		record.Add(pg, certificateRecord(c))
		for _, list := range groundLists(c) {
			pg.NamedList(list.name, list.items)
		}
		pg.Section("Steps")
		pg.Table(stepColumns, stepRows(c))
		earlierLengths(pg, c)
		pg.Paragraph(digest(c.Profile))
		pg.NamedList("Remarks", c.Remarks)
		pg.NamedList("Not finished", c.Unfinished)
		pg.NamedList("Not examined", c.NotExamined)
		pg.NamedList(unseenTitle, c.Unseen)
		drawLimits(pg, c)
		pg.Pictures(func() []picture.Chart { return picture.Certificate(c) })
		pg.Sheet(func() [][]string { return certificateSheet(c) })
		pg.Verdict(string(c.Verdict), certificateVerdict(c))
		var reasons []string
		for _, r := range c.Reasons {
			reasons = append(reasons, fmt.Sprintf("%s. %s At risk: %s", r.Title, r.Evidence, lowerFirst(r.Harm)))
		}
		pg.List(reasons)
		for _, text := range conclusions(c) {
			pg.Paragraph(text)
		}
		pg.Paragraph(certify.Disclaimer)
		record.Replay(pg, c.Command, c.Profile.Seeded)
	})
}

func lowerFirst(sentence string) string {
	_, first := utf8.DecodeRuneInString(sentence)
	return strings.ToLower(sentence[:first]) + sentence[first:]
}

// certificateSetting says what was certified, and by what.
func certificateSetting(c *certify.Certificate) string {
	p := c.Profile
	parts := []string{"Level " + c.Level.String()}
	if p.Seeded {
		parts = append(parts, fmt.Sprintf("seed %d", p.Seed))
	}
	if c.Shard.Count > 0 {
		parts = append(parts, "shard "+c.Shard.String())
	}
	if len(c.Steps) > 0 && c.Steps[0].Result.Reading != "" {
		parts = append(parts, "read as "+c.Steps[0].Result.Reading)
	}
	text := strings.Join(append(parts, fmt.Sprintf("%d-bit values", p.Bits), "crush "+c.Version), "; ") + "."
	if c.Use != nil {
		text += " The use is " + c.Use.String() + "."
	}
	return text
}

// digest identifies the output that was certified.
func digest(p profile.Profile) string {
	return fmt.Sprintf("SHA-256 of the first %s of output: %s", number.Bytes(int64(p.DigestBytes)), p.Digest)
}

var stepColumns = []page.Column{page.Left("Tests"), page.Left("On"), page.Right("Read"), page.Right("Failed"), page.Left("Verdict")}

func stepRows(c *certify.Certificate) [][]string {
	var rows [][]string
	for _, s := range c.Steps {
		r := s.Result
		if len(r.Tests) == 0 && c.Shard.Count > 0 {
			continue // it is all in other shards
		}
		failed := r.Count(battery.Fail)
		total := failed + r.Count(battery.Suspect) + r.Count(battery.Pass)
		row := []string{stepName(s), s.Subject(), number.Bytes(r.Bytes), fmt.Sprintf("%d of %d", failed, total), string(r.Verdict)}
		switch {
		case total == 0:
			row[2], row[3], row[4] = "", "", "not run"
		case c.BeyondUse(s):
			row[4] = "fails beyond the use"
		case r.Verdict == battery.Fail:
			row[4] = "FAIL"
		case r.Count(battery.Suspect) > 0:
			row[4] += ", " + strconv.Itoa(r.Count(battery.Suspect)) + " suspect"
		}
		rows = append(rows, row)
	}
	return rows
}

// stepName keeps a long list of tests out of a table.
func stepName(s certify.Step) string {
	if len(s.Tests) > 0 {
		return s.Battery + ", " + words.Counted(len(s.Tests), "test")
	}
	return s.Name()
}

func certificateVerdict(c *certify.Certificate) string {
	name := plain.Source(c.Profile.Source)
	text := fmt.Sprintf("%s is accepted at level %s", name, c.Level)
	switch {
	case c.Verdict == battery.Fail:
		text = fmt.Sprintf("%s is refused, for %s", name, words.Counted(len(c.Reasons), "reason"))
	case c.EmptyShard():
		text = fmt.Sprintf("shard %s is empty, and says nothing of %s", c.Shard, name)
	case c.Verdict == battery.Incomplete:
		text = fmt.Sprintf("nothing refuses %s, but level %s was not finished", name, c.Level)
	case c.Shard.Count > 0:
		text = fmt.Sprintf("nothing in shard %s refuses %s; only the merged shards can accept it", c.Shard, name)
	case hasUse(c) && c.Envelope.Covers:
		text += ", for " + c.Use.String()
	case hasUse(c):
		text += ", on tests alone"
	}
	return fmt.Sprintf("%s: %s. Judged %s on %s in %s.",
		strings.ToUpper(string(c.Verdict)), text, words.Counted(c.Statistics, "statistic"), number.Bytes(c.Bytes), words.Span(c.Elapsed))
}

// earlierLengths says why the certificate counts more statistics than its table of steps.
func earlierLengths(pg *page.Page, c *certify.Certificate) {
	earlier := 0
	for _, s := range c.Steps {
		for _, l := range s.Result.Lengths[:max(len(s.Result.Lengths)-1, 0)] {
			earlier += l.Statistics
		}
	}
	if earlier > 0 {
		pg.Paragraph(fmt.Sprintf("The table counts the statistics of the stream battery at its last length. The total also has the %d of its earlier lengths.", earlier))
	}
}

func certificateRecord(c *certify.Certificate) *battery.Record {
	return record.Fullest(slice.Map(c.Steps, func(s certify.Step) *battery.Result { return s.Result }))
}
