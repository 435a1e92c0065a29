// Package rules searches for rank-1 lattice rules with a small P_2α, the figure
// that [points.P2Alpha] computes. Start with [ComponentByComponent], or with
// [Korobov] for a rule that one number describes.
//
// Floats screen the candidates, and those that they cannot tell apart are
// compared to 31 digits. So the result is the same for any number of workers.
package rules

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/bernoulli"
	"github.com/crush-rng/crush/theory/internal/residue"
	"github.com/crush-rng/crush/theory/internal/twofold"
	"github.com/crush-rng/crush/theory/points"
)

// maxPoints is the size of the largest rule that can be searched for.
const maxPoints = 1 << 24

// A Request says what rule is wanted, and how the search runs.
type Request struct {
	// Points is the size of the rule, from 2 to 2^24.
	Points     uint64
	Dimensions int
	// Alpha is the smoothness, from 1 to 4. 0 stands for 1.
	Alpha   int
	Weights points.Weights
	// Workers is how many run at once. 0 stands for one on each core.
	Workers int
	// Progress, if set, is told how many candidates or components are done. Its
	// calls do not overlap.
	Progress func(done, total int)
}

// A Rule has the points i·Vector/Points, modulo 1.
type Rule struct {
	Points uint64
	Vector []uint64
	// P is P_2α with the weights of the request.
	P float64
}

// String returns the rule as [points.Lookup] takes it.
func (r Rule) String() string {
	entries := make([]string, len(r.Vector))
	for j, z := range r.Vector {
		entries[j] = strconv.FormatUint(z, 10)
	}
	return fmt.Sprintf("lattice:n=%d,z=%s", r.Points, strings.Join(entries, "/"))
}

// A problem is a valid request, with what both searches need.
type problem struct {
	Request
	*bernoulli.Kernel
}

func newProblem(r Request) (problem, error) {
	switch {
	case r.Points < 2:
		return problem{}, fmt.Errorf("a lattice rule has at least 2 points, not %d", r.Points)
	case r.Points > maxPoints:
		return problem{}, fmt.Errorf("%w: a search is for at most 2^24 points, not %d", theory.ErrTooLarge, r.Points)
	}
	weights, err := r.Weights.Values(r.Dimensions)
	if err != nil {
		return problem{}, err
	}
	if r.Alpha == 0 {
		r.Alpha = 1
	}
	kernel, err := bernoulli.New(r.Points, r.Alpha, weights)
	return problem{r, kernel}, err
}

// fold returns k or -k modulo the number of points, whichever is less. They are
// mirror images, and the kernel cannot tell them apart.
func (p problem) fold(k uint64) uint64 { return min(k, p.Points-k) }

// units returns the candidates for an entry of the vector: the numbers up to half
// the number of points that are prime to it.
func (p problem) units() (units []uint32) {
	shares := make([]bool, p.Points/2+1)
	for _, prime := range primeFactors(p.Points) {
		for k := prime; k < uint64(len(shares)); k += prime {
			shares[k] = true
		}
	}
	for k := 1; k < len(shares); k++ {
		if !shares[k] {
			units = append(units, uint32(k))
		}
	}
	return units
}

// primeFactors returns the distinct ones of a small number.
func primeFactors(n uint64) (primes []uint64) {
	for p := uint64(2); p*p <= n; p++ {
		if n%p == 0 {
			primes = append(primes, p)
		}
		for n%p == 0 {
			n /= p
		}
	}
	if n > 1 {
		primes = append(primes, n)
	}
	return primes
}

// shapes returns the kernel's shape at each point up to the middle.
func (p problem) shapes() []twofold.Number {
	shapes := make([]twofold.Number, p.Points/2+1)
	for k := range shapes {
		shapes[k] = p.Shape(uint64(k))
	}
	return shapes
}

// korobov returns the vector of a multiplier.
func (p problem) korobov(a uint64) []uint64 { return residue.Powers(a, p.Points, p.Dimensions) }
