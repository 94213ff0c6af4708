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
