package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crush-rng/crush/cmd/crush/internal/shell"
)

// notReplayed are the flags that cannot change a statistic, and those that
// a command settles itself.
var notReplayed = []string{"workers", "memory", "format", "output", "shard", "checkpoint", "baseline", "same-output", "tolerance", "battery", "level", "seed"}

// CommandLine writes a command with its arguments, the words that settle its
// defaults, and then the other flags that were given.
func CommandLine(cmd *cobra.Command, args []string, settled ...string) string {
	words := strings.Fields(cmd.CommandPath())
	for _, arg := range args {
		if arg != "-" && strings.HasPrefix(arg, "-") {
			arg = "./" + arg
		}
		words = append(words, arg)
	}
	words = append(words, settled...)
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if !slices.Contains(notReplayed, f.Name) {
			words = append(words, FlagWords(f)...)
		}
	})
	return shell.Line(words...)
}

// FlagWords returns the arguments that set a flag as the user did.
func FlagWords(flag *pflag.Flag) []string {
	values := []string{flag.Value.String()}
	if list, ok := flag.Value.(pflag.SliceValue); ok {
		values = list.GetSlice()
	}
	var words []string
	for _, value := range values {
		switch {
		case !flag.Changed:
		case flag.NoOptDefVal == "":
			words = append(words, "--"+flag.Name, value)
		case value == flag.NoOptDefVal:
			words = append(words, "--"+flag.Name)
		}
	}
	return words
}
