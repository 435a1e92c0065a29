package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/internal/text/number"
)

// addWorkFlags gives a command the flags that say how its work is shared out and
// kept. None of them changes a statistic, except --memory with --thorough. The command
// must have its RunE already.
func addWorkFlags(cmd *cobra.Command, opts *battery.Options) {
	f := cmd.Flags()
	f.Var(cli.Parsed(&opts.Workers, "N", cli.Positive), "workers", "tests that run at once (default: every core)")
	f.Var(cli.Parsed(&opts.Memory, "SIZE", number.Size), "memory", "memory budget (default: half of what is available)")
	f.Var(cli.Parsed(&opts.Shard, "I/N", battery.ParseShard), "shard", "do part I of N; \"crush report\" merges the parts")
	f.StringVar(&opts.Checkpoint, "checkpoint", "", "keep finished tests in `FILE`, and resume from it")
	cli.Complete(cmd, "checkpoint", cli.Files)
	addNoSample(cmd, &opts.NoSample)
	f.BoolVar(&opts.Hash, "hash", false, "record a file's SHA-256 even if it is over 256 MiB\nand the run reads little of it")
	addSlurmFlags(cmd)
}

func addNoSample(cmd *cobra.Command, noSample *bool) {
	cmd.Flags().BoolVar(noSample, "no-sample", false, "store none of the source's values in a result")
}

// checkWork refuses flags that would make shards or a checkpoint useless.
func checkWork(opts battery.Options, source *sourceFlags, output *cli.Output) error {
	if source.randomSeed && (opts.Checkpoint != "" || opts.Shard.Count > 0) {
		return errors.New("--shard and --checkpoint need the same seed each time, so it cannot be random")
	}
	if slices.ContainsFunc(output.Files, func(path string) bool { return filepath.Clean(path) == filepath.Clean(opts.Checkpoint) }) {
		return fmt.Errorf("%s cannot be both the checkpoint and an output", opts.Checkpoint)
	}
	return nil
}

// testProgress shows the progress of batteries on a bar.
func testProgress(bar *cli.ProgressBar) func(battery.Progress) {
	return func(p battery.Progress) {
		label := fmt.Sprintf("%d of %d tests", p.Done, p.Total)
		if p.Length > 0 {
			label = fmt.Sprintf("%8s", number.Bytes(p.Length))
		}
		bar.Set(label, p.Share)
	}
}
