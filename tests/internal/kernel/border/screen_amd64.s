//go:build !purego

#include "textflag.h"

// In both kernels, register 0 has the fields at the low end and register 1 has them
// at the top. COMPARE adds bit j of the prefix to the differences in register 2.

#define COMPARE512(j) \
	VPSLLD     $j, Z1, Z3;  \
	VPSRAD     $31, Z3, Z3; \
	VPADDD     Z2, Z2, Z2;  \
	VPTERNLOGD $0xf6, Z0, Z3, Z2 // Z2 |= Z3 ^ Z0

#define COMPARE256(j) \
	VPSLLD $j, Y1, Y3;  \
	VPSRAD $31, Y3, Y3; \
	VPXOR  Y0, Y3, Y3;  \
	VPADDD Y2, Y2, Y2;  \
	VPOR   Y3, Y2, Y2

// func screenAVX512(sets *Set, words *uint32, n int, drop, shift, proper uint32)
TEXT ·screenAVX512(SB), NOSPLIT, $0-36
	MOVQ         sets+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	LEAQ         drop+24(FP), AX
	VPBROADCASTD (AX), Z4
	VPBROADCASTD 4(AX), Z5
	VPBROADCASTD 8(AX), Z6

loop:
	VMOVDQU32 (SI), Z0
	VPSLLVD   Z4, Z0, Z1
	VPSRLVD   Z5, Z0, Z0
	VPXORD    Z2, Z2, Z2
	COMPARE512(11)
	COMPARE512(10)
	COMPARE512(9)
	COMPARE512(8)
	COMPARE512(7)
	COMPARE512(6)
	COMPARE512(5)
	COMPARE512(4)
	COMPARE512(3)
	COMPARE512(2)
	COMPARE512(1)
	COMPARE512(0)
	VPANDND   Z6, Z2, Z2
	VMOVDQU32 Z2, (DI)
	ADDQ      $64, SI
	ADDQ      $64, DI
	SUBQ      $16, CX
	JNZ       loop
	VZEROUPPER
	RET

// func screenAVX2(sets *Set, words *uint32, n int, drop, shift, proper uint32)
TEXT ·screenAVX2(SB), NOSPLIT, $0-36
	MOVQ         sets+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	LEAQ         drop+24(FP), AX
	VPBROADCASTD (AX), Y4
	VPBROADCASTD 4(AX), Y5
	VPBROADCASTD 8(AX), Y6

loop:
	VMOVDQU (SI), Y0
	VPSLLVD Y4, Y0, Y1
	VPSRLVD Y5, Y0, Y0
	VPXOR   Y2, Y2, Y2
	COMPARE256(11)
	COMPARE256(10)
	COMPARE256(9)
	COMPARE256(8)
	COMPARE256(7)
	COMPARE256(6)
	COMPARE256(5)
	COMPARE256(4)
	COMPARE256(3)
	COMPARE256(2)
	COMPARE256(1)
	COMPARE256(0)
	VPANDN  Y6, Y2, Y2
	VMOVDQU Y2, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $8, CX
	JNZ     loop
	VZEROUPPER
	RET
