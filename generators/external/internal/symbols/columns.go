package symbols

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/crush-rng/crush/generators/external/internal/count"
	"github.com/crush-rng/crush/generators/external/internal/text"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/text/pattern"
)

var (
	dateOrTime = pattern.Lazy(`^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}($|[ T])|\d:\d\d|(?i)\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b.*\d\d|^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?$`)
	fraction   = pattern.Lazy(`^[-+$€£]?\d*\.\d*[1-9]\d*(e-\d+)?$`)
	hyphenated = pattern.Lazy(`^\d+( ?[-+] ?\d+){3,}$`)
	numberList = pattern.Lazy(`^\d+([ ,;|+-]+\d+)+$`)
	thousands  = pattern.Lazy(`^\d{1,3}([, ]\d{3})+$`)
	columnSpan = pattern.Lazy(`^(\d+)-(\d+)$`)
	countTitle = pattern.Lazy(`^(?i)(counts?|freq(uency)?|times|tally|occurrences|observed)$`)
)

// A table is the cells of a sample, by column.
type table struct {
	// names are those of the header, or nil.
	names   []string
	columns [][]string
	// headerLines counts the lines down to the header.
	headerLines int
}

// tabulate returns the table that some lines are, or one with no columns.
func (l *layout) tabulate(lines []line, chosen bool) (t table) {
	width, part := count.Usual(lines[len(lines)/2:], func(row line) int { return len(l.cells(row.text)) })
	if part < 0.8 && !chosen {
		return t
	}
	t.columns = make([][]string, width)
	for _, row := range lines[min(len(lines)/2, text.MaxTitles):] {
		for i, cell := range l.cells(row.text) {
			if i < width {
				t.columns[i] = append(t.columns[i], cell)
			}
		}
	}
	filled := func(cells []string) float64 { return count.Share(cells, func(cell string) bool { return cell != "" }) }
	for i, row := range lines[:min(len(lines)/2, text.MaxTitles)] {
		cells := l.cells(row.text)
		if len(cells) != width {
			continue
		}
		if !t.isHeader(cells) {
			break
		}
		// A title above the header, or a row of units below it, has fewer or plainer cells.
		t.headerLines = i + 1
		if len(count.Each(cells)) > len(count.Each(t.names)) || filled(cells) > filled(t.names) {
			t.names = cells
		}
	}
	return t
}

// isHeader reports whether a row has words above the numbers and dates, or has nothing
// that its columns have.
func (t table) isHeader(cells []string) bool {
	startsWithDigit := func(cell string) bool { return strings.IndexFunc(strings.TrimPrefix(cell, "-"), unicode.IsDigit) == 0 }
	var above []string
	known, repeated := false, false
	for i, cell := range cells {
		if count.Share(t.columns[i], startsWithDigit) > 0.95 {
			above = append(above, cell)
		}
		known = known || slices.Contains(t.columns[i], cell)
		repeated = repeated || 4*len(count.Each(t.columns[i])) <= len(t.columns[i])
	}
	if above == nil {
		return repeated && !known
	}
	// Pandas numbers the columns that have no name, and leaves its index without.
	numbered := t.names == nil && len(cells) > 1 && (cells[0] == "" && cells[1] == "0" || !startsWithDigit(cells[0]) && slices.Equal(cells[1:min(3, len(cells))], []string{"1", "2"}) && above[0] == cells[0])
	return numbered || count.Share(above, startsWithDigit) < 0.5 && (t.names == nil || !slices.ContainsFunc(above, startsWithDigit))
}

// choose returns the columns that a user names: numbers from 1, spans such as 2-7
// and names, with commas between them.
func (t table) choose(list string) ([]int, error) {
	named := func(name string) int {
		return slices.IndexFunc(t.names, func(own string) bool { return strings.EqualFold(own, strings.TrimSpace(name)) })
	}
	if _, err := strconv.Atoi(list); err != nil && named(list) >= 0 {
		return []int{named(list)}, nil
	}
	var columns []int
	for item := range strings.SplitSeq(list, ",") {
		first, err := strconv.Atoi(item)
		last := first
		if m := columnSpan().FindStringSubmatch(item); m != nil {
			first, _ = strconv.Atoi(m[1]) // too large a one is refused below
			last, _ = strconv.Atoi(m[2])
		} else if err != nil {
			first, last = named(item)+1, named(item)+1
		}
		if first < 1 || first > last || last > len(t.columns) {
			return nil, fmt.Errorf("it has no column %s: its columns are %s", item, t.describe(t.all()))
		}
		for column := first - 1; column < last; column++ {
			if slices.Contains(columns, column) {
				return nil, fmt.Errorf("--column names column %d twice", column+1)
			}
			columns = append(columns, column)
		}
	}
	return columns, nil
}

func (t table) all() []int {
	all := make([]int, len(t.columns))
	for i := range all {
		all[i] = i
	}
	return all
}

// describe lists some columns, by name if they are few and have one.
func (t table) describe(columns []int) string {
	var list []string
	for _, column := range columns {
		if t.names != nil && t.names[column] != "" && len(columns) < 8 {
			list = append(list, text.Quote([]byte(t.names[column])))
		} else {
			list = append(list, strconv.Itoa(column+1))
		}
	}
	return symbolic.List(list)
}

// guess returns the columns that have the symbols, or nil if all have.
func (t table) guess() ([]int, error) {
	if len(t.columns) == 1 && count.Share(t.columns[0], dateOrTime().MatchString) > 0.8 && len(count.Each(t.columns[0])) > 7 {
		return nil, undecided{errors.New("it has only dates or times")}
	}
	if len(t.columns) < 2 || len(t.columns[0]) < 2 {
		return nil, nil
	}
	if len(t.columns) <= 3 && slices.ContainsFunc(t.names, countTitle().MatchString) {
		return nil, fmt.Errorf("it is a table of counts (%s), and the tests need each outcome as it came; if a column has those, choose it with --column", t.describe(t.all()))
	}
	left := slices.DeleteFunc(t.all(), t.isAside)
	lists := slices.DeleteFunc(slices.Clone(left), func(i int) bool {
		return count.Share(t.columns[i], numberList().MatchString) < 0.9 || count.Share(t.columns[i], thousands().MatchString) > 0.9
	})
	switch {
	case len(lists) == 1:
		return lists, nil
	case t.names != nil:
		left = t.largestFamily(left)
	case len(left) == 0:
		return nil, nil
	}
	numbers := count.Share(left, func(i int) bool { return count.Share(t.columns[i], isInteger) > 0.95 })
	switch {
	case len(left) == 0 || len(lists) > 1 && t.names != nil || numbers > 0.1 && numbers < 0.9 && (t.names != nil || len(left) < 4):
		return nil, undecided{fmt.Errorf("it is a table of %d columns (%s): choose with --column, as in --column 2 or --column 2-7", len(t.columns), t.describe(t.all()))}
	case len(left) == len(t.columns):
		return nil, nil
	}
	return left, nil
}

// isAside reports whether a column is plainly not data: it is mostly empty, or has
// dates, an index or, under a name, fractions or one value. Without a header only the
// first columns can be an index, so that a stuck or a counting one among the data
// stays there to be failed.
func (t table) isAside(i int) bool {
	cells := t.columns[i]
	switch {
	case count.Share(cells, func(cell string) bool { return cell == "" }) > 0.5, count.Share(cells, dateOrTime().MatchString) > 0.8:
		return true
	case t.names != nil && (count.Share(cells, fraction().MatchString) > 0.5 || len(cells) >= 10 && len(count.Each(cells)) == 1 && t.family(i) == 1):
		return true
	}
	// A row may start as in "Roll 12:".
	titled := len(t.columns) > 2 && len(count.Each(t.columns[0])) == 1 && !isInteger(t.columns[0][0]) && isIndex(t.columns[1])
	return titled && i < 2 || (t.names != nil || i == 0) && isIndex(cells)
}

// isIndex reports whether some cells are numbers that only rise, or only fall.
func isIndex(cells []string) bool {
	var numbers []float64
	for _, cell := range cells {
		if x, err := strconv.ParseFloat(strings.TrimRight(cell, ".:)"), 64); err == nil {
			numbers = append(numbers, x)
		}
	}
	if len(numbers) < max(4, len(cells)*9/10) || 2*len(count.Each(numbers)) <= len(numbers) {
		return false
	}
	if numbers[0] > numbers[len(numbers)-1] {
		slices.Reverse(numbers)
	}
	// A few may be in order by chance, but hardly one apart.
	counts := numbers[len(numbers)-1]-numbers[0] == float64(len(numbers)-1)
	return slices.IsSorted(numbers) && (len(numbers) >= 12 || counts && len(count.Each(numbers)) == len(numbers))
}

// stem returns the name of a column without its number, so that Ball 1 and Ball 2 agree.
func (t table) stem(i int) string {
	return strings.ToLower(strings.Trim(t.names[i], "0123456789 _#."))
}

func (t table) family(i int) int {
	return len(slices.DeleteFunc(t.all(), func(j int) bool { return t.stem(j) != t.stem(i) }))
}

// largestFamily returns the most columns whose names differ only by a number. It
// returns none if there is no telling which.
func (t table) largestFamily(columns []int) []int {
	if len(columns) < 2 {
		return columns
	}
	best := slices.MaxFunc(columns, func(a, b int) int { return cmp.Compare(t.family(a), t.family(b)) })
	if slices.ContainsFunc(columns, func(i int) bool { return t.stem(i) != t.stem(best) && t.family(i) == t.family(best) }) {
		return nil
	}
	return slices.DeleteFunc(columns, func(i int) bool { return t.stem(i) != t.stem(best) })
}

func isInteger(word string) bool {
	return word != "" && strings.Trim(word, "0123456789") == "" || wholeNumber().MatchString(word) && isPlainInteger(plainName(word))
}

func isPlainInteger(name string) bool { return strings.Trim(name, "+-0123456789") == "" }
