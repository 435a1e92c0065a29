package tally

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/tests"
)

func shuffleTests(s sample) []test {
	table := 8 * int64(s.Size) * int64(s.Size)
	return []test{
		{name: "CardByPlace", detects: "cards that favour some places", bytes: 2 * table, start: func(s sample) tally { return newPlaces(s) }},
		{name: "Impossible", detects: "a card twice in a deck, or one that is not in it", start: newFaults},
		{name: "Neighbours", detects: "cards that stay together", bytes: table, start: newNeighbours},
		{name: "Structure", detects: "the wrong fixed points, cycles, parity or rising sequences", start: func(s sample) tally { return newStructure(s) }},
		{name: "Orders", detects: "orders of a small deck that are not equally likely", start: newOrders},
		{name: "NextDeck", detects: "a deck that depends on the one before", bytes: 2 * table, start: newSuccessive},
		repeatsTest(s, logFactorial(s.Size), rowMemory),
	}
}

// neighbours count how often each card comes right after each other.
type neighbours struct {
	sample
	counts []int64
	decks  int64
}

func newNeighbours(s sample) tally {
	return &neighbours{sample: s, counts: make([]int64, s.Size*s.Size)}
}

func (t *neighbours) add(rows []uint32) {
	n, counts := uint32(t.Size), t.counts
	t.each(rows, func(deck []uint32) {
		t.decks++
		for i, card := range deck[1:] {
			counts[deck[i]*n+card]++
		}
	})
}

func (t *neighbours) statistics() []tests.Statistic {
	n := t.Size
	c := outliers(t.counts, t.decks, func(i int) float64 {
		if i/n == i%n {
			return 0
		}
		return 1 / float64(n)
	})[0]
	s := c.statistic("worst pair", fmt.Sprintf("%s came right after %s %s", t.symbol(c.index%n), t.symbol(c.index/n), c.howOften()))
	s.Evidence.Outcomes = []string{t.Labels[c.index/n], t.Labels[c.index%n]}
	return []tests.Statistic{s}
}

// orders count each order of a small deck.
type orders struct {
	sample
	counts []int64
}

const mostOrdered = 8

func newOrders(s sample) tally {
	if s.Size > mostOrdered {
		return &orders{sample: s}
	}
	return &orders{s, make([]int64, int(math.Round(math.Exp(logFactorial(s.Size)))))}
}

func (o *orders) add(rows []uint32) {
	if o.counts == nil {
		return
	}
	o.each(rows, func(deck []uint32) {
		// Each card's rank among those left is a digit of the order's number.
		number, left := 0, uint(1)<<len(deck)-1
		for i, card := range deck {
			number = number*(len(deck)-i) + bits.OnesCount(left&(1<<card-1))
			left &^= 1 << card
		}
		o.counts[number]++
	})
}

func (o *orders) statistics() []tests.Statistic {
	if o.counts == nil {
		why := "it is for decks of up to " + strconv.Itoa(mostOrdered) + " cards"
		return []tests.Statistic{notApplicable("chi-square", why), notApplicable("worst order", why)}
	}
	chance := 1 / float64(len(o.counts))
	c := outliers(o.counts, sum(o.counts), always(chance))[0]
	var deck []string
	left, size := slices.Clone(o.Labels), len(o.counts)
	for len(left) > 0 {
		size /= len(left)
		i := c.index / size % len(left)
		deck = append(deck, left[i])
		left = slices.Delete(left, i, i+1)
	}
	worst := c.statistic("worst order", fmt.Sprintf("the order %s came %s", strings.Join(deck, " "), c.howOften()))
	all := fit("chi-square", o.counts, slices.Repeat([]float64{chance}, len(o.counts)))
	if !all.Moot {
		all.Seen = worst.Seen
	}
	return []tests.Statistic{all, worst}
}

// successive looks at the shuffle that turns each deck into the next. Those of fair decks
// are independent and fair. A bad shuffle that is applied over and over to one deck
// shows only here.
type successive struct {
	sample
	places    *places
	structure *structure
	// where has the place of each card in the last deck.
	where, moves []uint32
}

func newSuccessive(s sample) tally {
	shape := *s.Shape
	shape.Labels = placeNames(s.Size)
	moved := sample{Shape: &shape, rows: s.rows - 1}
	t := &successive{sample: s, places: newPlaces(moved), structure: newStructure(moved), moves: make([]uint32, s.Size)}
	t.places.moves = true
	return t
}

func (t *successive) add(rows []uint32) {
	t.each(rows, func(deck []uint32) {
		first := t.where == nil
		if first {
			t.where = make([]uint32, t.Size)
		}
		where, moves := t.where, t.moves[:len(deck)]
		for place, card := range deck {
			moves[place], where[card] = where[card], uint32(place)
		}
		if !first {
			t.places.addDeck(moves)
			t.structure.addDeck(moves)
		}
	})
}

func (t *successive) statistics() []tests.Statistic {
	all := t.places.statistics()
	for _, s := range t.structure.statistics() {
		if !s.Moot {
			s.Seen = "from one deck to the next, " + s.Seen
		}
		all = append(all, s)
	}
	for i := range all {
		all[i].Evidence.Lags = []int64{1}
	}
	return all
}
