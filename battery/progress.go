package battery

import (
	"math"
	"math/bits"
	"sync"
	"time"
)

const progressEvery = 100 * time.Millisecond

// reportProgress calls report until stop is called, and once more.
func reportProgress(steps []*step, report func(Progress)) (stop func()) {
	if report == nil {
		return func() {}
	}
	done := make(chan struct{})
	var wg sync.WaitGroup
	wg.Go(func() {
		ticker := time.NewTicker(progressEvery)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				report(progressOf(steps))
			case <-done:
				report(progressOf(steps))
				return
			}
		}
	})
	return func() {
		close(done)
		wg.Wait()
	}
}

func progressOf(steps []*step) Progress {
	var p Progress
	var behind, all float64
	for _, st := range steps {
		done, length := st.progress()
		p.Done, p.Total = p.Done+done.tests, p.Total+st.total.tests
		behind, all = behind+done.time, all+st.total.time
		if len(steps) == 1 && st.runs() == 1 {
			p.Length = length
		}
	}
	p.Share = behind / max(all, 1)
	if p.Length > 0 && steps[0].Bytes == Unlimited {
		p.Share = float64(p.Length) / math.Ldexp(1, bits.Len64(uint64(p.Length)))
	}
	return p
}
