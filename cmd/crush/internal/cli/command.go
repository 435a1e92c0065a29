// Package cli has what the commands share: flags, completions, exit codes, output and
// progress.
package cli

import (
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/internal/text/suggest"
)

// Group returns a command that only holds others.
func Group(use, short string, commands ...*cobra.Command) *cobra.Command {
	g := &cobra.Command{
		Use: use, Short: short, Args: cobra.ArbitraryArgs,
		// A mistyped command matters more than the flags that were meant for it.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE: func(g *cobra.Command, args []string) error {
			if len(args) == 0 {
				g.SetOut(g.ErrOrStderr())
				return errors.Join(g.Help(), ExitUsage)
			}
			var names []string
			for _, c := range g.Commands() {
				names = append(names, c.Name())
			}
			return suggest.Unknown("command", args[0], names)
		},
	}
	g.AddCommand(commands...)
	g.CompletionOptions.SetDefaultShellCompDirective(cobra.ShellCompDirectiveNoFileComp) // most flags take a number
	return g
}

// OneArgument accepts exactly one argument, which what describes.
func OneArgument(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return fmt.Errorf("%s needs %s; see %s --help", cmd.Name(), what, cmd.CommandPath())
		case len(args) > 1 && runtime.GOOS == "windows":
			return fmt.Errorf("%s takes one argument, and got %q; put double quotes around one that has spaces", cmd.Name(), args)
		case len(args) > 1:
			return fmt.Errorf("%s takes one argument, and got %q; put quotes around one that has spaces", cmd.Name(), args)
		}
		return nil
	}
}

// AtMostOne refuses flags that do not go together.
func AtMostOne(cmd *cobra.Command, names ...string) error {
	given := slices.DeleteFunc(names, func(name string) bool { return !cmd.Flags().Changed(name) })
	if len(given) > 1 {
		return fmt.Errorf("--%s and --%s do not go together", given[0], given[1])
	}
	return nil
}

// FirstGiven returns the first of some flags that was given, or "".
func FirstGiven(cmd *cobra.Command, names ...string) string {
	if i := slices.IndexFunc(names, cmd.Flags().Changed); i >= 0 {
		return names[i]
	}
	return ""
}
