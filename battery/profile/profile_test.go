package profile

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/crush-rng/crush/battery/internal/sample"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/theory/period"
)

func profileOf(t *testing.T, name string) Profile {
	t.Helper()
	e, err := catalogue.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	p, err := Of(t.Context(), e, 1, Brief)
	if err != nil || p.Missing != nil {
		t.Fatal(err, p.Missing)
	}
	return p
}

func TestRANDU(t *testing.T) {
	var output []byte
	var top Sample
	for x := uint32(1); len(output) < digestBytes; {
		x = x * 65539 % (1 << 31)
		output, top = binary.LittleEndian.AppendUint32(output, 2*x), append(top, uint16(x>>15))
	}
	p := profileOf(t, "randu")
	if want := fmt.Sprintf("%x", sha256.Sum256(output)); p.Digest != want || p.Varies {
		t.Errorf("digest %s, want %s; varies: %t", p.Digest, want, p.Varies)
	}
	if p.Sample != nil || !slices.Equal(p.Outputs(), top[:sample.Size]) {
		t.Errorf("keeps %d outputs, and remakes %d", len(p.Sample), len(p.Outputs()))
	}
	// 9x - 6y + z is a whole number.
	if w := p.Lattice.Worst(); w.Nu2 != "118" || w.Planes != "15" || len(w.Indices) != 3 {
		t.Errorf("worst row %+v", w)
	}
}

func TestPeriods(t *testing.T) {
	for name, want := range map[string]Period{
		"minstd":                      {Text: "2^31 - 2", Proof: period.Full},
		"lcg:m=2^127-1,a=2,c=0":       {Text: "127", Proof: period.NotFull},
		"xorwow":                      {Text: "2^192 - 2^32", Proof: period.Full}, // that of its engine is 2^160 - 1
		"sfc64":                       {Text: "2^64", Bound: AtLeast},
		"middle-square":               {Text: "2^32", Bound: AtMost},
		"mwc256":                      {Text: "809430660·2^8191 - 1"}, // too long for a brief proof
		"xorshift:w=32,a=13,b=17,c=5": {Text: "2^32 - 1", Proof: period.Full},
	} {
		got := *profileOf(t, name).Period
		if got.Log2 = 0; got != want {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
	if p := profileOf(t, "os"); p.Period != nil || !p.Varies {
		t.Errorf("os has period %v; varies: %t", p.Period, p.Varies)
	}
}

func TestASourceThatCannotBeRemadeKeepsASample(t *testing.T) {
	// It borrows the name of a generator, whose outputs must not stand in for its own.
	p, err := Of(t.Context(), generators.FromSeed("pcg64", func(seed uint64) *rand.PCG { return rand.NewPCG(seed, 2) }), 1, Brief)
	if err != nil {
		t.Fatal(err)
	}
	data, err := json.Marshal(p)
	var read Profile
	if err != nil || json.Unmarshal(data, &read) != nil || !cmp.Equal(p, read) {
		t.Fatal(err, cmp.Diff(p, read))
	}
	if got := read.Outputs(); len(got) != sample.Size || got[0] != uint16(rand.NewPCG(1, 2).Uint64()>>48) {
		t.Errorf("%d outputs", len(got))
	}
}

func TestAPanicIsAnError(t *testing.T) {
	_, err := Of(t.Context(), generators.FromFunc("broken", func() uint32 { panic("oh") }), 1, Brief)
	if err == nil || !strings.Contains(err.Error(), "broken panicked: oh") {
		t.Error(err)
	}
}

func TestProcessorTimeEndsBusyWork(t *testing.T) {
	ctx, cancel := withProcessorTime(t.Context(), 20*time.Millisecond)
	defer cancel()
	for deadline := time.Now().Add(time.Minute); ctx.Err() == nil && time.Now().Before(deadline); {
		sha256.Sum256(nil)
	}
	if context.Cause(ctx) == nil {
		t.Error("the context did not end")
	}
}

func TestNoSource(t *testing.T) {
	var p Profile
	if _, err := Of(t.Context(), nil, 1, Brief); err == nil || p.Identify(t.Context(), nil, Brief) != nil || len(p.Missing) != 1 {
		t.Errorf("got the error %v, and %q", err, p.Missing)
	}
	if Speed(t.Context(), nil, 1) != 0 || Declared(nil, 1).Source != "" || (Tuple{}).Successive() {
		t.Error("nothing has a speed, a name or outputs")
	}
}
