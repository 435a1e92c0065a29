package main

//go:generate go test -run TestReferencePagesAreCurrent -rewrite

import (
	"errors"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/cmd/crush/internal/theorycmd"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report"
)

func listCommand() *cobra.Command {
	cmd := cli.Group("list", "List the generators, batteries, tests and other built-in names",
		listGeneratorsCommand(),
		cli.List("families", "List the families of generators, and their parameters",
			`List the parametric families of generators. A member with your own constants,
such as lcg:m=2^31,a=65539,c=0, serves as a source in any command.`, func(p report.Printer, w io.Writer) error {
				return p.Families(w, catalogue.Families())
			}),
		theorycmd.ListPointSets(),
		listDistributionsCommand(), theorycmd.ListIntegrands(),
		listTestsCommand(),
		cli.List("batteries", "List the batteries, and the data, memory and time of each",
			`List the batteries of tests that "crush run --battery" takes: what each is for,
and the data, memory and time that it needs.`, func(p report.Printer, w io.Writer) error {
				return p.Batteries(w, suites.All())
			}))
	cmd.Long = `List what is built into crush, under the names that the other commands take.
Each list can also be written as JSON, Markdown, CSV or HTML.`
	cmd.Example = `  crush list generators
  crush list tests --battery crush
  crush list batteries --format json`
	return cmd
}

func listTestsCommand() *cobra.Command {
	var name string
	var bytes int64
	cmd := cli.List("tests", "List the kinds of test, or the tests of one battery",
		`List the kinds of statistical test, with what each detects and the parameters
that a battery file can set. With --battery, list the tests of that battery
instead, under the numbers that "crush run --tests" takes.`, func(p report.Printer, w io.Writer) error {
			if name == "" {
				if bytes != 0 {
					return errors.New("--bytes needs --battery")
				}
				return p.TestKinds(w, suites.Kinds())
			}
			b, err := findBattery(name)
			if err != nil {
				return err
			}
			rows, err := b.RowsAt(bytes)
			if err != nil {
				return err
			}
			return p.BatteryTests(w, rows)
		})
	cmd.Example += "\n  crush list tests --battery rabbit --bytes 1MiB"
	cmd.Flags().StringVarP(&name, "battery", "b", "", "list the tests of the battery with this `NAME`")
	cli.Complete(cmd, "battery", batteryNames.OrFile)
	cmd.Flags().Var(cli.Parsed(&bytes, "SIZE", number.Size), "bytes", "how much the battery reads, if it has no fixed size")
	return cmd
}

func listGeneratorsCommand() *cobra.Command {
	var output cli.Output
	var details, speed bool
	cmd := &cobra.Command{
		Use:   "generators [NAME...]",
		Short: "List the built-in generators, or describe some in full",
		Long: `List the built-in generators, with their family, output size, state size and
period. Given names, describe those in full: their seeding, where they are used,
the paper that defines them, and what their output was checked against.`,
		Example: `  crush list generators
  crush list generators --speed
  crush list generators mt19937 pcg64`,
		RunE: func(cmd *cobra.Command, names []string) error {
			entries, err := chosenGenerators(names)
			if err != nil {
				return err
			}
			var speeds map[string]float64
			if speed {
				speeds = map[string]float64{}
				for _, e := range entries {
					speeds[e.Name] = e.Speed(25 * time.Millisecond)
				}
			}
			return output.Write(cmd, func(p report.Printer, w io.Writer) error {
				if details || len(names) > 0 {
					return p.GeneratorDetails(w, entries, speeds)
				}
				return p.Generators(w, entries, speeds)
			})
		},

		ValidArgsFunction: cli.GeneratorNames.One,
	}
	cmd.Flags().BoolVar(&speed, "speed", false, "measure the speed of each on this machine")
	cmd.Flags().BoolVar(&details, "details", false, "describe each in full")
	output.Add(cmd)
	return cmd
}

// chosenGenerators returns the named generators, or all if none is named.
func chosenGenerators(names []string) ([]*generators.Entry, error) {
	if len(names) == 0 {
		return catalogue.All(), nil
	}
	entries := make([]*generators.Entry, len(names))
	for i, name := range names {
		var err error
		if entries[i], err = cli.LookupGenerator(name); err != nil {
			return nil, err
		}
	}
	return entries, nil
}
