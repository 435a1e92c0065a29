package values

import (
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/anderson"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// A transform turns each record of words into one number that should be uniform.
// MaxOft, SampleProd and SampleMean differ in little else.
type transform struct {
	records int64
	size    int
	// apply sets the numbers of len(dst) records.
	apply func(dst []float64, words []uint32)
}

// minTransformed is the least sample that a constant source fails in a single
// replication, whatever the constant.
const minTransformed = 100

// transformBatch is the most numbers that apply sets at a time.
const transformBatch = 512

// cost returns the cost of one replication.
func (t transform) cost() kit.Cost {
	size := float64(t.size)
	return kit.Cost{Words: float64(t.records) * size, Memory: anderson.Bytes(int(t.records)), Nanos: 0.25 + 7/size}
}

// checkResolution refuses a Drop that leaves too few bits. Cutting the numbers to
// those bits moves the distribution function by up to slope times their last bit.
// That raises each A², and the second level notices a smaller rise than the first.
func (t transform) checkResolution(reps, drop int, slope float64) error {
	moved := math.Ldexp(slope, drop-32)
	if float64(t.records)*moved*moved*math.Sqrt(float64(kit.Reps(reps))) > 0.01 {
		return kit.Refuse("Drop", fmt.Sprintf("leaves %d bits, too few to pass for real numbers in a sample of this size", 32-drop))
	}
	return nil
}

// worker returns a replication, whose result is the Anderson-Darling statistic.
func (t transform) worker(ctx context.Context) kit.Replication[float64] {
	sample := anderson.NewSample(ctx, int(t.records))
	buffer := make([]float64, transformBatch)
	return func(in *tests.Input) (float64, error) {
		if err := kit.SharedRecords(in, t.records, t.size, func(words []uint32) {
			for len(words) > 0 {
				numbers := buffer[:min(len(buffer), len(words)/t.size)]
				t.apply(numbers, words)
				sample.Add(numbers)
				words = words[len(numbers)*t.size:]
			}
		}); err != nil {
			return 0, err
		}
		return sample.Statistic()
	}
}

// describe words the Anderson-Darling statistic of the things, such as "products".
func (t transform) describe(a2 float64, things string) string {
	verb := "stray from their distribution"
	if a2 < 1 {
		verb = "follow their distribution more closely than chance allows"
	}
	return fmt.Sprintf("the %s of %d numbers %s: A² is %s, where about 1 is usual", things, t.size, verb, kit.Round(a2))
}

// secondLevel returns the statistic of the p-values of the replications: their
// own Anderson-Darling statistic, or the p-value itself if there is only one.
func (t transform) secondLevel(name string, a2s []float64, things string) tests.Statistic {
	if len(a2s) == 1 {
		tails := prob.AndersonDarling(a2s[0], t.records)
		return kit.Continuous(name, math.Exp(tails.Right), prob.Tails{Left: tails.Right, Right: tails.Left}, t.describe(a2s[0], things))
	}
	ps, mean := make([]float64, len(a2s)), 0.0
	for i, a2 := range a2s {
		ps[i] = math.Exp(prob.AndersonDarling(a2, t.records).Right)
		mean += a2 / float64(len(a2s))
	}
	s := kit.SecondLevel(name, ps, "p-values")
	if s.LogRight < s.LogLeft {
		s.Seen = fmt.Sprintf("%s, on average over %d samples", t.describe(mean, things), len(a2s))
	}
	return s
}
