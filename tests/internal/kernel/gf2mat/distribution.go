package gf2mat

import "math"

// RankDist returns the chance of each rank for a matrix of fair, independent bits.
func RankDist(rows, columns int) []float64 {
	dist := make([]float64, min(rows, columns)+1)
	short := func(n int) float64 { return 1 - math.Ldexp(1, -n) }
	product := 1.0
	for rank := range dist {
		dist[rank] = math.Ldexp(product, -(rows-rank)*(columns-rank))
		product *= short(rows-rank) * short(columns-rank) / short(rank+1)
	}
	return dist
}
