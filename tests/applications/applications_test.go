package applications

import (
	"io"
	"math"
	"math/bits"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
	"github.com/crush-rng/crush/tests/internal/trial"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

func TestExactIsing(t *testing.T) {
	// From Ferrenberg, Landau and Wong (1992).
	energy, heat := exactIsing(16)
	near(t, "the energy", energy, 1.4530649, 1e-7)
	near(t, "the heat", heat, 1.4987048, 1e-6)

	var all, first, second float64
	for state := range 1 << 16 {
		s := uint16(state)
		shifted := s>>1&0x7777 | s<<3&0x8888
		bonds := float64(32 - 2*bits.OnesCount16(s^shifted) - 2*bits.OnesCount16(s^bits.RotateLeft16(s, 4)))
		weight := math.Exp(critical * bonds)
		all, first, second = all+weight, first+weight*bonds, second+weight*bonds*bonds
	}
	energy, heat = exactIsing(4)
	near(t, "the energy of 4×4", energy, first/all/16, 1e-8)
	near(t, "the heat of 4×4", heat, critical*critical*(second/all-first*first/all/all)/16, 1e-7)
}

func TestDistributionsOfPermutations(t *testing.T) {
	const n, orders = 6, 720
	fixed, descents := rencontres(n), eulerian(n)
	for _, deck := range combin.Permutations(n, n) {
		stayed, fell := describe(deck)
		fixed[stayed] -= 1.0 / orders
		descents[fell] -= 1.0 / orders
	}
	for _, rest := range append(fixed, descents...) {
		near(t, "the error of a chance", rest, 0, 1e-13)
	}
}

func describe(deck []int) (stayed, fell int) {
	for place, card := range deck {
		if card == place {
			stayed++
		}
		if place > 0 && card < deck[place-1] {
			fell++
		}
	}
	return stayed, fell
}

func TestDistributionOfFirstPassage(t *testing.T) {
	test := FirstPassage{Level: 4, Steps: 17}
	dist, length := test.distribution()
	mean := 0.0
	for steps := range 1 << test.Steps {
		outcome := test.plainWalk(func() uint32 { steps = steps>>1 | steps&1<<31; return uint32(steps) })
		dist[outcome] -= 0x1p-17
		mean += float64(min(outcome, test.Steps)) * 0x1p-17
	}
	for _, rest := range dist {
		near(t, "the error of a chance", rest, 0, 1e-13)
	}
	near(t, "the mean", length.Mean, mean, 1e-11)
}

func TestPayoffMatchesQuadrature(t *testing.T) {
	// The mean of a Brownian path on four dates has variance Σ min(i,j)/4 over 16.
	const variance, meanTime, step = 30.0 / 64, 0.625, 1e-4
	var moments [3]float64
	for z := -10.0; z < 10; z += step {
		pay := math.Exp(-0.05) * max(100*math.Exp(0.03*meanTime+0.2*math.Sqrt(variance)*z)-100, 0)
		for k := range moments {
			moments[k] += math.Pow(pay, float64(k+1)) * distuv.UnitNormal.Prob(z) * step
		}
	}
	got, want := AsianOption{Dates: 4}.payoff(), cumulantsOf(moments[0], moments[1], moments[2])
	near(t, "the price", got.Mean, want.Mean, 1e-6)
	near(t, "the variance", got.Variance, want.Variance, 1e-5)
	near(t, "the third cumulant", got.Third, want.Third, 1e-4)
}

func chiSquare(dist []float64, counts []int64, n int64) float64 {
	return kit.Merge(dist, n).Fit(counts).Value
}

func (t Ising) plain(next func() uint32) []float64 {
	side, sites := t.Side, float64(t.Side*t.Side)
	down := make([]bool, side*side)
	at := func(x, y int) int { return (y+side)%side*side + (x+side)%side }
	exact, _ := exactIsing(side)
	var energy, heat float64
	for flip := int64(-500); flip < t.Flips; flip++ {
		first := int(float64(next()) / (1 << 32) * sites)
		old := down[first]
		down[first] = !old
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			x, y := queue[0]%side, queue[0]/side
			for _, site := range []int{at(x+1, y), at(x-1, y), at(x, y+1), at(x, y-1)} {
				if down[site] == old && (float64(next())+1)/(1<<32) < 1-math.Exp(-2*critical) {
					down[site], queue = !old, append(queue, site)
				}
			}
		}
		e := -2.0
		for site := range down {
			for _, other := range []int{at(site%side+1, site/side), at(site%side, site/side+1)} {
				if down[site] == down[other] {
					e += 2 / sites
				}
			}
		}
		if flip >= 0 {
			energy, heat = energy+e, heat+critical*critical*sites*(e-exact)*(e-exact)
		}
	}
	return []float64{energy / float64(t.Flips), heat / float64(t.Flips)}
}

func (t BoxMuller) plain(next func() uint32) []float64 {
	dist, counts := make([]float64, 49), [2][]int64{make([]int64, 49), make([]int64, 49)}
	for cell := range dist {
		dist[cell] = (math.Erf(tailEdge(cell+1)/math.Sqrt2) - math.Erf(tailEdge(cell)/math.Sqrt2)) / 2
	}
	for range t.Pairs {
		radius, angle := math.Sqrt(-2*math.Log(unit(next()))), 2*math.Pi*unit(next())
		for i, z := range []float64{radius * math.Cos(angle), radius * math.Sin(angle)} {
			cell := 0
			for z >= tailEdge(cell+1) {
				cell++
			}
			counts[i][cell]++
		}
	}
	return []float64{chiSquare(dist, counts[0], t.Pairs), chiSquare(dist, counts[1], t.Pairs)}
}

func (t FirstPassage) plainWalk(next func() uint32) int {
	for height, step := 0, 1; step <= t.Steps; step++ {
		if height += 2*int(next()<<t.Drop>>31) - 1; height == t.Level {
			return step
		}
	}
	return t.Steps + 1
}

func (t FirstPassage) plain(next func() uint32) []float64 {
	dist, _ := t.distribution()
	counts, steps := make([]int64, len(dist)), 0
	for range t.Walks {
		outcome := t.plainWalk(next)
		counts[outcome]++
		steps += min(outcome, t.Steps)
	}
	return []float64{chiSquare(dist, counts, t.Walks), float64(steps) / float64(t.Walks)}
}

func (t Shuffle) plain(next func() uint32) []float64 {
	n := t.Cards
	places, stayers, descents := make([]float64, n*n), make([]int64, n+1), make([]int64, n)
	for range t.Decks {
		deck := make([]int, n)
		for i := range deck {
			deck[i] = i
		}
		for i := n - 1; i > 0; i-- {
			j := int(float64(next()) / (1 << 32) * float64(i+1))
			deck[i], deck[j] = deck[j], deck[i]
		}
		for place, card := range deck {
			places[place*n+card]++
		}
		stayed, fell := describe(deck)
		stayers[stayed]++
		descents[fell]++
	}
	sum, expected := 0.0, float64(t.Decks)/float64(n)
	for _, count := range places {
		sum += (count - expected) * (count - expected) / expected
	}
	return []float64{sum * float64(n-1) / float64(n), chiSquare(rencontres(n), stayers, t.Decks), chiSquare(eulerian(n), descents, t.Decks)}
}

func (t AsianOption) plain(next func() uint32) []float64 {
	above, price := make([]int64, t.Dates+1), 0.0
	for range t.Paths {
		path := []float64{0, distuv.UnitNormal.Quantile(unit(next()))}
		for gap := 1.0; len(path) <= t.Dates; gap /= 2 {
			finer := []float64{0}
			for i, end := range path[1:] {
				middle := distuv.Normal{Mu: (path[i] + end) / 2, Sigma: math.Sqrt(gap) / 2}
				finer = append(finer, middle.Quantile(unit(next())), end)
			}
			path = finer
		}
		mean, positive := 1.0, 0
		for i, x := range path[1:] {
			mean *= math.Pow(100*math.Exp(0.03*float64(i+1)/float64(t.Dates)+0.2*x), 1/float64(t.Dates))
			if x > 0 {
				positive++
			}
		}
		above[positive]++
		price += math.Exp(-0.05) * max(mean-100, 0) / float64(t.Paths)
	}
	return []float64{price, chiSquare(arcsine(t.Dates), above, t.Paths)}
}

func (t Integral) plain(next func() uint32) []float64 {
	var sum, hits float64
	for range t.Points {
		product, square := 1.0, 0.0
		for i := range t.Dims {
			x := 2*unit(next()) - 1
			product *= 1 + x/math.Sqrt(float64(t.Dims))
			if i < 12 {
				square += x * x
			}
		}
		sum += product
		if square < 1 {
			hits++
		}
	}
	return []float64{sum / float64(t.Points), hits}
}

// twin holds a test to its definition in a few cases, as even the least is costly.
func twin[T interface {
	tests.Test
	plain(next func() uint32) []float64
}](t *testing.T, cases int, draw func(*rapid.T) T) {
	t.Helper()
	if testing.Short() {
		cases = 1
	}
	cputest.Check(t, func(t *rapid.T) {
		if test := draw(t); cases > 0 {
			trial.Twin(t, test, test.plain)
			cases--
		}
	})
}

func TestEachMatchesItsDefinition(t *testing.T) {
	number := func(t *rapid.T, least, most int) int { return rapid.IntRange(least, most).Draw(t, "parameter") }
	twin(t, 1, func(t *rapid.T) Ising { return Ising{Flips: 1e5, Side: number(t, 4, 5)} })
	twin(t, 3, func(t *rapid.T) BoxMuller { return BoxMuller{Pairs: int64(number(t, 1e5, 2e5))} })
	twin(t, 5, func(t *rapid.T) FirstPassage {
		return FirstPassage{Walks: 1e4, Level: number(t, 4, 7), Steps: number(t, 49, 99), Drop: number(t, 0, 31)}
	})
	twin(t, 5, func(t *rapid.T) Shuffle { return Shuffle{Decks: 2e4, Cards: number(t, 4, 20)} })
	twin(t, 4, func(t *rapid.T) AsianOption { return AsianOption{Paths: 1e4, Dates: 1 << number(t, 1, 4)} })
	twin(t, 8, func(t *rapid.T) Integral { return Integral{Points: 1e4, Dims: number(t, 2, 30)} })
}

func TestEachSurvives(t *testing.T) {
	trial.Survives(t, Ising{Flips: 1e5, Side: 4})
	trial.Survives(t, BoxMuller{Pairs: 1e5})
	trial.Survives(t, FirstPassage{Walks: 1e4, Level: 4, Steps: 50})
	trial.Survives(t, Shuffle{Decks: 1e4, Cards: 10})
	trial.Survives(t, AsianOption{Paths: 1e4, Dates: 8})
	trial.Survives(t, Integral{Points: 1e4, Dims: 20})
}

func TestEachCatchesAFlaw(t *testing.T) {
	if testing.Short() {
		t.Skip("the flaws show only in large samples")
	}
	// Each word of this generator is the sum of the two before it.
	fibonacci := func() io.Reader {
		a, b := uint32(0x243f6a88), uint32(0x85a308d3)
		return trial.Func(func() uint32 { a, b = b, a+b; return b })
	}
	for _, test := range []tests.Test{
		Shuffle{Decks: 2e4, Cards: 10}, AsianOption{Paths: 1e5, Dates: 8}, Integral{Points: 1e5, Dims: 6},
	} {
		trial.Catches(t, test, fibonacci())
	}
	trial.Catches(t, Ising{Flips: 2e5, Side: 5}, trial.Open(t, "lcg:m=2^31-1,a=5,c=0", generators.All, 1))
	trial.Catches(t, BoxMuller{Pairs: 1e7}, trial.Open(t, "lcg:m=2^31-1,a=131,c=0", generators.All, 1))
	trial.Catches(t, FirstPassage{Walks: 1.5e5, Level: 32, Steps: 1024}, trial.Open(t, "r250", generators.All, 1))
}

func TestEachRefuses(t *testing.T) {
	for _, c := range []struct {
		field string
		test  tests.Test
	}{
		{"Flips", Ising{Flips: 1e4, Side: 16}},
		{"Flips", Ising{Flips: 1e5 + 1, Side: 16}},
		{"Side", Ising{Flips: 1e5, Side: 33}},
		{"Pairs", BoxMuller{Pairs: 100}},
		{"Steps", FirstPassage{Walks: 1e4, Level: 10, Steps: 50}},
		{"Decks", Shuffle{Decks: 1e4, Cards: 52}},
		{"Dates", AsianOption{Paths: 1e4, Dates: 12}},
		{"Dims", Integral{Points: 1e4, Dims: 1}},
	} {
		trial.Refuses(t, c.field, c.test)
	}
}

func BenchmarkIsing(b *testing.B) { trial.Time(b, Ising{Flips: 1e5, Side: 16}) }
