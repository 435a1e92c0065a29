package points

import (
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/cells"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// A hitTest counts the points of a throw in each cell, and computes Pearson's
// statistic. For overlapping points it is Good's difference of two of them, which
// compares each cell with those that share all its letters but the last.
type hitTest struct {
	throw
	reps int
	// sizeField is the parameter to blame for too many cells.
	sizeField string
	// field is set if the cells are blocks of bits.
	field kit.Field
	// normal selects the normal distribution, and secondLevel a test of the replications'
	// p-values in place of their sum.
	normal, secondLevel bool
}

const maxHitCells = 1 << 28

// row is the number of cells that are compared with each other.
func (t hitTest) row() int {
	if t.letters > 0 {
		return int(t.letters)
	}
	return int(t.lastCell + 1)
}

func (t hitTest) df() float64 { return t.cells() - t.cells()/float64(t.row()) }

func (t hitTest) overlappingBits() bool { return t.letters > 0 && t.field.Bits > 0 }

func (t hitTest) check() error {
	if t.lastCell >= maxHitCells {
		return kit.Refuse(t.sizeField, fmt.Sprintf("is too large: it makes %.3g cells, and at most 2^28 can be counted", t.cells()))
	}
	df, reps := t.df(), float64(kit.Reps(t.reps))
	least := float64(kit.MinExpected)
	if df >= 1<<12 {
		least = 0.5
	} else if t.overlappingBits() {
		least = 0.9
	}
	switch {
	case t.density() < least:
		return kit.Refuse("Points", fmt.Sprintf("is too small: each of the %.0f cells must expect %g", t.cells(), least))
	case t.normal && df < 1<<16:
		return kit.Refuse("Length", "is too small for the normal distribution, which needs 65,536 degrees of freedom")
	case t.secondLevel && reps > 1 && (100*reps > float64(t.points) || t.normal && 100*reps > df):
		return kit.Refuse("Reps", "is too large: so many p-values would show that their distribution is an approximation")
	}
	return t.checkEven(float64(t.points) * math.Sqrt(reps/(2*df)))
}

func (t hitTest) needs() (tests.Needs, error) {
	if err := t.check(); err != nil {
		return tests.Needs{}, err
	}
	size, span := int(t.lastCell+1), t.span()
	memory, nanos := cells.CounterBytes(size<<(span-1)), 0.6+min(1, t.cells()/(1<<21))
	if span > 1 {
		memory += 8 * int64(size)
	}
	memory += kit.FitBytes(t.reps, 1)
	return t.cost(memory, nanos/float64(span)+3/t.density()).Times(t.reps, "Points")
}

// span returns how many overlapping blocks of bits are counted at once, as one
// longer block. Its counts must fit in a cache, and be few beside the points.
func (t hitTest) span() int {
	if !t.overlappingBits() {
		return 1
	}
	width := 19
	if t.length <= 8 {
		width = 15
	}
	return max(1, min(width, bits.Len64(uint64(t.points))-9)-t.length+1)
}

// A hitCounter reads a sample and returns the count of each cell.
type hitCounter func(in *tests.Input) (count func(cell int) int64, err error)

func (t hitTest) plainCounter(ctx context.Context) hitCounter {
	counter, read := cells.NewCounter(ctx, int(t.lastCell+1)), t.reader()
	return func(in *tests.Input) (func(int) int64, error) {
		counter.Clear()
		err := read(in, counter.Add)
		return counter.Counts(), err
	}
}

func (t hitTest) spanCounter(ctx context.Context) hitCounter {
	span := t.span()
	width := t.length + span - 1
	read := bitWindows{field: t.field, bits: t.points, width: width, stride: span}.reader()
	counter, counts := cells.NewCounter(ctx, 1<<width), make([]int64, t.lastCell+1)
	// share adds to the counts of the last few blocks within a long one.
	share := func(long uint64, blocks int, count int64) {
		for i := range blocks {
			counts[long>>i&t.lastCell] += count
		}
	}
	return func(in *tests.Input) (func(int) int64, error) {
		counter.Clear()
		clear(counts)
		var last uint64
		err := read(in, func(hits []uint64) {
			counter.Add(hits)
			last = hits[len(hits)-1]
		})
		longCount := counter.Counts()
		for long := range 1 << width {
			share(uint64(long), span, longCount(long))
		}
		// The last long block may have gone past the start of the circle.
		share(last, (span-int(t.points%int64(span)))%span, -1)
		return func(cell int) int64 { return counts[cell] }, err
	}
}

// pearson returns the fit of one sample. Its worst class is a cell.
func (t hitTest) pearson(ctx context.Context, count func(cell int) int64) (kit.Fit, error) {
	fit := kit.Fit{DF: int64(t.df()), Limiting: true}
	expected, row := t.density(), t.row()
	for first := 0; first <= int(t.lastCell); first += row {
		// Measuring from near the mean keeps the two sums from cancelling.
		origin := count(first)
		if t.letters == 0 {
			origin = int64(expected)
		}
		var sum, squares float64
		for cell := first; cell < first+row; cell++ {
			if cell%(1<<22) == 0 && ctx.Err() != nil {
				return fit, ctx.Err()
			}
			hits := count(cell)
			d := float64(hits - origin)
			sum, squares = sum+d, squares+float64(d*d)
			if excess := math.Abs(float64(hits) - expected); excess > fit.Excess {
				fit.Worst, fit.Count, fit.Excess = kit.Class{First: cell, Last: cell, Expected: expected}, hits, excess
			}
		}
		fit.Value += squares - sum*sum/float64(row)
	}
	fit.Value /= expected
	if t.letters == 0 {
		fit.Equal(int64(row), expected)
	}
	return fit, nil
}

func (t hitTest) run(ctx context.Context, in *tests.Input, name string) (tests.Statistic, error) {
	newCounter := t.plainCounter
	if t.span() > 1 {
		newCounter = t.spanCounter
	}
	fits, err := kit.Replicate(ctx, in, t.reps, t.words, func(ctx context.Context) kit.Replication[kit.Fit] {
		counter := newCounter(ctx)
		return func(in *tests.Input) (kit.Fit, error) {
			count, err := counter(in)
			if err != nil {
				return kit.Fit{}, err
			}
			return t.pearson(ctx, count)
		}
	})
	if err != nil {
		return tests.Statistic{}, err
	}
	if !t.secondLevel || len(fits) == 1 {
		s := t.byRuns(t.statistic(name, kit.Total(fits), len(fits)), len(fits))
		s.FirstLevel = kit.FirstLevel(ctx, fits, func(fit kit.Fit) tests.Statistic { return t.statistic(name, fit, 1) })
		return s, nil
	}
	below, inexact := make([]float64, len(fits)), 0.0
	for i, fit := range fits {
		below[i], inexact = math.Exp(t.statistic(name, fit.Smooth(), 1).LogLeft), t.statistic(name, fit, 1).Inexact
	}
	// An error that all the replications share grows with the root of their number.
	return kit.Approximate(judgeReplications(name, below), inexact*math.Sqrt(float64(len(fits)))), nil
}

// statistic judges the sum of the fits of some samples.
func (t hitTest) statistic(name string, fit kit.Fit, samples int) tests.Statistic {
	// Pearson's statistic has a variance that is 1 - 1/n of the chi-square distribution's.
	df := float64(fit.DF)
	if t.normal && t.letters > 0 {
		df-- // as in TestU01; it moves z by less than 0.003
	}
	excess := (fit.Value - df) / math.Sqrt(1-1/float64(t.points))
	scaled := fit
	scaled.Value = df + excess
	s := scaled.Statistic(name, t.describe)
	if s.Original != nil {
		// The binomial distribution of thin cells has the right variance as it is.
		s.LogRight = max(s.LogRight, fit.Statistic(name, t.describe).LogRight)
	}
	if t.letters > 0 {
		s = kit.Approximate(s, t.overlapError(float64(fit.DF)))
	}
	if t.normal {
		z := excess / math.Sqrt(2*df)
		return kit.Approximate(kit.Continuous(name, z, prob.Normal(z), s.Seen), s.Inexact, kit.SkewError(math.Sqrt(8/df)))
	}
	// The counts are whole numbers, so even a perfect fit has a chance. It is that
	// of the mode of the multinomial distribution.
	perfect := float64(samples) * (math.Log(t.cells()) - float64(t.df()*math.Log(2*math.Pi*max(1, t.density())))) / 2
	s.LogLeft = max(s.LogLeft, min(perfect, 0))
	return s
}

// overlapError bounds the error of the chi-square distribution for overlapping points.
// Their counts are whole numbers that balance at each string of one letter less, which
// leaves a lattice twice as coarse, and runs of one letter add to the variance.
func (t hitTest) overlapError(df float64) float64 {
	return kit.LatticeError(df, t.density()/2) + kit.VarianceError(1+float64(t.length)/float64(t.points)*float64(t.length))
}

// Runs of one letter lengthen the right tail of overlapping points if the alphabet
// has up to fewLetters, and a cell expects fewer than manyRuns points.
const fewLetters, manyRuns = 16, 1000

// byRuns corrects the statistic of some samples for the runs of one letter. Each puts
// a clump of points in one cell, which the chi-square distribution does not allow for.
func (t hitTest) byRuns(s tests.Statistic, samples int) tests.Statistic {
	df := float64(samples) * t.df()
	if t.letters == 0 || t.letters > fewLetters || t.density() >= manyRuns || t.normal || s.Value <= df {
		return s
	}
	// A run that is one letter short of a point, or longer, puts some points in that
	// cell and one elsewhere in its row. The size is the cell's excess over its share
	// of the row, times the letters.
	var clumps []prob.Clump
	letters := float64(t.letters)
	for points, mean := 0, t.density()*(letters-1)*(letters-1)/letters; mean > prob.NegligibleClump; points, mean = points+1, mean/letters {
		clumps = append(clumps, prob.Clump{Size: points*int(t.letters-1) - 1, Mean: mean})
	}
	return kit.Lengthened(s, prob.ClumpedRight(s.Value, df, float64(samples)*letters, clumps))
}

func (t hitTest) describe(c kit.Class) string {
	switch {
	case t.field.Bits > 0:
		return fmt.Sprintf("blocks %0*b", t.length, c.First)
	case t.letters > 0:
		corner := make([]int, t.length)
		for i, rest := t.length-1, c.First; i >= 0; i-- {
			corner[i], rest = rest%t.row(), rest/t.row()
		}
		return fmt.Sprintf("points in cell %v", corner)
	}
	// The digits of an ordering's number are the places of the successive maxima.
	ranks := make([]int, t.length)
	ranks[0] = 1
	for size, rest := 2, c.First; size <= t.length; size++ {
		ranks[size-1], ranks[rest%size] = ranks[rest%size], size
		rest /= size
	}
	return fmt.Sprintf("tuples whose words have the ranks %v", ranks)
}
