//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA twoTo52<>+0(SB)/8, $0x4330000000000000
GLOBL twoTo52<>(SB), RODATA|NOPTR, $8

DATA twice<>+0(SB)/8, $0x0303020201010000
GLOBL twice<>(SB), RODATA|NOPTR, $8

// TIMES multiplies y by the four spacings at offset o. AVX2 converts no unsigned
// numbers, so they are put in the fraction of 2^52, which is then taken away.
#define TIMES(o, y) \
	VPMOVZXDQ o(SI), Y5;  \
	VPOR      Y4, Y5, Y5; \
	VSUBPD    Y4, Y5, Y5; \
	VMULPD    Y5, y, y

// func multiplyAVX2(products *[lanes]float64, spacings *uint32, n int)
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-24
	MOVQ         products+0(FP), DI
	MOVQ         spacings+8(FP), SI
	MOVQ         n+16(FP), CX
	VPBROADCASTQ twoTo52<>(SB), Y4
	VMOVUPD      (DI), Y0
	VMOVUPD      32(DI), Y1
	VMOVUPD      64(DI), Y2
	VMOVUPD      96(DI), Y3

loop:
	TIMES(0, Y0)
	TIMES(16, Y1)
	TIMES(32, Y2)
	TIMES(48, Y3)
	ADDQ    $64, SI
	SUBQ    $16, CX
	JNZ     loop
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VZEROUPPER
	RET

// func splitAVX2(blocks, words *uint32, n int, shifts, mask uint64)
TEXT ·splitAVX2(SB), NOSPLIT, $0-40
	MOVQ         blocks+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	VPBROADCASTQ shifts+24(FP), Y1
	VMOVQ        mask+32(FP), X2
	VPBROADCASTD X2, Y2
	VPMOVZXBD    twice<>(SB), Y3

loop:
	VMOVDQU (SI), X0
	VPERMD  Y0, Y3, Y0
	VPSRLVD Y1, Y0, Y0
	VPAND   Y2, Y0, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $16, SI
	ADDQ    $32, DI
	SUBQ    $4, CX
	JNZ     loop
	VZEROUPPER
	RET

// unpackAVX2 does one row of each group. The groups are step bytes apart, and spare
// is 32 less the length of a block.
//
// func unpackAVX2(blocks *uint32, s *uint64, groups, step, spare int, r *row)
TEXT ·unpackAVX2(SB), NOSPLIT, $0-48
	MOVQ         blocks+0(FP), DI
	MOVQ         s+8(FP), SI
	MOVQ         groups+16(FP), CX
	MOVQ         step+24(FP), DX
	VMOVQ        spare+32(FP), X7
	VPBROADCASTD X7, Y7
	MOVQ         r+40(FP), AX
	ADDQ         row_offset(AX), SI
	VMOVDQU      row_first(AX), Y3
	VMOVDQU      row_second(AX), Y4
	VMOVDQU      row_skip(AX), Y5
	MOVL         $32, AX
	VMOVD        AX, X6
	VPBROADCASTD X6, Y6
	VPSUBD       Y5, Y6, Y6

loop:
	VMOVDQU (SI), Y0
	VPERMD  Y0, Y3, Y1
	VPERMD  Y0, Y4, Y2
	VPSLLVD Y5, Y1, Y1
	VPSRLVD Y6, Y2, Y2
	VPOR    Y2, Y1, Y1
	VPSRLVD Y7, Y1, Y1
	VMOVDQU Y1, (DI)
	ADDQ    DX, SI
	ADDQ    $256, DI
	DECQ    CX
	JNZ     loop
	VZEROUPPER
	RET
