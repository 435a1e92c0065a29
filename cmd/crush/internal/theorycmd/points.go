package theorycmd

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/internal/text/args"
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

func (p *pointsFlags) run(cmd *cobra.Command, name string) error {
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
	format := cli.PointFormat(cmd, p.format, p.output)
	to := cli.Destination{Path: p.output, Inputs: args.Paths(name)}
	if format == report.RawPoints {
		to.IfBinary = "raw points are binary: send them to a file or a pipe"
	}
	return to.Send(cmd, func(out io.Writer) error { return format.Write(out, set, p.skip, count) })
}

// ListPointSets returns the command list point-sets.
func ListPointSets() *cobra.Command {
	return cli.List("point-sets", "List the quasi-Monte Carlo point sets, and their parameters", func(p report.Printer, w io.Writer) error {
		return p.PointSets(w, points.Kinds())
	})
}
