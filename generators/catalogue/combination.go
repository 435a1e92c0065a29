package catalogue

import (
	"errors"
	"slices"
	"strings"

	"github.com/crush-rng/crush/generators"
)

// A combination is a family whose parameters are two generators.
type combination struct {
	Family
	join func(a, b generators.Source) (generators.Source, error)
}

var combinations = []combination{
	{Family{"sum", "sum:minstd,lcg:m=2^32,a=69069,c=1", "the sum of two generators modulo 1, at the lesser width"}, generators.Sum},
	{Family{"xor", "xor:mt19937,lcg64", "the xor of two generators, at the lesser width"}, generators.Xor},
}

func (c combination) member(params string) (*generators.Entry, error) {
	names := splitNames(params)
	if len(names) != 2 || slices.Contains(names, "") {
		return nil, errors.New("it takes two generators, with a comma between them")
	}
	var parts [2]*generators.Entry
	for i, name := range names {
		var err error
		if parts[i], err = Lookup(name); err != nil {
			return nil, err
		}
	}
	src, err := c.join(parts[0], parts[1])
	if err != nil {
		return nil, err
	}
	return generators.Describe(src), nil
}

// splitNames cuts a list of generators at its commas. A field of the form
// key=value, with no colon, is a parameter of the family member before it.
func splitNames(list string) []string {
	var names []string
	for field := range strings.SplitSeq(list, ",") {
		field = strings.TrimSpace(field)
		if len(names) > 0 && strings.Contains(field, "=") && !strings.Contains(field, ":") {
			names[len(names)-1] += "," + field
		} else {
			names = append(names, field)
		}
	}
	return names
}
