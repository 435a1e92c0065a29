package theorycmd

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory/points"
)

type pointsFlags struct {
	pointRangeFlags
	format pointsFormat
	output string
}

// A pointsFormat is one of points, unless it is one of parameters.
type pointsFormat struct {
	report.PointFormat
	parameters points.Format
}

var parameterFormats = []string{string(points.LatticeFormat), string(points.PolynomialFormat), string(points.NetFormat), string(points.SobolFormat)}

func (f *pointsFormat) UnmarshalText(name []byte) error {
	f.parameters = ""
	if slices.Contains(parameterFormats, string(name)) {
		f.parameters = points.Format(name)
		return nil
	}
	if err := f.PointFormat.UnmarshalText(name); err != nil {
		return fmt.Errorf("%w (the formats of parameters are lattice, plattice, dnet and soboljk)", err)
	}
	return nil
}

// mostUnasked is the most numbers that go to a file or a terminal from a file's set, unless
// the flags say how many points. Published nets have billions.
const mostUnasked = 1 << 28

// Points returns the command points.
func Points() *cobra.Command {
	var p pointsFlags
	cmd := &cobra.Command{
		Use:   "points SET|FILE",
		Short: "Write a quasi-Monte Carlo point set",
		Long:  "Write the points of a quasi-Monte Carlo point set, one on each line, randomised\nif you wish. With a --format for parameters, write those instead.\n\n" + pointSetHelp + pointFileHelp,
		Example: `  crush points sobol --dims 5 --m 10
  crush points sobol -d 5 -n 1024 --skip 1024 --randomise owen --seed 7
  crush points korobov:n=1021,a=76 -d 4 --randomise shift -o rule.csv
  crush points net.txt --m 10 -o points.npy
  crush points niederreiter -d 8 --m 20 --format dnet`,
		Args: cli.OneArgument(pointSetArgument),
		RunE: func(cmd *cobra.Command, args []string) error { return p.run(cmd, args[0]) },

		ValidArgsFunction: cli.FirstOnly(PointSetNames.OrFile),
	}
	p.preferName = true
	p.add(cmd)
	cmd.Flags().Var(cli.Named(&p.format, "F"), "format", "text, csv, json, npy, or raw for little-endian\ndoubles (default: by the extension, or text);\nfor the parameters, lattice, plattice, dnet or\nsoboljk")
	cmd.Flags().StringVarP(&p.output, "output", "o", "", "write to `FILE`, not to standard output")
	cli.Complete(cmd, "format", cli.NamesFrom(report.TextPoints).And(cli.Words(parameterFormats...)).One)
	cli.Complete(cmd, "output", cli.Files)
	return cmd
}

func (p *pointsFlags) run(cmd *cobra.Command, name string) error {
	whole, err := p.open(cmd, name)
	if err != nil {
		return err
	}
	to := cli.Destination{Path: p.output, Inputs: args.Paths(name)}
	if p.format.parameters != "" {
		return p.writeParameters(cmd, whole, to)
	}
	skips := cmd.Flags().Changed("skip")
	if !skips {
		whole = EmbeddedRule(cmd, name, whole, p.wanted())
	}
	set, count, err := p.shape(cmd, whole)
	if err != nil {
		return err
	}
	if !skips {
		WarnOfPart(cmd, name, whole, count)
	}
	kept := p.output != "" || cli.IsTerminal(cmd.OutOrStdout())
	if kept && isFile(name) && p.count == 0 && p.m == 0 && count > uint64(mostUnasked/set.Dimensions()) {
		return fmt.Errorf("%s has %d points in %d dimensions: say how many to write, with --count or --m", name, count, set.Dimensions())
	}
	format := cli.PointFormat(cmd, p.format.PointFormat, p.output)
	if format == report.RawPoints || format == report.NPYPoints {
		to.IfBinary = format.String() + " points are binary: send them to a file or a pipe"
	}
	return to.Send(cmd, func(out io.Writer) error { return format.Write(out, set, p.skip, count) })
}

func (p *pointsFlags) writeParameters(cmd *cobra.Command, set points.Set, to cli.Destination) error {
	format := p.format.parameters
	if flag := cli.FirstGiven(cmd, "skip", "randomise", "seed"); flag != "" {
		return fmt.Errorf("--%s is for points: the %s format has no place for it", flag, format)
	}
	set, err := p.project(set)
	if err != nil {
		return err
	}
	// Refuse a format before a file is made for it.
	if err := format.Write(io.Discard, set); err != nil {
		return err
	}
	switch sized := p.count > 0 || p.m > 0; {
	case sized && format == points.SobolFormat:
		return errors.New("the soboljk format is of a whole sequence: leave out --count and --m")
	case sized || format == points.NetFormat:
		count, err := p.size(cmd, set)
		if err != nil {
			return err
		}
		if set, err = points.Embedded(set, count); err != nil {
			return err
		}
	}
	return to.Send(cmd, func(out io.Writer) error { return format.Write(out, set) })
}

// ListPointSets returns the command list point-sets.
func ListPointSets() *cobra.Command {
	return cli.List("point-sets", "List the quasi-Monte Carlo point sets, and their parameters",
		`List the quasi-Monte Carlo sequences, nets and lattice rules that points,
integrate and theory take, with their parameters.`, func(p report.Printer, w io.Writer) error {
			return p.PointSets(w, points.Kinds())
		})
}
