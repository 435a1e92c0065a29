// Package symbols reads texts of outcomes, shuffles, draws and tokens, as people save
// them, and tells which of these a text is.
//
// [Study] looks at a sample. It finds the columns, what stands for one symbol, and the
// kind. A census of the sample, or by [Reading.Survey] of the whole text, then gives the
// labels. [Reading.Open] turns the text into the words of package symbolic.
package symbols

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/crush-rng/crush/generators/external/internal/count"
	"github.com/crush-rng/crush/generators/external/internal/text"
	"github.com/crush-rng/crush/internal/io/symbolic"
)

// ErrPlain is the error for a text that is better read as numbers or bytes, if at all.
var ErrPlain = errors.New("it is not a list of outcomes, shuffles, draws or tokens")

// An undecided error stands only if a text cannot be read as numbers either.
type undecided struct{ error }

func (undecided) Is(target error) bool { return target == ErrPlain }

// Explains reports whether an error that is [ErrPlain] also says what to do.
func Explains(err error) bool {
	_, ok := errors.AsType[undecided](err)
	return ok
}

// A Reading says how one text is read.
type Reading struct {
	// Shape is what the text holds.
	Shape symbolic.Shape
	// Remarks say where in the text that is.
	Remarks []string

	layout
	stated symbolic.Dist
	// rows is how the symbols of a line hang together.
	rows rowPlan
	// index returns the place of a name in the labels.
	index func(name string) (int, bool)
	// window is how tokens are cut.
	window window
}

// Study works out how to read a text from a sample, which is all of it if whole is
// set. The columns are as --column gives them.
func Study(sample []byte, whole bool, columns string, stated symbolic.Dist) (*Reading, error) {
	r := &Reading{stated: stated}
	lines := r.cutLines(sample, whole)
	if len(lines) == 0 {
		return nil, undecided{errors.New("it holds no values")}
	}
	if r.nested = nesting().Match(sample); r.nested {
		columns = text.AllColumns
	}
	lines, err := r.findColumns(skipOpening(lines), columns)
	if err != nil {
		return nil, err
	}
	// No heading reaches into the second half, and the last line may be cut short.
	body := lines[min(len(lines)/2, text.MaxTitles):]
	r.hyphens = count.Share(body, func(row line) bool { return hyphenated().MatchString(strings.Join(r.chosen(row.text), " ")) }) > 0.9
	v := r.vocabulary(body)
	if len(v.words) == 0 {
		return nil, undecided{errors.New("it holds no values")}
	}
	if r.unit, err = r.findUnit(body, v, stated); err != nil {
		return nil, err
	}
	// Below the header of a table, a line that is unlike the rest is a bad row.
	belowHeader := r.titled && (r.columns != nil || r.delimiter != 0)
	lines = r.skipHeading(lines, func(row line) bool { return !belowHeader && r.isTitle(row, v) })
	if r.columns == nil && r.unit != byLine {
		first := skipOpening(lines)[0]
		r.headingBytes, r.headingLines = first.offset, first.before
	}
	if r.titled {
		r.Remarks = append(r.Remarks, fmt.Sprintf("from line %d", r.headingLines+1))
	}
	if r.unit < byToken {
		if err := r.planRows(text.SampleReader(sample, whole), whole); err != nil {
			return nil, err
		}
	}
	return r, r.survey(text.SampleReader(sample, whole), whole)
}

func (r *Reading) planRows(data io.Reader, whole bool) error {
	var all []id
	s := newScanner(data, &r.layout)
	err := r.scan(s, func(ids []id) error { all = append(all, ids...); return nil })
	if err == nil {
		r.rows, err = newSample(s.dictionary, all).plan(r.stated, whole)
	}
	return err
}

// scan hands on all the symbols of a text or of a sample.
func (r *Reading) scan(s *scanner, use func([]id) error) error {
	for {
		ids, err := s.next()
		if err == nil {
			err = use(ids)
		}
		switch {
		case errors.Is(err, io.EOF) || errors.Is(err, text.ErrSampleEnd):
			return nil
		case err != nil:
			return undecidedIf(r.stated.Kind == "" && (errors.Is(err, errTooMany) || errors.Is(err, errLongLine)), err)
		}
	}
}

// Listed returns the reading of integers, one a line, whose range is stated.
func Listed(stated symbolic.Dist) (*Reading, error) {
	if stated.First == nil || stated.N == 0 || stated.Kind == symbolic.Tokens {
		return nil, errors.New("it is binary: to take its values for symbols, give their size and range, as in --width 8 --range 1..6")
	}
	r := &Reading{stated: stated, rows: rowPlan{kind: cmp.Or(stated.Kind, symbolic.Outcomes), width: 1, size: 1}}
	if r.rows.kind != symbolic.Outcomes {
		var err error
		if r.rows, err = r.rows.fit(stated, 0); err != nil {
			return nil, err
		}
	}
	r.Shape = symbolic.Shape{Kind: r.rows.kind, Size: r.rows.size, Chances: stated.Chances()}
	err := r.findRange(stated, *stated.First, *stated.First, 0)
	r.index = indexOf(r.Shape.Labels)
	return r, err
}

// findColumns settles the columns, and returns the lines below their header.
func (r *Reading) findColumns(lines []line, columns string) (rest []line, err error) {
	body := lines[len(lines)/2:]
	r.delimiter = findDelimiter(body)
	t := r.tabulate(lines, columns != "")
	switch columns {
	case text.AllColumns:
	case "":
		r.columns, err = t.guess()
	default:
		if r.columns, err = t.choose(columns); err != nil && !strings.ContainsAny(columns, ",-") {
			err = undecided{err}
		}
	}
	if len(r.columns) == 1 {
		r.Remarks = append(r.Remarks, "column "+t.describe(r.columns))
	} else if r.columns != nil {
		r.Remarks = append(r.Remarks, "columns "+t.describe(r.columns))
	}
	if r.nested {
		return lines, nil
	}
	r.titled = t.headerLines > 0
	return lines[t.headerLines:], err
}

// Survey reads all of a text that the sample was only the start of, to count its
// rows and to find every label and any bad line.
func (r *Reading) Survey(data io.Reader) error {
	if r.Shape.Rows != 0 {
		return nil
	}
	return r.survey(data, true)
}

func (r *Reading) survey(data io.Reader, whole bool) error {
	s := newScanner(data, &r.layout)
	var c interface {
		add(ids []id) error
		settle(r *Reading, whole bool) error
	}
	if r.unit >= byToken {
		c = newTokenCensus(s.dictionary, r.headingLines)
	} else {
		c = newCensus(s, r.headingLines, r.rows)
	}
	if err := r.scan(s, c.add); err != nil {
		return err
	}
	r.Shape = symbolic.Shape{}
	err := c.settle(r, whole)
	if !whole {
		r.Shape.Rows = 0
	}
	return err
}

func (r *Reading) note(format string, args ...any) {
	r.Shape.Notes = append(r.Shape.Notes, fmt.Sprintf(format, args...))
}

func (r *Reading) doubt(format string, args ...any) {
	r.Shape.Doubts = append(r.Shape.Doubts, fmt.Sprintf(format, args...))
}

func quote(name string) string { return text.Quote([]byte(name)) }
