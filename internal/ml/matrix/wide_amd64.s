#include "go_asm.h"
#include "textflag.h"

#define CONSTANT(place, y) VBROADCASTSS ·constants+(4*(place))(SB), y

// POWER2 needs the registers that POWER2_CONSTANTS fills, and uses Y2 and Y3.
#define POWER2_CONSTANTS \
	CONSTANT(const_atLeastPower, Y4); CONSTANT(const_atMostPower, Y5); CONSTANT(const_atRounder, Y6); \
	CONSTANT(const_atPolynomial, Y7); CONSTANT(const_atPolynomial+1, Y8); CONSTANT(const_atPolynomial+2, Y9); \
	CONSTANT(const_atPolynomial+3, Y10); CONSTANT(const_atPolynomial+4, Y11)

#define POWER2(y) \
	VMAXPS Y4, y, y; VMINPS Y5, y, y; VADDPS Y6, y, Y2; VSUBPS Y6, Y2, Y3; VSUBPS Y3, y, Y3; \
	VMULPS Y7, Y3, y; VADDPS Y8, y, y; VMULPS Y3, y, y; VADDPS Y9, y, y; \
	VMULPS Y3, y, y; VADDPS Y10, y, y; VMULPS Y3, y, y; VADDPS Y11, y, y; \
	VPSLLD $23, Y2, Y2; VPADDD Y2, y, y

TEXT ·geluAVX2(SB), NOSPLIT, $0-24
	MOVQ values_base+0(FP), SI
	MOVQ values_len+8(FP), CX
	POWER2_CONSTANTS
	CONSTANT(const_atGELULinear, Y12)
	CONSTANT(const_atGELUCubic, Y13)

step:
	VMOVUPS (SI), Y0
	VMULPS  Y0, Y0, Y1
	VMULPS  Y13, Y1, Y1
	VADDPS  Y12, Y1, Y1
	VMULPS  Y0, Y1, Y1
	POWER2(Y1)
	VADDPS  Y11, Y1, Y1 // the last coefficient is 1
	VDIVPS  Y1, Y0, Y0
	VMOVUPS Y0, (SI)
	ADDQ    $32, SI
	SUBQ    $8, CX
	JG      step
	VZEROUPPER
	RET

TEXT ·exponentiateAVX2(SB), NOSPLIT, $0-40
	MOVQ         values_base+0(FP), SI
	MOVQ         values_len+8(FP), CX
	MOVQ         sums+32(FP), DI
	VBROADCASTSS high+24(FP), Y12
	VMOVUPS      (DI), Y1
	POWER2_CONSTANTS
	CONSTANT(const_atLog2E, Y13)

step:
	VMOVUPS (SI), Y0
	VSUBPS  Y12, Y0, Y0
	VMULPS  Y13, Y0, Y0
	POWER2(Y0)
	VADDPS  Y0, Y1, Y1
	VMOVUPS Y0, (SI)
	ADDQ    $32, SI
	SUBQ    $8, CX
	JG      step
	VMOVUPS Y1, (DI)
	VZEROUPPER
	RET

#define REDUCE(op, y, x) \
	VEXTRACTF128 $1, y, X2; op X2, x, x; VPSHUFD $0x4E, x, X2; op X2, x, x; VPSHUFD $0xB1, x, X2; op X2, x, x

TEXT ·extentAVX2(SB), NOSPLIT, $0-32
	MOVQ    values_base+0(FP), SI
	MOVQ    values_len+8(FP), CX
	VMOVUPS (SI), Y0
	VMOVUPS (SI), Y1

step:
	VMINPS (SI), Y0, Y0
	VMAXPS (SI), Y1, Y1
	ADDQ   $32, SI
	SUBQ   $8, CX
	JG     step
	REDUCE(VMINPS, Y0, X0)
	REDUCE(VMAXPS, Y1, X1)
	VMOVSS X0, low+24(FP)
	VMOVSS X1, high+28(FP)
	VZEROUPPER
	RET

TEXT ·momentsAVX2(SB), NOSPLIT, $0-40
	MOVQ    values_base+0(FP), SI
	MOVQ    values_len+8(FP), CX
	MOVQ    sums+24(FP), DI
	MOVQ    squares+32(FP), DX
	VMOVUPS (DI), Y0
	VMOVUPS (DX), Y1

step:
	VMOVUPS (SI), Y2
	VADDPS  Y2, Y0, Y0
	VMULPS  Y2, Y2, Y2
	VADDPS  Y2, Y1, Y1
	ADDQ    $32, SI
	SUBQ    $8, CX
	JG      step
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, (DX)
	VZEROUPPER
	RET

TEXT ·rescaleAVX2(SB), NOSPLIT, $0-104
	MOVQ         to_base+0(FP), DI
	MOVQ         from_base+24(FP), SI
	MOVQ         from_len+32(FP), CX
	MOVQ         scales_base+48(FP), R8
	MOVQ         offsets_base+72(FP), R9
	VBROADCASTSS shift+96(FP), Y1
	VBROADCASTSS factor+100(FP), Y2
	XORQ         BX, BX

step:
	VADDPS  (SI)(BX*4), Y1, Y0
	VMULPS  Y2, Y0, Y0
	VMULPS  (R8)(BX*4), Y0, Y0
	VADDPS  (R9)(BX*4), Y0, Y0
	VMOVUPS Y0, (DI)(BX*4)
	ADDQ    $8, BX
	CMPQ    BX, CX
	JL      step
	VZEROUPPER
	RET

#define LEVELS(from, y) VMOVUPS from, y; VSUBPS Y10, y, y; VMULPS Y11, y, y; VADDPS Y12, y, y; VCVTTPS2DQ y, y

TEXT ·quantizeWideAVX2(SB), NOSPLIT, $0-56
	MOVQ         levels_base+0(FP), DI
	MOVQ         values_base+24(FP), SI
	MOVQ         values_len+32(FP), CX
	VBROADCASTSS low+48(FP), Y10
	VBROADCASTSS scale+52(FP), Y11
	MOVL         $0x3F000000, AX // 0.5
	VMOVD        AX, X12
	VPBROADCASTD X12, Y12

step:
	LEVELS((SI), Y0)
	LEVELS(32(SI), Y1)
	VPACKSSDW    Y1, Y0, Y0
	VPERMQ       $0xD8, Y0, Y0 // packing works within halves, so put the quarters back in order
	VEXTRACTI128 $1, Y0, X1
	VPACKUSWB    X1, X0, X0
	VMOVDQU      X0, (DI)
	ADDQ         $64, SI
	ADDQ         $16, DI
	SUBQ         $16, CX
	JG           step
	VZEROUPPER
	RET

TEXT ·finishTileAVX2(SB), NOSPLIT, $0-56
	MOVQ out_base+0(FP), DI
	MOVQ sums+24(FP), SI
	MOVQ columns+32(FP), DX
	MOVQ rows+40(FP), R9
	MOVQ outStride+48(FP), R8
	MOVQ $const_TileRows, CX

row:
	VBROADCASTSS rowRange_low(R9), Y2
	VBROADCASTSS rowRange_step(R9), Y3
	XORQ         BX, BX

step:
	VCVTDQ2PS (SI), Y0
	VMULPS    Y3, Y0, Y0
	VMULPS    columnTile_totals(DX)(BX*4), Y2, Y1
	VADDPS    Y1, Y0, Y0
	VMULPS    columnTile_scales(DX)(BX*4), Y0, Y0
	VADDPS    columnTile_biases(DX)(BX*4), Y0, Y0
	VMOVUPS   Y0, (DI)(BX*4)
	ADDQ      $32, SI
	ADDQ      $8, BX
	CMPQ      BX, $const_TileCols
	JL        step
	LEAQ      (DI)(R8*4), DI
	ADDQ      $rowRange__size, R9
	DECQ      CX
	JNZ       row
	VZEROUPPER
	RET

TEXT ·scaleAVX2(SB), NOSPLIT, $0-52
	MOVQ         to_base+0(FP), DI
	MOVQ         from_base+24(FP), SI
	MOVQ         from_len+32(FP), CX
	VBROADCASTSS factor+48(FP), Y1

step:
	VMULPS  (SI), Y1, Y0
	VMOVUPS Y0, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $8, CX
	JG      step
	VZEROUPPER
	RET

// FOUR_COLUMNS turns the four columns at a byte offset of the rows at SI and at DX into four rows at DI, and moves DI on.
#define HALVES(upper, lower, x, y) VMOVUPS upper, x; VINSERTF128 $1, lower, y, y
#define PUT_ROW(pick, a, b) VSHUFPS pick, b, a, Y0; VMOVUPS Y0, (DI); ADDQ R8, DI
#define FOUR_COLUMNS(at) \
	HALVES(at(SI), at(DX), X0, Y0); HALVES(at(SI)(R9*1), at(DX)(R9*1), X1, Y1); \
	HALVES(at(SI)(R9*2), at(DX)(R9*2), X2, Y2); HALVES(at(SI)(R12*1), at(DX)(R12*1), X3, Y3); \
	VUNPCKLPS Y1, Y0, Y4; VUNPCKHPS Y1, Y0, Y5; VUNPCKLPS Y3, Y2, Y6; VUNPCKHPS Y3, Y2, Y7; \
	PUT_ROW($0x44, Y4, Y6); PUT_ROW($0xEE, Y4, Y6); PUT_ROW($0x44, Y5, Y7); PUT_ROW($0xEE, Y5, Y7)

TEXT ·transposeSquareAVX2(SB), NOSPLIT, $0-64
	MOVQ to_base+0(FP), DI
	MOVQ from_base+24(FP), SI
	MOVQ toStride+48(FP), R8
	MOVQ fromStride+56(FP), R9
	SHLQ $2, R8
	SHLQ $2, R9
	LEAQ (R9)(R9*2), R12
	LEAQ (SI)(R9*4), DX
	FOUR_COLUMNS(0)
	FOUR_COLUMNS(16)
	VZEROUPPER
	RET
