// Package models knows every sampler by the name that the command line gives it,
// such as "normal:method=ziggurat" or "fbm:hurst=0.7,steps=1000".
package models

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/internal/check"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// A Kind is a family of samplers that [Parse] knows by name.
type Kind struct {
	// Name is what comes before any colon.
	Name string
	// Group is the sort of object: "continuous", "discrete", "vector", "copula",
	// "arrangement", "matrix", "path", "field" or "series".
	Group string
	// Parameters lists the keys, each with its default if it has one. The distributions of
	// one number also take method and dims.
	Parameters string
	// Example is a member, and Summary says what the name leaves open.
	Example, Summary string

	build func(context.Context, *args.Args) (*variates.Sampler, error)
}

// Kinds returns the families, the distributions of one number first.
func Kinds() []Kind {
	kinds := ungroupedKinds()
	for i, k := range law.Kinds() {
		kinds[i].Group = "continuous"
		if l, err := law.Parse(k.Example); err == nil && l.Discrete() {
			kinds[i].Group = "discrete"
		}
	}
	return kinds
}

// ungroupedKinds leaves out the Group of the distributions of one number, since
// to find it means building one of each.
func ungroupedKinds() []Kind {
	var kinds []Kind
	for _, k := range law.Kinds() {
		kinds = append(kinds, Kind{Name: k.Name, Parameters: k.Parameters, Example: k.Example, Summary: k.Summary})
	}
	return slices.Concat(kinds, vectorKinds(), processKinds())
}

// Parse returns the sampler that text describes: one of [Kinds] with its
// parameters, or the name of a file of weights.
func Parse(ctx context.Context, text string) (*variates.Sampler, error) {
	a, kinds := args.Split(text), ungroupedKinds()
	i := slices.IndexFunc(kinds, func(k Kind) bool { return k.Name == a.Name })
	if i < 0 {
		l, err := law.Parse(text)
		if errors.Is(err, law.ErrUnknown) {
			var names []string
			for _, k := range kinds {
				names = append(names, k.Name)
			}
			err = suggest.Unknown("distribution", a.Name, names)
		}
		if err != nil {
			return nil, err
		}
		return variates.New(l, "")
	}
	if kinds[i].build == nil {
		return ofDistribution(text, kinds[i])
	}
	a.Allow(kinds[i].Parameters)
	m, err := kinds[i].build(ctx, a)
	if err := cmp.Or(a.Err(), err); err != nil {
		return nil, fmt.Errorf("%s: %w", a.Name, err)
	}
	return m, nil
}

func ofDistribution(text string, kind Kind) (*variates.Sampler, error) {
	// The parts of a mixture have parameters of their own.
	if kind.Name != "mixture" {
		a := args.Split(text)
		a.Allow(kind.Parameters, "from, to, method, dims")
		if err := a.Err(); err != nil {
			return nil, fmt.Errorf("%s: %w", a.Name, err)
		}
	}
	text, method := args.Cut(text, "method")
	text, given := args.Cut(text, "dims")
	a := args.Split(":dims=" + cmp.Or(given, "1"))
	dims := count(a, "dims", 1)
	if err := a.Err(); err != nil {
		return nil, fmt.Errorf("%s: %w", kind.Name, err)
	}
	l, err := law.Parse(text)
	if err != nil {
		return nil, err
	}
	m, err := variates.New(l, variates.Method(strings.ToLower(method)))
	if err != nil || dims == 1 {
		return m, err
	}
	return m.Repeat(dims)
}

const required = args.Required

// count returns a parameter that says how many numbers.
func count(a *args.Args, key string, fallback float64) int {
	return int(a.Whole(key, fallback, 1, check.MaxValues))
}
