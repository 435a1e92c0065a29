package certify

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/internal/text/pattern"
	"github.com/crush-rng/crush/tests"
)

// Release e008228 stored no class of flaw and no evidence: it read both from names
// and sentences. This file does the same for its certificates and checkpoints. The
// names are those of that release, and no new one belongs here.

var releaseBatteries = []string{"stream", "smallcrush", "crush", "bigcrush", "rabbit", "alphabit", "blockalphabit", "applications"}

var releaseTests = map[tests.Flaw]string{
	tests.Linear: "LinearComp LinearComplexity MatrixRank Rank Relations",
	tests.UnevenPoints: "BirthdaySpacings ClosePairs ClosePairsBitMatch Collision CollisionOver Collisions Differences LaggedSums " +
		"RepeatedBlocks RepeatedValues SerialOver Spacings",
	tests.UnevenValues: "CollisionPermut CouponCollector GCD Gap MaxOft Permutation Run SampleCorr SampleMean SampleProd Savir2 " +
		"SimpPoker SumCollector WeightDistrib",
	tests.WrongSimulations: "AsianOption BoxMuller FirstPassage Integral Ising Shuffle",
}

var (
	// releasePart matches a statistic on a part of each value, such as "Low4 Rank 8".
	releasePart = pattern.Lazy(`^(Low|Top)\d+(Every\d+)? (\S+)`)
	// releaseRecurrence matches the order of a recurrence in what a test has seen.
	releaseRecurrence = pattern.Lazy(`(?:shift register of |recurrence of degree |x\[n-)(\d+)|is always zero`)
)

// migrateRelease gives the fields that it lacks to each result of release e008228.
func (c *Certificate) migrateRelease() {
	for i := range c.Steps {
		step := &c.Steps[i]
		if !slices.Contains(releaseBatteries, step.Battery) {
			continue
		}
		step.Growing = step.Growing || step.Battery == "stream"
		for j := range step.Result.Tests {
			test := &step.Result.Tests[j]
			if test.Flaw != "" {
				continue
			}
			test.Flaw = releaseFlaw(test.Name)
			for k := range test.Statistics {
				s := &test.Statistics[k]
				s.Evidence = releaseEvidence(s.Worst(), step.Growing)
			}
		}
	}
}

func releaseFlaw(testName string) tests.Flaw {
	for flaw, names := range releaseTests {
		if slices.Contains(strings.Fields(names), testName) {
			return flaw
		}
	}
	return tests.DependentBits
}

func releaseEvidence(s tests.Statistic, growing bool) tests.Evidence {
	e := tests.Evidence{LowBits: growing && strings.Contains(s.Name, " low")}
	if part := releasePart().FindStringSubmatch(s.Name); part != nil {
		e.Test, e.Flaw = part[3], releaseFlaw(part[3])
		e.LowBits = e.LowBits || part[1] == "Low" && part[2] == ""
	}
	if !strings.HasPrefix(s.Name, "LinearComp") && s.Name != "LaggedSums" {
		return e
	}
	for _, match := range releaseRecurrence().FindAllStringSubmatch(s.Seen, -1) {
		order, _ := strconv.ParseInt(match[1], 10, 64) // a bit that is always zero counts as order 1
		e.Recurrence = max(e.Recurrence, order, 1)
	}
	return e
}

// releaseReasons judges merged shards that state no use, as the release would.
func (c *Certificate) releaseReasons(failures []failure) []Reason {
	reasons := slices.Concat(releasePeriodReason(c.Profile.Period), latticeReason(c.Profile.Lattice), c.testReasons(failures))
	for i := range reasons {
		reasons[i].Part = ""
	}
	return reasons
}

// leastPeriodLog2 is the logarithm of the shortest period that the release accepts.
const leastPeriodLog2 = 100

func releasePeriodReason(p *profile.Period) []Reason {
	if p == nil || p.Bound == profile.AtLeast || p.Log2 >= leastPeriodLog2 {
		return nil
	}
	return []Reason{{
		Flaw: ShortPeriod, Title: "Short period",
		Evidence: fmt.Sprintf("The period is %s, and the least accepted is 2^%d.", periodText(p), leastPeriodLog2),
		Harm: fmt.Sprintf("Simulations that draw more than about its square root, 2^%.0f values, and parallel runs, whose streams may overlap.",
			math.Floor(p.Log2/2)),
	}}
}
