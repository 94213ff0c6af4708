#include "textflag.h"

#define CONSTANT(bits, x, y) MOVL $bits, AX; VMOVD AX, x; VPBROADCASTD x, y

#define SQUASH(y) \
	VMAXPS Y11, y, y; VMINPS Y10, y, y; VMULPS y, y, Y4; VADDPS Y12, Y4, Y5; VMULPS Y5, y, y; \
	VMULPS Y13, Y4, Y4; VADDPS Y12, Y4, Y4; VDIVPS Y4, y, y

#define GATE(y) SQUASH(y); VMULPS Y14, y, y; VADDPS Y14, y, y

TEXT ·cellAVX2(SB), NOSPLIT, $0-72
	MOVQ gates_base+0(FP), SI
	MOVQ memory_base+24(FP), DX
	MOVQ memory_len+32(FP), CX
	MOVQ output_base+48(FP), DI
	MOVQ CX, BX
	CONSTANT(0x40400000, X10, Y10) // 3
	CONSTANT(0xC0400000, X11, Y11) // -3
	CONSTANT(0x41D80000, X12, Y12) // 27
	CONSTANT(0x41100000, X13, Y13) // 9
	CONSTANT(0x3F000000, X14, Y14) // 0.5

step:
	VMOVUPS (SI), Y0
	VMOVUPS (SI)(BX*4), Y1
	VMOVUPS (SI)(BX*8), Y2
	GATE(Y0)
	SQUASH(Y1)
	GATE(Y2)
	VMOVUPS Y0, (SI)
	VMOVUPS Y1, (SI)(BX*4)
	VMOVUPS Y2, (SI)(BX*8)
	VMOVUPS (DX), Y3
	VSUBPS  Y1, Y3, Y3
	VMULPS  Y0, Y3, Y3
	VADDPS  Y1, Y3, Y3
	VMOVUPS Y3, (DX)
	VMULPS  Y2, Y3, Y3
	VMOVUPS Y3, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DX
	ADDQ    $32, DI
	SUBQ    $8, CX
	JG      step
	VZEROUPPER
	RET

TEXT ·addAVX2(SB), NOSPLIT, $0-48
	MOVQ to_base+0(FP), DI
	MOVQ from_base+24(FP), SI
	MOVQ from_len+32(FP), CX

step:
	VMOVUPS (DI), Y0
	VADDPS  (SI), Y0, Y0
	VMOVUPS Y0, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $8, CX
	JG      step
	VZEROUPPER
	RET

#define LEVELS(from, y) VMULPS from, Y10, y; VADDPS Y11, y, y; VCVTTPS2DQ y, y

TEXT ·quantizeAVX2(SB), NOSPLIT, $0-56
	MOVQ         levels_base+0(FP), DI
	MOVQ         values_base+24(FP), SI
	MOVQ         values_len+32(FP), CX
	VBROADCASTSS scale+48(FP), Y10
	VBROADCASTSS offset+52(FP), Y11
	VPXOR        X12, X12, X12

step:
	LEVELS((SI), Y0)
	LEVELS(32(SI), Y1)
	VPACKSSDW    Y1, Y0, Y0
	VPERMQ       $0xD8, Y0, Y0 // packing works within halves, so put the quarters back in order
	VEXTRACTI128 $1, Y0, X1
	VPACKSSWB    X1, X0, X0
	VPMAXSB      X12, X0, X0
	VMOVDQU      X0, (DI)
	ADDQ         $64, SI
	ADDQ         $16, DI
	SUBQ         $16, CX
	JG           step
	VZEROUPPER
	RET

TEXT ·dotAVX2(SB), NOSPLIT, $0-52
	MOVQ     levels_base+0(FP), SI
	MOVQ     levels_len+8(FP), CX
	MOVQ     weights_base+24(FP), DX
	VPCMPEQW Y2, Y2, Y2
	VPSRLW   $15, Y2, Y2
	VPXOR    Y0, Y0, Y0

step:
	VMOVDQU      (SI), Y1
	VPMADDUBSW   (DX), Y1, Y1
	VPMADDWD     Y2, Y1, Y1
	VPADDD       Y1, Y0, Y0
	ADDQ         $32, SI
	ADDQ         $32, DX
	SUBQ         $32, CX
	JG           step
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPHADDD      X0, X0, X0
	VPHADDD      X0, X0, X0
	VMOVD        X0, AX
	MOVL         AX, ret+48(FP)
	VZEROUPPER
	RET

TEXT ·sumAVX2(SB), NOSPLIT, $0-96
	MOVQ levels_base+0(FP), DI
	MOVQ levels_len+8(FP), CX
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), DX
	MOVQ c_base+72(FP), BX
	CONSTANT(0x40404040, X10, Y10) // the zero level
	CONSTANT(0x01010101, X11, Y11)

step:
	VMOVDQU -32(SI)(CX*1), Y0
	VPADDSB -32(DX)(CX*1), Y0, Y0
	VPADDSB -32(BX)(CX*1), Y0, Y0
	VPADDSB Y10, Y0, Y0
	VPMAXSB Y11, Y0, Y0
	VMOVDQU Y0, -32(DI)(CX*1)
	SUBQ    $32, CX
	JG      step
	VZEROUPPER
	RET

TEXT ·aboveAVX2(SB), NOSPLIT, $0-24
	MOVQ         values+0(FP), SI
	VBROADCASTSS floor+8(FP), Y1
	MOVQ         $256, CX
	XORQ         AX, AX

step:
	VCMPPS    $1, -32(SI)(CX*1), Y1, Y0 // the floor is less
	VMOVMSKPS Y0, DX
	SHLQ      $8, AX
	ORQ       DX, AX
	SUBQ      $32, CX
	JG        step
	MOVQ      AX, ret+16(FP)
	VZEROUPPER
	RET
