package battery

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery/internal/input"
)

// sharedPasses is ownStreams in Shared mode, but lets several tests ride on one pass over
// the stream. In a large battery, making or reading the words again for each test would
// take a third of the time, or most of it with a slow source.
type sharedPasses struct{ ownStreams }

const (
	// passBlock is how many words the tests of a pass take in turn. It stays in the cache,
	// and is long enough for each to bring its tables back there.
	passBlock = 1 << 16
	// passBuffer is the memory that a pass takes for its blocks.
	passBuffer = 8 * passBlock
	// passMemory bounds that of the tests of a pass together.
	passMemory = 768 << 20
)

func (f sharedPasses) parts(p *plan) []part {
	var parts, riders []part
	for _, one := range f.ownStreams.parts(p) {
		// Tests that run together cannot reuse each other's memory, and new memory takes
		// about as long as so many words.
		if one.tests[0].needs.Words > max(passBlock, one.memory/2) {
			riders = append(riders, one)
		} else {
			parts = append(parts, one)
		}
	}
	// Tests of about one length go together, in enough passes to keep the workers busy.
	slices.SortStableFunc(riders, func(a, b part) int { return cmp.Compare(b.tests[0].needs.Words, a.tests[0].needs.Words) })
	most, workers := sumOfTimes(riders), p.workers()
	if workers > 1 {
		most = (most + sumOfTimes(parts)) / time.Duration(4*workers)
	}
	room := min(passMemory, p.Memory/int64(2*workers)) - passBuffer
	for len(riders) > 0 {
		pass, n := riders[0], 1
		for ; n < len(riders); n++ {
			next := riders[n]
			if pass.time+next.time > most || pass.memory+next.memory > room {
				break
			}
			pass.tests, pass.time, pass.memory = slices.Concat(pass.tests, next.tests), pass.time+next.time, pass.memory+next.memory
		}
		if n > 1 {
			pass.memory += passBuffer
		}
		parts, riders = append(parts, pass), riders[n:]
	}
	return parts
}

func sumOfTimes(parts []part) (sum time.Duration) {
	for _, p := range parts {
		sum += min(p.time, longestTime)
	}
	return sum
}

func (f sharedPasses) feed(ctx context.Context, p part, runs iter.Seq[*runner]) {
	if len(p.tests) == 1 {
		f.ownStreams.feed(ctx, p, runs)
		return
	}
	for r := range runs {
		jobs := slices.DeleteFunc(slices.Clone(r.jobs), func(j *job) bool {
			return j.restored || !slices.ContainsFunc(p.tests, func(t plannedTest) bool { return t.Number == j.Number })
		})
		if len(jobs) > 0 {
			f.pass(ctx, r, jobs)
		}
	}
}

// pass runs some tests side by side. Each is kept as it ends, unless it has to be retested.
func (f sharedPasses) pass(ctx context.Context, r *runner, jobs []*job) {
	var suspects []*job
	var readers []func(*input.Stream)
	for _, j := range jobs {
		readers = append(readers, func(own *input.Stream) {
			r.first(ctx, j, own)
			if j.result.undecided() {
				suspects = append(suspects, j)
			} else {
				f.finish(ctx, r, j)
			}
		})
	}
	err := r.words.With(ctx, r.seed, func(s *input.Stream) error {
		s.Broadcast(ctx, 1, passBlock, readers)
		return nil
	})
	for _, j := range jobs {
		if err != nil {
			r.skip(ctx, j, err)
		} else if slices.Contains(suspects, j) {
			f.finish(ctx, r, j)
		}
		j.ended.Store(true)
	}
}
