package nist

import (
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// RandomExcursions takes the bits as steps of ±1, and cuts the walk into cycles where
// it is back at zero (section 2.14). For each point from -4 to 4, it compares the
// numbers of cycles that visit it 0 to 4 times, and more, with their chances.
//
// It applies only to a walk with 500 cycles, which 38% of good sequences of 10^6 bits
// lack. A statistic is not applicable if no sequence has them. The least length is 100,000.
type RandomExcursions struct{ Sequences, Length int }

// About implements [tests.Test].
func (RandomExcursions) About() tests.About {
	return tests.About{Name: "RandomExcursions", Flaw: tests.DependentBits, Detects: "a walk whose cycles visit a point too often or too seldom"}
}

// Needs implements [tests.Test].
func (t RandomExcursions) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t RandomExcursions) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

const (
	minCycles          = 500
	minExcursionLength = 100_000
)

// pointOf returns the point of a line, among those within reach of zero.
func pointOf(line, reach int) int {
	if line < reach {
		return line - reach
	}
	return line - reach + 1
}

// excursionDesign returns what both tests share. Seen words a line that applies.
func excursionDesign(c cut, name string, reach int, seen func(point int, o outcome) string) design {
	return design{
		cut: c, refusal: c.atLeast(minExcursionLength), trusted: c.roughly() / 4, nanos: 0.2,
		lines: func() (names []string) {
			for line := range 2 * reach {
				names = append(names, fmt.Sprintf("%s %+d", name, pointOf(line, reach)))
			}
			return names
		},
		seen: func(line int, o outcome) string {
			if o.notApplicable {
				return fmt.Sprintf("it needs a walk with %d cycles, and this one has %.0f", minCycles, o.value)
			}
			return seen(pointOf(line, reach), o)
		},
	}
}

// roam gives visit each point of the walk that is within reach of zero, and a last
// zero if the walk ends elsewhere.
func (s *sequence) roam(reach int, visit func(point int)) {
	end := s.walk(func(position int) bool { return max(position, -position) > reach+64 }, func(position int) {
		if uint(position+reach) <= uint(2*reach) {
			visit(position)
		}
	})
	if end != 0 {
		visit(0)
	}
}

// tooFew reports whether the cycles are too few, and then marks every line not applicable.
func tooFew(cycles int64, out []outcome) bool {
	for line := range out {
		out[line] = outcome{value: float64(cycles), notApplicable: cycles < minCycles}
	}
	return cycles < minCycles
}

func (t RandomExcursions) design() design {
	const reach, classes = 4, 6
	d := excursionDesign(newCut(t.Sequences, t.Length), "RandomExcursions", reach, func(point int, o outcome) string {
		return seenFit(fmt.Sprintf("the counts of cycles by their visits to %+d", point), classes-1)(0, o)
	})
	d.start = func(context.Context) judge {
		return func(s *sequence, out []outcome) error {
			var cycles int64
			var visits [2*reach + 1]int
			var counts [2*reach + 1][classes]int64
			s.roam(reach, func(point int) {
				visits[reach+point]++
				if point == 0 {
					cycles++
					for i, n := range visits {
						counts[i][min(n, classes-1)]++
					}
					clear(visits[:])
				}
			})
			if tooFew(cycles, out) {
				return nil
			}
			for line := range out {
				point := pointOf(line, reach)
				// A cycle gets to the point with the chance that it leaves it for good.
				leave := 0.5 / math.Abs(float64(point))
				chances := [classes]float64{0: 1 - leave, classes - 1: leave}
				for n := 1; n < classes-1; n++ {
					chances[n], chances[classes-1] = chances[classes-1]*leave, chances[classes-1]*(1-leave)
				}
				out[line] = s.fit(counts[reach+point][:], chances[:], chances[:])
			}
			return nil
		}
	}
	return d
}

// RandomExcursionsVariant counts all the visits of the walk to each point from -9 to
// 9 (section 2.15). The value is their excess over the cycles, in standard deviations.
// The count is far from normal, so the tails allow for its skew, and for the fixed
// length of the walk. It applies where [RandomExcursions] does.
type RandomExcursionsVariant struct{ Sequences, Length int }

// About implements [tests.Test].
func (RandomExcursionsVariant) About() tests.About {
	return tests.About{Name: "RandomExcursionsVariant", Flaw: tests.DependentBits, Detects: "a walk that visits a point too often or too seldom"}
}

// Needs implements [tests.Test].
func (t RandomExcursionsVariant) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t RandomExcursionsVariant) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

func (t RandomExcursionsVariant) design() design {
	const reach = 9
	d := excursionDesign(newCut(t.Sequences, t.Length), "RandomExcursionsVariant", reach, func(point int, o outcome) string {
		return seenScore(fmt.Sprintf("the number of visits to %+d", point))(0, o)
	})
	d.signed = true
	d.start = func(context.Context) judge {
		return func(s *sequence, out []outcome) error {
			var visits [2*reach + 1]int64
			s.roam(reach, func(point int) { visits[reach+point]++ })
			if tooFew(visits[reach], out) {
				return nil
			}
			cycles := float64(visits[reach])
			for line := range out {
				point := pointOf(line, reach)
				count, distance := visits[reach+point], math.Abs(float64(point))
				spread := 4*distance - 2
				z := (float64(count) - cycles) / math.Sqrt(cycles*spread)
				// Many cycles in a fixed time are short ones, and the last, which is cut
				// off, is a long one. No good walk has ten deviations' worth of cycles.
				density := min(cycles/float64(s.n), 10/math.Sqrt(float64(s.n)))
				shrink := math.Exp(-spread * density / 2)
				mean := float64(cycles*shrink) + distance - 1
				dist := prob.Cumulants{Mean: mean, Variance: mean * spread * shrink, Third: 1.5 * mean * spread * spread * shrink * shrink}
				out[line] = outcome{value: z, p: twoSided(z), tails: dist.Tails(count), discrete: true}
			}
			return nil
		}
	}
	return d
}
