package tests

import "context"

// A FirstLevel has the p-values from which a two-level test made its statistic.
type FirstLevel struct {
	// P has one p-value for each sequence or replication, in their order.
	P []float64 `json:"p"`
	// Original has the p-values of the tool that defined the test, if its formula is wrong.
	Original []float64 `json:"original,omitempty"`
	// NotApplicable lists the sequences, counted from 1, to which the test did not apply.
	// P has 0 for each of them.
	NotApplicable []int `json:"not_applicable,omitempty"`
}

type firstLevelKey struct{}

// WithFirstLevel returns a context that asks tests to set [Statistic.FirstLevel]. Pass it
// to [Test.Run] to get the p-value of each sequence or replication. Without it, a test may
// leave that field nil to save time and memory.
func WithFirstLevel(ctx context.Context) context.Context {
	return context.WithValue(ctx, firstLevelKey{}, true)
}

// WantsFirstLevel reports whether a context comes from [WithFirstLevel]. A [Test] with
// several sequences or replications calls it to learn whether to keep their p-values.
func WantsFirstLevel(ctx context.Context) bool { return ctx.Value(firstLevelKey{}) != nil }
