package symbols

import (
	"math"
	"slices"
	"strings"

	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/text/number"
)

// shortAlphabets are those of a UUID's variant, and of the last character of base64
// or base32 that has bits to spare.
var shortAlphabets = []string{"89ab", "89AB", "AQgw", "AEIMQUYcgkosw048", "AQ", "AIQY", "AEIMQUY4", "aeimquy4", "ACEGIKMOQSUWY246"}

// smallest returns the least of the usual alphabets that has some symbols, or nil.
func smallest(symbols []string, extra ...string) []string {
	for _, a := range symbolic.Alphabets() {
		extra = append(extra, a.Symbols)
	}
	slices.SortStableFunc(extra, func(a, b string) int { return len(a) - len(b) })
	for _, alphabet := range extra {
		if !slices.ContainsFunc(symbols, func(symbol string) bool { return !strings.Contains(alphabet, symbol) }) {
			return strings.Split(alphabet, "")
		}
	}
	return nil
}

// findAlphabets settles the main alphabet, and that of each place which has its own.
func (r *Reading) findAlphabets(places []int, seen [][]string) error {
	s := &r.Shape
	var all []string
	for _, place := range places {
		all = append(all, seen[place]...)
	}
	all = slices.Compact(slices.Sorted(slices.Values(all)))
	if s.Labels = r.stated.Labels; s.Labels == nil {
		s.Labels = r.mainAlphabet(all, float64(s.Rows)*float64(len(places)))
	}
	if len(s.Labels) == 1 {
		s.Labels = stuckAlphabet(s.Labels)
	}
	own := map[string][]int{}
	for _, place := range places {
		p := symbolic.Place{Number: place + 1}
		var extra []string
		if isUUID := place >= 19 && r.window.fixed[place-1] == "-" && r.window.fixed[place-6] == "-"; isUUID || place == places[len(places)-1] {
			extra = slices.Clone(shortAlphabets)
		}
		// A place has an alphabet of its own if chance cannot have kept it to that.
		if a := smallest(seen[place], extra...); a != nil && float64(s.Rows)*math.Log(float64(len(s.Labels))/float64(len(a))) > 12 {
			p.Alphabet = a
			own[symbolic.List(a)] = append(own[symbolic.List(a)], p.Number)
		}
		s.Places = append(s.Places, p)
	}
	s.Size = len(places)
	for _, p := range s.Places {
		if numbers := own[symbolic.List(p.Alphabet)]; p.Alphabet != nil && numbers[0] == p.Number {
			r.note("In place %s a token has only %s, and is held to that.", number.Ranges(numbers), symbolic.List(p.Alphabet))
		}
	}
	if !slices.ContainsFunc(s.Places, func(p symbolic.Place) bool { return p.Alphabet == nil }) {
		s.Labels = s.Places[0].Alphabet
		for i, p := range s.Places {
			if slices.Equal(p.Alphabet, s.Labels) {
				s.Places[i].Alphabet = nil
			}
		}
	}
	return nil
}

// stuckAlphabet returns an alphabet for characters that never vary. It has others beside
// them, since an alphabet of one character would pass every test.
func stuckAlphabet(seen []string) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(seen, []string{"0", "1"}))))
}

// mainAlphabet returns the usual alphabet that some symbols are from, unless so many
// characters could not have missed the rest of it.
func (r *Reading) mainAlphabet(symbols []string, characters float64) []string {
	usual := smallest(symbols)
	if usual == nil {
		return symbols
	}
	lacking := slices.DeleteFunc(slices.Clone(usual), func(symbol string) bool { return slices.Contains(symbols, symbol) })
	if characters*math.Log(float64(len(usual))/float64(len(symbols))) < 12 {
		return usual
	}
	if len(lacking) <= 8 {
		r.note("No token has %s. If one should, state the alphabet, as in --dist tokens:alphabet=base62.", symbolic.List(lacking))
	}
	return slices.DeleteFunc(usual, func(symbol string) bool { return slices.Contains(lacking, symbol) })
}
