package battery_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/tests/complexity"
	"github.com/crush-rng/crush/tests/values"
)

// Any math/rand/v2 Source can be tested.
func ExampleRun() {
	src := generators.FromSeed("pcg", func(seed uint64) *rand.PCG { return rand.NewPCG(seed, 0) })
	result, err := battery.Run(context.Background(), suites.SmallCrush(), src, battery.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, result.Count(battery.Pass))
}

// A battery of your own is a list of tests.
func ExampleNew() {
	mine := battery.New("mine",
		values.Gap{Gaps: 1e4, High: 1.0 / 8},
		complexity.MatrixRank{Matrices: 1000, Bits: 32, Rows: 64, Columns: 64},
	)
	src, err := catalogue.Lookup("xorshift32")
	if err != nil {
		log.Fatal(err)
	}
	result, err := battery.Run(context.Background(), mine, src, battery.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, test := range result.Tests {
		fmt.Println(test.Name, test.Statistics[0].Verdict)
	}
	// Output:
	// Gap pass
	// MatrixRank fail
}
