package theorycmd

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory/f2"
	"github.com/crush-rng/crush/theory/period"
)

type periodFlags struct {
	source linearSource
	jumps  []*big.Int
	limit  cli.TimeLimit
	output cli.Output
}

func periodCommand() *cobra.Command {
	var f periodFlags
	cmd := &cobra.Command{
		Use:   "period GENERATOR",
		Short: "Prove or refute that a linear generator has full period",
		Long: `Prove or refute that a linear generator has the longest period that its form
allows. Either answer exits 0. Where the proof needs factors that are out of
reach, the answer is "not proved", and the command exits 3.

For your own code, state= must name the variable that holds the state, and the
step must be linear over GF(2). Its jump polynomials are then printed too, as C.`,
		Example: `  crush theory period mrg32k3a
  crush theory period lcg:m=2^31-1,a=65539,c=0
  crush theory period c:mygen.c,state=s
  crush theory period xoshiro256starstar --jump 2^100`,
		Args: cli.OneArgument(generatorArgument),
		RunE: func(cmd *cobra.Command, args []string) error { return f.limit.Explain(cmd, f.run(cmd, args[0])) },

		ValidArgsFunction: cli.FirstOnly(linearSourceNames.OrFile),
	}
	cmd.Flags().Var(cli.Parsed(&f.jumps, "LIST", func(text string) ([]*big.Int, error) {
		distances, err := cli.WholeNumbers(text)
		return append(f.jumps, distances...), err
	}), "jump", "print the polynomials that jump an F2-linear\ngenerator by these distances, as 2^64,2^96")
	f.source.add(cmd)
	f.limit.Add(cmd)
	f.output.Add(cmd)
	return cmd
}

func (f *periodFlags) run(cmd *cobra.Command, name string) error {
	e, err := f.source.open(cmd, name)
	if err != nil {
		return err
	}
	if _, linear := e.Structure.(generators.F2Linear); f.jumps != nil && !linear {
		return fmt.Errorf("--jump needs a generator that is linear over GF(2), and %s is not", e.Name)
	}
	ctx, cancel := f.limit.Start(cmd)
	defer cancel()
	found := report.Period{Source: e.Name, Probe: f.source.step, Width: e.Width}
	// The jumps come first, as a proof may use up the time.
	if found.Jumps, err = f.findJumps(ctx, e); err != nil {
		return err
	}
	if found.Result, err = period.Of(ctx, e); err != nil {
		return err
	}
	if f.jumps == nil && found.Result.Verdict == period.NotFull {
		found.Jumps = nil // the usual distances may pass the period
	}
	return cli.UnlessPartial(f.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.PeriodAndJumps(w, found) }), found.Result.Verdict != period.NotProved)
}

// findJumps returns those that were asked for, or else the usual ones of code that was probed.
func (f *periodFlags) findJumps(ctx context.Context, e *generators.Entry) ([]f2.Jump, error) {
	const longestUnasked = 4096 // bits
	if step := f.source.step; f.jumps == nil && (step == nil || step.Degree > longestUnasked) {
		return nil, nil
	}
	g, err := f2.Of(ctx, e)
	if err != nil {
		return nil, err
	}
	distances := f.jumps
	if distances == nil {
		// These are the distances of jump and long_jump in the xoshiro family.
		degree, one := uint(slices.Max(g.Polynomial())), big.NewInt(1)
		distances = []*big.Int{new(big.Int).Lsh(one, degree/2), new(big.Int).Lsh(one, 3*degree/4)}
	}
	jumps := make([]f2.Jump, len(distances))
	for i, distance := range distances {
		if jumps[i], err = g.Jump(ctx, distance); err != nil {
			return nil, err
		}
	}
	return jumps, nil
}
