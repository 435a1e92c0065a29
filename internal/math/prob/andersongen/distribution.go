package main

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/crush-rng/crush/internal/math/prob"
)

// The distribution is that of the excess of A² over its least value. For the sorted sample
// the excess is a sum of one term for each rank, so its moment generating function
// is an iterated integral. Abate and Whitt's Euler method inverts that.
const (
	// terms of the inversion's series are computed, and the last eulerOrder+1
	// partial sums averaged.
	terms, eulerOrder = 28, 11
	// damping makes the inversion's aliasing error about e^-(2·damping).
	damping = 8
	// mostTies is the most numbers that may share a cell of the integration grid.
	mostTies = 5
)

type series [terms]complex128

// moments returns E exp(s·excess) for s = tilt - i·k·turn, where k counts the
// terms. It is exact for a sample that is rounded to the middles of cells, which
// are 2·width wide in the logit near 1/2, and wider further out. It leaves out
// places that a rank takes with a chance below about e^-rare.
func moments(n int, tilt, turn, width, rare float64) series {
	size := float64(n)
	// placed[i] is the integral over the i least numbers, up to the cell in hand,
	// for a Poisson process of rate n. factors[i] is what rank i adds in that cell.
	placed, factors := make([]series, n+1), make([]series, n)
	for k := range terms {
		placed[0][k] = 1
	}
	entropy := make([]float64, n)
	for i := range entropy {
		c := (float64(i) + 0.5) / size
		entropy[i] = -c*math.Log(c) - (1-c)*math.Log1p(-c)
	}
	cells := math.Ceil(math.Asinh((30+rare/size)/2) / width)
	for cell := -cells; cell <= cells; cell++ {
		logit := 2 * math.Sinh(cell*width)
		logU, logRest := -math.Log1p(math.Exp(-logit)), -math.Log1p(math.Exp(logit))
		rate := size * math.Exp(logU+logRest) * 2 * math.Cosh(cell*width) * width
		first, end := n, 0 // the ranks that matter here
		for i := range factors {
			c := (float64(i) + 0.5) / size
			term := -2 * (c*logU + (1-c)*logRest + entropy[i])
			if chance := size*math.Ln2 + min(float64(i+1)*logU, float64(n-i)*logRest); chance < -rare || tilt*term < -60 {
				continue
			}
			first, end = min(first, i), i+1
			factor, rotation := complex(rate*math.Exp(tilt*term), 0), cmplx.Rect(1, -turn*term)
			for k := range terms {
				factors[i][k], factor = factor, factor*rotation
			}
		}
		for i := end; i > first; i-- {
			ties := min(mostTies, i-first)
			sum := placed[i-ties]
			for ; ties > 0; ties-- {
				factor, next, share := &factors[i-ties], &placed[i-ties+1], 1/float64(ties)
				for k := range terms {
					v := sum[k] * factor[k]
					sum[k] = next[k] + complex(real(v)*share, imag(v)*share)
				}
			}
			placed[i] = sum
		}
	}
	scale := complex(math.Exp(-size-prob.PoissonMass(size, size)), 0)
	for k := range terms {
		placed[n][k] *= scale
	}
	return placed[n]
}

// roundedTail returns the log of the left or right tail at y for a rounded sample.
// It inverts the Laplace transform of the left tail, or of e^y times the right one.
func roundedTail(n int, y, width float64, left bool) float64 {
	size := float64(n)
	shift, growth, rare := float64(damping), 1.0, 40+y
	// The grid's total chance is a little short of 1, which would swamp a right tail.
	var total complex128
	if left {
		// Adding the tail's slope in log y puts the contour near its saddle point.
		shift, growth = shift+size/2/(1+4*size*y/(math.Pi*math.Pi)), 0
	} else {
		total = moments(n, 0, 0, width, rare)[0]
	}
	sum, mean := 0.0, 0.0
	for k, moment := range moments(n, growth-shift/y, math.Pi/y, width, rare) {
		s := complex(growth-shift/y, -float64(k)*math.Pi/y)
		transform := real((moment - total) / s)
		if left {
			transform = -transform
		}
		if k == 0 {
			transform /= 2
		}
		sum += float64(1-k%2*2) * transform
		if fromEnd := terms - 1 - k; fromEnd <= eulerOrder {
			mean += sum * float64(combin.Binomial(eulerOrder, fromEnd)) / (1 << eulerOrder)
		}
	}
	return math.Log(mean/y) + shift - growth*y
}

// tails returns the tails of the excess at y. The error of rounding goes as the
// square of the cells' width, so two widths remove it.
func tails(n int, y float64) prob.Tails {
	left, width := y < 1, min(0.2/float64(n), 0.01*math.Sqrt(y), 0.002)
	tail := (4*roundedTail(n, y, width, left) - roundedTail(n, y, 2*width, left)) / 3
	if left {
		return prob.FromLeft(tail)
	}
	return prob.FromRight(tail)
}

// ellipsoid returns the log of the left tail as y nears 0. The excess is then
// Σ (u-c)²/(c(1-c)), where c is the best place for the rank of u.
func ellipsoid(n int, y float64) float64 {
	size := float64(n)
	orders, _ := math.Lgamma(size + 1)
	ball, _ := math.Lgamma(size/2 + 1)
	volume := orders - ball + size/2*math.Log(math.Pi*y)
	for i := range n {
		volume += math.Log((float64(i) + 0.5) / size)
	}
	return volume
}
