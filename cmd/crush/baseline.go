package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
)

// baselineFlags hold a result to a stored one.
type baselineFlags struct {
	path       string
	sameOutput bool
}

func (b *baselineFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&b.path, "baseline", "", "fail only on regressions from this stored `RESULT`")
	cli.Complete(cmd, "baseline", cli.Files)
	cmd.Flags().BoolVar(&b.sameOutput, "same-output", false, "also fail if the output differs from the baseline's")
}

func (b *baselineFlags) check() error {
	if b.sameOutput && b.path == "" {
		return errors.New("--same-output needs --baseline")
	}
	return nil
}

// tighten applies --same-output to a run that was held to the baseline.
func (b *baselineFlags) tighten(r *battery.Result) error {
	if !b.sameOutput {
		return nil
	}
	if r == nil {
		return errors.New("--same-output is for a result of crush run")
	}
	return r.RequireSameOutput()
}
