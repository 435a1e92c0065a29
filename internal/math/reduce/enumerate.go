package reduce

import (
	"context"
	"math"
)

// MaxRank is the most vectors that an enumeration can combine.
const MaxRank = 64

// A tree is the search for short combinations of some reduced rows. A node at
// level k fixes the weights of the rows from k up.
type tree struct {
	depth  int
	levels []level
	// mu[k*(depth+1)+j] is row j's coefficient on Gram–Schmidt vector k. The same
	// place in sums has the pull of the weights from j up on level k's centre.
	mu, sums []float64
	weights  []float64
}

// A level is the state of the search at one row.
type level struct {
	// height is the row's squared Gram–Schmidt length.
	height float64
	// above is the squared length that the levels above have used, and bound is
	// the most that they and this one may use.
	above, bound float64
	// The weight zigzags away from centre: step is its next move, and turn is
	// the sign of that move.
	centre, step, turn float64
	// stale is the highest level whose weight has changed since the sums of the
	// level below were taken.
	stale int
}

// plant prepares a search of the rows from first to end. Lengths are in the
// scale of row first.
func (b *Basis) plant(first, end int, radius float64) *tree {
	exp := b.rows[first].exp
	// A last row that stands higher than the radius can have no weight.
	for end > first+1 && b.height(end-1, exp) > radius {
		end--
	}
	if b.tree == nil {
		b.tree = new(tree)
	}
	t, n := b.tree, end-first
	t.depth = n
	t.mu, t.sums, t.weights = extend(t.mu, n*(n+1)), extend(t.sums, n*(n+1)), extend(t.weights, n)
	t.levels = t.levels[:0]
	for j, r := range b.rows[first:end] {
		t.levels = append(t.levels, level{height: b.height(first+j, exp)})
		for k := range j {
			t.mu[k*(n+1)+j] = scale(r.mu[first+k], r.exp-b.rows[first+k].exp)
		}
	}
	return t
}

// setRadius sets every level's bound. Pruning expects a vector's length to be
// spread evenly over the levels, and so may miss it.
func (t *tree) setRadius(radius float64, prune bool) {
	for k := range t.levels {
		t.levels[k].bound = radius
		if prune {
			t.levels[k].bound *= min(1, float64(t.depth-k+2)/float64(t.depth))
		}
	}
}

// search calls found with each nonzero combination, up to sign, whose squared
// length is within the radius. Found returns the radius to go on with.
func (t *tree) search(ctx context.Context, radius float64, prune bool, found func(weights []float64, norm float64) float64) error {
	n := t.depth
	clear(t.sums[:n*(n+1)])
	clear(t.weights)
	for k := range t.levels {
		t.levels[k] = level{height: t.levels[k].height, stale: k}
	}
	t.setRadius(radius, prune)
	t.weights[0] = 1
	for k := 0; k < n; {
		var norm float64
		if k, norm = t.walk(k); norm > 0 {
			t.setRadius(found(t.weights[:n], norm), prune)
			t.weights[0] += t.levels[0].advance()
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// advance returns the move to the level's next weight. While all the weights
// above are zero it only counts up, which leaves out each vector's negative.
func (l *level) advance() float64 {
	if l.above == 0 {
		return 1
	}
	step := l.step
	l.turn = -l.turn
	l.step = l.turn - step
	return step
}

// walk goes on from level k, depth first, and returns the level that it stops
// at. It stops at a vector within the bounds, whose squared length it returns;
// at level t.depth, when the tree is done; and now and then for nothing.
func (t *tree) walk(k int) (int, float64) {
	// Adding this and taking it away rounds to a whole number.
	const rounder = 0x1.8p52
	levels := t.levels
	weights, stride := t.weights[:len(levels)], len(levels)+1
	l, weight := &levels[k], weights[k]
	for range 1 << 20 {
		offset := weight - l.centre
		norm := l.above + float64(offset*offset*l.height)
		if norm > l.bound {
			if k++; k >= len(levels) {
				break
			}
			l = &levels[k]
			weight = weights[k] + l.advance()
			weights[k] = weight
			continue
		}
		if k == 0 {
			return 0, norm
		}
		stale, base := l.stale, (k-1)*stride
		centre := t.sums[base+stale+1]
		for j := stale; j >= k; j-- {
			centre -= float64(weights[j] * t.mu[base+j])
			t.sums[base+j] = centre
		}
		l.stale = k
		k--
		l = &levels[k]
		weight = centre + rounder - rounder
		weights[k] = weight
		turn := math.Copysign(1, centre-weight)
		l.above, l.centre, l.step, l.turn, l.stale = norm, centre, turn, turn, max(l.stale, stale)
	}
	return k, 0
}

// size estimates the nodes of a search without pruning. By the Gaussian
// heuristic, a level has as many as the volume of a ball over that of a cell.
func (t *tree) size(radius float64) float64 {
	nodes, cells := 0.0, 1.0
	ball, previous := 2.0, 1.0 // the unit balls of d and d-1 dimensions
	for d := 1; d <= t.depth; d++ {
		cells *= math.Sqrt(radius / t.levels[t.depth-d].height)
		nodes += float64(ball * cells)
		ball, previous = previous*2*math.Pi/float64(d+1), ball
	}
	return nodes / 2
}
