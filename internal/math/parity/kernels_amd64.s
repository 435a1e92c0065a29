//go:build !purego

#include "textflag.h"

// ADD3 adds a and b to sum in each column, and leaves the carry in a.
#define ADD3(sum, a, b) \
	VPXOR a, sum, Y15;   \
	VPAND a, sum, a;     \
	VPXOR b, Y15, sum;   \
	VPAND b, Y15, Y15;   \
	VPOR  Y15, a, a

// PAIR adds two vectors of the source to the units.
#define PAIR(at, carry) \
	VMOVDQU at(SI), carry;   \
	VMOVDQU 32+at(SI), Y14;  \
	ADD3(Y0, carry, Y14)

// func carryAVX2(dst, src *uint64, groups int, digits *[3][4]uint64)
TEXT ·carryAVX2(SB), NOSPLIT, $0-32
	MOVQ    dst+0(FP), DI
	MOVQ    src+8(FP), SI
	MOVQ    groups+16(FP), CX
	MOVQ    digits+24(FP), DX
	VMOVDQU (DX), Y0
	VMOVDQU 32(DX), Y1
	VMOVDQU 64(DX), Y2

group:
	PAIR(0, Y3)
	PAIR(64, Y4)
	ADD3(Y1, Y3, Y4)
	PAIR(128, Y5)
	PAIR(192, Y6)
	ADD3(Y1, Y5, Y6)
	ADD3(Y2, Y3, Y5)
	VMOVDQU Y3, (DI)
	ADDQ    $256, SI
	ADDQ    $32, DI
	DECQ    CX
	JNZ     group
	VMOVDQU Y0, (DX)
	VMOVDQU Y1, 32(DX)
	VMOVDQU Y2, 64(DX)
	VZEROUPPER
	RET

// FINISH adds the four lanes of Y0 to the next sum.
#define FINISH \
	VEXTRACTI128 $1, Y0, X1;  \
	VPADDQ       X1, X0, X0;  \
	VPSRLDQ      $8, X0, X1;  \
	VPADDQ       X1, X0, X0;  \
	VMOVQ        X0, AX;      \
	ADDQ         AX, (DI);    \
	ADDQ         $8, DI

// func distancesAVX512(sums []int64, s []uint64, rows *uint64)
TEXT ·distancesAVX512(SB), NOSPLIT, $0-56
	MOVQ sums_base+0(FP), DI
	MOVQ sums_len+8(FP), CX
	MOVQ s_base+24(FP), SI
	MOVQ s_len+32(FP), DX
	MOVQ rows+48(FP), BX

row:
	VPXOR X0, X0, X0
	XORQ  AX, AX

vector:
	VMOVDQU64     (SI)(AX*8), Z1
	VPXORQ        (BX)(AX*8), Z1, Z1
	VPOPCNTQ      Z1, Z1
	VPADDQ        Z1, Z0, Z0
	ADDQ          $8, AX
	CMPQ          AX, DX
	JB            vector
	VEXTRACTI64X4 $1, Z0, Y1
	VPADDQ        Y1, Y0, Y0
	FINISH
	LEAQ          (BX)(DX*8), BX
	DECQ          CX
	JNZ           row
	VZEROUPPER
	RET

DATA nibbleOnes<>+0(SB)/8, $0x0302020102010100
DATA nibbleOnes<>+8(SB)/8, $0x0403030203020201
GLOBL nibbleOnes<>(SB), RODATA|NOPTR, $16

// func distancesAVX2(sums []int64, s []uint64, rows *uint64)
TEXT ·distancesAVX2(SB), NOSPLIT, $0-56
	MOVQ           sums_base+0(FP), DI
	MOVQ           sums_len+8(FP), CX
	MOVQ           s_base+24(FP), SI
	MOVQ           s_len+32(FP), DX
	MOVQ           rows+48(FP), BX
	VBROADCASTI128 nibbleOnes<>(SB), Y5
	MOVQ           $15, AX
	VMOVQ          AX, X6
	VPBROADCASTB   X6, Y6
	VPXOR          X7, X7, X7

row:
	VPXOR X0, X0, X0
	XORQ  AX, AX

vector:
	VMOVDQU (SI)(AX*8), Y1
	VPXOR   (BX)(AX*8), Y1, Y1
	VPSRLW  $4, Y1, Y2
	VPAND   Y6, Y1, Y1
	VPAND   Y6, Y2, Y2
	VPSHUFB Y1, Y5, Y1
	VPSHUFB Y2, Y5, Y2
	VPADDB  Y2, Y1, Y1
	VPSADBW Y7, Y1, Y1
	VPADDQ  Y1, Y0, Y0
	ADDQ    $4, AX
	CMPQ    AX, DX
	JB      vector
	FINISH
	LEAQ    (BX)(DX*8), BX
	DECQ    CX
	JNZ     row
	VZEROUPPER
	RET
