#include "textflag.h"

// RAISE adds to more the strings of fewer that are not among the holders in Y5.
#define RAISE(fewer, more) VPANDN fewer, Y5, Y6; VPOR Y6, more, more

TEXT ·countLackingAVX2(SB), NOSPLIT, $0-48
	MOVQ     blocks_base+8(FP), SI
	MOVQ     perSet+32(FP), DX
	MOVQ     signature+40(FP), CX
	SHLQ     $5, DX
	VPXOR    Y0, Y0, Y0
	VPXOR    Y1, Y1, Y1
	VPXOR    Y2, Y2, Y2
	VPXOR    Y3, Y3, Y3
	VPXOR    Y4, Y4, Y4
	VPCMPEQB Y7, Y7, Y7

set:
	TZCNTQ     CX, AX // a processor without it does BSF, which agrees on all but zero
	IMULQ      DX, AX
	VMOVDQU    (SI)(AX*1), Y5
	PREFETCHT0 128(SI)(AX*1)
	RAISE(Y3, Y4)
	RAISE(Y2, Y3)
	RAISE(Y1, Y2)
	RAISE(Y0, Y1)
	RAISE(Y7, Y0)
	LEAQ       -1(CX), AX
	ANDQ       AX, CX
	JNZ        set
	MOVQ       t+0(FP), DI
	VMOVDQU    Y0, (DI)
	VMOVDQU    Y1, 32(DI)
	VMOVDQU    Y2, 64(DI)
	VMOVDQU    Y3, 96(DI)
	VMOVDQU    Y4, 128(DI)
	VZEROUPPER
	RET
