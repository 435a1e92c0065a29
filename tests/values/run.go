package values

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/scan"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Run cuts the numbers into runs that never fall, or never rise, and counts those
// of length 1 to 5, and 6 or more (Knuth's run test; TestU01's sknuth_Run).
// Neighbouring runs are not independent, so the statistic is a quadratic form in
// the counts. It is chi-square with 6 degrees of freedom. Replications are summed.
//
// That distribution is a limit, and TestU01 uses it at any size. Its right tail is too short
// for a small sample: on 10,000 numbers it gives 2e-9 to an event whose chance is
// 1e-5. Below 2 million Numbers the tail therefore allows for the rare long runs, and
// TestU01's figure is kept as the original where it differs.
//
// The theory assumes no ties, so Drop must leave enough bits to make them rare.
type Run struct {
	Reps int
	// Numbers is how many numbers a replication reads (n). It takes 8400 for ten
	// long runs to be expected.
	Numbers int64
	Drop    int
	// Down chooses runs that never rise (the opposite of TestU01's Up).
	Down bool
}

// runLengths is the number of classes of runs.
const runLengths = 6

// About implements [tests.Test].
func (Run) About() tests.About {
	return tests.About{Name: "Run", Flaw: tests.UnevenValues, Detects: "rising or falling stretches that are too long or too short"}
}

// Needs implements [tests.Test].
func (t Run) Needs() (tests.Needs, error) {
	if err := cmp.Or(kit.Common(t.Reps, t.Drop), kit.Within("Numbers", t.Numbers, 840*kit.MinExpected, kit.MaxCount)); err != nil {
		return tests.Needs{}, err
	}
	// The distribution is the limit for large n. One replication's mean is off by some 36/n,
	// which must not add up to a quarter of a standard deviation.
	if most := math.Pow(float64(t.Numbers)/42, 2); float64(t.Reps) > most {
		return tests.Needs{}, kit.Refuse("Reps", fmt.Sprintf("is %d, and must be at most %d for so few Numbers", t.Reps, int(most)))
	}
	ideal, excess := runRates(0), runRates(math.Ldexp(1, t.Drop-32))
	for i := range excess {
		excess[i] -= ideal[i]
	}
	if err := checkGrain("Drop", 32-t.Drop, t.Reps, runLengths, float64(t.Numbers)*runForm(excess)); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: float64(t.Numbers), Nanos: 0.25}.Times(t.Reps, "Numbers")
}

// runsOf returns the runs in each class. stretches[j] is how many stretches of
// j+1 numbers are in order: a run of length L has L - j of those.
func runsOf(stretches [runLengths + 1]float64) (runs [runLengths]float64) {
	for j := range runs {
		runs[j] = stretches[j] - stretches[j+1] // those longer than j
		if j > 0 {
			runs[j-1] -= runs[j]
		}
	}
	return runs
}

// runRates returns the runs in each class for each number, if two numbers tie with
// the given chance.
func runRates(tie float64) [runLengths]float64 {
	inOrder := [runLengths + 1]float64{1}
	for j := 1; j <= runLengths; j++ {
		inOrder[j] = inOrder[j-1] * (1 + float64(float64(j)*tie)) / float64(j+1)
	}
	return runsOf(inOrder)
}

// Run implements [tests.Test].
func (t Run) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	n, reps, rates := float64(t.Numbers), kit.Reps(t.Reps), runRates(0)
	var value float64
	var all [runLengths]float64
	var terms []float64
	for range reps {
		runs, err := t.count(in)
		if err != nil {
			return nil, err
		}
		for i, count := range runs {
			all[i] += count
			runs[i] -= float64(n * rates[i])
		}
		term := runForm(runs) / (n - runLengths)
		value += term
		if tests.WantsFirstLevel(ctx) {
			terms = append(terms, term)
		}
	}

	// The plain fit only picks the class to speak of.
	var plain kit.Fit
	for i, count := range all {
		plain.Observe(kit.Class{First: i + 1, Last: i + 1, Expected: n * rates[i] * float64(reps)}, int64(count))
	}
	fit := kit.Fit{Value: value, DF: int64(runLengths * reps), Worst: plain.Worst, Count: plain.Count}
	s := fit.Statistic("Run", t.describe)
	// As in any fit, the left tail is at least the chance of these very counts,
	// which here is their normal density.
	peak := -runFactors.logDeterminant() - float64(runLengths*math.Log(2*math.Pi*n))
	s.LogLeft = max(s.LogLeft, (float64(float64(reps)*peak)-value)/2)
	if n < normalSurplus && value > float64(fit.DF) {
		s = kit.Lengthened(s, runRight(value, n, reps))
	}
	s.FirstLevel = kit.FirstLevel(ctx, terms, func(term float64) tests.Statistic { return kit.ChiSquare(term, runLengths) })
	return []tests.Statistic{s}, nil
}

func (t Run) describe(c kit.Class) string {
	way, more := "rising", ""
	if t.Down {
		way = "falling"
	}
	if c.First == runLengths {
		more = " or more"
	}
	return fmt.Sprintf("%s runs of length %d%s", way, c.First, more)
}

// count returns the runs of one replication in each class.
func (t Run) count(in *tests.Input) (runs [runLengths]float64, err error) {
	var marks [scan.Block / 64]uint64
	var streaks streakCounter
	for pairs := t.Numbers - 1; pairs > 0; {
		words, err := in.PeekShared(int(min(pairs, 64)) + 1)
		if err != nil {
			return runs, err
		}
		// Only the last marks may be part of a word, or streaks would break.
		n := min(len(words)-1, scan.Block)
		if n = int(min(int64(n), pairs)); int64(n) < pairs {
			n &^= 63
		}
		low, high := words[:n], words[1:n+1]
		if t.Down {
			low, high = high, low
		}
		streaks.add(scan.AtMost(marks[:], low, high, uint(t.Drop)))
		in.Discard(n)
		pairs -= int64(n)
	}
	in.Discard(1)
	stretches := [runLengths + 1]float64{float64(t.Numbers)}
	for j, count := range streaks.counts {
		stretches[j+1] = float64(count)
	}
	return runsOf(stretches), nil
}

// A streakCounter counts the places in a string of bits where 1 to 6 ones in a row end.
type streakCounter struct {
	counts [runLengths]int64
	last   uint64
}

func (c *streakCounter) add(marks []uint64) {
	last := c.last
	for _, m := range marks {
		two := m & (m<<1 | last>>63)
		three := two & (m<<2 | last>>62)
		four := three & (m<<3 | last>>61)
		five := four & (m<<4 | last>>60)
		six := five & (m<<5 | last>>59)
		c.counts[0] += int64(bits.OnesCount64(m))
		c.counts[1] += int64(bits.OnesCount64(two))
		c.counts[2] += int64(bits.OnesCount64(three))
		c.counts[3] += int64(bits.OnesCount64(four))
		c.counts[4] += int64(bits.OnesCount64(five))
		c.counts[5] += int64(bits.OnesCount64(six))
		last = m
	}
	c.last = last
}
