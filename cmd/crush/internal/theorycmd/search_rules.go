package theorycmd

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory/points"
	"github.com/crush-rng/crush/theory/rules"
)

// fallingWeights are the default of a search. With equal weights, no rule is good
// in more than a few dimensions.
const fallingWeights = "1/j^2"

// ruleSearchFlags are those of every search for a lattice rule.
type ruleSearchFlags struct {
	request rules.Request
	limit   cli.TimeLimit
	output  cli.Output
}

func (s *ruleSearchFlags) add(cmd *cobra.Command) {
	r, f := &s.request, cmd.Flags()
	f.SortFlags, r.Alpha = false, 1
	f.VarP(cli.Parsed(&r.Points, "N", cli.PositiveCount), "count", "n", "points in the rule, such as 1021 or 2^20")
	f.VarP(cli.Parsed(&r.Dimensions, "D", cli.Positive), "dims", "d", "dimensions")
	f.Var(cli.Parsed(&r.Alpha, "A", cli.Positive), "alpha", "the smoothness in P_2α, 1 to 4 (default 1)")
	f.Var(cli.Parsed(&r.Weights, "W", points.ParseWeights), "weights", weightsHelp+" (default "+fallingWeights+")")
	f.Var(cli.Parsed(&r.Workers, "N", cli.Positive), "workers", "tasks at once (default: every core)")
	s.limit.Add(cmd)
	s.output.Add(cmd)
}

// search runs find with the request complete, within the time limit, and with a
// bar that counts these things.
func (s *ruleSearchFlags) search(cmd *cobra.Command, things string, find func(context.Context) error) error {
	if !cmd.Flags().Changed("count") || s.request.Dimensions == 0 {
		return fmt.Errorf("%s needs --count and --dims; see %s --help", cmd.Name(), cmd.CommandPath())
	}
	if !cmd.Flags().Changed("weights") {
		if err := cmd.Flags().Set("weights", fallingWeights); err != nil {
			return err
		}
	}
	ctx, cancel := s.limit.Start(cmd)
	defer cancel()
	bar := cli.StartProgress(cmd)
	defer bar.Stop()
	s.request.Progress = counting(bar, things)
	return find(ctx)
}

func searchKorobovCommand() *cobra.Command {
	var flags ruleSearchFlags
	k := rules.Korobov{Seed: 1, Keep: 10}
	cmd := &cobra.Command{
		Use:   "korobov",
		Short: "Find Korobov lattice rules with a small P_2α",
		Long: `Search among Korobov lattice rules, whose generating vector is the powers of one
multiplier. They are ranked by the weighted criterion P_2α, the square of the
worst-case error of integration.`,
		Example: `  crush theory search korobov --count 1021 --dims 4 --weights 1
  crush theory search korobov -n 2^18 -d 12 --tries 5000 --seed 7`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var ranking rules.Ranking
			if err := flags.search(cmd, "candidates", func(ctx context.Context) (err error) {
				k.Request = flags.request
				ranking, err = k.Run(ctx)
				return err
			}); err != nil {
				return err
			}
			return cli.UnlessPartial(flags.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.KorobovRules(w, k, ranking) }), ranking.Tried == ranking.Planned)
		},
	}
	flags.add(cmd)
	cmd.Flags().Var(cli.Parsed(&k.Tries, "N", cli.Positive), "tries", "candidates to draw at random, or all if there are\nno more than N (default 2e10 / count / dims)")
	cmd.Flags().Var(cli.Parsed(&k.Seed, "N", cli.NumberOrRandom), "seed", seedOfCandidates)
	cmd.Flags().Var(cli.Parsed(&k.Keep, "N", cli.Positive), "keep", "how many of the best to list (default 10)")
	return cmd
}

func searchCBCCommand() *cobra.Command {
	var flags ruleSearchFlags
	cmd := &cobra.Command{
		Use:   "cbc",
		Short: "Build a rank-1 lattice rule, component by component",
		Long: `Build the generating vector of a rank-1 lattice rule by the fast
component-by-component construction. Each entry in turn minimises the weighted
criterion P_2α, the square of the worst-case error of integration.`,
		Example: `  crush theory search cbc --count 2^20 --dims 100
  crush theory search cbc -n 65521 -d 20 --alpha 2 --weights 0.7^j`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var rule rules.Rule
			if err := flags.search(cmd, "components", func(ctx context.Context) (err error) {
				rule, err = rules.ComponentByComponent(ctx, flags.request)
				return err
			}); err != nil {
				return err
			}
			return cli.UnlessPartial(flags.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.BuiltRule(w, flags.request, rule) }), len(rule.Vector) == flags.request.Dimensions)
		},
	}
	flags.add(cmd)
	return cmd
}
