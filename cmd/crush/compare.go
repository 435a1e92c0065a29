package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/compare"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/cmd/crush/internal/theorycmd"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report"
)

type compareFlags struct {
	source    sourceFlags
	output    cli.Output
	work      battery.Options
	all, rank bool
	families  []string
	batteries []string
	bytes     int64
}

func compareCommand() *cobra.Command {
	var c compareFlags
	cmd := &cobra.Command{
		Use:   "compare SOURCE...",
		Short: "Set several sources side by side in one table",
		Long: `Set several sources side by side: their failures in each battery, the length at
which they fail the stream battery, and their figure of merit, period, state
size and speed.

` + sourceHelp + `
  result.json               a stored run, certificate or comparison

A range, FIRST..LAST or FIRST..LAST..STEP, sweeps a family's parameter or a
macro of a C file. The members are ranked by the bytes to their first failure.`,
		Example: `  crush compare mt19937 pcg64 'exec:./mygen {seed}'
  crush compare --family LCG --battery smallcrush,crush
  crush compare --all --output catalogue.md
  crush compare xorshift:w=32,a=1..31,b=17,c=5
  crush compare c:mygen.c,define=ROUNDS=1..8 --bytes 256MiB
  crush compare old.json new.json`,
		RunE: c.run,

		ValidArgsFunction: sourceNames.And(theorycmd.PointSetNames).OrFile,
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.BoolVar(&c.all, "all", false, "compare the whole catalogue")
	f.Var(cli.Parsed(&c.families, "LIST", commaList), "family", "compare these families of \"crush list generators\"")
	f.VarP(cli.Parsed(&c.batteries, "LIST", commaList), "battery", "b", "the batteries (default smallcrush,rabbit,stream,\nor for a sweep stream)")
	f.Var(cli.Parsed(&c.bytes, "SIZE", number.Size), "bytes", "how much the stream battery reads (default 2GiB)")
	f.BoolVar(&c.rank, "rank", false, "rank by bytes to first failure, as a sweep does")
	cli.Complete(cmd, "family", cli.Choices(familyNames).List)
	cli.Complete(cmd, "battery", batteryNames.List)
	c.source.add(cmd)
	withhold(cmd, "interleave", "split")
	addWorkFlags(cmd, &c.work)
	c.output.AddWithJUnit(cmd)
	theorycmd.AddConvergence(cmd, &c.source.seed, &c.work.Workers, &c.output)
	return cmd
}

func commaList(text string) ([]string, error) {
	items := strings.Split(text, ",")
	if slices.Contains(items, "") {
		return nil, fmt.Errorf("%q has an empty name", text)
	}
	return items, nil
}

func (c *compareFlags) run(cmd *cobra.Command, args []string) error {
	if err := errors.Join(refuseWithheld(cmd, `"crush certify" tests streams against each other`), checkWork(c.work, &c.source, &c.output)); err != nil {
		return err
	}
	chosen, err := c.choose(cmd, args)
	if err != nil {
		return err
	}
	result, runErr := c.compare(cmd, chosen)
	if result == nil {
		return runErr
	}
	for i := 0; c.work.NoSample && i < len(result.Rows); i++ {
		for _, r := range result.Rows[i].Results {
			r.DropSample() // a stored one may have it
		}
	}
	var settled []string
	if chosen.fresh() {
		settled = []string{"--seed", strconv.FormatUint(c.source.seed, 10)}
	}
	if c.batteries != nil {
		settled = append(settled, "--battery", strings.Join(c.batteries, ","))
	}
	result.Command = cli.CommandLine(cmd, args, settled...)
	return cli.Conclude(cmd, result.Verdict, runErr, c.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Comparison(w, result) }))
}

// compare tests the sources, and sets them under the stored rows.
func (c *compareFlags) compare(cmd *cobra.Command, chosen *compared) (*compare.Comparison, error) {
	switch {
	case !chosen.fresh() && len(chosen.stored) == 0:
		return nil, fmt.Errorf("compare needs sources, stored results, --all or --family; see %s --help", cmd.CommandPath())
	case len(chosen.stored) > 0 && c.work.Shard.Count > 0:
		return nil, errors.New("--shard splits the testing of sources: add the stored results once the shards are merged")
	case !chosen.fresh():
		for _, name := range []string{"battery", "bytes", "seed", "view", "checkpoint"} {
			if cmd.Flags().Changed(name) {
				return nil, fmt.Errorf("--%s is for sources that are tested now, and these are all stored results", name)
			}
		}
		return chosen.join(&compare.Comparison{Ranked: c.rank})
	}
	opts := compare.Options{
		Bytes: c.bytes, View: c.source.view, Seed: c.source.seed, Rank: c.rank, Open: c.memberOpener(cmd),
		Shard: c.work.Shard, Checkpoint: c.work.Checkpoint, Workers: c.work.Workers, Memory: c.work.Memory,
		NoSample: c.work.NoSample, Hash: c.work.Hash,
	}
	for _, name := range c.batteries {
		b, err := findBattery(name)
		if err != nil {
			return nil, err
		}
		opts.Batteries = append(opts.Batteries, b)
	}
	if c.source.randomSeed {
		cmd.PrintErrf("crush: seed %d\n", opts.Seed)
	}
	bar := cli.StartProgress(cmd)
	defer bar.Stop()
	opts.Progress = testProgress(bar)
	result, runErr := chosen.test(cmd.Context(), opts)
	if result == nil || len(chosen.stored) == 0 {
		return result, runErr
	}
	result, err := chosen.join(result)
	return result, errors.Join(runErr, err)
}
