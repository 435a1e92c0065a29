package points

import (
	"context"

	"github.com/crush-rng/crush/theory/internal/bernoulli"
	"github.com/crush-rng/crush/theory/internal/parallel"
)

// P2Alpha returns P_2α of a rank-1 lattice rule, for α from 1 to 4. It is the
// sum, over the dual vectors h other than 0, of the product of γ_j/|h_j|^2α over
// the h_j other than 0. That is the square of the rule's worst error for periodic
// functions with α derivatives.
//
// It works to 31 digits, on every core, and refuses a figure too small for them.
// If it could not end by the deadline of ctx, the error is [theory.ErrTooLarge].
func P2Alpha(ctx context.Context, s Set, alpha int, w Weights) (float64, error) {
	n, vector, err := ruleOf(s, "P_2α")
	if err != nil {
		return 0, err
	}
	weights, err := w.Values(len(vector))
	if err != nil {
		return 0, err
	}
	kernel, err := bernoulli.New(n, alpha, weights)
	if err != nil {
		return 0, err
	}
	if err := parallel.Afford(ctx, 0, 2*float64(n)*float64(len(vector))); err != nil {
		return 0, err
	}
	p, err := kernel.P(ctx, 0, vector)
	if err != nil {
		return 0, err
	}
	return p, kernel.Check(p)
}
