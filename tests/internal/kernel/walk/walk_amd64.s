//go:build !purego

#include "textflag.h"

// The kernel takes 64 steps of 32 walks at a time. It turns them into 16 vectors
// of nibbles, follows those with a byte for each walk, and then adds the bytes to
// the group's 16-bit totals.

DATA bytes<>+0(SB)/1, $0x0f // a nibble
DATA bytes<>+1(SB)/1, $7    // the greatest nibble that starts down
DATA bytes<>+2(SB)/1, $33   // half of a position too far out to reach zero
DATA bytes<>+3(SB)/1, $-33
DATA bytes<>+4(SB)/1, $0x0c // the first two steps
DATA bytes<>+5(SB)/1, $0x01 // down and up again
GLOBL bytes<>(SB), RODATA|NOPTR, $6

DATA sixtyFour<>+0(SB)/8, $64
GLOBL sixtyFour<>(SB), RODATA|NOPTR, $8

// FETCH loads into y the next 64 steps of the four walks at offset o of the layout.
// Y15 holds 64 in each lane.
#define FETCH(o, y) \
	MOVQ        o+0(BX), R9;             \
	MOVQ        o+8(BX), R10;            \
	MOVQ        o+16(BX), R11;           \
	MOVQ        o+24(BX), R12;           \
	VMOVDQU     (SI)(R9*8), X8;          \
	VMOVDQU     (SI)(R10*8), X9;         \
	VINSERTI128 $1, (SI)(R11*8), Y8, Y8; \
	VINSERTI128 $1, (SI)(R12*8), Y9, Y9; \
	VPUNPCKLQDQ Y9, Y8, y;               \
	VPUNPCKHQDQ Y9, Y8, Y8;              \
	VMOVDQU     o+256(BX), Y9;           \
	VPSLLVQ     Y9, y, y;                \
	VPSUBQ      Y9, Y15, Y9;             \
	VPSRLVQ     Y9, Y8, Y8;              \
	VPOR        Y8, y, y

// RIFFLE interleaves the bytes of a0 to a3 with those of a4 to a7. After four
// riffles, vector i has byte i of every 64-bit lane.
#define RIFFLE(a0, a1, a2, a3, a4, a5, a6, a7, b0, b1, b2, b3, b4, b5, b6, b7) \
	VPUNPCKLBW a4, a0, b0; \
	VPUNPCKHBW a4, a0, b1; \
	VPUNPCKLBW a5, a1, b2; \
	VPUNPCKHBW a5, a1, b3; \
	VPUNPCKLBW a6, a2, b4; \
	VPUNPCKHBW a6, a2, b5; \
	VPUNPCKLBW a7, a3, b6; \
	VPUNPCKHBW a7, a3, b7

#define RIFFLE_TWICE \
	RIFFLE(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15); \
	RIFFLE(Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)

// SPLIT stores the high and the low nibbles of y at offset o of the buffer.
#define SPLIT(y, o) \
	VPSRLW  $4, y, Y9;   \
	VPAND   Y8, Y9, Y9;  \
	VPAND   Y8, y, y;    \
	VMOVDQA Y9, o(R8);   \
	VMOVDQA y, o+32(R8)

// While the nibbles in Y12 are followed, Y0 is half of the position, Y1 is how far
// the walk is below its top in these 64 steps, and Y2 marks the walks that were
// last above zero. Y3, Y4 and Y5 count Above, Returns and Crossings. Y6 to Y10 are
// the tables, and Y15 is zero.

// ODD counts an odd time, at which the walks marked in now are above zero.
#define ODD(now, before) \
	VPSUBB now, Y3, Y3;         \
	VPXOR  now, before, before; \
	VPSUBB before, Y5, Y5

// FIRST_PAIR counts the events of the first two steps, and moves by all four.
#define FIRST_PAIR \
	VPSHUFB  Y12, Y6, Y11;  \
	VPCMPGTB Y11, Y0, Y11;  \
	ODD(Y11, Y2);           \
	VPSHUFB  Y12, Y7, Y13;  \
	VPCMPEQB Y13, Y0, Y13;  \
	VPSUBB   Y13, Y4, Y4;   \
	VPSHUFB  Y12, Y10, Y13; \
	VPMAXSB  Y13, Y1, Y1;   \
	VPSHUFB  Y12, Y8, Y13;  \
	VPADDB   Y13, Y0, Y0;   \
	VPADDB   Y13, Y13, Y13; \
	VPSUBB   Y13, Y1, Y1

#define SECOND_PAIR \
	VPSHUFB  Y12, Y9, Y2;  \
	VPCMPGTB Y2, Y0, Y2;   \
	ODD(Y2, Y11);          \
	VPCMPEQB Y15, Y0, Y13; \
	VPSUBB   Y13, Y4, Y4

// ACCUMULATE adds the bytes of y, with the high bytes in sign, to the feature at
// offset o of the group. It leaves the totals in Y12 and Y13.
#define ACCUMULATE(y, sign, o) \
	VPUNPCKLBW sign, y, Y12;       \
	VPUNPCKHBW sign, y, Y13;       \
	VPADDW     o(DI), Y12, Y12;    \
	VPADDW     o+32(DI), Y13, Y13; \
	VMOVDQU    Y12, o(DI);         \
	VMOVDQU    Y13, o+32(DI)

// RAISE updates the tops at offset o, given half of the positions and the drops.
#define RAISE(pos, drop, o) \
	VPADDW  pos, pos, pos;  \
	VPADDW  drop, pos, pos;  \
	VPMAXSW o(DI), pos, pos; \
	VMOVDQU pos, o(DI)

// func groupAVX2(sums *group, s *uint64, steps int, l *layout, t *nibbles)
TEXT ·groupAVX2(SB), NOSPLIT, $576-40
	MOVQ sums+0(FP), DI
	MOVQ s+8(FP), SI
	MOVQ steps+16(FP), CX
	MOVQ l+24(FP), BX
	MOVQ t+32(FP), DX
	LEAQ 31(SP), R8       // 16 vectors of nibbles, and Y2 between chunks
	ANDQ $-32, R8

chunk:
	VPBROADCASTQ sixtyFour<>(SB), Y15
	FETCH(0, Y0)
	FETCH(32, Y1)
	FETCH(64, Y2)
	FETCH(96, Y3)
	FETCH(128, Y4)
	FETCH(160, Y5)
	FETCH(192, Y6)
	FETCH(224, Y7)
	RIFFLE_TWICE
	RIFFLE_TWICE
	VPBROADCASTB bytes<>+0(SB), Y8
	SPLIT(Y7, 0)
	SPLIT(Y6, 64)
	SPLIT(Y5, 128)
	SPLIT(Y4, 192)
	SPLIT(Y3, 256)
	SPLIT(Y2, 320)
	SPLIT(Y1, 384)
	SPLIT(Y0, 448)

	// The first step of a walk is no change of sign.
	CMPQ         CX, steps+16(FP)
	JNE          resume
	VMOVDQA      (R8), Y2
	VPBROADCASTB bytes<>+1(SB), Y3
	VPCMPGTB     Y3, Y2, Y2
	VMOVDQA      Y2, 512(R8)

resume:
	VMOVDQA        512(R8), Y2
	VMOVDQU        (DI), Y0
	VPACKSSWB      32(DI), Y0, Y0
	VPBROADCASTB   bytes<>+2(SB), Y3
	VPBROADCASTB   bytes<>+3(SB), Y4
	VPMINSB        Y3, Y0, Y0
	VPMAXSB        Y4, Y0, Y0
	VMOVDQA        Y0, Y14
	VPXOR          Y1, Y1, Y1
	VPXOR          Y3, Y3, Y3
	VPXOR          Y4, Y4, Y4
	VPXOR          Y5, Y5, Y5
	VPXOR          Y15, Y15, Y15
	VBROADCASTI128 0(DX), Y6
	VBROADCASTI128 16(DX), Y7
	VBROADCASTI128 32(DX), Y8
	VBROADCASTI128 48(DX), Y9
	VBROADCASTI128 64(DX), Y10
	MOVQ           $64, AX
	CMPQ           CX, AX
	CMOVQLT        CX, AX
	MOVQ           R8, R9
	JMP            next

nibble:
	VMOVDQA (R9), Y12
	FIRST_PAIR
	SECOND_PAIR
	ADDQ    $32, R9

next:
	SUBQ $4, AX
	JGE  nibble
	CMPQ AX, $-4
	JEQ  total

	// Two steps are left. Going down and up again after them moves nothing.
	VPBROADCASTB bytes<>+4(SB), Y12
	VPBROADCASTB bytes<>+5(SB), Y13
	VPAND        (R9), Y12, Y12
	VPOR         Y13, Y12, Y12
	FIRST_PAIR

total:
	VMOVDQA    Y2, 512(R8)
	ACCUMULATE(Y3, Y15, 128)
	ACCUMULATE(Y4, Y15, 192)
	ACCUMULATE(Y5, Y15, 256)
	VPSUBB     Y14, Y0, Y0
	VPCMPGTB   Y0, Y15, Y14
	ACCUMULATE(Y0, Y14, 0)
	VPUNPCKLBW Y15, Y1, Y0
	VPUNPCKHBW Y15, Y1, Y1
	RAISE(Y12, Y0, 64)
	RAISE(Y13, Y1, 96)
	ADDQ       $8, SI
	SUBQ       $64, CX
	JG         chunk
	VZEROUPPER
	RET
