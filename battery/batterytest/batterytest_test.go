package batterytest_test

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/batterytest"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
)

func TestGoodGeneratorPasses(t *testing.T) {
	batterytest.Check(t, generators.FromSeed("pcg", func(seed uint64) *rand.PCG { return rand.NewPCG(seed, 0) }))
}

// TestSubject is the test under test. It runs in a process of its own, as it may fail.
func TestSubject(t *testing.T) {
	name := os.Getenv("SUBJECT")
	if name == "" {
		t.Skip("only TestFailuresAndBaselines runs it")
	}
	src, err := catalogue.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	batterytest.Config{Options: battery.Options{Tests: []int{1, 8}}, Baseline: os.Getenv("BASELINE"), SameOutput: os.Getenv("SAME") != ""}.Check(t, src)
}

func TestFailuresAndBaselines(t *testing.T) {
	baseline := "BASELINE=" + filepath.Join(t.TempDir(), "baseline.json")
	// CRUSH_TEST_EXEC names the emulator, if this binary is for another processor.
	subject := append(strings.Fields(os.Getenv("CRUSH_TEST_EXEC")), os.Args[0], "-test.run=TestSubject", "-test.v")
	for _, c := range trial.Cases(4, []struct {
		env    []string
		passes bool
		want   string
	}{
		{[]string{"SUBJECT=minstd"}, false, `(?s)BirthdaySpacings, p = 0: .*seed 1.*--- FAIL: TestSubject/1_BirthdaySpacings.*--- PASS: TestSubject/8_`},
		{[]string{"SUBJECT=minstd", baseline}, false, `set CRUSH_UPDATE_BASELINE=1`},
		{[]string{"SUBJECT=minstd", baseline, "CRUSH_UPDATE_BASELINE=1"}, true, `known failure`},
		{[]string{"SUBJECT=minstd", baseline}, true, `known failure: BirthdaySpacings`},
		{[]string{"SUBJECT=minstd", baseline, "SAME=1"}, true, `known failure`},
		{[]string{"SUBJECT=pcg64", baseline, "SAME=1"}, false, `(?s)output has changed.*--- PASS: TestSubject/1_.*--- PASS: TestSubject/8_`},
		{[]string{"SUBJECT=randu", baseline}, false, `(?s)output has changed.*--- PASS: TestSubject/1_.*--- FAIL: TestSubject/8_`},
	}) {
		cmd := exec.CommandContext(t.Context(), subject[0], subject[1:]...)
		cmd.Env = append(os.Environ(), c.env...)
		if out, err := cmd.CombinedOutput(); (err == nil) != c.passes || !regexp.MustCompile(c.want).Match(out) {
			t.Errorf("%v: error %v, output:\n%s", c.env, err, out)
		}
	}
}

func TestFairDieAndShufflePass(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	batterytest.CheckDie(t, -1, 4, func() int { return r.IntN(6) - 1 })
	if testing.Short() {
		return
	}
	batterytest.CheckShuffle(t, 52, func(deck []int) { r.Shuffle(len(deck), func(i, j int) { deck[i], deck[j] = deck[j], deck[i] }) })
}

// TestUnfairSubjects runs in a process of its own, as it fails.
func TestUnfairSubjects(t *testing.T) {
	if os.Getenv("SUBJECT") == "" {
		t.Skip("only TestUnfairDieAndShuffleFail runs it")
	}
	r := rand.New(rand.NewPCG(1, 2))
	batterytest.CheckDie(t, 1, 6, func() int { return r.IntN(256)%6 + 1 })
	batterytest.CheckShuffle(t, 10, func(deck []int) { slices.SortFunc(deck, func(_, _ int) int { return r.IntN(3) - 1 }) })
}

func TestUnfairDieAndShuffleFail(t *testing.T) {
	trial.Long(t)
	t.Parallel()
	subject := append(strings.Fields(os.Getenv("CRUSH_TEST_EXEC")), os.Args[0], "-test.run=TestUnfairSubjects")
	cmd := exec.CommandContext(t.Context(), subject[0], subject[1:]...)
	cmd.Env = append(os.Environ(), "SUBJECT=unfair")
	want := regexp.MustCompile(`(?s)FAIL: \S+1001_Frequencies.*face.*FAIL: \S+1001_CardByPlace.*ends in place`)
	if out, err := cmd.CombinedOutput(); err == nil || !want.Match(out) {
		t.Errorf("error %v, output:\n%s", err, out)
	}
}
