package battery

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery/internal/schedule"
)

// A queue is the parts of all the steps. The longest come first, so that the work does
// not end with one worker busy and the rest idle.
type queue []queued

type queued struct {
	*sharedPart
	step *step
}

// tasks returns how many the part makes, in all the shards.
func (q queued) tasks() int { return q.step.runs() / q.runs }

// newQueue orders the parts, and settles which of their tasks fall to a shard.
func newQueue(steps []*step, shard Shard) queue {
	var q queue
	for _, st := range steps {
		for i := range st.parts {
			q = append(q, queued{&st.parts[i], st})
		}
	}
	slices.SortStableFunc(q, func(a, b queued) int { return cmp.Compare(b.cost(), a.cost()) })
	if shard.Count > 0 {
		q.deal(shard)
	}
	for _, st := range steps {
		for run := range st.runs() {
			for test := range st.ourTests(run) {
				st.total.add(test)
			}
		}
	}
	return q
}

// deal gives each task, longest first, to the shard with the least so far. Parts of
// one step that cost the same are dealt run by run.
func (q queue) deal(shard Shard) {
	loads := make([]time.Duration, shard.Count)
	for len(q) > 0 {
		n := 1
		for n < len(q) && q[n].step == q[0].step && q[n].cost() == q[0].cost() {
			n++
		}
		for range q[0].tasks() {
			for _, p := range q[:n] {
				least := slices.Index(loads, slices.Min(loads))
				loads[least] += p.cost()
				p.foreign = append(p.foreign, least != shard.Index-1)
			}
		}
		q = q[n:]
	}
}

// count returns how many tasks this shard has.
func (q queue) count() (n int) {
	for _, p := range q {
		for task := range p.tasks() {
			if p.ours(task * p.runs) {
				n++
			}
		}
	}
	return n
}

// tasks yields those of this shard that begin with each run in turn. A repeat so ends
// its first runs before it starts the last.
func (q queue) tasks(ctx context.Context) iter.Seq[[]schedule.Task] {
	return func(yield func([]schedule.Task) bool) {
		for run := 0; run < q[0].step.runs() && ctx.Err() == nil; run++ {
			var tasks []schedule.Task
			for _, p := range q {
				if run%p.runs == 0 && p.ours(run) {
					tasks = append(tasks, schedule.Task{Memory: p.memory, Do: func() { p.step.perform(ctx, p.part, run) }})
				}
			}
			if !yield(tasks) {
				return
			}
		}
	}
}
