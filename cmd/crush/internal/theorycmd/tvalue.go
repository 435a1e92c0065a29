package theorycmd

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory/points"
)

type tvalueFlags struct {
	set    pointSetFlags
	base   int
	survey points.Survey
	limit  cli.TimeLimit
	output cli.Output
}

func tvalueCommand() *cobra.Command {
	var t tvalueFlags
	cmd := &cobra.Command{
		Use:   "tvalue SET|FILE",
		Short: "Find the t-value of a digital net and of its projections",
		Long:  "Find the t-value of the first b^M points of a digital net or sequence in base b:\nthe least t for which they form a (t,M,s)-net. Smaller is better. For any other\npoints, it is found by counting them in elementary intervals.\n\n" + pointSetHelp + pointFileHelp,
		Example: `  crush theory tvalue sobol --m 12 --coordinates 1,2,3
  crush theory tvalue sobol --m 20 --dims 100 --order 2
  crush theory tvalue niederreiter:base=3 --m 8 -d 10 --order 3 --weights 0.9^j
  crush theory tvalue net.txt --m 16
  crush theory tvalue design.csv --base 3`,
		Args: cli.OneArgument(pointSetArgument),
		RunE: func(cmd *cobra.Command, args []string) error { return t.run(cmd, args[0]) },

		ValidArgsFunction: cli.FirstOnly(PointSetNames.OrFile),
	}
	f := cmd.Flags()
	f.Var(cli.Parsed(&t.survey.M, "M", cli.Positive), "m", "take b^M points (default: all of a finite net)")
	f.Var(cli.Parsed(&t.base, "B", cli.Positive), "base", "count points in boxes of this base (default for\na file of p^M points: the prime p; or else 2)")
	t.set.preferName = true
	t.set.add(cmd)
	f.Var(cli.Parsed(&t.survey.Order, "K", cli.Positive), "order", "also measure each projection on 2 to K coordinates")
	f.Var(cli.Parsed(&t.survey.Weights, "W", points.ParseWeights), "weights", weightsHelp+" (default 1)")
	f.Var(cli.Parsed(&t.survey.Workers, "N", cli.Positive), "workers", "projections at once (default: every core)")
	t.limit.Add(cmd)
	t.output.Add(cmd)
	return cmd
}

func (t *tvalueFlags) run(cmd *cobra.Command, name string) error {
	set, err := t.set.open(cmd, name)
	if err != nil {
		return err
	}
	if set, err = t.set.project(set); err != nil {
		return err
	}
	info := points.Describe(set)
	if info.Foreign || t.base != 0 && t.base != info.Base {
		if set, err = t.asNet(set); err != nil {
			return err
		}
	}
	switch {
	case t.survey.Order == 0 && cmd.Flags().Changed("weights"):
		return errors.New("--weights needs --order: they weigh the projections")
	case t.survey.M > 0 || info.Base == 0:
	case info.Sequence:
		return fmt.Errorf("tvalue needs --m, to take the first %d^M points of the %s", info.Base, info.Name)
	default:
		t.survey.M = logarithm(set.Len(), info.Base)
	}
	ctx, cancel := t.limit.Start(cmd)
	defer cancel()
	result := report.TValue{Source: name, Set: set, Coordinates: t.set.coordinates, Survey: t.survey}
	if t.survey.Order > 0 {
		bar := cli.StartProgress(cmd)
		t.survey.Progress = counting(bar, "projections")
		result.Projections, err = t.survey.Run(ctx, set)
		bar.Stop()
		if err != nil {
			return err
		}
	}
	if result.Quality, err = points.TValue(ctx, set, t.survey.M); err != nil {
		return err
	}
	return cli.UnlessPartial(t.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.TValue(w, result) }), result.Complete())
}

// asNet returns points that are no digital net in a form that has a t-value, and sets m.
func (t *tvalueFlags) asNet(set points.Set) (points.Set, error) {
	base, n := t.base, set.Len()
	if base == 0 {
		base = 2
		for p := uint64(2); p*p <= n; p++ {
			if n%p == 0 {
				if logarithm(n, int(p)) > 0 {
					base = int(p)
				}
				break
			}
		}
	}
	if t.survey.M == 0 && base > 1 {
		if points.Describe(set).Sequence {
			return nil, fmt.Errorf("tvalue needs --m, to take the first %d^M points", base)
		}
		if t.survey.M = logarithm(n, base); t.survey.M == 0 {
			return nil, fmt.Errorf("a net in base %d has %[1]d^M points, and here are %d: give --m to take the first %[1]d^M, or another --base", base, n)
		}
	}
	return points.AsNet(set, base, t.survey.M)
}

// logarithm returns the m for which n is base^m, or 0 if there is none.
func logarithm(n uint64, base int) (m int) {
	for ; n > 1; n /= uint64(base) {
		if n%uint64(base) != 0 {
			return 0
		}
		m++
	}
	return m
}

// counting returns a function that shows on the bar how many things are done.
func counting(bar *cli.ProgressBar, things string) func(done, total int) {
	return func(done, total int) {
		bar.Set(fmt.Sprintf("%d of %d %s", done, total, things), float64(done)/float64(total))
	}
}
