package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/sampler"
	"github.com/crush-rng/crush/battery/symbols"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/generators/variates/models"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/text/args"
)

// lawFlags say which law the numbers of a run should follow.
type lawFlags struct {
	// At most one of these is set.
	law     *law.Law
	vectors *sampler.NormalVectors
	// symbols says which outcomes, shuffles, draws or tokens the source has.
	symbols string
	// plain is set if the source is to be read as bits, whatever it looks like.
	plain bool
	// method is how to draw from a generator, and files are those that the law may name.
	method variates.Method
	files  []string
	values uint64
	bits   int
}

func (l *lawFlags) add(cmd *cobra.Command) {
	f := cmd.Flags()
	f.Var(cli.Parsed(&l.law, "DIST", l.parse), "dist", "what the values should follow, such as normal,\ndraw:n=49,k=6, a file of weights, or bits")
	f.Var(cli.Parsed(&l.values, "N", cli.PositiveCount), "values", "how many of its numbers to test (default: all of\na file, else 2^24, or 2^26 if discrete)")
}

// parse reads a law as gen takes it, which may name a method.
func (l *lawFlags) parse(text string) (*law.Law, error) {
	text, method := args.Cut(text, "method")
	l.method, l.files = variates.Method(strings.ToLower(method)), args.Paths(text)
	name := args.Split(text).Name
	if l.vectors, l.symbols, l.plain = nil, "", name == "bits"; l.plain {
		return nil, nil
	}
	if _, err := symbolic.Parse(text); !errors.Is(err, symbolic.ErrOther) {
		l.symbols = text
		return nil, err
	}
	if name == "mvnormal" {
		var err error
		l.vectors, err = sampler.ParseNormalVectors(text)
		return nil, err
	}
	parsed, err := law.Parse(text)
	if errors.Is(err, law.ErrUnknown) && slices.ContainsFunc(models.Kinds(), func(k models.Kind) bool { return k.Name == name }) {
		return nil, fmt.Errorf("a run tests the distribution of one number, and a draw of %s has several", name)
	}
	return parsed, err
}

// numeric reports whether the source is a sampler of real numbers.
func (l *lawFlags) numeric() bool { return l.law != nil || l.vectors != nil }

// shape has the source read as numbers, if there is a law. The flag --bits then
// counts those of a number's image.
func (l *lawFlags) shape(source *sourceFlags) error {
	switch {
	case !l.numeric() && l.symbols == "":
		source.format.Symbols = !l.plain && source.mayHaveSymbols()
		return nil
	case source.view != generators.All:
		return errors.New("--view chooses among the bits of integers, and does not go with --dist")
	case l.symbols != "" && (source.interleave > 0 || source.format.Bits != 0):
		return errors.New("--interleave and --bits are for the bits of integers, and do not go with outcomes, shuffles, draws or tokens")
	case l.symbols != "":
		source.format.Dist = l.symbols
		return nil
	}
	l.bits, source.format.Bits, source.format.Numbers = source.format.Bits, 0, true
	source.format.Rows = l.vectors != nil
	return nil
}

// run runs the battery: on the source as it is, or on the bits of its numbers and
// with the tests of their law. A generator has no such numbers, so they are drawn
// from it.
func (l *lawFlags) run(cmd *cobra.Command, name string, b *battery.Battery, src generators.Source, opts battery.Options) (*battery.Result, error) {
	switch {
	case symbols.Is(src):
		opts.Judged = nil
		return symbols.Run(cmd.Context(), src, symbols.Options{Options: opts, Battery: b, Rows: int64(min(l.values, math.MaxInt64))})
	case !l.numeric() && l.values != 0:
		return nil, errors.New("--values needs --dist; --bytes sizes a battery")
	case !l.numeric():
		return battery.Run(cmd.Context(), b, src, opts)
	}
	numbers := sampler.FromFloats(src)
	options := sampler.Options{Options: opts, Battery: b, Values: int64(min(l.values, math.MaxInt64)), Bits: l.bits}
	_, unknown := cli.LookupGenerator(name)
	switch {
	case l.vectors != nil && unknown == nil:
		return l.vectors.Run(cmd.Context(), l.vectors.FromGenerator(src), options)
	case l.vectors != nil:
		return l.vectors.Run(cmd.Context(), numbers, options)
	case unknown == nil:
		var err error
		if numbers, err = sampler.FromGenerator(src, l.law, l.method); err != nil {
			return nil, err
		}
	case l.method != "":
		cmd.PrintErrln("crush: the numbers are drawn already, so the method is ignored")
	}
	return sampler.Run(cmd.Context(), l.law, numbers, options)
}
