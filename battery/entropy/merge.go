package entropy

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"github.com/crush-rng/crush/battery"
)

// identity is the same in all shards of the same work.
func identity(r *Result, c *capture, o Options) string {
	digest := sha256.New()
	fmt.Fprintln(digest, r.Version, r.Bits, o.IID, o.Seed, o.Claim, o.HealthAlpha, o.Restart, o.Initial, o.Conditioner, o.Window, o.Thorough, o.NoSample)
	for _, lane := range c.lanes {
		digest.Write(lane)
	}
	return fmt.Sprintf("%x", digest.Sum(nil)[:8])
}

// Merge joins the results of shards, in any order, into the whole. If shards are missing,
// its Missing field lists them. A lone result that is no shard is returned as it is. Parts
// that do not belong together give a [battery.MergeError].
func Merge(parts ...*Result) (*Result, error) {
	if len(parts) == 0 || slices.Contains(parts, nil) {
		return nil, errors.New("there is no result to merge")
	}
	first := parts[0]
	if len(parts) == 1 && first.Shard.Count == 0 {
		return first, nil
	}
	whole := *first
	whole.Shard, whole.Elapsed, whole.Findings = battery.Shard{}, 0, Findings{}
	if first.IID != nil {
		whole.IID = &IID{}
	}
	if first.Restart != nil {
		whole.Restart = &Restart{Given: first.Restart.Given}
	}
	have := map[int]int{}
	for i, part := range parts {
		if i > 0 && (first.Shard.Count == 0 || part.Shard.Count != first.Shard.Count || part.Shard.Of != first.Shard.Of || (part.Restart == nil) != (first.Restart == nil)) {
			return nil, &battery.MergeError{Part: i}
		}
		if other, doubled := have[part.Shard.Index]; doubled {
			return nil, &battery.MergeError{Part: i, Other: other, Doubled: true}
		}
		have[part.Shard.Index] = i
		whole.add(part.Findings)
		whole.Elapsed, whole.Record = whole.Elapsed+part.Elapsed, cmp.Or(whole.Record, part.Record)
	}
	for index := 1; index <= first.Shard.Count; index++ {
		if _, ok := have[index]; !ok {
			whole.Missing = append(whole.Missing, index)
		}
	}
	if whole.Whole() && len(whole.Estimates) == 0 {
		return nil, errors.New("the shards are damaged: they have no estimates")
	}
	whole.conclude()
	return &whole, nil
}
