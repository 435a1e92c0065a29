package nearest

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/machine/cputime"
	"github.com/crush-rng/crush/internal/machine/mem"
)

// everyPair returns the distances below the radius in the greatest-axis norm.
func everyPair(points []uint32, dims int, radius float64) (distances []float64) {
	limit := uint32(math.Ceil(radius))
	for i := 0; i < len(points); i += dims {
		for j := 0; j < i; j += dims {
			var widest uint32
			for axis := 0; axis < dims && widest < limit; axis++ {
				d := int64(int32(points[i+axis] - points[j+axis]))
				widest = max(widest, uint32(d^d>>63-d>>63))
			}
			if widest < limit {
				distances = append(distances, float64(widest))
			}
		}
	}
	slices.Sort(distances)
	return distances
}

// shapes turn a random word into the coordinate at a place in the list.
var shapes = map[string]func(w uint32, place int) uint32{
	"uniform":          func(w uint32, _ int) uint32 { return w },
	"round the corner": func(w uint32, _ int) uint32 { return w>>12 - 1<<19 },
	"halved":           func(w uint32, _ int) uint32 { return w >> 1 },
	"coarse":           func(w uint32, _ int) uint32 { return w & 0xfc000000 },
	"stuck middle":     func(w uint32, _ int) uint32 { return w | 0x3ffc0000 },
	"half stuck":       func(w uint32, place int) uint32 { return w | -uint32(place&1) },
	"line":             func(_ uint32, place int) uint32 { return uint32(place) * 0x9e3779b9 },
	"counter":          func(_ uint32, place int) uint32 { return uint32(place) },
	"ones":             func(uint32, int) uint32 { return math.MaxUint32 },
}

func fill(s *Search, shape string, seed uint64) {
	source, f := rand.NewPCG(seed, 1), shapes[shape]
	for i := range s.Points {
		s.Points[i] = f(uint32(source.Uint64()), i)
	}
}

// radiusFor returns the radius within which n uniform points expect so many pairs.
func radiusFor(pairs float64, n, dims int) float64 {
	return (1 << 31) * math.Pow(min(1, 2*pairs/float64(n)/float64(n)), 1/float64(dims))
}

func checkSearch(t cputest.T, s *Search, radius float64, most int, want []float64) {
	cputest.Each(t, func(path string) {
		if got, err := s.Distances(0, radius, most); err != nil || !slices.Equal(got, want[:min(most, len(want))]) {
			t.Fatalf("path %s: %d distances, error %v; want the first %d of %d", path, len(got), err, most, len(want))
		}
	})
}

func TestSmallSearchesMatchBruteForce(t *testing.T) {
	cputest.Check(t, func(rt *rapid.T) {
		n, dims := rapid.IntRange(2, 400).Draw(rt, "points"), rapid.IntRange(1, MaxDims).Draw(rt, "dims")
		s := NewSearch(t.Context(), n, dims, 0)
		fill(s, rapid.SampledFrom(slices.Sorted(maps.Keys(shapes))).Draw(rt, "shape"), rapid.Uint64().Draw(rt, "seed"))
		radius := radiusFor(rapid.Float64Range(1, 300).Draw(rt, "pairs"), n, dims)
		checkSearch(rt, s, radius, rapid.IntRange(1, 200).Draw(rt, "most"), everyPair(s.Points, dims, radius))
	})
}

// These have enough points to be cut, and many pairs that straddle the cuts.
func TestCutSearchesMatchBruteForce(t *testing.T) {
	for _, c := range []struct{ n, dims int }{{9000, 1}, {9000, 2}, {9000, 5}, {9000, 8}, {6000, 9}} {
		if testing.Short() && c.dims != 9 {
			continue
		}
		s := NewSearch(t.Context(), c.n, c.dims, 0)
		fill(s, "uniform", 1)
		radius := min(GridRadius, radiusFor(2000, c.n, c.dims))
		checkSearch(t, s, radius, 1e4, everyPair(s.Points, c.dims, radius))
	}
}

// Crowds must be cut ever finer as the radius shrinks. Brute force would keep
// too many pairs, so it is given the radius that the search came to.
func TestCrowdsMatchBruteForce(t *testing.T) {
	if testing.Short() {
		t.Skip("compares 4e7 pairs for each shape")
	}
	const n, dims, most = 9000, 3, 500
	s := NewSearch(t.Context(), n, dims, 0)
	for _, shape := range []string{"round the corner", "coarse", "stuck middle", "counter"} {
		fill(s, shape, 2)
		got, _ := s.Distances(0, 1<<28, most)
		if len(got) != most {
			t.Fatalf("%s: %d distances", shape, len(got))
		}
		checkSearch(t, s, 1<<28, most, everyPair(s.Points, dims, got[most-1]+1))
	}
}

func TestSearchHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := NewSearch(ctx, 10, 2, 0).Distances(0, 1, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestVolume(t *testing.T) {
	for _, c := range []struct {
		dims, norm int
		want       float64
	}{{5, 0, 1}, {2, 2, math.Pi / 4}, {3, 2, math.Pi / 6}, {4, 1, 1.0 / 24}} {
		if got := Volume(c.dims, c.norm); math.Abs(got-c.want) > 1e-14 {
			t.Errorf("%+v: got %g", c, got)
		}
	}
}

// BenchmarkSearch has the sizes of Crush and BigCrush, on good and bad points.
func BenchmarkSearch(b *testing.B) {
	for _, c := range []struct{ n, dims int }{{2e6, 2}, {6e6, 3}, {4e6, 5}, {2e6, 7}, {3e6, 9}, {2e6, 16}} {
		for _, shape := range slices.Sorted(maps.Keys(shapes)) {
			b.Run(fmt.Sprintf("%s/%d", shape, c.dims), func(b *testing.B) {
				var pool mem.Pool
				defer pool.Close()
				arena, err := pool.Get(Bytes(c.n, c.dims))
				if err != nil {
					b.Fatal(err)
				}
				defer pool.Put(arena)
				s := NewSearch(mem.With(b.Context(), arena), c.n, c.dims, 0)
				fill(s, shape, 1)
				start := cputime.Used()
				for b.Loop() {
					if _, err := s.Distances(radiusFor(0x1p-53, c.n, c.dims), radiusFor(50, c.n, c.dims), 1060); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(cputime.Used()-start)/float64(b.N*c.n), "cpu-ns/point")
			})
		}
	}
}
