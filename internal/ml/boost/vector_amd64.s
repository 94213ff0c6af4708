#include "textflag.h"

// ASK marks in y the rows that go right at a node. DI points to the tree's nodes, and SI to the columns.
#define ASK(node, y) MOVBLZX (8*(node))(DI), AX; SHLL $5, AX; VBROADCASTSS (8*(node)+4)(DI), y; VCMPPS $1, (SI)(AX*1), y, y

// ASK_2 is ASK at whichever of two neighbouring nodes a row has reached by its last turn, and ASK_4 by its last two.
#define ASK_2(node, last, y) ASK(node, y); ASK(node+1, Y8); VBLENDVPS last, Y8, y, y
#define ASK_4(node, before, last, y) ASK_2(node, last, y); ASK_2(node+2, last, Y9); VBLENDVPS before, Y9, y, y

// TREE leaves each row's leaf in y, and moves on. Y1 to Y4 hold the turns, of which the last three pick among eight leaves.
#define TREE(y) \
	ASK(1, Y1); ASK_2(2, Y1, Y2); ASK_4(4, Y1, Y2, Y3); \
	ASK_4(8, Y2, Y3, Y4); ASK_4(12, Y2, Y3, Y5); VBLENDVPS Y1, Y5, Y4, Y4; \
	VPADDD Y2, Y2, Y2; VPADDD Y3, Y2, Y2; VPADDD Y2, Y2, Y2; VPADDD Y4, Y2, Y2; VPABSD Y2, Y2; \
	VPERMPS (DX), Y2, Y3; VPERMPS 32(DX), Y2, Y4; VBLENDVPS Y1, Y4, Y3, y; \
	ADDQ $128, DI; ADDQ $64, DX

// The trees are added in fours, as Forest.sum adds them.
TEXT ·sumTreesAVX2(SB), NOSPLIT, $0-68
	MOVQ         nodes_base+8(FP), DI
	MOVQ         nodes_len+16(FP), CX
	MOVQ         leaves_base+32(FP), DX
	MOVQ         rows+56(FP), SI
	VBROADCASTSS bias+64(FP), Y0

four:
	TREE(Y6)
	TREE(Y7)
	VADDPS  Y7, Y6, Y6
	TREE(Y7)
	VADDPS  Y7, Y6, Y6
	TREE(Y7)
	VADDPS  Y7, Y6, Y6
	VADDPS  Y6, Y0, Y0
	SUBQ    $64, CX
	JG      four
	MOVQ    sums+0(FP), AX
	VMOVUPS Y0, (AX)
	VZEROUPPER
	RET
