//go:build !purego

#include "textflag.h"

// LOAD takes the next four words of the four chains at p, which are DX bytes
// apart. Each 64-bit lane is a chain: early has its first two words, late the others.
#define LOAD(p, ends, early, late) \
	VMOVDQU     (p), X12;                 \
	VMOVDQU     (p)(DX*1), X13;           \
	VINSERTI128 $1, (p)(DX*2), Y12, Y12;  \
	VINSERTI128 $1, (p)(BX*1), Y13, Y13;  \
	VPSLLVD     Y14, Y12, Y12;            \
	VPSLLVD     Y14, Y13, Y13;            \
	VPUNPCKLQDQ Y13, Y12, early;          \
	VPUNPCKHQDQ Y13, Y12, late;           \
	ADDQ        $16, p

// STEP uses the low word of each lane. Y15 is minus one.
#define STEP(ends, words) \
	VPMULUDQ words, ends, ends; \
	VPSRLQ   $32, ends, ends;   \
	VPSUBQ   Y15, ends, ends

#define FIRST(p, ends, early, late) STEP(ends, early)
#define SECOND(p, ends, early, late) VPSRLQ $32, early, early; STEP(ends, early)
#define THIRD(p, ends, early, late) STEP(ends, late)
#define FOURTH(p, ends, early, late) VPSRLQ $32, late, late; STEP(ends, late)

#define START(p, ends, early, late) \
	MOVQ    SI, p;          \
	LEAQ    (SI)(DX*4), SI; \
	VMOVDQU Y12, ends

#define STORE(p, ends, early, late) \
	VMOVDQU ends, (DI); \
	ADDQ    $32, DI

#define EACH(DO) \
	DO(R8, Y0, Y4, Y8);   \
	DO(R9, Y1, Y5, Y9);   \
	DO(R10, Y2, Y6, Y10); \
	DO(R11, Y3, Y7, Y11)

// func chainEndsAVX2(dst *uint64, words *uint32, n int, drop uint, steps int, start uint64)
TEXT ·chainEndsAVX2(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	VMOVQ        drop+24(FP), X14
	VPBROADCASTD X14, Y14
	VPCMPEQQ     Y15, Y15, Y15
	MOVQ         steps+32(FP), DX
	SHLQ         $2, DX
	LEAQ         (DX)(DX*2), BX

batch:
	VPBROADCASTQ start+40(FP), Y12
	EACH(START)
	MOVQ         steps+32(FP), AX

four:
	EACH(LOAD)
	EACH(FIRST)
	DECQ AX
	JZ   done
	EACH(SECOND)
	DECQ AX
	JZ   done
	EACH(THIRD)
	DECQ AX
	JZ   done
	EACH(FOURTH)
	DECQ AX
	JNZ  four

done:
	EACH(STORE)
	SUBQ $16, CX
	JNZ  batch
	VZEROUPPER
	RET
