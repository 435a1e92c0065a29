package certify

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
)

func TestStoredFormLosesNothing(t *testing.T) {
	for _, src := range trial.Cases(1, []generators.Source{generator(t, "randu"), generator(t, "xoroshiro128plus"), generators.FromSeed("shifted", shifted)}) {
		c := certified(t, src, Options{})
		if diff := trial.Diff(c, trial.Reread(t, c)); diff != "" {
			t.Errorf("%s:\n%s", src.Info().Name, diff)
		}
	}
}

func TestNewerOrDamagedFiles(t *testing.T) {
	good := string(must(json.Marshal(certified(t, generator(t, "randu"), Options{})))(t))
	for _, wrong := range []struct{ old, new, says string }{
		{`"schema":1`, `"schema":2`, "it has schema 2"},
		{`"schema":1`, `"scheme":1`, "not a result of crush"},
		{`"kind":"certificate"`, `"kind":"comparison"`, "not a certificate"},
		{`"level":"quick"`, `"level":"slow"`, "damaged: unknown level"},
		{`"verdict":"fail"`, `"verdict":"pass"`, "damaged: its verdict"},
		{`"verdict":"fail","reasons"`, `"verdict":"pass","hidden"`, "damaged: its verdict is a pass"},
		{`"steps"`, `"stops"`, "damaged: it lacks"},
		{`"result"`, `"insult"`, "damaged: it lacks"},
		{`"indices":[0,1]`, `"indices":[]`, "damaged: a lattice is malformed"},
	} {
		err := json.Unmarshal([]byte(strings.Replace(good, wrong.old, wrong.new, 1)), &Certificate{})
		if err == nil || !strings.Contains(err.Error(), wrong.says) {
			t.Errorf("with %s: got %v, want %q", wrong.new, err, wrong.says)
		}
	}
}
