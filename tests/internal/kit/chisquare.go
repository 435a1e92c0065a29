package kit

import (
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// MostCoarse is the most trials whose binomial count is given its exact tails in place
// of a limit's. With more, even a hundred thousand runs would hardly show the steps.
const MostCoarse = 1 << 18

// A Fit is a chi-square statistic, and the class that adds most to it.
type Fit struct {
	Value float64
	DF    int64
	// Worst is that class, Count what it held, and Excess what it added.
	Worst  Class
	Count  int64
	Excess float64
	// Limiting is set if the counts are multinomial only in the limit, so that they have
	// no exact tails.
	Limiting bool

	// The chance of the counts is that of independent Poisson counts, given their
	// sum. logPoisson is zero until a class is observed.
	logPoisson      float64
	draws, expected float64

	// One sample has so many classes and draws. Thin are the classes, of all
	// samples, that expect fewer than thinBelow.
	classes int64
	size    float64
	thin    []prob.Thin

	// These are sums over the classes of all samples: of the reciprocal of the expected
	// count, and of its logarithm.
	reciprocals, logExpected float64
	// Classes in a row often expect the same count, and then share its logarithm.
	lastExpected, lastLog float64
	// parts are the fits that a sum is of.
	parts []part
}

// thinBelow is the expected count under which a class lengthens the far right tail.
const thinBelow = 1000

// logNegligible is a chance too small to bear on a verdict. Observe stops paying
// for logarithms below it.
const logNegligible = -2000

// logChance returns the log of the multinomial chance of the observed counts, or
// -Inf if it is negligible or unknown.
func (f Fit) logChance() float64 {
	if !(f.logPoisson < 0 && f.logPoisson > logNegligible) {
		return math.Inf(-1)
	}
	return min(0, f.logPoisson-prob.PoissonMass(f.draws, f.expected))
}

// Fit compares the count of each outcome with the classes.
func (c Classes) Fit(counts []int64) Fit {
	f := Fit{DF: int64(len(c) - 1)}
	for _, class := range c {
		var count int64
		for _, n := range counts[class.First : class.Last+1] {
			count += n
		}
		f.Observe(class, count)
	}
	return f
}

// Observe adds the term of one class to the value. It leaves DF to the caller.
func (f *Fit) Observe(class Class, count int64) {
	d := float64(count) - class.Expected
	term := d * d / class.Expected
	f.Value += term
	if term > f.Excess || f.classes == 0 {
		f.Worst, f.Count, f.Excess = class, count, term
	}
	f.classes, f.size = f.classes+1, f.size+class.Expected
	f.draws += float64(count)
	f.expected += class.Expected
	f.addClasses(1, class.Expected)
	if f.logPoisson > logNegligible {
		f.logPoisson += prob.PoissonMass(float64(count), class.Expected)
	}
}

// Equal describes the classes of a fit whose value the caller adds up itself: there
// are so many, and each expects the same count.
func (f *Fit) Equal(classes int64, expected float64) {
	f.classes, f.size = classes, float64(classes)*expected
	f.addClasses(classes, expected)
}

// addClasses notes so many classes that each expect the same count.
func (f *Fit) addClasses(classes int64, expected float64) {
	f.reciprocals += float64(classes) / expected
	if expected != f.lastExpected || expected == 0 {
		f.lastExpected, f.lastLog = expected, math.Log(expected)
	}
	f.logExpected += float64(float64(classes) * f.lastLog)
	f.addThin(prob.Thin{Classes: classes, Expected: expected})
}

// addThin notes classes if they are thin. Those within a tenth of each other are
// pooled, which keeps the list short.
func (f *Fit) addThin(t prob.Thin) {
	if t.Expected >= thinBelow {
		return
	}
	for i, old := range slices.Backward(f.thin) {
		if math.Abs(old.Expected-t.Expected) <= old.Expected/10 {
			f.thin[i].Classes += t.Classes
			return
		}
	}
	f.thin = append(f.thin, t)
}

// FitBytes bounds the memory that keeps so many fits for each replication of a test
// with the given Reps field.
func FitBytes(reps, fits int) int64 { return 288 * int64(reps) * int64(fits) }

// Total returns the sum of independent fits, which is again chi-square.
func Total(fits []Fit) Fit {
	var sum Fit
	for _, f := range fits {
		sum.Value += f.Value
		sum.DF += f.DF
		sum.addParts(f)
		sum.logPoisson += f.logChance()
		sum.classes, sum.size = f.classes, f.size
		sum.reciprocals += f.reciprocals
		sum.logExpected += f.logExpected
		sum.Limiting = sum.Limiting || f.Limiting
		for _, t := range f.thin {
			sum.addThin(t)
		}
		if f.Excess > sum.Excess || sum.Worst.Expected == 0 {
			sum.Worst, sum.Count, sum.Excess = f.Worst, f.Count, f.Excess
		}
	}
	return sum
}

// Statistic returns the fit as a statistic. Things names the members of a class,
// as in "gaps of length 3".
//
// The tails are those of the chi-square distribution, with two corrections. It gives
// no chance to a value of 0, yet with few classes the counts often hit their
// means, so the left tail is never less than the chance of the very counts that
// were observed. And its far right tail is too short where classes are thin, so
// below 1e-3 it gives way to [prob.PearsonRight], and is kept as the original.
//
// One sample in two classes has few values, and takes its exact binomial tails.
func (f Fit) Statistic(name string, things func(Class) string) tests.Statistic {
	seen := fmt.Sprintf("the counts are closer to their expected values than chance allows: chi-square is %s, where about %d is usual",
		Round(f.Value), f.DF)
	if f.Value > float64(f.DF) {
		seen = "the counts are uneven; the worst is " + Counted(f.Count, f.Worst.Expected, things(f.Worst))
	}
	tails := prob.ChiSquare(f.Value, float64(f.DF))
	if f.DF == 1 && f.classes == 2 && f.size <= MostCoarse && !f.Limiting {
		exact := prob.BinomialDistance(f.Count, int64(math.Round(f.size)), f.Worst.Expected/f.size)
		return Corrected(Discrete(name, f.Value, exact, seen), Continuous(name, f.Value, tails, seen))
	}
	tails.Left = max(tails.Left, f.logChance(), f.stepLeft())
	s := Continuous(name, f.Value, tails, seen)
	s.FirstLevel = f.firstLevel()
	return Approximate(Lengthened(s, f.farRight(tails.Right)), f.inexact())
}

// Smooth returns the fit without the allowances for thin classes. They guard a verdict in
// the tails, and would bend a p-value that is to be tested for uniformity.
func (f Fit) Smooth() Fit {
	f.thin = nil
	return f
}

// stepLeft is a floor for the log of the left tail. Where classes are thin, many samples
// have the very value that was seen, so the tail reaches half a step further. The floor
// goes no higher than 0.01. A perfect fit needs none, as only one set of counts gives it.
func (f Fit) stepLeft() float64 {
	if len(f.thin) == 0 || f.Value == 0 {
		return math.Inf(-1)
	}
	return min(prob.ChiSquare(f.Value+1/f.countVariance(), float64(f.DF)).Left, math.Log(0.01))
}

// farRight corrects the log of the chi-square distribution's right tail. The correction
// comes in gradually from 1e-3 to 1e-4, so that the tail keeps falling. Below
// 1e-100 the verdict is plain, and the chance of the counts serves as a floor.
func (f Fit) farRight(nominal float64) float64 {
	digits := -nominal / math.Ln10
	switch {
	case digits <= 3 || len(f.thin) == 0:
		return nominal
	case digits > 100:
		return max(nominal, f.logChance())
	}
	exact := prob.PearsonRight(f.Value, f.DF, f.classes, int64(math.Round(f.size)), f.thin)
	return nominal + float64((exact-nominal)*min(digits-3, 1))
}
