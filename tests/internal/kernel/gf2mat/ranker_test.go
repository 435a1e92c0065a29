package gf2mat

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

// plainRank keeps each row that does not reduce to zero under its top bit.
func plainRank(rows []*big.Int) int {
	basis := map[int]*big.Int{}
	for _, row := range rows {
		row = new(big.Int).Set(row)
		for row.Sign() != 0 && basis[row.BitLen()] != nil {
			row.Xor(row, basis[row.BitLen()])
		}
		if row.Sign() != 0 {
			basis[row.BitLen()] = row
		}
	}
	return len(basis)
}

// drawMatrix returns rows that are random, sparse, or sums of earlier rows.
func drawMatrix(r *rand.Rand, rows, columns int) []*big.Int {
	matrix := make([]*big.Int, rows)
	dependent, sparse := r.IntN(3)*r.IntN(40), r.IntN(4) == 0
	for i := range matrix {
		row := new(big.Int)
		switch {
		case i > 0 && r.IntN(100) < dependent:
			row.Xor(matrix[r.IntN(i)], matrix[r.IntN(i)])
		case sparse:
			row.SetBit(row, r.IntN(columns), 1).SetBit(row, r.IntN(columns), 1)
		default:
			for range (columns + 63) / 64 {
				row.Lsh(row, 64).Or(row, new(big.Int).SetUint64(r.Uint64()))
			}
			row.Rsh(row, uint(-columns&63))
		}
		matrix[i] = row
	}
	return matrix
}

// pack writes rows as Add takes them, with noise between.
func pack(r *rand.Rand, rows []*big.Int, columns, stride int) []uint64 {
	bits := noise(r, ((len(rows)-1)*stride+columns+63)/64)
	for i, row := range rows {
		for j := range columns {
			at := i*stride + j
			bits[at/64] = bits[at/64]&^(1<<(63-at%64)) | uint64(row.Bit(j))<<(63-at%64)
		}
	}
	return bits
}

func noise(r *rand.Rand, words int) []uint64 {
	bits := make([]uint64, words)
	for i := range bits {
		bits[i] = r.Uint64()
	}
	return bits
}

func TestRanksMatchPlainElimination(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		side := rapid.SampledFrom([]int{8, 64, 130, 450}).Draw(t, "side")
		rows, columns := side-r.IntN(side), side-r.IntN(side)
		stride := columns + r.IntN(3)*r.IntN(40)
		want := make([]int64, min(rows, columns)+1)
		var all []*big.Int
		for range 1 + r.IntN(2000/(side+30)) {
			matrix := drawMatrix(r, rows, columns)
			want[plainRank(matrix)]++
			all = append(all, matrix...)
		}
		cputest.Each(t, func(path string) {
			ranker := NewRanker(t.Context(), rows, columns)
			add := func(some []*big.Int) {
				if err := ranker.Add(t.Context(), pack(r, some, columns, stride), len(some), stride); err != nil {
					t.Fatal(err)
				}
			}
			add(all[:1+r.IntN(len(all))])
			ranker.Reset()
			for part := range slices.Chunk(all, 1+r.IntN(len(all))) {
				add(part)
				ranker.Counts()
			}
			if got := ranker.Counts(); !slices.Equal(got, want) {
				t.Fatalf("%d×%d on path %s: counts %v, want %v", rows, columns, path, got, want)
			}
		})
	})
}

func TestRankDistributionMatchesEnumeration(t *testing.T) {
	const rows, columns, total = 3, 5, 1 << 15
	ranker := NewRanker(t.Context(), rows, columns)
	for matrix := range uint64(total) {
		if err := ranker.Add(t.Context(), []uint64{matrix << (64 - rows*columns)}, rows, columns); err != nil {
			t.Fatal(err)
		}
	}
	dist := RankDist(rows, columns)
	for rank, count := range ranker.Counts() {
		if math.Abs(dist[rank]*total-float64(count)) > 1e-9 {
			t.Errorf("rank %d: the distribution gives %g matrices, and there are %d", rank, dist[rank]*total, count)
		}
	}
}

func TestAddHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := NewRanker(ctx, 128, 128).Add(ctx, make([]uint64, 256), 128, 128); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func BenchmarkRanker(b *testing.B) {
	for _, side := range []int{30, 60, 300, 1000, 5000} {
		bits := noise(rand.New(rand.NewPCG(1, 2)), (side*side+63)/64)
		cputest.Each(b, func(path string) {
			b.Run(fmt.Sprint(side, "/", path), func(b *testing.B) {
				ranker := NewRanker(b.Context(), side, side)
				for b.Loop() {
					if err := ranker.Add(b.Context(), bits, side, side); err != nil {
						b.Fatal(err)
					}
				}
			})
		})
	}
}
