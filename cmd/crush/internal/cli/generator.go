package cli

import (
	"strings"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
)

// GeneratorPrefix picks the generator or point set when a file has the same name.
const GeneratorPrefix = "gen:"

// LookupGenerator returns a generator of the catalogue or a member of a family.
func LookupGenerator(name string) (*generators.Entry, error) {
	return catalogue.Lookup(strings.TrimPrefix(name, GeneratorPrefix))
}
