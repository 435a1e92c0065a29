// Package parallel shares numbered tasks among goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns the number asked for, or one a core if that is not positive.
func Workers(asked int) int {
	if asked > 0 {
		return asked
	}
	return runtime.GOMAXPROCS(0)
}

// For starts tasks 0 to n-1 in order, on so many [Workers], and waits for them.
// It starts no more once ctx has ended, and returns the context's error.
func For(ctx context.Context, workers, n int, task func(i int)) error {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1) - 1); i < n && ctx.Err() == nil; i = int(next.Add(1) - 1) {
			task(i)
		}
	}
	var group sync.WaitGroup
	for range min(Workers(workers), n) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	return ctx.Err()
}

// A Meter counts finished work, from any goroutine, and passes the count on.
type Meter struct {
	// Report may be nil. Its calls do not overlap.
	Report func(done, total int)
	Total  int

	mutex sync.Mutex
	done  int
}

// Add counts n more.
func (m *Meter) Add(n int) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.done += n
	if m.Report != nil {
		m.Report(m.done, m.Total)
	}
}
