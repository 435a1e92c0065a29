package main

import (
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/generators/variates/models"
	"github.com/crush-rng/crush/internal/io/symbolic"
)

// These are what a shell offers for the arguments and flags that take a name from a list.
var (
	sourceNames = cli.GeneratorNames.And(cli.Words("c:\ta generator in C or C++", "lib:\ta shared library", "exec:\tthe output of a command"))

	batteryNames = cli.NamesIn(suites.All, func(b *battery.Battery) (string, string) { return b.Name, b.Summary })

	// drawnNames are for the --dist of gen, and testedNames for that of run.
	drawnNames  = cli.NamesIn(models.Kinds, func(k models.Kind) (string, string) { return k.Name, k.Group })
	testedNames = cli.NamesIn(law.Kinds, func(k law.Kind) (string, string) { return k.Name, k.Example }).
			And(cli.NamesIn(symbolic.Families, func(f symbolic.Family) (string, string) { return string(f.Kind), f.Summary })).
			And(cli.Words("mvnormal", "bits"))
)

// familyNames are the families of the catalogue, with hyphens for spaces.
func familyNames() (names []string) {
	for _, e := range catalogue.All() {
		if name := strings.ReplaceAll(e.Family, " ", "-"); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
