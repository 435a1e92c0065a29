package suites

import (
	"reflect"

	"github.com/crush-rng/crush/battery/internal/params"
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

// kinds are the tests that a battery file can name.
var kinds = []tests.Test{
	points.BirthdaySpacings{},
	points.BirthdaySpacingsFit{},
	points.ClosePairs{},
	points.ClosePairsBitMatch{},
	points.Collision{},
	points.CollisionOver{},
	points.CollisionPermut{},
	points.MultinomialBits{},
	points.MultinomialBitsOver{},
	points.OPSO{},
	points.Permutation{},
	points.SerialOver{},
	values.CouponCollector{},
	values.GCD{},
	values.Gap{},
	values.MaxOft{},
	values.Run{},
	values.SampleCorr{},
	values.SampleMean{},
	values.SampleProd{},
	values.Savir2{},
	values.SimpPoker{},
	values.SumCollector{},
	values.WeightDistrib{},
	bitstring.AppearanceSpacings{},
	bitstring.AutoCor{},
	bitstring.BitRun{},
	bitstring.FIPSLongestRun{},
	bitstring.FIPSMonobit{},
	bitstring.FIPSPoker{},
	bitstring.FIPSRuns{},
	bitstring.HammingCorr{},
	bitstring.HammingIndep{},
	bitstring.HammingWeight{},
	bitstring.HammingWeight2{},
	bitstring.LongestHeadRun{},
	bitstring.PeriodsInStrings{},
	bitstring.RandomWalk1{},
	complexity.Fourier1{},
	complexity.Fourier3{},
	complexity.LempelZiv{},
	complexity.LinearComp{},
	complexity.MatrixRank{},
	nist.ApproximateEntropy{},
	nist.BlockFrequency{},
	nist.CumulativeSums{},
	nist.FFT{},
	nist.Frequency{},
	nist.LinearComplexity{},
	nist.LongestRun{},
	nist.NonOverlappingTemplate{},
	nist.OverlappingTemplate{},
	nist.RandomExcursions{},
	nist.RandomExcursionsVariant{},
	nist.Rank{},
	nist.Runs{},
	nist.Serial{},
	nist.Universal{},
	ent.Ent{},
	applications.AsianOption{},
	applications.BoxMuller{},
	applications.FirstPassage{},
	applications.Integral{},
	applications.Ising{},
	applications.Shuffle{},
	diehard.BirthdayCounts{},
	diehard.BitBalance{},
	diehard.BitDistribution{},
	diehard.BitPatterns{},
	diehard.ByteDistribution{},
	diehard.CosinePeak{},
	diehard.CountOnes{},
	diehard.Craps{},
	diehard.Euclid{},
	diehard.FillTree{},
	diehard.FillTrie{},
	diehard.KolmogorovSmirnov{},
	diehard.LaggedSums{},
	diehard.NestedWeights{},
	diehard.OverlappingOrderings{},
	diehard.ParkingLot{},
	diehard.Squeeze{},
}

// A Kind is a built-in kind of test.
type Kind struct {
	tests.About
	// Type is its Go type, such as "values.Gap".
	Type string
	// Keys are its parameters, as a battery file names them.
	Keys []string
}

// Kinds returns the built-in kinds of test.
func Kinds() []Kind {
	list := make([]Kind, len(kinds))
	for i, test := range kinds {
		list[i] = Kind{test.About(), reflect.TypeOf(test).String(), params.Keys(reflect.ValueOf(test))}
	}
	return list
}
