#include "textflag.h"

// The quarter of c is kept in registers, four for each row. Each turn of the
// loop adds one column of a times one row of the panel. Steps are in bytes.
#define ROW(at, v, c0, c1, c2, c3) \
	VLD1R (at), [v.S4]; \
	ADD R4, at; \
	VFMLA V16.S4, v.S4, c0.S4; \
	VFMLA V17.S4, v.S4, c1.S4; \
	VFMLA V18.S4, v.S4, c2.S4; \
	VFMLA V19.S4, v.S4, c3.S4

// func quarterNEON(c *float32, cRow int, a *float32, aRow, aCol int, panel *float32, depth int)
TEXT ·quarterNEON(SB), NOSPLIT, $0-56
	MOVD c+0(FP), R0
	MOVD cRow+8(FP), R1
	MOVD a+16(FP), R2
	MOVD aRow+24(FP), R3
	MOVD aCol+32(FP), R4
	MOVD panel+40(FP), R5
	MOVD depth+48(FP), R6

	// The other rows of a are at R7 to R9, and those of c at R10 to R12.
	ADD R3, R2, R7
	ADD R3, R7, R8
	ADD R3, R8, R9
	ADD R1, R0, R10
	ADD R1, R10, R11
	ADD R1, R11, R12
	VLD1 (R0), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1 (R10), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1 (R11), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1 (R12), [V12.S4, V13.S4, V14.S4, V15.S4]

column:
	VLD1 (R5), [V16.S4, V17.S4, V18.S4, V19.S4]
	ADD  $128, R5
	ROW(R2, V20, V0, V1, V2, V3)
	ROW(R7, V21, V4, V5, V6, V7)
	ROW(R8, V22, V8, V9, V10, V11)
	ROW(R9, V23, V12, V13, V14, V15)
	SUBS $1, R6
	BNE  column

	VST1 [V0.S4, V1.S4, V2.S4, V3.S4], (R0)
	VST1 [V4.S4, V5.S4, V6.S4, V7.S4], (R10)
	VST1 [V8.S4, V9.S4, V10.S4, V11.S4], (R11)
	VST1 [V12.S4, V13.S4, V14.S4, V15.S4], (R12)
	RET
