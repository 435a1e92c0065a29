//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The kernels run the selection sort on a tuple in each lane, two vectors at a
// time. They first transpose the tuples into rows on the stack: row j has word j
// of every tuple. Each step then makes one pass over the rows that are left. It
// puts the row that the step before gave up in the place of that step's maximum,
// and finds the next maximum.

// ARGUMENTS leaves the rows in R8 and the size in R9. R10, R11 and R12 are the
// bytes of 1, 4 and 12 tuples.
#define ARGUMENTS \
	MOVQ dst+0(FP), DI;      \
	MOVQ words+8(FP), SI;    \
	MOVQ n+16(FP), CX;       \
	MOVQ size+24(FP), R9;    \
	LEAQ 63(SP), R8;         \
	ANDQ $-64, R8;           \
	LEAQ (R9*4), R10;        \
	LEAQ (R10*4), R11;       \
	LEAQ (R11)(R11*2), R12

// TURN transposes the 4×4 blocks of a, b, c and d, and stores them as four rows.
#define TURN(a, b, c, d, e, f, drop, at, row) \
	VPUNPCKLDQ  b, a, e; VPUNPCKHDQ  b, a, f;  \
	VPUNPCKLDQ  d, c, a; VPUNPCKHDQ  d, c, b;  \
	VPUNPCKLQDQ a, e, c; VPUNPCKHQDQ a, e, d;  \
	VPUNPCKLQDQ b, f, e; VPUNPCKHQDQ b, f, f;  \
	VPSLLVD drop, c, c; VMOVUPS c, (at)(BX);       \
	VPSLLVD drop, d, d; VMOVUPS d, (at+row)(BX);   \
	VPSLLVD drop, e, e; VMOVUPS e, (at+2*row)(BX); \
	VPSLLVD drop, f, f; VMOVUPS f, (at+3*row)(BX)

// GATHER512 loads four words from every fourth tuple.
#define GATHER512(x, z) \
	VMOVDQU      (AX), x;               \
	VINSERTI32X4 $1, (AX)(R11*1), z, z; \
	VINSERTI32X4 $2, (AX)(R11*2), z, z; \
	VINSERTI32X4 $3, (AX)(R12*1), z, z; \
	ADDQ         R10, AX

#define ROWS512(at) \
	GATHER512(X0, Z0); GATHER512(X1, Z1); GATHER512(X2, Z2); GATHER512(X3, Z3); \
	TURN(Z0, Z1, Z2, Z3, Z4, Z5, Z31, at, 128);                                 \
	ADDQ R12, AX

// VISIT512 takes in the row at BX, whose number is in Z28.
#define VISIT512(at, hole, spare, top, place) \
	VPCMPEQD  Z28, hole, K1;   \
	VMOVDQU32 at(BX), Z0;      \
	VMOVDQA32 spare, K1, Z0;   \
	VMOVDQU32 Z0, at(BX);      \
	VPCMPUD   $6, top, Z0, K2; \
	VPMAXUD   Z0, top, top;    \
	VMOVDQA32 Z28, K2, place

// JOIN writes the numbers of half a vector of tuples.
#define JOIN(high, low, a, b, range, at) \
	VPMOVZXDQ high, a;     \
	VPMOVZXDQ low, b;      \
	VPMULUDQ  range, a, a; \
	VPADDQ    b, a, a;     \
	VMOVUPS   a, at(DI)

#define JOIN512(yhigh, ylow, zhigh, zlow, at) \
	JOIN(yhigh, ylow, Z0, Z1, Z29, at); \
	VEXTRACTI64X4 $1, zhigh, yhigh;     \
	VEXTRACTI64X4 $1, zlow, ylow;       \
	JOIN(yhigh, ylow, Z0, Z1, Z29, (at+64))

// func orderingsAVX512(dst *uint64, words *uint32, n, size, drop int)
TEXT ·orderingsAVX512(SB), 0, $2624-40
	ARGUMENTS
	MOVQ         drop+32(FP), AX
	VPBROADCASTD AX, Z31
	VPTERNLOGD   $0xff, Z30, Z30, Z30
	MOVL         $const_lowRange, AX
	VPBROADCASTQ AX, Z29

group:
	XORL DX, DX
	MOVQ R8, BX

transpose:
	LEAQ (SI)(DX*4), AX
	ROWS512(0)
	ROWS512(64)
	ADDQ $512, BX
	ADDQ $4, DX
	CMPQ DX, R9
	JB   transpose

	VMOVDQA32    Z30, Z8       // the holes: none yet
	VMOVDQA32    Z30, Z9
	VPXORD       Z16, Z16, Z16 // the low parts of the numbers
	VPXORD       Z17, Z17, Z17
	VPXORD       Z18, Z18, Z18 // the high parts
	VPXORD       Z19, Z19, Z19
	MOVQ         R9, DX        // the rows left

step:
	MOVQ      DX, AX
	SHLQ      $7, AX
	ADDQ      R8, AX
	VMOVDQU32 (AX), Z10        // the spare row
	VMOVDQU32 64(AX), Z11
	VPXOR     X12, X12, X12    // the maxima
	VPXOR     X13, X13, X13
	VPXOR     X14, X14, X14    // and their places
	VPXOR     X15, X15, X15
	VPXORD    Z28, Z28, Z28
	MOVQ      R8, BX

visit:
	VISIT512(0, Z8, Z10, Z12, Z14)
	VISIT512(64, Z9, Z11, Z13, Z15)
	VPSUBD Z30, Z28, Z28
	ADDQ   $128, BX
	CMPQ   BX, AX
	JB     visit

	VMOVDQA32 Z14, Z8
	VMOVDQA32 Z15, Z9
	VPMULLD   Z28, Z16, Z16
	VPMULLD   Z28, Z17, Z17
	VPADDD    Z14, Z16, Z16
	VPADDD    Z15, Z17, Z17
	DECQ      DX
	CMPQ      DX, $const_lowSteps
	JNE       more
	VMOVDQA32 Z16, Z18
	VMOVDQA32 Z17, Z19
	VPXORD    Z16, Z16, Z16
	VPXORD    Z17, Z17, Z17

more:
	CMPQ DX, $1
	JA   step

	JOIN512(Y18, Y16, Z18, Z16, 0)
	JOIN512(Y19, Y17, Z19, Z17, 128)
	ADDQ $256, DI
	LEAQ (SI)(R11*8), SI
	SUBQ $32, CX
	JNZ  group
	VZEROUPPER
	RET

#define GATHER256(x, y) \
	VMOVDQU     (AX), x;               \
	VINSERTI128 $1, (AX)(R11*1), y, y; \
	ADDQ        R10, AX

#define ROWS256(at) \
	GATHER256(X0, Y0); GATHER256(X1, Y1); GATHER256(X2, Y2); GATHER256(X3, Y3); \
	TURN(Y0, Y1, Y2, Y3, Y4, Y5, Y6, at, 64);                                   \
	ADDQ R11, AX

// VISIT256 takes in the row at BX, whose number is in Y2. Numbers only grow, so
// the place of the maximum is the greatest number at which it changed.
#define VISIT256(at, hole, spare, top, place) \
	VPCMPEQD  Y2, hole, Y1;      \
	VMOVDQU   at(BX), Y0;        \
	VBLENDVPS Y1, spare, Y0, Y0; \
	VMOVDQU   Y0, at(BX);        \
	VPMAXUD   Y0, top, Y0;       \
	VPCMPEQD  Y0, top, Y1;       \
	VMOVDQA   Y0, top;           \
	VPANDN    Y2, Y1, Y1;        \
	VPMAXUD   Y1, place, place

#define JOIN256(xhigh, xlow, yhigh, ylow, at) \
	JOIN(xhigh, xlow, Y0, Y1, Y2, at); \
	VEXTRACTI128 $1, yhigh, xhigh;     \
	VEXTRACTI128 $1, ylow, xlow;       \
	JOIN(xhigh, xlow, Y0, Y1, Y2, (at+32))

DATA lowRange<>+0(SB)/8, $const_lowRange
GLOBL lowRange<>(SB), RODATA|NOPTR, $8

// func orderingsAVX2(dst *uint64, words *uint32, n, size, drop int)
TEXT ·orderingsAVX2(SB), 0, $1344-40
	ARGUMENTS

group:
	VPCMPEQD     Y8, Y8, Y8      // the holes: none yet
	VPCMPEQD     Y9, Y9, Y9
	VPBROADCASTD drop+32(FP), Y6
	XORL         DX, DX
	MOVQ         R8, BX

transpose:
	LEAQ (SI)(DX*4), AX
	ROWS256(0)
	ROWS256(32)
	ADDQ $256, BX
	ADDQ $4, DX
	CMPQ DX, R9
	JB   transpose

	VPCMPEQD Y3, Y3, Y3
	VPXOR    X4, X4, X4          // the low parts of the numbers
	VPXOR    X5, X5, X5
	VPXOR    X6, X6, X6          // the high parts
	VPXOR    X7, X7, X7
	MOVQ     R9, DX              // the rows left

step:
	MOVQ    DX, AX
	SHLQ    $6, AX
	ADDQ    R8, AX
	VMOVDQU (AX), Y10            // the spare row
	VMOVDQU 32(AX), Y11
	VPXOR   X12, X12, X12        // the maxima
	VPXOR   X13, X13, X13
	VPXOR   X14, X14, X14        // and their places
	VPXOR   X15, X15, X15
	VPXOR   X2, X2, X2
	MOVQ    R8, BX

visit:
	VISIT256(0, Y8, Y10, Y12, Y14)
	VISIT256(32, Y9, Y11, Y13, Y15)
	VPSUBD Y3, Y2, Y2
	ADDQ   $64, BX
	CMPQ   BX, AX
	JB     visit

	VMOVDQA Y14, Y8
	VMOVDQA Y15, Y9
	VPMULLD Y2, Y4, Y4
	VPMULLD Y2, Y5, Y5
	VPADDD  Y14, Y4, Y4
	VPADDD  Y15, Y5, Y5
	DECQ    DX
	CMPQ    DX, $const_lowSteps
	JNE     more
	VMOVDQA Y4, Y6
	VMOVDQA Y5, Y7
	VPXOR   X4, X4, X4
	VPXOR   X5, X5, X5

more:
	CMPQ DX, $1
	JA   step

	VPBROADCASTQ lowRange<>(SB), Y2
	JOIN256(X6, X4, Y6, Y4, 0)
	JOIN256(X7, X5, Y7, Y5, 64)
	ADDQ         $128, DI
	LEAQ         (SI)(R11*4), SI
	SUBQ         $16, CX
	JNZ          group
	VZEROUPPER
	RET
