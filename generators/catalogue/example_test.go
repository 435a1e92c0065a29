package catalogue_test

import (
	"context"
	"encoding/binary"
	"fmt"
	"log"
	"math/big"
	"math/rand/v2"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
)

// The C++ standard requires this 10000th value of std::mt19937.
func ExampleLookup() {
	entry, err := catalogue.Lookup("mt19937")
	if err != nil {
		log.Fatal(err)
	}
	g, err := entry.New(5489)
	if err != nil {
		log.Fatal(err)
	}
	if err := g.Jump(context.Background(), big.NewInt(9999)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Next())
	// Output: 4123659995
}

// A generator drives math/rand/v2, and a saved state takes it up again.
func Example_saveAndRestore() {
	entry, err := catalogue.Lookup("xoshiro256starstar")
	if err != nil {
		log.Fatal(err)
	}
	g, err := entry.New(1)
	if err != nil {
		log.Fatal(err)
	}
	random := rand.New(g)
	state, err := g.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	first := random.NormFloat64()
	if err := g.UnmarshalBinary(state); err != nil {
		log.Fatal(err)
	}
	fmt.Println(random.NormFloat64() == first)
	// Output: true
}

// Streams of an LCG from consecutive seeds are related: the first values of these
// four are 69069 apart.
func Example_interleave() {
	entry, err := catalogue.Lookup("lcg:m=2^32,a=69069,c=1")
	if err != nil {
		log.Fatal(err)
	}
	src, err := generators.Interleave(entry, 4, generators.SplitSeeds)
	if err != nil {
		log.Fatal(err)
	}
	r, err := src.Open(context.Background(), 1)
	if err != nil {
		log.Fatal(err)
	}
	var values [4]uint32
	err = binary.Read(r, binary.LittleEndian, &values)
	fmt.Println(values, err, r.Close())
	// Output: [69070 138139 207208 276277] <nil> <nil>
}
