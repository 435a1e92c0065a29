package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/entropy"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/junit"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/picture"
	"github.com/crush-rng/crush/report/internal/record"
	"github.com/crush-rng/crush/report/internal/words"
)

// Entropy draws an assessment of raw noise: the estimates, the tests that were asked
// for, and then the min-entropy with the estimator that sets it.
func (p Printer) Entropy(w io.Writer, r *entropy.Result) error {
	if r == nil || r.Whole() && r.Binding == nil {
		return errNoResult
	}
	if p.Format == JUnit {
		return junit.Write(w, entropySuite(r))
	}
	return draw(p, w, r, func(pg *page.Page) {
		pg.Heading(entropyTitle(r))
		pg.Paragraph(entropySetting(r))
		record.Add(pg, r.Record)
		estimateTable(pg, r)
		bitTable(pg, r)
		windowSummary(pg, r)
		iidTable(pg, r.IID)
		healthTable(pg, r)
		pg.Pictures(func() []picture.Chart { return picture.Entropy(r) })
		pg.Sheet(func() [][]string { return entropySheet(r) })
		pg.Verdict(entropyVerdict(r))
		pg.List(slices.Concat(entropyWarnings(r), entropyReasons(r)))
		pg.NamedList("What the samples are worth", conditioningNotes(r.Conditioning))
		pg.Paragraph(entropy.Disclaimer)
		record.Replay(pg, r.Command, false)
	})
}

func entropyTitle(r *entropy.Result) string {
	title := "Min-entropy of " + plain.Source(r.Source)
	if r.Shard.Count > 0 {
		title += ", shard " + r.Shard.String()
	}
	return title
}

func grouped(n int) string { return humanize.Comma(int64(n)) }

// bitsOfEntropy rounds down to four decimals, so that a figure which is copied into a
// claim holds. It cuts the digits, since 0.57 times 10,000 falls just short of 5,700.
func bitsOfEntropy(x float64) string {
	whole, decimals, _ := strings.Cut(strconv.FormatFloat(max(x, 0), 'f', -1, 64), ".")
	return whole + "." + (decimals + "0000")[:4]
}

func entropySetting(r *entropy.Result) string {
	text := fmt.Sprintf("By NIST SP 800-90B, on %s samples of %s", grouped(r.Samples), words.Counted(r.Bits, "bit"))
	if r.Restart != nil {
		text += " from 1,000 restarts"
	}
	if r.Reading != "" {
		text += ", read as " + r.Reading
	}
	values := words.Counted(r.Distinct, "distinct value")
	if len(r.Assessed) < r.Bits {
		text += fmt.Sprintf(". The standard takes up to eight bits, so the estimates are of the lowest that vary, bits %s, with %s", number.Ranges(r.Assessed), values)
	} else {
		text += ", with " + values
	}
	if r.Seed != nil {
		text += fmt.Sprintf(". Seed %d", *r.Seed)
	}
	return text + fmt.Sprintf(". Assessed by crush %s in %s.", r.Version, words.Span(r.Elapsed))
}

// entropyVerdict has no tone where nothing was judged.
func entropyVerdict(r *entropy.Result) (tone, text string) {
	outcome := r.Outcome()
	switch {
	case r.Shard.Count > 0:
		text = "This is one shard. Merge them all with crush report for the estimate."
	case r.Missing != nil:
		text = "There is no estimate, as shards are missing: " + number.Ranges(r.Missing) + "."
	default:
		text = fmt.Sprintf("The min-entropy is %s bits per sample of %s.", bitsOfEntropy(r.MinEntropy), words.Counted(r.Bits, "bit"))
		if r.Samples < entropy.StandardSamples {
			text += " That rests on too few samples."
		}
	}
	switch {
	case r.Baseline != nil:
		return string(outcome), strings.ToUpper(string(outcome)) + " against the baseline: " + lowerFirst(text)
	case outcome == battery.Pass && (r.Checks == nil || !r.Whole()):
		return "", text
	}
	return string(outcome), strings.ToUpper(string(outcome)) + ": " + lowerFirst(text)
}

func entropyWarnings(r *entropy.Result) (items []string) {
	if r.Unread {
		items = append(items, "Warning: only the first "+grouped(r.Samples)+" samples were assessed, as there was no room for more. Give --samples to accept that, or --skip to assess the rest.")
	}
	if d := r.Dip; d != nil {
		items = append(items, fmt.Sprintf("Warning: the source is not stationary. From sample %s to %s it has only %s bits per sample, which the estimate of the whole hides.",
			grouped(d.From), grouped(d.To), bitsOfEntropy(d.MinEntropy)))
	}
	for _, warning := range r.Warnings {
		items = append(items, "Warning: "+lowerFirst(warning))
	}
	return items
}

func entropyReasons(r *entropy.Result) (items []string) {
	if e := r.Binding; e != nil {
		lead := "The min-entropy is set by"
		if e.PerSample(len(r.Assessed)) != r.MinEntropy {
			lead = "The lowest estimate, " + bitsOfEntropy(e.PerSample(len(r.Assessed))) + ", is from"
		}
		items = append(items, fmt.Sprintf("%s the %s estimator, on %s. %s", lead, estimatorName(e.Name), datasetName(e.Of), e.Note))
	}
	if t := r.Restart; t != nil && r.Whole() {
		if t.Given == 0 {
			items = append(items, "The initial estimate is that of the restarts themselves. The standard wants that of a separate capture: give it with --initial.")
		}
		if r.MinEntropy == 0 && min(t.Initial, t.Rows, t.Columns) > 0 {
			items = append(items, "A source that fails a restart test is awarded no entropy.")
		}
	}
	for _, c := range r.Checks {
		if c.Verdict == battery.Fail {
			c.Seen = "Failed: " + lowerFirst(c.Seen)
		}
		items = append(items, c.Seen)
	}
	return append(items, entropyChanges(r)...)
}

func entropyChanges(r *entropy.Result) []string {
	c := r.Baseline
	if c == nil {
		return nil
	}
	text := fmt.Sprintf("The baseline has %s, and the estimate is not more than %.4g%% below that.", bitsOfEntropy(c.MinEntropy), 100*c.Tolerance)
	if c.Fell {
		text = fmt.Sprintf("The estimate has fallen by %.0f%% from the baseline's %s, where %.4g%% is allowed.",
			100*(1-r.MinEntropy/c.MinEntropy), bitsOfEntropy(c.MinEntropy), 100*c.Tolerance)
	}
	if c.Samples != r.Samples {
		text += " The baseline has " + grouped(c.Samples) + " samples, and more samples tend to give a higher estimate."
	}
	items := []string{text}
	for _, change := range []struct {
		what   string
		checks []string
	}{{"New failures", c.New}, {"Known failures", c.Known}, {"No longer failing", c.Fixed}} {
		if change.checks != nil {
			items = append(items, change.what+": "+strings.Join(change.checks, ", ")+".")
		}
	}
	return items
}

func conditioningNotes(c entropy.Conditioning) []string {
	if c.Credited == 0 {
		return nil
	}
	kind := "A vetted conditioner"
	if c.Estimate > 0 {
		kind = "The conditioner, which is not vetted,"
	}
	return []string{
		fmt.Sprintf("At %s bits each, %s samples hold the entropy for a %d-bit seed.", bitsOfEntropy(c.Credited), humanize.Comma(c.SeedSamples), entropy.SeedBits),
		fmt.Sprintf("%s makes %s samples into %d bits with %s bits of entropy.", kind, humanize.Comma(c.In), c.Out, bitsOfEntropy(c.Entropy)),
		fmt.Sprintf("For %d bits with full entropy, give %s samples to a vetted one, such as SHA-256.", entropy.SeedBits, humanize.Comma(c.FullSamples)),
	}
}
