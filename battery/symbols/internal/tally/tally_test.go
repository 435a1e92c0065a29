package tally

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/tests"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(math.Abs(b), 1e-3) }

// The values are from SciPy's stats.chisquare and stats.chi2_contingency(lambda_="log-likelihood").
func TestAgainstSciPy(t *testing.T) {
	s := fit("", []int64{95, 110, 87, 102, 131, 75}, slices.Repeat([]float64{1.0 / 6}, 6))
	if !near(s.Value, 18.84) || !near(math.Exp(s.LogRight), 0.00205857777426) {
		t.Errorf("fit: %v, p %v", s.Value, math.Exp(s.LogRight))
	}
	// The correction for small counts is 1 in 60,000 here.
	if s, _ = independence("", []int64{10100, 9900, 10000, 9800, 10300, 9900}, 3, 1); math.Abs(s.Value/12.94660887-1) > 2e-5 {
		t.Errorf("independence: %v", s.Value)
	}
}

func allOrders(n int) (all [][]int) {
	if n == 0 {
		return [][]int{nil}
	}
	for _, order := range allOrders(n - 1) {
		for i := range n {
			all = append(all, slices.Insert(slices.Clone(order), i, n-1))
		}
	}
	return all
}

func checkLaw(t *testing.T, h *histogram) {
	t.Helper()
	for v, count := range h.counts {
		if share := float64(count) / float64(sum(h.counts)); !near(share, h.chances[v]) {
			t.Errorf("%s: %d has the share %g, and the chance %g", h.name, v, share, h.chances[v])
		}
	}
}

func TestLawsAgainstAllDecks(t *testing.T) {
	shape := shapeOf(symbolic.Shuffles, 7, 7)
	words := encode(shape, allOrders(7))
	s, o := newStructure(sample{Shape: shape}), newOrders(sample{Shape: shape}).(*orders)
	s.add(words)
	for _, h := range []*histogram{s.fixed, s.cycles, s.rising, s.runs, s.together} {
		checkLaw(t, h)
	}
	if o.add(words); slices.Min(o.counts) != 1 || slices.Max(o.counts) != 1 {
		t.Error("two orders have one number")
	}
}

func TestStructureOfOneDeck(t *testing.T) {
	// Its cycles are (0 2 1), (3), (4 6) and (5), and its rising sequences 0 1, 2 3 4, 5 and 6.
	all := judged(t, shapeOf(symbolic.Shuffles, 7, 7), [][]int{{2, 0, 1, 3, 6, 5, 4}})
	for name, want := range map[string]float64{"fixed points": 2, "cycles": 4, "parity": 1, "rising sequences": 4, "runs up": 4, "successions": 1} {
		if got := all["Structure "+name].Value; got != want {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
}

func TestSmallDecksAreFollowedAlike(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := 2; n <= 64; n++ {
		deck := encode(shapeOf(symbolic.Shuffles, n, n), [][]int{r.Perm(n)})[1:]
		cycles, rising := follow(deck, make([]bool, n+1))
		if c, s := followSmall(deck); c != cycles || s != rising {
			t.Errorf("%v: %d and %d, want %d and %d", deck, c, s, cycles, rising)
		}
	}
}

func TestLawsAgainstAllDraws(t *testing.T) {
	const n, k = 7, 3
	shape := shapeOf(symbolic.Draws, n, k)
	var draws, successive [][]int
	for _, order := range allOrders(n) {
		if slices.IsSorted(order[:k]) && slices.IsSorted(order[k:]) {
			draws = append(draws, order[:k])
		}
	}
	s := newSums(sample{Shape: shape}).(*sums)
	s.add(encode(shape, draws))
	checkLaw(t, s.histogram)
	for _, draw := range draws {
		successive = append(successive, draws[0], draw)
	}
	o := newOverlap(sample{Shape: shape}).(*overlap)
	o.add(encode(shape, append(successive, draws[0])))
	checkLaw(t, o.lags[0])
	// The mean of each quadratic form over all single draws is its degrees of freedom.
	var ofBalls, ofPairs float64
	for _, draw := range draws {
		const copies = 100
		all := judged(t, shape, slices.Repeat([][]int{draw}, copies))
		ofBalls, ofPairs = ofBalls+all["Balls chi-square"].Value/copies, ofPairs+all["BallPairs all pairs"].Value/copies
	}
	if count := float64(len(draws)); !near(ofBalls/count, n-1) || !near(ofPairs/count, n*(n-3)/2) {
		t.Errorf("the means are %v and %v", ofBalls/count, ofPairs/count)
	}
}

func TestSequencesAgainstPlainCounts(t *testing.T) {
	const k, n = 5, 40000 // more than one block
	shape, r := shapeOf(symbolic.Outcomes, k, 1), rand.New(rand.NewPCG(3, 4))
	rows := collect(n, func(int) []int { return fairRow(shape, r) })
	x, all := slices.Concat(rows...), judged(t, shape, rows)
	lagged, halves, steps := make([]int64, k*k), make([]int64, 2*k), make([]int64, k)
	streak, wait := 0, 0
	for i := range x {
		halves[2*i/n*k+x[i]]++
		if i >= 3 {
			lagged[x[i-3]*k+x[i]]++
		}
		if i >= 1 {
			steps[(x[i]-x[i-1]+k)%k]++
		}
		for label := range k {
			same, other := 0, 0
			for i+same < n && x[i+same] == label {
				same++
			}
			for i+other < n && x[i+other] != label {
				other++
			}
			streak, wait = max(streak, same), max(wait, other)
		}
	}
	pairs, _ := independence("", lagged, k, 1)
	drift, _ := independence("", halves, k, 1)
	for name, want := range map[string]float64{
		"Pairs lag 3": pairs.Value, "Drift halves": drift.Value, "Streaks repeats": float64(steps[0]), "Streaks longest streak": float64(streak),
		"Streaks steps": fit("", steps, slices.Repeat([]float64{1.0 / k}, k)).Value, "Waits longest wait": float64(wait),
	} {
		if !near(all[name].Value, want) {
			t.Errorf("%s: %v, want %v", name, all[name].Value, want)
		}
	}
}

// TestFlaws gives each test a flaw that it is there to find.
func TestFlaws(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	die, deck := shapeOf(symbolic.Outcomes, 6, 1), shapeOf(symbolic.Shuffles, 20, 20)
	lottery, hex := shapeOf(symbolic.Draws, 49, 6), shapeOf(symbolic.Tokens, 16, 12)
	roll := func(f func(i int) int) func(int) []int { return func(i int) []int { return []int{f(i)} } }
	seeded := func(s *symbolic.Shape, seed func(i int) int) func(int) []int {
		return func(i int) []int { return fairRow(s, rand.New(rand.NewPCG(uint64(seed(i)), 1))) }
	}
	shuffled := func(shuffle func([]int, *rand.Rand)) func(int) []int {
		return func(int) []int { d := allOrdered(20); shuffle(d, r); return d }
	}
	altered := func(s *symbolic.Shape, alter func(row []int)) func(int) []int {
		return func(int) []int { row := fairRow(s, r); alter(row); return row }
	}
	last, kept := 0, allOrdered(20)
	for _, c := range []struct {
		shape           *symbolic.Shape
		rows            int
		next            func(i int) []int
		statistic, says string
		mistake         tests.Mistake
	}{
		{die, 20000, roll(func(int) int { return r.IntN(16) % 6 }), "Frequencies chi-square", "", tests.ModuloBias},
		{die, 2000, roll(func(int) int { return int(math.Round(5 * r.Float64())) }), "Frequencies chi-square", "face 1 came", tests.Rounding},
		{die, 2000, roll(func(int) int { return min(r.IntN(7), 5) }), "Frequencies chi-square", "face 6 came 2", ""},
		{die, 600, roll(func(i int) int { return i % 6 }), "Streaks steps", "1 further on", ""},
		{die, 200, roll(func(int) int { last = (last + 1 + r.IntN(5)) % 6; return last }), "Streaks repeats", "0% of the time", ""},
		{die, 4000, roll(func(i int) int { return r.IntN(6 - one(i < 2000)) }), "Drift halves", "of 2, 6 came", ""},
		{die, 4000, roll(func(i int) int { return r.IntN(6 - one(i/300 == 4)) }), "Waits longest wait", "face 6 stayed away 3", ""},
		{die, 9000, seeded(die, func(i int) int { return min(i, 900+i%2500) }), "Replay same stretch", "come again", tests.SmallSeed},
		{die, 3000, seeded(die, func(i int) int { return i - 5*one(i%10 == 7) }), "Pairs lag 5", "5 places after", ""},
		{deck, 20000, shuffled(func(d []int, r *rand.Rand) {
			for i := range slices.Backward(d) {
				j := r.IntN(len(d))
				d[i], d[j] = d[j], d[i]
			}
		}), "CardByPlace chi-square", "ends in place", tests.SwapWithAny},
		{deck, 50, shuffled(wrongShuffles[1].shuffle), "Structure cycles", "1 cycles", tests.Sattolo},
		{deck, 2000, shuffled(insertByHalving), "CardByPlace chi-square", "", tests.RandomComparator},
		{deck, 2000, altered(deck, func(d []int) { slices.Sort(d[:2]) }), "CardByPlace chi-square", "", ""},
		{deck, 2000, seeded(deck, func(int) int { return r.IntN(1 << 16) }), "Repeats rows", "2^16 possible decks", tests.SmallSeed},
		{deck, 5000, func(int) []int {
			r.Shuffle(19, func(i, j int) { kept[i], kept[j] = kept[j], kept[i] })
			slices.Reverse(kept)
			return kept
		}, "NextDeck chi-square", "of the deck before", ""},
		{deck, 500, altered(deck, func(d []int) {
			if i, j := slices.Index(d, 3), slices.Index(d, 9); i < 19 {
				d[i+1], d[j] = d[j], d[i+1]
			}
		}), "Neighbours worst pair", "card 10 came right after card 4", ""},
		{lottery, 3000, func(int) []int { return r.Perm(48)[:6] }, "Balls chi-square", "ball 49 came 0%", ""},
		{lottery, 3000, func(int) []int {
			a := r.IntN(49)
			return []int{a, (a + 1) % 49, (a + 3) % 49, (a + 7) % 49, (a + 12) % 49, (a + 20) % 49}
		}, "BallPairs all pairs", "together", ""},
		{lottery, 3000, seeded(lottery, func(i int) int { return i - 2*one(i%30 == 5) }), "Overlap lag 2", "2 before", ""},
		{hex, 2000, altered(hex, func(row []int) { row[4] %= 8 }), "CharacterByPlace worst place", "place 5", ""},
		{hex, 200, altered(hex, func(row []int) { row[11] = row[1] }), "TwoPlaces in one token", "places 2 and 12", ""},
		{hex, 3200, func(i int) []int { return append(fairRow(hex, r)[1:], i/200) }, "TwoPlaces next token", "place 12", ""},
	} {
		s := judged(t, c.shape, collect(c.rows, c.next))[c.statistic]
		if s.LogTail() > math.Log(battery.FailBelow) || !strings.Contains(s.Seen, c.says) || s.Evidence.Mistake != c.mistake {
			t.Errorf("%s: log p %.1f, %q, %q; want a failure with %q, %q", c.statistic, s.LogTail(), s.Seen, s.Evidence.Mistake, c.says, c.mistake)
		}
	}
}

func allOrdered(n int) []int {
	deck := make([]int, n)
	for i := range deck {
		deck[i] = i
	}
	return deck
}

func TestMissedFailsHalfTheTime(t *testing.T) {
	trial.Long(t)
	const rows, trials = 300, 400
	die, r := shapeOf(symbolic.Outcomes, 6, 1), rand.New(rand.NewPCG(7, 8))
	p := Missed(die, rows, battery.Thresholds{Principal: battery.FailBelow, Other: battery.FailBelow}).Chance
	q := (1 - p) / 5
	loaded, failed := weighted(q, q, q, q, q, p), 0
	for range trials {
		all := judged(t, die, collect(rows, func(int) []int { return fairRow(loaded, r) }))
		failed += one(min(all["Frequencies chi-square"].LogRight, all["Frequencies worst face"].LogRight) < math.Log(battery.FailBelow))
	}
	if failed < 0.4*trials || failed > 0.65*trials {
		t.Errorf("a face with the chance %.3f failed %d of %d samples", p, failed, trials)
	}
}
