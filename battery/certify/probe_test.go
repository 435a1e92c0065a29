package certify

import (
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators/external"
)

func TestProbedCodeIsJudgedByItsStep(t *testing.T) {
	if _, err := exec.LookPath("cc"); err != nil || os.Getenv("CRUSH_TEST_EXEC") != "" || testing.Short() {
		t.Skip("it needs a compiler for this processor, and seconds")
	}
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	for options, want := range map[string]struct {
		drawsLog2 Count
		basis     Basis
	}{
		"next=xoshiro256ss,state=wide": {128 - 3, Proved},
		"next=with_counter,state=pair": {64 - 3, Proved},
		"next=mistyped,state=wide":     {CountNone, Proved},
		"next=sfc,state=wide":          {128 - 3, Tested},
	} {
		src := must(external.Compiled(t.Context(), "c:../../theory/probe/testdata/generators.c,"+options, external.Format{}))(t)
		c := trial.Reread(t, certified(t, src, Options{}))
		l := c.Envelope.Limits[slices.IndexFunc(c.Envelope.Limits, func(l Limit) bool { return l.Cause == ByPeriod })]
		if l.Draws != want.drawsLog2 || l.Basis != want.basis || c.Has(ShortPeriod) != (want.drawsLog2 < 50) || len(c.Grounds().Declared) > 0 {
			t.Errorf("%s: %+v, refused for %v, on %+v", options, l, flaws(c), c.Grounds())
		}
	}
}
