package run

import (
	"fmt"
	"strings"

	"github.com/crush-rng/crush/battery"
)

// unseenMixing says what a pass of the mixer battery could not have seen.
func unseenMixing(r *battery.Result) []string {
	var length int64
	var resolution float64
	for _, test := range r.Tests {
		for _, s := range test.Statistics {
			if e := s.Evidence.Mixing; e != nil && e.Counters > 0 {
				length = e.Values
			} else if e != nil {
				resolution = max(resolution, e.Resolution)
			}
		}
	}
	var unseen []string
	if length > 0 {
		unseen = append(unseen, fmt.Sprintf("a pattern that takes more than %d values of a counter to show", length))
	}
	if resolution > 0 {
		unseen = append(unseen, fmt.Sprintf("bits that change from %.2f%% to %.2f%% of the time in place of 50%%", 50-100*resolution, 50+100*resolution))
	}
	if unseen == nil || r.Verdict != battery.Pass {
		return nil
	}
	return []string{"The battery could not have seen " + strings.Join(unseen, ", ") + ", or a flaw for other inputs, such as a fixed point at 0. A larger --bytes sees more. A pass says nothing of strength against an attacker."}
}
