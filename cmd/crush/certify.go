package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/certify"
	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report"
)

type certifyFlags struct {
	source    sourceFlags
	output    cli.Output
	work      battery.Options
	level     certify.Level
	use       certify.Use
	stateBits int
	rounds    int
	planOnly  bool
}

func certifyCommand() *cobra.Command {
	var c certifyFlags
	cmd := &cobra.Command{
		Use:   "certify SOURCE",
		Short: "Decide from theory and tests whether a source suits a stated use",
		Long: `Decide whether a source is good enough for a stated use: --draws values from
each of --parallel streams. The verdict rests on the theory that applies, on
batteries run on the output and on its low bits, and on tests between streams
and across seeds. The report gives the reasons, and the largest use that the
evidence supports. The plan and its expected time come first, on standard error.

` + sourceHelp,
		Example: `  crush certify philox4x32 --level quick
  crush certify splitmix64 --draws 2^28 --parallel 1 --output certificate.json
  crush certify 'exec:./mygen {seed}' --width 64 --state-bits 256
  crush certify mrg32k3a --level full --plan
  crush certify mrg32k3a --level full --shard 1/8 --output shard-1.json`,
		Args: cli.OneArgument(sourceArgument),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },

		ValidArgsFunction: cli.FirstOnly(sourceNames.OrFile),
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.Var(cli.Named(&c.level, "L"), "level", "quick, standard or full: seconds, minutes or\nhours (default standard)")
	f.Var(cli.Parsed(&c.use.Draws, "N", draws), "draws", "values that you will draw from each stream,\nas 2^30 or 1e12 (default 2^50)")
	f.Var(cli.Parsed(&c.use.Parallel, "K", parallel), "parallel", "parallel streams that you will use (default 8)")
	f.Var(cli.Parsed(&c.stateBits, "N", cli.Positive), "state-bits", "bits of state, if crush cannot find them out")
	f.Var(cli.Parsed(&c.rounds, "N", cli.Positive), "rounds", "seeds for BigCrush at level full (default 3)")
	f.BoolVar(&c.planOnly, "plan", false, "print the plan and its expected time, and stop")
	cli.Complete(cmd, "level", cli.NamesFrom(certify.Quick).One)
	c.source.add(cmd)
	withhold(cmd, "view", "interleave", "split")
	addWorkFlags(cmd, &c.work)
	c.output.AddWithJUnit(cmd)
	return cmd
}

func (c *certifyFlags) run(cmd *cobra.Command, name string) error {
	if err := refuseWithheld(cmd, "it chooses its own views and streams"); err != nil {
		return err
	}
	if c.planOnly && cmd.Flags().Changed("slurm") {
		return errors.New("--plan does no work, so it has none for --slurm; with --shard 1/N it gives the time of a shard")
	}
	src, err := c.source.open(cmd, name, wordWidth)
	if err != nil {
		return err
	}
	if err := checkWork(c.work, &c.source, &c.output); err != nil {
		return err
	}
	bar := cli.StartProgress(cmd)
	plan, err := certify.NewPlan(src, certify.Options{
		Level: c.level, Use: c.use, StateBits: c.stateBits, Seed: c.source.seed, Rounds: c.rounds,
		Shard: c.work.Shard, Checkpoint: c.work.Checkpoint, Workers: c.work.Workers, Memory: c.work.Memory, Progress: testProgress(bar),
		NoSample: c.work.NoSample, Hash: c.work.Hash,
	})
	if err != nil {
		return err
	}
	estimate := plan.Estimate(profile.Speed(cmd.Context(), src, c.source.seed))
	if c.planOnly {
		return c.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Plan(w, estimate) })
	}
	_ = report.Printer{}.Plan(cmd.ErrOrStderr(), estimate) // like progress, it is not worth the run
	cmd.PrintErrln()

	result, runErr := plan.Run(cmd.Context())
	bar.Stop()
	if result == nil || runErr != nil && !errors.Is(runErr, context.Canceled) && result.Statistics == 0 {
		return runErr // there is no result to keep
	}
	settled := []string{"--level", c.level.String()}
	if result.Profile.Seeded {
		settled = append(settled, "--seed", strconv.FormatUint(c.source.seed, 10))
	}
	result.Command = cli.CommandLine(cmd, []string{name}, settled...)
	return cli.Conclude(cmd, result.Verdict, runErr, c.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Certificate(w, result) }))
}

// draws reads a number of values, which may pass 2^64.
func draws(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if n, notWhole := number.Big(text); notWhole == nil {
		x, _ = n.Float64()
		err = nil
	}
	if err != nil || !(x >= 1) {
		return 0, fmt.Errorf("%q is not a number of at least 1, such as 1000000, 2^30 or 1e12", text)
	}
	return x, nil
}

func parallel(text string) (int64, error) {
	n, err := cli.PositiveCount(text)
	if n > math.MaxInt64 {
		return 0, fmt.Errorf("%s is too many streams", text)
	}
	return int64(n), err
}

// withhold hides flags of a source that a command has no use for.
func withhold(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		cmd.Flags().Lookup(name).Hidden = true
	}
}

// refuseWithheld says why a hidden flag does not apply, if one was given.
func refuseWithheld(cmd *cobra.Command, why string) error {
	var err error
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if f.Hidden {
			err = fmt.Errorf("%s takes no --%s: %s", cmd.Name(), f.Name, why)
		}
	})
	return err
}
