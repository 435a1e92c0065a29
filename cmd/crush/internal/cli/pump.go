package cli

import (
	"context"
	"io"

	"github.com/crush-rng/crush/internal/word"
)

// Pump copies until the input or the context ends. A write may block for ever,
// so the copy runs on a goroutine that is left behind if it must be.
func Pump(ctx context.Context, out io.Writer, in io.Reader) (int64, error) {
	var written int64
	done := make(chan error, 1)
	go func() {
		var err error
		// Hiding the writer's ReadFrom keeps the buffer in use.
		written, err = io.CopyBuffer(struct{ io.Writer }{out}, in, word.Aligned[byte](128<<10))
		done <- err
	}()
	select {
	case err := <-done:
		return written, err
	case <-ctx.Done():
		return 0, ctx.Err()
	}
}
