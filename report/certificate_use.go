package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/certify"
	"github.com/crush-rng/crush/report/internal/page"
)

const unseenTitle = "What a pass could not have seen"

// hasUse is false for a certificate that was stored before they stated one.
func hasUse(c *certify.Certificate) bool { return c.Use != nil && c.Envelope != nil }

type groundList struct {
	basis certify.Basis
	name  string
	items []string
}

func groundLists(c *certify.Certificate) []groundList {
	g := c.Grounds()
	return []groundList{{certify.Declared, "Declared", g.Declared}, {certify.Proved, "Proved", g.Proved}, {certify.Tested, "Only tested", g.Tested}}
}

func upperFirst(text string) string {
	return strings.ToUpper(text[:min(len(text), 1)]) + text[min(len(text), 1):]
}

// drawLimits sets the limits in a table, and under it the rule of each, by its number.
func drawLimits(pg *page.Page, c *certify.Certificate) {
	if !hasUse(c) {
		return
	}
	rows := [][]string{{"", "The use", "", c.Use.DrawsLog2().String(), c.Use.ParallelLog2().String()}}
	var rules []string
	for i, l := range c.Envelope.Limits {
		rows = append(rows, []string{strconv.Itoa(i + 1), upperFirst(l.Cause.Title()), string(l.Basis), l.Draws.String(), l.Streams.String()})
		rules = append(rules, fmt.Sprintf("Limit %d: %s", i+1, l.Rule))
	}
	pg.Section("Limits")
	pg.Table([]page.Column{page.Right("#"), page.Left("Limit"), page.Left("Basis"), page.Right("Values per stream"), page.Right("Streams")}, rows)
	pg.Paragraph("Each limit on the values assumes the stated number of streams, and each limit on the streams assumes the stated number of values.")
	pg.List(rules)
}

type judgedPart struct {
	part certify.Part
	*certify.Judgement
}

func judgedParts(c *certify.Certificate) []judgedPart {
	var parts []judgedPart
	for _, p := range []judgedPart{{certify.PartEngine, c.Engine}, {certify.PartSeeding, c.Seeding}} {
		if p.Judgement != nil {
			parts = append(parts, p)
		}
	}
	return parts
}

// conclusions follow the verdict: the envelope, and what to do about each part.
func conclusions(c *certify.Certificate) []string {
	if !hasUse(c) {
		return nil
	}
	title := "Envelope"
	switch {
	case c.Engine != nil && c.Engine.Verdict == battery.Incomplete:
		title = "Envelope so far"
	case c.Seeding != nil && c.Seeding.Verdict == battery.Fail && c.Envelope.Draws != certify.CountNone:
		title = "Envelope, with good seeding"
	}
	texts := []string{title + ": " + lowerFirst(c.Envelope.Summary(*c.Use))}
	for _, p := range judgedParts(c) {
		texts = append(texts, fmt.Sprintf("%s: %s. %s", upperFirst(string(p.part)), p.Verdict, p.Advice))
	}
	return texts
}
