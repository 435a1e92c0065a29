// Package spec reads the parameters of a family member, such as the
// "m=2^31,a=65539" of "lcg:m=2^31,a=65539".
package spec

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// A Family builds generators from parameters.
type Family struct {
	// Name is what comes before the colon.
	Name string
	// Keys are the parameters that it knows.
	Keys []string
	// Example is a member, and Summary says what the parameters mean.
	Example, Summary string
	// Build returns the member, or says which parameter is wrong. The caller
	// names the entry.
	Build func(Params) (*generators.Entry, error)
}

// Params are the parameters given for one member.
type Params map[string]string

// Member builds the member whose parameters are written in text.
func (f Family) Member(text string) (*generators.Entry, error) {
	p := Params{}
	for field := range strings.SplitSeq(text, ",") {
		key, value, ok := strings.Cut(field, "=")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		switch {
		case strings.TrimSpace(text) == "":
			return nil, errors.New("parameters are missing")
		case !ok || value == "":
			return nil, fmt.Errorf("%q is not of the form key=value", field)
		case !slices.Contains(f.Keys, key):
			return nil, suggest.Unknown("parameter", key, f.Keys)
		case p.Has(key):
			return nil, fmt.Errorf("parameter %s is given twice", key)
		}
		p[key] = value
	}
	return f.Build(p)
}

// Has reports whether a parameter is given.
func (p Params) Has(key string) bool { return p[key] != "" }

// List returns a parameter that is numbers between slashes.
func (p Params) List(key string) ([]*big.Int, error) {
	if !p.Has(key) {
		return nil, fmt.Errorf("parameter %s is missing", key)
	}
	var list []*big.Int
	for text := range strings.SplitSeq(p[key], "/") {
		n, err := number.Big(text)
		if err != nil {
			return nil, fmt.Errorf("parameter %s: %w", key, err)
		}
		list = append(list, n)
	}
	return list, nil
}

// Big returns a parameter that is one number.
func (p Params) Big(key string) (*big.Int, error) {
	list, err := p.List(key)
	if err != nil {
		return nil, err
	}
	if len(list) != 1 {
		return nil, fmt.Errorf("parameter %s is one number, not a list", key)
	}
	return list[0], nil
}

// Int returns a parameter that is one number from least to most.
func (p Params) Int(key string, least, most int) (int, error) {
	n, err := p.Big(key)
	if err != nil {
		return 0, err
	}
	if !n.IsInt64() || n.Int64() < int64(least) || n.Int64() > int64(most) {
		return 0, fmt.Errorf("parameter %s is %s, and must be from %d to %d", key, p[key], least, most)
	}
	return int(n.Int64()), nil
}
