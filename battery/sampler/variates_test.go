package sampler_test

import (
	"fmt"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/sampler"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/law"
)

func TestEveryMethodOfVariatesPasses(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it makes some eighty runs")
	}
	aes, err := catalogue.Lookup("aes-ctr")
	if err != nil {
		t.Fatal(err)
	}
	for i, kind := range law.Kinds() {
		l := parse(t, kind.Example)
		for _, method := range variates.Methods() {
			if _, err := variates.New(l, method); err != nil {
				continue
			}
			t.Run(fmt.Sprint(kind.Name, "/", method), func(t *testing.T) {
				src, err := sampler.FromGenerator(aes, l, method)
				if err != nil {
					t.Fatal(err)
				}
				opts := sampler.Options{Options: battery.Options{Seed: uint64(i)}, Values: 50_000}
				if result := run(t, kind.Example, src, opts); result.Verdict != battery.Pass {
					t.Errorf("%s: %q", result.Verdict, failures(result))
				}
			})
		}
	}
}
