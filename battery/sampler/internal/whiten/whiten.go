// Package whiten turns normal vectors into independent standard normal numbers. Each
// coordinate is standardised by its distribution given the coordinates before it.
//
// A rounded coordinate is drawn afresh within its cell. As a predictor of later ones
// it counts as the true value plus a noise of Sheppard's variance, a twelfth of the
// square of the cell's width. That is not exact, and [Reader.Grain] says how far off.
package whiten

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"github.com/crush-rng/crush/battery/sampler/internal/grid"
	"github.com/crush-rng/crush/battery/sampler/internal/uniform"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/io/reals"
	"github.com/crush-rng/crush/internal/math/prob"
)

// MostDims bounds the coordinates of a vector.
const MostDims = 64

// batch is how many vectors are read at a time. The first show how they are written.
const batch = 2048

// A Reader is a [reals.Reader] of standard normal numbers.
type Reader struct {
	// Grid is that of the first coordinate. Bits and Grain are as in [uniform.Transform].
	Grid  grid.Grid
	Bits  int
	Grain float64

	numbers reals.Reader
	mean    []float64
	// lines is set if each vector has its own line. It has columns numbers, of which the
	// first is an index if there is one too many.
	lines   bool
	columns int
	grids   []grid.Grid
	// factor is Cholesky's, of the covariance with the noise. Deviations are those of the
	// true coordinates, given the rounded ones before them.
	factor     mat.TriDense
	deviations []float64
	random     *rand.ChaCha8

	buffer, ready []reals.Number
	err           error
}

// New reads the first vectors. Columns is how many numbers a row has: 0 if that is not
// known, and -1 if their places are lines, which show it.
func New(numbers reals.Reader, columns int, mean []float64, covariance mat.Symmetric, seed uint64) (*Reader, error) {
	dims := len(mean)
	r := &Reader{numbers: numbers, mean: mean, random: uniform.Dither(^seed)}
	// The first read ends with a row, whether or not that has an index.
	first := r.fetch(max(batch/dims, 2) * dims * (dims + 1))
	if columns < 0 && len(first) > 0 {
		columns = len(first)
		if next := slices.IndexFunc(first, func(n reals.Number) bool { return n.Place != first[0].Place }); next > 0 {
			columns = next
		}
		// One long line, or a number on each, is a flat list.
		if r.lines = columns > 1 && columns < len(first); !r.lines {
			columns = 0
		}
	}
	r.columns = dims
	if columns == dims+1 && len(first) > columns && first[columns].Value == first[0].Value+1 {
		r.columns++
	} else if columns > 1 && columns != dims {
		return nil, fmt.Errorf("its rows have %d numbers, and the vectors have %d", columns, dims)
	}
	if err := r.settle(first, covariance); err != nil {
		return nil, err
	}
	r.whiten(first)
	return r, nil
}

// settle finds the grid of each coordinate, and what follows from those.
func (r *Reader) settle(first []reals.Number, covariance mat.Symmetric) error {
	dims := len(r.mean)
	noisy := mat.NewSymDense(dims, nil)
	noisy.CopySym(covariance)
	noises, uneven := make([]float64, dims), make([]float64, dims)
	for i := range dims {
		var values, squares []float64
		for at := r.columns - dims + i; at < len(first); at += r.columns {
			values = append(values, first[at].Value)
		}
		g := grid.Find(values, true)
		for _, x := range values {
			if low, high := g.Cell(g.Round(x)); high > low {
				squares = append(squares, (high-low)*(high-low)/12)
			}
		}
		if len(squares) > 1 {
			noises[i], uneven[i] = stat.MeanStdDev(squares, nil)
		}
		r.grids = append(r.grids, g)
		noisy.SetSym(i, i, noisy.At(i, i)+noises[i])
	}
	var factors mat.Cholesky
	var inverse mat.TriDense
	if !factors.Factorize(noisy) {
		return errors.New("the covariance matrix is singular, or nearly so")
	}
	factors.LTo(&r.factor)
	if err := inverse.InverseTri(&r.factor); err != nil {
		return fmt.Errorf("the covariance matrix is nearly singular: %w", err)
	}
	r.Grid, r.Bits = r.grids[0], 32
	for i := range dims {
		variance := r.factor.At(i, i)*r.factor.At(i, i) - noises[i]
		r.deviations = append(r.deviations, math.Sqrt(variance))
		// The noise in the prediction is not normal, and its variance may vary.
		var share, varying float64
		for j := range i {
			slope := inverse.At(i, j) * r.factor.At(i, i)
			share, varying = share+slope*slope*noises[j]/variance, varying+slope*slope*uneven[j]/variance
		}
		l, err := law.Parse(fmt.Sprintf("normal:mean=%g,variance=%g", r.mean[i], variance))
		if err != nil {
			return err
		}
		t := uniform.New(l, r.grids[i])
		r.Bits, r.Grain = min(r.Bits, t.Bits), max(r.Grain, t.Grain, (share*share+varying*varying)/20, varying/50)
	}
	return nil
}

func (r *Reader) fetch(count int) []reals.Number {
	r.buffer = slices.Grow(r.buffer[:0], count)[:count]
	n := 0
	for n < count && r.err == nil {
		var more int
		more, r.err = r.numbers.Read(r.buffer[n:])
		n += more
	}
	return r.buffer[:n]
}

// whiten makes the whole rows of some numbers ready, in their place.
func (r *Reader) whiten(numbers []reals.Number) {
	dims := len(r.mean)
	r.ready = numbers[:0]
	var scores [MostDims]float64
	for row := range slices.Chunk(numbers, r.columns) {
		if r.lines && row[0].Place != row[len(row)-1].Place {
			r.err = fmt.Errorf("line %d, or the one before, does not have %d numbers", row[0].Place, r.columns)
			return
		}
		if len(row) < r.columns {
			return
		}
		for i, n := range row[r.columns-dims:] {
			predicted := r.mean[i]
			for j, score := range scores[:i] {
				predicted += float64(r.factor.At(i, j) * score)
			}
			scores[i] = (n.Value - predicted) / r.factor.At(i, i)
			r.ready = append(r.ready, reals.Number{Value: r.standard(i, n.Value, predicted), Place: n.Place})
		}
	}
}

// standard returns a standard normal number from the cell of one coordinate.
func (r *Reader) standard(i int, x, predicted float64) float64 {
	g, deviation := r.grids[i], r.deviations[i]
	low, high := g.Cell(g.Round(x))
	low, high = (low-predicted)/deviation, (high-predicted)/deviation
	share := float64(r.random.Uint64()>>11|1) * 0x1p-53
	const narrow, far = 1e-6, 30
	if math.IsNaN(high-low) || math.Abs(low) > far {
		return (x - predicted) / deviation
	} else if high-low < narrow {
		return low + float64(share*(high-low))
	}
	side := math.Copysign(1, low+high)
	from, to := math.Exp(prob.Normal(side*low).Right), math.Exp(prob.Normal(side*high).Right)
	return -side * mathext.NormalQuantile(from+float64(share*(to-from)))
}

// Read implements [reals.Reader].
func (r *Reader) Read(dst []reals.Number) (int, error) {
	if len(r.ready) == 0 && r.err == nil {
		r.whiten(r.fetch(batch * r.columns))
	}
	if len(r.ready) == 0 {
		return 0, cmp.Or(r.err, io.EOF)
	}
	n := copy(dst, r.ready)
	r.ready = r.ready[n:]
	return n, nil
}

// Close implements [reals.Reader].
func (r *Reader) Close() error { return r.numbers.Close() }
