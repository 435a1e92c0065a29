package compare

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
)

func TestMembers(t *testing.T) {
	for name, want := range map[string]string{
		"xorshift:a=1..2,b=7,c=9..10":      "xorshift:a=1,b=7,c=9 xorshift:a=1,b=7,c=10 xorshift:a=2,b=7,c=9 xorshift:a=2,b=7,c=10",
		"lcg:a=5..22..8":                   "lcg:a=5 lcg:a=13 lcg:a=21",
		"lcg:a=2^64-1..2^64":               "lcg:a=18446744073709551615 lcg:a=18446744073709551616",
		"lcg:a=0xf..0x10":                  "lcg:a=0xf lcg:a=0x10",
		"mrg:a=3/-1..0/7":                  "mrg:a=3/-1/7 mrg:a=3/0/7",
		"xor:pcg32,lcg:a=7..7":             "xor:pcg32,lcg:a=7",
		"c:../a.c,define=R=1..2/S,next=f":  "c:../a.c,define=R=1/S,next=f c:../a.c,define=R=2/S,next=f",
		"c:file=../1..2/a.c,define=ROUNDS": "",
		"exec:./gen --from=1..2":           "",
		"runs/1..2.bin":                    "",
	} {
		if HasRange(name) != (want != "") {
			t.Errorf("HasRange(%q) is wrong", name)
		}
		if want == "" {
			want = name
		}
		if got := strings.Join(must(Members(name))(t), " "); got != want {
			t.Errorf("%s gives %s", name, got)
		}
	}
}

func TestBadSweeps(t *testing.T) {
	const bad = "xorshift:w=32,b=17,c=5,a="
	for want, names := range map[string][]string{
		"ends before it starts": {bad + "5..1"},
		"FIRST..LAST":           {bad + "1.."},
		"step must be":          {bad + "1..5..0"},
		"not a whole number":    {bad + "1..x"},
		"has 2^64 members":      {bad + "1..2^64"},
		"has 4160 members":      {"xorshift:a=1..64,b=1..65"},
		"members together":      {bad + "1..3000", bad + "2000..5000"},
		"must be from 1 to 31":  {bad + "1..2", bad + "32..33"},
		"no source to compare":  nil,
		"cannot read it":        {"c:absent.c,define=R=1..2"},
	} {
		if c, err := Sweep(t.Context(), names, nil, Options{}); c != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v, which should say %q", names, err, want)
		}
	}
}

func order(c *Comparison) (names []string, ranks []int) {
	for _, row := range c.Rows {
		names, ranks = append(names, row.Name()), append(ranks, row.Rank)
	}
	return names, ranks
}

// broken ends in an error after a few bytes.
type broken struct{ generators.Source }

var errBroken = errors.New("it broke")

func (b broken) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	r, err := b.Source.Open(ctx, seed)
	return io.NopCloser(io.MultiReader(io.LimitReader(r, 64), iotest.ErrReader(errBroken))), err
}

func TestSweepRanksAndLosesNothing(t *testing.T) {
	// A linear generator lasts the longer, the larger its state.
	standIns := []string{"xorshift32", "pcg32", "well1024a", "sfc64", "absent", "pcg64"}
	opts := Options{Seed: 1, Bytes: streamBytes, Open: func(_ context.Context, name string) (generators.Source, error) {
		e, err := catalogue.Lookup(standIns[name[len(name)-1]-'0'])
		if err == nil && e.Name == "sfc64" {
			return broken{e}, nil
		}
		return e, err
	}}
	c, err := Sweep(t.Context(), []string{"lcg:a=0..4", "lcg:a=3..5"}, nil, opts)
	if c == nil || !errors.Is(err, errBroken) {
		t.Fatal(err)
	}
	names, ranks := order(c)
	if !slices.Equal(names, []string{"pcg32", "pcg64", "well1024a", "xorshift32", "sfc64"}) || !slices.Equal(ranks, []int{1, 1, 3, 4, 0}) {
		t.Errorf("%v have the ranks %v", names, ranks)
	}
	if len(c.Invalid) != 1 || c.Invalid[0].Source != "lcg:a=4" || !strings.Contains(c.Invalid[0].Reason, "absent") {
		t.Errorf("the invalid members are %v", c.Invalid)
	}
	alone := must(battery.Run(t.Context(), suites.Stream(), must(catalogue.Lookup("well1024a"))(t), battery.Options{Seed: 1, Bytes: streamBytes}))(t)
	if got := c.Rows[2].FirstFailure(); got != alone.Bytes || c.Rows[0].FirstFailure() != 0 {
		t.Errorf("the first failure is at %d, and that of a run at %d", got, alone.Bytes)
	}
}

func TestShardsOfASweepMergeIntoIt(t *testing.T) {
	trial.Long(t)
	sweep := func(shard battery.Shard) *Comparison {
		opts := Options{Seed: 1, Bytes: streamBytes, Shard: shard}
		return storedWhole(t, must(Sweep(t.Context(), []string{"xorshift:w=32,a=5..37..8,b=17,c=5"}, []generators.Source{must(catalogue.Lookup("pcg32"))(t)}, opts))(t))
	}
	whole := sweep(battery.Shard{})
	merged := must(Merge(sweep(battery.Shard{Index: 2, Count: 2}), sweep(battery.Shard{Index: 1, Count: 2})))(t)
	names, ranks := order(whole)
	// Marsaglia lists 13, 17, 5 among the shifts of full period.
	if names[0] != "pcg32" || names[1] != "xorshift:w=32,a=13,b=17,c=5" || !slices.Equal(ranks, []int{1, 2, 2, 2, 2}) {
		t.Errorf("%v have the ranks %v", names, ranks)
	}
	if gotNames, gotRanks := order(merged); !slices.Equal(gotNames, names) || !slices.Equal(gotRanks, ranks) || !slices.Equal(merged.Invalid, whole.Invalid) {
		t.Errorf("merged, %v have the ranks %v, and %v are invalid", gotNames, gotRanks, merged.Invalid)
	}
}

func TestSweepWithAnInvalidMemberCannotPass(t *testing.T) {
	opts := Options{Seed: 1, Batteries: []*battery.Battery{suites.FIPS()}}
	if c := must(Sweep(t.Context(), []string{"xor:pcg32,xorshift:w=32,a=31..32,b=17,c=5"}, nil, opts))(t); c.Verdict != battery.Incomplete || c.Rows[0].Rank != 1 {
		t.Errorf("the verdict is %s, and the rank %d", c.Verdict, c.Rows[0].Rank)
	}
}

func TestFirstFailureOfAFixedBatteryIsItsShortestFailedTest(t *testing.T) {
	failed := []battery.Statistic{{Verdict: battery.Pass}, {Verdict: battery.Fail}}
	row := Row{Results: []*battery.Result{
		{Verdict: battery.Fail, Lengths: []battery.Length{{Bytes: 1024}, {Bytes: 2048}}},
		{Verdict: battery.Fail, Tests: []battery.TestResult{{Bytes: 10, Statistics: failed[:1]}, {Bytes: 900, Statistics: failed}, {Bytes: 300, RetestBytes: 300, Statistics: failed}}},
	}}
	if got := row.FirstFailure(); got != 600 {
		t.Errorf("got %d", got)
	}
}
