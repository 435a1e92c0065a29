package symbols

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/generators/external/internal/count"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/math/prob"
)

// A rowPlan says how symbols hang together.
type rowPlan struct {
	kind symbolic.Kind
	// width is how many symbols a row has, and size how many of them are read.
	width, size int
	// flat is set if rows have no regard for lines.
	flat bool
	// sorted is set for outcomes that are sorted within each line.
	sorted bool
	// other is another reading of the rows, as a sentence.
	other string
}

// A sample is the first lines of a text, as symbols.
type sample struct {
	*dictionary
	rows [][]id
}

func newSample(d *dictionary, ids []id) sample {
	s, start := sample{dictionary: d}, 0
	for i, x := range ids {
		if x == lineEnd {
			if i > start {
				s.rows = append(s.rows, ids[start:i])
			}
			start = i + 1
		}
	}
	if len(s.rows) == 0 {
		s.rows = append(s.rows, ids[start:])
	}
	return s
}

// mostInDrum is the most symbols for which rows without a repeat leave a doubt worth
// stopping for. With more, both readings come to much the same.
const mostInDrum = 128

// plan tells outcomes, shuffles and draws apart, by how often a row has a symbol twice.
func (s sample) plan(stated symbolic.Dist, whole bool) (rowPlan, error) {
	width, even := count.Usual(s.rows, func(row []id) int { return len(row) })
	p := rowPlan{kind: stated.Kind, width: width, size: width}
	rows := slices.DeleteFunc(slices.Clone(s.rows), func(row []id) bool { return len(row) != width })
	sorted := s.sortedPlaces(rows)
	if sorted < width && sorted >= max(3, width-2) {
		p.size = sorted
	}
	if p.kind == symbolic.Shuffles || p.kind == symbolic.Draws {
		return p.fit(stated, len(s.rows))
	}
	outcomes := rowPlan{kind: symbolic.Outcomes, sorted: sorted == width && even > 0.9}
	if p.kind == symbolic.Outcomes || width < 2 {
		return outcomes, nil
	}
	if even < 0.9 && len(s.rows)-len(rows) > 1 {
		return outcomes, s.checkRagged()
	}
	return s.weighRepeats(rows, p, outcomes, whole, sorted >= p.size)
}

// weighRepeats chooses between two plans: that rows are drawn without replacement, and that they are outcomes.
func (s sample) weighRepeats(rows [][]id, p, outcomes rowPlan, whole, sorted bool) (rowPlan, error) {
	n, repeating := s.population(rows, p.size)
	if n < p.size {
		return outcomes, checkShoe(rows)
	}
	twice := symbolic.RepeatChance(n, p.size)
	asRows, drawn := fmt.Sprintf("draw:n=%d,k=%d", n, p.size), "draws without replacement"
	p.kind = symbolic.Draws
	if n == p.size {
		p.kind, asRows, drawn = symbolic.Shuffles, fmt.Sprintf("permutation:n=%d", n), "shuffles"
	}
	expected := float64(len(rows)) * twice
	chance := math.Exp(prob.Binomial(int64(repeating), int64(len(rows)), twice).Left)
	switch {
	case float64(repeating) < expected/2 && chance < 1e-10, repeating == 0 && (whole && chance < 1e-3 || sorted):
		if repeating > 0 {
			p.other = fmt.Sprintf("The rows are taken for %s. If a row may have a symbol twice, give --dist outcomes.", drawn)
		}
		return p, p.checkLimit()
	case repeating == 0 && n <= mostInDrum && len(rows) > 1:
		return p, fmt.Errorf("no row has a symbol twice, which may be chance: give --dist %s if the rows are %s, or --dist outcomes if each symbol is drawn anew", asRows, drawn)
	}
	if len(rows) > 1 && p.size > 2 && p.size <= 30 && n > 10 {
		outcomes.other = fmt.Sprintf("Some rows have a symbol twice, so each is taken to be drawn anew. If the rows should be %s, give --dist %s.", drawn, asRows)
	}
	return outcomes, nil
}

// checkRagged refuses rows of many lengths that are plainly drawn without replacement.
func (s sample) checkRagged() error {
	var pairs float64
	for _, row := range s.rows {
		if len(slices.Compact(slices.Sorted(slices.Values(row)))) < len(row) {
			return nil
		}
		pairs += float64(len(row) * (len(row) - 1) / 2)
	}
	if pairs/float64(len(s.names)) < 25 {
		return nil
	}
	return errors.New("no row has a symbol twice, but the rows differ in length: for draws, take as many of each, as with --column 1-5; if each symbol is drawn anew, give --dist outcomes")
}

// checkShoe refuses rows that are all orders of one deck in which some cards are alike.
func checkShoe(rows [][]id) error {
	const enough = 50 // for a coin not to give such rows by chance
	cards := slices.Sorted(slices.Values(rows[0]))
	other := func(row []id) bool { return !slices.Equal(slices.Sorted(slices.Values(row)), cards) }
	moved := func(row []id) bool { return !slices.Equal(row, rows[0]) }
	if len(rows)*(len(cards)-2) < 2*enough || len(rows) < 3 || slices.ContainsFunc(rows, other) || count.Share(rows, moved) < 0.6 {
		return nil
	}
	return errors.New("every row has the same symbols, some of them more than once: for shuffles, give each card a name of its own; if each symbol is drawn anew, give --dist outcomes")
}

// fit holds a plan to what a user has stated.
func (p rowPlan) fit(stated symbolic.Dist, lines int) (rowPlan, error) {
	size, noun := stated.N, "n"
	if p.kind == symbolic.Draws {
		size, noun = stated.K, "k"
	}
	switch {
	case size == 0 && p.width < 2:
		return p, fmt.Errorf("it has one symbol a line, so --dist must give %s", noun)
	case size == 0 || size == p.size:
	case size == p.width:
		p.size = size
	case p.width == 1 || lines == 1 && p.width > size:
		p.flat, p.width, p.size = true, size, size
	default:
		return p, fmt.Errorf("its rows have %d symbols, and --dist gives %s=%d: choose the columns with --column, as in --column 2-7", p.width, noun, size)
	}
	return p, p.checkLimit()
}

func (p rowPlan) checkLimit() error {
	if p.size > symbolic.MaxRow {
		return fmt.Errorf("its rows have %d symbols, and the limit for a deck or a draw is %d", p.size, symbolic.MaxRow)
	}
	return nil
}

// sortedPlaces returns how many of the first numbers of each row never fall, or 0 if
// that could be chance.
func (s sample) sortedPlaces(rows [][]id) int {
	numbers := make([]int64, len(s.names))
	for i, name := range s.names {
		var ok bool
		if numbers[i], ok = integer(name); !ok {
			return 0
		}
	}
	// A history that was typed in has a slip here and there.
	places, slips := 1, 0
	for ; places < len(rows[0]); places++ {
		for _, row := range rows {
			if numbers[row[places]] < numbers[row[places-1]] {
				slips++
			}
		}
		if slips > len(rows)/100 {
			break
		}
	}
	orders, _ := math.Lgamma(float64(places + 1))
	if float64(len(rows))*orders < 20 || len(numbers) < 3 {
		return 0
	}
	return places
}

// population returns how many symbols the first of each row are chosen from, and how
// many rows have one twice.
func (s sample) population(rows [][]id, size int) (n, repeating int) {
	last := make([]int, len(s.names))
	low, high, numeric := int64(math.MaxInt64), int64(math.MinInt64), true
	for i, row := range rows {
		twice := false
		for _, x := range row[:size] {
			if last[x] == 0 {
				number, ok := integer(s.names[x])
				low, high, numeric, n = min(low, number), max(high, number), numeric && ok, n+1
			}
			twice, last[x] = twice || last[x] == i+1, i+1
		}
		if twice {
			repeating++
		}
	}
	if numeric && n != size {
		span := uint64(high - low)
		n = max(n, int(min(span, math.MaxInt32))+1)
	}
	return n, repeating
}

// A rower gathers symbols into rows.
type rower struct {
	rowPlan
	// lines counts those that have ended.
	lines int64
	row   []id
	// short is the error of a row that lacks symbols, which only the last may.
	short error
}

// each calls a function for each row that some symbols complete, with its line.
func (w *rower) each(ids []id, use func(row []id, line int64) error) error {
	for len(ids) > 0 {
		n := slices.Index(ids, lineEnd)
		ended := n >= 0
		if !ended {
			n = len(ids)
		}
		if n > 0 && w.short != nil {
			return w.short
		}
		var err error
		if ended && n == w.width && len(w.row) == 0 {
			err = use(ids[:w.size], w.lines+1)
		} else {
			w.row = append(w.row, ids[:n]...)
			err = w.take(ended, use)
		}
		if err != nil || !ended {
			return err
		}
		ids, w.lines = ids[n+1:], w.lines+1
	}
	return nil
}

func (w *rower) take(ended bool, use func(row []id, line int64) error) (err error) {
	row := w.row
	for ; err == nil && len(row) >= w.width && (w.flat || ended && len(row) == w.width); row = row[w.width:] {
		err = use(row[:w.size], w.lines+1)
	}
	if !w.flat && (len(row) > w.width || ended && len(row) > 0) {
		w.short = fmt.Errorf("line %d has %d symbols, and the other rows have %d", w.lines+1, len(row), w.width)
		if len(row) > w.width {
			err = cmp.Or(err, w.short)
		}
		row = nil
	}
	w.row = append(w.row[:0], row...)
	return err
}
