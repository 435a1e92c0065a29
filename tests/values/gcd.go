package values

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/scan"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// GCD counts the greatest common divisors of pairs of integers (Marsaglia and
// Tsang's test; TestU01's smarsa_GCD). A pair with a zero is drawn again. For large
// integers the divisor is j with chance 6/(πj)², and a chi-square test compares the
// counts, with all large divisors in one class. Replications are summed.
//
// So many pairs with a zero in a row that a good source shows them with a chance
// below 1e-300 end the test. The statistic is then their number, with that chance.
type GCD struct {
	Reps int
	// Pairs is how many pairs a replication keeps (n), from 30 to 2^(1.5·Bits).
	Pairs      int64
	Drop, Bits int
}

// coprime is the chance that two large integers have no common factor.
const coprime = 6 / (math.Pi * math.Pi)

// About implements [tests.Test].
func (GCD) About() tests.About {
	return tests.About{Name: "GCD", Flaw: tests.UnevenValues, Detects: "neighbouring integers that share factors too often or too seldom"}
}

// Needs implements [tests.Test].
func (t GCD) Needs() (tests.Needs, error) {
	if err := cmp.Or(kit.CommonBits(t.Reps, t.Drop, t.Bits), kit.Within("Pairs", t.Pairs, 3*kit.MinExpected, kit.MaxCount)); err != nil {
		return tests.Needs{}, err
	}
	pairs, large := float64(t.Pairs), t.large()
	if pairs > math.Exp2(1.5*float64(t.Bits)) {
		return tests.Needs{}, refuseGrain("Bits", t.Bits)
	}
	// The chance of the divisor j is off by a share of about j/2^Bits.
	if err := checkGrain("Bits", t.Bits, t.Reps, large-1, t.bias()); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: 2 * pairs / (1 - t.redrawn()), Variable: true, Memory: 48 * int64(large), Nanos: 1.5}.Times(t.Reps, "Pairs")
}

// large returns the least divisor that is expected too seldom for a class of its own.
func (t GCD) large() int { return 1 + int(math.Sqrt(coprime*float64(t.Pairs)/kit.MinExpected)) }

// bias returns about what integers of so few bits add to the chi-square of a replication.
func (t GCD) bias() float64 { return math.Ldexp(2*float64(t.Pairs)*float64(t.large()), -2*t.Bits) }

// redrawn returns the chance that a pair has a zero.
func (t GCD) redrawn() float64 { return math.Ldexp(2-math.Ldexp(1, -t.Bits), -t.Bits) }

// Run implements [tests.Test].
func (t GCD) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	large := t.large()
	dist := make([]float64, large+1)
	dist[large] = 1
	for j := 1; j < large; j++ {
		dist[j] = coprime / (float64(j) * float64(j))
		dist[large] -= dist[j]
	}
	classes := kit.Each(dist, t.Pairs)[1:]

	logPairs, logRedrawn := logTrials(t.Reps, t.Pairs), math.Log(t.redrawn())
	bound := int64(math.Ceil((logHopeless - logPairs) / logRedrawn))
	counts, divisors := make([]int64, len(dist)), word.Aligned[uint32](scan.Block/2)
	fit, err := tally(t.Reps, classes, counts, func() error { return t.collect(in, counts, divisors, bound) })
	if errors.Is(err, errStalled) {
		seen := fmt.Sprintf("%d pairs of %d-bit integers in a row have a zero", bound, t.Bits)
		return stalled("GCD", bound, logPairs+float64(float64(bound)*logRedrawn), seen), nil
	} else if err != nil {
		return nil, err
	}
	s := fit.Statistic("GCD", classes.OpenEnded("pairs with greatest common divisor %s"))
	// The bias varies with the bits, by up to a factor of two.
	return []tests.Statistic{kit.Approximate(s, kit.BiasError(2*float64(kit.Reps(t.Reps))*t.bias(), int(fit.DF)))}, nil
}

// collect counts the divisors of one replication, a buffer at a time.
func (t GCD) collect(in *tests.Input, counts []int64, buffer []uint32, bound int64) error {
	large := uint32(len(counts) - 1)
	var zeros int64 // in a row
	for left := t.Pairs; left > 0; {
		words, err := in.PeekShared(2)
		if err != nil {
			return err
		}
		pairs := int(min(left, int64(len(words)/2), int64(len(buffer))))
		left -= int64(pairs)
		for i, divisor := range scan.GCDs(buffer, words[:2*pairs], uint(t.Drop), uint(t.Bits)) {
			if divisor != 0 {
				counts[min(divisor, large)]++
				zeros = 0
				continue
			}
			left++ // the pair is drawn again
			if zeros++; zeros == bound {
				in.Discard(2 * (i + 1))
				return errStalled
			}
		}
		in.Discard(2 * pairs)
	}
	return nil
}
