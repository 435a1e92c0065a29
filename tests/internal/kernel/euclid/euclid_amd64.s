//go:build !purego

#include "textflag.h"

// Both kernels divide in doubles, as no vector instruction divides integers. The
// quotient of two words is never rounded up to a whole number, so its floor is
// right and the remainder exact. The two numbers of a pair take turns as the
// divisor, and a lane rests once either is zero. A step waits on the one before,
// so several vectors take turns too.

// The doubles from 2^52 on have a whole number in their low bits.
#define TWO52 $0x4330000000000000

// Z29 has the low half of each lane set, and Z30 is all ones.
#define START512(i, a, b, steps) \
	VMOVDQU64  (64*i)(SI), a; \
	VPSRLQ     $32, a, b;     \
	VPANDQ     Z29, a, a;     \
	VCVTUQQ2PD a, a;          \
	VCVTUQQ2PD b, b;          \
	VPXORQ     steps, steps, steps

#define DIVIDE512(a, b, steps) \
	VMINPD       a, b, Z24;     \
	VPTESTMQ     Z24, Z24, K1;  \
	VDIVPD.Z     b, a, K1, Z24; \
	VRNDSCALEPD  $9, Z24, Z24;  \
	VFNMADD231PD Z24, b, a;     \
	VPSUBQ       Z30, steps, K1, steps

#define FIRST512(i, a, b, steps) DIVIDE512(a, b, steps)
#define SECOND512(i, a, b, steps) DIVIDE512(b, a, steps)

#define BUSY512(i, a, b, steps) \
	VMINPD a, b, Z24; \
	VPORQ  Z24, Z25, Z25

#define FINISH512(i, a, b, steps) \
	VADDPD     a, b, a;           \
	VCVTPD2UQQ a, a;              \
	VPSLLQ     $32, steps, steps; \
	VPORQ      a, steps, a;       \
	VMOVDQU64  a, (64*i)(DI)

#define EACH512(DO) \
	DO(0, Z0, Z8, Z16);  \
	DO(1, Z1, Z9, Z17);  \
	DO(2, Z2, Z10, Z18); \
	DO(3, Z3, Z11, Z19); \
	DO(4, Z4, Z12, Z20); \
	DO(5, Z5, Z13, Z21); \
	DO(6, Z6, Z14, Z22); \
	DO(7, Z7, Z15, Z23)

// func runAVX512(dst *Result, words *uint32, n int)
TEXT ·runAVX512(SB), NOSPLIT, $0-24
	MOVQ       dst+0(FP), DI
	MOVQ       words+8(FP), SI
	MOVQ       n+16(FP), CX
	VPTERNLOGD $0xff, Z30, Z30, Z30
	VPSRLQ     $32, Z30, Z29

batch:
	EACH512(START512)

step:
	EACH512(FIRST512)
	EACH512(SECOND512)
	VPXORQ   Z25, Z25, Z25
	EACH512(BUSY512)
	VPTESTMQ Z25, Z25, K1
	KORTESTB K1, K1
	JNZ      step

	EACH512(FINISH512)
	ADDQ $512, SI
	ADDQ $512, DI
	SUBQ $64, CX
	JNZ  batch
	VZEROUPPER
	RET

// Y14 is zero, and Y15 is 2^52.
#define START256(i, a, b, steps) \
	VMOVDQU  (32*i)(SI), a;    \
	VPSRLQ   $32, a, b;        \
	VPBLENDD $0xaa, Y15, a, a; \
	VPOR     Y15, b, b;        \
	VSUBPD   Y15, a, a;        \
	VSUBPD   Y15, b, b;        \
	VPXOR    steps, steps, steps

#define DIVIDE256(a, b, steps) \
	VMINPD       a, b, Y12;     \
	VPCMPGTQ     Y14, Y12, Y12; \
	VDIVPD       b, a, Y13;     \
	VROUNDPD     $9, Y13, Y13;  \
	VPAND        Y12, Y13, Y13; \
	VFNMADD231PD Y13, b, a;     \
	VPSUBQ       Y12, steps, steps

#define FIRST256(i, a, b, steps) DIVIDE256(a, b, steps)
#define SECOND256(i, a, b, steps) DIVIDE256(b, a, steps)

#define BUSY256(i, a, b, steps) \
	VMINPD a, b, Y12; \
	VPOR   Y12, Y13, Y13

#define FINISH256(i, a, b, steps) \
	VADDPD   a, b, a;            \
	VADDPD   Y15, a, a;          \
	VPSLLQ   $32, steps, steps;  \
	VPBLENDD $0xaa, steps, a, a; \
	VMOVDQU  a, (32*i)(DI)

#define EACH256(DO) \
	DO(0, Y0, Y4, Y8);  \
	DO(1, Y1, Y5, Y9);  \
	DO(2, Y2, Y6, Y10); \
	DO(3, Y3, Y7, Y11)

// func runAVX2(dst *Result, words *uint32, n int)
TEXT ·runAVX2(SB), NOSPLIT, $0-24
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	VPXOR        Y14, Y14, Y14
	MOVQ         TWO52, AX
	VMOVQ        AX, X15
	VPBROADCASTQ X15, Y15

batch:
	EACH256(START256)

step:
	EACH256(FIRST256)
	EACH256(SECOND256)
	VPXOR  Y13, Y13, Y13
	EACH256(BUSY256)
	VPTEST Y13, Y13
	JNZ    step

	EACH256(FINISH256)
	ADDQ $128, SI
	ADDQ $128, DI
	SUBQ $16, CX
	JNZ  batch
	VZEROUPPER
	RET
