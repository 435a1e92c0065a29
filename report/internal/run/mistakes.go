package run

import (
	"fmt"
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/tests"
)

var mistakes = map[tests.Mistake]string{
	tests.ModuloBias:       "This is the mark of modulo bias: a remainder was taken of a range that is no multiple of the number of choices. Reject the values past the last whole multiple.",
	tests.Rounding:         "This is the mark of rounding a uniform number, which gives the two ends half a share each. Round down, over a range that is one wider.",
	tests.SumOfDice:        "These look like sums of several dice, which are not equally likely. Give the single dice, or state the chances with --dist outcomes:weights=….",
	tests.SwapWithAny:      "This is the mark of swapping each card with any card. Swap it with itself or a later one, as Fisher and Yates do.",
	tests.Sattolo:          "This is the mark of Sattolo's shuffle, which never lets a card swap with itself and so gives one cycle. Widen the range of the swap by one.",
	tests.RandomComparator: "This is the mark of sorting with a random comparator, which leaves cards near where they began. Use the shuffle of Fisher and Yates.",
	tests.SmallSeed:        "This is the mark of a small seed, which soon gives the same again. Seed once, with enough bits, and not for each row or batch.",
	tests.WithReplacement:  "This is the mark of drawing with replacement. Take each one out once it is drawn.",

	tests.RateForScale:         "A rate and a scale may have been confused.",
	tests.VarianceForDeviation: "A variance and a standard deviation may have been confused.",
	tests.OffByOne:             "Something may be off by one.",
	tests.SwappedParameters:    "Two parameters may have changed places.",
	tests.FailureForSuccess:    "The chances of success and failure may have changed places.",
	tests.WidthForEnd:          "The end of the interval may have been taken for its width.",
	tests.OtherOrigin:          "The sampler may count from another origin.",
	tests.RoundedDown:          "They seem to be rounded down, and not to the nearest.",
	tests.RoundedUp:            "They seem to be rounded up, and not to the nearest.",
	tests.RoundedTowardZero:    "Their last digits seem to be cut off, and not rounded.",
}

// classicMistakes explains those whose marks a failed run bears.
func classicMistakes(r *battery.Result) (all []string) {
	for _, test := range r.Tests {
		for _, s := range test.Statistics {
			if text := mistakes[s.Evidence.Mistake]; text != "" && r.Verdict == battery.Fail && !slices.Contains(all, text) {
				all = append(all, text)
			}
		}
	}
	return all
}

// nearFits words what the values of a failed run do fit.
func nearFits(r *battery.Result) []string {
	var all []string
	for _, fit := range r.NearFits {
		how := fit.Distribution
		switch {
		case fit.Shift > 0:
			how += fmt.Sprintf(", plus %g", fit.Shift)
		case fit.Shift < 0:
			how += fmt.Sprintf(", minus %g", -fit.Shift)
		case fit.Distribution == r.Law:
			how += " under another rounding"
		}
		all = append(all, strings.TrimSpace(fmt.Sprintf("The first %d values do fit %s. %s", fit.Values, how, mistakes[fit.Mistake])))
	}
	return all
}

// missed words what a pass leaves open.
func missed(r *battery.Result) []string {
	m := r.Missed
	switch {
	case m == nil || r.Verdict != battery.Pass:
		return nil
	case m.Chance >= 1:
		return []string{"This sample is too small to show any bias at this threshold. Collect more, or give --alpha 0.05."}
	}
	chance, expected := number.Percents(m.Chance, m.Expected)
	text := fmt.Sprintf("A sample of this size could miss a bias in which %s comes %s of the time instead of %s.", m.What, chance, expected)
	if r.Alpha == 0 && m.Chance > 1.2*m.Expected {
		text += " More data would show a smaller bias, and so would --alpha 0.05."
	}
	return []string{text}
}
