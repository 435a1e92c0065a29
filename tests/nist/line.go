package nist

import (
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// edges divide true p-values into classes: the failures, and then the tenths.
var edges = [...]float64{0, tests.AuditLevel, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1}

// A line gathers the outcomes of one statistic over the sequences.
type line struct {
	// audit has the standard's p-values, and original those of STS where they differ.
	audit, original tests.Audit
	// classes count the true p-values.
	classes [len(edges) - 1]int64
	// extreme has the tails of the sequence whose smaller one is least, and
	// extremeAt its number.
	extreme         prob.Tails
	extremeAt, seen int
	// first has the p-value of each sequence, if those are wanted.
	first *tests.FirstLevel
}

// keep adds an outcome to the first level.
func (l *line) keep(o outcome) {
	first := l.first
	if o.notApplicable {
		first.P, first.NotApplicable = append(first.P, 0), append(first.NotApplicable, l.seen)
		return
	}
	first.P = append(first.P, o.p)
	if o.original != nil {
		first.Original = append(first.Original, o.original.P)
	}
}

func (l *line) add(o outcome, signed bool, uniform func() float64) {
	l.seen++
	if l.first != nil {
		l.keep(o)
	}
	if o.notApplicable {
		return
	}
	record(&l.audit, o.p)
	if o.original != nil {
		record(&l.original, o.original.P)
	}
	t := o.tails
	if o.discrete {
		t = t.Smooth(uniform())
	}
	if signed {
		t = t.Fold()
	}
	l.classes[classOf(t)]++
	if l.extremeAt == 0 || t.Fold().Right < l.extreme.Fold().Right {
		l.extreme, l.extremeAt = t, l.seen
	}
}

func classOf(t prob.Tails) int {
	p := math.Exp(t.Right)
	if p < tests.AuditLevel {
		return 0
	}
	return 1 + min(int(10*p), 9)
}

// record adds a p-value to an audit.
func record(a *tests.Audit, p float64) {
	// STS reads it back from six decimals into single precision, which decides the
	// side of one that lies on an edge.
	p = float64(float32(math.Round(p*1e6) / 1e6))
	a.Tested++
	a.Bins[min(int(10*p), 9)]++
	if p >= tests.AuditLevel {
		a.Passed++
	}
}

// uniformity returns the chi-square of an audit's bins, and its p-value. As in STS,
// the count that a bin expects is rounded down.
func uniformity(a tests.Audit) (value, p float64) {
	expected := a.Tested / len(a.Bins)
	if expected == 0 {
		return 0, 0
	}
	for _, count := range a.Bins {
		d := float64(count - expected)
		value += d * d / float64(expected)
	}
	return value, upperTail(value, len(a.Bins)-1)
}

// audited completes an audit.
func (c cut) audited(a tests.Audit, p float64) *tests.Audit {
	a.Sequences, a.Length, a.P = c.sequences, c.length, p
	return &a
}

// single returns the statistic of the only sequence.
func (l *line) single(c cut, o outcome, seen string) tests.Statistic {
	s := kit.Continuous("", o.value, o.tails, seen)
	s.Discrete, s.Moot, s.Audit = o.discrete || o.notApplicable, o.notApplicable, c.audited(l.audit, o.p)
	s.Original = o.original
	if o.original != nil {
		s.Original.Audit = c.audited(l.original, o.original.P)
	}
	return s
}

// many returns the statistic of several sequences. Its value is the chi-square of
// the bins.
func (l *line) many(c cut, trusted float64, uniform func() float64) tests.Statistic {
	value, p := uniformity(l.audit)
	s := tests.Statistic{Value: value, Audit: c.audited(l.audit, p)}
	if l.audit.Tested == 0 {
		s.Discrete, s.Moot, s.Seen = true, true, "it applies to none of the sequences"
		return s
	}
	if l.original.Tested > 0 {
		value, p := uniformity(l.original)
		s.Original = &tests.Original{Value: value, P: p, Audit: c.audited(l.original, p)}
	}
	parts := l.weigh(trusted, uniform)
	worst := parts[0]
	for _, part := range parts {
		if part.logP < worst.logP {
			worst = part
		}
	}
	t := prob.FromRight(prob.AnyOf(worst.logP, len(parts)) - math.Ln2)
	if worst.tooGood {
		t.Left, t.Right = t.Right, t.Left
	}
	s.LogLeft, s.LogRight, s.Seen = t.Left, t.Right, worst.seen
	return s
}

// A finding is the result of a two-sided test on the true p-values.
type finding struct {
	logP    float64
	tooGood bool
	seen    string
}

// weigh tests the most extreme p-value, the number of failures, and the spread of
// the rest. Each is taken given those before it, so the three are independent.
func (l *line) weigh(trusted float64, uniform func() float64) [3]finding {
	n := l.audit.Tested
	// The evidence of an error in a limit distribution would grow with the sequences.
	weight := 1.0
	if trusted > 0 {
		weight = min(1, trusted/float64(n))
	}
	find := func(t prob.Tails, logP float64, bad, good string) finding {
		if t.Left < t.Right {
			return finding{logP, true, good}
		}
		return finding{logP, false, bad}
	}

	// The others all lie further from 0 and from 1 than the extreme one.
	margin := math.Exp(min(l.extreme.Left, l.extreme.Right))
	counts, others := l.classes, int64(n-1)
	counts[classOf(l.extreme)]--
	var chances [len(counts)]float64
	all := 0.0
	for i := range chances {
		chances[i] = max(0, min(edges[i+1], 1-margin)-max(edges[i], margin))
		all += chances[i]
	}
	failures := prob.Binomial(counts[0], others, chances[0]/max(all, math.SmallestNonzeroFloat64)).Smooth(uniform())
	spread := prob.Multinomial(counts[1:], chances[1:], uniform)

	one := fmt.Sprintf("sequence %d has a true p-value of ", l.extremeAt)
	failed := fmt.Sprintf("%d of %d sequences have a true p-value below 0.01, where %s are expected", l.classes[0], n, kit.Round(tests.AuditLevel*float64(n)))
	tenths := fmt.Sprintf("the p-values of %d sequences fill the tenths", n)
	return [3]finding{
		find(l.extreme, prob.AnyOf(l.extreme.Fold().Right, n), one+small(l.extreme.Right), one+"1 - "+small(l.extreme.Left)+", which is too good a fit"),
		find(failures, weight*failures.Fold().Right, failed, failed),
		find(spread, weight*spread.Fold().Right, fmt.Sprintf("%s unevenly: %v", tenths, l.audit.Bins), tenths+" more evenly than chance allows"),
	}
}

// small writes a chance from its logarithm.
func small(log float64) string {
	const logUnderflow = -700
	if log < logUnderflow {
		return fmt.Sprintf("1e%.0f", log/math.Ln10)
	}
	return fmt.Sprintf("%.2g", math.Exp(log))
}
