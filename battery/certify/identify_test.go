package certify

import (
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
)

// disguised returns a generator's output as a single stream that declares nothing.
func disguised(t *testing.T, name string) generators.Source {
	g := must(must(catalogue.Lookup(name))(t).New(1))(t)
	return generators.FromFunc("device", func() uint32 { return uint32(g.Next()) })
}

func TestRecoveredConstantsAreJudged(t *testing.T) {
	c := certified(t, disguised(t, "randu"), Options{})
	if c.Profile.Recovered != "lcg:m=2^31,a=65539,c=0" || !c.Has(ShortPeriod) || !c.Has(PoorLattice) || !strings.HasPrefix(c.NotExamined[0], "The lattices of other tuples") {
		t.Errorf("recovered %q, refused for %v, left out %q", c.Profile.Recovered, c.Reasons, c.NotExamined)
	}
}

func TestStructureAloneRefusesNothing(t *testing.T) {
	trial.Long(t)
	c := certified(t, disguised(t, "mrg32k3a"), Options{})
	if len(c.Profile.Structure) != 1 || len(c.Remarks) != 1 || len(c.Reasons) > 0 {
		t.Errorf("found %v, remarked %q, refused for %v", c.Profile.Structure, c.Remarks, c.Reasons)
	}
}
