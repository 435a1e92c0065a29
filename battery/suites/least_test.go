package suites

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/params"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/applications"
	"github.com/crush-rng/crush/tests/bitstring"
	"github.com/crush-rng/crush/tests/complexity"
	"github.com/crush-rng/crush/tests/diehard"
	"github.com/crush-rng/crush/tests/ent"
	"github.com/crush-rng/crush/tests/nist"
	"github.com/crush-rng/crush/tests/points"
	"github.com/crush-rng/crush/tests/values"
)

// A shape is a test with usual parameters, but for its sample size.
type shape struct {
	test tests.Test
	// size names the field of the sample size. It is empty if the kind has none.
	size string
}

// shapes has each kind of test, once for each way in which it finds its tails.
var shapes = []shape{
	{points.BirthdaySpacings{Cells: 128, Dims: 2}, "Points"},
	{points.BirthdaySpacingsFit{Points: 128, Cells: 512, Dims: 2}, "Samples"},
	{points.ClosePairs{Dims: 2, Pairs: 2}, "Points"},
	{points.ClosePairs{Reps: 2, Dims: 3, Norm: 2, Pairs: 2, Spacings: true}, "Points"},
	{points.ClosePairsBitMatch{Dims: 2}, "Points"},
	{points.Collision{Cells: 4, Dims: 2}, "Points"},
	{points.CollisionOver{Cells: 8, Dims: 4}, "Points"},
	{points.CollisionPermut{Dims: 4}, "Points"},
	{points.MultinomialBits{Bits: 32, Length: 4}, "Points"},
	{points.MultinomialBits{Bits: 32, Length: 4, Measure: points.Collisions}, "Points"},
	{points.MultinomialBits{Bits: 32, Length: 17, Measure: points.Normal}, "Points"},
	{points.MultinomialBitsOver{Bits: 32, Length: 4}, "Points"},
	{points.MultinomialBitsOver{Bits: 32, Length: 11, Measure: points.Collisions}, "Points"},
	{points.OPSO{}, "Size"},
	{points.Permutation{Dims: 3}, "Points"},
	{points.SerialOver{Cells: 4, Dims: 2}, "Points"},
	{values.CouponCollector{Cells: 8}, "Collections"},
	{values.GCD{Bits: 30}, "Pairs"},
	{values.Gap{High: 0.5}, "Gaps"},
	{values.MaxOft{Cells: 4, Size: 5}, "Groups"},
	{values.Run{}, "Numbers"},
	{values.SampleCorr{Lag: 2}, "Numbers"},
	{values.SampleMean{Size: 60}, "Groups"},
	{values.SampleProd{Size: 8}, "Groups"},
	{values.Savir2{Start: 1024, Steps: 4}, "Chains"},
	{values.SimpPoker{Cells: 8, Cards: 8}, "Hands"},
	{values.SumCollector{Limit: 10}, "Collections"},
	{values.WeightDistrib{Size: 16, High: 0.25}, "Groups"},
	{bitstring.AppearanceSpacings{Warmup: 640, Bits: 30, Length: 6}, "Blocks"},
	{bitstring.AutoCor{Bits: 32, Lag: 2}, "Length"},
	{bitstring.BitRun{Bits: 32}, "Runs"},
	{bitstring.FIPSLongestRun{}, ""},
	{bitstring.FIPSMonobit{}, ""},
	{bitstring.FIPSPoker{}, ""},
	{bitstring.FIPSRuns{}, ""},
	{bitstring.HammingCorr{Bits: 32, Length: 32}, "Blocks"},
	{bitstring.HammingIndep{Bits: 32, Length: 32}, "Pairs"},
	{bitstring.HammingWeight{Bits: 32, Length: 32}, "Blocks"},
	{bitstring.HammingWeight2{Bits: 32, Length: 128}, "Blocks"},
	{bitstring.LongestHeadRun{Bits: 32, Length: 2048, Overall: true}, "Blocks"},
	{bitstring.PeriodsInStrings{Bits: 31}, "Strings"},
	{bitstring.RandomWalk1{Bits: 32, Steps: 64}, "Walks"},
	{complexity.Fourier1{Bits: 32}, "LogLength"},
	{complexity.Fourier3{LogLength: 8, Bits: 32}, "Strings"},
	{complexity.LempelZiv{Bits: 32}, "LogLength"},
	{complexity.LinearComp{Bits: 32}, "Length"},
	{complexity.MatrixRank{Bits: 32, Rows: 32, Columns: 32}, "Matrices"},
	{nist.ApproximateEntropy{}, "Length"},
	{nist.BlockFrequency{Block: 20}, "Length"},
	{nist.CumulativeSums{}, "Length"},
	{nist.FFT{}, "Length"},
	{nist.Frequency{}, "Length"},
	{nist.LinearComplexity{Block: 64}, "Length"},
	{nist.LongestRun{}, "Length"},
	{nist.NonOverlappingTemplate{Template: 4}, "Length"},
	{nist.OverlappingTemplate{Template: 9}, "Length"},
	{nist.RandomExcursions{}, "Length"},
	{nist.RandomExcursionsVariant{}, "Length"},
	{nist.Rank{}, "Length"},
	{nist.Runs{}, "Length"},
	{nist.Serial{Pattern: 3}, "Length"},
	{nist.Universal{}, "Length"},
	{ent.Ent{}, "Bytes"},
	{applications.AsianOption{Dates: 2}, "Paths"},
	{applications.BoxMuller{}, "Pairs"},
	{applications.FirstPassage{Level: 4, Steps: 16}, "Walks"},
	{applications.Integral{Dims: 2}, "Points"},
	{applications.Ising{Side: 4}, "Flips"},
	{applications.Shuffle{Cards: 4}, "Decks"},
	{diehard.BirthdayCounts{}, "Years"},
	{diehard.BitBalance{Samples: 20}, "Words"},
	{diehard.BitDistribution{Samples: 20, Length: 1}, "Groups"},
	{diehard.BitPatterns{}, "Words"},
	{diehard.ByteDistribution{}, "Triples"},
	{diehard.CosinePeak{}, "Blocks"},
	{diehard.CountOnes{}, "Strings"},
	{diehard.Craps{}, "Games"},
	{diehard.Euclid{}, "Pairs"},
	{diehard.FillTree{}, "Trees"},
	{diehard.FillTrie{}, "Trees"},
	{diehard.KolmogorovSmirnov{Samples: 20}, "Numbers"},
	{diehard.LaggedSums{Samples: 20}, "Terms"},
	{diehard.NestedWeights{Sizes: 1}, "Words"},
	{diehard.OverlappingOrderings{}, "Tuples"},
	{diehard.ParkingLot{}, "Lots"},
	{diehard.Squeeze{}, "Chains"},
}

func fieldOf(test tests.Test, name string) int64 {
	return reflect.ValueOf(test).FieldByName(name).Int()
}

// with returns the test with another value in an integer field.
func with(test tests.Test, field string, value int64) tests.Test {
	changed := reflect.New(reflect.TypeOf(test)).Elem()
	changed.Set(reflect.ValueOf(test))
	changed.FieldByName(field).SetInt(value)
	return changed.Interface().(tests.Test)
}

// leastFrom gives a field the least value from first to last that the test accepts.
// It returns nil if there is none.
func leastFrom(test tests.Test, field string, first, last int64) tests.Test {
	for value := first; value <= last; value++ {
		changed := with(test, field, value)
		if _, err := changed.Needs(); err == nil {
			return changed
		}
	}
	return nil
}

// least returns the shape at its least sample size, and then with every parameter as
// small as the others allow.
func (s shape) least(t *testing.T) []tests.Test {
	t.Helper()
	if s.size == "" {
		return []tests.Test{s.test}
	}
	const mostLeastSize = 1 << 19
	usual := leastFrom(s.test, s.size, 1, mostLeastSize)
	if usual == nil {
		t.Fatalf("%s is refused at every size", describe(s.test))
	}
	smallest := usual
	for before := tests.Test(nil); smallest != before; {
		before = smallest
		for _, field := range params.Fields(reflect.ValueOf(usual)) {
			if kind := field.Type.Kind(); (kind == reflect.Int || kind == reflect.Int64) && field.Name != s.size {
				smallest = cmp.Or(leastFrom(smallest, field.Name, 1, fieldOf(smallest, field.Name)), smallest)
			}
		}
		if smallest != before {
			smallest = leastFrom(smallest, s.size, 1, mostLeastSize)
		}
	}
	return slices.Compact([]tests.Test{usual, smallest})
}

// above returns some tests that are a little larger than one of the least.
func (s shape) above(least tests.Test) (larger []tests.Test) {
	if s.size == "" {
		return nil
	}
	size := fieldOf(least, s.size)
	for _, from := range []int64{size + 2, 2 * size, 5 * size, 20 * size} {
		larger = append(larger, leastFrom(least, s.size, from, from+100))
	}
	for _, field := range []string{"Reps", "Sequences"} {
		if reflect.ValueOf(least).FieldByName(field).IsValid() {
			larger = append(larger, leastFrom(with(least, field, 2), s.size, size, size+1000))
			larger = append(larger, leastFrom(with(least, field, 10), s.size, size, size+1000))
		}
	}
	return slices.DeleteFunc(larger, func(test tests.Test) bool { return test == nil || cost(test) > cheap })
}

func describe(test tests.Test) string {
	return test.About().Name + " " + params.Describe(reflect.ValueOf(test))
}

const repeats = 3000

// A test is cheap if one run takes at most so long.
const cheap = 30 * time.Microsecond

func cost(test tests.Test) time.Duration {
	needs, _ := test.Needs()
	return needs.Time
}

// checkRepeat repeats a test on a good generator. The repeat must pass with room to
// spare, and its runs must be suspect no more often than their tails say.
func checkRepeat(t *testing.T, test tests.Test) {
	t.Helper()
	if !*long && cost(test) > cheap {
		return
	}
	t.Run(describe(test), func(t *testing.T) {
		opts := battery.Options{Seed: 1, Repeat: repeats, NoRetest: true}
		result, err := battery.Run(t.Context(), battery.New("least", test), source(t, "aes-ctr", "all"), opts)
		if err != nil {
			t.Fatal(err)
		}
		if result.Verdict == battery.Fail {
			t.Error("the repeat fails")
		}
		for _, s := range result.Tests[0].Statistics {
			if s.LogTail() < math.Log(1e-6) || s.Moot && s.Seen == "" {
				t.Errorf("%s: %s", s.Name, s.Seen)
			}
		}
		suspects := map[string]int64{}
		for _, run := range result.Runs {
			for _, s := range run.Tests[0].Statistics {
				if s.Verdict != battery.Pass {
					suspects[s.Name]++
				}
			}
		}
		for name, count := range suspects {
			if prob.Binomial(count, repeats, 2*battery.SuspectBelow).Right < math.Log(1e-6) {
				t.Errorf("%s is suspect in %d of %d runs", name, count, repeats)
			}
		}
	})
}

func TestLeastSizesCoverEveryKind(t *testing.T) {
	for _, kind := range kinds {
		if !slices.ContainsFunc(shapes, func(s shape) bool { return reflect.TypeOf(s.test) == reflect.TypeOf(kind) }) {
			t.Errorf("%T has no shape", kind)
		}
	}
}

// With -long, this also takes the costly kinds, and the sizes just above the least.
func TestLeastSizesOfEachKind(t *testing.T) {
	needsTime(t, "calibration")
	for _, s := range shapes {
		for _, least := range s.least(t) {
			checkRepeat(t, least)
			if *long {
				for _, larger := range s.above(least) {
					checkRepeat(t, larger)
				}
			}
		}
	}
}

// firstRows returns each test of a battery at the least size at which it appears.
func firstRows(b *battery.Battery) (first []tests.Test) {
	const mostBytes = 8 << 20
	// appeared has the numbers of the rows that were found.
	appeared := map[int]bool{}
	isNew := func(row battery.Row) bool { return !appeared[row.Number] }
	for low := int64(0); slices.ContainsFunc(b.Sized(mostBytes), isNew); {
		high := low + 1
		for !slices.ContainsFunc(b.Sized(high), isNew) {
			low, high = high, min(high+1+high/16, mostBytes)
		}
		for high-low > 1 {
			if middle := (low + high) / 2; slices.ContainsFunc(b.Sized(middle), isNew) {
				high = middle
			} else {
				low = middle
			}
		}
		for _, row := range b.Sized(high) {
			if isNew(row) {
				appeared[row.Number] = true
				first = append(first, row.Test)
			}
		}
	}
	return first
}

func TestLeastSizesOfEachBattery(t *testing.T) {
	if !*long {
		t.Skip("it takes minutes; give -long")
	}
	for _, b := range All() {
		if b.Sized == nil {
			continue
		}
		t.Run(b.Name, func(t *testing.T) {
			for _, test := range firstRows(b) {
				checkRepeat(t, test)
			}
		})
	}
}

// These repeats are of coarse statistics, which must be judged, and not left out.
func TestLeastSizesAreJudged(t *testing.T) {
	for name, opts := range trial.Named(t, []string{"ent"}, map[string]battery.Options{
		"alphabit": {Seed: 2, Bytes: 512, Repeat: 5000, Tests: []int{6}},
		"rabbit":   {Seed: 1, Bytes: 64, Repeat: 1000, Tests: []int{1}},
		"ent":      {Seed: 1, Bytes: 1, Repeat: 3000},
	}) {
		result := mustRun(t, name, source(t, "chacha20", "all"), opts)
		judged := slices.ContainsFunc(result.Tests[0].Statistics, func(s battery.Statistic) bool { return !s.Moot })
		if result.Verdict != battery.Pass || !judged {
			t.Errorf("%s: verdict %s, with %+v", name, result.Verdict, result.Tests[0].Statistics)
		}
	}
}
