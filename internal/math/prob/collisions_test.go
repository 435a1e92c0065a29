package prob

import (
	"math"
	"testing"
)

func nearLog(got, want float64) bool { return math.Abs(got-want) <= 1e-9*max(1, math.Abs(want)) }

// The figures are from the distribution's three-term recurrence, in mpmath at 120 digits.
func TestPolyaAeppli(t *testing.T) {
	for _, c := range []struct {
		count                   int64
		mean, more, left, right float64
	}{
		{0, 3, 0.5, -1.5, 0},
		{1, 3, 0.5, -0.94038421206458, -0.25248245892545},
		{116, 128, 0.5, -1.2486053966164, -0.31332280732514},
		{20, 128, 0.5, -31.792950855987, -6.1905728837634e-15},
		{499, 454.75, 0.25, -0.055789808396473, -2.8437470610198},
		{5000, 128, 0.5, 0, -2435.5563165944},
		{1347, 1364, 0x1p-21, -1.1122134399905, -0.38427810410144},
	} {
		if got := PolyaAeppli(c.count, c.mean, c.more); !nearLog(got.Left, c.left) || !nearLog(got.Right, c.right) {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

// The figures are from Stirling numbers in exact integers.
func TestCollisions(t *testing.T) {
	for _, c := range []struct {
		count                          int64
		n                              int
		k, left, right, mean, variance float64
	}{
		{3, 100, 1000, -1.2820385933322, -0.13483094190797, 4.792147113709, 4.2005522173915},
		{150, 500, 500, -14.067417258628, -3.711245070695e-7, 183.75562742858, 48.623527812478},
		{420, 500, 100, 0, -63.983415860626, 400.65704830424, 0.63147328307506},
		{2, 300, 1 << 20, -1.2303487629623e-5, -7.0339481760027, 0.042768241487874, 0.042751997750704},
		{30, 300, 4096, -4.5169480347104e-8, -15.639309868445, 10.688907277862, 9.6982005400406},
	} {
		got := Collisions(c.count, c.n, c.k)
		mean, variance := CollisionMoments(float64(c.n), c.k)
		if !nearLog(got.Left, c.left) || !nearLog(got.Right, c.right) || !nearLog(mean, c.mean) || !nearLog(variance, c.variance) {
			t.Errorf("%+v: got %+v, mean %v, variance %v", c, got, mean, variance)
		}
	}
}

// The deviations are those that Marsaglia gives for DIEHARD's OPSO, OQSO, DNA and
// bitstream tests. He found all but the first by simulation.
func TestOverlapVariance(t *testing.T) {
	const n, k = 1 << 21, 1 << 20
	for letters, want := range map[float64]float64{1024: 290, 32: 295, 4: 339, 2: 428} {
		_, variance := CollisionMoments(n, k)
		if got := math.Sqrt(variance + OverlapVariance(n, k, letters)); math.Abs(got/want-1) > 0.006 {
			t.Errorf("%v letters: deviation %v, want %v", letters, got, want)
		}
	}
}
