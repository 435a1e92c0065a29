//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "vector_amd64.h"

// func roughSumsAVX512(dst *uint16, words *uint32, n int, drop uint)
TEXT ·roughSumsAVX512(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         drop+24(FP), AX
	VPBROADCASTD AX, Z4
	VPMOVZXBW    ramp<>(SB), Z5
	MOVL         $1, AX
	VPBROADCASTW AX, Z6
	VPADDW       Z5, Z5, Z5
	VPADDW       Z6, Z5, Z5      // picks the high halves of two vectors
	MOVL         $0x0706, AX
	VPBROADCASTW AX, Z6
	MOVQ         $0x0808080808080808, AX
	VPXORD       Z7, Z7, Z7
	MOVL         $0xaa, BX
	KMOVB        BX, K1
	VPBROADCASTQ AX, K1, Z7
	VPADDB       Z7, Z6, Z6      // spreads the last of each four sums
	MOVL         $31, AX
	VPBROADCASTW AX, Z7
	VPXORD       Z8, Z8, Z8      // zero
	VPXORD       Z9, Z9, Z9      // the sum so far

loop:
	VMOVDQU32 (SI), Z0
	VMOVDQU32 64(SI), Z1
	VPSLLVD   Z4, Z0, Z0
	VPSLLVD   Z4, Z1, Z1
	VPERMT2W  Z1, Z5, Z0
	VPSRLW    $(16-const_roughBits), Z0, Z0

	// Running sums within each four.
	VPSLLQ $16, Z0, Z1
	VPADDW Z1, Z0, Z0
	VPSLLQ $32, Z0, Z1
	VPADDW Z1, Z0, Z0

	// Add the totals of the fours before.
	VPSHUFB Z6, Z0, Z1
	VALIGNQ $7, Z8, Z1, Z1
	VALIGNQ $7, Z8, Z1, Z2
	VPADDW  Z2, Z1, Z1
	VALIGNQ $6, Z8, Z1, Z2
	VPADDW  Z2, Z1, Z1
	VALIGNQ $4, Z8, Z1, Z2
	VPADDW  Z2, Z1, Z1
	VPADDW  Z1, Z0, Z0

	VPERMW    Z0, Z7, Z1
	VPADDW    Z9, Z0, Z0
	VPADDW    Z1, Z9, Z9
	VMOVDQU16 Z0, (DI)
	ADDQ      $128, SI
	ADDQ      $64, DI
	SUBQ      $32, CX
	JNZ       loop
	VZEROUPPER
	RET

// func roughSumsAVX2(dst *uint16, words *uint32, n int, drop uint)
TEXT ·roughSumsAVX2(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         words+8(FP), SI
	MOVQ         n+16(FP), CX
	VMOVQ        drop+24(FP), X4
	VPBROADCASTD X4, Y4
	MOVL         $0x0f0e, AX
	VMOVQ        AX, X5
	VPBROADCASTW X5, Y5          // spreads the last of each eight sums
	VPXOR        Y3, Y3, Y3      // zero
	VPXOR        Y6, Y6, Y6      // the sum so far

loop:
	VMOVDQU   (SI), Y0
	VMOVDQU   32(SI), Y1
	VPSLLVD   Y4, Y0, Y0
	VPSLLVD   Y4, Y1, Y1
	VPSRLD    $(32-const_roughBits), Y0, Y0
	VPSRLD    $(32-const_roughBits), Y1, Y1
	VPACKSSDW Y1, Y0, Y0
	VPERMQ    $0xd8, Y0, Y0

	// Running sums within each eight.
	VPSLLDQ $2, Y0, Y1
	VPADDW  Y1, Y0, Y0
	VPSLLDQ $4, Y0, Y1
	VPADDW  Y1, Y0, Y0
	VPSLLDQ $8, Y0, Y1
	VPADDW  Y1, Y0, Y0

	// The high half gains the total of the low, and the carry both totals.
	VPSHUFB    Y5, Y0, Y1
	VPERM2I128 $0x01, Y1, Y1, Y2
	VPBLENDD   $0x0f, Y3, Y2, Y7
	VPADDW     Y7, Y0, Y0
	VPADDW     Y6, Y0, Y0
	VPADDW     Y2, Y1, Y1
	VPADDW     Y1, Y6, Y6
	VMOVDQU    Y0, (DI)
	ADDQ       $64, SI
	ADDQ       $32, DI
	SUBQ       $16, CX
	JNZ        loop
	VZEROUPPER
	RET

// walkSumsAVX2 finds how many of a window's rough sums are within the limit. The
// next true sum is surely beyond it. Each number lost less than a unit, so the
// last of them is surely within it if it has a unit to spare for each.
// before[i] is the rough sum of the words before word i.
//
// func walkSumsAVX2(counts *int64, before *uint16, start, last, most int, limit uint64) (next, finished int)
TEXT ·walkSumsAVX2(SB), NOSPLIT, $0-64
	MOVQ         counts+0(FP), DI
	MOVQ         before+8(FP), R8
	MOVQ         start+16(FP), SI
	LEAQ         (R8)(SI*2), SI
	MOVQ         last+24(FP), R9
	LEAQ         (R8)(R9*2), R9
	MOVQ         most+32(FP), R10
	MOVQ         limit+40(FP), R11
	VMOVQ        R11, X3
	VPBROADCASTW X3, Y3
	XORL         CX, CX

loop:
	VPBROADCASTW (SI), Y2
	VMOVDQU      2(SI), Y0
	VMOVDQU      34(SI), Y1
	VPSUBW       Y2, Y0, Y0
	VPSUBW       Y2, Y1, Y1
	VPCMPGTW     Y3, Y0, Y0
	VPCMPGTW     Y3, Y1, Y1
	VPMOVMSKB    Y0, AX
	VPMOVMSKB    Y1, BX
	TZCNTL       AX, AX
	TZCNTL       BX, BX
	ADDL         BX, AX      // twice the number within the limit
	CMPL         AX, $(2*const_window)
	JEQ          done

	MOVWLZX (SI)(AX*1), DX
	SUBW    (SI), DX
	LEAL    (AX)(DX*2), DX
	SHRL    $1, DX
	CMPL    DX, R11
	JA      done

	LEAQ 2(SI), SI
	ADDQ AX, SI
	INCQ 8(DI)(AX*4)
	INCQ CX
	CMPQ CX, R10
	JEQ  done
	CMPQ SI, R9
	JLS  loop

done:
	SUBQ R8, SI
	SHRQ $1, SI
	MOVQ SI, next+48(FP)
	MOVQ CX, finished+56(FP)
	VZEROUPPER
	RET
