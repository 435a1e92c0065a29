//go:build !purego

package fft

import "github.com/crush-rng/crush/internal/machine/cpu"

// Each function here does the work of its Go twin and reports true, if the CPU
// allows. None fuses a product with a sum, so all paths round alike.

//go:noescape
func spreadAVX512(rows *float64, first, second *uint8, n int, firstTable, secondTable *byteTable)

//go:noescape
func spreadAVX2(rows *float64, first, second *uint8, n int, firstTable, secondTable *byteTable)

func spreadVector(rows []float64, first, second []uint8, firstTable, secondTable *byteTable) bool {
	switch {
	case cpu.AVX512:
		spreadAVX512(&rows[0], &first[0], &second[0], len(first), firstTable, secondTable)
	case cpu.AVX2:
		spreadAVX2(&rows[0], &first[0], &second[0], len(first), firstTable, secondTable)
	}
	return cpu.AVX2
}

//go:noescape
func halveAVX512(rows *float64, n int, twiddles *float64, part int)

//go:noescape
func halveAVX2(rows *float64, n int, twiddles *float64, part int)

//go:noescape
func quarterAVX512(rows *float64, n int, twiddles *float64, part int)

//go:noescape
func quarterAVX2(rows *float64, n int, twiddles *float64, part int)

//go:noescape
func fifthAVX512(rows *float64, n int, twiddles *float64, part int, constants *[4][lanes]float64)

//go:noescape
func fifthAVX2(rows *float64, n int, twiddles *float64, part int, constants *[4][lanes]float64)

// fifthConstants has each constant of a split in five in every lane.
var fifthConstants = func() (table [4][lanes]float64) {
	for i, constant := range []float64{meanCosine, halfSpread, sine72, sine144} {
		for lane := range lanes {
			table[i][lane] = constant
		}
	}
	return table
}()

func splitVector(radix int, rows, twiddles []float64, part int) bool {
	switch {
	case cpu.AVX512 && radix == 5:
		fifthAVX512(&rows[0], len(rows), &twiddles[0], part, &fifthConstants)
	case cpu.AVX2 && radix == 5:
		fifthAVX2(&rows[0], len(rows), &twiddles[0], part, &fifthConstants)
	case cpu.AVX512 && radix == 2:
		halveAVX512(&rows[0], len(rows), &twiddles[0], part)
	case cpu.AVX512:
		quarterAVX512(&rows[0], len(rows), &twiddles[0], part)
	case cpu.AVX2 && radix == 2:
		halveAVX2(&rows[0], len(rows), &twiddles[0], part)
	case cpu.AVX2:
		quarterAVX2(&rows[0], len(rows), &twiddles[0], part)
	}
	return cpu.AVX2
}

//go:noescape
func addPowersAVX512(sums, rows *float64, n int)

//go:noescape
func addPowersAVX2(sums, rows *float64, n int)

func addPowersVector(sums, rows []float64) bool {
	switch {
	case cpu.AVX512:
		addPowersAVX512(&sums[0], &rows[0], len(sums))
	case cpu.AVX2:
		addPowersAVX2(&sums[0], &rows[0], len(sums))
	}
	return cpu.AVX2
}
