package suites

import (
	"context"
	"fmt"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/tests"
)

// A series is several tests under one number. They run one after another.
type series struct {
	name    string
	members []member
}

// A member's label tells its statistics from those of the others.
type member struct {
	label string
	test  tests.Test
}

// drops returns a member for each number of dropped bits, from first to last.
func drops(first, last int, test func(drop int) tests.Test) []member {
	step := 1
	if last < first {
		step = -1
	}
	var members []member
	for drop := first; drop != last+step; drop += step {
		members = append(members, member{fmt.Sprintf("drop %d", drop), test(drop)})
	}
	return members
}

func (s series) About() tests.About {
	return tests.About{Name: s.name, Flaw: s.members[0].test.About().Flaw, Detects: s.members[0].test.About().Detects}
}

func (s series) String() string {
	return fmt.Sprintf("%d tests, the first with %s", len(s.members), battery.Row{Test: s.members[0].test}.Parameters())
}

func (s series) Needs() (tests.Needs, error) {
	var all tests.Needs
	for _, m := range s.members {
		needs, err := m.test.Needs()
		if err != nil {
			return all, err
		}
		all = all.Then(needs)
	}
	return all, nil
}

func (s series) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	var all []tests.Statistic
	for _, m := range s.members {
		release := mem.Mark(ctx)
		stats, err := m.test.Run(ctx, in)
		release()
		if err != nil {
			return nil, err
		}
		for i, stat := range stats {
			stat.Name = s.name + ", " + m.label + distinction(m.test, stats, i)
			all = append(all, stat)
		}
	}
	return all, nil
}

// distinction returns the end of a new name for the i-th statistic of a test: what
// tells it from the others, after a comma.
func distinction(test tests.Test, stats []tests.Statistic, i int) string {
	own := strings.TrimPrefix(stats[i].Name, test.About().Name)
	if len(stats) == 1 || own == "" {
		return ""
	}
	return ", " + strings.TrimSpace(own)
}
