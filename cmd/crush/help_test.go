package main

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/spf13/cobra"
)

// allCommands returns a command and all those below it.
func allCommands(cmd *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{cmd}
	for _, sub := range cmd.Commands() {
		all = append(all, allCommands(sub)...)
	}
	return all
}

// The help also makes the manual pages, each of which is read by itself.
func TestEveryCommandHasADescriptionAndExamples(t *testing.T) {
	for _, cmd := range allCommands(rootCommand()) {
		if cmd.Long == "" || !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has the description %q, and the examples %q", cmd.CommandPath(), cmd.Long, cmd.Example)
		}
	}
}

func TestHelpFitsATerminal(t *testing.T) {
	for _, cmd := range allCommands(rootCommand()) {
		help := output(t, append(strings.Fields(cmd.CommandPath())[1:], "--help")...)
		for line := range strings.SplitSeq(help, "\n") {
			if utf8.RuneCountInString(line) > 80 {
				t.Errorf("%s: over 80 columns: %s", cmd.CommandPath(), line)
			}
		}
	}
}
