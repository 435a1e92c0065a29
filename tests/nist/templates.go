package nist

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/border"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// NonOverlappingTemplate counts, in each of eight blocks, the templates that cannot
// overlap themselves (section 2.7). Each template has a statistic, the sum of its
// eight squared excesses, which is nearly chi-square. Of more than 148 templates, 148
// are taken at even steps. The tails take each count as binomial, with its exact mean
// and variance. A block must expect each template once.
type NonOverlappingTemplate struct {
	Sequences, Length int
	// Template is the bits in a template (m), from 2 to 21. The default is 9.
	Template int
}

// About implements [tests.Test].
func (NonOverlappingTemplate) About() tests.About {
	return tests.About{Name: "NonOverlappingTemplate", Flaw: tests.DependentBits, Detects: "a pattern that is too common or too rare"}
}

// Needs implements [tests.Test].
func (t NonOverlappingTemplate) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t NonOverlappingTemplate) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

const maxTemplate = 21

// aperiodic returns the templates of a size that STS tests, in its order.
func aperiodic(size int) []uint32 {
	const most = 148
	var all, chosen []uint32
	for template := range uint32(1) << size {
		if border.Of(template, size) == 0 {
			all = append(all, template)
		}
	}
	for i := 0; i < len(all) && len(chosen) < most; i += max(1, len(all)/most) {
		chosen = append(chosen, all[i])
	}
	return chosen
}

func (t NonOverlappingTemplate) design() design {
	const blocks = 8
	c, size := newCut(t.Sequences, t.Length), cmp.Or(t.Template, 9)
	if err := kit.Within("Template", size, 2, maxTemplate); err != nil {
		return design{cut: c, refusal: err}
	}
	block, chance := c.length/blocks, math.Ldexp(1, -size)
	places := block - size + 1
	mean := float64(float64(places) * chance)
	return design{
		cut: c, refusal: c.atLeast(max(1000, blocks*(1<<size+size-1))), trusted: c.roughly(), memory: 4 << size, nanos: 0.8,
		seen: seenFit("the counts of the template in eight blocks", blocks),
		lines: func() (names []string) {
			for _, template := range aperiodic(size) {
				names = append(names, fmt.Sprintf("NonOverlappingTemplate %0*b", size, template))
			}
			return names
		},
		start: func(ctx context.Context) judge {
			// Two matches never overlap, which takes this share from a Poisson variance.
			crowding := chance * (float64(2*size-1) - float64(size*(size-1))/float64(places))
			trials := math.Round(mean / crowding)
			dist, variance := newBinomial(int(trials), mean/trials), float64(block)*chance*(1-float64(float64(2*size-1)*chance))
			templates, counts := aperiodic(size), mem.Dirty[uint32](ctx, 1<<size)
			scores := make([]float64, len(templates))
			return func(s *sequence, out []outcome) error {
				clear(out)
				clear(scores)
				for i := range blocks {
					s.countPatterns(counts, i*block, places)
					for k, template := range templates {
						excess := float64(counts[template]) - mean
						out[k].value += excess * excess / variance
						scores[k] += dist.square(int(counts[template]), s.uniform())
					}
				}
				for k := range out {
					out[k].p, out[k].tails = upperTail(out[k].value, blocks), prob.ChiSquare(scores[k], blocks)
				}
				return nil
			}
		},
	}
}

// OverlappingTemplate counts the places where a run of ones starts, in each block of
// 1032 bits (section 2.8). It compares the numbers of blocks with 0 to 4 matches, and
// with more, to their chances. It needs 72 blocks.
//
// STS overwrites the standard's chances with a compound Poisson approximation, which
// is about 1% off, and is kept for the original. The exact ones are used instead.
type OverlappingTemplate struct {
	Sequences, Length int
	// Template is the ones in the template (m), from 2 to 21. The default is 9.
	Template int
}

// About implements [tests.Test].
func (OverlappingTemplate) About() tests.About {
	return tests.About{Name: "OverlappingTemplate", Flaw: tests.DependentBits, Detects: "too many or too few long runs of ones"}
}

// Needs implements [tests.Test].
func (t OverlappingTemplate) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t OverlappingTemplate) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

const (
	overlapBlock   = 1032
	overlapClasses = 6
)

func (t OverlappingTemplate) design() design {
	c, size := newCut(t.Sequences, t.Length), cmp.Or(t.Template, 9)
	return design{
		cut: c, refusal: cmp.Or(kit.Within("Template", size, 2, maxTemplate), c.atLeast(72*overlapBlock)),
		lines: named("OverlappingTemplate"), nanos: 0.2,
		seen: seenFit(fmt.Sprintf("the counts of blocks by their runs of %d ones", size), overlapClasses-1),
		start: func(context.Context) judge {
			nominal, exact, places := approximateOverlaps(size), exactOverlaps(size), overlapBlock-size+1
			return func(s *sequence, out []outcome) error {
				counts := make([]int64, overlapClasses)
				for block := 0; block+overlapBlock <= s.n; block += overlapBlock {
					matches := 0
					for at := 0; at < places; at += 32 {
						w := s.window(block + at)
						for run := 1; run < size; run *= 2 {
							w &= w << min(run, size-run)
						}
						matches += bits.OnesCount64(w >> (64 - min(32, places-at)))
					}
					counts[min(matches, overlapClasses-1)]++
				}
				out[0] = s.correctedFit(counts, nominal, exact)
				return nil
			}
		},
	}
}

// exactOverlaps follows a block bit by bit, and returns the chance of each class.
func exactOverlaps(size int) []float64 {
	// Chances are kept by the ones at the end, up to size-1, and then by the class.
	var chances [maxTemplate][overlapClasses]float64
	chances[0][0] = 1
	for range overlapBlock {
		var next [maxTemplate][overlapClasses]float64
		for run := range size {
			for class, p := range chances[run] {
				next[0][class] += p / 2
				if run < size-1 {
					next[run+1][class] += p / 2
				} else {
					next[run][min(class+1, overlapClasses-1)] += p / 2
				}
			}
		}
		chances = next
	}
	dist := make([]float64, overlapClasses)
	for _, byClass := range chances {
		for class, p := range byClass {
			dist[class] += p
		}
	}
	return dist
}

// approximateOverlaps returns STS's chances: a Poisson number of clumps, each of
// which goes on after a match with chance 1/2.
func approximateOverlaps(size int) []float64 {
	clumps := math.Ldexp(float64(overlapBlock-size+1), -size-1)
	dist := make([]float64, overlapClasses)
	dist[0] = math.Exp(-clumps)
	rest := 1 - dist[0]
	for matches := 1; matches < overlapClasses-1; matches++ {
		for first := 1; first <= matches; first++ { // Panjer's recursion
			dist[matches] += math.Ldexp(float64(first)*dist[matches-first], -first) * clumps / float64(matches)
		}
		rest -= dist[matches]
	}
	dist[overlapClasses-1] = rest
	return dist
}
