//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// MIX512 scrambles counter into z, with the multipliers in Z3 and Z4.
#define MIX512(counter, z, t) \
	VPSRLQ  $30, counter, z; \
	VPXORQ  counter, z, z;   \
	VPMULLQ Z3, z, z;        \
	VPSRLQ  $27, z, t;       \
	VPXORQ  t, z, z;         \
	VPMULLQ Z4, z, z;        \
	VPSRLQ  $31, z, t;       \
	VPXORQ  t, z, z

// func splitMixAVX512(dst *uint64, n int, counters *[16]uint64, stride uint64)
TEXT ·splitMixAVX512(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         n+8(FP), CX
	MOVQ         counters+16(FP), SI
	VMOVDQU64    (SI), Z0
	VMOVDQU64    64(SI), Z1
	VPBROADCASTQ stride+24(FP), Z2
	MOVQ         $const_splitMixFirst, AX
	VPBROADCASTQ AX, Z3
	MOVQ         $const_splitMixSecond, AX
	VPBROADCASTQ AX, Z4

loop:
	MIX512(Z0, Z5, Z6)
	MIX512(Z1, Z7, Z8)
	VMOVDQU64 Z5, (DI)
	VMOVDQU64 Z7, 64(DI)
	VPADDQ    Z2, Z0, Z0
	VPADDQ    Z2, Z1, Z1
	ADDQ      $128, DI
	SUBQ      $16, CX
	JNZ       loop
	VZEROUPPER
	RET

// FOUR takes a step for four vectors, each with two spare ones. The steps of one vector
// wait for each other, so those of four go side by side.
#define FOUR(step, k) \
	step(Y0, Y4, Y8, k);  \
	step(Y1, Y5, Y9, k);  \
	step(Y2, Y6, Y10, k); \
	step(Y3, Y7, Y11, k)

#define FOLD(x, a, b, k) VPSRLQ $k, x, a; VPXOR a, x, x

// CROSS multiplies the halves of x by the swapped halves of k. JOIN adds the sum of
// those, as the high half, to the product of the low ones.
#define CROSS(x, a, b, k) VPMULLD k, x, a
#define JOIN(x, a, b, k) VPMULUDQ k, x, x; VPSRLQ $32, a, b; VPADDD b, a, a; VPSLLQ $32, a, a; VPADDQ a, x, x

// func splitMixAVX2(dst *uint64, n int, counters *[16]uint64, stride uint64)
TEXT ·splitMixAVX2(SB), NOSPLIT, $32-32
	MOVQ         dst+0(FP), DI
	MOVQ         n+8(FP), CX
	MOVQ         counters+16(FP), SI
	VPBROADCASTQ stride+24(FP), Y0
	VMOVDQU      Y0, (SP)
	MOVQ         $const_splitMixFirst, AX
	VMOVQ        AX, X12
	VPBROADCASTQ X12, Y12
	VPSHUFD      $0xb1, Y12, Y13
	MOVQ         $const_splitMixSecond, AX
	VMOVQ        AX, X14
	VPBROADCASTQ X14, Y14
	VPSHUFD      $0xb1, Y14, Y15

loop:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VMOVDQU 64(SI), Y2
	VMOVDQU 96(SI), Y3
	VPADDQ  (SP), Y0, Y4
	VPADDQ  (SP), Y1, Y5
	VPADDQ  (SP), Y2, Y6
	VPADDQ  (SP), Y3, Y7
	VMOVDQU Y4, (SI)
	VMOVDQU Y5, 32(SI)
	VMOVDQU Y6, 64(SI)
	VMOVDQU Y7, 96(SI)
	FOUR(FOLD, 30)
	FOUR(CROSS, Y13)
	FOUR(JOIN, Y12)
	FOUR(FOLD, 27)
	FOUR(CROSS, Y15)
	FOUR(JOIN, Y14)
	FOUR(FOLD, 31)
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	VMOVDQU Y2, 64(DI)
	VMOVDQU Y3, 96(DI)
	ADDQ    $128, DI
	SUBQ    $16, CX
	JNZ     loop
	VZEROUPPER
	RET
