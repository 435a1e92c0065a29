package tally

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/tests"
)

func drawTests(s sample) []test {
	return []test{
		{name: "Balls", detects: "balls that are drawn too often or too seldom", start: func(s sample) tally { return &balls{*newFrequencies(s)} }},
		{name: "Impossible", detects: "a ball twice in a draw, or one that is not in the drum", start: newFaults},
		{name: "BallPairs", detects: "balls that come together, or keep apart", start: newBallPairs},
		{name: "Sums", detects: "draws that lean high or low, or spread in the wrong way", bytes: 8 * mostSumCells, start: newSums},
		{name: "Overlap", detects: "draws that depend on earlier ones", start: newOverlap},
		{name: "Drift", detects: "chances that change over time", start: func(s sample) tally { return ballDrift{newDrift(s, s.Size)} }},
		repeatsTest(s, logChoose(len(s.Labels), s.Size), rowMemory),
	}
}

func logFactorial(n int) float64 {
	x, _ := math.Lgamma(float64(n + 1))
	return x
}

func logChoose(n, k int) float64 {
	if k < 0 || k > n {
		return math.Inf(-1)
	}
	return logFactorial(n) - logFactorial(k) - logFactorial(n-k)
}

type ballDrift struct{ *drift }

func (d ballDrift) add(rows []uint32) { d.each(rows, d.drift.add) }

// balls count how often each is drawn.
type balls struct{ frequencies }

func (b *balls) add(rows []uint32) { b.each(rows, b.frequencies.add) }

// statistics scale Pearson's by (n-1)/(n-k), since a draw never has a ball twice (Joe,
// Statistics & Probability Letters 16, 1993).
func (b *balls) statistics() []tests.Statistic {
	n, k := float64(len(b.Labels)), float64(b.Size)
	drawnBalls := sum(b.counts)
	draws, factor := drawnBalls/int64(b.Size), (n-k)/(n-1)
	// With most balls in each draw, it is those left out whose counts are thin.
	rare := min(k, n-k)
	counts, chances := b.counts, slices.Repeat([]float64{1 / n}, len(b.Labels))
	if float64(draws)*rare < n {
		counts, chances = pool(counts, chances, pooledLeast/(float64(draws)*rare))
	}
	all := notApplicable("chi-square", tooFew)
	if len(counts) > 1 {
		x, _ := pearson(counts, chances, &cells{})
		c := cells{df: int64(len(counts) - 1), trials: draws * int64(rare), classes: int64(len(counts))}
		least := float64(c.trials) * slices.Min(chances)
		c.expect(c.classes, least)
		all = c.judge("chi-square", x/factor, least*(1-rare/n))
	}
	all.Counts = drawn(b.Labels, b.counts, b.chances(), factor)
	return b.explain(all, outliers(b.counts, draws, b.Chance))
}

// ballPairs count how often two balls are in one draw.
type ballPairs struct {
	sample
	counts []int64 // n by n, and nil if there are too many
	draws  int64
}

func newBallPairs(s sample) tally {
	const mostBalls, mostDrawn = 256, 32
	p := &ballPairs{sample: s}
	if n := len(s.Labels); n <= mostBalls && s.Size <= min(mostDrawn, n-2) && s.Size >= 2 {
		p.counts = make([]int64, n*n)
	}
	return p
}

func (p *ballPairs) add(rows []uint32) {
	if p.counts == nil {
		return
	}
	n := uint32(len(p.Labels))
	p.each(rows, func(row []uint32) {
		p.draws++
		for i, a := range row {
			for _, b := range row[:i] {
				p.counts[min(a, b)*n+max(a, b)]++
			}
		}
	})
}

func (p *ballPairs) statistics() []tests.Statistic {
	if p.counts == nil {
		const why = "pairs are counted for 2 to 32 balls of up to 256, with two or more left in the drum"
		return []tests.Statistic{notApplicable("all pairs", why), notApplicable("worst pair", why)}
	}
	size := len(p.Labels)
	n, k := float64(size), float64(p.Size)
	chance := k * (k - 1) / (n * (n - 1))
	c := outliers(p.counts, p.draws, func(i int) float64 {
		if i/size < i%size {
			return chance
		}
		return 0
	})[0]
	a, b := p.Labels[c.index/size], p.Labels[c.index%size]
	worst := c.statistic("worst pair", fmt.Sprintf("balls %s and %s were drawn together %s", a, b, c.howOften()))
	worst.Evidence.Outcomes = []string{a, b}
	all := p.judgeAll()
	if !all.Moot {
		all.Seen, all.Evidence = worst.Seen, worst.Evidence
	}
	return []tests.Statistic{all, worst}
}

// judgeAll takes from the count of each pair what those of its two balls explain. What
// is left lies in one eigenspace of the counts' covariance, of n(n-3)/2 dimensions.
func (p *ballPairs) judgeAll() tests.Statistic {
	size := len(p.Labels)
	n, k := float64(size), float64(p.Size)
	variance := float64(p.draws) * k * (k - 1) * (n - k) * (n - k - 1) / (n * (n - 1) * (n - 2) * (n - 3))
	if variance < pooledLeast {
		return notApplicable("all pairs", tooFew)
	}
	byBall, total := make([]float64, size), 0.0
	for i, count := range p.counts {
		byBall[i/size] += float64(count)
		byBall[i%size] += float64(count)
		total += 2 * float64(count)
	}
	var x float64
	for a := range size {
		for b := a + 1; b < size; b++ {
			x += square(float64(p.counts[a*size+b])-(byBall[a]+byBall[b])/(n-2)+total/((n-1)*(n-2))) / variance
		}
	}
	pairs := int64(size * (size - 1) / 2)
	c := cells{df: pairs - int64(size), trials: int64(variance*float64(pairs)) + 1, classes: pairs}
	c.expect(pairs, variance)
	return c.judge("all pairs", x, variance)
}

// sums count the draws by the sum of their balls.
type sums struct {
	sample
	*histogram
}

// mostSumCells bounds the table from which the distribution of the sum is worked out.
const mostSumCells = 1 << 18

func newSums(s sample) tally {
	n, k := len(s.Labels), s.Size
	span := k*(n-k) + 1
	if (k+1)*span > mostSumCells || n*span > 1<<24 {
		return &sums{sample: s}
	}
	// A sorted draw, less 0, 1, 2 and so on, is k numbers up to n-k in any multiplicity.
	ways := make([]float64, (k+1)*span)
	ways[0] = 1
	for value := 0; value <= n-k; value++ {
		for taken := 1; taken <= k; taken++ {
			for total := value; total <= taken*value; total++ {
				ways[taken*span+total] += ways[(taken-1)*span+total-value]
			}
		}
	}
	chances, all := ways[k*span:], math.Exp(logChoose(n, k))
	for i := range chances {
		chances[i] /= all
	}
	first := 1
	if s.Numeric {
		first, _ = strconv.Atoi(s.Labels[0]) // Numeric says that it is a number
	}
	return &sums{s, newHistogram("sum", "as the sum of a draw", chances, float64(k*first+k*(k-1)/2))}
}

func (t *sums) add(rows []uint32) {
	if t.histogram == nil {
		return
	}
	t.each(rows, func(row []uint32) {
		total := -t.Size * (t.Size - 1) / 2
		for _, x := range row {
			total += int(x)
		}
		t.counts[total]++
	})
}

func (t *sums) statistics() []tests.Statistic {
	if t.histogram == nil {
		const why = "there are too many possible sums"
		return []tests.Statistic{notApplicable("sum", why), notApplicable("sum, spread", why)}
	}
	return t.histogram.statistics()
}

// overlap counts the balls that a draw shares with each of the last few. At one lag
// these counts are independent, as every draw is alike to the next.
type overlap struct {
	sample
	// history has a bit for each recent draw that had a ball, as of the draw in updated.
	history []uint8
	updated []int64
	draws   int64
	lags    [overlapLags]*histogram
}

const overlapLags = 4

func newOverlap(s sample) tally {
	n, k := len(s.Labels), s.Size
	o := &overlap{sample: s, history: make([]uint8, n), updated: make([]int64, n)}
	chances := make([]float64, k+1)
	for shared := range chances {
		chances[shared] = math.Exp(logChoose(k, shared) + logChoose(n-k, k-shared) - logChoose(n, k))
	}
	for i := range o.lags {
		what := "balls in common with the draw before"
		if i > 0 {
			what = fmt.Sprintf("balls in common with the draw %d before", i+1)
		}
		o.lags[i] = newHistogram(fmt.Sprintf("lag %d", i+1), what, chances, 0)
	}
	return o
}

func (o *overlap) add(rows []uint32) {
	o.each(rows, func(row []uint32) {
		var shared [overlapLags]int
		for _, x := range row {
			history := o.history[x] << min(o.draws-o.updated[x], 8)
			for i := range shared {
				shared[i] += int(history >> (i + 1) & 1)
			}
			o.history[x], o.updated[x] = history|1, o.draws
		}
		for i, h := range o.lags[:min(o.draws, overlapLags)] {
			h.counts[shared[i]]++
		}
		o.draws++
	})
}

func (o *overlap) statistics() (all []tests.Statistic) {
	for i, h := range o.lags {
		for _, s := range h.statistics() {
			s.Evidence.Lags = []int64{int64(i + 1)}
			all = append(all, s)
		}
	}
	return all
}
