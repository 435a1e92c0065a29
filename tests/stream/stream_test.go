package stream

import (
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/crush-rng/crush/internal/text/number"
)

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
	piece := make([]uint32, 64<<10/4)
	for _, bits := range sizes {
		for i, m := range Monitors() {
			before, rng := liveBytes(), rand.NewPCG(1, 2)
			tally, seen := m.Start(bits), int64(0)
			for _, length := range lengths {
				for seen < length {
					words := piece[:min(max(seen/4, 256), int64(len(piece)))]
					for k := range words {
						words[k] = uint32(rng.Uint64())
					}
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
}
