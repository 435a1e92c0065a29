// Package spare lets a running test borrow idle workers from the scheduler.
package spare

import (
	"context"
	"io"
)

// Work is run on a borrowed worker. Its context has an arena as large as the
// test's, and words is a second copy of the test's stream, from the start.
type Work func(ctx context.Context, words io.Reader) error

// A Lender starts work if a worker and memory are free, and returns a function
// that waits for it. Otherwise it returns nil.
type Lender func(work Work) (wait func() error)

type lenderKey struct{}

// With returns a context in which [Borrow] asks the lender, which may be nil.
func With(ctx context.Context, l Lender) context.Context {
	return context.WithValue(ctx, lenderKey{}, l)
}

// Borrow asks the context's [Lender], if it has one.
func Borrow(ctx context.Context, work Work) (wait func() error) {
	if lend, ok := ctx.Value(lenderKey{}).(Lender); ok && lend != nil {
		return lend(work)
	}
	return nil
}
