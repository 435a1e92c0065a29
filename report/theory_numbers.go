package report

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/theory"
)

// decimals returns integers as JSON wants those that may pass 2^53.
func decimals(numbers []*big.Int) []string {
	texts := make([]string, len(numbers))
	for i, n := range numbers {
		texts[i] = n.String()
	}
	return texts
}

// indicesToJSON writes each index as a number, or as a string past 2^53.
func indicesToJSON(indices theory.Indices) []json.RawMessage {
	list := make([]json.RawMessage, len(indices))
	for i, n := range indices {
		format := "%d"
		if n.BitLen() > 53 {
			format = `"%d"`
		}
		list[i] = fmt.Appendf(nil, format, n)
	}
	return list
}

// indexList writes indices, with a range for three or more in a row.
func indexList(indices theory.Indices) string {
	var items []string
	for i := 0; i < len(indices); i++ {
		first, last := indices[i], i
		for last+1 < len(indices) && new(big.Int).Sub(indices[last+1], indices[last]).BitLen() == 1 {
			last++
		}
		switch {
		case first.BitLen() > 30:
			items = append(items, strings.NewReplacer(" + ", "+", " - ", "-").Replace(number.Short(first)))
		case last-i >= 2:
			items, i = append(items, fmt.Sprintf("%d-%d", first, indices[last])), last
		default:
			items = append(items, first.String())
		}
	}
	return strings.Join(items, ", ")
}

// inDigits writes an integer in full if it has at most so many digits, and else
// rounded.
func inDigits(n *big.Int, most int) string {
	if text := n.String(); len(text) <= most {
		return text
	}
	return fmt.Sprintf("%.5e", new(big.Float).SetInt(n))
}

// familyName writes a family of projections as its flag takes it.
func familyName(f theory.Family) string { return words.Joined(f, ",") }

// theorySchema is the version of the JSON of a figure. Fields may be added within
// one.
const theorySchema = 1

// lacks returns the error for a result that no computation could have given.
func lacks(what string) error { return fmt.Errorf("the result cannot be drawn: it has no %s", what) }
