//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// These kernels are scalar. They save the checks of bounds, and can prefetch.

// COUNT counts the hit at the given offset from SI. A carry is rare, so it is
// done out of line, by CARRY.
#define COUNT(load, offset, carry, back) \
	load offset(SI), AX; \
	INCB (DI)(AX*1);     \
	JZ   carry;          \
back:

#define CARRY(carry, back) \
carry:               \
	INCL (R8)(AX*4); \
	JMP  back

#define COUNT_FOURS(load, size) \
	MOVQ    hits+16(FP), SI;            \
	MOVQ    n+24(FP), CX;               \
	PCALIGN $64;                        \
loop:                                   \
	COUNT(load, 0, carry0, back0);      \
	COUNT(load, size, carry1, back1);   \
	COUNT(load, 2*size, carry2, back2); \
	COUNT(load, 3*size, carry3, back3); \
	ADDQ    $(4*size), SI;              \
	SUBQ    $4, CX;                     \
	JNZ     loop;                       \
	RET;                                \
	CARRY(carry0, back0); CARRY(carry1, back1); CARRY(carry2, back2); CARRY(carry3, back3)

// func countHitsAMD64(low *uint8, high *uint32, hits *uint64, n int)
TEXT ·countHitsAMD64(SB), NOSPLIT, $0-32
	MOVQ low+0(FP), DI
	MOVQ high+8(FP), R8
	COUNT_FOURS(MOVQ, 8)

// func countQueueAMD64(low *uint8, high *uint32, hits *uint16, n int)
TEXT ·countQueueAMD64(SB), NOSPLIT, $0-32
	MOVQ low+0(FP), DI
	MOVQ high+8(FP), R8
	XORL AX, AX

fetch:
	PREFETCHT0 (DI)(AX*1)
	ADDL       $64, AX
	CMPL       AX, $const_zoneCells
	JB         fetch
	COUNT_FOURS(MOVWLZX, 2)

// func enqueueAMD64(queues *uint16, next *uint32, hits []uint64) int
TEXT ·enqueueAMD64(SB), NOSPLIT, $0-48
	MOVQ queues+0(FP), DI
	MOVQ next+8(FP), R8
	MOVQ hits_base+16(FP), SI
	MOVQ hits_len+24(FP), CX
	LEAQ (SI)(CX*8), SI
	NEGQ CX
	PCALIGN $64

loop:
	MOVL       (SI)(CX*8), AX
	MOVL       AX, BX
	SHRL       $const_zoneBits, BX
	ANDL       $(const_zoneCells-1), AX
	MOVL       (R8)(BX*4), DX
	MOVW       AX, (DI)(DX*2)
	PREFETCHT0 8(DI)(DX*2)
	INCL       DX
	MOVL       DX, (R8)(BX*4)
	TESTL      $(const_queueHits-1), DX
	JZ         full
	INCQ       CX
	JNZ        loop
	DECQ       CX

full:
	ADDQ hits_len+24(FP), CX
	INCQ CX
	MOVQ CX, ret+40(FP)
	RET
