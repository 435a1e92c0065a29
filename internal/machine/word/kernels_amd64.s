//go:build !purego

#include "textflag.h"

DATA evens<>+0(SB)/8, $0x0e0c0a0806040200
DATA evens<>+8(SB)/8, $0x1e1c1a1816141210
GLOBL evens<>(SB), RODATA|NOPTR, $16

// func narrowAVX512(dst *uint32, src *uint64, n int, shift uint)
TEXT ·narrowAVX512(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         src+8(FP), SI
	MOVQ         n+16(FP), CX
	VPBROADCASTQ shift+24(FP), Z3
	VPMOVZXBD    evens<>(SB), Z2

loop:
	VMOVDQU64 (SI), Z0
	VMOVDQU64 64(SI), Z1
	VPSRLVQ   Z3, Z0, Z0
	VPSRLVQ   Z3, Z1, Z1
	VPERMT2D  Z1, Z2, Z0
	VMOVDQU32 Z0, (DI)
	ADDQ      $128, SI
	ADDQ      $64, DI
	SUBQ      $16, CX
	JNZ       loop
	VZEROUPPER
	RET

// func narrowAVX2(dst *uint32, src *uint64, n int, shift uint)
TEXT ·narrowAVX2(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         src+8(FP), SI
	MOVQ         n+16(FP), CX
	VPBROADCASTQ shift+24(FP), Y3

loop:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VPSRLVQ Y3, Y0, Y0
	VPSRLVQ Y3, Y1, Y1
	VSHUFPS $0x88, Y1, Y0, Y0
	VPERMQ  $0xd8, Y0, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $64, SI
	ADDQ    $32, DI
	SUBQ    $8, CX
	JNZ     loop
	VZEROUPPER
	RET

// The 16 nibbles reversed, then the shuffle that reverses the bytes of a word.
DATA mirror<>+0(SB)/8, $0x0e060a020c040800
DATA mirror<>+8(SB)/8, $0x0f070b030d050901
DATA mirror<>+16(SB)/8, $0x0405060700010203
DATA mirror<>+24(SB)/8, $0x0c0d0e0f08090a0b
DATA mirror<>+32(SB)/8, $0x0f0f0f0f0f0f0f0f
GLOBL mirror<>(SB), RODATA|NOPTR, $40

// func reverseAVX2(dst, src *uint32, n int, shift uint)
TEXT ·reverseAVX2(SB), NOSPLIT, $0-32
	MOVQ           dst+0(FP), DI
	MOVQ           src+8(FP), SI
	MOVQ           n+16(FP), CX
	VMOVQ          shift+24(FP), X6
	VBROADCASTI128 mirror<>+0(SB), Y2
	VPSLLW         $4, Y2, Y3
	VBROADCASTI128 mirror<>+16(SB), Y4
	VPBROADCASTQ   mirror<>+32(SB), Y5

loop:
	VMOVDQU (SI), Y0
	VPSHUFB Y4, Y0, Y0
	VPSRLW  $4, Y0, Y1
	VPAND   Y5, Y0, Y0
	VPAND   Y5, Y1, Y1
	VPSHUFB Y0, Y3, Y0
	VPSHUFB Y1, Y2, Y1
	VPOR    Y1, Y0, Y0
	VPSLLD  X6, Y0, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $8, CX
	JNZ     loop
	VZEROUPPER
	RET
