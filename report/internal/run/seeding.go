package run

import (
	"fmt"
	"math"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/tests"
)

// seedingFindings words each flaw that the seeds battery found and the remedy, or else
// what it could not have seen.
func seedingFindings(r *battery.Result) (items []string) {
	s := r.Seeding()
	if s == nil {
		return nil
	}
	for _, flaw := range s.Flaws {
		items = append(items, seedFlaw(flaw, s, r.Source))
	}
	switch {
	case s.Discard > 0:
		items = append(items, fmt.Sprintf("Discarding the first %d values after seeding cures it. So does passing the seed through a strong mixer.", s.Discard))
	case len(s.Flaws) > 0:
		items = append(items, "Discarding values is no cure. Fill the whole state from all of the seed through a strong mixer, such as SplitMix64.")
	case r.Verdict == battery.Pass:
		items = append(items, unseenSeeding(s))
	}
	return append(items, seedLimits(s)...)
}

func seedFlaw(f battery.SeedFlaw, s *battery.Seeding, source string) string {
	span := fmt.Sprintf("up to value %d", f.Lasts)
	switch {
	case f.Lasts == 1:
		span = "in the first value alone"
	case f.Lasts > s.Values/2:
		span = fmt.Sprintf("throughout the %d values that were read", s.Values)
	}
	switch f.Kind {
	case tests.FollowsSeed:
		return "The first values follow the seed. This shows " + span + "."
	case tests.IgnoredSeedBits:
		text := "The seeding ignores bits " + number.Ranges(f.SeedBits) + " of the seed."
		compiled := strings.HasPrefix(source, "c:") || strings.HasPrefix(source, "lib:")
		if compiled && len(f.SeedBits) > 0 && f.SeedBits[0] >= 8 && f.SeedBits[0]+len(f.SeedBits) == s.SeedSize {
			text += fmt.Sprintf(" If it is meant to take only %d, say so with seedbits=%[1]d.", f.SeedBits[0])
		}
		return text
	case tests.EqualStreams:
		return "Different seeds give the same stream."
	case tests.ShiftedStreams:
		return "Seeds that are alike give the same stream, shifted by a few values."
	case tests.SparseState:
		return "The source is slow to recover from a seed that is mostly zeros. This shows " + span + "."
	}
	return "The seeding has the flaw " + string(f.Kind) + "."
}

func unseenSeeding(s *battery.Seeding) string {
	weak := "a weak correlation between streams"
	if s.Few {
		weak = "any but a strong correlation between streams, since the source is costly to start and few seeds were tried"
	}
	return fmt.Sprintf("The battery compared the starts of %s. It could not have seen a rare bad seed, a shift of more than %d values, or %s. To test long streams against each other, run another battery with --interleave.",
		words.Counted(s.Streams, "stream"), s.Values/2, weak)
}

// seedLimits says which seeds the verdict holds for.
func seedLimits(s *battery.Seeding) (items []string) {
	if s.Unrepeatable {
		items = append(items, "One seed gave two different streams, so the seed does not decide the values, and a run cannot be replayed.")
	}
	const fewBits = 48
	switch {
	case s.SeedSize < 64 && s.Few:
		items = append(items, fmt.Sprintf("Only seeds of up to %d bits were tried.", s.SeedSize))
	case s.SeedSize <= fewBits:
		// Half of all sets of so many random seeds have two that are equal.
		birthday := int(math.Sqrt(2 * math.Ln2 * math.Exp2(float64(s.SeedSize))))
		items = append(items, fmt.Sprintf("The seeds have only %d bits, which does not count as a flaw. Among %s with random seeds, the chance that two share a seed is 50%%.",
			s.SeedSize, words.Counted(birthday, "run")))
	}
	if s.ZeroRefused {
		items = append(items, "The source refuses seed 0, which does not count as a flaw.")
	}
	return items
}
