package points

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/io/blocking"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/suggest"
	"github.com/crush-rng/crush/theory/internal/cube"
)

// A Kind is a construction that [Lookup] knows by name.
type Kind struct {
	// Name is what comes before any colon.
	Name string
	// Example is a member, and Summary says what the parameters mean.
	Example, Summary string

	keys  []string
	build func(p *args.Args, dims int) (Set, error)
}

// Kinds returns the constructions.
func Kinds() []Kind {
	return []Kind{
		{"sobol", "sobol:file=numbers.txt", "Sobol's sequence, with the direction numbers of S. Joe and F. Y. Kuo or those in a file; order is gray (the default) or natural",
			[]string{"file", "order"}, buildSobol},
		{"faure", "faure:base=7", "Faure's sequence; base is a prime, by default the least that is at least the dimension",
			[]string{"base"}, func(p *args.Args, dims int) (Set, error) { return Faure(dims, readBase(p, 0)) }},
		{"niederreiter", "niederreiter:base=3", "Niederreiter's sequence; base is a prime (default 2), and order is as for sobol",
			[]string{"base", "order"}, func(p *args.Args, dims int) (Set, error) { return Niederreiter(dims, readBase(p, 2)) }},
		{"halton", "halton", "Halton's sequence, with a prime base for each coordinate",
			nil, func(_ *args.Args, dims int) (Set, error) { return Halton(dims) }},
		{"lattice", "lattice:n=1021,z=1/76/671/967", "the rank-1 lattice rule with n points and generating vector z",
			[]string{"n", "z"}, func(p *args.Args, dims int) (Set, error) { return Lattice(p.Uint64("n"), readVector(p, "z", dims)) }},
		{"korobov", "korobov:n=1021,a=76", "the lattice rule with n points whose vector is the powers of a",
			[]string{"n", "a"}, func(p *args.Args, dims int) (Set, error) { return Korobov(p.Uint64("n"), p.Uint64("a"), dims) }},
		{"polynomial", "polynomial:p=1033,q=1/800/839", "the polynomial lattice rule with modulus p, and vector q or the powers of a; a polynomial is the number that its coefficients spell in a prime base (default 2)",
			[]string{"p", "q", "a", "base"}, buildPolynomial},
	}
}

func buildSobol(p *args.Args, dims int) (Set, error) {
	path := p.Text("file")
	if path == "" {
		return Sobol(dims)
	}
	file, err := blocking.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the file: %w", errors.Unwrap(err))
	}
	defer file.Close()
	return ReadSobol(file, dims)
}

func buildPolynomial(p *args.Args, dims int) (Set, error) {
	switch {
	case !p.Has("a"):
		return PolynomialLattice(readBase(p, 2), p.Uint64("p"), readVector(p, "q", dims))
	case p.Has("q"):
		return nil, errors.New("parameters q and a do not go together")
	}
	return polynomialKorobov(readBase(p, 2), p.Uint64("p"), p.Uint64("a"), dims)
}

// ErrUnknown is in the error of [Lookup] for a name that it does not know.
var ErrUnknown = errors.New("unknown point set")

// unknownError keeps its own words, and matches ErrUnknown.
type unknownError struct{ error }

func (unknownError) Is(target error) bool { return target == ErrUnknown }

// Lookup returns a set as the command line names it: one of [Kinds], such as
// "sobol" or "korobov:n=1021,a=76", or a generator for [OfGenerator]. Dims of 0
// stands for the length of the set's vector, or for 2 if it is given none.
func Lookup(name string, dims int) (Set, error) {
	if err := cube.CheckDimensions(cmp.Or(dims, 1)); err != nil {
		return nil, err
	}
	prefix, _, _ := strings.Cut(name, ":")
	var names []string
	for _, kind := range Kinds() {
		if kind.Name == prefix {
			set, err := kind.member(args.Split(name), dims)
			if err != nil {
				return nil, fmt.Errorf("%.80s: %w", name, err)
			}
			return set, nil
		}
		names = append(names, kind.Name)
	}
	e, err := catalogue.Lookup(name)
	if errors.Is(err, catalogue.ErrUnknown) {
		return nil, unknownError{suggest.Unknown("point set", prefix, names)}
	}
	if err != nil {
		return nil, err
	}
	return OfGenerator(e, cmp.Or(dims, 2))
}

func (k Kind) member(p *args.Args, dims int) (Set, error) {
	p.Allow(k.keys...)
	if err := p.Err(); err != nil {
		return nil, fmt.Errorf("%w (for example, %s)", err, k.Example)
	}
	if vector := cmp.Or(p.Text("z"), p.Text("q")); dims == 0 && vector != "" {
		dims = strings.Count(vector, "/") + 1
	}
	set, err := k.build(p, cmp.Or(dims, 2))
	switch order := p.Text("order"); {
	case p.Err() != nil:
		return nil, fmt.Errorf("%w (for example, %s)", p.Err(), k.Example)
	case err != nil:
		return nil, err
	case order == "natural":
		return Natural(set), nil
	case order == "gray" && Describe(set).Base != 2:
		return nil, errors.New("the order of the Gray code needs base 2")
	case order != "" && order != "gray":
		return nil, suggest.Unknown("order", order, []string{"gray", "natural"})
	}
	return set, nil
}

// readBase returns the parameter base, or otherwise if it is not given.
func readBase(p *args.Args, otherwise int) int {
	if !p.Has("base") {
		return otherwise
	}
	base := p.Uint64("base")
	if base < 2 || base > maxBase {
		p.Fail("the base is %d, and must be a prime below 2^24", base)
	}
	return int(base)
}

// readVector returns the first dims numbers of a list.
func readVector(p *args.Args, key string, dims int) []uint64 {
	list := p.Uint64s(key)
	if len(list) < dims {
		p.Fail("%s has %d entries, which is too few for %d dimensions", key, len(list), dims)
	}
	return list[:min(dims, len(list))]
}
