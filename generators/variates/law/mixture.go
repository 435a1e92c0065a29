package law

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/pattern"
)

const (
	mixtureName = "mixture"
	mostParts   = 64
)

var (
	// nextPart is a plus sign that is not within a number.
	nextPart = pattern.Lazy(`\+\s*([\d.]+(e-?\d+)?\s*\*\s*)?[a-zA-Z]`)
	// ownBounds are the parameters that come before the first part.
	ownBounds = pattern.Lazy(`^(\s*\w+\s*=[^,]*,)*`)
)

// parseMixture reads what follows the colon in "mixture:0.3*normal+0.7*normal:mean=4".
func parseMixture(text string) (*Law, error) {
	own := ownBounds().FindString(text)
	var parts []*Law
	var weights []float64
	var names []string
	for rest := text[len(own):]; rest != ""; {
		part := rest
		if next := nextPart().FindStringIndex(rest); next != nil {
			part, rest = rest[:next[0]], rest[next[0]+1:]
		} else {
			rest = ""
		}
		l, weight, err := parsePart(part)
		if err != nil {
			return nil, err
		}
		parts, weights, names = append(parts, l), append(weights, weight), append(names, fmt.Sprintf("%g*%s", weight, l.name))
	}
	switch {
	case len(parts) < 2 || len(parts) > mostParts:
		return nil, fmt.Errorf("it takes from 2 to %d parts, as in mixture:0.3*normal+0.7*normal:mean=4", mostParts)
	case slices.ContainsFunc(parts, func(l *Law) bool { return l.discrete != parts[0].discrete }):
		return nil, errors.New("its parts must be all discrete, or all continuous")
	}
	a := args.Split(mixtureName + ":" + own)
	a.Allow(bounds)
	l := mixture(parts, weights).truncatedBy(a)
	return l.named(mixtureName + ":" + strings.ReplaceAll(own, " ", "") + strings.Join(names, "+")), a.Err()
}

func parsePart(text string) (_ *Law, weight float64, err error) {
	factor, rest, weighted := strings.Cut(text, "*")
	if !weighted {
		factor, rest = "1", text
	}
	a := args.Split(":weight=" + factor)
	weight = a.Positive("weight", args.Required)
	if a.Err() != nil {
		return nil, 0, a.Err()
	}
	l, err := Parse(strings.TrimSpace(rest))
	return l, weight, err
}

// mixture returns the distribution that picks a part in proportion to its weight.
func mixture(parts []*Law, weights []float64) Law {
	var total float64
	for _, w := range weights {
		total += w
	}
	l := Law{discrete: parts[0].discrete, low: math.Inf(1), high: math.Inf(-1), huge: huge, costly: true}
	shares, logShares := make([]float64, len(parts)), make([]float64, len(parts))
	for i, part := range parts {
		least, most := part.Magnitudes()
		l.low, l.high, l.tiny, l.huge = min(l.low, part.low), max(l.high, part.high), max(l.tiny, least), min(l.huge, most)
		shares[i], logShares[i] = weights[i]/total, math.Log(weights[i]/total)
	}
	l.moments = mixedMoments(parts, shares)
	l.holds = func(x float64) bool {
		return slices.ContainsFunc(parts, func(part *Law) bool { return part.Contains(x) })
	}
	l.logProb = func(x float64) float64 {
		sum := math.Inf(-1)
		for i, part := range parts {
			sum = prob.Sum(sum, logShares[i]+part.LogProb(x))
		}
		return sum
	}
	l.tails = func(x float64) prob.Tails {
		left, right := math.Inf(-1), math.Inf(-1)
		for i, part := range parts {
			atMost, above := part.LogTails(x)
			left, right = prob.Sum(left, logShares[i]+atMost), prob.Sum(right, logShares[i]+above)
		}
		if left < right {
			return prob.FromLeft(left)
		}
		return prob.FromRight(right)
	}
	if !l.discrete {
		unsolved := l
		// A quantile lies between those of the parts.
		l.quantile = func(p, q float64) float64 {
			low, high := math.Inf(1), math.Inf(-1)
			for _, part := range parts {
				x := part.invert(p, q)
				low, high = min(low, x), max(high, x)
			}
			return unsolved.solveWithin(low, high, p, q)
		}
	}
	return l
}

// mixedMoments adds up the moments of the parts about their common mean.
func mixedMoments(parts []*Law, shares []float64) Moments {
	var mean, second, third, fourth float64
	for i, part := range parts {
		mean += shares[i] * part.moments.Mean
	}
	for i, part := range parts {
		m := part.moments
		d, v := m.Mean-mean, m.Variance
		var skew, peak float64
		if v != 0 {
			skew, peak = m.Skewness*math.Pow(v, 1.5), (m.ExcessKurtosis+3)*v*v
		}
		second += shares[i] * (v + d*d)
		third += shares[i] * (skew + d*(3*v+d*d))
		fourth += shares[i] * (peak + d*(4*skew+d*(6*v+d*d)))
	}
	return Moments{mean, second, third / math.Pow(second, 1.5), fourth/(second*second) - 3}
}
