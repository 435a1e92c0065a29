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

// distFlags say which distribution the numbers of a run should follow.
type distFlags struct {
	// At most one of these is set.
	scalar  *law.Law
	vectors *sampler.NormalVectors
	// symbols says which outcomes, shuffles, draws or tokens the source has.
	symbols string
	// asBits is set if the source is to be read as bits, whatever it looks like.
	asBits bool
	// method is how to draw from a generator, and files are those that --dist may name.
	method variates.Method
	files  []string
	values uint64
	bits   int
}

func (d *distFlags) add(cmd *cobra.Command) {
	f := cmd.Flags()
	f.Var(cli.Parsed(&d.scalar, "DIST", d.parse), "dist", "the distribution that the values should follow,\nsuch as normal, draw:n=49,k=6 or a file of\nweights; or bits, to test them only as bits")
	f.Var(cli.Parsed(&d.values, "N", cli.PositiveCount), "values", "with --dist: how many values to test (default:\nall of a file, else 2^24, or 2^26 if discrete)")
	cli.Complete(cmd, "dist", testedNames.OrFile)
}

// parse reads a distribution as gen takes it, which may name a method.
func (d *distFlags) parse(text string) (*law.Law, error) {
	text, method := args.Cut(text, "method")
	d.method, d.files = variates.Method(strings.ToLower(method)), args.Paths(text)
	name := args.Split(text).Name
	d.vectors, d.symbols, d.asBits = nil, "", name == "bits"
	if d.asBits {
		return nil, nil
	}
	if _, err := symbolic.Parse(text); !errors.Is(err, symbolic.ErrOther) {
		d.symbols = text
		return nil, err
	}
	if name == "mvnormal" {
		var err error
		d.vectors, err = sampler.ParseNormalVectors(text)
		return nil, err
	}
	parsed, err := law.Parse(text)
	if errors.Is(err, law.ErrUnknown) && slices.ContainsFunc(models.Kinds(), func(k models.Kind) bool { return k.Name == name }) {
		return nil, fmt.Errorf("run tests the distribution of one number, and a draw of %s has several numbers", name)
	}
	return parsed, err
}

// numeric reports whether the source is a sampler of real numbers.
func (d *distFlags) numeric() bool { return d.scalar != nil || d.vectors != nil }

// shape has the source read as numbers, if they have a distribution. The flag --bits
// then says how many bits of each number go to the battery.
func (d *distFlags) shape(source *sourceFlags) error {
	switch {
	case !d.numeric() && d.symbols == "":
		source.format.Symbols = !d.asBits && source.mayHaveSymbols()
		return nil
	case source.view != generators.All:
		return errors.New("--view chooses among the bits of integers, and does not go with --dist")
	case d.symbols != "" && (source.interleave > 0 || source.format.Bits != 0):
		return errors.New("--interleave and --bits are for the bits of integers, and do not go with outcomes, shuffles, draws or tokens")
	case d.symbols != "":
		source.format.Dist = d.symbols
		return nil
	}
	d.bits, source.format.Bits, source.format.Numbers = source.format.Bits, 0, true
	source.format.Rows = d.vectors != nil
	return nil
}

// run runs the battery: on the source as it is, or on the bits of its numbers and
// with the tests of their distribution. A generator has no such numbers, so they
// are drawn from it.
func (d *distFlags) run(cmd *cobra.Command, name string, b *battery.Battery, src generators.Source, opts battery.Options) (*battery.Result, error) {
	switch {
	case symbols.Is(src):
		opts.Judged = nil
		return symbols.Run(cmd.Context(), src, symbols.Options{Options: opts, Battery: b, Rows: int64(min(d.values, math.MaxInt64))})
	case !d.numeric() && d.values != 0:
		return nil, errors.New("--values needs --dist; to set how much a battery reads, give --bytes")
	case !d.numeric():
		return battery.Run(cmd.Context(), b, src, opts)
	}
	numbers := sampler.FromFloats(src)
	options := sampler.Options{Options: opts, Battery: b, Values: int64(min(d.values, math.MaxInt64)), Bits: d.bits}
	_, lookupErr := cli.LookupGenerator(name)
	isGenerator := lookupErr == nil
	switch {
	case d.vectors != nil && isGenerator:
		return d.vectors.Run(cmd.Context(), d.vectors.FromGenerator(src), options)
	case d.vectors != nil:
		return d.vectors.Run(cmd.Context(), numbers, options)
	case isGenerator:
		var err error
		if numbers, err = sampler.FromGenerator(src, d.scalar, d.method); err != nil {
			return nil, err
		}
	case d.method != "":
		cmd.PrintErrln("crush: the numbers are drawn already, so the method is ignored")
	}
	return sampler.Run(cmd.Context(), d.scalar, numbers, options)
}
