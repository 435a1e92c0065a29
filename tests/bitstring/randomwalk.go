package bitstring

import (
	"cmp"
	"context"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/walk"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// RandomWalk1 takes each one as a step up and each zero as a step down (TestU01's
// swalk_RandomWalk1 with L0 = L1). Five chi-square tests compare the walks with
// the exact distributions, as Feller gives them, of
//
//   - H, the number of steps up,
//   - M, the highest point,
//   - J, the time spent above zero,
//   - R, the number of returns to zero, and
//   - C, the number of changes of sign.
//
// Each walk starts on a new word. Replications are summed.
type RandomWalk1 struct {
	Reps int
	// Walks is how many walks a replication takes (n), at least 30.
	Walks      int64
	Drop, Bits int
	// Steps is the length of a walk (L): even, and from 4 to 2^20.
	Steps int
}

// About implements [tests.Test].
func (RandomWalk1) About() tests.About {
	return tests.About{Name: "RandomWalk1", Flaw: tests.DependentBits, Detects: "walks of bits that drift, or stay too near their start"}
}

// wordsEach returns the words of one walk.
func (t RandomWalk1) wordsEach() int { return (t.Steps + t.Bits - 1) / t.Bits }

// Needs implements [tests.Test].
func (t RandomWalk1) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.CommonBits(t.Reps, t.Drop, t.Bits),
		kit.Within("Walks", t.Walks, 3*kit.MinExpected, kit.MaxCount),
		kit.Within("Steps", t.Steps, 4, walk.MaxSteps),
	); err != nil {
		return tests.Needs{}, err
	}
	if t.Steps%2 != 0 {
		return tests.Needs{}, kit.Refuse("Steps", "must be even")
	}
	// No outcome has a chance above 3/4, so a hundred walks always fill two classes.
	if t.Walks < 100 {
		for _, classes := range t.classes() {
			if err := classes.Enough("Walks"); err != nil {
				return tests.Needs{}, err
			}
		}
	}
	words := float64(t.wordsEach())
	return kit.Cost{
		Words: float64(t.Walks) * words, Memory: 128*int64(t.Steps) + kit.FitBytes(t.Reps, walk.Features),
		Nanos: 0.25 + (0.025*float64(t.Steps)+2)/words,
	}.Times(t.Reps, "Walks")
}

// classes returns those of each feature of a walk.
func (t RandomWalk1) classes() (classes [walk.Features]kit.Classes) {
	half := t.Steps / 2
	var dists [walk.Features][]float64
	ups, oneLess := weightDist(t.Steps), weightDist(t.Steps-1)
	dists[walk.Ups] = ups
	for top := range t.Steps + 1 {
		dists[walk.Top] = append(dists[walk.Top], ups[half+(top+1)/2])
	}
	// Home[k] is the chance of being at zero after 2k steps.
	home := []float64{1}
	for k := 1; k <= half; k++ {
		home = append(home, home[k-1]*float64(2*k-1)/float64(2*k))
	}
	returns := home[half]
	for k := range half + 1 {
		dists[walk.Above] = append(dists[walk.Above], home[k]*home[half-k])
		dists[walk.Returns] = append(dists[walk.Returns], returns)
		if returns = returns * float64(t.Steps-2*k) / float64(t.Steps-k); returns < 1e-300 {
			returns = 0
		}
	}
	for _, p := range oneLess[half:] {
		dists[walk.Crossings] = append(dists[walk.Crossings], 2*p)
	}
	for f, dist := range dists {
		classes[f] = kit.Merge(dist, t.Walks)
	}
	return classes
}

// Run implements [tests.Test].
func (t RandomWalk1) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	type fits = [walk.Features]kit.Fit
	field, stride := kit.Field{Drop: t.Drop, Bits: t.Bits}, t.wordsEach()*t.Bits
	classes, walker := t.classes(), walk.New(t.Steps, stride)
	// A batch is as many walks as fill a block, and whole groups for the packer.
	batch := max(64*blockWords/stride/word.PackGroup, 1) * word.PackGroup
	results, err := kit.Replicate(ctx, in, t.Reps, t.Walks*int64(t.wordsEach()), func(ctx context.Context) kit.Replication[fits] {
		steps := mem.Make[uint64](ctx, batch*stride/64+walk.Slack)
		var counts walk.Counts
		for f := range counts {
			counts[f] = mem.Dirty[int64](ctx, t.Steps+1)
		}
		return func(in *tests.Input) (result fits, err error) {
			for _, c := range counts {
				clear(c)
			}
			for left := t.Walks; left > 0; left -= int64(batch) {
				n := min(left, int64(batch))
				if err := field.Read(in, steps, n*int64(stride)); err != nil {
					return result, err
				}
				walker.Count(&counts, steps, int(n))
			}
			for f := range result {
				result[f] = classes[f].Fit(counts[f])
			}
			return result, nil
		}
	})
	if err != nil {
		return nil, err
	}
	var stats []tests.Statistic
	for f, about := range [walk.Features]struct{ letter, things string }{
		walk.Ups:       {"H", "walks with %s steps up"},
		walk.Top:       {"M", "walks whose highest point is %s"},
		walk.Above:     {"J", "walks that spend %s pairs of steps above zero"},
		walk.Returns:   {"R", "walks that return to zero %s times"},
		walk.Crossings: {"C", "walks that change sign %s times"},
	} {
		each := make([]kit.Fit, len(results))
		for i, r := range results {
			each[i] = r[f]
		}
		stats = append(stats, kit.Total(each).Statistic("RandomWalk1 "+about.letter, kit.Span(about.things)))
	}
	return stats, nil
}
