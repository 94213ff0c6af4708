#include "textflag.h"

// A strip's weights are too far apart for the processor to fetch them ahead by itself.
#define WEIGHTS(g) VMOVDQU (256*g)(DX), Y8; VMOVDQU (256*g+32)(DX), Y9; PREFETCHT0 (256*g+2048)(DX)

#define START(levels, a, b) VPBROADCASTD levels, Y10; VPMADDUBSW Y8, Y10, a; VPMADDUBSW Y9, Y10, b

#define GO_ON(levels, a, b) \
	VPBROADCASTD levels, Y10; VPMADDUBSW Y8, Y10, Y11; VPADDW Y11, a, a; VPMADDUBSW Y9, Y10, Y12; VPADDW Y12, b, b

#define GROUP(row, g) \
	WEIGHTS(g); row((4*g)(SI), Y0, Y1); row((4*g)(SI)(R9*1), Y2, Y3); row((4*g)(SI)(R9*2), Y4, Y5); row((4*g)(SI)(R12*1), Y6, Y7)

#define EACH_SUM(op) op(Y0, 0); op(Y1, 32); op(Y2, 64); op(Y3, 96); op(Y4, 128); op(Y5, 160); op(Y6, 192); op(Y7, 224)
#define CLEAR(y, at) VMOVDQA Y14, at(R13)
#define WIDEN(y, at) VPMADDWD Y13, y, y; VPADDD at(R13), y, y; VMOVDQA y, at(R13)

#define SCALE(offset, a) VCVTDQ2PS a, a; VMULPS offset(R10)(BX*1), a, a; VADDPS offset(R11)(BX*1), a, a
#define FINISH(a, b) SCALE(0, a); SCALE(32, b); VMOVUPS a, (AX); VMOVUPS b, 32(AX); ADDQ R8, AX

// The registers hold the 16-bit sums of four groups, so the 32-bit ones are on the stack, at R13.
TEXT ·lightTileAVX2(SB), NOSPLIT, $288-136
	MOVQ     out_base+0(FP), DI
	MOVQ     scales_base+72(FP), R10
	MOVQ     biases_base+96(FP), R11
	MOVQ     outStride+120(FP), R8
	MOVQ     inputs+128(FP), R9
	SHLQ     $2, R8
	LEAQ     (R9)(R9*2), R12
	LEAQ     31(SP), R13
	ANDQ     $-32, R13
	VPCMPEQW Y13, Y13, Y13
	VPSRLW   $15, Y13, Y13 // ones, to add neighbouring pairs
	VPXOR    Y14, Y14, Y14
	XORQ     BX, BX

strip:
	MOVQ levels_base+24(FP), SI
	MOVQ weights_base+48(FP), DX
	ADDQ BX, DX
	MOVQ R9, CX
	EACH_SUM(CLEAR)

step:
	GROUP(START, 0)
	GROUP(GO_ON, 1)
	GROUP(GO_ON, 2)
	GROUP(GO_ON, 3)
	EACH_SUM(WIDEN)
	ADDQ $16, SI
	ADDQ $1024, DX
	SUBQ $16, CX
	JNZ  step
	LEAQ (DI)(BX*1), AX
	FINISH(Y0, Y1)
	FINISH(Y2, Y3)
	FINISH(Y4, Y5)
	FINISH(Y6, Y7)
	ADDQ $64, BX
	CMPQ BX, $256
	JNE  strip
	VZEROUPPER
	RET
