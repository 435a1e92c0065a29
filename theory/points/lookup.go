package points

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/text/number"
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
	build func(p *parameters, dims int) (Set, error)
}

// Kinds returns the constructions.
func Kinds() []Kind {
	return []Kind{
		{"sobol", "sobol:file=numbers.txt", "Sobol's sequence, with the direction numbers of S. Joe and F. Y. Kuo or those in a file; order is gray (the default) or natural",
			[]string{"file", "order"}, buildSobol},
		{"faure", "faure:base=7", "Faure's sequence; base is a prime, by default the least that is at least the dimension",
			[]string{"base"}, func(p *parameters, dims int) (Set, error) { return Faure(dims, p.base(0)) }},
		{"niederreiter", "niederreiter:base=3", "Niederreiter's sequence; base is a prime (default 2), and order is as for sobol",
			[]string{"base", "order"}, func(p *parameters, dims int) (Set, error) { return Niederreiter(dims, p.base(2)) }},
		{"halton", "halton", "Halton's sequence, with a prime base for each coordinate",
			nil, func(_ *parameters, dims int) (Set, error) { return Halton(dims) }},
		{"lattice", "lattice:n=1021,z=1/76/671/967", "the rank-1 lattice rule with n points and generating vector z",
			[]string{"n", "z"}, func(p *parameters, dims int) (Set, error) { return Lattice(p.number("n"), p.vector("z", dims)) }},
		{"korobov", "korobov:n=1021,a=76", "the lattice rule with n points whose vector is the powers of a",
			[]string{"n", "a"}, func(p *parameters, dims int) (Set, error) { return Korobov(p.number("n"), p.number("a"), dims) }},
		{"polynomial", "polynomial:p=1033,q=1/800/839", "the polynomial lattice rule with modulus p, and vector q or the powers of a; a polynomial is the number that its coefficients spell in a prime base (default 2)",
			[]string{"p", "q", "a", "base"}, buildPolynomial},
	}
}

func buildSobol(p *parameters, dims int) (Set, error) {
	path := p.values["file"]
	if path == "" {
		return Sobol(dims)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the file: %w", errors.Unwrap(err))
	}
	defer file.Close()
	return ReadSobol(file, dims)
}

func buildPolynomial(p *parameters, dims int) (Set, error) {
	switch {
	case p.values["a"] == "":
		return PolynomialLattice(p.base(2), p.number("p"), p.vector("q", dims))
	case p.values["q"] != "":
		return nil, errors.New("parameters q and a do not go together")
	}
	return polynomialKorobov(p.base(2), p.number("p"), p.number("a"), dims)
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
	prefix, text, _ := strings.Cut(name, ":")
	var names []string
	for _, kind := range Kinds() {
		if kind.Name == prefix {
			set, err := kind.member(text, dims)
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

func (k Kind) member(text string, dims int) (Set, error) {
	p := &parameters{values: map[string]string{}}
	for field := range strings.FieldsFuncSeq(text, func(c rune) bool { return c == ',' }) {
		key, value, _ := strings.Cut(field, "=")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		switch {
		case len(k.keys) == 0:
			return nil, errors.New("it takes no parameters")
		case value == "":
			return nil, fmt.Errorf("%q is not of the form key=value (for example, %s)", field, k.Example)
		case !slices.Contains(k.keys, key):
			return nil, suggest.Unknown("parameter", key, k.keys)
		case p.values[key] != "":
			return nil, fmt.Errorf("parameter %s is given twice", key)
		}
		p.values[key] = value
	}
	if vector := cmp.Or(p.values["z"], p.values["q"]); dims == 0 && vector != "" {
		dims = strings.Count(vector, "/") + 1
	}
	set, err := k.build(p, cmp.Or(dims, 2))
	switch order := p.values["order"]; {
	case p.err != nil:
		return nil, fmt.Errorf("%w (for example, %s)", p.err, k.Example)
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

// parameters are those of one set. They keep the first error in reading them,
// which explains any that the constructor then finds.
type parameters struct {
	values map[string]string
	err    error
}

// list returns a parameter that is numbers between slashes. It is never empty.
func (p *parameters) list(key string) (list []uint64) {
	if p.values[key] == "" {
		p.err = cmp.Or(p.err, fmt.Errorf("parameter %s is missing", key))
	}
	for text := range strings.SplitSeq(p.values[key], "/") {
		n, err := number.Uint64(text)
		if err != nil {
			p.err = cmp.Or(p.err, fmt.Errorf("parameter %s: %w", key, err))
		}
		list = append(list, n)
	}
	return list
}

func (p *parameters) number(key string) uint64 {
	list := p.list(key)
	if len(list) > 1 {
		p.err = cmp.Or(p.err, fmt.Errorf("parameter %s is one number, not a list", key))
	}
	return list[0]
}

func (p *parameters) base(otherwise int) int {
	if p.values["base"] == "" {
		return otherwise
	}
	base := p.number("base")
	if base < 2 || base > maxBase {
		p.err = cmp.Or(p.err, fmt.Errorf("the base is %d, and must be a prime below 2^24", base))
	}
	return int(base)
}

// vector returns the first dims numbers of a list.
func (p *parameters) vector(key string, dims int) []uint64 {
	list := p.list(key)
	if len(list) < dims {
		p.err = cmp.Or(p.err, fmt.Errorf("%s has %d entries, which is too few for %d dimensions", key, len(list), dims))
	}
	return list[:min(dims, len(list))]
}
