package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/battery/symbols"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/internal/io/blocking"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report"
)

type runFlags struct {
	source   sourceFlags
	dist     distFlags
	output   cli.Output
	battery  string
	baseline baselineFlags
	thorough bool
	options  battery.Options
}

func runCommand() *cobra.Command {
	var r runFlags
	cmd := &cobra.Command{
		Use:   "run SOURCE",
		Short: "Run a battery of statistical tests on a source",
		Long: `Run a battery of statistical tests on a source, and give the p-value of each
statistic. A statistic fails if either of its tails is below 1e-10. Below 1e-3
it is suspect, and is retested on fresh data if there is more. The exit code is
0 for a pass, 1 for a failure, and 3 if none failed but some test did not run.

` + sourceHelp,
		Example: `  crush run c:mygen.c --battery crush
  crush run splitmix64
  crush run xorshift128plus --battery bigcrush --view low-reversed --tests 68,80
  crush run data.bin --battery rabbit --output result.json
  crush run rolls.txt --alpha 0.05
  crush run normals.txt --dist normal
  ./any-program | crush run - --battery smallcrush --width 64
  crush run 'exec:python3 mygen.py {seed}' --seed random`,
		Args: cli.OneArgument(sourceArgument),
		RunE: func(cmd *cobra.Command, args []string) error { return r.run(cmd, args[0]) },

		ValidArgsFunction: cli.FirstOnly(sourceNames.OrFile),
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringVarP(&r.battery, "battery", "b", "", "a `NAME` from \"crush list batteries\", or a TOML\nfile (default: smallcrush for a source that\ntakes a seed, else the stream battery)")
	f.Var(cli.Parsed(&r.options.Tests, "LIST", number.List), "tests", "run only these tests, such as 1,3-5")
	f.Var(cli.Named(&r.options.Streams, "MODE"), "streams", "how the tests get their data: independent, each\nfrom its own seed (default); sequential, one\nafter another (default for a pipe); or shared,\neach from the start (default for a file)")
	r.source.add(cmd)
	r.dist.add(cmd)
	f.Var(cli.Parsed(&r.options.Bytes, "SIZE", cli.SizeOrUnlimited), "bytes", "how much to read, if the battery has no fixed\nsize: 4096, 10MB, 1GiB, or unlimited")
	f.BoolVar(&r.thorough, "thorough", false, "run the stream battery with its slower tests too")
	f.Var(cli.Parsed(&r.options.Repeat, "N", cli.Positive), "repeat", "make N runs on fresh data, and test that their\np-values are uniform")
	f.BoolVar(&r.options.NoRetest, "no-retest", false, "do not retest suspect p-values on fresh data")
	f.Var(cli.Parsed(&r.options.Alpha, "LEVEL", battery.ParseAlpha), "alpha", "the significance level of the whole run, such as\n0.05 or 5%, for small samples; no retests")
	f.BoolVar(&r.options.FirstLevel, "first-level", false, "also give the p-value of each sequence of nist,\nand of each replication of a two-level test")
	cli.Complete(cmd, "battery", batteryNames.OrFile)
	cli.Complete(cmd, "streams", cli.NamesFrom(battery.Independent).One)
	r.baseline.add(cmd)
	addWorkFlags(cmd, &r.options)
	r.output.AddWithJUnit(cmd)
	return cmd
}

// namedBattery returns the battery that the flags name, or else that of a seeded source.
func (r *runFlags) namedBattery() (*battery.Battery, error) {
	if !r.thorough {
		return findBattery(cmp.Or(r.battery, "smallcrush"))
	}
	b := suites.ThoroughStream(r.options.Memory)
	r.battery = cmp.Or(r.battery, b.Name)
	if !strings.EqualFold(r.battery, b.Name) {
		return nil, fmt.Errorf("--thorough adds tests to the %s battery, and not to %s", b.Name, r.battery)
	}
	return b, nil
}

func (r *runFlags) run(cmd *cobra.Command, name string) error {
	b, err := r.namedBattery()
	if err != nil {
		return err
	}
	for _, path := range r.output.Files {
		if err := cli.CheckOutput(path, append(r.dist.files, r.battery, r.options.Checkpoint)...); err != nil {
			return err
		}
	}
	if err := r.baseline.check(); err != nil {
		return err
	}
	if r.baseline.path != "" {
		if r.options.Baseline, err = battery.ReadResult(r.baseline.path); err != nil {
			return err
		}
	}
	r.dist.asBits = r.dist.asBits || r.asksForBits(b)
	if err := r.dist.shape(&r.source); err != nil {
		return err
	}
	if r.readsItsSeed(b) {
		r.source.format.FirstSeed = r.source.seed
	}
	src, err := r.source.open(cmd, name, b.Width)
	if err != nil {
		return err
	}
	if r.battery == "" && (src.Info().Access != generators.Seeded && !external.IsCompiled(name) || r.dist.numeric() || symbols.Is(src)) {
		b = suites.Stream()
	}
	if b.ReadsOnce() && r.options.Streams != battery.DefaultStreams {
		cmd.PrintErrf("crush: %s reads the source once, so --streams is ignored\n", plain.Line(b.Name))
	}
	if err := checkWork(r.options, &r.source, &r.output); err != nil {
		return err
	}
	bar := cli.StartProgress(cmd)
	r.options.Seed, r.options.Progress, r.options.Judged = r.source.seed, testProgress(bar), r.live(cmd, bar)
	result, runErr := r.dist.run(cmd, name, b, src, r.options)
	bar.Stop()
	if result == nil || runErr != nil && !errors.Is(runErr, context.Canceled) && len(result.Skipped()) == len(result.Tests) {
		return runErr // there is no result to keep
	}
	runErr = cmp.Or(runErr, r.baseline.tighten(result))
	result.Command = r.replay(cmd, name, result)
	pointToEntropy(cmd, name, result.Noise)
	return cli.Conclude(cmd, result.Outcome(), runErr, r.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Run(w, result) }))
}

// readsItsSeed reports whether the tests read the stream of --seed itself, and not those of
// seeds that are derived from it.
func (r *runFlags) readsItsSeed(b *battery.Battery) bool {
	s := r.options.Streams
	return (s == battery.Shared || s == battery.Sequential || b.ReadsOnce()) && !r.source.randomSeed && r.source.interleave+r.options.Repeat == 0
}

// asksForBits reports whether the run names tests of bits, or goes on from one that had
// them. Data that looks like dice is then read as bits too, unless --dist says otherwise.
func (r *runFlags) asksForBits(b *battery.Battery) bool {
	o := r.options
	return r.battery != "" && b.Name != suites.Stream().Name ||
		len(o.Tests) > 0 && slices.Max(o.Tests) < battery.FirstOfLaw ||
		o.Baseline != nil && o.Baseline.Symbols == nil ||
		predatesSymbols(o.Checkpoint)
}

// predatesSymbols reports whether there is a checkpoint in the first format, all of whose
// runs read bits.
func predatesSymbols(checkpoint string) bool {
	const start = `{"crush_checkpoint":1,`
	return string(cli.Peek(checkpoint, int64(len(start)))) == start
}

// live returns the function that prints each length of a growing battery as it
// is judged: among the results if they are text, else as progress.
func (r *runFlags) live(cmd *cobra.Command, bar *cli.ProgressBar) func(battery.Length) {
	out, printer, first := cmd.OutOrStdout(), r.output.Printer(cmd), true
	asResult := r.output.Format == report.Text
	if !asResult {
		if out, printer = cmd.ErrOrStderr(), (report.Printer{}); !cli.IsTerminal(out) {
			return nil
		}
	}
	return func(l battery.Length) {
		bar.Stop()
		_ = printer.Length(out, l, first) // the report, which follows, meets any error again
		first, r.output.Live = false, asResult
	}
}

// findBattery returns a built-in battery, or the one in a TOML file.
func findBattery(name string) (*battery.Battery, error) {
	b, unknown := suites.Lookup(name)
	if unknown == nil {
		return b, nil
	}
	file, err := blocking.Open(name)
	switch {
	case err == nil:
		defer file.Close()
		return suites.Read(name, file)
	case strings.ContainsAny(name, `./\`) || errors.Is(err, context.Canceled):
		return nil, fmt.Errorf("cannot read the battery %s: %w", name, errors.Unwrap(err))
	}
	return nil, unknown
}

// replay returns the command line that gives the same run again.
func (r *runFlags) replay(cmd *cobra.Command, source string, result *battery.Result) string {
	settled := []string{"--battery", result.Battery}
	if result.Symbols != nil && !cmd.Flags().Changed("battery") {
		settled = nil
	}
	if result.Seeded {
		settled = append(settled, "--seed", strconv.FormatUint(result.Seed, 10))
	}
	if r.thorough {
		// One of its tests takes its size from the budget.
		settled = append(settled, cli.FlagWords(cmd.Flags().Lookup("memory"))...)
	}
	return cli.CommandLine(cmd, []string{source}, settled...)
}
