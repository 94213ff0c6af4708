#include "textflag.h"

#define NEXT_PLACE MOVL -4(SI)(CX*4), AX; ANDL DX, AX
#define ADD_WEIGHTS(offset, sum) VPMOVSXBW offset(BX)(AX*1), Y4; VPADDW Y4, sum, sum

TEXT ·sumVectorAVX2(SB), NOSPLIT, $0-44
	MOVQ sums+0(FP), DI
	MOVQ values+8(FP), BX
	MOVQ features_base+16(FP), SI
	MOVQ features_len+24(FP), CX
	MOVL mask+40(FP), DX
	VPXOR Y0, Y0, Y0

feature:
	NEXT_PLACE
	ADD_WEIGHTS(0, Y0)
	DECQ    CX
	JNZ     feature
	VMOVDQU Y0, (DI)
	VZEROUPPER
	RET

TEXT ·sumWindowAVX2(SB), NOSPLIT, $0-44
	MOVQ sums+0(FP), DI
	MOVQ values+8(FP), BX
	MOVQ features_base+16(FP), SI
	MOVQ features_len+24(FP), CX
	MOVL mask+40(FP), DX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3

feature:
	NEXT_PLACE
	ADD_WEIGHTS(0, Y0)
	ADD_WEIGHTS(16, Y1)
	ADD_WEIGHTS(32, Y2)
	ADD_WEIGHTS(48, Y3)
	DECQ    CX
	JNZ     feature
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	VMOVDQU Y2, 64(DI)
	VMOVDQU Y3, 96(DI)
	VZEROUPPER
	RET
