// Package args reads a name with parameters, such as "gamma:shape=2,rate=1" or
// "mrg:m=2^31-1,a=5/0/7". Generators, distributions, point sets and batteries are all
// written this way.
//
//	a := args.Split(text)
//	a.Allow("n", "rate=1 or scale")
//	n, rate := a.Int("n", 1, 100), a.Positive("rate", 1)
//	if err := a.Err(); err != nil { … }
package args

import (
	"fmt"
	"slices"
	"strings"

	"github.com/crush-rng/crush/internal/text/pattern"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// Args are a name and its parameters. A getter that meets a fault returns a
// harmless value and keeps the first fault for Err, so that callers check once.
type Args struct {
	// Name is what comes before the colon, in lower case.
	Name   string
	keys   []string
	values map[string]string
	err    error
}

// Split reads a description. It ignores empty fields, and spaces around the name,
// the keys and the values.
func Split(text string) *Args {
	name, rest, _ := strings.Cut(text, ":")
	a := &Args{Name: strings.ToLower(strings.TrimSpace(name)), values: map[string]string{}}
	for field := range strings.SplitSeq(rest, ",") {
		key, value, _ := strings.Cut(field, "=")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		switch {
		case strings.TrimSpace(field) == "":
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

var startsWithKey = pattern.Lazy(`^\s*(\w+\s*=|,|$)`)

// SplitLeading is like [Split], and lets the first parameter leave out the given key.
// With the key "file", "c:rng.c,next=f" stands for "c:file=rng.c,next=f".
func SplitLeading(text, key string) *Args {
	name, rest, _ := strings.Cut(text, ":")
	if startsWithKey().MatchString(rest) {
		return Split(text)
	}
	return Split(name + ":" + key + "=" + rest)
}

// Cut removes one parameter from a description and returns its value, or "". The
// rest stays as it was written, as it may be the name of a file.
func Cut(text, key string) (rest, value string) {
	for i, c := range text {
		if c != ':' && c != ',' {
			continue
		}
		field, after, _ := strings.Cut(text[i+1:], ",")
		if k, v, ok := strings.Cut(field, "="); ok && strings.TrimSpace(k) == key {
			return strings.TrimRight(text[:i+1]+after, ":,"), strings.TrimSpace(v)
		}
	}
	return text, ""
}

// Set returns a description, in its canonical form, with one parameter changed or added.
func Set(text, key, value string) string {
	a := Split(text)
	if !a.Has(key) {
		a.keys = append(a.keys, key)
	}
	a.values[key] = value
	return a.String()
}

// Paths returns all that may name a file in a description: its values, and itself.
func Paths(text string) []string {
	paths := []string{text}
	for _, value := range Split(text).values {
		paths = append(paths, value)
	}
	return paths
}

// String returns the description in its canonical form. Results and checkpoints
// store it, so it must not change.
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
// does not name, and any two that it joins by "or". The synopsis may come in parts.
func (a *Args) Allow(synopsis ...string) {
	all := strings.Join(synopsis, ", ")
	if all == "" && len(a.keys) > 0 {
		a.Fail("it takes no parameters")
	}
	var known []string
	for choice := range strings.SplitSeq(all, ", ") {
		var given []string
		for item := range strings.SplitSeq(choice, " or ") {
			key, _, _ := strings.Cut(item, "=")
			known = append(known, key)
			if a.Has(key) {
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

// Need is like Text for a parameter that must be given.
func (a *Args) Need(key string) string {
	if !a.Has(key) {
		a.Fail("parameter %s is missing", key)
	}
	return a.values[key]
}
