package stream

import (
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/crush-rng/crush/internal/text/number"
)

// onOneThread lets the rest of a test stop the world without waiting for other threads.
func onOneThread(t *testing.T) {
	before := runtime.GOMAXPROCS(1)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestMonitorsKeepToTheirMemory(t *testing.T) {
	sizes, lengths := []int{1, 24, 33, 64}, []int64{64 << 10, 2 << 20, 32 << 20}
	if testing.Short() {
		sizes, lengths = []int{24}, lengths[:2]
	}
	onOneThread(t)
	all, rng := make([]uint32, lengths[len(lengths)-1]/4), rand.NewPCG(1, 2)
	for i := range all {
		all[i] = uint32(rng.Uint64())
	}
	for _, bits := range sizes {
		for i, m := range Monitors() {
			before := liveBytes()
			tally, seen := m.Start(bits), int64(0)
			for _, length := range lengths {
				for seen < length {
					words := all[seen/4:][:min(max(seen, 1<<10), 64<<10)/4]
					tally.Observe(words)
					seen += 4 * int64(len(words))
				}
				tally.Statistics()
				if held := liveBytes() - before; held > m.Memory(length) {
					t.Errorf("monitor %d, %s, on %s of %d bits: holds %d bytes, and declares %d",
						i+1, m.About().Name, number.Bytes(length), bits, held, m.Memory(length))
				}
				runtime.KeepAlive(tally)
			}
		}
	}
	runtime.KeepAlive(all) // to free it would hide what the last monitor holds
}
