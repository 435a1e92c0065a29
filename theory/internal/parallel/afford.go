package parallel

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/crush-rng/crush/theory"
)

// Afford refuses work that is worthless unless it is finished, and that could not
// be. Nanoseconds is the least that it would take on one fast core.
func Afford(ctx context.Context, workers int, nanoseconds float64) error {
	const day = 24 * time.Hour
	least := nanoseconds / float64(min(Workers(workers), runtime.GOMAXPROCS(0)))
	if least > float64(2*day) {
		return fmt.Errorf("%w: it would take over %.0f days", theory.ErrTooLarge, least/float64(day))
	}
	// What is under a second is as well tried.
	if deadline, ok := ctx.Deadline(); ok && time.Duration(least) > max(time.Until(deadline), time.Second) {
		return fmt.Errorf("%w: it would take over %v, which is past the time limit", theory.ErrTooLarge, time.Duration(least).Truncate(time.Second))
	}
	return nil
}
