package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/cmd/crush/internal/slurm"
	"github.com/crush-rng/crush/internal/text/number"
)

// addSlurmFlags lets a command that can be sharded go to Slurm in place of running.
func addSlurmFlags(cmd *cobra.Command) {
	var c slurm.Campaign
	f := cmd.Flags()
	f.Var(cli.Parsed(&c.Shards, "N", cli.Positive), "slurm", "submit N shards to Slurm; repeat the command to\nresubmit those missing, or to see the result")
	f.StringVar(&c.Dir, "slurm-dir", "", "a shared `DIR` for the shards (default crush-…)")
	cli.Complete(cmd, "slurm-dir", cli.Files)
	f.StringArrayVar(&c.Sbatch, "sbatch", nil, "an `OPTION` for sbatch, as in --sbatch=--time=60")
	runHere := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case c.Shards == 0 && (c.Dir != "" || c.Sbatch != nil):
			return errors.New("--slurm-dir and --sbatch need --slurm")
		case c.Shards == 0:
			return runHere(cmd, args)
		}
		if err := describeCampaign(&c, cmd, args); err != nil {
			return err
		}
		if err := rehearse(cmd, args, c.Shards, runHere); err != nil {
			return err
		}
		return submit(cmd, c)
	}
}

// describeCampaign shares the command line out between the shards and the merge.
func describeCampaign(c *slurm.Campaign, cmd *cobra.Command, args []string) (err error) {
	f := cmd.Flags()
	switch seed := f.Lookup("seed"); {
	case f.Changed("shard") || f.Changed("checkpoint"):
		return errors.New("--slurm sets --shard and --checkpoint itself")
	case seed != nil && seed.Value.String() == "random":
		return errors.New("--slurm needs the same seed each time, so it cannot be random")
	case slices.Contains(args, "-"):
		return errors.New("--slurm cannot send standard input to the jobs")
	}
	c.Work = append([]string{cmd.Name()}, args...)
	f.VisitAll(func(flag *pflag.Flag) {
		switch flag.Name {
		case "slurm", "slurm-dir", "sbatch":
		case "workers", "memory":
			c.Tuning = append(c.Tuning, cli.FlagWords(flag)...)
		case "format", "output", "baseline", "same-output":
			c.Report = append(c.Report, cli.FlagWords(flag)...)
		default:
			c.Work = append(c.Work, cli.FlagWords(flag)...)
		}
	})
	if c.Dir == "" {
		c.Dir = fmt.Sprintf("crush-%.4x", sha256.Sum256(fmt.Appendf(nil, "%q %d", c.Work, c.Shards)))
	}
	// "--sbatch '-p long'" is two words, and "--sbatch '--comment=a b'" one.
	var options []string
	for _, option := range c.Sbatch {
		if name, value, spaced := strings.Cut(option, " "); spaced && !strings.Contains(name, "=") {
			options = append(options, name, strings.TrimSpace(value))
		} else {
			options = append(options, option)
		}
	}
	c.Sbatch = options
	c.Program, err = os.Executable()
	return err
}

// rehearse finds wrong usage here rather than in every job. It runs the command
// under a context that has ended, so that it plans its work and does none.
func rehearse(cmd *cobra.Command, args []string, shards int, run func(*cobra.Command, []string) error) error {
	if _, err := battery.ParseShard(fmt.Sprintf("1/%d", shards)); err != nil {
		return err
	}
	ctx, stdout, stderr := cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr()
	defer func() {
		cmd.SetContext(ctx)
		cmd.SetOut(stdout)
		cmd.SetErr(stderr)
	}()
	ended, cancel := context.WithCancel(ctx)
	cancel()
	cmd.SetContext(ended)
	cmd.SetOut(io.Discard)
	cmd.SetErr(io.Discard)
	if files, ok := cmd.Flags().Lookup("output").Value.(pflag.SliceValue); ok {
		if err := files.Replace(nil); err != nil {
			return err
		}
	}
	err := run(cmd, args)
	if _, planned := errors.AsType[cli.ExitCode](err); planned || errors.Is(err, context.Canceled) {
		return nil
	}
	return err
}

// submit sends the missing shards to Slurm, or draws the result if none is missing.
func submit(cmd *cobra.Command, c slurm.Campaign) error {
	state, err := c.Submit(cmd.Context())
	if err != nil {
		return err
	}
	if len(state.Done) == c.Shards {
		args := append([]string{"report", "--output", c.ResultFile()}, c.Report...)
		for _, index := range state.Done {
			args = append(args, c.ShardFile(index))
		}
		return cli.ExitCode(crush(cmd.Context(), args, cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr()))
	}
	var text strings.Builder
	for _, part := range []struct {
		what   string
		shards []int
	}{{"Done", state.Done}, {"In the queue already", state.Queued}, {"Submitted as job " + state.Array, state.Submitted}} {
		if len(part.shards) > 0 {
			fmt.Fprintf(&text, "%s: shards %s of %d.\n", part.what, number.Ranges(part.shards), c.Shards)
		}
	}
	if state.Merge != "" {
		fmt.Fprintf(&text, "Job %s will merge them into %s.\n", state.Merge, c.ResultFile())
	}
	text.WriteString("Run the same command again to resubmit what is missing, or to see the result.\n")
	_, err = io.WriteString(cmd.OutOrStdout(), text.String())
	return err
}
