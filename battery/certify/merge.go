package certify

import (
	"errors"
	"slices"

	"github.com/crush-rng/crush/battery"
)

// Merge joins the certificates of shards, in any order, and judges the whole. If
// shards are missing, it says so under Unfinished. A part that does not belong
// gives a [battery.MergeError]. A lone certificate that is no shard is returned as
// it is.
func Merge(parts ...*Certificate) (*Certificate, error) {
	if len(parts) == 0 || slices.Contains(parts, nil) {
		return nil, errors.New("there is no certificate to merge")
	}
	if len(parts) == 1 && parts[0].Shard.Count == 0 {
		return parts[0], nil
	}
	whole := *slices.MinFunc(parts, func(a, b *Certificate) int { return a.Shard.Index - b.Shard.Index })
	whole.Shard, whole.Steps, whole.Elapsed = battery.Shard{}, slices.Clone(whole.Steps), 0
	for i, part := range parts {
		if !sameWork(parts[0], part) {
			return nil, &battery.MergeError{Part: i}
		}
		whole.Elapsed += part.Elapsed
	}
	for i := range whole.Steps {
		var pieces []*battery.Result
		for _, part := range parts {
			pieces = append(pieces, part.Steps[i].Result)
		}
		var err error
		if whole.Steps[i].Result, err = battery.Merge(pieces...); err != nil {
			return nil, err
		}
	}
	whole.judge()
	return &whole, nil
}

// sameWork checks what the results of the steps cannot, such as that a file of
// the same name had the same bytes on each machine.
func sameWork(a, b *Certificate) bool {
	sameUse := a.Use == b.Use || a.Use != nil && b.Use != nil && *a.Use == *b.Use
	return sameUse && a.Profile.StateBits == b.Profile.StateBits && a.Level == b.Level &&
		slices.EqualFunc(a.Steps, b.Steps, func(s, t Step) bool { return s.Dropped == t.Dropped }) &&
		(a.Profile.Digest == b.Profile.Digest || a.Profile.Varies || b.Profile.Varies)
}
