#include "go_asm.h"
#include "textflag.h"

#define ATOM(n, to) MOVBLZX (template_atoms+n)(SI), to; MOVL (DX)(to*4), to
#define MIX_IN(n, factor) ATOM(n, BX); IMULQ factor, BX; ADDQ BX, AX

TEXT ·hashTemplates(SB), NOSPLIT, $0-56
	MOVQ features_base+0(FP), DI
	MOVQ templates_base+24(FP), SI
	MOVQ templates_len+32(FP), CX
	MOVQ atoms+48(FP), DX
	MOVQ $const_firstFactor, R8
	MOVQ $const_secondFactor, R9
	MOVQ $const_thirdFactor, R10
	MOVQ $const_fourthFactor, R11
	JMP  test

	PCALIGN $32
step:
	MOVL  template_seed(SI), R12
	ATOM(0, AX)
	ADDL  R12, AX
	IMULQ R8, AX
	MIX_IN(1, R9)
	MIX_IN(2, R10)
	MIX_IN(3, R11)
	SHRQ  $32, AX
	XORL  R12, AX
	MOVL  AX, (DI)
	ADDQ  $template__size, SI
	ADDQ  $4, DI

test:
	DECQ CX
	JGE  step
	RET
