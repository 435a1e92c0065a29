package kit

import (
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// Uniform returns the Anderson-Darling statistic of a sample that should be
// independent and uniform on [0, 1]. Things names its members, as in "p-values of
// the replications". The sample must not be empty, and is left as it is.
//
// As in TestU01, no member counts as nearer to 0 or 1 than 2^-53. One member alone
// can therefore add at most 37/n to the statistic.
func Uniform(name string, sample []float64, things string) tests.Statistic {
	const edge = 0x1p-53
	sorted := slices.Sorted(slices.Values(sample))
	n := float64(len(sorted))
	var sum, mean float64
	for i, u := range sorted {
		u = min(max(u, edge), 1-edge)
		below := float64(2*i + 1)
		sum += float64(below*math.Log(u)) + float64((2*n-below)*math.Log1p(-u))
		mean += u / n
	}
	a2 := -n - sum/n
	seen := fmt.Sprintf("the %d %s should be uniform, and run from %.3g to %.3g with mean %.3g",
		len(sorted), things, max(sorted[0], 0), max(sorted[len(sorted)-1], 0), mean)
	tails := prob.AndersonDarling(a2, int64(len(sorted)))
	if tails.Left < tails.Right {
		seen = fmt.Sprintf("the %d %s are spread more evenly than chance allows", len(sorted), things)
	}
	return Continuous(name, a2, tails, seen)
}
