package reduce

import (
	"context"
	"fmt"
)

const (
	// maxTours bounds BKZ. Nearly all the gain comes in the first few tours, and
	// the wait for one that changes nothing can be very long.
	maxTours = 8
	// pruneFrom is the size of block from which a pruned search pays.
	pruneFrom = 24
)

// BKZ reduces the basis by Schnorr and Euchner's block algorithm, which gives
// shorter vectors than LLL. The time grows steeply with blocks past 30. After
// an error the basis still spans the lattice.
func (b *Basis) BKZ(ctx context.Context, block int) error {
	if block < 2 || block > MaxRank {
		return fmt.Errorf("a block of %d vectors is not from 2 to %d", block, MaxRank)
	}
	if err := b.LLL(ctx); err != nil {
		return err
	}
	for range maxTours {
		changed := false
		for first := range len(b.rows) - 1 {
			improved, err := b.improve(ctx, first, min(first+block, len(b.rows)))
			if err != nil {
				return err
			}
			changed = changed || improved
		}
		if !changed {
			break
		}
	}
	return b.LLL(ctx)
}

// improve looks among the rows from first to end for a combination whose
// Gram–Schmidt vector would be shorter than row first's, and puts it there.
func (b *Basis) improve(ctx context.Context, first, end int) (bool, error) {
	if err := b.reduceTo(ctx, end); err != nil {
		return false, err
	}
	radius := lovasz * b.rows[first].height
	t := b.plant(first, end, radius)
	var best []float64
	err := t.search(ctx, radius, t.depth >= pruneFrom, func(weights []float64, norm float64) float64 {
		best = append(best[:0], weights...)
		return norm
	})
	if best == nil {
		return false, err
	}
	b.insert(first, b.combination(first, best))
	if err != nil {
		return true, err
	}
	// The new row depends on those of the block, so one of them vanishes.
	return true, b.reduceTo(ctx, end+1)
}
