package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/io/blocking"
	"github.com/crush-rng/crush/internal/text/plain"
)

// An ExitCode is an error that has been reported already.
type ExitCode int

// The exit codes, other than 0.
const (
	ExitFailed     ExitCode = 1 // the source failed
	ExitUsage      ExitCode = 2 // wrong usage or unreadable input
	ExitIncomplete ExitCode = 3 // nothing failed, but part did not run
)

func (c ExitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// Conclude returns what ends a command whose result has been written. A failure
// of the source outranks any error on the way.
func Conclude(cmd *cobra.Command, verdict battery.Verdict, errs ...error) error {
	// A result says itself that its run was interrupted, but not that its output was.
	err := errors.Join(slices.DeleteFunc(errs, func(err error) bool {
		wait, waiting := errors.AsType[*blocking.Interrupted](err)
		return errors.Is(err, context.Canceled) && (!waiting || !wait.Writing)
	})...)
	switch {
	case verdict == battery.Fail:
		if err != nil {
			cmd.PrintErrln("crush:", plain.Lines(err.Error()))
		}
		return ExitFailed
	case err == nil && verdict == battery.Incomplete:
		return ExitIncomplete
	}
	return err
}

// UnlessPartial returns the error of writing a result, or else the exit code
// that says whether the result was whole.
func UnlessPartial(err error, whole bool) error {
	if err == nil && !whole {
		return ExitIncomplete
	}
	return err
}
