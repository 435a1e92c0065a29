package symbols

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/io/symbolic"
)

// mostInferred is the most outcomes that are taken for such without --dist. A wider
// range of integers is tested as bits.
const mostInferred = 4096

// An entry is a symbol that a census has seen.
type entry struct {
	name string
	sighting
}

// entries returns the symbols in order. Those that differ only in case are one, unless
// they are many single letters, and so are 0 and 00 where only one of them comes.
func (c *census) entries() []entry {
	fold := len(c.names) <= 8 || slices.ContainsFunc(c.names, func(name string) bool { return len(name) > 2 })
	_, hasZero := c.ids["0"]
	var entries []entry
	places := map[string]int{}
	for x, s := range c.seen {
		name, key := c.names[x], c.names[x]
		if !hasZero && strings.Trim(name, "0") == "" {
			name, key = "0", "0"
		} else if fold {
			key = strings.ToLower(name)
		}
		if i, ok := places[key]; ok && s.count > 0 {
			e := &entries[i]
			e.count, e.first, e.last = e.count+s.count, min(e.first, s.first), max(e.last, s.last)
		} else if s.count > 0 {
			places[key], entries = len(entries), append(entries, entry{name, s})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return compareNames(a.name, b.name) })
	return entries
}

// compareNames puts numbers first, by their values.
func compareNames(a, b string) int {
	value := func(name string) int64 {
		if n, ok := integer(name); ok {
			return n
		}
		return math.MaxInt64
	}
	return cmp.Or(cmp.Compare(value(a), value(b)), cmp.Compare(a, b))
}

// bounds returns the least and the greatest of some entries, if they are different integers.
func bounds(entries []entry) (low, high int64, numeric bool) {
	for i, e := range entries {
		n, ok := integer(e.name)
		if !ok || i > 0 && n == high {
			return 0, 0, false
		}
		high = n
		if i == 0 {
			low = n
		}
	}
	return low, high, true
}

// findLabels settles the labels, and the chances that go with them.
func (r *Reading) findLabels(entries []entry, total int64) error {
	s, stated := &r.Shape, r.stated
	if s.Kind == symbolic.Shuffles {
		stated.N = s.Size
	}
	s.Chances = stated.Chances()
	if stated.N == 0 {
		if err := checkStrays(entries, total); err != nil {
			return err
		}
	} else if stated.Labels == nil {
		entries = commonest(inUsualRange(entries, int64(stated.N), total), stated.N)
	}
	low, high, numeric := bounds(entries)
	switch {
	case stated.Labels != nil:
		s.Labels = stated.Labels
	case numeric && (len(entries) != stated.N || stated.First != nil || high-low == int64(stated.N-1)) && !inTens(entries):
		if err := r.findRange(stated, low, high, total); err != nil {
			return err
		}
		if s.Kind == symbolic.Outcomes && stated.N == 0 {
			r.noteMissingFace(low)
		}
	default:
		for _, e := range entries {
			s.Labels = append(s.Labels, e.name)
		}
		for i := len(entries); i < stated.N; i++ {
			s.Labels = append(s.Labels, fmt.Sprintf("(unseen %d)", i+1-len(entries)))
		}
	}
	if len(s.Labels) == 1 {
		// No die or coin gives one outcome more than half of the time.
		s.Labels, s.Numeric = append(s.Labels, "anything else"), false
	}
	if n := len(s.Labels); s.Kind == symbolic.Draws && n <= s.Size {
		return fmt.Errorf("its rows have all of its %d symbols: give --dist permutation, or n for the draws", n)
	}
	r.index = indexOf(s.Labels)
	byCount := func(a, b entry) int { return cmp.Compare(a.count, b.count) }
	uneven := len(entries) < len(s.Labels) || slices.MaxFunc(entries, byCount).count > 3*slices.MinFunc(entries, byCount).count
	if s.Kind == symbolic.Outcomes && stated.N == 0 && uneven {
		r.doubt("The %d outcomes are taken to be equally likely. If they are not meant to be, as the sums of two dice are not, state their weights or their distribution with --dist.", len(s.Labels))
	}
	return nil
}

// noteMissingFace warns of a range that is one short of a usual die's. A die that never
// shows its top or bottom face would otherwise pass in silence, as a smaller die.
func (r *Reading) noteMissingFace(low int64) {
	faces := len(r.Shape.Labels) + 1
	if low >= 0 && low <= 2 && slices.Contains([]int{6, 8, 10, 12, 20, 100}, faces) {
		r.note("If this is a die of %d faces, one of them never came: --dist outcomes:n=%[1]d tests it as such.", faces)
	}
}

// inUsualRange returns the entries from 1 to n, or from 0 to n-1, if they have most of the
// symbols. The others are then out of place.
func inUsualRange(entries []entry, n, total int64) []entry {
	best, most := entries, total*3/4
	// They may be the labels that are meant, such as 2 to 12, if each comes often.
	if len(entries) <= int(n) && !slices.ContainsFunc(entries, func(e entry) bool { return e.count < 3 }) {
		return entries
	}
	for _, first := range []int64{1, 0} {
		var inside []entry
		var count int64
		for _, e := range entries {
			if x, ok := integer(e.name); ok && x >= first && x < first+n {
				inside, count = append(inside, e), count+e.count
			}
		}
		if count > most {
			best, most = inside, count
		}
	}
	return best
}

// commonest returns the n entries that come most often, in order. A deck's cards are
// those, whatever else has slipped in.
func commonest(entries []entry, n int) []entry {
	entries = slices.Clone(entries)
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(b.count, a.count) })
	entries = entries[:min(n, len(entries))]
	slices.SortFunc(entries, func(a, b entry) int { return compareNames(a.name, b.name) })
	return entries
}

// inTens reports whether the entries are the faces of a percentile die, or the like.
func inTens(entries []entry) bool {
	return len(entries) > 2 && !slices.ContainsFunc(entries, func(e entry) bool { return !strings.HasSuffix(e.name, "0") })
}

// checkStrays refuses a symbol or two that are far too rare to be outcomes, or a word
// among numbers. To fail the data for a slip of the pen would be wrong.
func checkStrays(entries []entry, total int64) error {
	byCount := slices.SortedStableFunc(slices.Values(entries), func(a, b entry) int { return cmp.Compare(a.count, b.count) })
	words := slices.DeleteFunc(slices.Clone(byCount), func(e entry) bool { _, ok := integer(e.name); return ok })
	strays := 0
	for strays < len(byCount)-2 && byCount[strays].count <= 2 {
		strays++
	}
	var stray entry
	switch least := byCount[min(strays, len(byCount)-1)].count; {
	case strays > 0 && strays <= 3 && least >= 20 && 4*least >= byCount[len(byCount)-1].count && !isInside(byCount[0], entries):
		stray = byCount[0]
	case isFarOut(entries, total):
		stray = entries[len(entries)-1]
	case len(words) > 0 && len(words) <= 3 && len(entries) > 2*len(words) && words[len(words)-1].count*int64(4*len(entries)) < total:
		stray = words[0]
	default:
		return nil
	}
	return undecidedIf(len(entries) > mostInferred, fmt.Errorf("line %d: %s is only %d of the %d symbols. If it is a slip, correct it; if it should be as likely as the rest, give --dist outcomes:n=%d", stray.first, quote(stray.name), stray.count, total, len(entries)))
}

func undecidedIf(unsure bool, err error) error {
	if unsure {
		return undecided{err}
	}
	return err
}

// isFarOut reports whether the greatest of some numbers comes once, far above the rest,
// as when the line break between two rolls is lost.
func isFarOut(entries []entry, total int64) bool {
	last := len(entries) - 1
	low, next, _ := bounds(entries[:last])
	_, high, numeric := bounds(entries)
	return numeric && last >= 2 && entries[last].count == 1 && total >= max(30, 3*int64(last)) && next-low < 2*int64(last) && high-next > next-low-2 && high > next+2
}

// isInside reports whether an entry is a number between others.
func isInside(e entry, entries []entry) bool {
	low, high, numeric := bounds(entries)
	return numeric && high-low == int64(len(entries)-1) && e.name != entries[0].name && e.name != entries[len(entries)-1].name
}

// findRange makes the labels successive integers.
func (r *Reading) findRange(stated symbolic.Dist, low, high, total int64) error {
	if uint64(high-low) >= symbolic.MaxLabels {
		return fmt.Errorf("its numbers span %d..%d, which is more than the limit of %d symbols", low, high, symbolic.MaxLabels)
	}
	// missed reports whether a range could well have had no value outside low..high.
	missed := func(first, last int64) bool {
		return first <= low && last >= high && float64(total)*math.Log(float64(last-first+1)/float64(high-low+1)) < 5
	}
	first, last := low, high
	switch n := int64(stated.N); {
	case stated.First != nil:
		first = *stated.First
	case n != 0 && low >= 1 && high <= n:
		first = 1
		if high < n {
			r.doubt("The numbers are taken to start at 1. If they start at 0, add first=0 to --dist.")
		}
	case n != 0 && low >= 0 && high < n:
		first = 0
	case missed(1, high):
		first = 1
	}
	if stated.N != 0 {
		last = first + int64(stated.N) - 1
	} else {
		for _, size := range []int64{4, 6, 8, 10, 12, 20, 37, 49, 100, 1000} {
			if first+size-1 >= high {
				if missed(first, first+size-1) {
					last = first + size - 1
				}
				break
			}
		}
	}
	if last < first {
		return fmt.Errorf("--dist gives first=%d, and its numbers span %d..%d", first, low, high)
	}
	if last-first >= symbolic.MaxLabels {
		return fmt.Errorf("%d..%d is more than the limit of %d symbols", first, last, symbolic.MaxLabels)
	}
	if stated.N == 0 && (first != low || last != high) {
		r.note("The numbers span %d to %d, and are taken to be drawn from %d to %d. If they are not, give n in --dist.", low, high, first, last)
	}
	r.Shape.Numeric = true
	for x := range last - first + 1 {
		r.Shape.Labels = append(r.Shape.Labels, strconv.FormatInt(first+x, 10))
	}
	return nil
}

// indexOf returns the function that finds a name among some labels: as it is, or else
// in another case, or else as another way to write zero.
func indexOf(labels []string) func(name string) (int, bool) {
	exact, folded := map[string]int{}, map[string]int{}
	for i, label := range labels {
		exact[cmp.Or(plainName(label), label)], folded[strings.ToLower(label)] = i, i
	}
	return func(name string) (int, bool) {
		i, ok := exact[name]
		if !ok {
			i, ok = folded[strings.ToLower(name)]
		}
		if !ok && strings.Trim(name, "0") == "" {
			i, ok = exact["0"]
		}
		return i, ok
	}
}
