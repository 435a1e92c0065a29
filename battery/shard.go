package battery

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/crush-rng/crush/internal/text/number"
)

// maxShards bounds the number of shards.
const maxShards = 100_000

// A Shard is part Index of Count, from 1. The zero Shard is all of the work.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
	// Of is set in a result. It is the same in all the shards of the same work.
	Of string `json:"of"`
}

// ParseShard reads a shard such as "2/8".
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(first)
	count, countErr := strconv.Atoi(second)
	if indexErr != nil || countErr != nil || count == 0 {
		return Shard{}, fmt.Errorf("%q is not a shard such as 2/8", text)
	}
	s := Shard{Index: index, Count: count}
	return s, s.check()
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

func (s Shard) check() error {
	switch {
	case s.Index == 0 && s.Count == 0:
	case s.Count < 1 || s.Count > maxShards:
		return fmt.Errorf("there can be from 1 to %d shards, not %d", maxShards, s.Count)
	case s.Index < 1 || s.Index > s.Count:
		return fmt.Errorf("there is no shard %d: they count from 1 to %d", s.Index, s.Count)
	}
	return nil
}

// cost is a task's expected time, coarse enough to be the same on every machine.
func (t *task) cost() time.Duration {
	return max(min(t.time, 1000*longestTime).Truncate(time.Microsecond), 0) + 1
}

// pick deals the tasks out, longest first, each to the shard with the least so
// far. It returns this shard's, and takes the others' jobs out of their runs.
func (s Shard) pick(queue []*task) []*task {
	if s.Count == 0 {
		return queue
	}
	loads := make([]time.Duration, min(s.Count, len(queue)))
	return slices.DeleteFunc(queue, func(t *task) bool {
		least := slices.Index(loads, slices.Min(loads))
		if loads[least] += t.cost(); least == s.Index-1 {
			return false
		}
		for _, r := range t.runs {
			r.jobs = slices.DeleteFunc(r.jobs, func(j *job) bool { return t.job == nil || j == t.job })
		}
		return true
	})
}

// fingerprint sums up all that decides the statistics of some steps. Stored
// checkpoints resume only while it stays the same, down to the words of a Reading.
func fingerprint(steps []step) string {
	h := sha256.New()
	for _, st := range steps {
		r := st.header()
		fmt.Fprintf(h, "%q %q %q %s %d %d %s %d %s %d %t %d %d\n", r.Battery, r.Source, r.Reading, r.View, r.Width, r.Bits, r.Layout,
			r.Seed, r.Streams, r.Size, r.Retests, st.Repeat, st.values.Size)
		for _, j := range st.jobs {
			fmt.Fprintf(h, "%d %q %q\n", j.result.Number, j.result.Name, j.result.Parameters)
		}
	}
	return fmt.Sprintf("%.12x", h.Sum(nil))
}

// A MergeError says which of the parts given to [Merge] does not belong.
type MergeError struct {
	// Part is its index, and Other the index of the part that it clashes with.
	Part, Other int
	// Doubled is set if both are the same shard. Otherwise they are of other work.
	Doubled bool
}

func (e *MergeError) Error() string {
	if e.Doubled {
		return fmt.Sprintf("parts %d and %d are the same shard", e.Other+1, e.Part+1)
	}
	return fmt.Sprintf("part %d is not a shard of the same work as part %d", e.Part+1, e.Other+1)
}

// Merge joins the results of shards, in any order, into that of the whole run.
// If shards are missing, its Stopped field names them. A lone result that is no
// shard is returned as it is.
func Merge(parts ...*Result) (*Result, error) {
	if len(parts) == 0 || slices.Contains(parts, nil) {
		return nil, errors.New("there is no result to merge")
	}
	first := parts[0]
	if len(parts) == 1 && first.Shard.Count == 0 {
		return first, nil
	}
	have := map[int]int{}
	for i, part := range parts {
		if other, doubled := have[part.Shard.Index]; i > 0 && !sameWork(first, part) {
			return nil, &MergeError{Part: i}
		} else if doubled {
			return nil, &MergeError{i, other, true}
		}
		have[part.Shard.Index] = i
	}
	var missing []int
	for index := 1; index <= first.Shard.Count; index++ {
		if _, ok := have[index]; !ok {
			missing = append(missing, index)
		}
	}
	whole := join(slices.SortedFunc(slices.Values(parts), func(a, b *Result) int { return a.Shard.Index - b.Shard.Index }))
	if len(missing) > 0 {
		whole.Stopped = fmt.Sprintf("missing shards: %s of %d", number.Ranges(missing), first.Shard.Count)
		whole.conclude()
	}
	return whole, nil
}

func sameWork(a, b *Result) bool {
	return a.Shard.Count > 0 && a.Shard.Count == b.Shard.Count && a.Shard.Of == b.Shard.Of &&
		a.Version == b.Version && len(a.Runs) == len(b.Runs)
}

// join puts the tests of the parts of one run together.
func join(parts []*Result) *Result {
	whole := *parts[0]
	whole.Shard, whole.Tests, whole.Lengths, whole.Runs, whole.Elapsed = Shard{}, nil, nil, nil, 0
	for _, part := range parts {
		whole.Tests, whole.Lengths = append(whole.Tests, part.Tests...), append(whole.Lengths, part.Lengths...)
		whole.Stopped, whole.Elapsed = cmp.Or(whole.Stopped, part.Stopped), whole.Elapsed+part.Elapsed
		if whole.Doubts == nil {
			whole.Doubts = part.Doubts
		}
		if len(whole.Sample) == 0 {
			whole.Sample = part.Sample
		}
	}
	for i := range parts[0].Runs {
		var pieces []*Result
		for _, part := range parts {
			pieces = append(pieces, part.Runs[i])
		}
		whole.Runs = append(whole.Runs, join(pieces))
	}
	if whole.Runs != nil {
		whole.summarise()
	}
	whole.sortTests()
	whole.conclude()
	return &whole
}
