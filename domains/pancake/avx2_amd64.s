#include "go_asm.h"
#include "textflag.h"

#define PLAN(field) (flipPlan_shifts+field)(AX)

// GAPS sets mask to -1 where upper and the rank under it (Y3) make a gap that counts.
// Y7 is ones, and Y8 is one less than the lowest rank that counts.
#define GAPS(upper, mask) \
	VPMINUB  upper, Y3, Y5; \
	VPCMPGTB Y8, Y5, Y5; \
	VPSUBB   upper, Y3, mask; \
	VPABSB   mask, mask; \
	VPCMPGTB Y7, mask, mask; \
	VPAND    Y5, mask, mask

// CHANGES sets out to the gaps that a spatula under each pancake of Y1 adds, by a row of the targets.
// Y9 flags the pancakes from 16 on, whose ranks a second shuffle must find.
#define CHANGES(row, out) \
	VBROADCASTI128 (targets_ranks+row*const_lanes)(BX), Y2; \
	VBROADCASTI128 (targets_ranks+row*const_lanes+16)(BX), Y3; \
	VPSHUFB        Y1, Y2, Y2; \
	VPSHUFB        Y1, Y3, Y3; \
	VPBLENDVB      Y9, Y3, Y2, Y2; \
	VEXTRACTI128   $1, Y2, X3; \
	VPALIGNR       $1, Y2, Y3, Y3; \
	VPBROADCASTB   X2, Y4; \
	VMOVDQU        (targets_counted+row*const_lanes)(BX), Y8; \
	VPSUBB         Y7, Y8, Y8; \
	GAPS(Y2, out); \
	GAPS(Y4, Y6); \
	VPSUBB         Y6, out, out

// The frame has two bytes for each place of the spatula: the changes of ToStart and ToGoal.
TEXT ·shiftAll(SB), NOSPLIT, $64-40
	MOVQ plan+0(FP), AX
	MOVQ targets+8(FP), BX
	MOVQ from+16(FP), SI
	MOVQ to+24(FP), DI
	MOVQ flipPlan_nodeBytes(AX), R8

	// X12 is the state, and X13 has the estimates where a Node's last 16 bytes do. The caller
	// has just stored the fields one by one, and a load of two at once would wait for that.
	VMOVQ   (SI), X12
	VPINSRQ $1, -24(SI)(R8*1), X12, X12
	VPXOR   X13, X13, X13
	VPINSRD $1, -12(SI)(R8*1), X13, X13
	VPINSRD $2, -8(SI)(R8*1), X13, X13

	// Y0: the stack, a byte a pancake.
	VINSERTI128 $1, X12, Y12, Y0
	VPSHUFB     PLAN(shiftPlan_spread), Y0, Y0
	VPMULLW     PLAN(shiftPlan_raise), Y0, Y0
	VMOVQ       flipPlan_width(AX), X2
	MOVL        $16, CX
	SUBQ        flipPlan_width(AX), CX
	VMOVQ       CX, X3
	VPSLLW      X2, Y0, Y1
	VPSRLW      X3, Y1, Y1
	VPSRLW      X3, Y0, Y0
	VPSLLW      $8, Y0, Y0
	VPOR        Y1, Y0, Y0

	VPOR     flipPlan_plate(AX), Y0, Y1
	VPSLLW   $3, Y1, Y9
	VPCMPEQB Y7, Y7, Y7
	VPABSB   Y7, Y7
	CHANGES(0, Y10)
	CHANGES(1, Y11)
	VPUNPCKLBW   Y10, Y11, Y2
	VPUNPCKHBW   Y10, Y11, Y3
	VMOVDQU      X2, (SP)
	VMOVDQU      X3, 16(SP)
	VEXTRACTI128 $1, Y2, 32(SP)
	VEXTRACTI128 $1, Y3, 48(SP)

	// X0 is the reversed stack, and X1 its high word.
	VPMADDUBSW   PLAN(shiftPlan_twos), Y0, Y0
	VPMADDWD     PLAN(shiftPlan_fours), Y0, Y0
	VPSRLQ       $32, Y0, Y1
	VPMULUDQ     PLAN(shiftPlan_eights), Y0, Y0
	VPOR         Y1, Y0, Y0
	VPSHUFB      PLAN(shiftPlan_gather), Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPOR         X1, X0, X0
	VPSRLDQ      $8, X0, X1

	MOVBQZX -4(SI)(R8*1), R9 // the flip that would undo the last
	LEAQ    PLAN(shiftPlan_flips+2*flipShifts__size), BX
	MOVL    $2, CX
	XORL    R10, R10

flip:
	VPSRLVQ flipShifts_both(BX), X0, X2
	VPSLLVQ flipShifts_up(BX), X1, X3
	VPSRLVQ flipShifts_down(BX), X1, X4
	VPAND   flipShifts_kept(BX), X12, X5
	VPOR    X3, X2, X2
	VPOR    X5, X4, X4
	VPOR    X4, X2, X2
	VMOVDQU X2, (DI)

	VPBROADCASTW -2(SP)(CX*2), X2
	VPMOVSXBD    X2, X2
	VPADDD       X13, X2, X2
	VPBLENDD     $9, flipShifts_tail(BX), X2, X2
	VMOVDQU      X2, -16(DI)(R8*1)

	// The next flip overwrites one that is left out, so that no branch is mispredicted.
	LEAQ    (DI)(R8*1), DX
	LEAQ    1(R10), R11
	CMPQ    CX, R9
	CMOVQNE DX, DI
	CMOVQNE R11, R10
	ADDQ    $flipShifts__size, BX
	INCQ    CX
	CMPQ    CX, flipPlan_height(AX)
	JLE     flip

	VZEROUPPER
	MOVQ R10, ret+32(FP)
	RET
