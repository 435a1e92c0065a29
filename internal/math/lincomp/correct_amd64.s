//go:build !purego

#include "textflag.h"

// func correctAVX2(current, previous *uint64, n int, failed, grow uint64)
TEXT ·correctAVX2(SB), NOSPLIT, $0-40
	MOVQ         current+0(FP), DI
	MOVQ         previous+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         failed+24(FP), X2
	MOVQ         grow+32(FP), X3
	VPBROADCASTQ X2, Y2
	VPBROADCASTQ X3, Y3
	XORQ         AX, AX

terms:
	VMOVDQU (SI)(AX*8), Y1
	VPAND   Y1, Y2, Y0
	VPXOR   (DI)(AX*8), Y0, Y0 // current ^= previous & failed
	VMOVDQU Y0, (DI)(AX*8)
	VPAND   Y0, Y3, Y0
	VPXOR   Y0, Y1, Y1         // previous ^= current & grow
	VMOVDQU Y1, (SI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JB      terms
	VZEROUPPER
	RET
