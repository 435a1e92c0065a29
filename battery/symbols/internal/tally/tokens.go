package tally

import (
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

func tokenTests(s sample) []test {
	lags := nearLags()
	if n := len(mainPlaces(s.Shape)); n > len(lags) {
		lags = append(lags, n)
	}
	return []test{
		{name: "Characters", detects: "characters that come too often or too seldom", start: spelled(func(s sample) tally { return newFrequencies(s) })},
		{name: "CharacterByPlace", detects: "places that favour some characters", start: newTokenPlaces},
		{name: "Pairs", detects: "characters that depend on earlier ones", ordered: true, start: spelled(func(s sample) tally { return newPairs(s, lags) })},
		{name: "TwoPlaces", detects: "places that agree, in one token or from one to the next", start: newAgreement},
		{name: "Drift", detects: "chances that change over time", ordered: true, start: spelled(func(s sample) tally { return newDrift(s, 1) })},
		repeatsTest(s, nominalBits(s.Shape)*math.Ln2, s.memory),
	}
}

// mainPlaces returns the indices of those that have the main alphabet.
func mainPlaces(s *symbolic.Shape) (main []int) {
	for i, p := range s.Places {
		if p.Alphabet == nil {
			main = append(main, i)
		}
	}
	return main
}

// nominalBits returns those of a token whose places are all uniform and independent.
func nominalBits(s *symbolic.Shape) (bits float64) {
	for place := range s.Places {
		bits += math.Log2(float64(len(s.Alphabet(place))))
	}
	return bits
}

// A spelling shows a tally of outcomes the characters of the main alphabet, one token after another.
type spelling struct {
	tally
	sample
	main []int
	text []uint32
}

func spelled(start func(sample) tally) func(sample) tally {
	return func(s sample) tally {
		main, characters := mainPlaces(s.Shape), s
		characters.rows *= int64(len(main))
		return &spelling{tally: start(characters), sample: s, main: main}
	}
}

func (s *spelling) add(rows []uint32) {
	s.text = s.text[:0]
	s.each(rows, func(token []uint32) {
		for _, place := range s.main {
			s.text = append(s.text, token[place])
		}
	})
	s.tally.add(s.text)
}

// tokenPlaces count the characters of each place.
type tokenPlaces struct {
	sample
	counts []int64 // by place, and then by character
}

const placeCells = symbolic.MaxAlphabet

func newTokenPlaces(s sample) tally { return &tokenPlaces{s, make([]int64, s.Size*placeCells)} }

func (t *tokenPlaces) add(rows []uint32) {
	t.each(rows, func(token []uint32) {
		for place, x := range token {
			t.counts[place*placeCells+int(x)]++
		}
	})
}

// at returns the counts of a place, and their chances.
func (t *tokenPlaces) at(place int) ([]int64, []float64) {
	k := len(t.Alphabet(place))
	return t.counts[place*placeCells:][:k], slices.Repeat([]float64{1 / float64(k)}, k)
}

func (t *tokenPlaces) statistics() []tests.Statistic {
	c := outliers(t.counts, t.rows, func(i int) float64 {
		if k := len(t.Alphabet(i / placeCells)); i%placeCells < k {
			return 1 / float64(k)
		}
		return 0
	})[0]
	number, symbol := t.Places[c.index/placeCells].Number, t.Alphabet(c.index / placeCells)[c.index%placeCells]
	worst := c.statistic("worst cell", fmt.Sprintf("place %d has %s %s", number, symbol, c.howOften()))
	worst.Evidence = tests.Evidence{Places: []int{number}, Outcomes: []string{symbol}}
	place := notApplicable("worst place", tooFew)
	for i, p := range t.Places {
		counts, chances := t.at(i)
		s := fit(place.Name, counts, chances)
		if tail := s.LogTail() + math.Log(2*float64(t.Size)); !s.Moot && (place.Moot || tail < place.LogRight) {
			place = bounded(place.Name, s.Value, tail)
			own := outliers(counts, t.rows, always(chances[0]))[0]
			place.Seen = fmt.Sprintf("place %d has %s %s", p.Number, t.Alphabet(i)[own.index], own.howOften())
			place.Evidence.Places = []int{p.Number}
			if s.LogLeft < s.LogRight {
				place.Seen = fmt.Sprintf("place %d has its characters more evenly than chance leaves them, as a counter does", p.Number)
			}
		}
	}
	return []tests.Statistic{place, worst}
}

// estimates go by the counts of a place where those are clearly uneven, and else by those
// of all the main places where they are. Any other place is taken to be uniform.
func (t *tokenPlaces) estimates() []tests.Estimate {
	uneven := func(counts []int64, chances []float64) bool {
		return fit("", counts, chances).LogRight < math.Log(1e-6)
	}
	pooled := make([]int64, len(t.Labels))
	for _, place := range mainPlaces(t.Shape) {
		for x := range pooled {
			pooled[x] += t.counts[place*placeCells+x]
		}
	}
	shares, pooledUneven := make([]float64, len(pooled)), uneven(pooled, t.chances())
	for x, count := range pooled {
		shares[x] = (float64(count) + 0.5) / (float64(sum(pooled)) + 0.5*float64(len(pooled)))
	}
	var entropy, guessing float64
	for place, p := range t.Places {
		counts, chances := t.at(place)
		switch {
		case p.Alphabet == nil && pooledUneven && !uneven(counts, shares):
			counts = pooled
		case !uneven(counts, chances):
			entropy, guessing = entropy-math.Log2(chances[0]), guessing-math.Log2(chances[0])
			continue
		}
		n := float64(sum(counts))
		for _, count := range counts {
			if count > 0 {
				entropy -= float64(float64(count) / n * math.Log2(float64(count)/n))
			}
		}
		guessing -= math.Log2(float64(slices.Max(counts)) / n)
	}
	return []tests.Estimate{
		{Name: "Bits by its length", Value: tenths(nominalBits(t.Shape)), Note: "A token would have so many if every character were fair."},
		{Name: "Bits by its characters", Value: tenths(entropy), Note: "This is the entropy that their counts leave it, if its places are independent."},
		{Name: "Bits against a guess", Value: tenths(guessing), Note: "This is its min-entropy, likewise: what a token really has against one who tries the likeliest first."},
	}
}

func tenths(x float64) float64 { return math.Round(10*x) / 10 }

// agreement counts how often two places of a token have the same character, and how often
// a place has the same as in the token before.
type agreement struct {
	sample
	main            []int
	within, between []int64
	last            []uint32
	// compared is how many tokens have had all their pairs of places compared.
	tokens, compared int64
}

// mostComparisons bounds that work.
const mostComparisons = 1 << 25

func newAgreement(s sample) tally {
	main := mainPlaces(s.Shape)
	return &agreement{sample: s, main: main, within: make([]int64, len(main)*len(main)), between: make([]int64, s.Size)}
}

func (a *agreement) add(rows []uint32) {
	a.each(rows, func(token []uint32) {
		for place, x := range a.last {
			a.between[place] += int64(one(x == token[place]))
		}
		a.last, a.tokens = append(a.last[:0], token...), a.tokens+1
		if a.compared*int64(len(a.within)) > 2*mostComparisons {
			return
		}
		a.compared++
		for i, p := range a.main {
			counts := a.within[i*len(a.main):]
			for j, q := range a.main[:i] {
				counts[j] += int64(one(token[p] == token[q]))
			}
		}
	})
}

func (a *agreement) statistics() []tests.Statistic {
	m := len(a.main)
	c := outliers(a.within, a.compared, func(i int) float64 { return float64(one(i%m < i/m)) * a.Chance(0) })[0]
	first, second := a.Places[a.main[c.index%m]].Number, a.Places[a.main[c.index/m]].Number
	within := c.statistic("in one token", fmt.Sprintf("places %d and %d have the same character %s", first, second, c.howOften()))
	within.Evidence.Places = []int{first, second}
	if a.Sorted {
		return []tests.Statistic{within, notApplicable("next token", sortedData), notApplicable("next token, all places", sortedData)}
	}
	c = outliers(a.between, a.tokens-1, func(place int) float64 { return 1 / float64(len(a.Alphabet(place))) })[0]
	number := a.Places[c.index].Number
	between := c.statistic("next token", fmt.Sprintf("place %d is as in the token before %s", number, c.howOften()))
	between.Evidence = tests.Evidence{Places: []int{number}, Lags: []int64{1}}
	var same int64
	for _, place := range a.main {
		same += a.between[place]
	}
	trials := (a.tokens - 1) * int64(m)
	all := exact("next token, all places", same, prob.Binomial(same, trials, a.Chance(0)))
	all.Seen, all.Evidence.Lags = "a place is as in the token before "+howOften(same, trials, a.Chance(0)), []int64{1}
	return []tests.Statistic{within, between, all}
}
