#include "textflag.h"

TEXT ·Prefetch(SB), NOSPLIT, $0-24
	MOVD addresses_base+0(FP), R1
	MOVD addresses_len+8(FP), R2
	B    test

next:
	MOVD.P 8(R1), R0
	PRFM   (R0), PLDL1KEEP
	SUB    $1, R2

test:
	CBNZ R2, next
	RET
