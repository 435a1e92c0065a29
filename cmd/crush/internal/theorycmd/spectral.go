package theorycmd

import (
	"cmp"
	"errors"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/lattice"
)

type spectralFlags struct {
	request           lattice.Request
	family            theory.Family
	leapfrog, spacing *big.Int
	perStream         int
	limit             cli.TimeLimit
	output            cli.Output
}

func spectralCommand() *cobra.Command {
	var s spectralFlags
	cmd := &cobra.Command{
		Use:   "spectral GENERATOR",
		Short: "Run the spectral test on an LCG, MRG or similar generator",
		Long: `Run the spectral test. The tuples of outputs of an LCG, or of a multiple
recursive, combined, lagged Fibonacci or with-carry generator, lie on parallel
hyperplanes. The test finds the planes that are farthest apart, and proves that
none are farther. If time runs out it gives a bound instead, and exits 3.`,
		Example: `  crush theory spectral randu
  crush theory spectral mrg32k3a --dims 4-32
  crush theory spectral lcg:m=2^31-1,a=48271,c=0 --indices 0,5,100
  crush theory spectral minstd --projections 8,32,16
  crush theory spectral minstd --leapfrog 8
  crush theory spectral mrg32k3a --spacing 2^127 --per-stream 3 --dims 4-12`,
		Args: cli.OneArgument(generatorArgument),
		RunE: func(cmd *cobra.Command, args []string) error { return s.limit.Explain(cmd, s.run(cmd, args[0])) },

		ValidArgsFunction: cli.FirstOnly(cli.GeneratorNames.One),
	}
	f := cmd.Flags()
	f.Var(cli.Parsed(&s.request.Dimensions, "LIST", cli.SmallSet), "dims", "dimensions, such as 2-8,16,24 (default 2-8,\nand where a longer recurrence is weak)")
	f.Var(cli.Parsed(&s.request.Indices, "LIST", outputIndices), "indices", "test these outputs, counted from 0; with\n--dims T, the first T of them")
	addProjections(cmd, &s.family)
	f.Var(cli.Parsed(&s.leapfrog, "K", number.Big), "leapfrog", "test the substream of every K-th output")
	f.Var(cli.Parsed(&s.spacing, "N", number.Big), "spacing", "test across substreams that start N apart")
	f.Var(cli.Parsed(&s.perStream, "N", cli.Positive), "per-stream", "outputs of each such substream (default 1)")
	s.limit.Add(cmd)
	s.output.Add(cmd)
	return cmd
}

func (s *spectralFlags) run(cmd *cobra.Command, name string) error {
	if err := cmp.Or(cli.AtMostOne(cmd, "projections", "dims"), cli.AtMostOne(cmd, "projections", "indices"), cli.AtMostOne(cmd, "leapfrog", "spacing")); err != nil {
		return err
	}
	e, err := theoryGenerator(name)
	if err != nil {
		return err
	}
	l, err := lattice.Of(e)
	if err != nil {
		return err
	}
	switch {
	case s.spacing != nil:
		l, err = l.Streams(cmp.Or(s.perStream, 1), s.spacing)
	case s.perStream != 0:
		err = errors.New("--per-stream needs --spacing")
	case s.leapfrog != nil:
		l, err = l.Leapfrog(s.leapfrog)
	}
	if err != nil {
		return err
	}
	ctx, cancel := s.limit.Start(cmd)
	defer cancel()
	result := report.Spectral{Source: e.Name, Lattice: l}
	switch {
	case s.family != nil:
		result.Family = s.family
		result.Survey, err = l.Survey(ctx, s.family)
	case s.request.Indices == nil && s.request.Dimensions == nil:
		result.Rows, err = l.Standard(ctx)
	default:
		result.Rows, err = l.Spectral(ctx, s.request)
	}
	if err != nil {
		return err
	}
	return cli.UnlessPartial(s.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Spectral(w, result) }), result.Complete())
}
