// The bodies of the kernels, for vectors of any width. The file that includes this
// defines the registers V0 to V13, and EACH, which applies a macro to the offset of
// every vector in the real half of a row. The imaginary half is 64 bytes on.

#define SPREAD_LANES(at) \
	VMOVUPD (at)(R8)(AX*1), V0;        \
	VMOVUPD (at+64)(R8)(AX*1), V1;     \
	VSUBPD  (at+64)(R9)(BX*1), V0, V0; \
	VADDPD  (at)(R9)(BX*1), V1, V1;    \
	VMOVUPD V0, (at)(DI);              \
	VMOVUPD V1, (at+64)(DI)

#define SPREAD \
	MOVQ rows+0(FP), DI;         \
	MOVQ first+8(FP), SI;        \
	MOVQ second+16(FP), DX;      \
	MOVQ n+24(FP), CX;           \
	MOVQ firstTable+32(FP), R8;  \
	MOVQ secondTable+40(FP), R9; \
row:                             \
	MOVBLZX (SI), AX;            \
	MOVBLZX (DX), BX;            \
	SHLL    $7, AX;              \
	SHLL    $7, BX;              \
	EACH(SPREAD_LANES);          \
	INCQ    SI;                  \
	INCQ    DX;                  \
	ADDQ    $128, DI;            \
	DECQ    CX;                  \
	JNZ     row;                 \
	VZEROUPPER

// TIMES multiplies the part that is from bytes past DI by a twiddle row at SI.
#define TIMES(at, from, twiddle, re, im) \
	VMOVUPD (at)(DI)(from*1), V8;         \
	VMOVUPD (at+64)(DI)(from*1), V9;      \
	VMOVUPD (at+128*twiddle)(SI), V10;    \
	VMOVUPD (at+128*twiddle+64)(SI), V11; \
	VMULPD  V8, V10, re;                  \
	VMULPD  V8, V11, im;                  \
	VMULPD  V9, V11, V11;                 \
	VMULPD  V9, V10, V10;                 \
	VSUBPD  V11, re, re;                  \
	VADDPD  V10, im, im

// BUTTERFLY leaves a+b in sum and a-b in b.
#define BUTTERFLY(a, b, sum) \
	VADDPD b, a, sum; \
	VSUBPD b, a, b

#define HALVE_LANES(at) \
	TIMES(at, R8, 0, V2, V3);   \
	VMOVUPD (at)(DI), V0;       \
	VMOVUPD (at+64)(DI), V1;    \
	BUTTERFLY(V0, V2, V4);      \
	BUTTERFLY(V1, V3, V5);      \
	VMOVUPD V4, (at)(DI);       \
	VMOVUPD V5, (at+64)(DI);    \
	VMOVUPD V2, (at)(DI)(R8*1); \
	VMOVUPD V3, (at+64)(DI)(R8*1)

// The parts are a, b, c and d. After the first butterflies, a+c is in V8 and V9,
// a-c in V4 and V5, b+d in V10 and V11, and b-d in V6 and V7.
#define QUARTER_LANES(at) \
	TIMES(at, R8, 0, V2, V3);       \
	TIMES(at, R9, 1, V4, V5);       \
	TIMES(at, R10, 2, V6, V7);      \
	VMOVUPD (at)(DI), V0;           \
	VMOVUPD (at+64)(DI), V1;        \
	BUTTERFLY(V0, V4, V8);          \
	BUTTERFLY(V1, V5, V9);          \
	BUTTERFLY(V2, V6, V10);         \
	BUTTERFLY(V3, V7, V11);         \
	BUTTERFLY(V8, V10, V0);         \
	BUTTERFLY(V9, V11, V1);         \
	BUTTERFLY(V4, V7, V2);          \
	BUTTERFLY(V5, V6, V3);          \
	VMOVUPD V0, (at)(DI);           \
	VMOVUPD V1, (at+64)(DI);        \
	VMOVUPD V10, (at)(DI)(R8*1);    \
	VMOVUPD V11, (at+64)(DI)(R8*1); \
	VMOVUPD V7, (at)(DI)(R9*1);     \
	VMOVUPD V3, (at+64)(DI)(R9*1);  \
	VMOVUPD V2, (at)(DI)(R10*1);    \
	VMOVUPD V6, (at+64)(DI)(R10*1)

// FIFTH_EVEN takes one half of b+e and of c+d. It stores that half of the first
// part, and leaves the even terms of parts 1 and 4 in be, and of 2 and 3 in cd.
#define FIFTH_EVEN(at, be, cd) \
	BUTTERFLY(be, cd, V8);   \
	VMULPD  64(R12), cd, cd; \
	VMOVUPD (at)(DI), V9;    \
	VADDPD  V8, V9, V10;     \
	VMOVUPD V10, (at)(DI);   \
	VMULPD  (R12), V8, V8;   \
	VADDPD  V8, V9, V9;      \
	BUTTERFLY(V9, cd, be)

// FIFTH_ODD takes one half of b-e and of c-d, and leaves the odd terms likewise.
#define FIFTH_ODD(be, cd) \
	VMULPD 192(R12), be, V8; \
	VMULPD 192(R12), cd, V9; \
	VMULPD 128(R12), be, be; \
	VMULPD 128(R12), cd, cd; \
	VADDPD V9, be, be;       \
	VSUBPD cd, V8, cd

// FIFTH_STORE stores even + i·odd in one part, and even - i·odd in another.
#define FIFTH_STORE(at, evenRe, evenIm, oddRe, oddIm, plus, minus) \
	BUTTERFLY(evenRe, oddIm, V8);        \
	BUTTERFLY(evenIm, oddRe, V9);        \
	VMOVUPD oddIm, (at)(DI)(plus*1);     \
	VMOVUPD V9, (at+64)(DI)(plus*1);     \
	VMOVUPD V8, (at)(DI)(minus*1);       \
	VMOVUPD oddRe, (at+64)(DI)(minus*1)

// The parts are a to e. R11 is the offset of e, and R12 points to the constants.
#define FIFTH_LANES(at) \
	TIMES(at, R8, 0, V2, V3);                   \
	TIMES(at, R11, 3, V4, V5);                  \
	BUTTERFLY(V2, V4, V0);                      \
	BUTTERFLY(V3, V5, V1);                      \
	TIMES(at, R9, 1, V2, V3);                   \
	TIMES(at, R10, 2, V6, V7);                  \
	BUTTERFLY(V2, V6, V12);                     \
	BUTTERFLY(V3, V7, V13);                     \
	FIFTH_EVEN(at, V0, V12);                    \
	FIFTH_EVEN(at+64, V1, V13);                 \
	FIFTH_ODD(V4, V6);                          \
	FIFTH_ODD(V5, V7);                          \
	FIFTH_STORE(at, V0, V1, V4, V5, R8, R11);   \
	FIFTH_STORE(at, V12, V13, V6, V7, R9, R10)

// R8 to R10 are the offsets of the later parts of a block, and last is the last.
#define SPLIT(LANES, radix, last) \
	MOVQ rows+0(FP), DI;       \
	MOVQ n+8(FP), CX;          \
	MOVQ twiddles+16(FP), SI;  \
	MOVQ part+24(FP), R8;      \
	LEAQ (DI)(CX*8), CX;       \
	SHLQ $3, R8;               \
	LEAQ (R8)(R8*1), R9;       \
	LEAQ (R9)(R8*1), R10;      \
block:                         \
	LEAQ (DI)(R8*1), DX;       \
row:                           \
	EACH(LANES);               \
	ADDQ $128, DI;             \
	CMPQ DI, DX;               \
	JNE  row;                  \
	ADDQ $(128*(radix-1)), SI; \
	ADDQ last, DI;             \
	CMPQ DI, CX;               \
	JNE  block;                \
	VZEROUPPER

#define POWER_LANES(at) \
	VMOVUPD (at)(SI), V0;     \
	VMOVUPD (at+64)(SI), V1;  \
	VMULPD  V0, V0, V0;       \
	VMULPD  V1, V1, V1;       \
	VADDPD  V1, V0, V0;       \
	VADDPD  (at)(DI), V0, V0; \
	VMOVUPD V0, (at)(DI)

#define ADD_POWERS \
	MOVQ sums+0(FP), DI; \
	MOVQ rows+8(FP), SI; \
	MOVQ n+16(FP), CX;   \
row:                     \
	EACH(POWER_LANES);   \
	ADDQ $128, SI;       \
	ADDQ $64, DI;        \
	SUBQ $8, CX;         \
	JNZ  row;            \
	VZEROUPPER
