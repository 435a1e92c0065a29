package entropy

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/crush-rng/crush/battery"
)

// defaultTolerance is the share by which an estimate may fall below its baseline. Captures
// of a million fair bits differ by nearly as much.
const defaultTolerance = 0.2

// A Change is how a result differs from its baseline.
type Change struct {
	// MinEntropy and Samples are those of the baseline.
	MinEntropy float64 `json:"min_entropy"`
	Samples    int     `json:"samples"`
	// Fell is set if the estimate is lower by more than the share Tolerance.
	Tolerance float64 `json:"tolerance"`
	Fell      bool    `json:"fell"`
	// These name the checks that fail only now, that fail in both, and that failed only then.
	New   []string `json:"new,omitempty"`
	Known []string `json:"known,omitempty"`
	Fixed []string `json:"fixed,omitempty"`
}

func checkTolerance(tolerance float64) error {
	if !(tolerance >= 0 && tolerance < 1) {
		return fmt.Errorf("the tolerance must be a share below 1, not %g", tolerance)
	}
	return nil
}

// Against holds the result to an earlier one, of the same capture or of another. It sets
// Baseline. A tolerance of 0 stands for 0.2.
func (r *Result) Against(baseline *Result, tolerance float64) error {
	if err := cmp.Or(checkTolerance(tolerance), r.comparable(baseline)); err != nil {
		return err
	}
	c := &Change{MinEntropy: baseline.MinEntropy, Samples: baseline.Samples, Tolerance: cmp.Or(tolerance, defaultTolerance)}
	c.Fell = r.MinEntropy < (1-c.Tolerance)*baseline.MinEntropy
	before := baseline.checksWith(battery.Fail)
	for _, check := range r.Checks {
		switch failed := slices.Contains(before, check.Name); {
		case check.Verdict == battery.Fail && failed:
			c.Known = append(c.Known, check.Name)
		case check.Verdict == battery.Fail:
			c.New = append(c.New, check.Name)
		case check.Verdict == battery.Pass && failed:
			c.Fixed = append(c.Fixed, check.Name)
		}
	}
	r.Baseline = c
	return nil
}

// comparable lets the bits of a sample differ, as they do once the top ones are stuck.
func (r *Result) comparable(baseline *Result) error {
	switch {
	case baseline == nil:
		return errors.New("there is no baseline")
	case !r.Whole() || !baseline.Whole():
		return errors.New("only whole assessments can be compared: merge all the shards first")
	case (r.IID == nil) != (baseline.IID == nil):
		return errors.New("only one of the result and its baseline was made with --iid, so their estimates are not alike")
	case (r.Restart == nil) != (baseline.Restart == nil):
		return errors.New("only one of the result and its baseline was made with --restart, so their estimates are not alike")
	}
	return nil
}

// Outcome is the verdict. With a baseline it is Fail only for what is worse than there.
func (r *Result) Outcome() battery.Verdict {
	switch c := r.Baseline; {
	case c == nil:
		return r.Verdict
	case c.Fell || c.New != nil:
		return battery.Fail
	case r.checksWith(battery.Incomplete) != nil || r.Unread:
		return battery.Incomplete
	}
	return battery.Pass
}
