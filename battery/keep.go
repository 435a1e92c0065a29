package battery

// What results cost in memory, with room for the garbage collector.
const (
	// recordBytes is for a run, a test, a length or a statistic.
	recordBytes = 768
	// pValueBytes is for a statistic of a run in the summary.
	pValueBytes = 32
)

// A keeper takes in the runs of a repeat, in order. It keeps them all if there is room,
// and else those that a report or a baseline needs.
type keeper struct {
	summary summary
	// room is in bytes. A shard must keep every run, since a merge judges them anew.
	room    int64
	keepAll bool

	all, notable []*Result
	// statistics and others count the records of all the runs so far.
	statistics, others int64
	// failures has the least length of each failure so far.
	failures   map[Failure]int64
	incomplete bool
}

func (k *keeper) add(run *Result) {
	k.summary.add(run)
	run.Run = k.summary.runs
	if k.isNotable(run) {
		k.notable = append(k.notable, run)
	}
	k.statistics += int64(run.Count(Pass) + run.Count(Suspect) + run.Count(Fail))
	k.others += int64(1 + len(run.Tests) + len(run.Lengths))
	k.all = append(k.all, run)
	if !k.keepAll && (recordBytes+pValueBytes)*k.statistics+recordBytes*k.others > k.room {
		k.all = nil
	}
}

// isNotable reports whether a run is the first, or shows what none before it has.
func (k *keeper) isNotable(run *Result) bool {
	notable := run.Run == 1 || run.incomplete() && !k.incomplete
	k.incomplete = k.incomplete || run.incomplete()
	for _, f := range run.findings() {
		if length, seen := k.failures[f.Failure]; !seen || f.Length < length {
			k.failures[f.Failure], notable = f.Length, true
		}
	}
	return notable
}

// least returns the bytes that cannot be given up.
func (k *keeper) least() int64 {
	if k.keepAll {
		return (recordBytes + pValueBytes) * k.statistics
	}
	return pValueBytes * k.statistics
}

// finish makes r the result of the repeat.
func (k *keeper) finish(r *Result) {
	r.Runs = k.all
	if k.all == nil {
		r.Runs, r.OmittedRuns = k.notable, k.summary.runs-len(k.notable)
	}
	k.summary.finish(r)
}
