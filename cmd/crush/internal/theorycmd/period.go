package theorycmd

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory/period"
)

func periodCommand() *cobra.Command {
	var limit cli.TimeLimit
	var output cli.Output
	cmd := &cobra.Command{
		Use:   "period GENERATOR",
		Short: "Prove or refute that a linear generator has full period",
		Long: `Prove or refute that a linear generator has the longest period that its form
allows. Either answer exits 0. Where the proof needs factors that are out of
reach, the answer is "not proved", and the command exits 3.`,
		Example: `  crush theory period mrg32k3a
  crush theory period mt19937
  crush theory period lcg:m=2^31-1,a=65539,c=0`,
		Args: cli.OneArgument(generatorArgument),
		RunE: func(cmd *cobra.Command, args []string) error {
			e, err := theoryGenerator(args[0])
			if err != nil {
				return err
			}
			ctx, cancel := limit.Start(cmd)
			defer cancel()
			r, err := period.Of(ctx, e)
			if err != nil {
				return err
			}
			return cli.UnlessPartial(output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Period(w, e.Name, r) }), r.Verdict != period.NotProved)
		},
	}
	limit.Add(cmd)
	output.Add(cmd)
	return cmd
}
