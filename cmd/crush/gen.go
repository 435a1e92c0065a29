package main

import (
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/cmd/crush/internal/theorycmd"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/text/plain"
)

type genFlags struct {
	source sourceFlags
	bytes  int64
	format external.Input
	output string
}

func genCommand() *cobra.Command {
	g := genFlags{bytes: battery.Unlimited, format: external.Raw}
	cmd := &cobra.Command{
		Use:   "gen SOURCE",
		Short: "Write a source's values, raw or as text",
		Long: `Write a source's values to standard output or a file, raw or as text. Raw values
are little-endian. Without --bytes, it goes on until the source ends or the pipe
is closed. With --dist, it writes random variates made from those values.

` + sourceHelp,
		Example: `  crush gen mt19937 --seed 5489 --bytes 1GiB > mt.bin
  crush gen splitmix64 | crush run - --battery smallcrush --width 64
  crush gen randu --bytes 32 --output-format decimal`,
		Args: cli.OneArgument(sourceArgument),
		RunE: func(cmd *cobra.Command, args []string) error { return g.run(cmd, args[0]) },

		ValidArgsFunction: cli.FirstOnly(sourceNames.And(theorycmd.PointSetNames).OrFile),
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().Var(cli.Parsed(&g.bytes, "SIZE", cli.SizeOrUnlimited), "bytes", "stop after this much, such as 4096, 10MB or 1GiB,\ncounted as raw values")
	cmd.Flags().Var(cli.Named(&g.format, "F"), "output-format", "raw, bits, decimal, hex, float, dieharder or npy\n(default: npy for a .npy file, or raw)")
	g.source.add(cmd)
	cmd.Flags().StringVarP(&g.output, "output", "o", "", "write to `FILE`, not to standard output")
	cli.Complete(cmd, "output-format", cli.Words("raw", "bits", "decimal", "hex", "float", "dieharder", "npy").One)
	cli.Complete(cmd, "output", cli.Files)
	addVariates(cmd, &g.source, &g.output)
	return cmd
}

func (g *genFlags) run(cmd *cobra.Command, name string) error {
	src, err := g.source.open(cmd, name, wordWidth)
	if err != nil {
		return err
	}
	values, err := src.Open(cmd.Context(), g.source.seed)
	if err != nil {
		return err
	}
	defer values.Close()
	if strings.EqualFold(filepath.Ext(g.output), ".npy") && !cmd.Flags().Changed("output-format") {
		g.format = external.NPY
	}
	size := g.bytes
	if info := src.Info(); info.Access == generators.Stored {
		size = min(size, info.Size)
	} else if size == battery.Unlimited {
		size = -1
	}
	// Refuse a format before a file is made for it.
	if _, err := external.NewWriter(io.Discard, g.format, src.Info(), size); err != nil {
		return err
	}
	if g.output != "" && size < 0 {
		return errors.New("--output needs --bytes, or the disk would fill")
	}
	to := cli.Destination{Path: g.output, Inputs: []string{name}}
	if g.format == external.Raw || g.format == external.NPY {
		to.IfBinary = "the values are binary: send them to a file or a pipe, or give --output-format decimal"
	}
	return to.Send(cmd, func(out io.Writer) error {
		writer, err := external.NewWriter(out, g.format, src.Info(), size)
		if err != nil {
			return err
		}
		written, err := io.CopyBuffer(writer, io.LimitReader(values, g.bytes), word.Aligned[byte](128<<10))
		if err == nil && g.bytes != battery.Unlimited && written < g.bytes {
			cmd.PrintErrf("crush: %s ended after %d of %d bytes\n", plain.Line(name), written, g.bytes)
			return cli.ExitIncomplete
		}
		return err
	})
}
