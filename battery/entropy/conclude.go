package entropy

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/crush-rng/crush/battery"
)

// A Check is one requirement that the capture was held to: the claim, the tests of IID,
// a health test or a test of restarts.
type Check struct {
	Name    string          `json:"name"`
	Verdict battery.Verdict `json:"verdict"`
	// Seen says what was observed, in plain words.
	Seen string `json:"seen"`
}

func newCheck(name string, passed bool, seen string) Check {
	if passed {
		return Check{name, battery.Pass, seen}
	}
	return Check{name, battery.Fail, seen}
}

// Whole reports whether the result has all the work. A part of it would overstate the entropy.
func (r *Result) Whole() bool { return r.Shard.Count == 0 && r.Missing == nil }

// conclude works out all that follows from the findings.
func (r *Result) conclude() {
	slices.SortFunc(r.Estimates, order)
	slices.SortFunc(r.ByBit, func(a, b Bit) int { return a.Bit - b.Bit })
	slices.SortFunc(r.Windows, func(a, b Window) int { return a.From - b.From })
	r.MinEntropy, r.Binding, r.Checks = 0, nil, nil
	if r.IID != nil {
		r.IID.Verdict = r.IID.verdict()
		if r.IID.Tests != nil {
			r.Checks = append(r.Checks, r.IID.check())
		}
	}
	if r.Whole() {
		r.assess()
	}
	if r.Health != nil {
		r.Checks = append(r.Checks, r.Health.checks()...)
	}
	r.Verdict = r.verdict()
}

func (r *Result) verdict() battery.Verdict {
	switch {
	case r.checksWith(battery.Fail) != nil:
		return battery.Fail
	case r.checksWith(battery.Incomplete) != nil || r.Missing != nil || r.Unread:
		return battery.Incomplete
	}
	return battery.Pass
}

func (r *Result) assess() {
	bits := len(r.Assessed)
	binding := lowest(r.Estimates, bits)
	r.MinEntropy, r.Binding = binding.PerSample(bits), &binding
	if r.Restart != nil {
		var checks []Check
		r.MinEntropy, checks = r.Restart.conclude(r.Estimates, bits)
		r.Checks = append(r.Checks, checks...)
	}
	credited := r.MinEntropy
	if r.Claim > 0 {
		credited = min(credited, r.Claim)
		seen := fmt.Sprintf("The estimate bears out the claim of %g.", r.Claim)
		if r.MinEntropy < r.Claim {
			seen = fmt.Sprintf("The estimate is below the claim of %g.", r.Claim)
		}
		r.Checks = append(r.Checks, newCheck(fmt.Sprintf("claim of %g", r.Claim), r.MinEntropy >= r.Claim, seen))
	}
	r.Conditioning, r.Dip = condition(r.Conditioning.Conditioner, credited, r.Bits), r.dip()
}

func (r *Result) dip() *Window {
	const far = 0.6 // the windows of a steady source stay well above this share of their median
	if len(r.Windows) == 0 {
		return nil
	}
	sorted := slices.SortedStableFunc(slices.Values(r.Windows), func(a, b Window) int { return cmp.Compare(a.MinEntropy, b.MinEntropy) })
	if sorted[0].MinEntropy >= min(far*sorted[len(sorted)/2].MinEntropy, r.MinEntropy) {
		return nil
	}
	return &sorted[0]
}

func (r *Result) checksWith(v battery.Verdict) (names []string) {
	for _, c := range r.Checks {
		if c.Verdict == v {
			names = append(names, c.Name)
		}
	}
	return names
}
