package prob

import (
	"math"
	"math/bits"
	"testing"
)

func checkChances(t *testing.T, got Tails, left, right float64, at ...int64) {
	t.Helper()
	if !(math.Abs(got.Left-math.Log(left)) < 1e-9 && math.Abs(got.Right-math.Log(right)) < 1e-9) {
		t.Errorf("at %v: tails %g and %g, want %g and %g", at, math.Exp(got.Left), math.Exp(got.Right), left, right)
	}
}

// The twin adds up the chances, and compares distances in whole numbers.
func TestBinomialDistanceIsTheSumOfItsChances(t *testing.T) {
	for _, c := range []struct{ n, above, below int64 }{{20, 1, 2}, {21, 1, 2}, {30, 1, 3}, {35, 3, 10}, {64, 57, 100}, {400, 1, 40}} {
		p := float64(c.above) / float64(c.below)
		distance := func(k int64) int64 { return max(k*c.below-c.n*c.above, c.n*c.above-k*c.below) }
		for k := range min(c.n, 100) + 1 {
			var left, right float64
			for other, chance := range BinomialDist(int(c.n), p) {
				if distance(int64(other)) <= distance(k) {
					left += chance
				}
				if distance(int64(other)) >= distance(k) {
					right += chance
				}
			}
			checkChances(t, BinomialDistance(k, c.n, p), left, right, k, c.n)
		}
	}
}

// The twin convolves the dice one by one.
func TestDiceSumIsTheConvolution(t *testing.T) {
	for _, c := range []struct{ n, faces int64 }{{1, 256}, {3, 256}, {2, 6}, {64, 6}} {
		chances := []float64{1}
		for range c.n {
			next := make([]float64, len(chances)+int(c.faces)-1)
			for sum, p := range chances {
				for face := range int(c.faces) {
					next[sum+face] += p / float64(c.faces)
				}
			}
			chances = next
		}
		upTo, last := make([]float64, len(chances)+1), len(chances)-1
		for sum, p := range chances {
			upTo[sum+1] = upTo[sum] + p
		}
		for sum := range chances {
			checkChances(t, DiceSum(int64(sum), c.n, c.faces), upTo[sum+1], upTo[last-sum+1], int64(sum), c.n)
		}
	}
}

// The twin goes through every circle of 18 bits. The formula is of the first order, and
// must remove three quarters of the error.
func TestOverlapMeanNearsTheCount(t *testing.T) {
	const n, length, cells = 18, 6, 64
	sum := 0
	for circle := range uint64(1 << n) {
		var taken uint64
		for at := range n {
			taken |= 1 << ((circle<<n | circle) >> at % cells)
		}
		sum += n - bits.OnesCount64(taken)
	}
	independent, _ := CollisionMoments(n, cells)
	want := float64(sum)/(1<<n) - independent
	if got := OverlapMean(n, 1<<length, 2); math.Abs(got-want) > math.Abs(want)/4 {
		t.Errorf("got %g, want %g", got, want)
	}
}
