package tests

import (
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
)

// The levels of NIST SP 800-22.
const (
	// AuditLevel is the least p-value with which a sequence passes.
	AuditLevel = 0.01
	// AuditUniformity is the least p-value with which those of many sequences count
	// as uniform.
	AuditUniformity = 0.0001
)

// An Audit is a statistic as NIST SP 800-22 judges it: one line of the final
// report of its Statistical Test Suite (STS).
type Audit struct {
	// The input was cut into Sequences of Length bits.
	Sequences int `json:"sequences"`
	Length    int `json:"length"`
	// Tested is how many of them the test applied to, and Passed how many of those
	// reached the [AuditLevel].
	Tested int `json:"tested"`
	Passed int `json:"passed"`
	// Bins counts their p-values by tenths.
	Bins [10]int `json:"bins"`
	// P is the p-value of a single sequence, or 0 if the test did not apply to it.
	// For many it is the p-value of the chi-square test on the Bins.
	P float64 `json:"p"`
}

// HasP reports whether P is given. The test on the bins needs ten p-values.
func (a Audit) HasP() bool { return a.Sequences == 1 || a.Tested >= len(a.Bins) }

// Range returns how many sequences may pass: three standard deviations on either
// side of 99%, each rounded down as STS does. A single sequence must pass.
func (a Audit) Range() (least, most int) {
	if a.Sequences == 1 || a.Tested <= 0 {
		return a.Tested, a.Tested
	}
	n := float64(a.Tested)
	margin := float64(3 * math.Sqrt((1-AuditLevel)*AuditLevel/n))
	return int((1 - AuditLevel - margin) * n), min(int((1-AuditLevel+margin)*n), a.Tested)
}

// ProportionMet reports whether Passed is within the [Audit.Range].
func (a Audit) ProportionMet() bool {
	least, most := a.Range()
	return a.Passed >= least && a.Passed <= most
}

// UniformityMet reports whether the p-values count as uniform, or are too few to tell.
func (a Audit) UniformityMet() bool { return a.Sequences == 1 || !a.HasP() || a.P >= AuditUniformity }

// MissChance returns the chance that perfectly uniform p-values, as many as were
// tested, miss the [Audit.Range].
func (a Audit) MissChance() float64 {
	least, most := a.Range()
	tails := func(passed int) prob.Tails { return prob.Binomial(int64(passed), int64(a.Tested), 1-AuditLevel) }
	return 2 - math.Exp(tails(least).Right) - math.Exp(tails(most).Left)
}
