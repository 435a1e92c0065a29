//go:build !purego

#include "textflag.h"

// The weights of the 16 nibbles, the mask of a nibble, and ones as bytes and as
// 16-bit numbers.
DATA nibbles<>+0(SB)/8, $0x0302020102010100
DATA nibbles<>+8(SB)/8, $0x0403030203020201
DATA nibbles<>+16(SB)/4, $0x0f0f0f0f
DATA nibbles<>+20(SB)/4, $0x01010101
DATA nibbles<>+24(SB)/4, $0x00010001
GLOBL nibbles<>(SB), RODATA|NOPTR, $28

#define CONSTANTS \
	VBROADCASTI128 nibbles<>+0(SB), Y8;   \
	VPBROADCASTD   nibbles<>+16(SB), Y9;  \
	VPBROADCASTD   nibbles<>+20(SB), Y10; \
	VPBROADCASTD   nibbles<>+24(SB), Y11; \
	VPXOR          Y12, Y12, Y12

// WEIGH8 replaces each byte of y by its weight, and WEIGH32 each word. They use Y7.
#define WEIGH8(y) \
	VPSRLW  $4, y, Y7;  \
	VPAND   Y9, y, y;   \
	VPAND   Y9, Y7, Y7; \
	VPSHUFB y, Y8, y;   \
	VPSHUFB Y7, Y8, Y7; \
	VPADDB  Y7, y, y

#define WEIGH32(y) \
	WEIGH8(y);            \
	VPMADDUBSW Y10, y, y; \
	VPMADDWD   Y11, y, y

// FOLD leaves the sum of the four 64-bit lanes of Y0 in the first. It uses X1.
#define FOLD \
	VEXTRACTI128 $1, Y0, X1;    \
	VPADDQ       X1, X0, X0;    \
	VPSHUFD      $0xee, X0, X1; \
	VPADDQ       X1, X0, X0

// The records kernels keep the partial sums of four records side by side in each
// 64-bit lane, so that one sum across the lanes serves all four. A record is R9
// bytes of whole vectors, and then one vector under the masks of ending.

// func recordsAVX512(dst *uint16, words *uint32, n, size int, ending *[16]uint32, mask uint32)
TEXT ·recordsAVX512(SB), NOSPLIT, $0-44
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         size+24(FP), R8
	MOVQ         ending+32(FP), AX
	VMOVDQU32    (AX), Z5
	MOVL         mask+40(FP), AX
	VPBROADCASTD AX, Z4
	SHLQ         $2, R8
	LEAQ         -4(R8), R9
	ANDQ         $-64, R9

four:
	MOVL   $4, DX
	VPXORQ Z0, Z0, Z0

record:
	VPANDD   (SI)(R9*1), Z5, Z1
	VPOPCNTQ Z1, Z1
	MOVQ     R9, AX
	TESTQ    AX, AX
	JZ       weighed

vector:
	VPANDD   -64(SI)(AX*1), Z4, Z2
	VPOPCNTQ Z2, Z2
	VPADDQ   Z2, Z1, Z1
	SUBQ     $64, AX
	JNZ      vector

weighed:
	ADDQ R8, SI

push:
	VPSHRDQ $16, Z1, Z0, Z0
	DECQ    CX
	DECL    DX
	JZ      store
	TESTQ   CX, CX
	JG      record
	JMP     push

store:
	VEXTRACTI64X4 $1, Z0, Y1
	VPADDQ        Y1, Y0, Y0
	FOLD
	VMOVQ         X0, (DI)
	ADDQ          $8, DI
	TESTQ         CX, CX
	JG            four
	VZEROUPPER
	RET

// func recordsAVX2(dst *uint16, words *uint32, n, size int, ending *[16]uint32, mask uint32)
TEXT ·recordsAVX2(SB), NOSPLIT, $0-44
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         size+24(FP), R8
	MOVQ         ending+32(FP), AX
	VMOVDQU      (AX), Y5
	MOVL         mask+40(FP), AX
	VMOVD        AX, X4
	VPBROADCASTD X4, Y4
	CONSTANTS
	SHLQ         $2, R8
	LEAQ         -4(R8), R9
	ANDQ         $-32, R9

four:
	MOVL  $4, DX
	VPXOR Y0, Y0, Y0

record:
	VPAND   (SI)(R9*1), Y5, Y1
	WEIGH8(Y1)
	VPSADBW Y12, Y1, Y1
	MOVQ    R9, AX
	TESTQ   AX, AX
	JZ      weighed

vector:
	VPAND   -32(SI)(AX*1), Y4, Y2
	WEIGH8(Y2)
	VPSADBW Y12, Y2, Y2
	VPADDQ  Y2, Y1, Y1
	SUBQ    $32, AX
	JNZ     vector

weighed:
	ADDQ   R8, SI
	VPSLLQ $48, Y1, Y1

push:
	VPSRLQ $16, Y0, Y0
	VPOR   Y1, Y0, Y0
	DECQ   CX
	DECL   DX
	JZ     store
	TESTQ  CX, CX
	JG     record
	JMP    push

store:
	FOLD
	VMOVQ X0, (DI)
	ADDQ  $8, DI
	TESTQ CX, CX
	JG    four
	VZEROUPPER
	RET

// func singlesAVX2(dst *uint16, words *uint32, n int, mask uint32)
TEXT ·singlesAVX2(SB), NOSPLIT, $0-28
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVL         mask+24(FP), AX
	VMOVD        AX, X4
	VPBROADCASTD X4, Y4
	CONSTANTS

loop:
	VPAND     (SI), Y4, Y0
	VPAND     32(SI), Y4, Y1
	WEIGH32(Y0)
	WEIGH32(Y1)
	VPACKUSDW Y1, Y0, Y0
	VPERMQ    $0xd8, Y0, Y0
	VMOVDQU   Y0, (DI)
	ADDQ      $64, SI
	ADDQ      $32, DI
	SUBQ      $16, CX
	JNZ       loop
	VZEROUPPER
	RET

// func halvesAVX2(dst *uint16, words *uint32, n int, first, second uint32)
TEXT ·halvesAVX2(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVL         first+24(FP), AX
	VMOVD        AX, X4
	VPBROADCASTD X4, Y4
	MOVL         second+28(FP), AX
	VMOVD        AX, X5
	VPBROADCASTD X5, Y5
	CONSTANTS

loop:
	VPAND   (SI), Y4, Y0
	VPAND   (SI), Y5, Y1
	WEIGH32(Y0)
	WEIGH32(Y1)
	VPSLLD  $16, Y1, Y1
	VPOR    Y1, Y0, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $8, CX
	JNZ     loop
	VZEROUPPER
	RET

// func neighboursAVX2(weights *uint16, n, length int) int64
TEXT ·neighboursAVX2(SB), NOSPLIT, $0-32
	MOVQ         weights+0(FP), SI
	MOVQ         n+8(FP), CX
	VMOVQ        length+16(FP), X4
	VPBROADCASTW X4, Y4
	VPXOR        Y0, Y0, Y0

loop:
	VMOVDQU      (SI), Y1
	VMOVDQU      2(SI), Y2
	VPADDW       Y1, Y1, Y1
	VPADDW       Y2, Y2, Y2
	VPSUBW       Y4, Y1, Y1
	VPSUBW       Y4, Y2, Y2
	VPMADDWD     Y2, Y1, Y1
	VEXTRACTI128 $1, Y1, X2
	VPMOVSXDQ    X1, Y1
	VPMOVSXDQ    X2, Y2
	VPADDQ       Y2, Y1, Y1
	VPADDQ       Y1, Y0, Y0
	ADDQ         $32, SI
	SUBQ         $16, CX
	JNZ          loop
	FOLD
	VMOVQ        X0, ret+24(FP)
	VZEROUPPER
	RET

// func laggedAVX2(s, later *uint64, n int, left, right uint) int64
TEXT ·laggedAVX2(SB), NOSPLIT, $0-48
	MOVQ         s+0(FP), SI
	MOVQ         later+8(FP), DI
	MOVQ         n+16(FP), CX
	VPBROADCASTQ left+24(FP), Y4
	VPBROADCASTQ right+32(FP), Y5
	CONSTANTS
	VPXOR        Y0, Y0, Y0
	XORL         AX, AX

loop:
	VMOVDQU (DI)(AX*8), Y1
	VMOVDQU 8(DI)(AX*8), Y2
	VPSLLVQ Y4, Y1, Y1
	VPSRLVQ Y5, Y2, Y2
	VPOR    Y2, Y1, Y1
	VPXOR   (SI)(AX*8), Y1, Y1
	WEIGH8(Y1)
	VPSADBW Y12, Y1, Y1
	VPADDQ  Y1, Y0, Y0
	ADDQ    $4, AX
	CMPQ    AX, CX
	JB      loop
	FOLD
	VMOVQ   X0, ret+40(FP)
	VZEROUPPER
	RET

// COUNT adds the ones, changes and echoes of 32 bytes to the bytes of Y0, Y1 and Y2.
#define COUNT(at) \
	VMOVDQU at(SI), Y3;         \
	VPADDQ  Y3, Y3, Y4;         \
	VPXOR   Y3, Y4, Y4;         \
	VPXOR   (at-8)(SI), Y3, Y5; \
	WEIGH8(Y3);                 \
	WEIGH8(Y4);                 \
	WEIGH8(Y5);                 \
	VPADDB  Y3, Y0, Y0;         \
	VPADDB  Y4, Y1, Y1;         \
	VPADDB  Y5, Y2, Y2

// func censusAVX2(dst []Census, s *uint64)
TEXT ·censusAVX2(SB), NOSPLIT, $0-32
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ s+24(FP), SI
	CONSTANTS

block:
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	COUNT(0)
	COUNT(32)
	COUNT(64)
	COUNT(96)
	COUNT(128)
	COUNT(160)
	COUNT(192)
	COUNT(224)
	VPSADBW Y12, Y0, Y0
	VPSADBW Y12, Y1, Y1
	VPSADBW Y12, Y2, Y2
	VPSLLQ  $16, Y1, Y1
	VPSLLQ  $32, Y2, Y2
	VPOR    Y1, Y0, Y0
	VPOR    Y2, Y0, Y0
	FOLD
	VMOVQ   X0, (DI)
	ADDQ    $256, SI
	ADDQ    $8, DI
	DECQ    CX
	JNZ     block
	VZEROUPPER
	RET

// COUNT512 adds the counts of eight words to Z0, Z1 and Z2, as COUNT does for four.
#define COUNT512(at) \
	VMOVDQU64 at(SI), Z3;       \
	VPADDQ    Z3, Z3, Z4;       \
	VPXORQ    Z3, Z4, Z4;       \
	VPXORQ    -8+at(SI), Z3, Z5;\
	VPOPCNTQ  Z3, Z3;           \
	VPOPCNTQ  Z4, Z4;           \
	VPOPCNTQ  Z5, Z5;           \
	VPADDQ    Z3, Z0, Z0;       \
	VPADDQ    Z4, Z1, Z1;       \
	VPADDQ    Z5, Z2, Z2

// func censusAVX512(dst []Census, s *uint64)
TEXT ·censusAVX512(SB), NOSPLIT, $0-32
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ s+24(FP), SI

block:
	VPXOR         Y0, Y0, Y0
	VPXOR         Y1, Y1, Y1
	VPXOR         Y2, Y2, Y2
	COUNT512(0)
	COUNT512(64)
	COUNT512(128)
	COUNT512(192)
	VPSLLQ        $16, Z1, Z1
	VPSLLQ        $32, Z2, Z2
	VPTERNLOGQ    $0xfe, Z2, Z1, Z0 // or
	VEXTRACTI64X4 $1, Z0, Y1
	VPADDQ        Y1, Y0, Y0
	FOLD
	VMOVQ         X0, (DI)
	ADDQ          $256, SI
	ADDQ          $8, DI
	DECQ          CX
	JNZ           block
	VZEROUPPER
	RET
