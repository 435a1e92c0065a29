//go:build !purego

#include "textflag.h"

// KEEP writes the lanes of a vector that are under a mask.
#define KEEP(mask, products) \
	VPCOMPRESSD.Z products, mask, products; \
	VMOVDQU32     products, (DI)(BX*4);     \
	KMOVW         mask, AX;                 \
	POPCNTL       AX, AX;                   \
	ADDQ          AX, BX

// func upToAVX512(dst, words *uint32, n int, lanes, factor, greatest uint32) int
TEXT ·upToAVX512(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVL         lanes+24(FP), AX
	KMOVD        AX, K3
	KSHIFTRD     $16, K3, K4
	MOVL         factor+28(FP), AX
	VPBROADCASTD AX, Z4
	MOVL         greatest+32(FP), AX
	VPBROADCASTD AX, Z5
	XORQ         BX, BX

block:
	VPMULLD  (SI), Z4, Z0
	VPMULLD  64(SI), Z4, Z1
	VPCMPUD  $2, Z5, Z0, K3, K1
	VPCMPUD  $2, Z5, Z1, K4, K2
	KORTESTW K1, K2
	JZ       next
	KEEP(K1, Z0)
	KEEP(K2, Z1)

next:
	ADDQ $128, SI
	SUBQ $32, CX
	JNZ  block
	MOVQ BX, ret+40(FP)
	VZEROUPPER
	RET

// PASS leaves in AX a bit for each of 8 words whose product is small enough.
#define PASS(at) \
	VPMULLD   at(SI), Y4, Y0; \
	VPMINUD   Y5, Y0, Y1;     \
	VPCMPEQD  Y1, Y0, Y0;     \
	VMOVMSKPS Y0, AX

// func upToAVX2(dst, words *uint32, n int, lanes, factor, greatest uint32) int
TEXT ·upToAVX2(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVL         lanes+24(FP), R8
	MOVL         factor+28(FP), R9
	VMOVD        R9, X4
	VPBROADCASTD X4, Y4
	MOVL         greatest+32(FP), AX
	VMOVD        AX, X5
	VPBROADCASTD X5, Y5
	XORQ         BX, BX

block:
	PASS(96)
	MOVL AX, DX
	PASS(64)
	SHLL $8, DX
	ORL  AX, DX
	PASS(32)
	SHLL $8, DX
	ORL  AX, DX
	PASS(0)
	SHLL $8, DX
	ORL  AX, DX
	ANDL R8, DX
	JZ   next

keep:
	TZCNTL DX, AX
	MOVL   (SI)(AX*4), AX
	IMULL  R9, AX
	MOVL   AX, (DI)(BX*4)
	INCQ   BX
	BLSRL  DX, DX
	JNZ    keep

next:
	ADDQ $128, SI
	SUBQ $32, CX
	JNZ  block
	MOVQ BX, ret+40(FP)
	VZEROUPPER
	RET

// func marksAVX2(dst []uint32, s *byte, mark byte) int
//
// It writes a place for every block, and a second pass drops those of the blocks
// without a mark. In one pass, each load could wait for the last store's address.
TEXT ·marksAVX2(SB), NOSPLIT, $0-48
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         s+24(FP), SI
	VPBROADCASTB mark+32(FP), Y4
	XORQ         BX, BX

block:
	VPCMPEQB  (SI), Y4, Y0
	VPCMPEQB  32(SI), Y4, Y1
	VPMOVMSKB Y0, AX
	VPMOVMSKB Y1, DX
	SHLQ      $32, DX
	ORQ       DX, AX
	TZCNTQ    AX, AX
	MOVL      AX, (DI)(BX*4)
	ADDQ      $64, SI
	INCQ      BX
	CMPQ      BX, CX
	JB        block
	MOVQ      DI, SI
	XORQ      BX, BX
	XORQ      DX, DX

place:
	MOVL (SI), AX
	LEAL (AX)(DX*1), R8
	MOVL R8, (DI)(BX*4)
	CMPL AX, $64
	ADCQ $0, BX
	ADDQ $4, SI
	ADDL $64, DX
	DECQ CX
	JNZ  place
	MOVQ BX, ret+40(FP)
	VZEROUPPER
	RET
