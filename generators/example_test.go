package generators_test

import (
	"context"
	"fmt"
	"log"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/generators"
)

// An lcg is a poor 32-bit generator.
type lcg struct{ state uint32 }

func newLCG(seed uint64) *lcg { return &lcg{uint32(seed)} }

func (g *lcg) Uint32() uint32 {
	g.state = 69069*g.state + 1
	return g.state
}

func ExampleFromSeed32() {
	src := generators.FromSeed32("mine", newLCG)
	result, err := battery.Run(context.Background(), suites.Stream(), src, battery.Options{Seed: 1, Bytes: 1 << 20})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Width, result.Verdict)
	// Output: 32 fail
}
