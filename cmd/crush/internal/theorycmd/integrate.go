package theorycmd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/text/suggest"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory/integrate"
	"github.com/crush-rng/crush/theory/points"
)

// integralFlags say what is integrated, and with how many points.
type integralFlags struct {
	integrand string
	dims      int
	scrambles []points.Randomisation
	options   integrate.Options
}

func (i *integralFlags) add(cmd *cobra.Command, integrandHelp, countHelp string) {
	f := cmd.Flags()
	f.StringVar(&i.integrand, "integrand", "", integrandHelp)
	f.VarP(cli.Parsed(&i.dims, "D", cli.Positive), "dims", "d", "the integrand's dimensions (default 2)")
	f.VarP(cli.Parsed(&i.options.Points, "N", cli.PositiveCount), "count", "n", countHelp)
	f.Var(cli.Parsed(&i.options.Replicates, "R", cli.Positive), "replicates", "independent estimates of the integral\n(default 32)")
	f.Var(cli.Parsed(&i.scrambles, "R", ParseRandomisations), "randomise", RandomiseHelp)
	cli.Complete(cmd, "integrand", integrandNames.One)
	cli.Complete(cmd, "randomise", RandomisationNames.List)
}

// prepare returns the integrand and the named rules.
func (i *integralFlags) prepare(cmd *cobra.Command, names ...string) (f integrate.Integrand, rules []integrate.Rule, err error) {
	if f, err = integrate.Lookup(i.integrand, cmp.Or(i.dims, 2)); err != nil {
		return f, nil, err
	}
	for _, name := range names {
		rule, err := i.rule(name, f.Dims)
		if err != nil {
			return f, nil, err
		}
		rules = append(rules, rule)
	}
	if i.scrambles != nil && !slices.ContainsFunc(rules, func(r integrate.Rule) bool { return r.Set != nil }) {
		return f, nil, errors.New("--randomise is for point sets; for all the points of a small generator, write GENERATOR+shift")
	}
	if cmd.Flags().Lookup("seed").Value.String() == "random" {
		cmd.PrintErrf("crush: seed %d\n", i.options.Seed)
	}
	return f, rules, nil
}

// rule reads a point set, a point set with its own randomisation, or a generator.
func (i *integralFlags) rule(name string, dims int) (rule integrate.Rule, err error) {
	rule = integrate.Rule{Name: name, Randomisations: i.scrambles}
	isSet := isConstruction(name)
	// A plus before a digit belongs to a number, such as 2^16+1.
	if at := strings.LastIndex(name, "+"); at >= 0 && strings.IndexAny(name[at+1:], "0123456789") != 0 {
		if _, notGenerator := cli.LookupGenerator(name); notGenerator != nil {
			if rule.Randomisations, err = ParseRandomisations(name[at+1:]); err != nil {
				return rule, err
			}
			name, isSet = name[:at], true
		}
	}
	if isSet {
		rule.Set, err = points.Lookup(strings.TrimPrefix(name, cli.GeneratorPrefix), dims)
		return rule, err
	}
	entry, err := cli.LookupGenerator(name)
	if errors.Is(err, catalogue.ErrUnknown) {
		var names []string
		for _, k := range points.Kinds() {
			names = append(names, k.Name)
		}
		for _, e := range catalogue.All() {
			names = append(names, e.Name)
		}
		err = suggest.Unknown("point set or generator", name, names)
	}
	return integrate.Rule{Name: name, Source: entry}, err
}

// watched returns the options, with a progress bar until stop is called.
func (i *integralFlags) watched(cmd *cobra.Command) (o integrate.Options, stop func()) {
	bar, o := cli.StartProgress(cmd), i.options
	o.Progress = func(done, total int) { bar.Set("integrating", float64(done)/float64(total)) }
	return o, bar.Stop
}

const ruleHelp = `  sobol, korobov:n=61,a=17  a point set: see "crush list point-sets"
  sobol+linear              a point set with the randomisation to use
  pcg64                     a generator, for plain Monte Carlo`

// Integrate returns the command integrate.
func Integrate() *cobra.Command {
	i := integralFlags{options: integrate.Options{Seed: 1}}
	var output cli.Output
	cmd := &cobra.Command{
		Use:   "integrate RULE",
		Short: "Estimate an integral, with its confidence interval",
		Long: `Estimate the integral of a standard test function over the unit cube, by Monte
Carlo or randomised quasi-Monte Carlo. Independent replicates give the standard
error and a confidence interval.

RULE is one of:
` + ruleHelp,
		Example: `  crush integrate sobol --integrand asian --dims 12
  crush integrate pcg64 --integrand gaussian -d 5 -n 10000 --level 0.99`,
		Args: cli.OneArgument("a point set or a generator, such as sobol or pcg64"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if i.integrand == "" {
				return errors.New(`integrate needs --integrand: see "crush list integrands"`)
			}
			if cmd.Flags().Changed("level") && i.options.Level == 0 {
				return errors.New("the level is 0, and must be between 0 and 1, such as 0.95")
			}
			f, rules, err := i.prepare(cmd, args[0])
			if err != nil {
				return err
			}
			options, stop := i.watched(cmd)
			estimate, err := integrate.Integral(cmd.Context(), f, rules[0], options)
			stop()
			if err != nil {
				return err
			}
			return output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Integral(w, estimate) })
		},

		ValidArgsFunction: cli.FirstOnly(PointSetNames.And(cli.GeneratorNames).One),
	}
	f := cmd.Flags()
	f.SortFlags = false
	i.add(cmd, "the function `NAME`: see \"crush list integrands\"", "points in a replicate (default: a whole rule,\nor up to 65536)")
	f.Float64Var(&i.options.Level, "level", 0, "the confidence level `P` (default 0.95)")
	f.Var(cli.Parsed(&i.options.Seed, "N", cli.NumberOrRandom), "seed", `a number, or "random" (default 1)`)
	f.Var(cli.Parsed(&i.options.Workers, "N", cli.Positive), "workers", "replicates at once (default: every core)")
	output.Add(cmd)
	return cmd
}

// AddConvergence gives compare its --integrand, and takes over the command when
// that is given. The other arguments are where compare keeps its flags.
func AddConvergence(cmd *cobra.Command, seed *uint64, workers *int, output *cli.Output) {
	var i integralFlags
	i.add(cmd, "compare errors in the integral of `NAME`: see\n\"crush list integrands\"", "the largest number of points (default 65536)")
	cmd.Long += "\n\nWith --integrand, it shows how the error of an integral falls with the number of\npoints, and each SOURCE is one of:\n" + ruleHelp
	cmd.Example += "\n  crush compare sobol halton pcg64 --integrand smooth -d 4 -o error.html"
	own := []string{"dims", "count", "replicates", "randomise"}
	compareSources := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if !cmd.Flags().Changed("integrand") {
			if name := cli.FirstGiven(cmd, own...); name != "" {
				return fmt.Errorf("--%s needs --integrand", name)
			}
			return compareSources(cmd, args)
		}
		cmd.Flags().Visit(func(f *pflag.Flag) {
			if !slices.Contains(append(own, "integrand", "seed", "workers", "format", "output"), f.Name) {
				err = fmt.Errorf("--%s does not apply with --integrand", f.Name)
			}
		})
		if err != nil {
			return err
		}
		if len(args) == 0 {
			args = []string{"sobol", "halton", "pcg64"}
		}
		i.options.Seed, i.options.Workers = *seed, *workers
		f, rules, err := i.prepare(cmd, args...)
		if err != nil {
			return err
		}
		options, stop := i.watched(cmd)
		result, err := integrate.Converge(cmd.Context(), f, rules, options)
		stop()
		if err != nil {
			return err
		}
		return output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Convergence(w, result) })
	}
}

// ListIntegrands returns the command list integrands.
func ListIntegrands() *cobra.Command {
	return cli.List("integrands", "List the standard integrands",
		`List the test functions on the unit cube that the --integrand flag of integrate
and compare takes.`, func(p report.Printer, w io.Writer) error {
			return p.Integrands(w, integrate.Kinds())
		})
}
