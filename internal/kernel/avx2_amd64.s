//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// TABLE defines sixteen bytes, little-endian, in both halves of a vector.
#define TABLE(name, low, high) \
	DATA name+0(SB)/8, low; \
	DATA name+8(SB)/8, high; \
	DATA name+16(SB)/8, low; \
	DATA name+24(SB)/8, high; \
	GLOBL name(SB), RODATA|NOPTR, $32

#define SPLAT(name, word) TABLE(name, word, word)

SPLAT(x01<>, $0x0101010101010101)
SPLAT(x0A<>, $0x0A0A0A0A0A0A0A0A)
SPLAT(x0D<>, $0x0D0D0D0D0D0D0D0D)
SPLAT(x0F<>, $0x0F0F0F0F0F0F0F0F)
SPLAT(x1F<>, $0x1F1F1F1F1F1F1F1F)
SPLAT(x3E<>, $0x3E3E3E3E3E3E3E3E)
SPLAT(x5D<>, $0x5D5D5D5D5D5D5D5D)
SPLAT(x60<>, $0x6060606060606060)
SPLAT(x70<>, $0x7070707070707070)
SPLAT(x7F<>, $0x7F7F7F7F7F7F7F7F)
SPLAT(x80<>, $0x8080808080808080)
SPLAT(xBF<>, $0xBFBFBFBFBFBFBFBF)
SPLAT(xEF<>, $0xEFEFEFEFEFEFEFEF)

// A byte's class is the AND of the entries for its two nibbles:
//
//	80 '<'    20 CR       08 tab, LF    01 the other bytes up to 0F
//	40 '&'    10 quotes   02 10 to 1F
//
// So a Text mark is a class of 20 or more, and a Value mark is any class.
TABLE(classLow<>, $0x1343030303130303, $0x03032283030A0A03)
TABLE(classHigh<>, $0x0000000080500229, $0x0000000000000000)
#define ILLEGAL_CLASSES $0x0303030303030303

// UTF-8 is checked by the method of Keiser and Lemire. The AND of the entries
// for three nibbles (both of a byte, the high one of the next) says what is
// wrong with that pair:
//
//	01 lead, no continuation       10 surrogate: ED, A0-BF
//	02 ASCII, continuation         20 overlong: C0-C1
//	04 overlong: E0, 80-9F         40 overlong or too large: F0 or F5-FF, 80-8F
//	08 too large: F4-FF, 90-BF     80 two continuations
//
// The last must hold exactly in the third and fourth bytes of a character.
TABLE(firstHigh<>, $0x0202020202020202, $0x4915012180808080)
TABLE(firstLow<>, $0xCBCBCB8B8383A3E7, $0xCBCBDBCBCBCBCBCB)
TABLE(secondHigh<>, $0x0101010101010101, $0x01010101BABAAEE6)

// BAD_UTF8 leaves Y2 non-zero where the bytes in v are invalid or complete
// U+FFFE or U+FFFF. Y2, Y3 and Y4 hold the bytes one, two and three places
// earlier. It needs 0F in Y15 and destroys Y3 to Y6.
#define BAD_UTF8(v) \
	VPSUBUSB x70<>(SB), Y4, Y4; \
	VPSUBUSB x60<>(SB), Y3, Y5; \
	VPOR     Y5, Y4, Y4; \
	VPAND    x80<>(SB), Y4, Y4; /* third or fourth byte */ \
	VPCMPEQB xEF<>(SB), Y3, Y3; \
	VPOR     x01<>(SB), v, Y5; \
	VPCMPEQB xBF<>(SB), Y5, Y5; \
	VPAND    Y5, Y3, Y3; \
	VPCMPEQB xBF<>(SB), Y2, Y5; \
	VPAND    Y5, Y3, Y3; /* EF BF BE or EF BF BF */ \
	VPSRLW   $4, Y2, Y5; \
	VPAND    Y15, Y5, Y5; \
	VMOVDQU  firstHigh<>(SB), Y6; \
	VPSHUFB  Y5, Y6, Y5; \
	VPAND    Y15, Y2, Y2; \
	VMOVDQU  firstLow<>(SB), Y6; \
	VPSHUFB  Y2, Y6, Y2; \
	VPAND    Y5, Y2, Y2; \
	VPSRLW   $4, v, Y5; \
	VPAND    Y15, Y5, Y5; \
	VMOVDQU  secondHigh<>(SB), Y6; \
	VPSHUFB  Y5, Y6, Y5; \
	VPAND    Y5, Y2, Y2; \
	VPXOR    Y4, Y2, Y2; \
	VPOR     Y3, Y2, Y2

// MARK writes the marks at offset out for the bytes v at offset in, and adds
// their classes to Y7. It leaves the bytes one place earlier in Y2.
#define MARK(v, in, out) \
	VPSRLW    $4, v, Y3; \
	VPAND     Y15, Y3, Y3; \
	VPSHUFB   Y3, Y13, Y3; \
	VPSHUFB   v, Y14, Y4; \
	VPAND     Y4, Y3, Y3; \
	VPOR      Y3, Y7, Y7; \
	VPADDUSB  x7F<>(SB), Y3, Y4; \
	VPMOVMSKB Y4, AX; \
	MOVL      AX, out(R9)(DX*8); /* Value */ \
	VMOVDQU   (in-1)(SI), Y2; \
	VPCMPEQB  Y12, Y2, Y4; \
	VPCMPEQB  (in-2)(SI), Y12, Y5; \
	VPAND     Y5, Y4, Y4; \
	VPCMPEQB  Y11, v, Y5; \
	VPAND     Y5, Y4, Y4; \
	VPADDUSB  x60<>(SB), Y3, Y3; \
	VPOR      Y4, Y3, Y3; \
	VPMOVMSKB Y3, AX; \
	MOVL      AX, out(R8)(DX*8); /* Text */ \
	VPCMPEQB  Y10, Y2, Y3; \
	VPCMPEQB  Y9, v, Y4; \
	VPANDN    Y4, Y3, Y3; \
	VPCMPEQB  Y10, v, Y4; \
	VPOR      Y4, Y3, Y3; \
	VPMOVMSKB Y3, AX; \
	MOVL      AX, out(R10)(DX*8) /* Line */

// CHECK adds to Y8 what is wrong with the UTF-8 in the bytes v at offset in.
#define CHECK(v, in) \
	VMOVDQU (in-1)(SI), Y2; \
	VMOVDQU (in-2)(SI), Y3; \
	VMOVDQU (in-3)(SI), Y4; \
	BAD_UTF8(v); \
	VPOR    Y2, Y8, Y8

// func classifyVector(src *byte, blocks int, text, value, line *byte) bool
TEXT ·classifyVector(SB), NOSPLIT, $0-41
	MOVQ    src+0(FP), SI
	MOVQ    blocks+8(FP), CX
	MOVQ    text+16(FP), R8
	MOVQ    value+24(FP), R9
	MOVQ    line+32(FP), R10
	XORL    DX, DX
	VMOVDQU x0F<>(SB), Y15
	VMOVDQU classLow<>(SB), Y14
	VMOVDQU classHigh<>(SB), Y13
	VMOVDQU x5D<>(SB), Y12
	VMOVDQU x3E<>(SB), Y11
	VMOVDQU x0D<>(SB), Y10
	VMOVDQU x0A<>(SB), Y9
	VPXOR   Y8, Y8, Y8
	VPXOR   Y7, Y7, Y7

	PCALIGN $32

block:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	MARK(Y1, 32, 4)
	MARK(Y0, 0, 0)

	// The byte before the block counts: it may leave a character open.
	VPOR      Y0, Y2, Y2
	VPOR      Y1, Y2, Y2
	VPMOVMSKB Y2, AX
	TESTL     AX, AX
	JNZ       notASCII

next:
	ADDQ $const_Block, SI
	INCQ DX
	CMPQ DX, CX
	JB   block

	MOVQ         ILLEGAL_CLASSES, AX
	VMOVQ        AX, X0
	VPBROADCASTQ X0, Y0
	VPAND        Y0, Y7, Y7
	VPOR         Y7, Y8, Y8
	VPTEST       Y8, Y8
	SETEQ        ret+40(FP)
	VZEROUPPER
	RET

notASCII:
	CHECK(Y0, 0)
	CHECK(Y1, 32)
	JMP next

// func countCharsVector(b []byte) int
TEXT ·countCharsVector(SB), NOSPLIT, $0-32
	MOVQ    b_base+0(FP), SI
	MOVQ    b_len+8(FP), CX
	XORL    DX, DX
	VMOVDQU xBF<>(SB), Y2
	JMP     next

	// As signed numbers, continuation bytes are the lowest: up to BF.
block:
	VMOVDQU   (SI), Y0
	VMOVDQU   32(SI), Y1
	VPCMPGTB  Y2, Y0, Y0
	VPCMPGTB  Y2, Y1, Y1
	VPMOVMSKB Y0, AX
	VPMOVMSKB Y1, BX
	POPCNTL   AX, AX
	POPCNTL   BX, BX
	ADDQ      BX, AX
	ADDQ      AX, DX
	ADDQ      $const_Block, SI

next:
	SUBQ $const_Block, CX
	JGE  block
	MOVQ DX, ret+24(FP)
	VZEROUPPER
	RET

// func escapeVector(dst []byte, s string, e *escaping) (written, read int)
//
// SI is always at the start of a character, and byte i after it belongs at
// DI+i. R8 and R9 are the last values of SI and DI that allow another step.
TEXT ·escapeVector(SB), NOSPLIT, $0-64
	MOVQ           dst_base+0(FP), DI
	MOVQ           dst_len+8(FP), R9
	MOVQ           s_base+24(FP), SI
	MOVQ           s_len+32(FP), R8
	MOVQ           e+40(FP), R10
	LEAQ           -const_vector(SI)(R8*1), R8
	LEAQ           -const_escapeRoom(DI)(R9*1), R9
	VMOVDQU        x0F<>(SB), Y15
	VMOVDQU        x1F<>(SB), Y14
	VBROADCASTI128 escaping_markup(R10), Y13
	VBROADCASTI128 escaping_plain(R10), Y12

step:
	CMPQ SI, R8
	JA   done
	CMPQ DI, R9
	JA   done

	// BX marks the bytes that cannot be copied; CX is the step's length.
	VMOVDQU   (SI), Y0
	VMOVDQU   Y0, (DI)
	VPMINUB   Y14, Y0, Y1
	VPCMPEQB  Y0, Y1, Y1
	VPSHUFB   Y0, Y12, Y2
	VPCMPEQB  Y0, Y2, Y2
	VPANDN    Y1, Y2, Y1
	VPSHUFB   Y0, Y13, Y2
	VPCMPEQB  Y0, Y2, Y2
	VPOR      Y2, Y1, Y1
	VPMOVMSKB Y1, BX
	VPMOVMSKB Y0, AX
	MOVL      $const_vector, CX
	TESTL     AX, AX
	JNZ       notASCII

checked:
	TESTL BX, BX
	JNZ   replace

advance:
	ADDQ CX, SI
	ADDQ CX, DI
	JMP  step

replace:
	TZCNTL  BX, DX
	MOVBLZX (SI)(DX*1), AX
	MOVQ    escaping_output(R10)(AX*8), AX
	TESTQ   AX, AX
	JZ      illegal
	MOVQ    AX, (DI)(DX*1)
	SHRQ    $56, AX
	LEAQ    -1(DI)(AX*1), DI

	// Copy what follows the reference to its new place, if both sides allow.
	LEAQ    1(SI)(DX*1), AX
	CMPQ    AX, R8
	JA      cutShort
	CMPQ    DI, R9
	JA      cutShort
	VMOVDQU (AX), Y1
	VMOVDQU Y1, 1(DI)(DX*1)
	BLSRL   BX, BX
	JNZ     replace
	JMP     advance

cutShort:
	INCQ DX

illegal:
	ADDQ DX, SI
	ADDQ DX, DI

done:
	SUBQ dst_base+0(FP), DI
	SUBQ s_base+24(FP), SI
	MOVQ DI, written+48(FP)
	MOVQ SI, read+56(FP)
	VZEROUPPER
	RET

notASCII:
	VPERM2I128 $0x08, Y0, Y0, Y1 // zeros, then the low half
	VPALIGNR   $15, Y1, Y0, Y2
	VPALIGNR   $14, Y1, Y0, Y3
	VPALIGNR   $13, Y1, Y0, Y4
	BAD_UTF8(Y0)
	VPTEST     Y2, Y2
	JNZ        done

	// A last character that is not ASCII may be cut off: leave it to the next step.
	VPCMPGTB  xBF<>(SB), Y0, Y1
	VPMOVMSKB Y1, DX
	BSRL      DX, DX
	TESTL     AX, AX
	CMOVLMI   DX, CX
	JMP       checked

// func unescapeVector(dst, buf, marks []byte, i int) (written, end int)
//
// SI is the next byte to copy. R10 is where the search for marks goes on: just
// after the last '&', so that it need not wait for the size of that reference.
// R9 is the last value of DI that leaves room for a block.
TEXT ·unescapeVector(SB), NOSPLIT, $0-96
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), R9
	MOVQ buf_base+24(FP), BX
	MOVQ marks_base+48(FP), R8
	MOVQ i+72(FP), SI
	LEAQ -const_Block(DI)(R9*1), R9
	LEAQ ·entities(SB), R11
	MOVQ SI, R10

	PCALIGN $32

step:
	CMPQ DI, R9
	JA   done

	// Copy a block, and count of it what precedes the next mark or the stride's end.
	MOVQ    R10, AX
	MOVL    R10, CX
	SHRQ    $3, AX
	ANDL    $7, CX
	MOVQ    (R8)(AX*1), AX
	SHRQ    CX, AX
	BTSQ    $const_MarkStride, AX
	TZCNTQ  AX, AX
	VMOVDQU (BX)(SI*1), Y0
	VMOVDQU 32(BX)(SI*1), Y1
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	ADDQ    AX, R10
	SUBQ    SI, DI
	ADDQ    R10, DI
	MOVQ    R10, SI

	// R12 is all ones at a mark. With none, what follows comes to nothing, and
	// so no branch depends on where the entities are.
	CMPQ    AX, $const_MarkStride
	SBBQ    R12, R12
	SUBQ    R12, R10
	MOVQ    (BX)(SI*1), AX
	MOVBLZX 1(BX)(SI*1), DX
	ADDB    2(BX)(SI*1), DX
	ANDL    $31, DX
	IMUL3L  $entity__size, DX, DX
	ANDQ    entity_mask(R11)(DX*1), AX
	XORQ    entity_spelling(R11)(DX*1), AX
	TESTQ   R12, AX
	JNZ     done
	MOVBLZX entity_char(R11)(DX*1), AX
	MOVB    AX, (DI)
	SUBQ    R12, DI
	MOVBLZX entity_size(R11)(DX*1), AX
	ANDQ    R12, AX
	ADDQ    AX, SI
	JMP     step

done:
	SUBQ dst_base+0(FP), DI
	MOVQ DI, written+80(FP)
	MOVQ SI, end+88(FP)
	VZEROUPPER
	RET
