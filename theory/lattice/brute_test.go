package lattice_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/request"
	"github.com/crush-rng/crush/theory/lattice"
)

// small is a recurrence that machine integers can step.
type small struct {
	m int
	a []int
}

func randomSmall(rng *rand.Rand, m, order int) small {
	s := small{m: m}
	for range order {
		s.a = append(s.a, rng.IntN(m))
	}
	return s
}

// structure has an increment, which shifts the lattice and keeps its modulus.
func (s small) structure() generators.Congruential {
	return generators.Congruential{Modulus: big.NewInt(int64(s.m)), Multipliers: theory.At(s.a...), Increment: big.NewInt(1)}
}

// tuples steps the recurrence from each unit state.
func (s small) tuples(indices []int) [][]int {
	var tuples [][]int
	for unit := range s.a {
		x := make([]int, len(s.a))
		x[unit] = 1
		for len(x) <= slices.Max(indices) {
			next := 0
			for i, a := range s.a {
				next += a * x[len(x)-1-i]
			}
			x = append(x, next%s.m)
		}
		var tuple []int
		for _, i := range indices {
			tuple = append(tuple, x[i])
		}
		tuples = append(tuples, tuple)
	}
	return tuples
}

// bruteForce tries every integer vector of squared length up to most. It returns
// the least squared length of those that are dual to every part, and the least
// L1 norm at that length.
func bruteForce(parts []small, indices []int, most int) (nu2, l1 int) {
	var tuples [][][]int
	for _, p := range parts {
		tuples = append(tuples, p.tuples(indices))
	}
	isDual := func(h []int) bool {
		for i, p := range parts {
			for _, tuple := range tuples[i] {
				sum := 0
				for j := range h {
					sum += h[j] * tuple[j]
				}
				if sum%p.m != 0 {
					return false
				}
			}
		}
		return true
	}
	nu2 = most + 1
	var try func(h []int, norm, sum int)
	try = func(h []int, norm, sum int) {
		if len(h) == len(indices) {
			if norm > 0 && (norm < nu2 || norm == nu2 && sum < l1) && isDual(h) {
				nu2, l1 = norm, sum
			}
			return
		}
		for x := 0; norm+x*x <= most; x++ {
			try(append(h, x), norm+x*x, sum+x)
			if x > 0 && norm > 0 {
				try(append(h, -x), norm+x*x, sum+x)
			}
		}
	}
	try(nil, 0, 0)
	return nu2, l1
}

func TestSmallGeneratorsAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for trial := range 900 {
		var parts []small
		var structure generators.Structure
		switch trial % 3 {
		case 0:
			parts = []small{randomSmall(rng, 2+rng.IntN(3000), 1)}
			structure = parts[0].structure()
		case 1:
			parts = []small{randomSmall(rng, 2+rng.IntN(30), 2+rng.IntN(2))}
			structure = parts[0].structure()
		default:
			parts = []small{randomSmall(rng, 9, 1+rng.IntN(2)), randomSmall(rng, 10, 1+rng.IntN(2))}
			structure = generators.Combined{Parts: []generators.Congruential{parts[0].structure(), parts[1].structure()}, Signs: []int{1, -1}}
		}
		indices := rng.Perm(6 + trial%2*50)[:2+rng.IntN(5)]
		slices.Sort(indices)
		rows := spectral(t, of(t, &generators.Entry{Structure: structure}), lattice.Request{Indices: theory.At(indices...), Dimensions: request.Dimensions(2, len(indices))})
		for i, row := range rows {
			nu2, l1 := bruteForce(parts, indices[:i+2], int(row.Nu2.Int64()))
			if row.Nu2.Int64() != int64(nu2) || row.Planes.Int64() != int64(max(1, l1-1)) {
				t.Fatalf("%v at %v: got %+v, want ν² %d and %d planes", parts, indices[:i+2], row, nu2, l1-1)
			}
		}
	}
}
