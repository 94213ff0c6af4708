#include "go_asm.h"
#include "textflag.h"
#include "tiles_amd64.h"

// These tiles add several groups' products in 16 bits. Each goes in four strips of sixteen columns, and BX is the
// strip's offset in bytes. SI points to the levels, whose rows are R9 apart, and DX to the weights.
// The registers Y0 to Y7 hold the 16-bit sums, so the 32-bit ones are in memory, at DI.

#define WEIGHTS(g) VMOVDQU (64*g)(DX), Y8; VMOVDQU (64*g+32)(DX), Y9

#define MULTIPLY(levels, a, b) VBROADCASTSS levels, b; VPMADDUBSW Y8, b, a; VPMADDUBSW Y9, b, b
#define ADD_PAIR(a, b, toA, toB) VPADDW a, toA, toA; VPADDW b, toB, toB

// A row's products are added after the next row's are begun, which keeps the multipliers a tenth busier.
// So a group leaves its last row's products in Y14 and Y15.
#define LATER_ROWS(g) \
	MULTIPLY((4*g)(SI)(R9*1), Y14, Y15); ADD_PAIR(Y10, Y11, Y0, Y1); \
	MULTIPLY((4*g)(SI)(R9*2), Y10, Y11); ADD_PAIR(Y14, Y15, Y2, Y3); \
	MULTIPLY((4*g)(SI)(R12*1), Y14, Y15); ADD_PAIR(Y10, Y11, Y4, Y5)

#define GROUP(g) WEIGHTS(g); MULTIPLY((4*g)(SI), Y10, Y11); ADD_PAIR(Y14, Y15, Y6, Y7); LATER_ROWS(g)

// A block's first group either goes on from the sums in hand, or starts them.
#define GO_ON(g) WEIGHTS(g); MULTIPLY((SI), Y10, Y11); LATER_ROWS(g)
#define START(g) \
	WEIGHTS(g); MULTIPLY((SI), Y0, Y1); MULTIPLY((SI)(R9*1), Y2, Y3); MULTIPLY((SI)(R9*2), Y4, Y5); \
	MULTIPLY((SI)(R12*1), Y14, Y15); VPXOR Y6, Y6, Y6; VPXOR Y7, Y7, Y7

#define EACH_SUM(op) op(Y0, 0); op(Y1, 32); op(Y2, 256); op(Y3, 288); op(Y4, 512); op(Y5, 544); op(Y6, 768); op(Y7, 800)
#define WIDEN(y, at) VPMADDWD Y13, y, y; VPADDD at(DI), y, y; VMOVDQU y, at(DI)
#define ONES VPCMPEQW Y13, Y13, Y13; VPSRLW $15, Y13, Y13

#define STORE(y, at) VMOVDQU y, at(DI)
#define FOUR_GROUPS(first) first(0); GROUP(1); GROUP(2); GROUP(3); ADDQ $16, SI; ADDQ $256, DX
#define BLOCK(first) \
	FOUR_GROUPS(first); FOUR_GROUPS(GROUP); FOUR_GROUPS(GROUP); FOUR_GROUPS(GROUP); ADD_PAIR(Y14, Y15, Y6, Y7); EACH_SUM(WIDEN)

#define COPY_TO_ROWS VMOVDQA Y0, Y2; VMOVDQA Y1, Y3; VMOVDQA Y0, Y4; VMOVDQA Y1, Y5; VMOVDQA Y0, Y6; VMOVDQA Y1, Y7

// The starts cancel the zero level in each lane, so the 32-bit sums begin with what that takes away.
TEXT ·sumTileAVX2(SB), NOSPLIT, $0-104
	MOVQ sums+0(FP), DI
	MOVQ columns+56(FP), R10
	MOVQ inputs+64(FP), R9
	MOVQ weights_base+32(FP), DX
	MOVQ starts_base+72(FP), AX
	LEAQ (R9)(R9*2), R12
	ONES
	XORQ BX, BX

	// The next panel lies 64*inputs bytes on, and R13 adds this turn's line in each half of a block.
	MOVQ turn+96(FP), R13
	ANDQ $7, R13
	ADDQ R9, R13
	SHLQ $6, R13

strip:
	MOVQ      levels_base+8(FP), SI
	MOVQ      R9, CX
	VCVTPS2DQ columnTile_totals(R10)(BX*1), Y0
	VCVTPS2DQ (columnTile_totals+32)(R10)(BX*1), Y1
	VPSLLD    $7, Y0, Y0
	VPSLLD    $7, Y1, Y1
	COPY_TO_ROWS
	EACH_SUM(STORE)

block:
	VMOVDQU (AX), Y0
	VMOVDQU 32(AX), Y1
	COPY_TO_ROWS
	PREFETCHT1 (DX)(R13*1)
	PREFETCHT1 512(DX)(R13*1)
	PREFETCHT1 (AX)(R9*4)
	BLOCK(GO_ON)
	ADDQ    $64, AX
	SUBQ    $const_laneBlock, CX
	JNZ     block
	ADDQ    $64, DI
	ADDQ    $64, BX
	CMPQ    BX, $256
	JNE     strip
	VZEROUPPER
	RET

// CARRY starts a row's 32-bit sums from its slice in R13, at the byte CX. It asks for a later strip's in good time.
#define CARRY(row) \
	MOVQ (24*row)(R13), AX; VCVTPS2DQ (AX)(CX*1), Y0; VCVTPS2DQ 32(AX)(CX*1), Y1; PREFETCHT0 192(AX)(CX*1); \
	STORE(Y0, (256*row)); STORE(Y1, (256*row+32))

TEXT ·lightTileAVX2(SB), 0, $896-152
	MOVQ weights_base+48(FP), DX
	MOVQ scales_base+72(FP), R10
	MOVQ biases_base+96(FP), R11
	MOVQ outStride+120(FP), R8
	MOVQ inputs+128(FP), R9
	MOVQ carried+136(FP), R13
	SHLQ $2, R8
	LEAQ (R9)(R9*2), R12
	LEAQ 63(SP), DI
	ANDQ $-64, DI
	ONES
	XORQ BX, BX

strip:
	MOVQ column+144(FP), CX
	LEAQ (BX)(CX*4), CX
	CARRY(0)
	CARRY(1)
	CARRY(2)
	CARRY(3)
	MOVQ levels_base+24(FP), SI
	MOVQ R9, CX

block:
	BLOCK(START)
	SUBQ $const_laneBlock, CX
	JNZ  block
	MOVQ out_base+0(FP), AX
	ADDQ BX, AX
	FINISH256(Y0, Y1)
	FINISH256(Y2, Y3)
	FINISH256(Y4, Y5)
	FINISH256(Y6, Y7)
	ADDQ $64, BX
	CMPQ BX, $256
	JNE  strip
	VZEROUPPER
	RET

#define SQUARES(at) VMOVUPS at(SI), Y1; VMULPS Y1, Y1, Y1; VADDPS Y1, Y0, Y0

TEXT ·laneSquaresAVX2(SB), NOSPLIT, $0-28
	MOVQ   values_base+0(FP), SI
	MOVQ   values_len+8(FP), CX
	VXORPS X2, X2, X2

block:
	VXORPS       Y0, Y0, Y0
	SQUARES(0); SQUARES(32); SQUARES(64); SQUARES(96); SQUARES(128); SQUARES(160); SQUARES(192); SQUARES(224)
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VHADDPS      X0, X0, X0
	VMAXPS       X0, X2, X2
	ADDQ         $256, SI
	SUBQ         $const_laneBlock, CX
	JG           block
	VMOVSHDUP    X2, X0
	VMAXSS       X0, X2, X2
	VMOVSS       X2, ret+24(FP)
	VZEROUPPER
	RET
