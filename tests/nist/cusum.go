package nist

import (
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// CumulativeSums takes the bits as steps of ±1, and finds how far the walk strays
// from its start (section 2.13), forwards and then backwards. The standard's p-value
// is that of Brownian motion. The tails are those of the walk itself.
type CumulativeSums struct{ Sequences, Length int }

// About implements [tests.Test].
func (CumulativeSums) About() tests.About {
	return tests.About{Name: "CumulativeSums", Flaw: tests.DependentBits, Detects: "a drift early or late in a sequence"}
}

// Needs implements [tests.Test].
func (t CumulativeSums) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t CumulativeSums) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

func (t CumulativeSums) design() design {
	c := newCut(t.Sequences, t.Length)
	return design{
		cut: c, lines: named("CumulativeSums forward", "CumulativeSums reverse"), nanos: 0.2,
		seen: func(_ int, o outcome) string {
			return fmt.Sprintf("the walk strays %.0f steps from its start, where about %.0f is usual", o.value, math.Sqrt(math.Pi/2*float64(c.length)))
		},
		start: func(context.Context) judge {
			return func(s *sequence, out []outcome) error {
				low, high := 0, 0
				end := s.walk(
					func(position int) bool { return position-64 >= low && position+64 <= high },
					func(position int) { low, high = min(low, position), max(high, position) },
				)
				for i, far := range [2]int{max(high, -low), max(high-end, end-low)} {
					tails := prob.Tails{Left: reach(far+1, s.n).Left, Right: reach(far, s.n).Right}
					out[i] = outcome{value: float64(far), p: brownianReach(far, s.n), tails: tails, discrete: true}
				}
				return nil
			}
		},
	}
}

// brownianReach returns the standard's p-value for a walk of n steps that strays so far.
func brownianReach(far, n int) float64 {
	unit := float64(far) / math.Sqrt(2*float64(n))
	// Band is the chance of a normal number within one unit of the given multiple.
	band := func(centre int) float64 {
		return (math.Erf(float64(centre+1)*unit) - math.Erf(float64(centre-1)*unit)) / 2
	}
	// Further bands are empty to the last digit.
	bands := min(n/far, 8+int(8/unit))
	p := 1.0
	for k := (1 - bands) / 4; k <= (bands-1)/4; k++ {
		p -= band(4 * k)
	}
	for k := (-bands - 3) / 4; k <= (bands-1)/4; k++ {
		p += band(4*k + 2)
	}
	return min(max(p, 0), 1)
}

// reach returns the chances that a walk of n steps stays nearer to its start than
// far, and that it does not.
func reach(far, n int) prob.Tails {
	switch {
	case far <= 1:
		return prob.FromRight(0)
	case far > n:
		return prob.FromLeft(0)
	case float64(far) > 3*math.Sqrt(float64(n)):
		// It will hardly reach both sides. By reflection, one side is reached as often
		// as the end is at or past it, and past it.
		past := func(point int) float64 {
			if point > n {
				return math.Inf(-1)
			}
			return prob.Binomial(int64(n+point+1)/2, int64(n), 0.5).Right
		}
		return prob.FromRight(math.Ln2 + prob.Sum(past(far), past(far+1)))
	}
	// Each mode of the walk between two walls dies away at a rate of its own.
	angle := math.Pi / float64(2*far)
	slowest, sum := math.Log(math.Cos(angle)), 0.0
	for mode, sign := 1, 1.0; mode < min(far, 60); mode, sign = mode+2, -sign {
		turn := float64(mode) * angle
		// The mirror mode, of angle π - turn, has the same rate.
		weight := 1/math.Tan(turn/2) + float64(math.Tan(turn/2)*float64(1-2*((n+far+1)%2)))
		sum += float64(sign * weight * math.Exp(float64(n)*(math.Log(math.Cos(turn))-slowest)))
	}
	return prob.FromLeft(min(0, float64(float64(n)*slowest)+math.Log(sum/float64(far))))
}
