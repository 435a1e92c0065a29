package law

import (
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/internal/text/args"
)

// bounds are the parameters that truncate any distribution.
const bounds = "from, to"

// leastKept is the log of the least chance that a truncation may keep.
const leastKept = -600

// truncatedBy returns the distribution within the bounds that the parameters give.
func (l Law) truncatedBy(a *args.Args) Law {
	if a.Err() != nil || !a.Has("from") && !a.Has("to") {
		return l
	}
	from, to := max(a.Float("from", l.low), l.low), min(a.Float("to", l.high), l.high)
	if l.discrete {
		from, to = math.Ceil(from), math.Floor(to)
	}
	if from > to || !(l.logWithin(from, to) > leastKept) {
		a.Fail("from and to leave none, or next to none, of its values")
		return l
	}
	return l.truncated(from, to)
}

// logWithin returns the log of the chance of the values from one to another, both included.
func (l *Law) logWithin(from, to float64) float64 {
	if l.discrete && from == to {
		return l.LogProb(from)
	}
	before := from
	if l.discrete {
		before--
	}
	// The difference is taken between the smaller tails.
	inner, right := l.LogTails(before)
	outer, above := l.LogTails(to)
	if inner > right {
		inner, outer = above, right
	}
	const cancelling = 1e-6
	switch {
	case math.IsInf(outer, -1):
		return outer
	case outer-inner < cancelling && !l.discrete:
		return l.LogProb(from+(to-from)/2) + math.Log(to-from)
	}
	return outer + prob.Complement(min(inner-outer, 0))
}

// truncated returns the distribution of the values from one to another.
func (l Law) truncated(from, to float64) Law {
	step := 0.0
	if l.discrete {
		step = 1
	}
	logKept := l.logWithin(from, to)
	kept, below, above := math.Exp(logKept), l.CDF(from-step), l.Survival(to)
	part := l
	part.low, part.high, part.mode = from, to, min(max(l.mode, from), to)
	part.draw, part.costly = nil, !l.cheapQuantile()
	part.logProb = func(x float64) float64 { return l.logProb(x) - logKept }
	part.tails = func(x float64) prob.Tails {
		if left := l.logWithin(from, x) - logKept; left < -math.Ln2 {
			return prob.FromLeft(left)
		}
		return prob.FromRight(min(l.logWithin(x+step, to)-logKept, 0))
	}
	part.quantile = func(p, q float64) float64 { return l.invert(below+float64(p*kept), above+float64(q*kept)) }
	part = part.summed()
	if math.IsInf(to-from, 1) {
		part.moments = part.moments.below(l.moments.firstLacking())
	}
	return part
}
