package theorycmd

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/f2"
)

type equidistributionFlags struct {
	indices []theory.Indices
	source  linearSource
	family  theory.Family
	limit   cli.TimeLimit
	output  cli.Output
}

func equidistributionCommand() *cobra.Command {
	var q equidistributionFlags
	cmd := &cobra.Command{
		Use:   "equidistribution GENERATOR",
		Short: "Measure the equidistribution of an F2-linear generator",
		Long: `Find the dimension of equidistribution k(v) of a generator that is linear over
GF(2), such as a Mersenne Twister or an xorshift, for every resolution v. It is
the largest number of successive outputs whose top v bits take all their values
equally often. For your own code, state= must name the variable that holds the
state; crush then recovers the linear step by running it.`,
		Example: `  crush theory equidistribution mt19937
  crush theory equidistribution xorshift:w=32,a=13,b=17,c=5
  crush theory equidistribution mt19937 --indices 0,396,623 --indices 0,2^64
  crush theory equidistribution lfsr113 --projections 32,32,16
  crush theory equidistribution c:mygen.c,state=s`,
		Args: cli.OneArgument(generatorArgument),
		RunE: func(cmd *cobra.Command, args []string) error { return q.limit.Explain(cmd, q.run(cmd, args[0])) },

		ValidArgsFunction: cli.FirstOnly(linearSourceNames.OrFile),
	}
	cmd.Flags().Var(cli.Parsed(&q.indices, "LIST", func(text string) ([]theory.Indices, error) {
		indices, err := outputIndices(text)
		return append(q.indices, indices), err
	}), "indices", "also measure these outputs, counted from 0;\nthe flag may be repeated")
	addProjections(cmd, &q.family)
	q.source.add(cmd)
	q.limit.Add(cmd)
	q.output.Add(cmd)
	return cmd
}

func (q *equidistributionFlags) run(cmd *cobra.Command, name string) error {
	e, err := q.source.open(cmd, name)
	if err != nil {
		return err
	}
	ctx, cancel := q.limit.Start(cmd)
	defer cancel()
	g, err := f2.Of(ctx, e)
	if err != nil {
		return err
	}
	result := report.Equidistribution{Source: e.Name, Generator: g, Family: q.family, Probe: q.source.step}
	for _, indices := range q.indices {
		p, err := g.Project(ctx, indices)
		if ctx.Err() != nil {
			break // the table that follows is then incomplete, and says so
		}
		if err != nil {
			return err
		}
		result.Projections = append(result.Projections, p)
	}
	result.Table = g.Equidistribution(ctx)
	if q.family != nil {
		if result.Survey, err = g.Survey(ctx, result.Table, q.family); err != nil {
			return err
		}
	}
	return cli.UnlessPartial(q.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Equidistribution(w, result) }), result.Complete())
}
