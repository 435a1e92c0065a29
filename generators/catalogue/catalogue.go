// Package catalogue has the generators that crush knows by name, and the
// families whose members are given by their parameters.
//
// [Lookup] takes a name as the command line does. Its result is a source to test,
// and its New method gives a stream to draw from. [All] and [Families] list the names.
package catalogue

import (
	"errors"
	"fmt"
	"strings"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// ErrUnknown is in the error of [Lookup] for a name that is neither a generator
// nor begins with a family.
var ErrUnknown = errors.New("unknown generator")

// unknownError keeps its own words, and matches ErrUnknown.
type unknownError struct{ error }

func (unknownError) Is(target error) bool { return target == ErrUnknown }

// All returns the generators, family by family. Each entry is the caller's own copy.
func All() []*generators.Entry {
	all := make([]*generators.Entry, len(entries))
	for i, e := range entries {
		own := *e
		all[i] = &own
	}
	return all
}

// A Family is a kind of generator that takes parameters.
type Family struct {
	// Name is what comes before the colon.
	Name string
	// Example is a member, and Summary says what the parameters mean.
	Example, Summary string
}

// Families returns the families.
func Families() []Family {
	all := make([]Family, len(families))
	for i, f := range families {
		all[i] = Family{f.Name, f.Example, f.Summary}
	}
	for _, c := range combinations {
		all = append(all, c.Family)
	}
	return all
}

// Lookup returns a generator, such as "mt19937"; a member of a family, such as
// "lcg:m=2^31,a=65539,c=0"; or the sum or xor of two of these, such as
// "xor:mt19937,lcg:m=2^31,a=65539,c=0".
func Lookup(name string) (*generators.Entry, error) {
	prefix, params, hasParams := strings.Cut(name, ":")
	var names, prefixes []string
	for _, e := range entries {
		if e.Name == name {
			own := *e
			return &own, nil
		}
		names = append(names, e.Name)
	}
	for _, f := range families {
		if f.Name == prefix {
			e, err := f.Member(name)
			if err != nil {
				return nil, fmt.Errorf("%s: %w (for example, %s)", name, err, f.Example)
			}
			e.Name = name
			return e, nil
		}
		prefixes = append(prefixes, f.Name)
	}
	for _, c := range combinations {
		if c.Name == prefix {
			e, err := c.member(params)
			if err != nil {
				// The cause is not wrapped: a part may be unknown, but the family is not.
				return nil, fmt.Errorf("%s: %s (for example, %s)", name, err.Error(), c.Example)
			}
			return e, nil
		}
		prefixes = append(prefixes, c.Name)
	}
	if hasParams {
		return nil, unknownError{suggest.Unknown("family", prefix, prefixes)}
	}
	return nil, unknownError{suggest.Unknown("generator", name, names)}
}
