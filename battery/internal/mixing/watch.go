package mixing

import (
	"cmp"
	"math"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/stream"
)

// monitors returns those of the stream battery that suit a mixer. Any that count repeats of
// whole values would fail a permutation, and others cost much and find little here.
func monitors() []tests.Monitor {
	names := []string{"BitFrequency", "BitPairs", "BitLags", "Patterns", "Gaps", "Weights", "Relations", "Rank", "Spacings", "Collisions"}
	return slices.DeleteFunc(stream.Monitors(), func(m tests.Monitor) bool { return !slices.Contains(names, m.About().Name) })
}

// A counter is judged at firstLength values, at each fourfold length, and at its end.
const firstLength = 1 << 11

// watched is what the monitors made of one counter.
type watched struct {
	counter counter
	// worst is the statistic with the least tail, from a monitor after so many values.
	worst   tests.Statistic
	monitor string
	values  int64
	// looks counts the tails that were looked at.
	looks  int
	failed bool
}

func (w watched) failedAt() int64 {
	if !w.failed {
		return 0
	}
	return w.values
}

// compare puts the soonest failure first, and otherwise the least tail.
func (w watched) compare(other watched) int {
	return cmp.Or(
		cmp.Compare(cmp.Or(w.failedAt(), math.MaxInt64), cmp.Or(other.failedAt(), math.MaxInt64)),
		cmp.Compare(w.worst.LogTail(), other.worst.LogTail()))
}

// watch shows the monitors the outputs for a counter, up to its first failure. The length is a power of 2.
func (m *mixer) watch(c counter, length int64) (watched, error) {
	list := monitors()
	tallies := make([]tests.Tally, len(list))
	for i, monitor := range list {
		tallies[i] = monitor.Start(m.info.Width)
	}
	w, inputs := watched{counter: c}, make([]uint64, 64<<10/(m.info.Width/8))
	for seen, next := int64(0), int64(firstLength); seen < length && !w.failed; {
		// Monitors want the stream cut at 1 KiB, 2 KiB and so on, and then every 64 KiB.
		piece := inputs[:min(max(seen, int64(len(inputs)/64)), int64(len(inputs)))]
		c.fill(piece, seen)
		outputs, err := m.mix(piece)
		if err != nil {
			return w, err
		}
		for _, tally := range tallies {
			tally.Observe(word.Cast[uint32](outputs))
		}
		seen += int64(len(piece))
		if seen == min(next, length) {
			w.judge(list, tallies, seen)
			next *= 4
		}
	}
	return w, nil
}

func (w *watched) judge(list []tests.Monitor, tallies []tests.Tally, values int64) {
	for i, tally := range tallies {
		for _, s := range tally.Statistics() {
			w.looks += 2
			if w.monitor == "" || s.LogTail() < w.worst.LogTail() {
				w.worst, w.monitor, w.values = s, list[i].About().Name, values
			}
		}
	}
	// A test looks at far fewer tails than this, so it fails if a counter does.
	const mostLooks = 1e6
	w.failed = w.worst.LogTail() < math.Log(battery.FailBelow/mostLooks)
}
