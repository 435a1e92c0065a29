package points

import (
	"cmp"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cputime"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// These are the plain definitions of the ways of throwing points.

func plainLetters(next func() uint32, n int64, drop int, side int64) []uint64 {
	letters := make([]uint64, n)
	for i := range letters {
		letters[i] = uint64(next()<<drop) * uint64(side) / (1 << 32)
	}
	return letters
}

func plainBits(next func() uint32, n int64, drop, bits int) []uint64 {
	var letters []uint64
	for int64(len(letters)) < n {
		w := next()
		for i := range bits {
			letters = append(letters, uint64(w>>(31-drop-i)&1))
		}
	}
	return letters[:n]
}

// plainTuples returns the cells of the tuples that start every stride letters of
// a circular string.
func plainTuples(letters []uint64, side int64, length, stride int) (hits []uint64) {
	for start := 0; start < len(letters); start += stride {
		var cell uint64
		for i := range length {
			cell = cell*uint64(side) + letters[(start+i)%len(letters)]
		}
		hits = append(hits, cell)
	}
	return hits
}

func plainCube(next func() uint32, n int64, drop int, side int64, dims int) []uint64 {
	return plainTuples(plainLetters(next, n*int64(dims), drop, side), side, dims, dims)
}

// plainOrderings numbers an ordering by how many later words each word exceeds.
// The numbers differ from the tests' own, but the cells do not.
func plainOrderings(next func() uint32, n int64, drop, dims int) (hits []uint64) {
	for tuple := range slices.Chunk(plainLetters(next, n*int64(dims), drop, 1<<32), dims) {
		var cell uint64
		for i, w := range tuple {
			cell *= uint64(dims - i)
			for _, later := range tuple[i+1:] {
				if later < w {
					cell++
				}
			}
		}
		hits = append(hits, cell)
	}
	return hits
}

// twinWithoutTies is [trial.Twin] for a test of orderings. Its definition may put equal
// words in another order, so the low bits of each word count its place.
func twinWithoutTies(t *rapid.T, test tests.Test, plain trial.Plain) {
	t.Helper()
	const places = 32 // more than the words of any tuple
	seed := rapid.Uint64().Draw(t, "seed")
	trial.TwinOn(t, test, plain, func() io.Reader {
		source, place := rand.NewPCG(seed, 0), uint32(0)
		return trial.Func(func() uint32 {
			place++
			return uint32(source.Uint64())*places + place%places
		})
	})
}

func plainRepeats(hits []uint64) float64 {
	return float64(len(hits) - len(slices.Compact(slices.Sorted(slices.Values(hits)))))
}

func plainPearson(hits []uint64, cells float64) (sum float64) {
	counts := make([]float64, int(cells))
	for _, cell := range hits {
		counts[cell]++
	}
	expected := float64(len(hits)) / cells
	for _, count := range counts {
		sum += (count - expected) * (count - expected) / expected
	}
	return sum
}

// plainGood returns Good's serial statistic and its degrees of freedom.
func plainGood(letters []uint64, side int64, length int) (value, df float64) {
	cells := math.Pow(float64(side), float64(length))
	fewer := cells / float64(side)
	return plainPearson(plainTuples(letters, side, length, 1), cells) - plainPearson(plainTuples(letters, side, length-1, 1), fewer), cells - fewer
}

// rescale gives Pearson's statistic for n points the variance of the chi-square distribution.
func rescale(value, df float64, n int64) float64 { return df + (value-df)/math.Sqrt(1-1/float64(n)) }

// summed returns the sum of a statistic over replications.
func summed(reps int, one func() float64) []float64 {
	sum := 0.0
	for range cmp.Or(reps, 1) {
		sum += one()
	}
	return []float64{sum}
}

// drawSide draws the side of a cube with about 2^cellBits cells. Half the sides
// are powers of two.
func drawSide(t *rapid.T, cellBits, dims int) int64 {
	side := int64(1) << min(max(cellBits/dims, 1), 24)
	if side > 2 && rapid.Bool().Draw(t, "odd") {
		side -= rapid.Int64Range(1, side/4).Draw(t, "less")
	}
	return side
}

// skipRefused passes over drawn parameters that the test does not take.
func skipRefused(t *rapid.T, test tests.Test) {
	if _, err := test.Needs(); err != nil {
		t.Skip(err)
	}
}

func TestCellTestsRefuse(t *testing.T) {
	for _, c := range []struct {
		test  tests.Test
		field string
	}{
		{BirthdaySpacings{Points: 1e6, Cells: 1 << 20, Dims: 2}, "Points"},
		{BirthdaySpacings{Points: 1e6, Cells: 1 << 22, Dims: 3}, "Dims"},
		{BirthdaySpacings{Points: 1e6, Drop: 3, Cells: 1 << 30, Dims: 2}, "Cells"},
		{BirthdaySpacings{Points: 5e6, Drop: 2, Cells: 1e9, Dims: 2}, "Drop"},
		{BirthdaySpacingsFit{Samples: 10, Points: 512, Cells: 1 << 24, Dims: 1}, "Samples"},
		{BirthdaySpacingsFit{Samples: 1e6, Points: 512, Cells: 1 << 24, Dims: 1}, "Samples"},
		{Collision{Points: 1e6, Cells: 256, Dims: 2}, "Points"},
		{Collision{Points: math.MaxInt64, Cells: 1 << 32, Dims: 2}, "Points"},
		{Collision{Points: 1 << 35, Cells: 1 << 32, Dims: 2}, "Points"},
		{Collision{Reps: -1, Points: 100, Cells: 256, Dims: 2}, "Reps"},
		{CollisionOver{Points: 100, Cells: 1 << 20, Dims: 1}, "Dims"},
		{CollisionOver{Points: 50, Cells: 10, Dims: 2}, "Points"},
		{CollisionOver{Reps: 100, Points: 100, Cells: 64, Dims: 2}, "Reps"},
		{CollisionPermut{Points: 1e6, Dims: 21}, "Dims"},
		{CollisionPermut{Points: 1e6, Drop: 28, Dims: 12}, "Drop"},
		{OPSO{Size: 4}, "Size"},
		{Permutation{Points: 100, Dims: 5}, "Points"},
		{Permutation{Points: 1e10, Dims: 12}, "Dims"},
		{Permutation{Points: 1e6, Drop: 24, Dims: 3}, "Drop"},
		{SerialOver{Points: 1e9, Cells: 1 << 32, Dims: 2}, "Dims"},
		{MultinomialBits{Points: 1e4, Bits: 32, Length: 65}, "Length"},
		{MultinomialBits{Points: 1e4, Drop: 1, Bits: 32, Length: 4}, "Bits"},
		{MultinomialBits{Points: 1e4, Bits: 32, Length: 4, Measure: "entropy"}, "Measure"},
		{MultinomialBitsOver{Points: 1e4, Bits: 32, Length: 4, Measure: Normal}, "Length"},
		{MultinomialBitsOver{Reps: 1000, Points: 1e3, Bits: 32, Length: 2}, "Reps"},
	} {
		trial.Refuses(t, c.field, c.test)
	}
}

// BenchmarkCellTests runs SmallCrush's two tests, and a sample of BigCrush's with
// fewer points or replications.
func BenchmarkCellTests(b *testing.B) {
	for _, c := range []struct {
		name string
		test tests.Test
	}{
		{"smallcrush-1", BirthdaySpacings{Points: 5e6, Cells: 1 << 30, Dims: 2}},
		{"smallcrush-2", Collision{Points: 5e6, Cells: 1 << 16, Dims: 2}},
		{"bigcrush-1", SerialOver{Points: 2e8, Cells: 256, Dims: 3}},
		{"bigcrush-7", CollisionOver{Reps: 4, Points: 2e7, Cells: 64, Dims: 7}},
		{"bigcrush-18", BirthdaySpacings{Reps: 2, Points: 3e7, Drop: 14, Cells: 256, Dims: 8}},
		{"bigcrush-43", Permutation{Points: 5e7, Drop: 10, Dims: 10}},
		{"bigcrush-44", CollisionPermut{Reps: 2, Points: 2e7, Dims: 14}},
	} {
		b.Run(c.name, func(b *testing.B) {
			start := cputime.Used()
			for b.Loop() {
				trial.Run(b, c.test, trial.Open(b, "splitmix64", generators.High, 1))
			}
			b.ReportMetric((cputime.Used()-start).Seconds()*1000/float64(b.N), "cpu-ms/op")
		})
	}
}

func TestCellTestsTakeAnyParameters(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		small := rapid.OneOf(rapid.IntRange(0, 33), rapid.IntRange(1, 4), rapid.Int())
		large := rapid.OneOf(rapid.Int64Range(0, 1<<16), rapid.Int64())
		reps, drop, dims := small.Draw(t, "reps"), small.Draw(t, "drop"), small.Draw(t, "dims")
		points, side, bits := large.Draw(t, "points"), large.Draw(t, "side"), small.Draw(t, "bits")
		measure := rapid.SampledFrom([]Measure{ChiSquare, Normal, Collisions}).Draw(t, "measure")
		for _, test := range []tests.Test{
			BirthdaySpacings{reps, points, drop, side, dims}, BirthdaySpacingsFit{reps, points, drop, side, dims},
			Collision{reps, points, drop, side, dims}, CollisionOver{reps, points, drop, side, dims},
			SerialOver{reps, points, drop, side, dims}, OPSO{reps, drop, dims},
			Permutation{reps, points, drop, dims}, CollisionPermut{reps, points, drop, dims},
			MultinomialBits{reps, points, drop, bits, dims, measure}, MultinomialBitsOver{reps, points, drop, bits, dims, measure},
		} {
			needs, err := test.Needs()
			var param *tests.ParamError
			switch {
			case err != nil && !errors.As(err, &param), err == nil && (needs.Words <= 0 || needs.Memory < 0 || needs.Time < 0):
				t.Fatalf("%T%+v: needs %+v, error %v", test, test, needs, err)
			case err == nil && needs.Time < time.Millisecond && reps < 100:
				trial.Run(t, test, trial.Good(t, 1))
			}
		}
	})
}
