//go:build !purego

#include "textflag.h"

// PRODUCTS adds the products of the 32-bit elements of a and b to wrapped, and
// their high halves to high.
#define PRODUCTS(a, b, even, drop, high, wrapped) \
	VPSLLVD  drop, a, a;          \
	VPSLLVD  drop, b, b;          \
	VPMULUDQ b, a, even;          \
	VPSRLQ   $32, a, a;           \
	VPSRLQ   $32, b, b;           \
	VPMULUDQ b, a, a;             \
	VPADDQ   even, a, b;          \
	VPADDQ   b, wrapped, wrapped; \
	VPSRLQ   $32, even, even;     \
	VPSRLQ   $32, a, a;           \
	VPADDQ   even, a, a;          \
	VPADDQ   a, high, high

// func productsAVX512(high, wrapped *[8]uint64, a, b *uint32, n int, drop uint)
TEXT ·productsAVX512(SB), NOSPLIT, $0-48
	MOVQ         a+16(FP), SI
	MOVQ         b+24(FP), DX
	MOVQ         n+32(FP), CX
	MOVQ         drop+40(FP), AX
	VPBROADCASTD AX, Z3
	VPXORD       Z4, Z4, Z4
	VPXORD       Z5, Z5, Z5

loop:
	VMOVDQU32 (SI), Z0
	VMOVDQU32 (DX), Z1
	PRODUCTS(Z0, Z1, Z2, Z3, Z4, Z5)
	ADDQ      $64, SI
	ADDQ      $64, DX
	SUBQ      $16, CX
	JNZ       loop
	MOVQ      high+0(FP), AX
	VMOVDQU64 Z4, (AX)
	MOVQ      wrapped+8(FP), AX
	VMOVDQU64 Z5, (AX)
	VZEROUPPER
	RET

// func productsAVX2(high, wrapped *[8]uint64, a, b *uint32, n int, drop uint)
TEXT ·productsAVX2(SB), NOSPLIT, $0-48
	MOVQ         a+16(FP), SI
	MOVQ         b+24(FP), DX
	MOVQ         n+32(FP), CX
	VMOVQ        drop+40(FP), X3
	VPBROADCASTD X3, Y3
	VPXOR        Y4, Y4, Y4
	VPXOR        Y5, Y5, Y5

loop:
	VMOVDQU (SI), Y0
	VMOVDQU (DX), Y1
	PRODUCTS(Y0, Y1, Y2, Y3, Y4, Y5)
	ADDQ    $32, SI
	ADDQ    $32, DX
	SUBQ    $8, CX
	JNZ     loop
	MOVQ    high+0(FP), AX
	VMOVDQU Y4, (AX)
	MOVQ    wrapped+8(FP), AX
	VMOVDQU Y5, (AX)
	VZEROUPPER
	RET
