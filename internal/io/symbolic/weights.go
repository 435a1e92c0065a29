package symbolic

import (
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/text/bom"
	"github.com/crush-rng/crush/internal/text/pattern"
)

// weighted matches a label and its weight, which may be a percentage or a fraction.
var weighted = pattern.Lazy(`^"?(.*?)"?\s*[\s,;:=|]\s*"?(\d*[.,]?\d+(?:[eE][-+]?\d+)?)\s*(?:%|/\s*(\d+))?"?[\s,;]*$`)

// cellBreak matches what parts two cells, and is no decimal comma.
var cellBreak = pattern.Lazy(`[;\t]|\D,|,\D`)

// readWeights takes the labels and weights from a file that has one of each on a line,
// below any heading. It reports whether there is such a file. One whose labels are all
// plain numbers is not: that is a table of a numeric distribution.
func (d *Dist) readWeights(path string) bool {
	const mostBytes = 16 << 20
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > mostBytes {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	text, err := io.ReadAll(bom.Decode(file))
	if err != nil {
		return false
	}
	var labels []string
	var weights []float64
	firstHasCells := false
	for line := range strings.FieldsFuncSeq(string(text), func(c rune) bool { return c == '\n' || c == '\r' }) {
		line = strings.TrimSpace(line)
		m := weighted().FindStringSubmatch(line)
		if strings.Trim(line, ",;") == "" || line[0] == '#' {
			continue
		}
		hasCells := cellBreak().MatchString(strings.TrimRight(line, ",;"))
		if len(labels) == 1 && hasCells && !firstHasCells && strings.Contains(labels[0], " ") {
			labels, weights = nil, nil // that was a title that ends in a number
		}
		if labels == nil {
			firstHasCells = hasCells
		}
		switch {
		case m == nil && labels == nil:
			continue
		case m == nil:
			return false
		}
		weight, _ := strconv.ParseFloat(strings.Replace(m[2], ",", ".", 1), 64) // too large a one is refused later
		if below, err := strconv.ParseFloat(m[3], 64); err == nil {
			weight /= below
		}
		labels, weights = append(labels, m[1]), append(weights, weight)
	}
	// The first may be a title that ends in a number.
	if len(labels) < 2 || labels[0] != "00" && !slices.ContainsFunc(labels[1:], isWord) {
		return false
	}
	d.Labels, d.Weights = labels, weights
	return true
}

func isWord(label string) bool {
	return label == "00" || strings.Trim(label, "+-.,; \t0123456789") != "" && !isFloat(label)
}

func isFloat(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}
