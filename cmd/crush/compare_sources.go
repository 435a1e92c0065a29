package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/battery/compare"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// compared is what the arguments of compare name.
type compared struct {
	sources []generators.Source
	// swept are the names that have a range.
	swept []string
	// stored are the rows of stored results. Ranked and invalid come from the
	// comparisons among those.
	stored  []compare.Row
	ranked  bool
	invalid []compare.Invalid
}

// fresh reports whether anything is to be tested now.
func (c *compared) fresh() bool { return len(c.sources)+len(c.swept) > 0 }

func (c *compared) test(ctx context.Context, opts compare.Options) (*compare.Comparison, error) {
	if len(c.swept) > 0 {
		return compare.Sweep(ctx, c.swept, c.sources, opts)
	}
	return compare.Run(ctx, c.sources, opts)
}

// join sets what was tested now under the stored rows. The whole is ranked if a part was.
func (c *compared) join(tested *compare.Comparison) (*compare.Comparison, error) {
	whole, err := compare.Join(slices.Concat(c.stored, tested.Rows)...)
	if err != nil {
		return nil, err
	}
	whole.AddInvalid(slices.Concat(c.invalid, tested.Invalid)...)
	if c.ranked || tested.Ranked {
		whole.Rank()
	}
	return whole, nil
}

// addStored takes in the rows of a stored result.
func (c *compared) addStored(ctx context.Context, path string) error {
	s, err := readStored(path)
	if err != nil {
		return err
	}
	var row compare.Row
	switch {
	case s.assessment != nil:
		return fmt.Errorf("%s is a %s, which has no place in a comparison", path, s.kind())
	case s.shard().Count > 0:
		return fmt.Errorf(`%s is only shard %s: merge the shards first, with "crush report"`, path, s.shard())
	case s.comparison != nil:
		c.stored, c.invalid = append(c.stored, s.comparison.Rows...), append(c.invalid, s.comparison.Invalid...)
		c.ranked = c.ranked || s.comparison.Ranked
		return nil
	case s.certificate != nil:
		row, err = compare.RowOfCertificate(ctx, s.certificate)
	default:
		row, err = compare.RowOf(ctx, s.run)
	}
	c.stored = append(c.stored, row)
	return err
}

// choose reads the arguments, and the flags that add to them.
func (c *compareFlags) choose(cmd *cobra.Command, args []string) (chosen *compared, err error) {
	chosen = new(compared)
	for _, name := range args {
		switch bare := strings.TrimPrefix(name, cli.GeneratorPrefix); {
		case compare.HasRange(bare):
			chosen.swept = append(chosen.swept, bare)
		case isStoredResult(name):
			err = chosen.addStored(cmd.Context(), name)
		default:
			var src generators.Source
			src, err = c.open(cmd, name)
			chosen.sources = append(chosen.sources, src)
		}
		if err != nil {
			return nil, err
		}
	}
	chosen.sources, err = c.addCatalogue(chosen.sources)
	return chosen, err
}

// find returns a source without its view, so that a generator keeps its structure.
// The flags that describe input values leave the generators among them alone.
func (c *compareFlags) find(cmd *cobra.Command, name string) (generators.Source, error) {
	if name == "-" {
		return nil, errors.New(`standard input can be read only once: store a result with "crush run - --output FILE.json", and compare that`)
	}
	var flags sourceFlags
	if _, err := cli.LookupGenerator(name); err != nil {
		flags.format = c.source.format
	}
	return flags.find(cmd, name, wordWidth)
}

// open is find with the source's warnings.
func (c *compareFlags) open(cmd *cobra.Command, name string) (generators.Source, error) {
	src, err := c.find(cmd, name)
	if err != nil {
		return nil, err
	}
	for _, warning := range src.Info().Warnings {
		cmd.PrintErrf("crush: warning: %s: %s\n", plain.Line(name), plain.Line(warning))
	}
	return src, nil
}

// memberOpener opens members as other sources are opened. It gives a warning only once,
// as the members of a sweep tend to share theirs.
func (c *compareFlags) memberOpener(cmd *cobra.Command) func(context.Context, string) (generators.Source, error) {
	var mu sync.Mutex
	warned := map[string]bool{}
	return func(_ context.Context, name string) (generators.Source, error) {
		src, err := c.find(cmd, name)
		if err != nil {
			return nil, err
		}
		mu.Lock()
		defer mu.Unlock()
		for _, warning := range src.Info().Warnings {
			if !warned[warning] {
				cmd.PrintErrf("crush: warning: %s, and perhaps other members: %s\n", plain.Line(name), plain.Line(warning))
			}
			warned[warning] = true
		}
		return src, nil
	}
}

// addCatalogue adds the generators that --all and --family choose, but for those
// that are there already.
func (c *compareFlags) addCatalogue(sources []generators.Source) ([]generators.Source, error) {
	var known []string
	for _, e := range catalogue.All() {
		if !slices.Contains(known, e.Family) {
			known = append(known, e.Family)
		}
		chosen := c.all || slices.ContainsFunc(c.families, isFamily(e.Family))
		if chosen && !slices.ContainsFunc(sources, func(src generators.Source) bool { return src.Info().Name == e.Name }) {
			sources = append(sources, e)
		}
	}
	for _, family := range c.families {
		if !slices.ContainsFunc(known, isFamily(family)) {
			return nil, suggest.Unknown("family", family, known)
		}
	}
	return sources, nil
}

// isFamily matches the name of a family in any case, and with hyphens for spaces.
func isFamily(name string) func(string) bool {
	return func(other string) bool {
		return strings.EqualFold(strings.ReplaceAll(name, " ", "-"), strings.ReplaceAll(other, " ", "-"))
	}
}
