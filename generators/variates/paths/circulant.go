package paths

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/crush-rng/crush/generators/variates"
)

// ErrEmbedding is in the error for a covariance that no torus of a fair size holds.
var ErrEmbedding = errors.New("the circulant embedding fails")

const (
	// exactly is the error in a correlation that is put down to rounding.
	exactly = 1e-9
	// A torus grows until it has searchCells, and at least once.
	searchCells = 1 << 20
	// maxGrid is the most points in a grid.
	maxGrid = 1 << 22
)

// A torus is a grid that wraps round, with a field's grid in its corner. A
// stationary covariance on it is a circulant matrix, which Fourier's transform
// makes diagonal (Dietrich and Newsam, 1997).
type torus struct {
	width, height     int // powers of two
	cells             []float64
	rowFFT, columnFFT *fourier.FFT
	column            []float64
	spectrum          []complex128
}

func newTorus(width, height int) *torus {
	return &torus{
		width: width, height: height, cells: make([]float64, width*height),
		rowFFT: fourier.NewFFT(width), columnFFT: fourier.NewFFT(height),
		column: make([]float64, height), spectrum: make([]complex128, max(width, height)/2+1),
	}
}

// hartley replaces a line by its Hartley transform, the real part of Fourier's less
// the imaginary. For an even line the two transforms agree, and real noise needs
// no second half.
func (t *torus) hartley(fft *fourier.FFT, line []float64) {
	n := len(line)
	if n == 1 {
		return
	}
	for k, c := range fft.Coefficients(t.spectrum[:n/2+1], line) {
		line[(n-k)%n], line[k] = real(c)+imag(c), real(c)-imag(c)
	}
}

// transform takes the Hartley transform along both axes. It finishes only the
// first columns.
func (t *torus) transform(columns int) {
	for y := range t.height {
		t.hartley(t.rowFFT, t.cells[y*t.width:][:t.width])
	}
	for x := 0; x < columns && t.height > 1; x++ {
		for y := range t.column {
			t.column[y] = t.cells[y*t.width+x]
		}
		t.hartley(t.columnFFT, t.column)
		for y, value := range t.column {
			t.cells[y*t.width+x] = value
		}
	}
}

// An embedding asks for a field on a grid, with a correlation for each offset.
type embedding struct {
	columns, rows int
	correlation   func(dx, dy int) float64
	tolerance     float64
}

// weigh returns the standard deviation of each of the torus's waves, and a bound on
// the error in a correlation on the grid. Setting the negative variances to 0 moves
// none by more than their sum.
//
// A correlation that rings on for ever leaves negative variances on any torus.
// Damping multiplies it by a wide bell, which keeps it a correlation and lets it
// die away, at the cost of a small error on the grid.
func (e embedding) weigh(ctx context.Context, t *torus, damping float64) (weights []float64, worst float64, err error) {
	for y := range t.height/2 + 1 {
		for x := range t.width/2 + 1 {
			if x%1024 == 0 && ctx.Err() != nil {
				return nil, 0, ctx.Err()
			}
			c := e.correlation(x, y)
			if !(math.Abs(c) <= 1+exactly) {
				return nil, 0, fmt.Errorf("the correlation at an offset of %d and %d points is %g, and must be from -1 to 1", x, y, c)
			}
			if damping > 0 {
				dx, dy := 2*float64(x)/float64(t.width), 2*float64(y)/float64(t.height)
				loss := -c * math.Expm1(-damping*(dx*dx+dy*dy))
				c -= loss
				if x < e.columns && y < e.rows {
					worst = max(worst, math.Abs(loss))
				}
			}
			for _, row := range [2]int{y, (t.height - y) % t.height} {
				t.cells[row*t.width+x], t.cells[row*t.width+(t.width-x)%t.width] = c, c
			}
		}
	}
	t.transform(t.width)
	weights = make([]float64, len(t.cells))
	for i, eigenvalue := range t.cells {
		variance := eigenvalue / float64(len(t.cells))
		weights[i], worst = math.Sqrt(max(variance, 0)), worst-min(variance, 0)
	}
	return weights, worst, ctx.Err()
}

// sampler returns the sampler of mean + sd times the field, on the least torus
// that meets the tolerance.
func (e embedding) sampler(ctx context.Context, mean, sd float64) (*variates.Sampler, error) {
	// around is the least power of two that holds each offset in both directions.
	around := func(points int) int { return 1 << bits.Len(uint(max(2*points-3, 0))) }
	width, height, best := around(e.columns), around(e.rows), math.Inf(1)
	for grown := false; ; grown = true {
		t, dampings := newTorus(width, height), []float64{0}
		cells := len(t.cells)
		last := grown && cells >= searchCells || cells >= 4*maxGrid
		if e.tolerance > 0 || last {
			dampings = append(dampings, 4)
		}
		for _, damping := range dampings {
			weights, worst, err := e.weigh(ctx, t, damping)
			if err != nil {
				return nil, err
			}
			if worst <= max(e.tolerance, exactly) {
				return e.samplerOn(t, weights, mean, sd), nil
			}
			best = min(best, worst)
		}
		if last {
			// The margin keeps two digits from rounding to a tolerance that fails.
			return nil, fmt.Errorf("%w: on up to %d points, correlations are off by up to %.2g; give that as the tolerance, or a shorter length",
				ErrEmbedding, cells, 1.1*best)
		}
		if e.columns > 1 {
			width *= 2
		}
		if e.rows > 1 {
			height *= 2
		}
	}
}

func (e embedding) samplerOn(t *torus, weights []float64, mean, sd float64) *variates.Sampler {
	return &variates.Sampler{Size: e.columns * e.rows, Uniforms: len(weights), Append: func(dst []float64, s *variates.Stream) []float64 {
		for i, weight := range weights {
			t.cells[i] = weight * s.Normal()
		}
		t.transform(e.columns)
		for y := range e.rows {
			for _, z := range t.cells[y*t.width:][:e.columns] {
				dst = append(dst, mean+float64(sd*z))
			}
		}
		return dst
	}}
}
