package entropy

import (
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/battery/entropy/internal/noise"
	"github.com/crush-rng/crush/internal/math/prob"
)

// restarts is the number of rows of the matrix, and of its columns.
const restarts = 1000

// Restart has the restart tests of SP 800-90B, section 3.1.4. A row of the matrix is one restart.
type Restart struct {
	// Given is the initial estimate if the caller gave one, and Initial the one that was used.
	Given   float64 `json:"given,omitempty"`
	Initial float64 `json:"initial"`
	// Rows and Columns are the estimates of the matrix when it is read in each way.
	Rows    float64 `json:"rows"`
	Columns float64 `json:"columns"`
	// These are the most that one value comes in a row and in a column. Neither may pass Cutoff.
	MostInRow    int `json:"most_in_row"`
	MostInColumn int `json:"most_in_column"`
	Cutoff       int `json:"cutoff"`
}

func transposed(rows []byte) []byte {
	columns := make([]byte, len(rows))
	for i, sample := range rows {
		columns[i%restarts*restarts+i/restarts] = sample
	}
	return columns
}

func mostInRow(matrix []byte) (most int) {
	for row := range slices.Chunk(matrix, restarts) {
		counts := noise.Histogram(row)
		most = max(most, slices.Max(counts[:]))
	}
	return most
}

// sanityCutoff returns the count that a source of some entropy passes, in any row or
// column, with chance 0.01 at most.
//
// The standard goes by one value of the greatest chance, and so fails a good source that
// has many. NIST's tool simulates the source with as many as there can be. Here their
// tails are added up, which at so small a chance comes to the same.
func sanityCutoff(entropy float64) int {
	level := -math.Expm1(math.Log(0.99) / (2 * restarts))
	p := math.Exp2(-entropy)
	likeliest := math.Floor(1 / p)
	rest := 1 - float64(likeliest*p)
	for cutoff := 1; cutoff < restarts; cutoff++ {
		if float64(likeliest*atLeast(cutoff+1, restarts, p))+atLeast(cutoff+1, restarts, rest) <= level {
			return cutoff
		}
	}
	return restarts
}

// atLeast returns the chance of k or more successes in n trials.
func atLeast(k, n int, p float64) float64 {
	switch {
	case k <= 0:
		return 1
	case k > n || p <= 0:
		return 0
	case p >= 1:
		return 1
	}
	return math.Exp(prob.Binomial(int64(k), int64(n), p).Right)
}

// conclude returns the entropy that the restarts bear out. That is none if a check fails.
func (t *Restart) conclude(estimates []Estimate, bits int) (float64, []Check) {
	of := func(sets ...Dataset) float64 {
		least := float64(bits)
		for _, e := range estimates {
			if slices.Contains(sets, e.Of) {
				least = min(least, e.PerSample(bits))
			}
		}
		return least
	}
	t.Initial, t.Rows, t.Columns = t.Given, of(OfSamples), of(OfColumns)
	if t.Given == 0 {
		t.Initial = of(OfSamples, OfBitstring)
	}
	t.Cutoff = sanityCutoff(t.Initial)
	sane, borneOut := max(t.MostInRow, t.MostInColumn) <= t.Cutoff, min(t.Rows, t.Columns) >= t.Initial/2
	checks := []Check{
		newCheck("restart counts", sane, fmt.Sprintf("One value comes up to %d times in a restart, and in up to %d restarts at the same place. An estimate of %.4f allows %d.",
			t.MostInRow, t.MostInColumn, t.Initial, t.Cutoff)),
		newCheck("restart estimates", borneOut, fmt.Sprintf("The estimate is %.4f along the restarts, and %.4f across them. Each must reach half of the initial %.4f.",
			t.Rows, t.Columns, t.Initial)),
	}
	if !sane || !borneOut {
		return 0, checks
	}
	return min(t.Initial, t.Rows, t.Columns), checks
}
