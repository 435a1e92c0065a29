// Package iid tests whether samples are independent and identically distributed, by
// section 5 of NIST SP 800-90B.
package iid

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/entropy/internal/noise"
	"github.com/crush-rng/crush/battery/entropy/internal/repeats"
)

// A Test is the result of one test. Its fields are those of entropy.IIDTest.
type Test struct {
	Name     string
	Value    float64
	P        *float64
	DF       int
	Shuffles *Shuffles
	Verdict  battery.Verdict
	Seen     string
}

// Options say how the permutation tests are run. Only Seed bears on the result.
type Options struct {
	Seed    uint64
	Workers int
	// Progress, unless it is nil, is told how many shuffles are done.
	Progress func(shuffles int)
}

// level is the chance with which each test fails IID samples.
const level = 0.001

// Run applies the chi-square tests, the test of the longest repeat and the permutation tests.
func Run(ctx context.Context, samples []byte, opts Options) ([]Test, error) {
	s := noise.New(samples)
	if s.Constant() {
		return []Test{notApplicable("all", "All the samples are the same, so there is nothing to test.")}, nil
	}
	repeat, err := longestRepeat(ctx, s)
	if err != nil {
		return nil, err
	}
	return permute(ctx, samples, opts, []Test{independence(s), goodnessOfFit(s), repeat})
}

// Failed reports whether any test has failed.
func Failed(tests []Test) bool {
	return slices.ContainsFunc(tests, func(t Test) bool { return t.Verdict == battery.Fail })
}

func notApplicable(name, why string) Test {
	return Test{Name: name, Verdict: battery.Incomplete, Seen: why}
}

func withP(name string, value, p float64, seen string) Test {
	t := Test{Name: name, Value: value, P: &p, Verdict: battery.Pass, Seen: seen}
	if p < level {
		t.Verdict = battery.Fail
	}
	return t
}

// longestRepeat (5.2.5) asks how likely a repeat is that is as long as the longest.
func longestRepeat(ctx context.Context, s *noise.Sequence) (Test, error) {
	counts, err := repeats.Count(ctx, s)
	if err != nil {
		return Test{}, err
	}
	var equal float64
	for _, count := range s.Counts {
		share := float64(count) / float64(s.Len)
		equal += float64(share * share)
	}
	length := float64(counts.Longest())
	places := float64(s.Len) - length + 1
	p := -math.Expm1(places * (places - 1) / 2 * math.Log1p(-math.Pow(equal, length)))
	seen := fmt.Sprintf("The longest string that comes twice has %s samples.", humanize.Comma(int64(length)))
	return withP("longest repeat", length, p, seen), nil
}
