// Package discrepancy measures how far some points are from filling the unit
// cube evenly. It needs only the points: [Take] them from a set or [Read] them from
// a file, then call [Sample.L2] or [Sample.Star].
package discrepancy

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/text/textrows"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/cube"
	"github.com/crush-rng/crush/theory/points"
)

// maxValues is the most coordinates, over all points, that a sample holds.
const maxValues = 1 << 24

// A Sample is some points of [0,1]^d. It comes from [New], [Take] or [Read], and
// is a [points.Set].
type Sample struct {
	dims   int
	values []float64 // point after point
}

// New returns a copy of the points whose coordinates are listed, point after point.
func New(values []float64, dims int) (*Sample, error) {
	switch {
	case len(values) == 0:
		return nil, errNoPoints
	case dims < 1 || len(values)%dims != 0:
		return nil, fmt.Errorf("%d values are not a whole number of points in %d dimensions", len(values), dims)
	case len(values) > maxValues:
		return nil, errTooMany
	}
	if i := slices.IndexFunc(values, outside); i >= 0 {
		return nil, fmt.Errorf("coordinate %d of point %d is %g, which is not from 0 to 1", i%dims+1, i/dims+1, values[i])
	}
	return &Sample{dims, slices.Clone(values)}, nil
}

var (
	errNoPoints = errors.New("there are no points")
	errTooMany  = fmt.Errorf("%w: the points have over 2^24 coordinates in all", theory.ErrTooLarge)
)

func outside(x float64) bool { return !(x >= 0 && x <= 1) }

// Take returns count points of a set, from the one numbered first.
func Take(s points.Set, first, count uint64) (*Sample, error) {
	if s == nil {
		return nil, errNoPoints
	}
	dims := max(1, s.Dimensions())
	if count > uint64(maxValues/dims) {
		return nil, errTooMany
	}
	values := make([]float64, int(count)*dims)
	if err := s.Fill(values, first); err != nil {
		return nil, err
	}
	return New(values, dims)
}

// Read reads text with a point on each line. Spaces, tabs, commas or semicolons
// part its coordinates. A heading, empty lines and comments from # on are dropped.
func Read(r io.Reader) (*Sample, error) {
	s := &Sample{}
	err := textrows.Loose.Read(r, func(fields []string) error {
		switch {
		case s.dims == 0 && len(fields) > 1 && countsColumns(fields):
			if len(fields) == 2 {
				return errors.New(`"0 1" may be a point or the names of the columns: write 0.0 and 1.0, or remove it`)
			}
			return nil
		case s.dims == 0:
			s.dims = len(fields)
		case len(s.values)+s.dims > maxValues:
			return errTooMany
		}
		for _, field := range fields {
			x, err := coordinate(field)
			if err != nil {
				return err
			}
			s.values = append(s.values, x)
		}
		if len(fields) != s.dims {
			return fmt.Errorf("the point has dimension %d, and those before it have %d", len(fields), s.dims)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(s.values) == 0 {
		return nil, errNoPoints
	}
	return s, nil
}

// countsColumns recognises 0, 1, 2, …, which pandas writes over unnamed columns.
func countsColumns(fields []string) bool {
	for i, field := range fields {
		if field != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// otherSpellings undoes a decimal comma, and the D of Fortran's exponents.
var otherSpellings = strings.NewReplacer(",", ".", "d", "e", "D", "e")

func coordinate(field string) (float64, error) {
	x, err := strconv.ParseFloat(field, 64)
	if err != nil {
		x, err = strconv.ParseFloat(otherSpellings.Replace(field), 64)
	}
	switch {
	case err != nil:
		return 0, fmt.Errorf("%.30q is not a number", field)
	case x > 1 && !strings.ContainsAny(field, ".,dDeEiI"):
		return 0, fmt.Errorf("%.30s is not from 0 to 1: remove any column of row numbers, and write decimal points, not commas", field)
	case outside(x):
		return 0, fmt.Errorf("%.30s is not from 0 to 1", field)
	}
	return x, nil
}

// Dimensions implements [points.Set].
func (s *Sample) Dimensions() int { return s.dims }

// Len implements [points.Set].
func (s *Sample) Len() uint64 { return uint64(len(s.values) / max(1, s.dims)) }

// Fill implements [points.Set].
func (s *Sample) Fill(dst []float64, first uint64) error {
	if _, err := cube.Room(s, dst, first); err != nil {
		return err
	}
	copy(dst, s.values[int(first)*s.dims:])
	return nil
}

// column returns coordinate j of every point.
func (s *Sample) column(j int) []float64 {
	column := make([]float64, s.Len())
	for i := range column {
		column[i] = s.values[i*s.dims+j]
	}
	return column
}

// Options say how a figure is computed. They never change its value.
type Options struct {
	// Workers is how many run at once. 0 stands for one on each core.
	Workers int
	// Progress, if set, is told how much is done. Its calls do not overlap.
	Progress func(done, total int)
}
