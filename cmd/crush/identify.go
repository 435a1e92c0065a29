package main

import (
	"context"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory/identify"
	"github.com/crush-rng/crush/theory/lattice"
	"github.com/crush-rng/crush/theory/period"
)

func identifyCommand() *cobra.Command {
	var source sourceFlags
	var output cli.Output
	var opts identify.Options
	cmd := &cobra.Command{
		Use:   "identify SOURCE",
		Short: "Recover a generator's linear structure from its output",
		Long: `Look in the first 4 MiB of a source for a recurrence over GF(2), a lagged
Fibonacci recurrence, an LCG, a lattice or a short cycle, and recover the
constants. Each finding is fitted to some values and confirmed on others. The
command gives no verdict, so it exits 0 whether it finds structure or not.

` + sourceHelp,
		Example: `  crush identify data.bin
  ./any-program | crush identify - --format json
  crush gen java --seed random | crush identify -`,
		Args: cli.OneArgument(sourceArgument),
		RunE: func(cmd *cobra.Command, args []string) error {
			src, err := source.open(cmd, args[0], wordWidth)
			if err != nil {
				return err
			}
			opts.Seed = source.seed
			found, err := identify.Of(cmd.Context(), src, opts)
			if err != nil {
				return err
			}
			info := src.Info()
			result := report.Identification{Source: info.Name, Reading: info.Reading, Result: found, Figures: recoveredFigures(cmd.Context(), src, found)}
			if info.Access == generators.Seeded {
				result.Seed = &opts.Seed
			}
			if err := cmd.Context().Err(); err != nil {
				return err
			}
			return output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Identification(w, result) })
		},

		ValidArgsFunction: cli.FirstOnly(sourceNames.OrFile),
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().Var(cli.Parsed(&opts.Bytes, "SIZE", number.Size), "bytes", "read at most this much (default and limit 4MiB)")
	source.add(cmd)
	output.Add(cmd)
	return cmd
}

// recoveredFigures hands each recovered generator to theory. A figure that is slow
// to come is left out: the theory commands have the time for it.
func recoveredFigures(ctx context.Context, src generators.Source, found *identify.Result) map[string]report.Figures {
	const patience = 2 * time.Second
	all := map[string]report.Figures{}
	for _, f := range found.Findings {
		e, err := catalogue.Lookup(f.Source)
		if err != nil {
			continue // no constants were recovered
		}
		var figures report.Figures
		limited, cancel := context.WithTimeout(ctx, patience)
		if l, err := lattice.Of(e); err == nil {
			figures.Rows, _ = l.Standard(limited)
		}
		figures.Period, _ = period.Of(limited, e)
		for _, form := range otherForms(src, f) {
			if own, err := period.Of(limited, form); err == nil && judgesOtherwise(own, figures.Period) {
				figures.Period, figures.PeriodOf = own, form.Name
			}
		}
		cancel()
		all[f.Source] = figures
	}
	return all
}

// otherForms returns the generators that may give the same values as the one that a
// finding names, the likeliest last. A period that is full for one form can be short
// for another.
func otherForms(src generators.Source, f identify.Finding) []*generators.Entry {
	var forms []*generators.Entry
	if e, err := catalogue.Lookup(f.Carry); err == nil {
		forms = append(forms, e)
	}
	if e := generators.Describe(src); e != nil {
		forms = append(forms, e)
	}
	return forms
}

// judgesOtherwise reports whether two results give one period different verdicts.
func judgesOtherwise(a, b period.Result) bool {
	return a.Period != nil && b.Period != nil && a.Period.Cmp(b.Period) == 0 && a.Verdict != b.Verdict
}
