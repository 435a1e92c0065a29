package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/entropy"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report"
)

type entropyFlags struct {
	source   sourceFlags
	output   cli.Output
	baseline string
	bytes    int64
	options  entropy.Options
}

func entropyCommand() *cobra.Command {
	var e entropyFlags
	cmd := &cobra.Command{
		Use:   "entropy SOURCE",
		Short: "Estimate the min-entropy of raw noise",
		Long: `Estimate the min-entropy of raw noise, by NIST SP 800-90B. A sample is a byte,
unless --width, --bits or --unpack says otherwise, or the data is text. The
command exits 0 whatever the estimate, and 1 only if a check that you ask for
fails: --claim, --iid, --restart or --baseline.

` + sourceHelp,
		Example: `  crush entropy noise.bin
  crush entropy noise.bin --bits 4 --claim 1.5 --output report.html
  crush entropy adc.bin --width 16 --iid
  crush entropy restarts.bin --restart --initial 1.5`,
		Args: cli.OneArgument(sourceArgument),
		RunE: func(cmd *cobra.Command, args []string) error { return e.run(cmd, args[0]) },

		ValidArgsFunction: cli.FirstOnly(sourceNames.OrFile),
	}
	f, o := cmd.Flags(), &e.options
	f.SortFlags = false
	f.Var(cli.Parsed(&o.Claim, "H", parseEntropy), "claim", "fail if the estimate is below H bits per sample,\nand run the health tests for H")
	f.Var(cli.Parsed(&o.HealthAlpha, "P", parseChance), "health-alpha", "the false-alarm probability of the health tests\n(default 2^-20)")
	f.BoolVar(&o.IID, "iid", false, "fail unless the samples are independent and\nidentically distributed, and estimate them as such")
	f.BoolVar(&o.Restart, "restart", false, "run the restart tests, on 1,000 samples from\neach of 1,000 restarts")
	f.Var(cli.Parsed(&o.Initial, "H", parseEntropy), "initial", "the initial estimate for the restart tests\n(default: the claim)")
	f.Var(cli.Parsed(&o.Conditioner, "C", entropy.ParseConditioner), "conditioner", "the conditioning component, by its samples in and\nbits out, as in=512,out=256; also width=BITS, and\nestimate=H if it is not vetted")
	f.Var(cli.Parsed(&o.Window, "N", parseSamples), "window", "samples in each window that gets an estimate of\nits own (default: 100,000 or more)")
	f.BoolVar(&o.Thorough, "thorough", false, "give all ten estimators to each window and each\nbit, not just the five quick ones")
	f.Var(cli.Parsed(&o.Samples, "N", parseSamples), "samples", "read at most N samples (default: all of a file,\n10 million of a pipe, a million of a generator)")
	f.Var(cli.Parsed(&e.bytes, "SIZE", number.Size), "bytes", "read at most SIZE bytes of values")
	f.Var(cli.Parsed(&o.Unpack, "N", cli.Positive), "unpack", "the values are packed samples of N bits each")
	e.source.add(cmd)
	f.StringVar(&e.baseline, "baseline", "", "fail only on regressions from this stored `RESULT`")
	cli.Complete(cmd, "baseline", cli.Files)
	addTolerance(cmd, &o.Tolerance)
	addNoSample(cmd, &o.NoSample)
	f.Var(cli.Parsed(&o.Workers, "N", cli.Positive), "workers", "cores to use (default: all)")
	f.Var(cli.Parsed(&o.Memory, "SIZE", number.Size), "memory", "memory budget (default: half of what is available)")
	f.Var(cli.Parsed(&o.Shard, "I/N", battery.ParseShard), "shard", "do part I of N; \"crush report\" merges the parts")
	e.output.AddWithJUnit(cmd)
	return cmd
}

func addTolerance(cmd *cobra.Command, tolerance *float64) {
	cmd.Flags().Var(cli.Parsed(tolerance, "SHARE", parseShare), "tolerance", "how far the min-entropy may fall below the\nbaseline's (default 20%)")
}

func (e *entropyFlags) run(cmd *cobra.Command, name string) (err error) {
	o := e.options
	switch {
	case e.bytes > 0 && o.Samples > 0:
		return errors.New("--bytes and --samples both say how much to read: give one")
	case e.baseline != "":
		if o.Baseline, err = entropy.Read(e.baseline); err != nil {
			return err
		}
	case o.Tolerance > 0:
		return errors.New("--tolerance needs --baseline")
	}
	if err := checkWork(battery.Options{Shard: o.Shard}, &e.source, &e.output); err != nil {
		return err
	}
	e.source.format.Samples, e.source.ownSeed = true, o.IID
	src, err := e.source.open(cmd, name, 8)
	if err != nil {
		return err
	}
	info := src.Info()
	if e.source.format.Bits > 0 {
		o.Bits = info.Bits
	}
	if e.bytes > 0 {
		o.Samples = samplesIn(e.bytes, info, o.Unpack)
	}
	bar := cli.StartProgress(cmd)
	o.Seed, o.Progress = e.source.seed, func(p entropy.Progress) {
		label := fmt.Sprintf("%d of %d parts", p.Done, p.Total)
		if p.Shuffles > 0 {
			label += fmt.Sprintf(", %d shuffles", p.Shuffles)
		}
		bar.Set(label, float64(p.Done)/float64(p.Total))
	}
	result, err := entropy.Assess(cmd.Context(), src, o)
	bar.Stop()
	if err != nil {
		return err
	}
	var settled []string
	if result.Seed != nil {
		settled = []string{"--seed", strconv.FormatUint(*result.Seed, 10)}
	}
	result.Command = cli.CommandLine(cmd, []string{name}, settled...)
	if e.output.Format != report.Text {
		// Opening the source has printed its own, which come last.
		for _, warning := range result.Warnings[:len(result.Warnings)-len(info.Warnings)] {
			cmd.PrintErrln("crush: warning:", plain.Line(warning))
		}
	}
	return cli.Conclude(cmd, result.Outcome(), e.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Entropy(w, result) }))
}

// samplesIn returns the samples in so many bytes of values, and at least 1.
func samplesIn(bytes int64, info generators.Info, unpack int) int {
	samples := min(bytes/int64(info.Width/8), math.MaxInt32)
	if unpack > 0 {
		samples = samples * int64(info.Bits) / int64(unpack)
	}
	return int(max(samples, 1))
}

func parseSamples(text string) (int, error) {
	n, err := cli.PositiveCount(text)
	if err != nil {
		return 0, fmt.Errorf("%q is not a number of samples, such as 1000000 or 2^20", text)
	}
	return int(min(n, math.MaxInt32)), nil
}

func parseEntropy(text string) (float64, error) {
	h, err := strconv.ParseFloat(text, 64)
	if err != nil || !(h > 0) {
		return 0, fmt.Errorf("%q is not a number of bits above 0, such as 1.5", text)
	}
	return h, nil
}

func parseChance(text string) (float64, error) {
	digits, isPower := strings.CutPrefix(text, "2^")
	p, err := strconv.ParseFloat(digits, 64)
	if isPower {
		p = math.Exp2(p)
	}
	if err != nil || !(p > 0) {
		return 0, fmt.Errorf("%q is not a probability such as 2^-30 or 1e-9", text)
	}
	return p, nil
}

// parseShare gives the least share for 0, which in the options stands for the default.
func parseShare(text string) (float64, error) {
	digits, isPercent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(digits, 64)
	if isPercent {
		share /= 100
	}
	if err != nil || !(share >= 0 && share < 1) {
		return 0, fmt.Errorf("%q is not a share below 1, such as 0.1 or 10%%", text)
	}
	return max(share, 1e-9), nil
}
