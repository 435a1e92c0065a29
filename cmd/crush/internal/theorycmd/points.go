package theorycmd

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory/points"
)

type pointsFlags struct {
	pointRangeFlags
	format report.PointFormat
	output string
}

// Points returns the command points.
func Points() *cobra.Command {
	var p pointsFlags
	cmd := &cobra.Command{
		Use:   "points SET",
		Short: "Write a quasi-Monte Carlo point set",
		Long:  "Write a quasi-Monte Carlo point set, a point on each line.\n\n" + pointSetHelp,
		Example: `  crush points sobol --dims 5 --m 10
  crush points sobol -d 5 -n 1024 --skip 1024 --randomise owen --seed 7
  crush points korobov:n=1021,a=76 -d 4 --randomise shift -o rule.csv`,
		Args: cli.OneArgument(pointSetArgument),
		RunE: func(cmd *cobra.Command, args []string) error { return p.run(cmd, args[0]) },
	}
	p.add(cmd)
	cmd.Flags().Var(cli.Named(&p.format, "F"), "format", "text, csv, json, or raw for little-endian\ndoubles (default: by the extension, or text)")
	cmd.Flags().StringVarP(&p.output, "output", "o", "", "write to `FILE`, not to standard output")
	return cmd
}

func (p *pointsFlags) run(cmd *cobra.Command, name string) (err error) {
	whole, err := p.lookup(name)
	if err != nil {
		return err
	}
	set, count, err := p.shape(cmd, whole)
	if err != nil {
		return err
	}
	if info := points.Describe(whole); !info.Sequence && count < set.Len() && !cmd.Flags().Changed("skip") {
		cmd.PrintErrf("crush: only all %d points of the %s are even, not the first %d\n", set.Len(), info.Name, count)
	}
	out := cmd.OutOrStdout()
	if p.output != "" {
		if format, known := report.PointFormatOf(filepath.Ext(p.output)); known && !cmd.Flags().Changed("format") {
			p.format = format
		}
		if err := cli.CheckOutput(p.output, DirectionFile(name)); err != nil {
			return err
		}
		file, createErr := os.Create(p.output)
		if createErr != nil {
			return createErr
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		out = file
	}
	if p.format == report.RawPoints && cli.IsTerminal(out) {
		return errors.New("raw points are binary: send them to a file or a pipe")
	}
	// The pipe lets an interrupt through even when the reader has stalled.
	text, writer := io.Pipe()
	defer text.Close()
	go func() { writer.CloseWithError(p.format.Write(writer, set, p.skip, count)) }()
	_, err = cli.Pump(cmd.Context(), out, text)
	return cli.UnlessUnread(err)
}

// DirectionFile returns the file that the name of a set reads, or "".
func DirectionFile(name string) string {
	_, rest, _ := strings.Cut(name, "file=")
	path, _, _ := strings.Cut(rest, ",")
	return path
}

// ListPointSets returns the command list point-sets.
func ListPointSets() *cobra.Command {
	return cli.List("point-sets", "List the quasi-Monte Carlo point sets, and their parameters", func(p report.Printer, w io.Writer) error {
		return p.PointSets(w, points.Kinds())
	})
}
