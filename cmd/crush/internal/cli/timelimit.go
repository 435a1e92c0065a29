package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// A TimeLimit stops a computation that could run for ever, which then reports
// what it has.
type TimeLimit time.Duration

// Add gives a command the flag, and sets the default.
func (t *TimeLimit) Add(cmd *cobra.Command) {
	*t = TimeLimit(time.Minute)
	cmd.Flags().Var(Parsed(t, "TIME", func(text string) (TimeLimit, error) {
		d, err := time.ParseDuration(text)
		if err != nil && strings.Trim(text, "0123456789.") == "" {
			d, err = time.ParseDuration(text + "s")
		}
		if err != nil || d < 0 {
			return 0, fmt.Errorf("%q is not a time such as 30s, 10m or 2h", text)
		}
		return TimeLimit(d), nil
	}), "time-limit", "stop after TIME and report what is known; 0\nfor no limit (default 1m)")
}

// Start returns the command's context, which also ends at the limit.
func (t TimeLimit) Start(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	if t == 0 {
		return context.WithCancel(cmd.Context())
	}
	return context.WithTimeout(cmd.Context(), time.Duration(t))
}

// Explain reports an error that came of the limit, before there was anything to show.
func (t TimeLimit) Explain(cmd *cobra.Command, err error) error {
	if !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	cmd.PrintErrf("crush: no result within the time limit of %v; --time-limit allows more\n", time.Duration(t))
	return ExitIncomplete
}
