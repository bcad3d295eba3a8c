//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// These are the routines of avx2_amd64.s, sixteen bytes at a time. That file
// explains the tables.

#define TABLE(name, offset, low, high) \
	DATA name+offset(SB)/8, low; \
	DATA name+(offset+8)(SB)/8, high

TABLE(classTables<>, 0, $0x1343030303130303, $0x03032283030A0A03)  // by the low nibble
TABLE(classTables<>, 16, $0x0000000080500229, $0x0000000000000000) // by the high nibble
TABLE(classTables<>, 32, $0x8040201008040201, $0x8040201008040201) // each byte's bit in a bitmap
GLOBL classTables<>(SB), RODATA|NOPTR, $48

#define TEXT_CLASSES $0xE0
#define ILLEGAL_CLASSES $0x03

TABLE(utf8Tables<>, 0, $0x0202020202020202, $0x4915012180808080)  // the first byte's high nibble
TABLE(utf8Tables<>, 16, $0xCBCBCB8B8383A3E7, $0xCBCBDBCBCBCBCBCB) // its low nibble
TABLE(utf8Tables<>, 32, $0x0101010101010101, $0x01010101BABAAEE6) // the second byte's high nibble
GLOBL utf8Tables<>(SB), RODATA|NOPTR, $48

// LOAD_UTF8 fills V24 to V27 for BAD_UTF8. It destroys R15.
#define LOAD_UTF8 \
	MOVD  $utf8Tables<>(SB), R15; \
	VLD1  (R15), [V25.B16, V26.B16, V27.B16]; \
	VMOVI $0x0F, V24.B16

// AT_LEAST sets the bytes of v that are c or more to all ones in out, and clears the others.
#define AT_LEAST(c, v, out) \
	VMOVI c, out.B16; \
	VUMAX v.B16, out.B16, out.B16; \
	VCMEQ v.B16, out.B16, out.B16

// EQUALS is AT_LEAST for the bytes that are c.
#define EQUALS(c, v, out) \
	VMOVI c, out.B16; \
	VCMEQ v.B16, out.B16, out.B16

// BAD_UTF8 adds bits to V29 where the bytes in v, which follow those in before,
// are invalid or complete U+FFFE or U+FFFF. It destroys V5 to V10.
#define BAD_UTF8(v, before) \
	VEXT  $15, v.B16, before.B16, V5.B16; /* one place earlier */ \
	VEXT  $14, v.B16, before.B16, V6.B16; /* two */ \
	VEXT  $13, v.B16, before.B16, V7.B16; /* three */ \
	AT_LEAST($0xF0, V7, V8); \
	AT_LEAST($0xE0, V6, V9); \
	VORR  V9.B16, V8.B16, V8.B16; \
	VSHL  $7, V8.B16, V8.B16; /* third or fourth byte */ \
	VUSHR $4, V5.B16, V9.B16; \
	VTBL  V9.B16, [V25.B16], V9.B16; \
	VAND  V24.B16, V5.B16, V10.B16; \
	VTBL  V10.B16, [V26.B16], V10.B16; \
	VAND  V10.B16, V9.B16, V9.B16; \
	VUSHR $4, v.B16, V10.B16; \
	VTBL  V10.B16, [V27.B16], V10.B16; \
	VAND  V10.B16, V9.B16, V9.B16; \
	VEOR  V8.B16, V9.B16, V9.B16; \
	VORR  V9.B16, V29.B16, V29.B16; \
	EQUALS($0xEF, V6, V8); \
	EQUALS($0xBF, V5, V9); \
	VAND  V9.B16, V8.B16, V8.B16; \
	VUSHR $1, v.B16, V10.B16; \
	EQUALS($0x5F, V10, V9); \
	VAND  V9.B16, V8.B16, V8.B16; /* EF BF BE or EF BF BF */ \
	VORR  V8.B16, V29.B16, V29.B16

// EITHER_HALF puts the OR of v's two words in R15. It destroys R16.
#define EITHER_HALF(v) \
	VMOV v.D[0], R15; \
	VMOV v.D[1], R16; \
	ORR  R16, R15, R15

// MARK leaves in text, value and line each byte's bit of that bitmap, for the
// bytes in v, which follow those in before. It adds their classes to V28, and
// destroys V14, V15 and V30.
#define MARK(v, before, text, value, line) \
	VUSHR  $4, v.B16, V14.B16; \
	VTBL   V14.B16, [V17.B16], V14.B16; \
	VAND   V24.B16, v.B16, V15.B16; \
	VTBL   V15.B16, [V16.B16], V15.B16; \
	VAND   V15.B16, V14.B16, V14.B16; \
	VORR   V14.B16, V28.B16, V28.B16; \
	VCMTST V14.B16, V14.B16, value.B16; \
	VAND   V18.B16, value.B16, value.B16; /* Value */ \
	VCMTST V23.B16, V14.B16, text.B16; \
	VEXT   $15, v.B16, before.B16, V30.B16; \
	VEXT   $14, v.B16, before.B16, V14.B16; \
	VCMEQ  V19.B16, V14.B16, V14.B16; \
	VCMEQ  V19.B16, V30.B16, V15.B16; \
	VAND   V15.B16, V14.B16, V14.B16; \
	VCMEQ  V20.B16, v.B16, V15.B16; \
	VAND   V15.B16, V14.B16, V14.B16; \
	VORR   V14.B16, text.B16, text.B16; \
	VAND   V18.B16, text.B16, text.B16; /* Text */ \
	VCMEQ  V21.B16, V30.B16, V14.B16; \
	VCMEQ  V22.B16, v.B16, V15.B16; \
	VAND   V15.B16, V14.B16, V14.B16; \
	VEOR   V15.B16, V14.B16, V14.B16; /* LF, but not after CR */ \
	VCMEQ  V21.B16, v.B16, line.B16; \
	VORR   V14.B16, line.B16, line.B16; \
	VAND   V18.B16, line.B16, line.B16 /* Line */

// STORE_MARKS adds up the bits of one bitmap, which have been added in pairs in
// first and second, and stores its word at out, which it advances.
#define STORE_MARKS(first, second, out) \
	VADDP  second.B16, first.B16, first.B16; \
	VADDP  first.B16, first.B16, first.B16; \
	VST1.P [first.B8], 8(out)

// func classifyVector(src *byte, blocks int, text, value, line *byte) bool
TEXT ·classifyVector(SB), NOSPLIT, $0-41
	MOVD  src+0(FP), R0
	MOVD  blocks+8(FP), R1
	MOVD  text+16(FP), R2
	MOVD  value+24(FP), R3
	MOVD  line+32(FP), R4
	MOVD  $classTables<>(SB), R5
	VLD1  (R5), [V16.B16, V17.B16, V18.B16]
	VMOVI $0x5D, V19.B16 // ']'
	VMOVI $0x3E, V20.B16 // '>'
	VMOVI $0x0D, V21.B16
	VMOVI $0x0A, V22.B16
	VMOVI TEXT_CLASSES, V23.B16
	LOAD_UTF8
	VMOVI $0, V28.B16
	VMOVI $0, V29.B16

	// V4 ends with the bytes before the block.
	VMOVI $0, V4.B16
	MOVBU -3(R0), R5
	VMOV  R5, V4.B[13]
	MOVHU -2(R0), R5
	VMOV  R5, V4.H[7]

block:
	VLD1.P const_Block(R0), [V0.B16, V1.B16, V2.B16, V3.B16]
	MARK(V0, V4, V5, V6, V7)
	MARK(V1, V0, V8, V9, V10)
	VADDP  V8.B16, V5.B16, V11.B16
	VADDP  V9.B16, V6.B16, V12.B16
	VADDP  V10.B16, V7.B16, V13.B16
	MARK(V2, V1, V5, V6, V7)
	MARK(V3, V2, V8, V9, V10)
	VADDP  V8.B16, V5.B16, V5.B16
	VADDP  V9.B16, V6.B16, V6.B16
	VADDP  V10.B16, V7.B16, V7.B16
	STORE_MARKS(V11, V5, R2)
	STORE_MARKS(V12, V6, R3)
	STORE_MARKS(V13, V7, R4)

	// The byte before the block counts: it may leave a character open.
	VEXT $15, V0.B16, V4.B16, V5.B16
	VORR V0.B16, V5.B16, V5.B16
	VORR V2.B16, V1.B16, V6.B16
	VORR V3.B16, V5.B16, V5.B16
	VORR V6.B16, V5.B16, V5.B16
	EITHER_HALF(V5)
	TST  $0x8080808080808080, R15
	BEQ  next
	BAD_UTF8(V0, V4)
	BAD_UTF8(V1, V0)
	BAD_UTF8(V2, V1)
	BAD_UTF8(V3, V2)

next:
	VMOV V3.B16, V4.B16
	SUBS $1, R1
	BNE  block

	VMOVI ILLEGAL_CLASSES, V5.B16
	VAND  V5.B16, V28.B16, V28.B16
	VORR  V28.B16, V29.B16, V29.B16
	EITHER_HALF(V29)
	CMP   $0, R15
	CSET  EQ, R15
	MOVB  R15, ret+40(FP)
	RET

// CONTINUATIONS turns each continuation byte of v into -1, and the others into 0.
#define CONTINUATIONS(v) \
	VUSHR $6, v.B16, v.B16; \
	VCMEQ V4.B16, v.B16, v.B16

// func countCharsVector(b []byte) int
TEXT ·countCharsVector(SB), NOSPLIT, $0-32
	MOVD  b_base+0(FP), R0
	MOVD  b_len+8(FP), R1
	MOVD  $0, R2
	VMOVI $2, V4.B16
	VMOVI $4, V5.B16
	B     next

block:
	VLD1.P  const_Block(R0), [V0.B16, V1.B16, V2.B16, V3.B16]
	CONTINUATIONS(V0)
	CONTINUATIONS(V1)
	CONTINUATIONS(V2)
	CONTINUATIONS(V3)
	VADD    V1.B16, V0.B16, V0.B16
	VADD    V3.B16, V2.B16, V2.B16
	VADD    V2.B16, V0.B16, V0.B16
	VADD    V5.B16, V0.B16, V0.B16 // each lane counts the characters among its four bytes
	VUADDLV V0.B16, V0
	VMOV    V0.H[0], R3
	ADD     R3, R2

next:
	SUBS $const_Block, R1
	BGE  block
	MOVD R2, ret+24(FP)
	RET

// func escapeVector(dst []byte, s string, e *escaping) (written, read int)
//
// R1 is always at the start of a character, which belongs at R0. R2 and R3 are
// the last values of R0 and R1 that allow another step.
TEXT ·escapeVector(SB), NOSPLIT, $0-64
	MOVD  dst_base+0(FP), R0
	MOVD  dst_len+8(FP), R2
	MOVD  s_base+24(FP), R1
	MOVD  s_len+32(FP), R3
	MOVD  e+40(FP), R4
	ADD   R0, R2
	SUB   $const_escapeRoom, R2
	ADD   R1, R3
	SUB   $const_vector, R3
	ADD   $escaping_markup, R4, R5
	VLD1  (R5), [V16.B16]
	ADD   $escaping_plain, R4, R5
	VLD1  (R5), [V17.B16]
	ADD   $escaping_output, R4
	LOAD_UTF8
	VMOVI $0x1F, V18.B16
	VMOVI $0, V19.B16
	VMOVI $0, V29.B16

step:
	CMP R3, R1
	BHI done
	CMP R2, R0
	BHI done

	// R5 is the step's length.
	VLD1 (R1), [V0.B16]
	VST1 [V0.B16], (R0)
	MOVD $16, R5
	EITHER_HALF(V0)
	TST  $0x8080808080808080, R15
	BNE  notASCII

checked:
	// V1 marks the bytes that cannot be copied, and R6 becomes the index of the first.
	VAND  V24.B16, V0.B16, V3.B16
	VUMIN V18.B16, V0.B16, V1.B16
	VCMEQ V0.B16, V1.B16, V1.B16
	VTBL  V3.B16, [V17.B16], V2.B16
	VCMEQ V0.B16, V2.B16, V2.B16
	VEOR  V2.B16, V1.B16, V1.B16 // a plain control is a control
	VTBL  V3.B16, [V16.B16], V2.B16
	VCMEQ V0.B16, V2.B16, V2.B16
	VORR  V2.B16, V1.B16, V1.B16
	MOVD  $0, R6
	VMOV  V1.D[0], R7
	CBNZ  R7, replace
	MOVD  $8, R6
	VMOV  V1.D[1], R7
	CBNZ  R7, replace
	ADD   R5, R0
	ADD   R5, R1
	B     step

replace:
	RBIT  R7, R7
	CLZ   R7, R7
	ADD   R7>>3, R6
	ADD   R6, R0
	ADD   R6, R1
	MOVBU (R1), R7
	MOVD  (R4)(R7<<3), R7
	CBZ   R7, done // illegal
	MOVD  R7, (R0)
	ADD   R7>>56, R0
	ADD   $1, R1
	B     step

notASCII:
	BAD_UTF8(V0, V19)
	EITHER_HALF(V29)
	CBNZ  R15, done
	MOVBU 15(R1), R7
	TBZ   $7, R7, checked

	// A last character that is not ASCII may be cut off: leave it to the next step.
lastCharacter:
	SUB   $1, R5
	MOVBU (R1)(R5), R7
	TBZ   $6, R7, lastCharacter
	B     checked

done:
	MOVD dst_base+0(FP), R2
	MOVD s_base+24(FP), R3
	SUB  R2, R0
	SUB  R3, R1
	MOVD R0, written+48(FP)
	MOVD R1, read+56(FP)
	RET

// func unescapeVector(dst, buf, marks []byte, i int) (written, end int)
//
// R4 is the next byte to copy, and R5 where the search for marks goes on. R1 is
// the last value of R0 that leaves room for a block.
TEXT ·unescapeVector(SB), NOSPLIT, $0-96
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1
	MOVD buf_base+24(FP), R2
	MOVD marks_base+48(FP), R3
	MOVD i+72(FP), R4
	ADD  R0, R1
	SUB  $const_Block, R1
	MOVD $·entities(SB), R6
	MOVD $entity__size, R13
	MOVD R4, R5

step:
	CMP R1, R0
	BHI done

	// Copy a block, and count of it what precedes the next mark or the stride's end.
	LSR  $3, R5, R7
	AND  $7, R5, R8
	MOVD (R3)(R7), R7
	LSR  R8, R7
	ORR  $(1<<const_MarkStride), R7
	RBIT R7, R7
	CLZ  R7, R7
	ADD  R2, R4, R8
	VLD1 (R8), [V0.B16, V1.B16, V2.B16, V3.B16]
	VST1 [V0.B16, V1.B16, V2.B16, V3.B16], (R0)
	ADD  R7, R5
	SUB  R4, R0
	ADD  R5, R0
	MOVD R5, R4

	// R9 is all ones at a mark. With none, what follows comes to nothing.
	CMP   $const_MarkStride, R7
	CSETM LO, R9
	SUB   R9, R5
	MOVD  (R2)(R4), R7
	LSR   $8, R7, R8
	ADD   R7>>16, R8
	AND   $31, R8
	MADD  R13, R6, R8, R8
	MOVD  entity_mask(R8), R10
	MOVD  entity_spelling(R8), R11
	AND   R10, R7
	EOR   R11, R7
	TST   R9, R7
	BNE   done
	MOVBU entity_char(R8), R10
	MOVB  R10, (R0)
	SUB   R9, R0
	MOVBU entity_size(R8), R10
	AND   R9, R10
	ADD   R10, R4
	B     step

done:
	MOVD dst_base+0(FP), R1
	SUB  R1, R0
	MOVD R0, written+80(FP)
	MOVD R4, end+88(FP)
	RET
