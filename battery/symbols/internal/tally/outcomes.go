package tally

import (
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

func outcomeTests(sample) []test {
	return []test{
		{name: "Frequencies", detects: "outcomes that come too often or too seldom", start: func(s sample) tally { return newFrequencies(s) }},
		{name: "Pairs", detects: "outcomes that depend on earlier ones", ordered: true, start: func(s sample) tally { return newPairs(s, nearLags()) }},
		{name: "Streaks", detects: "too many or too few repeats, and streaks that are too long", ordered: true, start: newStreaks},
		{name: "Waits", detects: "outcomes that come back too soon or too late", ordered: true, start: newWaits},
		{name: "Drift", detects: "chances that change over time", ordered: true, start: func(s sample) tally { return newDrift(s, 1) }},
		{name: "Replay", detects: "a stretch of outcomes that comes again", ordered: true, start: newReplay},
	}
}

func nearLags() []int { return []int{1, 2, 3, 4, 5, 6, 7, 8} }

// pairs count the outcomes by what came some places before them.
type pairs struct {
	sample
	groups groups
	lags   []int
	// recent has the groups of the last outcomes.
	recent []uint16
	tables [][]int64
}

func newPairs(s sample, lags []int) *pairs {
	p := &pairs{sample: s, lags: lags, groups: groupsOf(s.Labels, s.chances(), math.Sqrt(devianceLeast/float64(s.rows)))}
	for range lags {
		p.tables = append(p.tables, make([]int64, p.groups.size()*p.groups.size()))
	}
	return p
}

func (p *pairs) add(outcomes []uint32) {
	old, size := len(p.recent), uint16(p.groups.size())
	recent := slices.Grow(p.recent, len(outcomes))[:old+len(outcomes)]
	for i, x := range outcomes {
		recent[old+i] = p.groups.of[x]
	}
	for k, lag := range p.lags {
		if from := max(old, lag); from < len(recent) {
			table, earlier := p.tables[k], recent[from-lag:]
			for i, later := range recent[from:] {
				table[earlier[i]*size+later]++
			}
		}
	}
	p.recent = slices.Delete(recent, 0, max(len(recent)-slices.Max(p.lags), 0))
}

func (p *pairs) statistics() (all []tests.Statistic) {
	size := p.groups.size()
	for k, lag := range p.lags {
		s, c := independence(fmt.Sprintf("lag %d", lag), p.tables[k], size, 1)
		if !s.Moot {
			first, then, when := p.groups.names[c.index/size], p.groups.names[c.index%size], "right"
			if lag > 1 {
				when = fmt.Sprintf("%d places", lag)
			}
			s.Seen = fmt.Sprintf("%s after %s, %s came %s", when, first, then, c.howOften())
			s.Evidence = tests.Evidence{Lags: []int64{int64(lag)}, Outcomes: []string{first, then}}
		}
		all = append(all, s)
	}
	return all
}

// streaks count the steps from each outcome to the next, around the labels, and find the
// longest run of each outcome. Among equal chances the steps are independent.
type streaks struct {
	sample
	steps, longest []int64
	last           uint32
	run            int64
}

func newStreaks(s sample) tally {
	return &streaks{sample: s, steps: make([]int64, len(s.Labels)), longest: make([]int64, len(s.Labels))}
}

func (t *streaks) add(outcomes []uint32) {
	if t.run == 0 {
		t.last, t.run, t.longest[outcomes[0]], outcomes = outcomes[0], 1, 1, outcomes[1:]
	}
	k, last, run := uint32(len(t.steps)), t.last, t.run
	for _, x := range outcomes {
		t.steps[min(x-last, x-last+k)]++
		if x != last {
			run = 0
		}
		run, last = run+1, x
		t.longest[x] = max(t.longest[x], run)
	}
	t.last, t.run = last, run
}

func (t *streaks) statistics() []tests.Statistic {
	// A run starts at one of the rows, with an outcome that then stays.
	label, logP := 0, math.Inf(1)
	for i, run := range t.longest {
		if p := float64(run) * math.Log(t.Chance(i)); p < logP {
			label, logP = i, p
		}
	}
	longest := bounded("longest streak", float64(t.longest[label]), logP+math.Log(float64(t.rows)*float64(len(t.Labels))))
	longest.Seen = fmt.Sprintf("%s came %d times in a row", t.symbol(label), t.longest[label])
	longest.Evidence.Outcomes = []string{t.Labels[label]}
	n, p := sum(t.steps), t.Chance(0)
	if t.Chances != nil || n == 0 {
		const why = "it needs outcomes that are equally likely, and Pairs stands in"
		return []tests.Statistic{notApplicable("repeats", why), longest, notApplicable("steps", why)}
	}
	repeats := exact("repeats", t.steps[0], prob.Binomial(t.steps[0], n, p))
	repeats.Seen, repeats.Evidence.Lags = fmt.Sprintf("the same %s came again at once %s", Noun(t.Shape), howOften(t.steps[0], n, p)), []int64{1}
	steps := notApplicable("steps", "with two outcomes they are the repeats")
	if len(t.Labels) > 2 {
		if steps = fit("steps", t.steps, t.chances()); !steps.Moot {
			c := outliers(t.steps, n, always(p))[0]
			steps.Seen = fmt.Sprintf("the next %s was %d further on, as from %s to %s, %s", Noun(t.Shape), c.index, t.Labels[0], t.Labels[c.index], c.howOften())
			steps.Evidence.Lags = []int64{1}
		}
	}
	return []tests.Statistic{repeats, longest, steps}
}

// waits measure the gaps between the visits to the first labels and to the last, and
// the longest absence of each label.
type waits struct {
	sample
	groups groups
	gaps   []int64
	// visited has the time of the last visit to each group, and seen to each label.
	visited       []int64
	seen, longest []int64
	now           int64
}

const longestGap = 63

func newWaits(s sample) tally {
	const parts = 6
	k := len(s.Labels)
	w := &waits{sample: s, groups: group(s.Labels, s.chances(), parts), seen: make([]int64, k), longest: make([]int64, k)}
	w.gaps, w.visited = make([]int64, parts*(longestGap+1)), make([]int64, parts)
	return w
}

func (w *waits) add(outcomes []uint32) {
	now, gaps := w.now, w.gaps
	for _, x := range outcomes {
		g := int64(w.groups.of[x])
		gaps[g*(longestGap+1)+min(now-w.visited[g], longestGap)]++
		w.longest[x] = max(w.longest[x], now-w.seen[x])
		now++
		w.visited[g], w.seen[x] = now, now
	}
	w.now = now
}

func (w *waits) statistics() []tests.Statistic {
	label, logP, wait := 0, math.Inf(1), int64(0)
	for i := range w.Labels {
		absent := max(w.longest[i], w.now-w.seen[i])
		// An absence starts at the beginning, or after a visit.
		if p := float64(absent)*math.Log1p(-w.Chance(i)) + math.Log1p(float64(w.now)*w.Chance(i)); p < logP {
			label, logP, wait = i, p, absent
		}
	}
	longest := bounded("longest wait", float64(wait), logP+math.Log(float64(len(w.Labels))))
	longest.Seen, longest.Evidence.Outcomes = fmt.Sprintf("%s stayed away %d times in a row", w.symbol(label), wait), []string{w.Labels[label]}
	return []tests.Statistic{w.judgeGaps("gaps of the first", 0), w.judgeGaps("gaps of the last", w.groups.size()-1), longest}
}

func (w *waits) judgeGaps(name string, g int) tests.Statistic {
	counts, p := w.gaps[g*(longestGap+1):][:longestGap+1], w.groups.chances[g]
	if float64(w.rows)*p*(1-p) < 4*pooledLeast {
		return notApplicable(name, tooFew)
	}
	chances := make([]float64, len(counts))
	for gap := range chances {
		chances[gap] = p * math.Pow(1-p, float64(gap))
	}
	chances[longestGap] /= p
	s := fit(name, counts, chances)
	if !s.Moot {
		c := outliers(counts, sum(counts), func(gap int) float64 { return chances[gap] })[0]
		s.Seen = fmt.Sprintf("%s came back after %d others %s", w.groups.names[g], c.index, c.howOften())
		// The end of the sample cuts one gap short.
		s.Evidence.Outcomes, s.Inexact, s.Discrete = []string{w.groups.names[g]}, max(s.Inexact, min(1, 3/math.Sqrt(float64(c.trials)))), false
	}
	return s
}

// replay looks for the first outcomes again, and for those at each doubling of the time,
// so that it finds any cycle that has had time to come round twice.
type replay struct {
	sample
	length int
	recent []uint32
	// start is the time of recent[0].
	start   int64
	anchors [2]anchor
	// from and to are where a stretch came first and again, if one did.
	from, to int64
}

type anchor struct {
	at      int64
	stretch []uint32
}

const longestStretch = 4096

func newReplay(s sample) tally {
	// A match is to be far beyond chance.
	length := (math.Log(2*float64(s.rows)) + 30) / -math.Log(slices.Max(s.chances()))
	return &replay{sample: s, length: int(min(math.Ceil(length), longestStretch+1))}
}

func (r *replay) add(outcomes []uint32) {
	if r.to != 0 || r.length > longestStretch {
		return
	}
	r.recent = append(r.recent, outcomes...)
	ready := max(len(r.recent)-r.length+1, 0)
	for i := 0; i < ready && r.to == 0; {
		now := r.start + int64(i)
		if now&(now-1) == 0 {
			r.anchors[min(now, 1)] = anchor{now, slices.Clone(r.recent[i : i+r.length])}
		}
		end := int(min(int64(ready), max(2*r.anchors[1].at, 1)-r.start))
		for _, a := range r.anchors {
			r.search(a, i, end)
		}
		i = end
	}
	r.recent, r.start = append(r.recent[:0], r.recent[ready:]...), r.start+int64(ready)
}

func (r *replay) search(a anchor, from, to int) {
	for i := from; i < to && a.stretch != nil && r.to == 0; i++ {
		next := r.recent[i : i+r.length]
		if (next[0]^a.stretch[0])|(next[1]^a.stretch[1])|(next[2]^a.stretch[2]) == 0 && r.start+int64(i) > a.at && slices.Equal(next, a.stretch) {
			r.from, r.to = a.at, r.start+int64(i)
		}
	}
}

func (r *replay) statistics() []tests.Statistic {
	const name = "same stretch"
	switch {
	case int64(r.length) >= r.rows || r.length > longestStretch:
		return []tests.Statistic{notApplicable(name, tooFew)}
	case r.to == 0:
		return []tests.Statistic{bounded(name, 0, 0)}
	}
	s := bounded(name, float64(r.length), math.Log(2*float64(r.rows))+float64(r.length)*math.Log(slices.Max(r.chances())))
	s.Seen = fmt.Sprintf("%d outcomes or more from number %d on come again from number %d", r.length, r.from+1, r.to+1)
	s.Evidence.Lags = []int64{r.to - r.from}
	if r.to-r.from >= int64(r.length) {
		s.Evidence.Mistake = tests.SmallSeed
	}
	return []tests.Statistic{s}
}
