// Package args reads a description such as "gamma:shape=2,rate=1".
package args

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/generators/variates/internal/table"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// Required is the fallback of a parameter that must be given. It is beyond every
// default, even one that is worked out from other parameters.
const Required = -math.MaxFloat64

// Args are a name and its parameters. A getter that meets a fault returns a
// harmless value and keeps the first fault for Err, so that callers check once.
type Args struct {
	Name   string
	keys   []string
	values map[string]string
	err    error
}

// Split reads a description.
func Split(text string) *Args {
	name, rest, _ := strings.Cut(text, ":")
	a := &Args{Name: strings.ToLower(strings.TrimSpace(name)), values: map[string]string{}}
	if strings.TrimSpace(rest) == "" {
		return a
	}
	for field := range strings.SplitSeq(rest, ",") {
		key, value, _ := strings.Cut(field, "=")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		switch {
		case value == "":
			a.Fail("%q is not of the form key=value (a list is written 1/2/3)", field)
		case a.Has(key):
			a.Fail("parameter %s is given twice", key)
		default:
			a.keys = append(a.keys, key)
			a.values[key] = value
		}
	}
	return a
}

// String returns the description, less the parameters that were taken.
func (a *Args) String() string {
	text, separator := a.Name, ":"
	for _, key := range a.keys {
		text += separator + key + "=" + a.values[key]
		separator = ","
	}
	return text
}

// Err returns the first fault.
func (a *Args) Err() error { return a.err }

// Fail records a fault.
func (a *Args) Fail(format string, values ...any) { a.Check(fmt.Errorf(format, values...)) }

// Check records a fault, if err is one.
func (a *Args) Check(err error) {
	if a.err == nil {
		a.err = err
	}
}

// Allow refuses every parameter that a synopsis such as "shape, rate=1 or scale"
// does not name, and any two that it joins by "or".
func (a *Args) Allow(synopsis string) {
	var known []string
	for choice := range strings.SplitSeq(synopsis, ", ") {
		var given []string
		for item := range strings.SplitSeq(choice, " or ") {
			key, _, _ := strings.Cut(item, "=")
			if known = append(known, key); a.Has(key) {
				given = append(given, key)
			}
		}
		if len(given) > 1 {
			a.Fail("give %s or %s, not both", given[0], given[1])
		}
	}
	for _, key := range a.keys {
		if !slices.Contains(known, key) {
			a.Check(suggest.Unknown("parameter", key, known))
		}
	}
}

// Has reports whether a parameter is given.
func (a *Args) Has(key string) bool { return a.values[key] != "" }

// Text returns a parameter as it was written, or "".
func (a *Args) Text(key string) string { return a.values[key] }

// Take is like Text, and removes the parameter.
func (a *Args) Take(key string) string {
	text := a.values[key]
	delete(a.values, key)
	a.keys = slices.DeleteFunc(a.keys, func(k string) bool { return k == key })
	return text
}

// Float returns a parameter that is a number.
func (a *Args) Float(key string, fallback float64) float64 {
	if !a.Has(key) {
		if fallback == Required {
			a.Fail("parameter %s is missing", key)
			return 1
		}
		return fallback
	}
	x, err := table.Number(a.values[key])
	if err != nil {
		if n, err := number.Big(a.values[key]); err == nil && n.IsInt64() {
			return float64(n.Int64())
		}
		a.Fail("parameter %s: %w", key, err)
		return 1
	}
	return x
}

// Positive returns a parameter that is above 0, and neither so large nor so
// small that its square is lost.
func (a *Args) Positive(key string, fallback float64) float64 {
	if x := a.Float(key, fallback); x <= 0 {
		a.Fail("%s is %s, and must be above 0", key, a.values[key])
	}
	return a.Between(key, fallback, 1e-150, 1e150)
}

// Between returns a parameter that is from least to most.
func (a *Args) Between(key string, fallback, least, most float64) float64 {
	x := a.Float(key, fallback)
	if x < least || x > most {
		a.Fail("%s is %s, and must be from %s to %s", key, a.values[key], brief(least), brief(most))
		return min(max(1, least), most)
	}
	return x
}

func brief(x float64) string {
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(x, 'g', -1, 64))
}

// Whole returns a parameter that is a whole number from least to most.
func (a *Args) Whole(key string, fallback, least, most float64) float64 {
	x := a.Between(key, fallback, least, most)
	if x != math.Floor(x) {
		a.Fail("%s is %s, and must be a whole number", key, a.values[key])
	}
	return math.Floor(x)
}

// Rows returns a parameter that is a file of numbers, or one row of numbers
// between slashes.
func (a *Args) Rows(key string) [][]float64 {
	text := a.values[key]
	if text == "" {
		a.Fail("parameter %s is missing", key)
		return [][]float64{{1}}
	}
	var row []float64
	for field := range strings.SplitSeq(text, "/") {
		x, err := table.Number(field)
		if err != nil {
			rows, fileErr := table.File(text)
			if fileErr == nil {
				return rows
			}
			if len(row) == 0 || strings.ContainsAny(text, `\_`) {
				err = fileErr
			}
			a.Fail("parameter %s: %w", key, err)
			return [][]float64{{1}}
		}
		row = append(row, x)
	}
	return [][]float64{row}
}

// List is like Rows for one row or one column. It is nil if not given.
func (a *Args) List(key string) []float64 {
	if !a.Has(key) {
		return nil
	}
	rows := a.Rows(key)
	if len(rows) > 1 && len(rows[0]) > 1 {
		a.Fail("%s has %d rows of %d numbers, and must be one row or one column", a.values[key], len(rows), len(rows[0]))
	}
	return slices.Concat(rows...)
}
