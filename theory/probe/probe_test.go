package probe_test

import (
	"encoding/binary"
	"errors"
	"math/big"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/f2"
	"github.com/crush-rng/crush/theory/period"
	"github.com/crush-rng/crush/theory/probe"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func probed(t *testing.T, options string) probe.Result {
	t.Helper()
	if _, err := exec.LookPath("cc"); err != nil || os.Getenv("CRUSH_TEST_EXEC") != "" {
		t.Skip("it needs a compiler for this processor")
	}
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	src := must(external.Compiled(t.Context(), "c:testdata/generators.c,"+options, external.Format{}))(t)
	return must(probe.Of(t.Context(), src))(t)
}

// The jumps are the first words of JUMP and LONG_JUMP in the files of Blackman and
// Vigna. The periods are those of the papers that define each generator.
func TestLinearSteps(t *testing.T) {
	ringJumps := [][]uint64{{0x931197d8e3177f17, 0xb59422e0b9138c5f}, {0x7374156360bbf00f, 0x4630c2efa3b3c1f6}}
	for _, want := range []struct {
		options string
		step    probe.Step
		period  string
		// twin is a generator of the catalogue with the same equidistribution.
		twin  string
		jumps [][]uint64
	}{
		{
			"next=xoshiro256ss,state=wide", probe.Step{StateBits: 256, Whole: true, Degree: 256, Scrambled: true, WordAt: 8}, "2^256 - 1", "xoshiro256starstar",
			[][]uint64{
				{0x180ec6d33cfd0aba, 0xd5a61266f0c9392c, 0xa9582618e03fc9aa, 0x39abdc4529b1661c},
				{0x76e15d3efefdcbbf, 0xc5004e441c522fb3, 0x77710069854ee241, 0x39109bb02acbe635},
			},
		},
		{"next=xoroshiro1024ss,state=ring", probe.Step{StateBits: 1024, Whole: true, Degree: 1024, Scrambled: true, WordAt: 8, Rotates: true}, "2^1024 - 1", "", ringJumps},
		{"next=xorwow,state=wow", probe.Step{StateBits: 192, Whole: true, Degree: 160, Scrambled: true, CounterBits: 32}, "2^160 - 1", "xorwow", nil},
		{"next=boxed1024,state=boxed,seed=seed_boxed", probe.Step{StateBits: 1056, Whole: true, Degree: 1024, Scrambled: true, WordAt: 8, Rotates: true}, "2^1024 - 1", "", ringJumps},
		{"next=xoshiro128pp,state=narrow", probe.Step{StateBits: 128, Whole: true, Degree: 128, Scrambled: true}, "2^128 - 1", "", [][]uint64{{0xf542d2d3_8764000b}}},
		{"next=xorwow,state=wow.x", probe.Step{StateBits: 160, Degree: 160, Scrambled: true}, "2^160 - 1", "xorwow", nil},
		{"next=with_counter,state=pair", probe.Step{StateBits: 128, Whole: true, Degree: 64, Scrambled: true, CounterBits: 64}, "2^64 - 1", "xorshift64", nil},
		{"next=lfsr113,state=narrow", probe.Step{StateBits: 128, Whole: true, Degree: 113}, "10384593344720504788331840650870785", "lfsr113", nil},
		{"next=feedback,state=columns", probe.Step{StateBits: 224, Whole: true, Degree: 7}, "127", "", nil},
		{"next=mt19937,state=twister", probe.Step{StateBits: 19968, Degree: 19937}, "", "", nil},
	} {
		t.Run(want.options, func(t *testing.T) {
			if testing.Short() && want.options != "next=xoroshiro1024ss,state=ring" {
				t.Skip("each takes a compilation")
			}
			r := probed(t, want.options)
			if want.step.Linear = true; r.Step != want.step {
				t.Fatalf("got %+v", r.Step)
			}
			e := must(r.Entry())(t)
			if want.period != "" {
				if p := must(period.Of(t.Context(), e))(t); p.Verdict != period.Full || number.Short(p.Period) != want.period {
					t.Errorf("the period is %v, %s", p.Period, p.Verdict)
				}
			}
			g := must(f2.Of(t.Context(), e))(t)
			if want.twin != "" {
				twin := must(f2.Of(t.Context(), must(catalogue.Lookup(want.twin))(t)))(t)
				if got, k := g.Equidistribution(t.Context()).K, twin.Equidistribution(t.Context()).K; !slices.Equal(got, k) {
					t.Errorf("k(v) is %v, want %v", got, k)
				}
			}
			for j, words := range want.jumps {
				// The published jumps are of 2^(d/2) and 2^(3d/4) steps, for the degree d.
				distance := new(big.Int).Lsh(big.NewInt(1), uint(slices.Max(g.Polynomial())*(2+j)/4))
				if jump := must(g.Jump(t.Context(), distance))(t); !slices.Equal(jump.Polynomial[:len(words)], words) {
					t.Errorf("jump %d is %#x", j, jump.Polynomial)
				}
			}
		})
	}
}

// Each of the 32 columns of bits runs by itself, so 7 whole values are free.
func TestColumnsOfBitsCountInTheState(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a compilation")
	}
	g := must(f2.Of(t.Context(), must(probed(t, "next=feedback,state=columns").Entry())(t)))(t)
	if k := g.Equidistribution(t.Context()).K; g.Dimension() != 224 || k[31] != 7 {
		t.Errorf("%d bits of state, and k(v) is %v", g.Dimension(), k)
	}
}

func TestAWrongConstantLosesThePeriod(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a compilation")
	}
	e := must(probed(t, "next=mistyped,state=wide").Entry())(t)
	if p := must(period.Of(t.Context(), e))(t); p.Verdict != period.NotFull {
		t.Errorf("the period is %s", p.Verdict)
	}
}

func TestStepsThatAreNotLinear(t *testing.T) {
	for options, want := range map[string]probe.Step{
		"next=sfc,state=wide":            {StateBits: 256, Whole: true},
		"next=with_lcg,state=pair":       {StateBits: 128, Whole: true, LinearBits: 64},
		"next=with_increment,state=pair": {StateBits: 64, Whole: true},
	} {
		if testing.Short() && want.StateBits != 256 {
			continue
		}
		r := probed(t, options)
		_, err := r.Entry()
		if r.Step != want || !errors.Is(err, theory.ErrNotApplicable) || !strings.Contains(err.Error(), "the step is not linear") {
			t.Errorf("%s: %+v, %v", options, r.Step, err)
		}
	}
}

func TestASourceMustShowItsState(t *testing.T) {
	for _, src := range []generators.Source{nil, must(catalogue.Lookup("mt19937"))(t)} {
		if _, err := probe.Of(t.Context(), src); !errors.Is(err, theory.ErrNotApplicable) {
			t.Errorf("got %v", err)
		}
	}
}

// A jump's terms choose the earlier values whose xor is the distant one.
func TestAJumpReachesTheDistantValue(t *testing.T) {
	const distance = 1000
	e := must(probed(t, "next=lfsr113,state=narrow").Entry())(t)
	jump := must(must(f2.Of(t.Context(), e))(t).Jump(t.Context(), big.NewInt(distance)))(t)
	src := must(external.Compiled(t.Context(), e.Name, external.Format{}))(t)
	values := make([]uint32, distance+1)
	stream := must(src.Open(t.Context(), 7))(t)
	defer stream.Close()
	if err := binary.Read(stream, binary.LittleEndian, values); err != nil {
		t.Fatal(err)
	}
	var sum uint32
	for i := range jump.Degree {
		sum ^= values[i] * uint32(jump.Polynomial[i/64]>>(i%64)&1)
	}
	if sum != values[distance] {
		t.Errorf("got %#x, want %#x", sum, values[distance])
	}
}
