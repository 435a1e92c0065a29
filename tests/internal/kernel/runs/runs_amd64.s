//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// LENGTH counts the runs whose ends are marked in Z2, and keeps those that also
// take in the bit that is back places before. Z0 has the bits, and Z1 the 64 bits
// before each lane's.
#define LENGTH(back, all, zeros) \
	VPOPCNTQ   Z2, Z3;            \
	VPANDQ     Z0, Z2, Z4;        \
	VPOPCNTQ   Z4, Z4;            \
	VPADDQ     Z3, all, all;      \
	VPADDQ     Z4, zeros, zeros;  \
	VPSHRDQ    $back, Z1, Z0, Z3; \
	VPTERNLOGQ $0x60, Z0, Z3, Z2 // Z2 &= Z3 ^ Z0

#define LOAD(o, all, zeros) \
	VMOVDQU64 bulk_reached+o(DI), all; \
	VMOVDQU64 bulk_zerosReached+o(DI), zeros

#define STORE(o, all, zeros) \
	VMOVDQU64 all, bulk_reached+o(DI); \
	VMOVDQU64 zeros, bulk_zerosReached+o(DI)

#define COUNTS(move) \
	move(0, Z8, Z20); \
	move(64, Z9, Z21); \
	move(128, Z10, Z22); \
	move(192, Z11, Z23); \
	move(256, Z12, Z24); \
	move(320, Z13, Z25); \
	move(384, Z14, Z26); \
	move(448, Z15, Z27); \
	move(512, Z16, Z28); \
	move(576, Z17, Z29); \
	move(640, Z18, Z30); \
	move(704, Z19, Z31)

// func tallyAVX512(b *bulk, s *uint64, n int, history uint64)
TEXT ·tallyAVX512(SB), NOSPLIT, $0-32
	MOVQ         b+0(FP), DI
	MOVQ         s+8(FP), SI
	MOVQ         n+16(FP), CX
	VPBROADCASTQ history+24(FP), Z0
	LEAQ         bulk_marked(DI), DX
	COUNTS(LOAD)
	XORL         AX, AX

loop:
	VMOVDQA64 Z0, Z1
	VMOVDQU64 (SI)(AX*8), Z0
	VALIGNQ   $7, Z1, Z0, Z1
	VPSHRDQ   $1, Z1, Z0, Z2
	VPXORQ    Z0, Z2, Z2
	LENGTH(2, Z8, Z20)
	LENGTH(3, Z9, Z21)
	LENGTH(4, Z10, Z22)
	LENGTH(5, Z11, Z23)
	LENGTH(6, Z12, Z24)
	LENGTH(7, Z13, Z25)
	LENGTH(8, Z14, Z26)
	LENGTH(9, Z15, Z27)
	LENGTH(10, Z16, Z28)
	LENGTH(11, Z17, Z29)
	LENGTH(12, Z18, Z30)
	LENGTH(13, Z19, Z31)
	VMOVDQU64 Z2, bulk_ends(DI)(AX*8)
	VPTESTMQ  Z2, Z2, K1
	KMOVB     K1, (DX)
	INCQ      DX
	ADDQ      $8, AX
	CMPQ      AX, CX
	JB        loop
	COUNTS(STORE)
	VZEROUPPER
	RET

// DOUBLE keeps the ones of Y0 and Y1 that have another one so many places after.
#define DOUBLE(places) \
	VPSLLQ $places, Y0, Y2; \
	VPSLLQ $places, Y1, Y3; \
	VPAND  Y2, Y0, Y0;      \
	VPAND  Y3, Y1, Y1

// func skipAVX2(s *uint64, n int) int
TEXT ·skipAVX2(SB), NOSPLIT, $0-24
	MOVQ s+0(FP), SI
	MOVQ n+8(FP), CX
	XORL AX, AX

loop:
	VMOVDQU  8(SI)(AX*8), Y0
	VPBLENDD $0x55, (SI)(AX*8), Y0, Y1
	VPSHUFD  $0xb1, Y1, Y1             // the 64 bits around each border
	DOUBLE(1)
	DOUBLE(2)
	DOUBLE(4)
	DOUBLE(8)
	VPOR     Y1, Y0, Y0
	VPTEST   Y0, Y0
	JNZ      done
	ADDQ     $4, AX
	CMPQ     AX, CX
	JB       loop

done:
	MOVQ AX, ret+16(FP)
	VZEROUPPER
	RET
