package compare

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/external"
)

// An Invalid is a member of a sweep that could not be tested.
type Invalid struct {
	Source string `json:"source"`
	Reason string `json:"reason"`
}

// Sweep compares the [Members] of some names, and ranks them. Any other sources are
// ranked with them, as yardsticks. The default battery is stream alone.
//
// A member that its family refuses, that does not compile or that does not suit the view
// is listed in [Comparison.Invalid], and the rest are tested. It is an error if all the
// members of a name are invalid. One that breaks while it is tested keeps its row, and its
// error is returned with the comparison, as by [Run].
func Sweep(ctx context.Context, names []string, others []generators.Source, opts Options) (*Comparison, error) {
	opts.Rank, opts.sweeping = true, true
	if len(opts.Batteries) == 0 {
		opts.Batteries = []*battery.Battery{suites.Stream()}
	}
	// Nothing is compiled for a request that is wrong.
	if err := new(Comparison).nameColumns(opts); err != nil {
		return nil, err
	}
	groups, err := distinctMembers(names)
	if err != nil {
		return nil, err
	}
	var sources []generators.Source
	var invalid []Invalid
	for i, members := range groups {
		opened, refused := opts.openAll(ctx, members)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case len(opened) == 0 && len(refused) > 0:
			return nil, fmt.Errorf("no member of %s can be tested. The first is %s: %s", names[i], refused[0].Source, refused[0].Reason)
		}
		sources, invalid = append(sources, opened...), append(invalid, refused...)
	}
	c, err := Run(ctx, append(sources, others...), opts)
	if c != nil {
		c.AddInvalid(invalid...)
	}
	return c, err
}

// AddInvalid lists members that could not be tested. A comparison that has any cannot pass.
func (c *Comparison) AddInvalid(members ...Invalid) {
	for _, member := range members {
		if !slices.Contains(c.Invalid, member) {
			c.Invalid = append(c.Invalid, member)
		}
	}
	c.Verdict = c.verdict()
}

// distinctMembers returns the members of each name that no earlier name has.
func distinctMembers(names []string) ([][]string, error) {
	groups, seen := make([][]string, len(names)), map[string]bool{}
	for i, name := range names {
		members, err := Members(name)
		if err != nil {
			return nil, err
		}
		for _, member := range members {
			if !seen[member] {
				groups[i], seen[member] = append(groups[i], member), true
			}
		}
		if len(seen) > maxMembers {
			return nil, fmt.Errorf("the ranges have over %d members together, which is the most that a sweep takes", maxMembers)
		}
	}
	return groups, nil
}

// openAll makes the members on all workers, as each may have to be compiled.
func (o Options) openAll(ctx context.Context, members []string) (opened []generators.Source, refused []Invalid) {
	sources, errs := make([]generators.Source, len(members)), make([]error, len(members))
	var group errgroup.Group
	group.SetLimit(cmp.Or(max(o.Workers, 0), runtime.GOMAXPROCS(0)))
	for i, name := range members {
		group.Go(func() error {
			sources[i], errs[i] = o.open(ctx, name)
			return nil
		})
	}
	_ = group.Wait() // each error is its member's
	for i, name := range members {
		if errs[i] == nil {
			opened = append(opened, sources[i])
		} else {
			refused = append(refused, Invalid{name, strings.TrimPrefix(errs[i].Error(), name+": ")})
		}
	}
	return opened, refused
}

// open returns a member, if it can be tested.
func (o Options) open(ctx context.Context, name string) (src generators.Source, err error) {
	switch {
	case ctx.Err() != nil:
		err = ctx.Err()
	case o.Open != nil:
		src, err = o.Open(ctx, name)
	case strings.HasPrefix(name, "c:"):
		src, err = external.Compiled(ctx, name, external.Format{})
	default:
		src, err = catalogue.Lookup(name)
	}
	if err != nil {
		return nil, err
	}
	if src == nil {
		return nil, fmt.Errorf("%s: Options.Open returned no source", name)
	}
	_, err = o.steps(src)
	return src, err
}
