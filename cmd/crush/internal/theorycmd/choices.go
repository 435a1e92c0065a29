package theorycmd

import (
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/theory/integrate"
	"github.com/crush-rng/crush/theory/points"
)

// These are what a shell offers for the arguments and flags that take a name from a list.
var (
	PointSetNames = cli.NamesIn(points.Kinds, func(k points.Kind) (string, string) { return k.Name, "a point set, as in " + k.Example })

	RandomisationNames = cli.Words(string(points.Shift), string(points.DigitalShift), string(points.Linear), string(points.FaureTezuka), string(points.Owen))

	integrandNames = cli.NamesIn(integrate.Kinds, func(k integrate.Kind) (string, string) { return k.Name, k.Summary })

	// linearSourceNames are for a [linearSource].
	linearSourceNames = cli.GeneratorNames.And(cli.Words("c:\ta generator in C or C++", "lib:\ta shared library"))
)
