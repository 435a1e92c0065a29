// Package spec describes a family of generators, whose members have names such as
// "lcg:m=2^31,a=65539".
package spec

import (
	"cmp"
	"errors"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/args"
)

// A Family builds generators from parameters.
type Family struct {
	// Name is what comes before the colon.
	Name string
	// Keys are the parameters that it knows.
	Keys []string
	// Example is a member, and Summary says what the parameters mean.
	Example, Summary string
	// Build returns the member, or says which parameter is wrong. It builds nothing
	// once the parameters have a fault. The caller names the entry.
	Build func(*args.Args) (*generators.Entry, error)
}

// Member builds the member that has the given name.
func (f Family) Member(name string) (*generators.Entry, error) {
	p := args.Split(name)
	if p.Err() == nil && p.String() == p.Name {
		return nil, errors.New("parameters are missing")
	}
	p.Allow(f.Keys...)
	e, err := f.Build(p)
	if err := cmp.Or(p.Err(), err); err != nil {
		return nil, err
	}
	return e, nil
}
