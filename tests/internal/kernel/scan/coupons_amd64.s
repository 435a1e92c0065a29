//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "vector_amd64.h"

#define BYTES(value, z) \
	MOVL         $(value), AX; \
	VPBROADCASTB AX, z

// STRIDE moves each cursor in Z12 on by a window, unless that would complete its
// set. Z13 has the kinds still missing. The windows of this vector are in here,
// and those of the following one in ahead, which then takes over those in here.
#define STRIDE(here, ahead, width) \
	VMOVDQA64 here, Z14;           \
	VPERMT2B  ahead, Z12, Z14;     \
	VMOVDQA64 here, ahead;         \
	VPTESTMB  Z13, Z14, K1;        \
	VPANDQ    Z13, Z14, Z14;       \
	VPADDB    width, Z12, K1, Z12; \
	VMOVDQU8  Z14, K1, Z13

// couponLengthsAVX512 raises each of n lengths to the draws that it takes, from
// that cell on, to see eight kinds. It is a binary search in 64 places at once.
// Z0 to Z5 have the kinds missing from the window of 1, 2, 4, 8, 16 and 32 cells
// at each place. It goes backwards, so that Z6 to Z10 have the same for the
// following 64 places.
//
// func couponLengthsAVX512(lengths, steps, cells *uint8, n int, missing *[64]uint8)
TEXT ·couponLengthsAVX512(SB), NOSPLIT, $0-40
	MOVQ      lengths+0(FP), DI
	MOVQ      steps+8(FP), DX
	MOVQ      cells+16(FP), SI
	MOVQ      n+24(FP), CX
	MOVQ      missing+32(FP), AX
	VMOVDQU8  (AX), Z16
	VMOVDQU8  ramp<>(SB), Z17
	BYTES(1, Z18)
	BYTES(2, Z19)
	BYTES(4, Z20)
	BYTES(8, Z21)
	BYTES(16, Z22)
	BYTES(32, Z23)
	BYTES(const_MaxDraws, Z24)
	BYTES(const_MaxDraws+1, Z25)
	BYTES(255, Z26)
	VPSUBB    Z18, Z17, Z27      // a cursor less this is a length
	VMOVDQA64 Z26, Z6
	VMOVDQA64 Z26, Z7
	VMOVDQA64 Z26, Z8
	VMOVDQA64 Z26, Z9
	VMOVDQA64 Z26, Z10

loop:
	VMOVDQU8 -64(SI)(CX*1), Z0
	VPERMB   Z16, Z0, Z0
	VALIGND  $1, Z0, Z6, Z1
	VPSHRDD  $8, Z1, Z0, Z1
	VPANDQ   Z0, Z1, Z1
	VALIGND  $1, Z1, Z7, Z2
	VPSHRDD  $16, Z2, Z1, Z2
	VPANDQ   Z1, Z2, Z2
	VALIGND  $1, Z2, Z8, Z3
	VPANDQ   Z2, Z3, Z3
	VALIGND  $2, Z3, Z9, Z4
	VPANDQ   Z3, Z4, Z4
	VALIGND  $4, Z4, Z10, Z5
	VPANDQ   Z4, Z5, Z5

	// The first stride starts in place, so it needs no permutation.
	VPTESTMB  Z5, Z5, K1
	VMOVDQA64 Z17, Z12
	VPADDB    Z23, Z17, K1, Z12
	VPBLENDMB Z5, Z26, K1, Z13
	STRIDE(Z4, Z10, Z22)
	STRIDE(Z3, Z9, Z21)
	STRIDE(Z2, Z8, Z20)
	STRIDE(Z1, Z7, Z19)
	STRIDE(Z0, Z6, Z18)

	VPSUBB   Z27, Z12, Z12
	VPMINUB  Z25, Z12, Z12
	VPMAXUB  -64(DI)(CX*1), Z12, Z12
	VMOVDQU8 Z12, -64(DI)(CX*1)
	VPMINUB  Z24, Z12, Z12
	VMOVDQU8 Z12, -64(DX)(CX*1)
	SUBQ     $64, CX
	JNZ      loop
	VZEROUPPER
	RET

// SPREAD ors each byte of a and b into the later ones of its half.
#define SPREAD(a, b, bytes) \
	VPSLLDQ $bytes, a, Y4; \
	VPSLLDQ $bytes, b, Y5; \
	VPOR    Y4, a, a;      \
	VPOR    Y5, b, b

// SEEN turns the cells in Y0 and Y1 into the set of eight kinds that has come by each, in a and b.
#define SEEN(table, a, b) \
	VPSHUFB    Y0, table, a;      \
	VPSHUFB    Y1, table, b;      \
	SPREAD(a, b, 1);              \
	SPREAD(a, b, 2);              \
	SPREAD(a, b, 4);              \
	SPREAD(a, b, 8);              \
	VPSHUFB    Y13, a, Y4;        \
	VPSHUFB    Y13, b, Y5;        \
	VPERM2I128 $0x08, Y4, Y4, Y8; \
	VPERM2I128 $0x21, Y5, Y4, Y5; \
	VPERM2I128 $0x01, Y4, Y4, Y9; \
	VPOR       Y8, a, a;          \
	VPOR       Y4, b, b;          \
	VPOR       Y5, Y9, Y9;        \
	VPOR       Y9, b, b

// func couponsAVX2(counts *[64]int64, cells *uint8, start, last, most int, sets *[2][16]uint8) (next, finished int)
TEXT ·couponsAVX2(SB), NOSPLIT, $0-64
	MOVQ           counts+0(FP), DI
	MOVQ           cells+8(FP), SI
	MOVQ           start+16(FP), DX
	MOVQ           sets+40(FP), AX
	VBROADCASTI128 (AX), Y10
	VBROADCASTI128 16(AX), Y11
	VPCMPEQB       Y12, Y12, Y12
	MOVL           $15, AX
	VMOVD          AX, X13
	VPBROADCASTB   X13, Y13
	MOVQ           $(1<<const_MaxDraws), R8 // ends a collection that is given up
	XORL           CX, CX
	JMP            test

collection:
	VMOVDQU   (SI)(DX*1), Y0
	VMOVDQU   32(SI)(DX*1), Y1
	MOVQ      $(1<<(const_MaxDraws-1)), R9 // its last draw
	SEEN(Y10, Y2, Y3)
	SEEN(Y11, Y6, Y7)
	VPAND     Y6, Y2, Y2
	VPAND     Y7, Y3, Y3
	VPCMPEQB  Y12, Y2, Y2
	VPCMPEQB  Y12, Y3, Y3
	VPMOVMSKB Y2, AX
	VPMOVMSKB Y3, BX
	SHLQ      $32, BX
	ORQ       BX, AX
	ORQ       AX, R9
	ORQ       R8, AX
	TZCNTQ    R9, R9
	TZCNTQ    AX, AX
	LEAQ      1(DX)(R9*1), DX
	INCQ      8(DI)(AX*8)
	INCQ      CX

test:
	CMPQ DX, last+24(FP)
	JGT  done
	CMPQ CX, most+32(FP)
	JLT  collection

done:
	MOVQ DX, next+48(FP)
	MOVQ CX, finished+56(FP)
	VZEROUPPER
	RET
