//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func scatterBMI2(pool *uint64, next *uint32, keys []uint64, factor uint64, shift uint) int
TEXT ·scatterBMI2(SB), NOSPLIT, $0-64
	MOVQ pool+0(FP), DI
	MOVQ next+8(FP), R8
	MOVQ keys_base+16(FP), SI
	MOVQ keys_len+24(FP), R11
	MOVQ factor+40(FP), R9
	MOVQ shift+48(FP), R10
	LEAQ (SI)(R11*8), SI
	MOVQ R11, CX
	NEGQ CX
	PCALIGN $64

loop:
	MOVQ       (SI)(CX*8), AX
	IMULQ      R9, AX
	SHRXQ      R10, AX, BX
	MOVL       (R8)(BX*4), DX
	MOVQ       AX, (DI)(DX*8)
	PREFETCHT0 24(DI)(DX*8)   // Near the end of a line this is the next one.
	INCL       DX
	MOVL       DX, (R8)(BX*4)
	TESTL      $(const_pageKeys-1), DX
	JZ         full
	INCQ       CX
	JNZ        loop
	MOVQ       R11, ret+56(FP)
	RET

full:
	LEAQ 1(R11)(CX*1), AX
	MOVQ AX, ret+56(FP)
	RET

// func dealBMI2(slots *uint64, heights []uint8, keys []uint64, ahead *uint64, skip uint) int
TEXT ·dealBMI2(SB), NOSPLIT, $0-80
	MOVQ slots+0(FP), DI
	MOVQ heights_base+8(FP), R8
	MOVQ heights_len+16(FP), DX
	MOVQ keys_base+32(FP), SI
	MOVQ keys_len+40(FP), CX
	MOVQ ahead+56(FP), R13
	MOVQ skip+64(FP), R10
	LEAQ (SI)(CX*8), SI
	LEAQ (R13)(CX*8), R13
	NEGQ CX
	PCALIGN $64

loop:
	PREFETCHT1 (R13)(CX*8)
	MOVQ    (SI)(CX*8), AX
	SHLXQ   R10, AX, BX
	MULXQ   BX, R9, BX           // the column
	MOVBLZX (R8)(BX*1), R9       // the row
	CMPL    R9, $const_gridRows
	JEQ     done
	LEAL    1(R9), R11
	MOVB    R11, (R8)(BX*1)
	IMULQ   DX, R9
	ADDQ    BX, R9
	MOVQ    AX, (DI)(R9*8)
	INCQ    CX
	JNZ     loop

done:
	ADDQ keys_len+40(FP), CX
	MOVQ CX, ret+72(FP)
	RET

// func differencesAVX2(keys []uint64) int
TEXT ·differencesAVX2(SB), NOSPLIT, $0-32
	MOVQ keys_base+0(FP), SI
	MOVQ keys_len+8(FP), CX
	JMP  test

loop:
	SUBQ    $4, CX
	VMOVDQU (SI)(CX*8), Y0
	VPSUBQ  -8(SI)(CX*8), Y0, Y0
	VMOVDQU Y0, (SI)(CX*8)

test:
	CMPQ CX, $4
	JA   loop
	MOVQ CX, ret+24(FP)
	VZEROUPPER
	RET

// func equalNeighboursAVX2(keys []uint64) (equal, left int)
TEXT ·equalNeighboursAVX2(SB), NOSPLIT, $0-40
	MOVQ  keys_base+0(FP), SI
	MOVQ  keys_len+8(FP), CX
	VPXOR X2, X2, X2
	JMP   test

loop:
	SUBQ     $8, CX
	VMOVDQU  (SI)(CX*8), Y0
	VMOVDQU  32(SI)(CX*8), Y1
	VPCMPEQQ -8(SI)(CX*8), Y0, Y0
	VPCMPEQQ 24(SI)(CX*8), Y1, Y1
	VPADDQ   Y0, Y1, Y0
	VPSUBQ   Y0, Y2, Y2

test:
	CMPQ         CX, $8
	JA           loop
	VEXTRACTI128 $1, Y2, X0
	VPADDQ       X0, X2, X2
	VPSRLDQ      $8, X2, X0
	VPADDQ       X0, X2, X2
	VMOVQ        X2, equal+24(FP)
	MOVQ         CX, left+32(FP)
	VZEROUPPER
	RET
