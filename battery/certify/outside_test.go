package certify_test

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/certify"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/tests"
)

// planted is a word that is the same in reverse, so that every view has it.
const planted = 0xa5a5a5a5

// startsWith fails if the first two words are the planted one, at a chance of 2^-64.
type startsWith struct {
	name string
	flaw tests.Flaw
}

func (s startsWith) About() tests.About { return tests.About{Name: s.name, Flaw: s.flaw} }

func (startsWith) Needs() (tests.Needs, error) { return tests.Needs{Words: 2}, nil }

func (startsWith) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	words, err := in.Take(2)
	if err != nil {
		return nil, err
	}
	s := tests.Statistic{Discrete: true}
	if words[0] == planted && words[1] == planted {
		s.Value, s.LogRight, s.Seen = 1, -64*math.Ln2, "the planted words come first"
	}
	return []tests.Statistic{s}, nil
}

func TestAnOutsideTestIsExplainedByItsFlaw(t *testing.T) {
	data := bytes.Repeat([]byte{0xa5}, 64) // too short for crush's own tests to judge
	if _, err := rand.NewChaCha8([32]byte{}).Read(data[8:]); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "planted.bin")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	src, err := external.File(t.Context(), path, external.Format{Width: 32})
	if err != nil {
		t.Fatal(err)
	}
	// Two have the names of crush's tests, which must count for nothing.
	mine := battery.New("mine", startsWith{"Drift", "drift"}, startsWith{"Rank", tests.UnevenPoints}, startsWith{"Gap", ""})
	c, err := certify.Run(t.Context(), src, certify.Options{Level: certify.Quick, Batteries: []*battery.Battery{mine}})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range c.Reasons {
		got = append(got, string(r.Flaw)+". "+r.Title+". "+r.Evidence)
	}
	want := []string{
		"points. Uneven points. Rank (mine test 2) fails: the planted words come first.",
		"bits. Biased or dependent bits. Gap (mine test 3) fails: the planted words come first.",
		`drift. Flaw of class "drift". Drift (mine test 1) fails: the planted words come first.`,
	}
	if c.Verdict != battery.Fail || !slices.Equal(got, want) {
		t.Errorf("%s, for %q", c.Verdict, got)
	}
}
