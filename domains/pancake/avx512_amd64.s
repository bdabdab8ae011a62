#include "go_asm.h"
#include "textflag.h"

// GAPS sets mask where upper and the rank under it (Z3) make a gap that counts.
#define GAPS(upper, mask) \
	VPSUBB   upper, Z3, Z5; \
	VPABSB   Z5, Z5; \
	VPCMPUB  $6, Z7, Z5, mask; \
	VPMINUB  upper, Z3, Z5; \
	VPCMPUB  $5, targets_counted(BX), Z5, mask, mask

// A Node's last 16 bytes, its tail, are Cost, ToGoal, ToStart and Move.
// These pick a flip of two's changes of gaps into a tail, and step to the next flip.
DATA tail<>+0(SB)/8, $0x0000000100000000
DATA tail<>+8(SB)/8, $0x0000000000000021
DATA tail<>+16(SB)/8, $0x0000000100000000
DATA tail<>+24(SB)/8, $0x0000000000000001
// This is added to the parent's estimates for a flip of two, and the next for each further one.
DATA tail<>+32(SB)/8, $0xffffffff00000001
DATA tail<>+40(SB)/8, $0x00000002ffffffff
DATA tail<>+48(SB)/8, $0
DATA tail<>+56(SB)/8, $0x0000000100000000
GLOBL tail<>(SB), RODATA|NOPTR, $64

TEXT ·flipAll(SB), NOSPLIT, $0-40
	MOVQ plan+0(FP), AX
	MOVQ targets+8(FP), BX
	MOVQ from+16(FP), SI
	MOVQ to+24(FP), DI
	MOVQ flipPlan_nodeBytes(AX), R8

	// Y0: the stack, a byte a pancake.
	VMOVDQU        (SI), X0
	VMOVDQU        flipPlan_spread(AX), Y1
	VPERMB         Y0, Y1, Y0
	VMOVDQU        flipPlan_offsets(AX), Y1
	VPMULTISHIFTQB Y0, Y1, Y0
	VPAND          flipPlan_items(AX), Y0, Y0

	// Z6: one more than the gaps that a spatula under each pancake adds.
	VINSERTI64X4 $1, Y0, Z0, Z2
	VPORQ        flipPlan_plate(AX), Z2, Z2
	VPERMB       targets_ranks(BX), Z2, Z2
	VMOVDQU64    flipPlan_under(AX), Z3
	VPERMB       Z2, Z3, Z3
	VMOVDQU64    flipPlan_top(AX), Z4
	VPERMB       Z2, Z4, Z4
	MOVL         $1, DX
	VPBROADCASTB DX, Z7
	GAPS(Z2, K1)
	GAPS(Z4, K2)
	VMOVDQA64    Z7, Z6
	VPSUBB       Z7, Z6, K1, Z6
	VPADDB       Z7, Z6, K2, Z6

	// Packing joins two bytes by Y8, two of those by Y9, and two of those by a shift of X10 above the mask Y11.
	MOVQ         flipPlan_width(AX), CX
	MOVL         $0x100, DX
	SHLL         CX, DX
	INCL         DX
	VPBROADCASTW DX, Y8
	ADDL         CX, CX
	MOVL         $0x10000, DX
	SHLL         CX, DX
	INCL         DX
	VPBROADCASTD DX, Y9
	ADDL         CX, CX
	MOVL         $1, DX
	SHLL         CX, DX
	DECL         DX
	VPBROADCASTQ DX, Y11
	NEGQ         CX
	ADDQ         $32, CX
	VPBROADCASTQ CX, Y10
	VMOVDQU      flipPlan_gather(AX), Y12

	// X13 is the tail but for the gaps, which Z14 picks into the bytes of K3.
	VMOVQ   -12(SI)(R8*1), X13
	VPSLLDQ $4, X13, X13
	VPADDD  tail<>+32(SB), X13, X13
	VMOVDQU tail<>+0(SB), X14
	MOVL    $0x110, DX
	KMOVQ   DX, K3

	MOVBQZX -4(SI)(R8*1), R9 // the flip that would undo the last
	LEAQ    (flipPlan_orders+2*const_lanes)(AX), BX
	MOVL    $2, CX
	XORL    R10, R10

flip:
	CMPQ       CX, R9
	JEQ        next
	VMOVDQU    (BX), Y1
	VPERMB     Y0, Y1, Y1
	VPMADDUBSW Y1, Y8, Y1
	VPMADDWD   Y9, Y1, Y1
	VPSRLVQ    Y10, Y1, Y2
	VPTERNLOGQ $0xe4, Y11, Y2, Y1
	VPERMB     Y1, Y12, Y1
	VMOVDQU    X1, (DI)
	ADDQ       R8, DI
	VPERMB.Z   Z6, Z14, K3, Z2
	VPADDD     X13, X2, X2
	VMOVDQU    X2, -16(DI)
	INCQ       R10

next:
	VPADDD tail<>+16(SB), X14, X14
	VPADDD tail<>+48(SB), X13, X13
	ADDQ   $const_lanes, BX
	INCQ   CX
	CMPQ   CX, flipPlan_height(AX)
	JLE    flip

	VZEROUPPER
	MOVQ R10, ret+32(FP)
	RET
