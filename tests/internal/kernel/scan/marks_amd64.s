//go:build !purego

#include "textflag.h"
#include "vector_amd64.h"

// INSIDE512 marks the i-th 16 words.
#define INSIDE512(i) \
	VMOVDQU32 (64*i)(SI), Z0; \
	VPSLLVD   Z4, Z0, Z0;     \
	VPSUBD    Z5, Z0, Z0;     \
	VPCMPUD   $1, Z6, Z0, K1; \
	KMOVW     K1, (2*i)(DI)

// func insideAVX512(dst *uint64, words *uint32, groups int, drop uint, first, size uint32)
TEXT ·insideAVX512(SB), NOSPLIT, $0-40
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         groups+16(FP), CX
	MOVQ         drop+24(FP), AX
	VPBROADCASTD AX, Z4
	VBROADCASTSS first+32(FP), Z5
	VBROADCASTSS size+36(FP), Z6

loop:
	INSIDE512(0)
	INSIDE512(1)
	INSIDE512(2)
	INSIDE512(3)
	ADDQ $256, SI
	ADDQ $8, DI
	DECQ CX
	JNZ  loop
	VZEROUPPER
	RET

// INSIDE256 sets the elements of y to all ones for those of the i-th 8 words
// that are inside.
#define INSIDE256(i, y) \
	VPADDD   (32*i)(SI), Y5, y; \
	VPAND    Y4, y, y;          \
	VPCMPGTD y, Y6, y

// func insideAVX2(dst *uint64, words *uint32, groups int, keep, lift, bound uint32)
TEXT ·insideAVX2(SB), NOSPLIT, $0-36
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         groups+16(FP), CX
	VBROADCASTSS keep+24(FP), Y4
	VBROADCASTSS lift+28(FP), Y5
	VBROADCASTSS bound+32(FP), Y6
	VPMOVZXBD    unlace<>(SB), Y7
	ADDQ         CX, CX

loop:
	INSIDE256(0, Y0)
	INSIDE256(1, Y1)
	INSIDE256(2, Y2)
	INSIDE256(3, Y3)
	PACK(Y0, Y1, Y2, Y3, Y7)
	VPMOVMSKB Y0, AX
	MOVL      AX, (DI)
	ADDQ      $128, SI
	ADDQ      $4, DI
	DECQ      CX
	JNZ       loop
	VZEROUPPER
	RET

#define ATMOST512(i) \
	VPANDD  (64*i)(SI), Z4, Z0; \
	VPANDD  (64*i)(DX), Z4, Z1; \
	VPCMPUD $2, Z1, Z0, K1;     \
	KMOVW   K1, (2*i)(DI)

// func atMostAVX512(dst *uint64, a, b *uint32, groups int, keep uint32)
TEXT ·atMostAVX512(SB), NOSPLIT, $0-36
	MOVQ         dst+0(FP), DI
	MOVQ         a+8(FP), SI
	MOVQ         b+16(FP), DX
	MOVQ         groups+24(FP), CX
	VBROADCASTSS keep+32(FP), Z4

loop:
	ATMOST512(0)
	ATMOST512(1)
	ATMOST512(2)
	ATMOST512(3)
	ADDQ $256, SI
	ADDQ $256, DX
	ADDQ $8, DI
	DECQ CX
	JNZ  loop
	VZEROUPPER
	RET

// ATMOST256 uses that a ≤ b when a is the lesser of the two.
#define ATMOST256(i, y) \
	VPAND    (32*i)(SI), Y4, y;  \
	VPAND    (32*i)(DX), Y4, Y5; \
	VPMINUD  y, Y5, Y5;          \
	VPCMPEQD y, Y5, y

// func atMostAVX2(dst *uint64, a, b *uint32, groups int, keep uint32)
TEXT ·atMostAVX2(SB), NOSPLIT, $0-36
	MOVQ         dst+0(FP), DI
	MOVQ         a+8(FP), SI
	MOVQ         b+16(FP), DX
	MOVQ         groups+24(FP), CX
	VBROADCASTSS keep+32(FP), Y4
	VPMOVZXBD    unlace<>(SB), Y7
	ADDQ         CX, CX

loop:
	ATMOST256(0, Y0)
	ATMOST256(1, Y1)
	ATMOST256(2, Y2)
	ATMOST256(3, Y3)
	PACK(Y0, Y1, Y2, Y3, Y7)
	VPMOVMSKB Y0, AX
	MOVL      AX, (DI)
	ADDQ      $128, SI
	ADDQ      $128, DX
	ADDQ      $4, DI
	DECQ      CX
	JNZ       loop
	VZEROUPPER
	RET

// func positionsAVX512(dst *uint16, marks *uint64, groups int) int
TEXT ·positionsAVX512(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         marks+8(FP), SI
	MOVQ         groups+16(FP), CX
	XORL         DX, DX          // positions so far
	VMOVDQU8     ramp<>(SB), Z2
	VPXORD       Z3, Z3, Z3      // the index of the group's first bit
	MOVL         $64, AX
	VPBROADCASTW AX, Z4

loop:
	KMOVQ       (SI), K1
	POPCNTQ     (SI), AX
	VMOVDQA64   Z2, Z0
	VPCOMPRESSB Z2, K1, Z0
	VPMOVZXBW   Y0, Z1
	VPADDW      Z3, Z1, Z1
	VMOVDQU16   Z1, (DI)(DX*2)
	CMPL        AX, $32
	JA          crowded

next:
	ADDQ   AX, DX
	VPADDW Z4, Z3, Z3
	ADDQ   $8, SI
	DECQ   CX
	JNZ    loop
	MOVQ   DX, ret+24(FP)
	VZEROUPPER
	RET

crowded:
	VEXTRACTI64X4 $1, Z0, Y0
	VPMOVZXBW     Y0, Z1
	VPADDW        Z3, Z1, Z1
	VMOVDQU16     Z1, 64(DI)(DX*2)
	JMP           next

// LOWEST moves the lowest mark of AX to the i-th place at R8.
#define LOWEST(i) \
	TZCNTQ AX, R9;        \
	ADDL   BX, R9;        \
	MOVW   R9, (2*i)(R8); \
	BLSRQ  AX, AX

// It writes two positions and then eight at a time, whether or not there are that many,
// since a mispredicted branch costs more. The next group overwrites the false ones.
//
// func positionsBMI(dst *uint16, marks *uint64, groups int) int
TEXT ·positionsBMI(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ marks+8(FP), SI
	MOVQ groups+16(FP), CX
	XORL DX, DX            // positions so far
	XORL BX, BX            // the index of the group's first bit

loop:
	MOVQ    (SI), AX
	LEAQ    (DI)(DX*2), R8
	POPCNTQ AX, R9
	ADDQ    R9, DX
	LOWEST(0)
	LOWEST(1)
	JZ      next
	ADDQ    $4, R8

eight:
	LOWEST(0)
	LOWEST(1)
	LOWEST(2)
	LOWEST(3)
	LOWEST(4)
	LOWEST(5)
	LOWEST(6)
	LOWEST(7)
	LEAQ 16(R8), R8
	JNZ  eight

next:
	ADDL $64, BX
	ADDQ $8, SI
	DECQ CX
	JNZ  loop
	MOVQ DX, ret+24(FP)
	RET
