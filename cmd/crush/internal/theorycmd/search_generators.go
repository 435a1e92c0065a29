package theorycmd

import (
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report"
	"github.com/crush-rng/crush/theory/search"
)

const seedOfCandidates = "seed for drawing the candidates: a number, or\n\"random\" (default 1)"

// generatorSearchFlags are those of every search for a generator.
type generatorSearchFlags struct {
	workers int
	limit   cli.TimeLimit
	output  cli.Output
}

func (s *generatorSearchFlags) add(cmd *cobra.Command) {
	cmd.Flags().Var(cli.Parsed(&s.workers, "N", cli.Positive), "workers", "candidates at once (default: every core)")
	s.limit.Add(cmd)
	s.output.Add(cmd)
}

// options returns those of a search that shows its progress on the bar.
func (s *generatorSearchFlags) options(bar *cli.ProgressBar) search.Options {
	return search.Options{Workers: s.workers, Progress: counting(bar, "candidates")}
}

// multiplierFlags are those that the searches for LCGs and MRGs share.
type multiplierFlags struct {
	generatorSearchFlags
	search search.Multipliers
	// dims is one number, or a range as spectral takes it.
	dims []int
}

func (m *multiplierFlags) add(cmd *cobra.Command, defaultDims string) {
	s, f := &m.search, cmd.Flags()
	s.Tries, s.Seed, s.Keep = 100_000, 1, 10
	f.VarP(cli.Parsed(&s.Modulus, "M", number.Big), "modulus", "m", "the modulus, such as 2^64 or 2^31-1")
	f.Var(cli.Parsed(&s.Below, "A", number.Big), "below", "only multipliers below A")
	f.Var(cli.Parsed(&m.dims, "T", cli.SmallSet), "dims", "rank by the worst merit up to T dimensions\n(default "+defaultDims+")")
	f.Var(cli.Parsed(&s.Tries, "N", cli.Positive), "tries", "candidates to draw at random, or all if there\nare no more than N (default 100000)")
	f.Var(cli.Parsed(&s.Seed, "N", cli.NumberOrRandom), "seed", seedOfCandidates)
	f.Var(cli.Parsed(&s.Keep, "N", cli.Positive), "keep", "how many of the best to list (default 10)")
	m.generatorSearchFlags.add(cmd)
}

// setDimensions takes the most dimensions from --dims, or else the default. A search
// looks at all of them past the order, so it refuses a list that leaves some out.
func (m *multiplierFlags) setDimensions() error {
	const usual, past = 8, 4
	s, order := &m.search, 1
	if s.Lags != nil {
		order = s.Lags[len(s.Lags)-1]
	}
	if m.dims == nil {
		s.Dimensions = max(usual, order+past)
		return nil
	}
	first, last := m.dims[0], m.dims[len(m.dims)-1]
	if first < last && (first > order+1 || len(m.dims) <= last-first) {
		return fmt.Errorf("--dims: a search ranks by every dimension from %d up, so give only the most, %d", order+1, last)
	}
	s.Dimensions = last
	return nil
}

func (m *multiplierFlags) run(cmd *cobra.Command) error {
	if m.search.Modulus == nil {
		return fmt.Errorf("%s needs --modulus; see %s --help", cmd.Name(), cmd.CommandPath())
	}
	if err := m.setDimensions(); err != nil {
		return err
	}
	ctx, cancel := m.limit.Start(cmd)
	defer cancel()
	bar := cli.StartProgress(cmd)
	r, err := m.search.Run(ctx, m.options(bar))
	bar.Stop()
	if err != nil {
		return m.limit.Explain(cmd, err)
	}
	return cli.UnlessPartial(m.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Multipliers(w, m.search, r) }), r.Tried == r.Planned)
}

func searchLCGCommand() *cobra.Command {
	var m multiplierFlags
	cmd := &cobra.Command{
		Use:   "lcg",
		Short: "Find LCG multipliers with full period and a good lattice",
		Long: `Search for multipliers of a linear congruential generator with a given modulus.
Those that give the full period are ranked by their worst figure of merit in the
spectral test.`,
		Example: `  crush theory search lcg --modulus 2^64
  crush theory search lcg --modulus 2^31-1 --below 46341
  crush theory search lcg --modulus 2^128 --increment 0 --dims 16 --seed 7`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if n := m.search.Modulus; m.search.Increment == nil && n != nil && int(n.TrailingZeroBits()) == n.BitLen()-1 {
				m.search.Increment = big.NewInt(1)
			}
			return m.run(cmd)
		},
	}
	cmd.Flags().Var(cli.Parsed(&m.search.Increment, "C", number.Big), "increment", "the increment (default: 1 if the modulus is a\npower of two, else 0)")
	m.add(cmd, "8")
	return cmd
}

func searchMRGCommand() *cobra.Command {
	var m multiplierFlags
	cmd := &cobra.Command{
		Use:   "mrg",
		Short: "Find MRG multipliers with full period and a good lattice",
		Long: `Search for multipliers of a multiple recursive generator with a given modulus,
and a given order or lags. Those that give the full period are ranked by their
worst figure of merit in the spectral test.`,
		Example: `  crush theory search mrg --modulus 2^31-1 --order 3
  crush theory search mrg --modulus 2^31-1 --lags 1,5 --dims 12`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := cli.AtMostOne(cmd, "order", "lags"); err != nil {
				return err
			}
			if m.search.Lags == nil {
				return errors.New("mrg needs --order or --lags; see crush theory search mrg --help")
			}
			return m.run(cmd)
		},
	}
	cmd.Flags().Var(cli.Parsed(&m.search.Lags, "K", func(text string) ([]int, error) {
		if _, err := cli.Positive(text); err != nil {
			return nil, err
		}
		return cli.SmallSet("1-" + text)
	}), "order", "search for all the multipliers a1 to aK")
	cmd.Flags().Var(cli.Parsed(&m.search.Lags, "LIST", cli.SmallSet), "lags", "search for those at these lags, such as 1,5")
	m.add(cmd, "the order plus 4, and at least 8")
	return cmd
}

func searchXorshiftCommand() *cobra.Command {
	var flags generatorSearchFlags
	s, keep := search.Xorshifts{Width: 32}, 0
	cmd := &cobra.Command{
		Use:   "xorshift",
		Short: "Find every xorshift triple with full period",
		Long: `Find every triple of shifts (left, right, left) that gives a one-word xorshift
generator the full period. They are ranked by their total gap in
equidistribution, and then by the weight of their characteristic polynomial.`,
		Example: `  crush theory search xorshift
  crush theory search xorshift --width 64 --keep 10`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx, cancel := flags.limit.Start(cmd)
			defer cancel()
			bar := cli.StartProgress(cmd)
			r, err := s.Run(ctx, flags.options(bar))
			bar.Stop()
			if err != nil {
				return err
			}
			return cli.UnlessPartial(flags.output.Write(cmd, func(p report.Printer, w io.Writer) error { return p.Xorshifts(w, s, r, keep) }), r.Exhaustive)
		},
	}
	cmd.Flags().Var(cli.Parsed(&s.Width, "W", cli.Positive), "width", "bits in the word, up to 64 (default 32)")
	cmd.Flags().Var(cli.Parsed(&keep, "N", cli.Positive), "keep", "how many of the best to list (default: all)")
	flags.add(cmd)
	return cmd
}
