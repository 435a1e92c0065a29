//go:build !purego

#include "textflag.h"
#include "kernels_amd64.h"

#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V8 Y8
#define V9 Y9
#define V10 Y10
#define V11 Y11
#define V12 Y12
#define V13 Y13
#define EACH(LANES) LANES(0); LANES(32)

// func spreadAVX2(rows *float64, first, second *uint8, n int, firstTable, secondTable *byteTable)
TEXT ·spreadAVX2(SB), NOSPLIT, $0-48
	SPREAD
	RET

// func halveAVX2(rows *float64, n int, twiddles *float64, part int)
TEXT ·halveAVX2(SB), NOSPLIT, $0-32
	SPLIT(HALVE_LANES, 2, R8)
	RET

// func quarterAVX2(rows *float64, n int, twiddles *float64, part int)
TEXT ·quarterAVX2(SB), NOSPLIT, $0-32
	SPLIT(QUARTER_LANES, 4, R10)
	RET

// func fifthAVX2(rows *float64, n int, twiddles *float64, part int, constants *[4][lanes]float64)
TEXT ·fifthAVX2(SB), NOSPLIT, $0-40
	MOVQ part+24(FP), R11
	SHLQ $5, R11
	MOVQ constants+32(FP), R12
	SPLIT(FIFTH_LANES, 5, R11)
	RET

// func addPowersAVX2(sums, rows *float64, n int)
TEXT ·addPowersAVX2(SB), NOSPLIT, $0-24
	ADD_POWERS
	RET
