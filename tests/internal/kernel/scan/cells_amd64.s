//go:build !purego

#include "textflag.h"
#include "vector_amd64.h"

#define FIELD512(i, z) \
	VMOVDQU32 (64*i)(SI), z; \
	VPSRLVD   Z4, z, z;      \
	VPANDD    Z5, z, z

// func fieldsAVX512(dst *uint8, words *uint32, n int, shift, mask uint32)
TEXT ·fieldsAVX512(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	VBROADCASTSS shift+24(FP), Z4
	VBROADCASTSS mask+28(FP), Z5
	VPMOVZXBD    unlace<>+8(SB), Z6

loop:
	FIELD512(0, Z0)
	FIELD512(1, Z1)
	FIELD512(2, Z2)
	FIELD512(3, Z3)
	PACK(Z0, Z1, Z2, Z3, Z6)
	VMOVDQU8 Z0, (DI)
	ADDQ     $256, SI
	ADDQ     $64, DI
	SUBQ     $64, CX
	JNZ      loop
	VZEROUPPER
	RET

#define FIELD256(i, y) \
	VMOVDQU (32*i)(SI), y; \
	VPSRLVD Y4, y, y;      \
	VPAND   Y5, y, y

// func fieldsAVX2(dst *uint8, words *uint32, n int, shift, mask uint32)
TEXT ·fieldsAVX2(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	VBROADCASTSS shift+24(FP), Y4
	VBROADCASTSS mask+28(FP), Y5
	VPMOVZXBD    unlace<>(SB), Y6

loop:
	FIELD256(0, Y0)
	FIELD256(1, Y1)
	FIELD256(2, Y2)
	FIELD256(3, Y3)
	PACK(Y0, Y1, Y2, Y3, Y6)
	VMOVDQU Y0, (DI)
	ADDQ    $128, SI
	ADDQ    $32, DI
	SUBQ    $32, CX
	JNZ     loop
	VZEROUPPER
	RET

// Y0 has the cells below 32 that each lane has seen, and Y1 the others. A shift by 32 or
// more gives 0.
//
// func handsAVX2(counts *[65]int64, words *uint32, n, cards int, shift, mask uint32)
TEXT ·handsAVX2(SB), NOSPLIT, $0-40
	MOVQ         counts+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         cards+24(FP), DX
	VBROADCASTSS shift+32(FP), Y4
	VBROADCASTSS mask+36(FP), Y5
	VPCMPEQD     Y6, Y6, Y6
	VPSRLD       $31, Y6, Y6      // 1
	VPSLLD       $5, Y6, Y7       // 32

hand:
	LEAQ  (SI)(DX*4), BX
	VPXOR X0, X0, X0
	VPXOR X1, X1, X1

eight:
	FIELD256(0, Y2)
	VPXOR   Y7, Y2, Y3
	VPSLLVD Y2, Y6, Y2
	VPSLLVD Y3, Y6, Y3
	VPOR    Y2, Y0, Y0
	VPOR    Y3, Y1, Y1
	ADDQ    $32, SI
	CMPQ    SI, BX
	JNE     eight

	VPUNPCKLDQ   Y1, Y0, Y2
	VPUNPCKHDQ   Y1, Y0, Y0
	VPOR         Y2, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPOR         X1, X0, X0
	VPSHUFD      $0xee, X0, X1
	VPOR         X1, X0, X0
	VMOVQ        X0, AX
	POPCNTQ      AX, AX
	INCQ         (DI)(AX*8)
	DECQ         CX
	JNZ          hand
	VZEROUPPER
	RET
