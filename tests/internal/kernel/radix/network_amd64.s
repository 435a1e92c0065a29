//go:build !purego

#include "textflag.h"

// Batcher's odd-even merge sort of 16 rows. ORDER(a, b) must leave the lesser
// key of each lane in a, and the greater in b.
#define MERGE4(a, b, c, d) ORDER(a, c); ORDER(b, d); ORDER(b, c)
#define SORT4(a, b, c, d) ORDER(a, b); ORDER(c, d); MERGE4(a, b, c, d)
#define MERGE8(a, b, c, d, e, f, g, h) \
	MERGE4(a, c, e, g); MERGE4(b, d, f, h); \
	ORDER(b, c); ORDER(d, e); ORDER(f, g)
#define SORT8(a, b, c, d, e, f, g, h) \
	SORT4(a, b, c, d); SORT4(e, f, g, h); \
	MERGE8(a, b, c, d, e, f, g, h)
#define SORT16(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p) \
	SORT8(a, b, c, d, e, f, g, h); SORT8(i, j, k, l, m, n, o, p);   \
	MERGE8(a, c, e, g, i, k, m, o); MERGE8(b, d, f, h, j, l, n, p); \
	ORDER(b, c); ORDER(d, e); ORDER(f, g); ORDER(h, i); ORDER(j, k); ORDER(l, m); ORDER(n, o)

// Both kernels pad a column to 16 keys with a greatest key, and write all 16. The
// next column overwrites the padding, so the last rows are written first.

// PUT writes part of a column at AX, and moves AX on by the column's height.
#define PUT(column, keys) \
	VMOVUPD keys, (AX);      \
	MOVBLZX column(R8), BX;  \
	LEAQ    (AX)(BX*8), AX

#define ORDER(a, b) VPMINUQ a, b, Z16; VPMAXUQ a, b, b; VMOVDQA64 Z16, a

// ROW512 loads the row at AX. Z30 has the heights less the number of the row, and
// Z31 is all ones.
#define ROW512(row) \
	VPADDQ    Z31, Z30, Z30;      \
	VPCMPGTQ  Z31, Z30, K1;       \
	VPBLENDMQ (AX), Z31, K1, row; \
	ADDQ      DX, AX

#define PAIRS(a, b, even, odd) VPUNPCKLQDQ b, a, even; VPUNPCKHQDQ b, a, odd
#define LANES(a, b, even, odd) VSHUFI64X2 $0x88, b, a, even; VSHUFI64X2 $0xdd, b, a, odd

// PUT512 transposes eight rows and writes their columns.
#define PUT512(a, b, c, d, e, f, g, h) \
	PAIRS(a, b, Z16, Z17); PAIRS(c, d, Z18, Z19); PAIRS(e, f, Z20, Z21); PAIRS(g, h, Z22, Z23); \
	LANES(Z16, Z18, a, c); LANES(Z17, Z19, b, d); LANES(Z20, Z22, e, g); LANES(Z21, Z23, f, h); \
	LANES(a, e, Z16, Z20); LANES(b, f, Z17, Z21); LANES(c, g, Z18, Z22); LANES(d, h, Z19, Z23); \
	PUT(0, Z16); PUT(1, Z17); PUT(2, Z18); PUT(3, Z19); PUT(4, Z20); PUT(5, Z21); PUT(6, Z22); PUT(7, Z23)

// func sortColumnsAVX512(dst, slots *uint64, heights []uint8, stride int) int
TEXT ·sortColumnsAVX512(SB), NOSPLIT, $0-56
	MOVQ       dst+0(FP), DI
	MOVQ       slots+8(FP), SI
	MOVQ       heights_base+16(FP), R8
	MOVQ       heights_len+24(FP), CX
	MOVQ       stride+40(FP), DX
	VPTERNLOGQ $0xff, Z31, Z31, Z31

loop:
	VPMOVZXBQ (R8), Z30
	MOVQ      SI, AX
	ROW512(Z0); ROW512(Z1); ROW512(Z2); ROW512(Z3)
	ROW512(Z4); ROW512(Z5); ROW512(Z6); ROW512(Z7)
	ROW512(Z8); ROW512(Z9); ROW512(Z10); ROW512(Z11)
	ROW512(Z12); ROW512(Z13); ROW512(Z14); ROW512(Z15)
	SORT16(Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9, Z10, Z11, Z12, Z13, Z14, Z15)
	LEAQ      64(DI), AX
	PUT512(Z8, Z9, Z10, Z11, Z12, Z13, Z14, Z15)
	MOVQ      DI, AX
	PUT512(Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7)
	MOVQ      AX, DI
	ADDQ      $64, SI
	ADDQ      $8, R8
	SUBQ      $8, CX
	JNZ       loop
	SUBQ      dst+0(FP), DI
	SHRQ      $3, DI
	MOVQ      DI, ret+48(FP)
	VZEROUPPER
	RET

// AVX2 has registers for eight rows, so the rows live on the stack, at R9, and go
// through the network eight at a time.
#define AT(row) (32*row)(R9)
#undef ORDER
#define ORDER(a, b) VMINPD a, b, Y8; VMAXPD a, b, b; VMOVAPD Y8, a

#define LOAD8(a, b, c, d, e, f, g, h) \
	VMOVAPD AT(a), Y0; VMOVAPD AT(b), Y1; VMOVAPD AT(c), Y2; VMOVAPD AT(d), Y3; \
	VMOVAPD AT(e), Y4; VMOVAPD AT(f), Y5; VMOVAPD AT(g), Y6; VMOVAPD AT(h), Y7

#define STORE8(a, b, c, d, e, f, g, h) \
	VMOVAPD Y0, AT(a); VMOVAPD Y1, AT(b); VMOVAPD Y2, AT(c); VMOVAPD Y3, AT(d); \
	VMOVAPD Y4, AT(e); VMOVAPD Y5, AT(f); VMOVAPD Y6, AT(g); VMOVAPD Y7, AT(h)

// ROW256 loads the row at AX as floats. Y10 turns negative above a column's top.
#define ROW256(row) \
	VPADDQ    Y13, Y10, Y10;      \
	VXORPD    (AX), Y12, row;     \
	VBLENDVPD Y10, Y11, row, row; \
	ADDQ      DX, AX

#define SORTED_HALF \
	ROW256(Y0); ROW256(Y1); ROW256(Y2); ROW256(Y3); \
	ROW256(Y4); ROW256(Y5); ROW256(Y6); ROW256(Y7); \
	SORT8(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)

// FINISH orders an odd row, in a register, with the even one after it.
#define FINISH(odd, row) \
	VMINPD  AT((row+1)), odd, Y8;  \
	VMAXPD  AT((row+1)), odd, odd; \
	VMOVAPD Y8, AT(row);           \
	VMOVAPD odd, AT((row+1))

// PUT256 transposes four rows, turns them back into keys and writes their columns.
#define PUT256(row) \
	VXORPD AT(row), Y12, Y0; VXORPD AT((row+1)), Y12, Y1;        \
	VXORPD AT((row+2)), Y12, Y2; VXORPD AT((row+3)), Y12, Y3;    \
	PAIRS(Y0, Y1, Y4, Y5); PAIRS(Y2, Y3, Y6, Y7);                \
	VPERM2F128 $0x20, Y6, Y4, Y0; VPERM2F128 $0x20, Y7, Y5, Y1;  \
	VPERM2F128 $0x31, Y6, Y4, Y2; VPERM2F128 $0x31, Y7, Y5, Y3;  \
	LEAQ (8*row)(DI), AX;                                        \
	PUT(0, Y0); PUT(1, Y1); PUT(2, Y2); PUT(3, Y3)

// func sortColumnsAVX2(dst, slots *uint64, heights []uint8, stride int, flip uint64) int
TEXT ·sortColumnsAVX2(SB), NOSPLIT, $544-64
	MOVQ         dst+0(FP), DI
	MOVQ         slots+8(FP), SI
	MOVQ         heights_base+16(FP), R8
	MOVQ         heights_len+24(FP), CX
	MOVQ         stride+40(FP), DX
	VPBROADCASTQ flip+48(FP), Y12
	VPCMPEQQ     Y13, Y13, Y13
	VPSRLQ       $2, Y13, Y11     // the greatest key, as a float
	LEAQ         31(SP), R9
	ANDQ         $-32, R9

loop:
	VPMOVZXBQ (R8), Y10
	MOVQ      SI, AX
	SORTED_HALF
	STORE8(0, 1, 2, 3, 4, 5, 6, 7)
	SORTED_HALF
	STORE8(8, 9, 10, 11, 12, 13, 14, 15)
	LOAD8(0, 2, 4, 6, 8, 10, 12, 14)
	MERGE8(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	STORE8(0, 2, 4, 6, 8, 10, 12, 14)
	LOAD8(1, 3, 5, 7, 9, 11, 13, 15)
	MERGE8(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	FINISH(Y0, 1); FINISH(Y1, 3); FINISH(Y2, 5); FINISH(Y3, 7)
	FINISH(Y4, 9); FINISH(Y5, 11); FINISH(Y6, 13)
	VMOVAPD   Y7, AT(15)
	PUT256(12)
	PUT256(8)
	PUT256(4)
	PUT256(0)
	MOVQ      AX, DI
	ADDQ      $32, SI
	ADDQ      $4, R8
	SUBQ      $4, CX
	JNZ       loop
	SUBQ      dst+0(FP), DI
	SHRQ      $3, DI
	MOVQ      DI, ret+56(FP)
	VZEROUPPER
	RET
