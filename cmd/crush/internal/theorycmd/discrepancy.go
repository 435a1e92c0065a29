package theorycmd

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/internal/text/suggest"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/discrepancy"
	"github.com/crush-rng/crush/theory/points"
)

// pointFigures are the names that --figures takes, in the order of computing: what
// is cheap comes before what may use up the time.
var pointFigures = []string{"p", "zaremba", "star", "l2"}

type discrepancyFlags struct {
	points  pointRangeFlags
	figures []string
	alpha   int
	weights points.Weights
	workers int
	limit   cli.TimeLimit
	output  cli.Output
}

func discrepancyCommand() *cobra.Command {
	d := discrepancyFlags{alpha: 1}
	cmd := &cobra.Command{
		Use:   "discrepancy SET|FILE",
		Short: "Measure how evenly a point set fills the unit cube",
		Long: `Measure how evenly points fill the unit cube: the L2-star, centred and
wrap-around discrepancies; the exact star discrepancy in 1 or 2 dimensions; and
P_2α and the Zaremba index of a lattice rule.

` + pointSetHelp + pointFileHelp,
		Example: `  crush theory discrepancy sobol --m 10 --dims 5
  crush theory discrepancy design.csv --coordinates 1,2
  crush theory discrepancy korobov:n=65521,a=944 -d 8 --figures p --alpha 2`,
		Args: cli.OneArgument(pointSetArgument),
		RunE: func(cmd *cobra.Command, args []string) error { return d.run(cmd, args[0]) },

		ValidArgsFunction: cli.FirstOnly(PointSetNames.OrFile),
	}
	d.points.add(cmd)
	f := cmd.Flags()
	f.Var(cli.Parsed(&d.figures, "LIST", func(text string) ([]string, error) {
		names := strings.Split(text, ",")
		for _, name := range names {
			if !slices.Contains(pointFigures, name) {
				return nil, suggest.Unknown("figure", name, pointFigures)
			}
		}
		return names, nil
	}), "figures", "some of l2, star, p and zaremba (default: all\nthat apply)")
	f.Var(cli.Parsed(&d.alpha, "A", cli.Positive), "alpha", "the smoothness in P_2α, 1 to 4 (default 1)")
	f.Var(cli.Parsed(&d.weights, "W", points.ParseWeights), "weights", weightsHelp+", for P_2α (default 1)")
	f.Var(cli.Parsed(&d.workers, "N", cli.Positive), "workers", "cores to use (default: all)")
	cli.Complete(cmd, "figures", cli.Words(pointFigures...).List)
	d.limit.Add(cmd)
	d.output.Add(cmd)
	return cmd
}

func (d *discrepancyFlags) run(cmd *cobra.Command, name string) error {
	set, err := d.points.open(cmd, name)
	if err != nil {
		return err
	}
	if !cmd.Flags().Changed("skip") {
		set = EmbeddedRule(cmd, name, set, d.points.wanted())
	}
	r := report.Discrepancy{Source: name, Coordinates: d.points.coordinates, Skip: d.points.skip,
		Randomisations: d.points.scrambles, Seed: d.points.seed, Alpha: d.alpha, Weights: d.weights}
	if r.Set, r.Count, err = d.points.shape(cmd, set); err != nil {
		return err
	}
	ctx, cancel := d.limit.Start(cmd)
	defer cancel()
	bar := cli.StartProgress(cmd)
	err = d.measure(ctx, &r, bar, cmd.Flags().Changed("alpha") || cmd.Flags().Changed("weights"))
	bar.Stop()
	if err != nil {
		return d.limit.Explain(cmd, err)
	}
	return cli.UnlessPartial(d.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Discrepancy(w, r) }), r.Complete())
}

// measure fills in the figures. It drops one that does not apply unless it was
// asked for, and notes one that is out of reach unless there is no other.
func (d *discrepancyFlags) measure(ctx context.Context, r *report.Discrepancy, bar *cli.ProgressBar, wantsP bool) error {
	var lastDropped error
	done := 0
	for _, figure := range pointFigures {
		asked := slices.Contains(d.figures, figure) || figure == "p" && wantsP
		if !asked && d.figures != nil {
			continue
		}
		switch err := d.compute(ctx, r, figure, bar); {
		case err == nil:
			done++
		case errors.Is(err, theory.ErrNotApplicable) && !asked:
			lastDropped = err
		case errors.Is(err, theory.ErrTooLarge) || ctx.Err() != nil || !asked:
			r.Omitted = append(r.Omitted, report.Omission{Figure: figure, Err: err})
		default:
			return err
		}
	}
	switch {
	case done > 0:
		return nil
	case len(r.Omitted) == 0:
		return lastDropped
	case errors.Is(r.Omitted[0].Err, theory.ErrTooLarge):
		return fmt.Errorf("%w; take fewer points", r.Omitted[0].Err)
	}
	return r.Omitted[0].Err
}

func (d *discrepancyFlags) compute(ctx context.Context, r *report.Discrepancy, figure string, bar *cli.ProgressBar) (err error) {
	if ofRule := figure == "p" || figure == "zaremba"; ofRule && points.Describe(r.Set).Rule && r.Count < r.Set.Len() {
		return fmt.Errorf("a figure of a lattice rule %w to part of one: take all %d points", theory.ErrNotApplicable, r.Set.Len())
	}
	switch figure {
	case "p":
		r.P, err = present(points.P2Alpha(ctx, r.Set, d.alpha, d.weights))
		return err
	case "zaremba":
		r.Zaremba, err = present(points.Zaremba(ctx, r.Set))
		return err
	}
	count := r.Count
	if figure == "star" && r.Set.Dimensions() > 2 {
		count = 1 // enough to be told why it does not apply
	}
	sample, err := discrepancy.Take(r.Set, r.Skip, count)
	if err != nil {
		return err
	}
	options := discrepancy.Options{Workers: d.workers, Progress: func(done, total int) { bar.Set(figure, float64(done)/float64(total)) }}
	if figure == "star" {
		r.Star, err = present(sample.Star(ctx, options))
	} else {
		r.L2, err = present(sample.L2(ctx, options))
	}
	return err
}

// present returns a pointer to a result, or nil if there is none.
func present[T any](value T, err error) (*T, error) {
	if err != nil {
		return nil, err
	}
	return &value, nil
}
