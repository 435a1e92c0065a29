package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/cmd/crush/internal/theorycmd"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/models"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory/integrate"
	"github.com/crush-rng/crush/theory/points"
)

// variateFlags turn gen from a source's own values to draws from a distribution.
type variateFlags struct {
	source    *sourceFlags
	output    *string
	dist      string
	count     uint64
	format    report.PointFormat
	scrambles []points.Randomisation
}

// addVariates gives gen its --dist, and takes over the command when that is given.
func addVariates(cmd *cobra.Command, source *sourceFlags, output *string) {
	v := variateFlags{source: source, output: output}
	f := cmd.Flags()
	f.StringVar(&v.dist, "dist", "", "write random variates from `DIST`: see\n\"crush list distributions\"")
	f.VarP(cli.Parsed(&v.count, "N", cli.PositiveCount), "count", "n", "with --dist: stop after N draws")
	f.Var(cli.Named(&v.format, "F"), "format", "with --dist: text, csv, json, npy, or raw for\ndoubles (default: by the extension, or text)")
	f.Var(cli.Parsed(&v.scrambles, "R", theorycmd.ParseRandomisations), "randomise", theorycmd.RandomiseHelp)
	cli.Complete(cmd, "dist", drawnNames.OrFile)
	cli.Complete(cmd, "format", cli.NamesFrom(report.TextPoints).One)
	cli.Complete(cmd, "randomise", theorycmd.RandomisationNames.List)
	cmd.Long += "\n  sobol, korobov:n=61,a=17  with --dist, a point set: a point for each draw"
	cmd.Example += `
  crush gen pcg64 --dist normal:method=ziggurat -n 1000
  crush gen sobol --dist brownian:steps=64 -n 1024 -o paths.csv`
	writeValues := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, sources []string) error {
		if !f.Changed("dist") {
			if name := cli.FirstGiven(cmd, "count", "format", "randomise"); name != "" {
				return fmt.Errorf("--%s needs --dist; a source's own values take --bytes and --output-format", name)
			}
			return writeValues(cmd, sources)
		}
		if name := cli.FirstGiven(cmd, "bytes", "output-format"); name != "" {
			return fmt.Errorf("--%s is for a source's own values; --dist takes --count and --format", name)
		}
		return v.run(cmd, sources[0])
	}
}

func (v *variateFlags) run(cmd *cobra.Command, name string) error {
	sampler, err := models.Parse(cmd.Context(), v.dist)
	if err != nil {
		return fmt.Errorf("--dist: %w", err)
	}
	stream, finite, err := v.open(cmd, name, sampler)
	if err != nil {
		return err
	}
	defer stream.Close()
	if v.count == 0 && !finite && (*v.output != "" || v.format == report.NPYPoints || cli.IsTerminal(cmd.OutOrStdout())) {
		return errors.New("say how many draws, with --count")
	}
	format := cli.PointFormat(cmd, v.format, *v.output)
	to := cli.Destination{Path: *v.output, Inputs: append(args.Paths(v.dist), args.Paths(name)...)}
	if format == report.RawPoints || format == report.NPYPoints {
		to.IfBinary = format.String() + " draws are binary: send them to a file or a pipe"
	}
	return to.Send(cmd, func(out io.Writer) error {
		made, err := v.write(out, format, sampler, stream)
		switch {
		case !errors.Is(err, variates.ErrEnded):
			return err
		case v.count == 0:
			return nil
		}
		cmd.PrintErrf("crush: %s ended after %d of %d draws\n", plain.Line(name), made, v.count)
		return cli.ExitIncomplete
	})
}

// write makes the draws. If the stream stops first, it says how many were made.
func (v *variateFlags) write(out io.Writer, format report.PointFormat, sampler *variates.Sampler, stream *variates.Stream) (uint64, error) {
	var made uint64
	draws := func(yield func([]float64) bool) {
		var draw []float64
		for ; v.count == 0 || made < v.count; made++ {
			var err error
			if draw, err = sampler.Draw(draw[:0], stream); err != nil || !yield(draw) {
				return
			}
		}
	}
	if err := format.WriteDraws(out, draws, sampler.Columns); err != nil {
		return 0, err
	}
	return made, stream.Err()
}

// open returns the uniform numbers of a source or a point set, and whether they end.
func (v *variateFlags) open(cmd *cobra.Command, name string, sampler *variates.Sampler) (s *variates.Stream, finite bool, err error) {
	if !theorycmd.IsPointSet(name) && v.scrambles == nil {
		src, err := v.source.open(cmd, name, wordWidth)
		if err != nil {
			return nil, false, err
		}
		s, err = variates.Open(cmd.Context(), src, v.source.seed)
		return s, src.Info().Access == generators.Stored, err
	}
	if flag := cli.FirstGiven(cmd, "view", "interleave", "split", "input", "column", "range", "width", "bits", "field", "skip", "endian"); flag != "" {
		return nil, false, fmt.Errorf("--%s does not apply to a point set", flag)
	}
	if sampler.Uniforms == variates.Varies {
		return nil, false, fmt.Errorf("%s takes a varying number of uniforms, and a point has a fixed number: use a generator, or a method such as inversion", v.dist)
	}
	set, err := theorycmd.LookupPoints(name, sampler.Uniforms)
	if err != nil {
		return nil, false, fmt.Errorf("%s as points of %d coordinates, one for each uniform of a draw: %w", name, sampler.Uniforms, err)
	}
	set = theorycmd.EmbeddedRule(cmd, name, set, v.count)
	finite = !points.Describe(set).Sequence
	theorycmd.WarnOfPart(cmd, name, set, v.count)
	if v.source.randomSeed {
		cmd.PrintErrf("crush: seed %d\n", v.source.seed)
	}
	if v.scrambles == nil {
		v.scrambles = append(v.scrambles, integrate.DefaultRandomisation(set))
	}
	for _, scramble := range v.scrambles {
		if set, err = points.Randomise(set, scramble, v.source.seed); err != nil {
			return nil, false, err
		}
	}
	return variates.OfPoints(set), finite, nil
}

func listDistributionsCommand() *cobra.Command {
	return cli.List("distributions", "List the distributions that --dist takes",
		`List the distributions that the --dist flag of run and gen takes, with their
parameters and defaults. They include rolls, shuffles and draws, which run can
test, and vectors, matrices and paths, which gen can make.`, func(p report.Printer, w io.Writer) error {
			return p.Distributions(w, models.Kinds())
		})
}
