package lz78

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/crush-rng/crush/internal/math/prob"
)

func TestConstantsObeyTheirRecurrences(t *testing.T) {
	if testing.Short() {
		t.Skip("follows the recurrences up to 1500 nodes")
	}
	const most = 1500
	exact, leaves := make([]prob.Cumulants, most+1), make([]float64, most+1)
	leaves[1] = 1
	for nodes := 2; nodes <= most; nodes++ {
		c, phrases := &exact[nodes], nodes-1
		splits := prob.BinomialDist(phrases, 0.5)
		for left, p := range splits {
			c.Mean += p * (float64(phrases) + exact[left].Mean + exact[phrases-left].Mean)
			leaves[nodes] += p * (leaves[left] + leaves[phrases-left])
		}
		for left, p := range splits {
			a, b := exact[left], exact[phrases-left]
			d, variance := float64(phrases)+a.Mean+b.Mean-c.Mean, a.Variance+b.Variance
			c.Variance += p * (variance + d*d)
			c.Third += p * (a.Third + b.Third + 3*variance*d + d*d*d)
		}
		got, share := lengthCumulants(phrases), 1-(leaves[nodes]-leaves[nodes-1])
		if phrases >= 40 && !(math.Abs(got.Mean-c.Mean) < 1e-3 && math.Abs(got.Variance/c.Variance-1) < 3e-3 &&
			math.Abs(got.Third/c.Third-1) < 1e-2 && math.Abs(share-leafShare) < 3e-4) {
			t.Fatalf("%d phrases: %+v, want %+v and a leaf share of %g", phrases, got, *c, share)
		}
	}
}

// The expected tails come from the whole distribution of the path length, which was found by
// convolution along its recurrence with NumPy, and from leafShare.
func TestTailsFollowTheWholeDistribution(t *testing.T) {
	for _, c := range []struct {
		logLength, count int
		left, right      float64
	}{
		{8, 51, 1.90e-10, 1}, {8, 55, 2.98e-4, 1}, {8, 58, 0.2855, 0.9455}, {8, 61, 1, 3.29e-3}, {8, 62, 1, 3.96e-9},
		{9, 93, 2.91e-10, 1}, {9, 104, 1, 2.00e-4}, {9, 105, 1, 3.50e-10},
		{10, 167, 1.08e-10, 1}, {10, 176, 0.6679, 0.7103}, {10, 181, 1, 3.44e-11},
	} {
		got := Tails(c.logLength, c.count)
		for _, tail := range [][2]float64{{got.Left, c.left}, {got.Right, c.right}} {
			// The error grows with the depth of the tail, and is larger only on the safe side.
			want := math.Log(tail[1])
			if !(tail[0] > 1.02*want-0.002 && tail[0] < 0.85*want+0.002) {
				t.Errorf("%+v: a tail is %.3g", c, math.Exp(tail[0]))
			}
		}
	}
}

func TestTailsAreValidAtEveryCount(t *testing.T) {
	for logLength := MinLogLength; logLength <= MaxLogLength; logLength++ {
		n := 1 << logLength
		last := prob.Tails{Left: math.Inf(-1)}
		for count := int(math.Sqrt(2*float64(n))) - 1; count < n/(logLength-5); count += 1 + count/100 {
			got := Tails(logLength, count)
			ordered := got.Left >= last.Left && got.Right <= last.Right || min(got.Left, got.Right) < -700
			if !(ordered && got.Left <= 0 && got.Right <= 0) || math.IsInf(got.Left+got.Right, 0) {
				t.Fatalf("%d phrases in 2^%d bits: %+v after %+v", count, logLength, got, last)
			}
			last = got
		}
	}
}

func TestCumulantsMatchSimulation(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates many samples")
	}
	r := rand.NewPCG(1, 2)
	for _, logLength := range []int{8, 11, 14} {
		runs := float64(int(1) << (26 - logLength))
		parser, dist := NewParser(t.Context(), logLength), Cumulants(logLength)
		var first, second, third float64
		for range int(runs) {
			z := dist.Z(float64(countRandom(t, parser, r)))
			first, second, third = first+z/runs, second+z*z/runs, third+z*z*z/runs
		}
		skew, margin := dist.Third/math.Pow(dist.Variance, 1.5), 4/math.Sqrt(runs)
		if !(math.Abs(first) < margin && math.Abs(second-1) < 1.5*margin && math.Abs(third-skew) < 4.5*margin) {
			t.Errorf("2^%d bits: moments %g, %g and %g, want 0, 1 and %g", logLength, first, second, third, skew)
		}
	}
}
