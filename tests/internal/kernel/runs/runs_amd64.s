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

// ONES adds the ones of each lane of v to a count.
#define ONES(v, count) \
	VPSRLQ  $4, v, Y7;   \
	VPAND   Y14, v, Y6;  \
	VPAND   Y14, Y7, Y7; \
	VPSHUFB Y6, Y15, Y6; \
	VPSHUFB Y7, Y15, Y7; \
	VPADDB  Y7, Y6, Y6;  \
	VPSADBW Y13, Y6, Y6; \
	VPADDQ  count, Y6, Y6; \
	VMOVDQU Y6, count

// LONGER counts the runs in Y3, which are longer than j. It keeps those before which
// no run ends j+1 bits earlier, by the ends in Y2 and those of the elements before in Y1.
#define LONGER(j) \
	VPAND  Y0, Y3, Y4;                          \
	ONES(Y3, (bulk_reached+64*j)(DI));          \
	ONES(Y4, (bulk_zerosReached+64*j)(DI));     \
	VPSRLQ $(j+1), Y2, Y4;                      \
	VPSLLQ $(63-j), Y1, Y5;                     \
	VPOR   Y5, Y4, Y4;                          \
	VPANDN Y3, Y4, Y3

DATA nibbleOnes<>+0(SB)/8, $0x0302020102010100
DATA nibbleOnes<>+8(SB)/8, $0x0403030203020201
DATA nibbleOnes<>+16(SB)/8, $0x0f0f0f0f0f0f0f0f
GLOBL nibbleOnes<>(SB), RODATA|NOPTR, $24

// func tallyAVX2(b *bulk, s *uint64, n int, history uint64)
TEXT ·tallyAVX2(SB), NOSPLIT, $0-32
	MOVQ           b+0(FP), DI
	MOVQ           s+8(FP), SI
	MOVQ           n+16(FP), R8
	VPBROADCASTQ   history+24(FP), Y12
	VBROADCASTI128 nibbleOnes<>+0(SB), Y15
	VPBROADCASTQ   nibbleOnes<>+16(SB), Y14
	VPXOR          X13, X13, X13
	XORL           CX, CX

four:
	VMOVDQU  (SI)(CX*8), Y0
	VPERMQ   $0x93, Y0, Y4
	VPBLENDD $3, Y12, Y4, Y1 // the elements before
	VMOVDQA  Y4, Y12
	VPSRLQ   $1, Y0, Y2
	VPSLLQ   $63, Y1, Y4
	VPOR     Y4, Y2, Y2
	VPXOR    Y0, Y2, Y2
	VPSRLQ   $1, Y1, Y4
	VPXOR    Y4, Y1, Y1
	VMOVDQA  Y2, Y3
	LONGER(0)
	LONGER(1)
	LONGER(2)
	LONGER(3)
	LONGER(4)
	LONGER(5)
	LONGER(6)
	LONGER(7)
	LONGER(8)
	LONGER(9)
	LONGER(10)
	LONGER(11)
	VMOVDQU   Y3, bulk_ends(DI)(CX*8)
	VPCMPEQQ  Y13, Y3, Y3
	VMOVMSKPD Y3, AX
	XORL      $15, AX
	SHLXQ     CX, AX, AX
	MOVQ      CX, DX
	SHRQ      $6, DX
	ORQ       AX, bulk_marked(DI)(DX*8)
	ADDQ      $4, CX
	CMPQ      CX, R8
	JB        four
	VZEROUPPER
	RET
