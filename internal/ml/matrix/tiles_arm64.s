#include "textflag.h"

// SDOT adds to each lane of register d the dot product of four bytes of n and of m. Go's assembler has no name for it.
#define SDOT(d, n, m) WORD $(0x4E809400 | (m << 16) | (n << 5) | d)

#define ROW(levels, a, b, c, d) \
	VLD1R.P 4(levels), [V20.S4]; SDOT(a, 16, 20); SDOT(b, 17, 20); SDOT(c, 18, 20); SDOT(d, 19, 20)

#define ZERO(a, b, c, d) VMOVI $0, a.B16; VMOVI $0, b.B16; VMOVI $0, c.B16; VMOVI $0, d.B16

// The tile goes in four strips of sixteen columns. R4 is the strip's offset in bytes.
TEXT ·sumTileNEON(SB), NOSPLIT, $0-32
	MOVD sums+0(FP), R0
	MOVD levels+8(FP), R1
	MOVD weights+16(FP), R2
	MOVD inputs+24(FP), R3
	MOVD $0, R4
	MOVD $256, R11

strip:
	MOVD R1, R5
	ADD  R3, R5, R6
	ADD  R3, R6, R7
	ADD  R3, R7, R8
	MOVD R3, R10
	ZERO(V0, V1, V2, V3)
	ZERO(V4, V5, V6, V7)
	ZERO(V8, V9, V10, V11)
	ZERO(V12, V13, V14, V15)

step:
	VLD1.P 64(R2), [V16.B16, V17.B16, V18.B16, V19.B16]
	ROW(R5, 0, 1, 2, 3)
	ROW(R6, 4, 5, 6, 7)
	ROW(R7, 8, 9, 10, 11)
	ROW(R8, 12, 13, 14, 15)
	SUBS   $4, R10
	BNE    step
	ADD    R4, R0, R9
	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], (R9)(R11)
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], (R9)(R11)
	VST1.P [V8.S4, V9.S4, V10.S4, V11.S4], (R9)(R11)
	VST1.P [V12.S4, V13.S4, V14.S4, V15.S4], (R9)(R11)
	ADD    $64, R4
	CMP    R11, R4
	BNE    strip
	RET

// ADD_PRODUCT adds to register d the product of n and V20, rounded apart as on other processors.
#define ADD_PRODUCT(d, n) WORD $(0x6E20DC00 | (20 << 16) | (n << 5) | 21); WORD $(0x4E20D400 | (21 << 16) | (d << 5) | d)

#define FLOAT_ROW(a, b, c, d) \
	VLD1R (R13), [V20.S4]; ADD R4, R13; ADD_PRODUCT(a, 16); ADD_PRODUCT(b, 17); ADD_PRODUCT(c, 18); ADD_PRODUCT(d, 19)

TEXT ·floatTileNEON(SB), NOSPLIT, $0-112
	MOVD c_base+0(FP), R0
	MOVD a_base+24(FP), R1
	MOVD b_base+48(FP), R2
	MOVD cStride+72(FP), R3
	MOVD rowStep+80(FP), R4
	MOVD depthStep+88(FP), R5
	MOVD bStride+96(FP), R6
	LSL  $2, R3
	LSL  $2, R4
	LSL  $2, R5
	LSL  $2, R6
	MOVD $0, R7

strip:
	MOVD   R1, R8
	ADD    R7, R2, R9
	MOVD   depth+104(FP), R10
	ADD    R7, R0, R12
	VLD1.P (R12)(R3), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1.P (R12)(R3), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1.P (R12)(R3), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1.P (R12)(R3), [V12.S4, V13.S4, V14.S4, V15.S4]

step:
	VLD1.P (R9)(R6), [V16.S4, V17.S4, V18.S4, V19.S4]
	MOVD   R8, R13
	FLOAT_ROW(0, 1, 2, 3)
	FLOAT_ROW(4, 5, 6, 7)
	FLOAT_ROW(8, 9, 10, 11)
	FLOAT_ROW(12, 13, 14, 15)
	ADD    R5, R8
	SUBS   $1, R10
	BNE    step
	ADD    R7, R0, R12
	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], (R12)(R3)
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], (R12)(R3)
	VST1.P [V8.S4, V9.S4, V10.S4, V11.S4], (R12)(R3)
	VST1.P [V12.S4, V13.S4, V14.S4, V15.S4], (R12)(R3)
	ADD    $64, R7
	CMP    $256, R7
	BNE    strip
	RET
