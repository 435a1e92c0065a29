// Package battery runs batteries of statistical tests on a source, and judges
// what they find.
//
// Package suites has the built-in batteries, [New] makes one of your own, and
// [Run] runs it. The same source, seed and options give the same statistics, whatever
// the number of workers or the processor.
package battery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"sort"
	"time"

	"github.com/crush-rng/crush/battery/internal/params"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/tests"
)

// Unlimited is the size of a growing battery that stops only at a failure or at
// the end of its source.
const Unlimited = math.MaxInt64

// A Battery is a table of numbered tests.
type Battery struct {
	Name string
	// Summary says what the battery is for.
	Summary string
	// Rows are the tests, by rising number. A battery of free size has none.
	Rows []Row
	// Sized gives the rows of a battery of free size, when each test may read
	// the given number of bytes. It leaves out those that do not apply.
	Sized func(bytes int64) []Row
	// Monitors are the tests of a growing battery, numbered from 1. The source is
	// read once and judged at 1 KiB, 2 KiB, 4 KiB and so on, until it fails or ends,
	// or the size is reached. Any rows see the same words, and are not retested. If
	// their numbers clash with those of the monitors, they are numbered on from there.
	Monitors []tests.Monitor
	// Caveat says what a pass of a growing battery could not have seen, in whole sentences.
	Caveat string
	// DefaultBytes is the size when neither the user nor the source gives one.
	DefaultBytes int64
	// OnePass is set if the source is read once, from the seed itself, and every
	// test sees the same words. Otherwise each test pulls its own stream.
	OnePass bool
	// Fits is set if a one-pass battery of free size takes its input to the last
	// byte. A pipe is then read ahead, up to DefaultBytes, to learn its length. If
	// the size ends within a word, the tests must ignore the rest of that word.
	Fits bool
	// TopBits is set if the tests rest on no more than the top 30 bits of a
	// word. A source of 30 or 31 bits is then left-aligned rather than packed,
	// and one of 30 gets its last two bits from a good generator.
	TopBits bool
	// Width is the width of outside values that suits the battery.
	Width int
}

// Grows reports whether the battery has Monitors.
func (b *Battery) Grows() bool { return b.Monitors != nil }

// ReadsOnce reports whether all the tests see the same words, side by side.
func (b *Battery) ReadsOnce() bool { return b.OnePass || b.Grows() }

// New returns a battery of the given tests, numbered from 1.
func New(name string, list ...tests.Test) *Battery {
	return &Battery{Name: name, Rows: numbered(list...), Width: 32}
}

// numbered numbers tests from 1.
func numbered(list ...tests.Test) []Row {
	rows := make([]Row, len(list))
	for i, test := range list {
		rows[i] = Row{i + 1, test}
	}
	return rows
}

// RowsAt returns the rows that run at a size in bytes. Zero stands for the
// default size, and is the only size that a battery of fixed size takes.
func (b *Battery) RowsAt(bytes int64) ([]Row, error) {
	switch {
	case bytes < 0:
		return nil, fmt.Errorf("a size of %d bytes is negative", bytes)
	case bytes == Unlimited && (!b.Grows() || b.Sized != nil):
		return nil, fmt.Errorf("the size of %s cannot be unlimited", b.Name)
	case bytes != 0 && !b.Grows() && b.Sized == nil:
		return nil, fmt.Errorf("the size of %s is fixed, and cannot be set", b.Name)
	}
	bytes = cmp.Or(bytes, b.DefaultBytes)
	rows := b.Rows
	if b.Sized != nil {
		rows = b.Sized(bytes)
	}
	switch {
	case b.Grows() && (len(b.Monitors) == 0 || slices.Contains(b.Monitors, nil) || bytes == 0):
		return nil, errors.New("a growing battery needs monitors and a size")
	case b.Grows():
		rows = b.afterMonitors(rows, bytes)
	case len(rows) == 0 && b.Sized != nil:
		return nil, b.tooLittle(bytes)
	case len(rows) == 0:
		return nil, fmt.Errorf("%s has no tests", b.Name)
	}
	for i, row := range rows {
		if row.Test == nil {
			return nil, fmt.Errorf("test %d of %s is nil", row.Number, b.Name)
		}
		if i > 0 && row.Number <= rows[i-1].Number {
			return nil, fmt.Errorf("test %d of %s comes after test %d", row.Number, b.Name, rows[i-1].Number)
		}
	}
	return slices.Clone(rows), nil
}

// afterMonitors returns rows for the monitors, which see so many bytes, and then the others.
func (b *Battery) afterMonitors(others []Row, bytes int64) []Row {
	var rows []Row
	for i, m := range b.Monitors {
		// Together they take a nanosecond a byte.
		rows = append(rows, Row{i + 1, monitored{m, bytes / 4, min(time.Duration(bytes)/time.Duration(len(b.Monitors)), longestTime)}})
	}
	for _, row := range others {
		if others[0].Number <= len(b.Monitors) {
			row.Number += len(b.Monitors)
		}
		rows = append(rows, row)
	}
	return rows
}

// Needs are the resources of a whole battery. Words and Time are those of all
// its tests, without retests, and Memory is the least budget that runs it.
type Needs struct {
	tests.Needs
	Tests int
	// SharedWords is the length of a stream that the tests share.
	SharedWords int64
}

// Needs returns the resources of the battery at a size, as [Battery.RowsAt] takes it.
func (b *Battery) Needs(bytes int64) (Needs, error) {
	rows, err := b.RowsAt(bytes)
	if err != nil {
		return Needs{}, err
	}
	all := Needs{Tests: len(rows)}
	var memory int64
	for _, row := range rows {
		needs, err := row.needs()
		if err != nil {
			return Needs{}, err
		}
		all.Needs = all.Then(needs)
		all.SharedWords = max(all.SharedWords, needs.Words)
		memory += needs.Memory
	}
	if b.ReadsOnce() {
		all.Words, all.Memory = all.SharedWords, memory
	}
	return all, nil
}

// A Row is one test of a battery.
type Row struct {
	Number int
	Test   tests.Test
}

// Parameters writes the test's parameters that are not zero, under the keys that
// a battery file gives them. A test that is a [fmt.Stringer] describes itself.
func (r Row) Parameters() string {
	if s, ok := r.Test.(fmt.Stringer); ok {
		return s.String()
	}
	return params.Describe(reflect.Indirect(reflect.ValueOf(r.Test)))
}

// label names the row in an error.
func (r Row) label() string { return fmt.Sprintf("test %d (%s)", r.Number, r.Test.About().Name) }

func (r Row) needs() (tests.Needs, error) {
	needs, err := r.Test.Needs()
	if err != nil {
		return needs, fmt.Errorf("%s: %w", r.label(), err)
	}
	needs.Memory = max(needs.Memory, 0)
	return needs, nil
}

// longestTime caps the expected time of a test, so that sums do not overflow.
const longestTime = time.Hour

// A monitored test is a monitor as a row of a battery. The runner feeds it.
type monitored struct {
	tests.Monitor
	words int64
	time  time.Duration
}

func (m monitored) String() string {
	if s, ok := m.Monitor.(fmt.Stringer); ok {
		return s.String()
	}
	return params.Describe(reflect.Indirect(reflect.ValueOf(m.Monitor)))
}

func (m monitored) Needs() (tests.Needs, error) {
	return tests.Needs{Words: m.words, Memory: m.Memory(4 * m.words), Time: m.time}, nil
}

func (m monitored) Run(context.Context, *tests.Input) ([]tests.Statistic, error) {
	return nil, fmt.Errorf("%s runs only in a growing battery", m.About().Name)
}

// tooLittle is the error for a size at which a battery has no test. It gives the least that has one.
func (b *Battery) tooLittle(bytes int64) error {
	const most = 1 << 40
	problem := fmt.Sprintf("%s is too little for any test of %s", number.Bytes(bytes), b.Name)
	enough := max(bytes, 1)
	for len(b.Sized(enough)) == 0 {
		if enough > most {
			return errors.New(problem)
		}
		enough *= 2
	}
	first := enough/2 + 1
	more := sort.Search(int(enough-first), func(i int) bool { return len(b.Sized(first+int64(i))) > 0 })
	return fmt.Errorf("%s, which needs at least %d bytes", problem, first+int64(more))
}
