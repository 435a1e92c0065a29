package cli

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/crush-rng/crush/internal/io/blocking"
)

// CatchSignals returns a context that ends at the first interrupt, so that the work
// stops in good order. A second interrupt ends the process.
//
// A signal that was ignored at the start is left alone, and so stays ignored in the
// commands that crush starts too. That is how nohup shields a run from a hang-up, and
// how a script shields a background job from the keyboard.
func CatchSignals() context.Context {
	// A shell ignores SIGQUIT along with SIGINT, but Go's runtime keeps no note of it.
	if signal.Ignored(os.Interrupt) {
		signal.Ignore(syscall.SIGQUIT)
	}
	// The list must never be empty, which would stand for all signals.
	caught := append(slices.DeleteFunc([]os.Signal{os.Interrupt, syscall.SIGHUP}, signal.Ignored), syscall.SIGTERM)
	ctx, stop := signal.NotifyContext(context.Background(), caught...)
	context.AfterFunc(ctx, func() {
		stop()
		blocking.Interrupt()
	})
	// A reader that goes away is then an error from Write, not the end of us.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	return ctx
}
