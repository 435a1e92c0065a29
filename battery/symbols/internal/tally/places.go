package tally

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/tests"
)

// places count how often each card ends in each place.
type places struct {
	sample
	counts []int64 // by card, and then by place
	decks  int64
	// moves is set if a card stands for a place in the deck before.
	moves bool
}

func newPlaces(s sample) *places { return &places{sample: s, counts: make([]int64, s.Size*s.Size)} }

func placeNames(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	return names
}

func (p *places) add(rows []uint32) { p.each(rows, p.addDeck) }

func (p *places) addDeck(deck []uint32) {
	counts := p.counts
	for place, card := range deck {
		counts[int(card)*len(deck)+place]++
	}
	p.decks++
}

func (p *places) statistics() []tests.Statistic {
	const coarse = 6
	n := p.Size
	cells := standing(outliers(p.counts, p.decks, always(1/float64(n))))
	worst := cells[0].statistic("worst cell", p.describe(cells[0]))
	worst.Evidence = p.evidence(cells[:1])
	// Where a cell expects less than one card, blocks of cells stand in.
	side := n
	if p.decks < int64(n) {
		side = int(math.Sqrt(float64(p.decks) * float64(n) / (2 * pooledLeast)))
	}
	all, blocks := p.judge("chi-square", side), notApplicable("blocks", "the cells are few enough")
	if side > coarse {
		blocks = p.judge("blocks", coarse)
	}
	cells = cells[:min(len(cells), 3)]
	if side == n && all.LogRight < all.LogLeft {
		var parts []string
		for _, c := range cells {
			parts = append(parts, p.describe(c))
		}
		all.Seen, all.Evidence = strings.Join(parts, "; "), p.evidence(cells)
	}
	if min(all.LogRight, blocks.LogRight) < math.Log(1e-4) {
		mistake := likeShuffle(p.counts, n, p.decks)
		all.Evidence.Mistake, blocks.Evidence.Mistake = mistake, mistake
	}
	if !p.moves {
		all.Counts, all.Principal = p.blocks(mostGroups), !all.Moot
	}
	return []tests.Statistic{all, blocks, worst}
}

func (p *places) describe(c cell) string {
	how := "too seldom"
	if c.high() {
		how = "too often"
	}
	card := p.symbol(c.index / p.Size)
	if p.moves {
		card = "the card from place " + p.Labels[c.index/p.Size] + " of the deck before"
	}
	return fmt.Sprintf("%s ends in place %d %s (%s)", card, c.index%p.Size+1, how, c.howOften())
}

func (p *places) evidence(cells []cell) (e tests.Evidence) {
	for _, c := range cells {
		e.Outcomes, e.Places = append(e.Outcomes, p.Labels[c.index/p.Size]), append(e.Places, c.index%p.Size+1)
	}
	return e
}

// blocks returns the table with up to so many blocks on a side.
func (p *places) blocks(side int) *tests.Counts {
	n := p.Size
	even := slices.Repeat([]float64{1}, n)
	cards, columns := group(p.Labels, even, side), group(placeNames(n), even, side)
	c := &tests.Counts{Labels: cards.names, Columns: columns.names, Observed: make([]int64, cards.size()*cards.size())}
	for i, count := range p.counts {
		c.Observed[int(cards.of[i/n])*cards.size()+int(cards.of[i%n])] += count
	}
	total := float64(p.decks) * float64(n)
	for _, a := range cards.chances {
		for _, b := range cards.chances {
			c.Expected = append(c.Expected, total*a*b)
			c.Deviation = append(c.Deviation, math.Sqrt(total*a*(1-a)*b*(1-b)*float64(n)/float64(n-1)))
		}
	}
	return c
}

// judge scales Pearson's statistic by (n-1)/n, since a deck has each card once.
func (p *places) judge(name string, side int) tests.Statistic {
	if side < 2 || p.decks < 2 {
		return notApplicable(name, tooFew)
	}
	table := p.blocks(side)
	side = len(table.Labels)
	var x float64
	worst, least := 0, slices.Min(table.Expected)
	score := func(i int) float64 {
		return math.Abs(float64(table.Observed[i])-table.Expected[i]) / table.Deviation[i]
	}
	for i, count := range table.Observed {
		x += square(float64(count)-table.Expected[i]) / table.Expected[i]
		if score(i) > score(worst) {
			worst = i
		}
	}
	c := cells{df: int64((side - 1) * (side - 1)), trials: int64(math.Ceil(least * float64(side))), classes: int64(side)}
	c.expect(int64(side*side), least)
	s := c.judge(name, x*float64(p.Size-1)/float64(p.Size), least/2)
	cards := "cards"
	if p.moves {
		cards = "the cards from places"
	}
	s.Seen = fmt.Sprintf("%s %s end in places %s %d times, expected %s", cards, table.Labels[worst/side], table.Columns[worst%side], table.Observed[worst], amount(table.Expected[worst]))
	if s.LogLeft < s.LogRight {
		s.Seen = "the cards are spread over the places more evenly than chance leaves them"
	}
	return s
}
