#include "textflag.h"

TEXT ·skipFarAVX512(SB), NOSPLIT, $0-48
	MOVQ         signatures_base+0(FP), SI
	MOVQ         signatures_len+8(FP), CX
	VPBROADCASTQ set+24(FP), Z0
	VPBROADCASTQ limit+32(FP), Z1
	ANDQ         $-8, CX
	XORQ         AX, AX

step:
	CMPQ     AX, CX
	JGE      done
	VPXORQ   (SI)(AX*8), Z0, Z2
	VPOPCNTQ Z2, Z2
	VPCMPQ   $2, Z1, Z2, K1 // at most the limit
	KMOVW    K1, DX
	TESTL    DX, DX
	JNZ      found
	ADDQ     $8, AX
	JMP      step

found:
	BSFL DX, DX
	ADDQ DX, AX

done:
	MOVQ AX, ret+40(FP)
	VZEROUPPER
	RET

// The number of bits in each value of four bits.
DATA bitCounts<>+0(SB)/8, $0x0302020102010100
DATA bitCounts<>+8(SB)/8, $0x0403030203020201
GLOBL bitCounts<>(SB), RODATA|NOPTR, $16

// FAR leaves in mask a bit for each of four signatures that is over the limit.
#define FAR(offset, mask) \
	VPXOR offset(SI)(AX*8), Y0, Y5; VPSRLW $4, Y5, Y6; VPAND Y3, Y5, Y5; VPAND Y3, Y6, Y6; \
	VPSHUFB Y5, Y2, Y5; VPSHUFB Y6, Y2, Y6; VPADDB Y5, Y6, Y5; VPSADBW Y4, Y5, Y5; \
	VPCMPGTQ Y1, Y5, Y5; VMOVMSKPD Y5, mask

TEXT ·skipFarAVX2(SB), NOSPLIT, $0-48
	MOVQ           signatures_base+0(FP), SI
	MOVQ           signatures_len+8(FP), CX
	VPBROADCASTQ   set+24(FP), Y0
	VPBROADCASTQ   limit+32(FP), Y1
	VBROADCASTI128 bitCounts<>(SB), Y2
	MOVL           $15, AX
	VMOVD          AX, X3
	VPBROADCASTB   X3, Y3
	VPXOR          Y4, Y4, Y4
	ANDQ           $-8, CX
	XORQ           AX, AX

step:
	CMPQ AX, CX
	JGE  done
	FAR(0, DX)
	FAR(32, BX)
	SHLL $4, BX
	ORL  BX, DX
	XORL $255, DX
	JNZ  found
	ADDQ $8, AX
	JMP  step

found:
	BSFL DX, DX
	ADDQ DX, AX

done:
	MOVQ AX, ret+40(FP)
	VZEROUPPER
	RET
