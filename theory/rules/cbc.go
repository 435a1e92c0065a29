package rules

import (
	"context"
	"math"
	"slices"

	"github.com/crush-rng/crush/theory/internal/parallel"
	"github.com/crush-rng/crush/theory/internal/residue"
	"github.com/crush-rng/crush/theory/internal/twofold"
)

// ComponentByComponent builds a rule one entry at a time. The first is 1, and
// each later one is the least that makes P_2α smallest with those before it.
//
// It scores all candidates at once by Fourier transforms, after Nuyens and Cools
// (2006). An entry takes time n·log n if the number of points n is a prime or the
// power of one, and longer the more prime factors n has.
//
// If ctx ends, it returns the rule in the dimensions that it has reached.
func ComponentByComponent(ctx context.Context, r Request) (Rule, error) {
	p, err := newProblem(r)
	if err != nil {
		return Rule{}, err
	}
	b := &builder{problem: p, shapes: p.shapes(), excess: make([]twofold.Number, r.Points/2+1)}
	meter := &parallel.Meter{Report: r.Progress, Total: r.Dimensions}
	rule := Rule{Points: r.Points}
	for j := range r.Dimensions {
		z := uint64(1)
		if j > 0 && r.Points > 4 {
			z = b.choose(ctx)
			if ctx.Err() != nil {
				break
			}
		}
		rule.Vector, rule.P = append(rule.Vector, z), b.add(j, z)
		meter.Add(1)
	}
	if len(rule.Vector) < r.Dimensions {
		// The figure is that of fewer weights.
		r.Dimensions = len(rule.Vector)
		if p, err = newProblem(r); err != nil {
			return Rule{}, err
		}
	}
	return rule, p.Check(rule.P)
}

// A builder holds a rule so far.
type builder struct {
	problem
	// For each point k up to the middle, shapes has the kernel's at k/n, and
	// excess has the point's product less 1.
	shapes, excess []twofold.Number
	group          *group
}

// stretch is how many points make a task, and a partial sum.
const stretch = 4096

// sum adds up a term for each point k up to the middle, in parallel. Terms is
// given the shapes at k·z/n for a stretch of points, and writes over them.
func (b *builder) sum(z uint64, terms func(first int, shapes []twofold.Number)) twofold.Number {
	sums := make([]twofold.Number, (len(b.excess)+stretch-1)/stretch)
	// This is brief, and a rule must not be left half extended.
	_ = parallel.For(context.Background(), b.Workers, len(sums), func(part int) {
		first := part * stretch
		values := make([]twofold.Number, min(stretch, len(b.excess)-first))
		at := uint64(first) * z % b.Points
		for i := range values {
			values[i], at = b.shapes[b.fold(at)], residue.Add(at, z, b.Points)
		}
		terms(first, values)
		sums[part] = twofold.Sum(values)
	})
	return twofold.Sum(sums)
}

// add makes z entry j of the vector, and returns the figure.
func (b *builder) add(j int, z uint64) float64 {
	return b.sum(z, func(first int, values []twofold.Number) {
		for i, shape := range values {
			k := first + i
			b.excess[k] = b.Extend(b.excess[k], j, shape)
			values[i] = b.excess[k].Times(b.Share(uint64(k)))
		}
	}).Over(float64(b.Points)).Hi
}

// score returns the part of the figure that depends on the next entry, z. The
// origin and the middle point are the same for every z, and are left out.
func (b *builder) score(z uint64) twofold.Number {
	return b.sum(z, func(first int, values []twofold.Number) {
		for i, shape := range values {
			values[i] = shape.Mul(b.excess[first+i]).Times(b.Share(uint64(first+i)) - 1)
		}
	})
}

// What rounding may do to a score, as a share of the sizes that went into it.
const roughError, preciseError = 0x1p-49, 0x1p-98

// choose returns the best next entry. If ctx ends, its answer is worthless.
func (b *builder) choose(ctx context.Context) uint64 {
	// Past so many, scoring every candidate precisely is cheaper than one by one.
	const shortlist = 48
	if b.group == nil {
		b.group = newGroup(ctx, b.problem)
	}
	scores, size := b.group.scores(ctx, b, false)
	if ctx.Err() != nil {
		return 0
	}
	tie := preciseError * norm(b.excess[1:]) * math.Sqrt(float64(len(b.shapes)))
	best := nearLeast(b.group.units, scores, roughError*size+tie)
	switch {
	case len(best) > shortlist:
		scores, _ = b.group.scores(ctx, b, true)
		best = nearLeast(b.group.units, scores, tie)
	case len(best) > 1:
		scores = scores[:len(best)]
		for i := 0; i < len(best) && ctx.Err() == nil; i++ {
			scores[i] = b.score(uint64(best[i]))
		}
		best = nearLeast(best, scores, tie)
	}
	return uint64(slices.Min(best))
}

// nearLeast returns the candidates whose score is within a margin of the least.
func nearLeast(candidates []uint32, scores []twofold.Number, margin float64) (near []uint32) {
	least := scores[0]
	for _, score := range scores {
		if score.Hi < least.Hi || score.Hi == least.Hi && score.Lo < least.Lo {
			least = score
		}
	}
	for i, score := range scores {
		if score.Sub(least).Hi <= margin {
			near = append(near, candidates[i])
		}
	}
	return near
}

func norm(values []twofold.Number) float64 {
	var squares float64
	for _, v := range values {
		squares += float64(v.Hi * v.Hi)
	}
	return math.Sqrt(squares)
}
