//go:build !purego

#include "textflag.h"

// func columnsAVX512(sums *[16]uint64, a, b *uint64, n int)
TEXT ·columnsAVX512(SB), NOSPLIT, $0-32
	MOVQ   sums+0(FP), DI
	MOVQ   a+8(FP), SI
	MOVQ   b+16(FP), BX
	MOVQ   n+24(FP), CX
	VPXORQ Z0, Z0, Z0
	VPXORQ Z1, Z1, Z1

loop:
	VPBROADCASTQ (BX), Z2
	VMOVDQU64    (SI), Z3
	VPCLMULQDQ   $0x00, Z3, Z2, Z4
	VPCLMULQDQ   $0x10, Z3, Z2, Z5
	VPXORQ       Z4, Z0, Z0
	VPXORQ       Z5, Z1, Z1
	SUBQ         $8, SI
	ADDQ         $8, BX
	DECQ         CX
	JNZ          loop
	VMOVDQU64    Z0, (DI)
	VMOVDQU64    Z1, 64(DI)
	VZEROUPPER
	RET

// PAIR adds the products of two words of a by the word of b in X8.
#define PAIR(offset, even, odd) \
	VPCLMULQDQ $0x00, offset(SI), X8, X9;  \
	VPCLMULQDQ $0x10, offset(SI), X8, X10; \
	VPXOR      X9, even, even;             \
	VPXOR      X10, odd, odd

// func columnsAVX2(sums *[16]uint64, a, b *uint64, n int)
TEXT ·columnsAVX2(SB), NOSPLIT, $0-32
	MOVQ  sums+0(FP), DI
	MOVQ  a+8(FP), SI
	MOVQ  b+16(FP), BX
	MOVQ  n+24(FP), CX
	VPXOR X0, X0, X0
	VPXOR X1, X1, X1
	VPXOR X2, X2, X2
	VPXOR X3, X3, X3
	VPXOR X4, X4, X4
	VPXOR X5, X5, X5
	VPXOR X6, X6, X6
	VPXOR X7, X7, X7

loop:
	VMOVQ   (BX), X8
	PAIR(0, X0, X4)
	PAIR(16, X1, X5)
	PAIR(32, X2, X6)
	PAIR(48, X3, X7)
	SUBQ    $8, SI
	ADDQ    $8, BX
	DECQ    CX
	JNZ     loop
	VMOVDQU X0, (DI)
	VMOVDQU X1, 16(DI)
	VMOVDQU X2, 32(DI)
	VMOVDQU X3, 48(DI)
	VMOVDQU X4, 64(DI)
	VMOVDQU X5, 80(DI)
	VMOVDQU X6, 96(DI)
	VMOVDQU X7, 112(DI)
	RET
