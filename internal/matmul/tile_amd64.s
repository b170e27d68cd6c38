#include "textflag.h"

// Both functions keep their part of the product in registers, two for each row.
// Each turn of the loop adds one column of a times one row of the panel.
//
// DI is c and R8 its row step; SI is a, R9 its row step, R11 thrice that and R10
// its column step; BX is the panel, and CX counts down. Steps are in bytes.
#define ARGUMENTS \
	MOVQ c+0(FP), DI; \
	MOVQ cRow+8(FP), R8; \
	MOVQ a+16(FP), SI; \
	MOVQ aRow+24(FP), R9; \
	MOVQ aCol+32(FP), R10; \
	MOVQ panel+40(FP), BX; \
	MOVQ depth+48(FP), CX; \
	LEAQ (R9)(R9*2), R11

#define ZERO512(left, right) \
	VPXORD left, left, left; \
	VPXORD right, right, right

#define ROW512(at, left, right) \
	VBROADCASTSS at, Z18; \
	VFMADD231PS Z16, Z18, left; \
	VFMADD231PS Z17, Z18, right

#define ROW256(at, left, right) \
	VBROADCASTSS at, Y10; \
	VFMADD231PS Y8, Y10, left; \
	VFMADD231PS Y9, Y10, right

#define STORE(left, right, bytes) \
	VADDPS (DI), left, left; \
	VADDPS bytes(DI), right, right; \
	VMOVUPS left, (DI); \
	VMOVUPS right, bytes(DI); \
	ADDQ R8, DI

// func tileAVX512(c *float32, cRow int, a *float32, aRow, aCol int, panel *float32, depth int)
TEXT ·tileAVX512(SB), NOSPLIT, $0-56
	ARGUMENTS
	LEAQ (SI)(R9*4), DX // the fifth row of a
	ZERO512(Z0, Z1)
	ZERO512(Z2, Z3)
	ZERO512(Z4, Z5)
	ZERO512(Z6, Z7)
	ZERO512(Z8, Z9)
	ZERO512(Z10, Z11)
	ZERO512(Z12, Z13)
	ZERO512(Z14, Z19)

column:
	VMOVUPS (BX), Z16
	VMOVUPS 64(BX), Z17
	ROW512((SI), Z0, Z1)
	ROW512((SI)(R9*1), Z2, Z3)
	ROW512((SI)(R9*2), Z4, Z5)
	ROW512((SI)(R11*1), Z6, Z7)
	ROW512((DX), Z8, Z9)
	ROW512((DX)(R9*1), Z10, Z11)
	ROW512((DX)(R9*2), Z12, Z13)
	ROW512((DX)(R11*1), Z14, Z19)
	ADDQ R10, SI
	ADDQ R10, DX
	ADDQ $128, BX
	DECQ CX
	JNZ  column

	STORE(Z0, Z1, 64)
	STORE(Z2, Z3, 64)
	STORE(Z4, Z5, 64)
	STORE(Z6, Z7, 64)
	STORE(Z8, Z9, 64)
	STORE(Z10, Z11, 64)
	STORE(Z12, Z13, 64)
	STORE(Z14, Z19, 64)
	VZEROUPPER
	RET

// func quarterAVX2(c *float32, cRow int, a *float32, aRow, aCol int, panel *float32, depth int)
TEXT ·quarterAVX2(SB), NOSPLIT, $0-56
	ARGUMENTS
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	VXORPS Y4, Y4, Y4
	VXORPS Y5, Y5, Y5
	VXORPS Y6, Y6, Y6
	VXORPS Y7, Y7, Y7

column:
	VMOVUPS (BX), Y8
	VMOVUPS 32(BX), Y9
	ROW256((SI), Y0, Y1)
	ROW256((SI)(R9*1), Y2, Y3)
	ROW256((SI)(R9*2), Y4, Y5)
	ROW256((SI)(R11*1), Y6, Y7)
	ADDQ R10, SI
	ADDQ $128, BX
	DECQ CX
	JNZ  column

	STORE(Y0, Y1, 32)
	STORE(Y2, Y3, 32)
	STORE(Y4, Y5, 32)
	STORE(Y6, Y7, 32)
	VZEROUPPER
	RET
