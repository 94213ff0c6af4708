#include "textflag.h"
#include "tiles_amd64.h"

// In every tile, DI is the output, SI the left operand and DX the right one.
// R8 is the output's stride, and R9 the step between rows of the left operand, in bytes.

#define FLOAT_STRIDES \
	SHLQ $2, R8; SHLQ $2, R9; SHLQ $2, R10; SHLQ $2, R11; LEAQ (R9)(R9*2), R12

#define LOAD512(a, b, c, d) \
	VMOVUPS (AX), a; VMOVUPS 64(AX), b; VMOVUPS 128(AX), c; VMOVUPS 192(AX), d; ADDQ R8, AX

#define STORE512(a, b, c, d) \
	VMOVUPS a, (DI); VMOVUPS b, 64(DI); VMOVUPS c, 128(DI); VMOVUPS d, 192(DI); ADDQ R8, DI

#define FLOAT512(factor, a, b, c, d) \
	VBROADCASTSS factor, Z20; \
	VMULPS Z16, Z20, Z21; VADDPS Z21, a, a; VMULPS Z17, Z20, Z22; VADDPS Z22, b, b; \
	VMULPS Z18, Z20, Z23; VADDPS Z23, c, c; VMULPS Z19, Z20, Z24; VADDPS Z24, d, d

TEXT ·floatTileAVX512(SB), NOSPLIT, $0-112
	MOVQ c_base+0(FP), DI
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), DX
	MOVQ cStride+72(FP), R8
	MOVQ rowStep+80(FP), R9
	MOVQ depthStep+88(FP), R10
	MOVQ bStride+96(FP), R11
	MOVQ depth+104(FP), CX
	FLOAT_STRIDES
	MOVQ DI, AX
	LOAD512(Z0, Z1, Z2, Z3)
	LOAD512(Z4, Z5, Z6, Z7)
	LOAD512(Z8, Z9, Z10, Z11)
	LOAD512(Z12, Z13, Z14, Z15)

step:
	MOVQ DX, AX
	LOAD512(Z16, Z17, Z18, Z19)
	FLOAT512((SI), Z0, Z1, Z2, Z3)
	FLOAT512((SI)(R9*1), Z4, Z5, Z6, Z7)
	FLOAT512((SI)(R9*2), Z8, Z9, Z10, Z11)
	FLOAT512((SI)(R12*1), Z12, Z13, Z14, Z15)
	ADDQ R10, SI
	ADDQ R11, DX
	DECQ CX
	JNZ  step
	STORE512(Z0, Z1, Z2, Z3)
	STORE512(Z4, Z5, Z6, Z7)
	STORE512(Z8, Z9, Z10, Z11)
	STORE512(Z12, Z13, Z14, Z15)
	VZEROUPPER
	RET

#define LOAD256(a, b) VMOVUPS (AX), a; VMOVUPS 32(AX), b; ADDQ R8, AX

#define FLOAT256(factor, a, b) \
	VBROADCASTSS factor, Y10; \
	VMULPS Y8, Y10, Y11; VADDPS Y11, a, a; VMULPS Y9, Y10, Y12; VADDPS Y12, b, b

#define FUSED256(factor, a, b) VBROADCASTSS factor, Y10; VFMADD231PS Y8, Y10, a; VFMADD231PS Y9, Y10, b

// The AVX2 tiles go in four strips of sixteen columns. BX is the strip's offset in bytes.
#define FLOAT_TILE(row) \
	MOVQ c_base+0(FP), DI; MOVQ cStride+72(FP), R8; MOVQ rowStep+80(FP), R9; \
	MOVQ depthStep+88(FP), R10; MOVQ bStride+96(FP), R11; FLOAT_STRIDES; XORQ BX, BX; \
strip: \
	MOVQ a_base+24(FP), SI; MOVQ b_base+48(FP), DX; MOVQ depth+104(FP), CX; \
	LEAQ (DI)(BX*1), AX; LOAD256(Y0, Y1); LOAD256(Y2, Y3); LOAD256(Y4, Y5); LOAD256(Y6, Y7); \
step: \
	VMOVUPS (DX)(BX*1), Y8; VMOVUPS 32(DX)(BX*1), Y9; \
	row((SI), Y0, Y1); row((SI)(R9*1), Y2, Y3); row((SI)(R9*2), Y4, Y5); row((SI)(R12*1), Y6, Y7); \
	ADDQ R10, SI; ADDQ R11, DX; DECQ CX; JNZ step; \
	LEAQ (DI)(BX*1), AX; STORE256(Y0, Y1); STORE256(Y2, Y3); STORE256(Y4, Y5); STORE256(Y6, Y7); \
	ADDQ $64, BX; CMPQ BX, $256; JNE strip; \
	VZEROUPPER

TEXT ·floatTileAVX2(SB), NOSPLIT, $0-112
	FLOAT_TILE(FLOAT256)
	RET

TEXT ·fusedTileAVX2(SB), NOSPLIT, $0-112
	FLOAT_TILE(FUSED256)
	RET

// In the integer tiles, R10 points to the scales and R11 to the biases.

#define ZERO512(a, b, c, d) VPXORD a, a, a; VPXORD b, b, b; VPXORD c, c, c; VPXORD d, d, d

#define INTEGER512(levels, a, b, c, d) \
	VPBROADCASTD levels, Z20; \
	VPDPBUSD Z16, Z20, a; VPDPBUSD Z17, Z20, b; VPDPBUSD Z18, Z20, c; VPDPBUSD Z19, Z20, d

// WEIGHTS512 reads one group from each of the four strips, which are R13 apart.
#define WEIGHTS512 \
	LEAQ (DX)(R13*2), AX; VMOVUPS (DX), Z16; VMOVUPS (DX)(R13*1), Z17; VMOVUPS (AX), Z18; VMOVUPS (AX)(R13*1), Z19; ADDQ $64, DX

#define SCALE512(offset, a) VCVTDQ2PS a, a; VMULPS offset(R10), a, a; VADDPS offset(R11), a, a

#define FINISH512(a, b, c, d) \
	SCALE512(0, a); SCALE512(64, b); SCALE512(128, c); SCALE512(192, d); STORE512(a, b, c, d)

TEXT ·integerTileAVX512(SB), NOSPLIT, $0-136
	MOVQ out_base+0(FP), DI
	MOVQ levels_base+24(FP), SI
	MOVQ weights_base+48(FP), DX
	MOVQ scales_base+72(FP), R10
	MOVQ biases_base+96(FP), R11
	MOVQ outStride+120(FP), R8
	MOVQ inputs+128(FP), R9
	SHLQ $2, R8
	LEAQ (R9)(R9*2), R12
	IMUL3Q $16, R9, R13
	MOVQ R9, CX
	ZERO512(Z0, Z1, Z2, Z3)
	ZERO512(Z4, Z5, Z6, Z7)
	ZERO512(Z8, Z9, Z10, Z11)
	ZERO512(Z12, Z13, Z14, Z15)

step:
	WEIGHTS512
	INTEGER512((SI), Z0, Z1, Z2, Z3)
	INTEGER512((SI)(R9*1), Z4, Z5, Z6, Z7)
	INTEGER512((SI)(R9*2), Z8, Z9, Z10, Z11)
	INTEGER512((SI)(R12*1), Z12, Z13, Z14, Z15)
	ADDQ $4, SI
	SUBQ $4, CX
	JNZ  step
	FINISH512(Z0, Z1, Z2, Z3)
	FINISH512(Z4, Z5, Z6, Z7)
	FINISH512(Z8, Z9, Z10, Z11)
	FINISH512(Z12, Z13, Z14, Z15)
	VZEROUPPER
	RET

#define ZERO256(a, b, c, d) VPXOR a, a, a; VPXOR b, b, b; VPXOR c, c, c; VPXOR d, d, d

#define INTEGER256(levels, a, b) \
	VPBROADCASTD levels, Y10; \
	VPMADDUBSW Y8, Y10, Y11; VPMADDWD Y13, Y11, Y11; VPADDD Y11, a, a; \
	VPMADDUBSW Y9, Y10, Y12; VPMADDWD Y13, Y12, Y12; VPADDD Y12, b, b

TEXT ·integerTileAVX2(SB), NOSPLIT, $0-136
	MOVQ     out_base+0(FP), DI
	MOVQ     scales_base+72(FP), R10
	MOVQ     biases_base+96(FP), R11
	MOVQ     outStride+120(FP), R8
	MOVQ     inputs+128(FP), R9
	SHLQ     $2, R8
	LEAQ     (R9)(R9*2), R12
	VPCMPEQW Y13, Y13, Y13
	VPSRLW   $15, Y13, Y13 // ones, to add neighbouring pairs
	MOVQ     weights_base+48(FP), DX
	XORQ     BX, BX

strip:
	MOVQ levels_base+24(FP), SI
	MOVQ R9, CX
	ZERO256(Y0, Y1, Y2, Y3)
	ZERO256(Y4, Y5, Y6, Y7)

step:
	VMOVDQU (DX), Y8
	VMOVDQU 32(DX), Y9
	INTEGER256((SI), Y0, Y1)
	INTEGER256((SI)(R9*1), Y2, Y3)
	INTEGER256((SI)(R9*2), Y4, Y5)
	INTEGER256((SI)(R12*1), Y6, Y7)
	ADDQ $4, SI
	ADDQ $64, DX
	SUBQ $4, CX
	JNZ  step
	LEAQ (DI)(BX*1), AX
	FINISH256(Y0, Y1)
	FINISH256(Y2, Y3)
	FINISH256(Y4, Y5)
	FINISH256(Y6, Y7)
	ADDQ $64, BX
	CMPQ BX, $256
	JNE  strip
	VZEROUPPER
	RET

// The sum tile is the integer one without its scaling.
TEXT ·sumTileAVX512(SB), NOSPLIT, $0-104
	MOVQ sums+0(FP), DI
	MOVQ levels_base+8(FP), SI
	MOVQ weights_base+32(FP), DX
	MOVQ inputs+64(FP), R9
	MOVQ $256, R8
	LEAQ (R9)(R9*2), R12
	IMUL3Q $16, R9, R13
	MOVQ R9, CX
	ZERO512(Z0, Z1, Z2, Z3)
	ZERO512(Z4, Z5, Z6, Z7)
	ZERO512(Z8, Z9, Z10, Z11)
	ZERO512(Z12, Z13, Z14, Z15)

	// BX is how far on this turn's strip of the next panel lies.
	MOVQ  turn+96(FP), BX
	ANDQ  $3, BX
	ADDQ  $4, BX
	IMULQ R13, BX

step:
	PREFETCHT1 (DX)(BX*1)
	WEIGHTS512
	INTEGER512((SI), Z0, Z1, Z2, Z3)
	INTEGER512((SI)(R9*1), Z4, Z5, Z6, Z7)
	INTEGER512((SI)(R9*2), Z8, Z9, Z10, Z11)
	INTEGER512((SI)(R12*1), Z12, Z13, Z14, Z15)
	ADDQ $4, SI
	SUBQ $4, CX
	JNZ  step
	STORE512(Z0, Z1, Z2, Z3)
	STORE512(Z4, Z5, Z6, Z7)
	STORE512(Z8, Z9, Z10, Z11)
	STORE512(Z12, Z13, Z14, Z15)
	VZEROUPPER
	RET
