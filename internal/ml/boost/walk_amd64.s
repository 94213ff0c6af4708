#include "textflag.h"

// The comparison sets the carry when the value is over the threshold, and the carry is the way to go.
#define STEP(at) \
	MOVBLZX (DI)(at*8), AX; MOVSS 4(DI)(at*8), X0; UCOMISS (SI)(AX*4), X0; ADCL at, at; ADDQ DX, DI

TEXT ·walk(SB), NOSPLIT, $0-48
	MOVQ depth+32(FP), CX
	MOVQ row+40(FP), SI
	MOVL $8, DX
	SHLQ CX, DX // the bytes in a tree
	MOVL $1, BX
	MOVL BX, R8
	MOVL BX, R9
	MOVL BX, R10
	MOVL BX, R11
	MOVL BX, R12
	MOVL BX, R13
	MOVL BX, R14
	JMP  test

level:
	MOVQ nodes_base+8(FP), DI
	STEP(BX)
	STEP(R8)
	STEP(R9)
	STEP(R10)
	STEP(R11)
	STEP(R12)
	STEP(R13)
	STEP(R14)

test:
	DECQ CX
	JGE  level
	MOVQ leaves+0(FP), DI
	MOVL BX, (DI)
	MOVL R8, 4(DI)
	MOVL R9, 8(DI)
	MOVL R10, 12(DI)
	MOVL R11, 16(DI)
	MOVL R12, 20(DI)
	MOVL R13, 24(DI)
	MOVL R14, 28(DI)
	RET
