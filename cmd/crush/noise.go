package main

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/cmd/crush/internal/shell"
	"github.com/crush-rng/crush/generators"
)

// pointToEntropy gives raw noise, if there is any, the command that reads the same samples.
func pointToEntropy(cmd *cobra.Command, source string, noise *generators.Noise) {
	if noise == nil {
		return
	}
	if source != "-" && strings.HasPrefix(source, "-") {
		source = "./" + source
	}
	words := []string{cmd.Root().Name(), "entropy", source}
	kept := []string{"input", "column", "range", "skip", "bits", "field", "no-sample"}
	if noise.Width == 0 {
		kept = append(kept, "width")
	} else {
		words = append(words, "--width", strconv.Itoa(noise.Width))
	}
	if noise.BigEndian {
		words = append(words, "--endian", "big")
	}
	for _, name := range kept {
		words = append(words, cli.FlagWords(cmd.Flags().Lookup(name))...)
	}
	noise.Command = shell.Line(words...)
}
