// These write one row of an AVX2 strip at AX, and move on by the stride R8.
// R10 points to the scales, R11 to the biases, and BX is the strip's offset in bytes.
#define STORE256(a, b) VMOVUPS a, (AX); VMOVUPS b, 32(AX); ADDQ R8, AX
#define SCALE256(offset, a) VCVTDQ2PS a, a; VMULPS offset(R10)(BX*1), a, a; VADDPS offset(R11)(BX*1), a, a
#define FINISH256(a, b) SCALE256(0, a); SCALE256(32, b); STORE256(a, b)
