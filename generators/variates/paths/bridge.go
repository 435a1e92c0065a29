// Package paths draws Gaussian paths and fields: Brownian motion by the bridge,
// and stationary fields and fractional Brownian motion by circulant embedding.
// Each sampler takes a fixed number of uniforms, so each can draw from a point set.
package paths

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/internal/check"
	"github.com/crush-rng/crush/generators/variates/vectors"
)

// Brownian is Brownian motion that starts at time 0. A draw has its values at the
// given times, and is a matrix with a row for each if it has several dimensions.
// In Start, End and Drift one number serves every dimension.
type Brownian struct {
	// Times rise, and are above 0.
	Times []float64
	// Order says in which order the times are drawn, by their indices from 0.
	// Each is drawn given its nearest neighbours among those before it. The distribution is
	// the same for any order, but a point set's first coordinates are its best,
	// and bisection, which nil stands for, gives them the most to do: the last time,
	// and then the middle of each gap.
	Order []int
	// Covariance is that of the change over one unit of time. Nil stands for one
	// dimension with variance 1.
	Covariance mat.Matrix
	// Start is the value at time 0, and nil stands for 0.
	Start []float64
	// End pins the value at the last time. With nil the path is free.
	End []float64
	// Drift is the mean change of a free path over one unit of time.
	Drift []float64
}

// bisection returns the order that takes the last of n times first, and then the
// middle of each gap, from the widest gaps down.
func bisection(n int) []int {
	order := append(make([]int, 0, n), n-1)
	for gaps := [][2]int{{-1, n - 1}}; len(gaps) > 0; gaps = gaps[1:] {
		if left, right := gaps[0][0], gaps[0][1]; right-left > 1 {
			middle := left + (right-left)/2
			order = append(order, middle)
			gaps = append(gaps, [2]int{left, middle}, [2]int{middle, right})
		}
	}
	return order
}

// A bridgeStep draws the value at one time from those at two others. Places count
// from the start, which is 0.
type bridgeStep struct {
	place, left, right int
	// The mean is share of the way from left to right. With no later value known,
	// right is left, and the path drifts for the time ahead.
	share, ahead, spread float64
}

// Sampler returns the sampler.
func (b Brownian) Sampler() (*variates.Sampler, error) {
	if b.End != nil && b.Drift != nil {
		return nil, errors.New("a pinned path takes no drift: its ends settle its mean")
	}
	noise, err := b.noise()
	if err != nil {
		return nil, err
	}
	dims, n := noise.Size, len(b.Times)
	start, startErr := check.Vector("start", b.Start, dims)
	end, endErr := check.Vector("pin", b.End, dims)
	drift, driftErr := check.Vector("drift", b.Drift, dims)
	if err := cmp.Or(startErr, endErr, driftErr, check.Count("the number of times", n, 1, check.MaxValues/dims)); err != nil {
		return nil, err
	}
	steps, err := b.plan()
	if err != nil {
		return nil, err
	}
	path, shock := make([]float64, (n+1)*dims), make([]float64, dims)
	copy(path, start)
	copy(path[n*dims:], end)
	m := &variates.Sampler{Size: n * dims, Uniforms: max(1, len(steps)*dims), Append: func(dst []float64, s *variates.Stream) []float64 {
		for _, step := range steps {
			for j, z := range noise.Append(shock[:0], s) {
				left, right := path[step.left*dims+j], path[step.right*dims+j]
				path[step.place*dims+j] = left + float64(step.share*(right-left)) + float64(step.ahead*drift[j]) + float64(step.spread*z)
			}
		}
		return append(dst, path[dims:]...)
	}}
	if dims > 1 {
		m.Columns = dims
	}
	return m, nil
}

// noise returns the sampler of the change over one unit of time.
func (b Brownian) noise() (*variates.Sampler, error) {
	sd := 1.0
	if b.Covariance != nil {
		m, err := vectors.Normal(nil, b.Covariance)
		if err != nil || m.Size > 1 {
			return m, err
		}
		sd = math.Sqrt(b.Covariance.At(0, 0))
	}
	return &variates.Sampler{Size: 1, Append: func(dst []float64, s *variates.Stream) []float64 {
		return append(dst, sd*s.Normal())
	}}, nil
}

// plan finds each time's neighbours. It takes the times out of a linked list in
// reverse order, so that what is left beside one is what was drawn before it.
func (b Brownian) plan() ([]bridgeStep, error) {
	n, times := len(b.Times), append([]float64{0}, b.Times...)
	for i, t := range b.Times {
		if !(t > times[i]) {
			return nil, fmt.Errorf("the times must rise from above 0, and time %d is %g", i+1, t)
		}
	}
	order, err := b.order()
	if err := cmp.Or(check.Finite("the last time", times[n]), err); err != nil {
		return nil, err
	}
	before, after := make([]int, n+2), make([]int, n+2)
	for i := range before {
		before[i], after[i] = i-1, i+1
	}
	steps := make([]bridgeStep, len(order))
	for k, index := range slices.Backward(order) {
		place := index + 1
		left, right := before[place], after[place]
		after[left], before[right] = right, left
		gone := times[place] - times[left]
		if right > n {
			steps[k] = bridgeStep{place: place, left: left, right: left, ahead: gone, spread: math.Sqrt(gone)}
			continue
		}
		share := gone / (times[right] - times[left])
		steps[k] = bridgeStep{place: place, left: left, right: right, share: share, spread: math.Sqrt(share * (times[right] - times[place]))}
	}
	return steps, nil
}

// order returns the indices of the times that are drawn. A pinned one is not, so
// Order may have it anywhere, or leave it out.
func (b Brownian) order() ([]int, error) {
	n, order := len(b.Times), slices.Clone(b.Order)
	if order == nil {
		order = bisection(n)
	}
	if b.End != nil {
		n--
		order = slices.DeleteFunc(order, func(i int) bool { return i == n })
	}
	seen := make([]bool, n)
	for k, i := range order {
		if i < 0 || i >= n || seen[i] {
			return nil, fmt.Errorf("the order must name each of the %d times once, and its entry %d does not", len(b.Times), k+1)
		}
		seen[i] = true
	}
	if len(order) < n {
		return nil, fmt.Errorf("the order names %d times, and %d are drawn", len(order), n)
	}
	return order, nil
}
