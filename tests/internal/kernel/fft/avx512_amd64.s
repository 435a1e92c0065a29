//go:build !purego

#include "textflag.h"
#include "kernels_amd64.h"

#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7
#define V8 Z8
#define V9 Z9
#define V10 Z10
#define V11 Z11
#define V12 Z12
#define V13 Z13
#define EACH(LANES) LANES(0)

// func spreadAVX512(rows *float64, first, second *uint8, n int, firstTable, secondTable *byteTable)
TEXT ·spreadAVX512(SB), NOSPLIT, $0-48
	SPREAD
	RET

// func halveAVX512(rows *float64, n int, twiddles *float64, part int)
TEXT ·halveAVX512(SB), NOSPLIT, $0-32
	SPLIT(HALVE_LANES, 2, R8)
	RET

// func quarterAVX512(rows *float64, n int, twiddles *float64, part int)
TEXT ·quarterAVX512(SB), NOSPLIT, $0-32
	SPLIT(QUARTER_LANES, 4, R10)
	RET

// func fifthAVX512(rows *float64, n int, twiddles *float64, part int, constants *[4][lanes]float64)
TEXT ·fifthAVX512(SB), NOSPLIT, $0-40
	MOVQ part+24(FP), R11
	SHLQ $5, R11
	MOVQ constants+32(FP), R12
	SPLIT(FIFTH_LANES, 5, R11)
	RET

// func addPowersAVX512(sums, rows *float64, n int)
TEXT ·addPowersAVX512(SB), NOSPLIT, $0-24
	ADD_POWERS
	RET
