package points

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/parallel"
)

// maxProjections is the size of the largest survey.
const maxProjections = 1_000_000_000

// A Survey asks for the t-values of all the small projections of a net.
type Survey struct {
	// M says how many points: the first base^M.
	M int
	// Order is the most coordinates in a projection: 2 for the pairs, 3 for the
	// pairs and triples.
	Order int
	// Weights give the weighted figures of [Projections].
	Weights Weights
	// Workers is how many run at once. 0 stands for one on each core.
	Workers int
	// Progress, if set, is told how many projections are done. Its calls do not
	// overlap.
	Progress func(done, total int)
}

// Projections sums up the t-values of those with one number of coordinates.
type Projections struct {
	// Order is that number.
	Order int
	// Counts[t] is how many have that t-value. It ends at the worst.
	Counts []int
	// Worst has the coordinates, counted from 1, of the first with the worst t.
	Worst []int
	// WeightedWorst and WeightedSum are the largest and the sum of the t-values,
	// each times the product of its coordinates' weights.
	WeightedWorst, WeightedSum float64
	// Complete is false when the context ended first. The figures then cover
	// only the projections that were reached.
	Complete bool
}

// T returns the worst t-value.
func (p Projections) T() int { return max(0, len(p.Counts)-1) }

// Count returns how many projections were examined.
func (p Projections) Count() (count int) {
	for _, n := range p.Counts {
		count += n
	}
	return count
}

// Mean returns the mean t-value.
func (p Projections) Mean() float64 {
	sum := 0
	for t, n := range p.Counts {
		sum += t * n
	}
	return float64(sum) / float64(max(1, p.Count()))
}

// Run returns a row for each order from 2, whatever the number of workers. If ctx
// ends, it returns what it has.
func (v Survey) Run(ctx context.Context, s Set) ([]Projections, error) {
	net, err := newMatrices(s, v.M)
	if err != nil {
		return nil, err
	}
	dims := s.Dimensions()
	weights, err := v.Weights.Values(dims)
	if err != nil {
		return nil, err
	}
	total, err := countProjections(dims, v.Order)
	if err != nil {
		return nil, err
	}
	meter := &parallel.Meter{Report: v.Progress, Total: total}
	var rows []Projections
	for order := 2; order <= v.Order; order++ {
		parts := make([]Projections, dims-order+1)
		_ = parallel.For(ctx, v.Workers, len(parts), func(first int) { // each part says if it is complete
			parts[first] = net.newRanker(ctx).survey(first, order, weights, meter)
		})
		row := Projections{Order: order, Complete: true}
		for _, part := range parts {
			row.merge(part)
		}
		if math.IsInf(row.WeightedSum, 0) || math.IsNaN(row.WeightedSum) {
			return nil, fmt.Errorf("the products of the weights %v overflow", v.Weights)
		}
		rows = append(rows, row)
		if !row.Complete {
			break
		}
	}
	return rows, nil
}

func countProjections(dims, most int) (int, error) {
	if most < 2 || most > dims {
		return 0, fmt.Errorf("a projection takes from 2 coordinates to all %d, not %d", dims, most)
	}
	total := new(big.Int)
	for order := 2; order <= most; order++ {
		if total.Add(total, new(big.Int).Binomial(int64(dims), int64(order))); total.Cmp(big.NewInt(maxProjections)) > 0 {
			return 0, fmt.Errorf("%w: %d coordinates have %.2g projections of up to %d, and the limit is %.0g",
				theory.ErrTooLarge, dims, new(big.Float).SetInt(total), order, float64(maxProjections))
		}
	}
	return int(total.Int64()), nil
}

func (p *Projections) merge(later Projections) {
	if len(later.Counts) > len(p.Counts) {
		p.Counts, p.Worst = append(p.Counts, make([]int, len(later.Counts)-len(p.Counts))...), later.Worst
	}
	for t, n := range later.Counts {
		p.Counts[t] += n
	}
	p.WeightedWorst = max(p.WeightedWorst, later.WeightedWorst)
	p.WeightedSum += later.WeightedSum
	p.Complete = p.Complete && later.Complete
}

// survey examines the projections of one order that start with one coordinate.
func (r *ranker) survey(first, order int, weights []float64, meter *parallel.Meter) (p Projections) {
	const reportEvery = 1024
	done := 0
	var extend func(chosen []int, weight float64)
	extend = func(chosen []int, weight float64) {
		if len(chosen) < order {
			for j := chosen[len(chosen)-1] + 1; j <= len(weights)-order+len(chosen) && !r.stopped; j++ {
				extend(append(chosen, j), weight*weights[j])
			}
		} else if q := r.quality(chosen); q.Proved {
			p.record(chosen, q.T, weight)
			if done++; done%reportEvery == 0 {
				meter.Add(reportEvery)
			}
		}
	}
	extend(append(make([]int, 0, order), first), weights[first])
	meter.Add(done % reportEvery)
	p.Complete = !r.stopped
	return p
}

func (p *Projections) record(coordinates []int, t int, weight float64) {
	if t >= len(p.Counts) {
		p.Counts, p.Worst = append(p.Counts, make([]int, t+1-len(p.Counts))...), nil
		for _, j := range coordinates {
			p.Worst = append(p.Worst, j+1)
		}
	}
	p.Counts[t]++
	weighted := float64(weight * float64(t))
	p.WeightedWorst, p.WeightedSum = max(p.WeightedWorst, weighted), p.WeightedSum+weighted
}
