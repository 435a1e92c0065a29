package gf2mat

import "math"

// RankLaw returns the chance of each rank for a matrix of fair, independent bits.
func RankLaw(rows, columns int) []float64 {
	law := make([]float64, min(rows, columns)+1)
	short := func(n int) float64 { return 1 - math.Ldexp(1, -n) }
	product := 1.0
	for rank := range law {
		law[rank] = math.Ldexp(product, -(rows-rank)*(columns-rank))
		product *= short(rows-rank) * short(columns-rank) / short(rank+1)
	}
	return law
}
