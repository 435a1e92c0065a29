package symbols

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/text/pattern"
)

// A splitter gathers characters into tokens.
type splitter struct {
	lines int64
	token []id
}

// each calls a function for each token that some characters complete, with its line.
func (s *splitter) each(ids []id, use func(token []id, line int64) error) error {
	start := 0
	for i, x := range ids {
		if x < wordEnd {
			continue
		}
		if s.token = append(s.token, ids[start:i]...); len(s.token) > symbolic.MaxToken {
			return fmt.Errorf("line %d has a token of %d characters, and the limit is %d", s.lines+1, len(s.token), symbolic.MaxToken)
		}
		if len(s.token) > 0 {
			if err := use(s.token, s.lines+1); err != nil {
				return err
			}
		}
		s.token, start = s.token[:0], i+1
		if x == lineEnd {
			s.lines++
		}
	}
	s.token = append(s.token, ids[start:]...)
	return nil
}

// A window is the part of each token that is read.
type window struct {
	// length is that of every token. If it is 0 they vary, and the last characters are read.
	length int
	// fixed has the character of each place that has only one, or "".
	fixed []string
}

// A tokenCensus counts the characters of tokens, by the length of the token and by place.
type tokenCensus struct {
	*dictionary
	splitter
	byLength [symbolic.MaxToken + 1]sighting
	counts   [symbolic.MaxToken][symbolic.MaxAlphabet]int64
	last     []id
	// rises and falls compare each token with the one before.
	rows, rises, falls int64
}

func newTokenCensus(d *dictionary, lines int64) *tokenCensus {
	return &tokenCensus{dictionary: d, splitter: splitter{lines: lines}}
}

func (c *tokenCensus) add(ids []id) error {
	if len(c.names) > symbolic.MaxAlphabet {
		return undecided{fmt.Errorf("its tokens have more than the limit of %d different characters", symbolic.MaxAlphabet)}
	}
	return c.each(ids, func(token []id, line int64) error {
		c.byLength[len(token)].add(line)
		for place, x := range token {
			c.counts[place][uint8(x)]++
		}
		switch order := slices.CompareFunc(c.last, token, func(a, b id) int { return strings.Compare(c.names[a], c.names[b]) }); {
		case c.rows == 0:
		case order < 0:
			c.rises++
		case order > 0:
			c.falls++
		}
		c.last, c.rows = append(c.last[:0], token...), c.rows+1
		return nil
	})
}

// symbolsAt returns the characters that a place has.
func (c *tokenCensus) symbolsAt(place int) []string {
	var symbols []string
	for x, name := range c.names {
		if c.counts[place][x] > 0 {
			symbols = append(symbols, name)
		}
	}
	return symbols
}

func (c *tokenCensus) settle(r *Reading, whole bool) error {
	lengths, err := c.lengths(r, whole)
	if err != nil {
		return err
	}
	c.forgetStrays()
	s := &r.Shape
	s.Kind, s.Rows, s.Sorted = symbolic.Tokens, c.rows, c.rises+c.falls >= 20 && min(c.rises, c.falls) == 0
	shortest, longest := lengths[0], lengths[len(lengths)-1]
	r.window = window{fixed: make([]string, shortest)}
	seen := make([][]string, longest)
	pattern := make([]string, longest)
	for place := range seen {
		seen[place], pattern[place] = c.symbolsAt(place), "x"
		if len(seen[place]) == 1 && place < shortest {
			r.window.fixed[place], pattern[place] = seen[place][0], seen[place][0]
		}
	}
	places := c.randomPlaces(r, seen, shortest, longest)
	if len(places) == 0 {
		return c.settleStuck(r, seen)
	}
	if slices.ContainsFunc(r.window.fixed, func(fixed string) bool { return fixed != "" }) {
		r.note("Every token has the form %s. Its fixed parts are not tested.", strings.Join(pattern[:shortest], ""))
	}
	return r.findAlphabets(places, seen)
}

// forgetStrays leaves out the characters that come once or twice where all the others
// come often. A token that has one is then refused by its line, and fails no test.
func (c *tokenCensus) forgetStrays() {
	const rare, often = 2, 50
	totals := make([]int64, len(c.names))
	for place := range c.counts {
		for x := range totals {
			totals[x] += c.counts[place][x]
		}
	}
	if slices.ContainsFunc(totals, func(n int64) bool { return n > rare && n < often }) || slices.Max(totals) < often {
		return
	}
	for place := range c.counts {
		for x, total := range totals {
			if total <= rare {
				c.counts[place][x] = 0
			}
		}
	}
}

// lengths returns those that the tokens have, from the least.
func (c *tokenCensus) lengths(r *Reading, whole bool) ([]int, error) {
	if whole && c.rows > 2 && c.byLength[len(c.last)].count == 1 && !slices.ContainsFunc(c.byLength[:len(c.last)], func(s sighting) bool { return s.count > 0 }) {
		r.note("The last token is cut short, and is left out.")
		for place, x := range c.last {
			c.counts[place][x]--
		}
		c.byLength[len(c.last)], c.rows = sighting{}, c.rows-1
	}
	var lengths []int
	usual := 0
	for n, s := range c.byLength {
		if s.count > 0 {
			lengths = append(lengths, n)
		}
		if s.count > c.byLength[usual].count {
			usual = n
		}
	}
	if c.rows < 2 || c.rows < 5 && r.stated.Kind == "" {
		return nil, undecided{errors.New("it has too few tokens to tell their fixed parts from the rest")}
	}
	for _, n := range lengths {
		if 1000*(c.rows-c.byLength[usual].count) <= max(c.rows, 1000) && n != usual && c.rows > 20 {
			return nil, fmt.Errorf("line %d has a token of %d characters, and the others have %d", c.byLength[n].first, n, usual)
		}
	}
	return lengths, nil
}

var (
	uuidWithTime = pattern.Lazy(`^(.*?)(?:.{8}-.{4}-([167]).{3}-.{4}-.{12})$`)
	ulid         = pattern.Lazy(`^0[1-7x][0-9A-Zx]{24}$`)
)

// randomPlaces returns those that should be random, from 0. For tokens that vary in
// length, it also gives them all the characters that come after any prefix.
func (c *tokenCensus) randomPlaces(r *Reading, seen [][]string, shortest, longest int) []int {
	var places []int
	form := ""
	for place, fixed := range r.window.fixed {
		if fixed == "" {
			places, fixed = append(places, place), "x"
		}
		form += fixed[:1]
	}
	if shortest < longest && len(places) > 0 {
		// The first digit of a number has its own distribution.
		first := places[0] + 1
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(seen[first:]...))))
		for places = nil; first < shortest; first++ {
			places, seen[first] = append(places, first), all
		}
		r.note("The tokens have from %d to %d characters. The last %d of each are tested.", shortest, longest, len(places))
		return places
	}
	r.window.length = shortest
	clock, name := 0, ""
	if m := uuidWithTime().FindStringSubmatch(form); m != nil && m[2] == "7" {
		// RFC 9562 lets the three digits after the version refine the time.
		clock, name = len(m[1])+18, "a UUID of version 7"
	} else if m != nil {
		r.doubt("These are UUIDs of version %s, which are made of the time and not at random.", m[2])
	} else if ulid().MatchString(form) {
		clock, name = 10, "a ULID"
	}
	if clock > 0 {
		r.Shape.Sorted = false // by the time, which leaves the rest as it came
		r.note("The first %d characters of %s are the time, and are not tested.", clock, name)
	}
	return slices.DeleteFunc(places, func(place int) bool { return place < clock })
}

// settleStuck takes tokens that are all alike to be random in every place, which the
// tests will deny.
func (c *tokenCensus) settleStuck(r *Reading, seen [][]string) error {
	if r.window.length == 0 {
		return undecided{errors.New("its shortest token leaves no character to test")}
	}
	places := make([]int, r.window.length)
	for place := range places {
		places[place], r.window.fixed[place] = place, ""
	}
	r.Shape.Labels = stuckAlphabet(slices.Concat(seen...))
	for _, place := range places {
		r.Shape.Places = append(r.Shape.Places, symbolic.Place{Number: place + 1})
	}
	r.Shape.Size = len(places)
	return nil
}
