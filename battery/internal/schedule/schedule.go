// Package schedule shares workers and a memory budget among tasks.
package schedule

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/crush-rng/crush/internal/machine/mem"
)

// A Task is work for one worker, and the memory that it holds meanwhile.
type Task struct {
	Memory int64
	Do     func()
}

// A Scheduler starts tasks as workers and memory come free.
type Scheduler struct {
	// Arenas are the buffers that tasks hand on to each other.
	Arenas mem.Pool

	workers, memory *semaphore.Weighted
	running         sync.WaitGroup
}

// New returns a scheduler. No task may need more than its budget.
func New(workers int, budget int64) *Scheduler {
	s := &Scheduler{workers: semaphore.NewWeighted(int64(workers)), memory: semaphore.NewWeighted(budget)}
	s.Arenas.Limit = budget
	return s
}

// Start returns when all the tasks have started, or ctx has ended. It takes the
// first that fits, or else waits for room for the smallest. It reorders the queue.
func (s *Scheduler) Start(ctx context.Context, queue []Task) {
	for ; len(queue) > 0 && s.workers.Acquire(ctx, 1) == nil; queue = queue[1:] {
		i := slices.IndexFunc(queue, func(t Task) bool { return s.memory.TryAcquire(t.Memory) })
		if i < 0 {
			least := slices.MinFunc(queue, func(a, b Task) int { return cmp.Compare(a.Memory, b.Memory) }).Memory
			if s.memory.Acquire(ctx, least) != nil {
				return
			}
			i = slices.IndexFunc(queue, func(t Task) bool { return t.Memory == least })
		}
		s.launch(queue[i])
		copy(queue[1:], queue[:i])
	}
}

// TryStart starts a task if a worker is idle and there is room. A worker is idle only
// when no queue waits, since a semaphore serves those who wait first.
func (s *Scheduler) TryStart(t Task) bool {
	if !s.workers.TryAcquire(1) {
		return false
	}
	if !s.memory.TryAcquire(t.Memory) {
		s.workers.Release(1)
		return false
	}
	s.launch(t)
	return true
}

// launch does a task on a worker and memory that have been acquired.
func (s *Scheduler) launch(t Task) {
	s.running.Go(func() {
		defer s.workers.Release(1)
		defer s.memory.Release(t.Memory)
		t.Do()
	})
}

// Close waits for the tasks that have started, and frees the arenas.
func (s *Scheduler) Close() {
	s.running.Wait()
	s.Arenas.Close()
}
