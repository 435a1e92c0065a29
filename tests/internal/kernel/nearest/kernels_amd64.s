//go:build !purego

#include "textflag.h"

// AHEAD is how many points ahead a prefetch reaches.
#define AHEAD 48

// func sketchAVX2(sketches *uint64, coords *uint32, ids []uint32, sketched, axis *uint32, dims int, shift, mask uint64)
TEXT ·sketchAVX2(SB), NOSPLIT, $0-80
	MOVQ         sketches+0(FP), DI
	MOVQ         coords+8(FP), R8
	MOVQ         ids_base+16(FP), BX
	MOVQ         ids_len+24(FP), CX
	MOVQ         sketched+40(FP), SI
	MOVQ         axis+48(FP), R9
	MOVQ         dims+56(FP), DX
	MOVQ         shift+64(FP), AX
	VMOVQ        AX, X2
	VPBROADCASTD X2, Y2
	VMOVQ        mask+72(FP), X3

	// This shuffle picks the low byte of each word.
	MOVQ         $0x0c080400, AX
	VMOVQ        AX, X4
	VPBROADCASTD X4, Y4

point:
	CMPQ       CX, $AHEAD
	JLE        fetched
	MOVL       (4*AHEAD)(BX), AX
	IMULQ      DX, AX
	PREFETCHT0 (SI)(AX*4)
	PREFETCHT0 28(SI)(AX*4)

fetched:
	MOVL         (BX), AX
	IMULQ        DX, AX
	VMOVDQU      (SI)(AX*4), Y0
	MOVL         (R9)(AX*4), AX
	MOVL         AX, (R8)
	VPSRLVD      Y2, Y0, Y0
	VPSHUFB      Y4, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPUNPCKLDQ   X1, X0, X0
	VPAND        X3, X0, X0
	VMOVQ        X0, (DI)
	ADDQ         $4, BX
	ADDQ         $4, R8
	ADDQ         $8, DI
	DECQ         CX
	JNZ          point
	VZEROUPPER
	RET

// EXCESS leaves, in each byte, how far sketch + slack - follower is above twice
// the slack. A pair may be near if all its eight bytes are then zero.
#define EXCESS(follower, raised, twice, out) \
	VPSUBB   follower, raised, out \
	VPSUBUSB twice, out, out

// passFarAVX2 counts the leading others that are far from the sketch, in eights.
// func passFarAVX2(sketch uint64, others []uint64, slack uint64) int
TEXT ·passFarAVX2(SB), NOSPLIT, $0-48
	MOVQ         others_base+8(FP), SI
	MOVQ         others_len+16(FP), CX
	VMOVQ        slack+32(FP), X1
	VPBROADCASTB X1, Y1
	VPBROADCASTQ sketch+0(FP), Y0
	VPADDB       Y1, Y0, Y0
	VPADDB       Y1, Y1, Y1
	VPXOR        Y2, Y2, Y2
	XORQ         AX, AX

eight:
	SUBQ     $8, CX
	JLT      done
	EXCESS((SI)(AX*8), Y0, Y1, Y4)
	EXCESS(32(SI)(AX*8), Y0, Y1, Y5)
	VPCMPEQQ Y2, Y4, Y4
	VPCMPEQQ Y2, Y5, Y5
	VPOR     Y5, Y4, Y4
	VPTEST   Y4, Y4
	JNZ      done
	ADDQ     $8, AX
	JMP      eight

done:
	MOVQ AX, ret+40(FP)
	VZEROUPPER
	RET

// NEXT_BLOCK takes in BX a bit for each point of the block that may be near a
// follower. It goes on to the next block, or ends with the count of points in AX.
#define NEXT_BLOCK \
	TESTL  BX, BX   \
	JNZ    near     \
	ADDQ   $128, SI \
	ADDQ   $16, AX  \
	CMPQ   AX, CX   \
	JLT    block    \
	JMP    done     \
near:               \
	TZCNTL BX, BX   \
	ADDQ   BX, AX   \
done:

// func skipAVX512(sketches *uint64, n, reach int, slack uint64) int
TEXT ·skipAVX512(SB), NOSPLIT, $0-40
	MOVQ         sketches+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVQ         reach+16(FP), DX
	MOVQ         slack+24(FP), AX
	VPBROADCASTB AX, Z15
	VPADDB       Z15, Z15, Z14
	XORQ         AX, AX

block:
	VPADDB     (SI), Z15, Z0
	VPADDB     64(SI), Z15, Z1
	VPTERNLOGQ $0xff, Z2, Z2, Z2
	VMOVDQA64  Z2, Z3
	MOVQ       DX, BX

follower:
	EXCESS((SI)(BX*8), Z0, Z14, Z4)
	EXCESS(64(SI)(BX*8), Z1, Z14, Z5)
	VPMINUQ Z4, Z2, Z2
	VPMINUQ Z5, Z3, Z3
	DECQ    BX
	JNZ     follower

	VPTESTNMQ Z2, Z2, K1
	VPTESTNMQ Z3, Z3, K2
	KUNPCKBW  K1, K2, K1
	KMOVW     K1, BX
	NEXT_BLOCK
	MOVQ AX, ret+32(FP)
	VZEROUPPER
	RET

// func skipAVX2(sketches *uint64, n, reach int, slack uint64) int
TEXT ·skipAVX2(SB), NOSPLIT, $0-40
	MOVQ         sketches+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVQ         reach+16(FP), DX
	VMOVQ        slack+24(FP), X15
	VPBROADCASTB X15, Y15
	VPADDB       Y15, Y15, Y14
	VPXOR        Y13, Y13, Y13
	VPXOR        Y8, Y8, Y8
	VPXOR        Y9, Y9, Y9
	VPXOR        Y10, Y10, Y10
	VPXOR        Y11, Y11, Y11
	XORQ         AX, AX

block:
	VPADDB (SI), Y15, Y0
	VPADDB 32(SI), Y15, Y1
	VPADDB 64(SI), Y15, Y2
	VPADDB 96(SI), Y15, Y3
	MOVQ   DX, BX

follower:
	EXCESS((SI)(BX*8), Y0, Y14, Y4)
	EXCESS(32(SI)(BX*8), Y1, Y14, Y5)
	EXCESS(64(SI)(BX*8), Y2, Y14, Y6)
	EXCESS(96(SI)(BX*8), Y3, Y14, Y7)
	VPCMPEQQ Y13, Y4, Y4
	VPCMPEQQ Y13, Y5, Y5
	VPCMPEQQ Y13, Y6, Y6
	VPCMPEQQ Y13, Y7, Y7
	VPOR     Y4, Y8, Y8
	VPOR     Y5, Y9, Y9
	VPOR     Y6, Y10, Y10
	VPOR     Y7, Y11, Y11
	DECQ     BX
	JNZ      follower

	// Pack the sixteen results into bytes, in order.
	VPACKSSDW    Y9, Y8, Y4
	VPACKSSDW    Y11, Y10, Y5
	VPERMQ       $0xd8, Y4, Y4
	VPERMQ       $0xd8, Y5, Y5
	VPACKSSDW    Y5, Y4, Y4
	VPERMQ       $0xd8, Y4, Y4
	VEXTRACTI128 $1, Y4, X5
	VPACKSSWB    X5, X4, X4
	VPMOVMSKB    X4, BX
	NEXT_BLOCK
	MOVQ AX, ret+32(FP)
	VZEROUPPER
	RET
