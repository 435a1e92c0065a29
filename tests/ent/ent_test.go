package ent

import (
	"io"
	"math"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests/internal/trial"
)

func plain(next func() uint32, length int) []float64 {
	var data []float64
	for len(data) < length {
		w := next()
		data = append(data, float64(w>>24), float64(w>>16&255), float64(w>>8&255), float64(w&255))
	}
	data = data[:length]
	n := float64(length)
	var counts [256]float64
	var entropy, chiSquare, mean, inside, products, squares float64
	for _, b := range data {
		counts[int(b)]++
		mean += b / n
	}
	for _, count := range counts {
		chiSquare += (count - n/256) * (count - n/256) / (n / 256)
		if count > 0 {
			entropy -= count / n * math.Log2(count/n)
		}
	}
	for p := range slices.Chunk(data[:length/6*6], 6) {
		if math.Hypot(p[0]*65536+p[1]*256+p[2], p[3]*65536+p[4]*256+p[5]) <= 1<<24-1 {
			inside++
		}
	}
	for i, b := range data {
		products, squares = products+(b-mean)*(data[(i+1)%length]-mean), squares+(b-mean)*(b-mean)
	}
	return []float64{entropy, chiSquare, mean, 4 * inside / float64(length/6), products / squares}
}

func TestTwin(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		length := rapid.IntRange(6, 40_000).Draw(t, "length")
		trial.Twin(t, Ent{int64(length)}, func(next func() uint32) []float64 { return plain(next, length) })
	})
}

// The figures are from `ent -t` of Debian's ent, on the first bytes of
// `crush gen splitmix64 --seed 1`.
func TestMatchesEnt(t *testing.T) {
	words := make([]uint32, 30_000)
	if _, err := io.ReadFull(trial.Good(t, 1), word.Cast[byte](words)); err != nil {
		t.Fatal(err)
	}
	for i, w := range words {
		words[i] = bits.ReverseBytes32(w)
	}
	for length, want := range map[int64][5]float64{
		6:      {2.584963, 250.000000, 117.500000, 4.000000, -0.329862},
		11:     {3.277613, 291.545455, 121.909091, 4.000000, -0.003816},
		100:    {6.268758, 258.400000, 130.280000, 3.250000, -0.016613},
		2051:   {7.905988, 260.738664, 125.536324, 3.214076, -0.009927},
		100003: {7.998147, 256.650770, 127.165675, 3.142497, -0.002671},
	} {
		stats, _ := trial.Run(t, Ent{length}, trial.Cycle(words...))
		for i, s := range stats {
			if math.Abs(s.Value-want[i]) > 5e-7 || s.LogTail() < math.Log(1e-3) {
				t.Errorf("%d bytes: %+v, want %f", length, s, want[i])
			}
		}
	}
}

func TestShortOrConstantInputIsNotApplicable(t *testing.T) {
	for length, want := range map[int64][]bool{1: {true, true, false, true, true}, 6: {true, true, false, false, true}, 2048: {false, false, false, false, true}} {
		stats, _ := trial.Run(t, Ent{length}, trial.Cycle(0))
		for i, s := range stats {
			if s.Moot != want[i] || s.Moot && s.LogTail() != 0 {
				t.Errorf("%d zeros: %+v", length, s)
			}
		}
	}
}

func TestFlawedAndBadInput(t *testing.T) {
	trial.Catches(t, Ent{1e5}, trial.Open(t, "msvc", generators.All, 1))
	trial.Survives(t, Ent{10_001})
}
