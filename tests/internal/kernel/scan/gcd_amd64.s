//go:build !purego

#include "textflag.h"

// Both kernels run Stein's algorithm in every lane. A step takes odd a and b to
// the lesser, and to their difference without its factors of two. A finished lane
// rests at a = 0, with the odd part of the divisor in b. A step waits on the one
// before, so several vectors take turns. The common power of two waits in dst; it
// is zero for a pair that has a zero.

// ODD512 divides x by its factors of two. Z31 is all ones.
#define ODD512(x) \
	VPADDD   Z31, x, Z16; \
	VPANDND  Z16, x, Z16; \
	VPOPCNTD Z16, Z16;    \
	VPSRLVD  Z16, x, x

// START512 loads the i-th 16 pairs.
#define START512(i, a, b) \
	VMOVDQU32 (128*i)(SI), Z16;    \
	VMOVDQU32 (128*i+64)(SI), Z17; \
	VSHUFPS   $0x88, Z17, Z16, a;  \
	VSHUFPS   $0xdd, Z17, Z16, b;  \
	VPERMQ    a, Z28, a;           \
	VPERMQ    b, Z28, b;           \
	VPSRLVD   Z29, a, a;           \
	VPSRLVD   Z29, b, b;           \
	VPANDD    Z30, a, a;           \
	VPANDD    Z30, b, b;           \
	VPMINUD   a, b, Z16;           \
	VPTESTMD  Z16, Z16, K1;        \
	VPORD     a, b, Z16;           \
	VPADDD    Z31, Z16, Z17;       \
	VPANDND.Z Z16, Z17, K1, Z16;   \
	VMOVDQU32 Z16, (64*i)(DI);     \
	ODD512(a);                     \
	ODD512(b)

#define STEP512(i, a, b) \
	VPMAXUD a, b, Z16; \
	VPMINUD a, b, a;   \
	VPSUBD  a, Z16, b; \
	ODD512(b)

#define FINISH512(i, a, b) \
	VPMULLD   (64*i)(DI), b, b; \
	VMOVDQU32 b, (64*i)(DI)

#define EACH512(DO) \
	DO(0, Z0, Z8);  \
	DO(1, Z1, Z9);  \
	DO(2, Z2, Z10); \
	DO(3, Z3, Z11); \
	DO(4, Z4, Z12); \
	DO(5, Z5, Z13); \
	DO(6, Z6, Z14); \
	DO(7, Z7, Z15)

// func gcdsAVX512(dst, words *uint32, n int, shift, mask uint32)
TEXT ·gcdsAVX512(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         $0x0705030106040200, AX
	VMOVQ        AX, X0
	VPMOVZXBQ    X0, Z28                 // undoes the interlacing of VSHUFPS
	VBROADCASTSS shift+24(FP), Z29
	VBROADCASTSS mask+28(FP), Z30
	VPTERNLOGD   $0xff, Z31, Z31, Z31

batch:
	EACH512(START512)

step:
	EACH512(STEP512)
	VPORD      Z0, Z1, Z16
	VPORD      Z2, Z3, Z17
	VPTERNLOGD $0xfe, Z4, Z5, Z16
	VPTERNLOGD $0xfe, Z6, Z7, Z17
	VPORD      Z16, Z17, Z16
	VPTESTMD   Z16, Z16, K1
	KORTESTW   K1, K1
	JNZ        step

	EACH512(FINISH512)
	ADDQ $1024, SI
	ADDQ $512, DI
	SUBQ $128, CX
	JNZ  batch
	VZEROUPPER
	RET

// ODD256 reads the factors of two from the exponent of the lowest bit as a float.
// Y12 is zero, and Y13 has 127 in the low byte and 255 in the next, which takes off
// the bias and the sign.
#define ODD256(x) \
	VPSUBD    x, Y12, Y10;   \
	VPAND     x, Y10, Y10;   \
	VCVTDQ2PS Y10, Y10;      \
	VPSRLD    $23, Y10, Y10; \
	VPSUBUSB  Y13, Y10, Y10; \
	VPSRLVD   Y10, x, x

#define START256(i, a, b) \
	VMOVDQU  (64*i)(SI), Y10;    \
	VMOVDQU  (64*i+32)(SI), Y11; \
	VSHUFPS  $0x88, Y11, Y10, a; \
	VSHUFPS  $0xdd, Y11, Y10, b; \
	VPERMQ   $0xd8, a, a;        \
	VPERMQ   $0xd8, b, b;        \
	VPSRLVD  Y14, a, a;          \
	VPSRLVD  Y14, b, b;          \
	VPAND    Y15, a, a;          \
	VPAND    Y15, b, b;          \
	VPOR     a, b, Y10;          \
	VPSUBD   Y10, Y12, Y11;      \
	VPAND    Y10, Y11, Y10;      \
	VPMINUD  a, b, Y11;          \
	VPCMPEQD Y12, Y11, Y11;      \
	VPANDN   Y10, Y11, Y10;      \
	VMOVDQU  Y10, (32*i)(DI);    \
	ODD256(a);                   \
	ODD256(b)

#define STEP256(i, a, b) \
	VPMAXUD a, b, Y10; \
	VPMINUD a, b, a;   \
	VPSUBD  a, Y10, b; \
	ODD256(b)

#define FINISH256(i, a, b) \
	VPMULLD (32*i)(DI), b, b; \
	VMOVDQU b, (32*i)(DI)

#define EACH256(DO) \
	DO(0, Y0, Y4); \
	DO(1, Y1, Y5); \
	DO(2, Y2, Y6); \
	DO(3, Y3, Y7)

// func gcdsAVX2(dst, words *uint32, n int, shift, mask uint32)
TEXT ·gcdsAVX2(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	VPXOR        Y12, Y12, Y12
	MOVL         $0xff7f, AX
	VMOVQ        AX, X13
	VPBROADCASTD X13, Y13
	VBROADCASTSS shift+24(FP), Y14
	VBROADCASTSS mask+28(FP), Y15

batch:
	EACH256(START256)

step:
	EACH256(STEP256)
	VPOR   Y0, Y1, Y10
	VPOR   Y2, Y3, Y11
	VPOR   Y10, Y11, Y10
	VPTEST Y10, Y10
	JNZ    step

	EACH256(FINISH256)
	ADDQ $256, SI
	ADDQ $128, DI
	SUBQ $32, CX
	JNZ  batch
	VZEROUPPER
	RET
