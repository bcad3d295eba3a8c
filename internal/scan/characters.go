package scan

import (
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/charset"
)

// IsChar reports whether XML 1.0 can hold r.
//
//	Char ::= #x9 | #xA | #xD | [#x20-#xD7FF] | [#xE000-#xFFFD] | [#x10000-#x10FFFF]
func IsChar(r rune) bool {
	return 0x20 <= r && r <= 0xD7FF || r == '\t' || r == '\n' || r == '\r' ||
		0xE000 <= r && r <= 0xFFFD || 0x10000 <= r && r <= utf8.MaxRune
}

// partialTail returns how many bytes at the end of b begin a character that is not complete.
func partialTail(b []byte) int {
	for n := 1; n < utf8.UTFMax && n <= len(b); n++ {
		if tail := b[len(b)-n:]; utf8.RuneStart(tail[0]) {
			if utf8.FullRune(tail) {
				return 0
			}
			return n
		}
	}
	return 0
}

// legalPrefix returns the length of the longest prefix of b that XML can hold.
func legalPrefix(b []byte) int {
	for i := 0; i < len(b); {
		r, size := utf8.DecodeRune(b[i:])
		if !IsChar(r) || r == utf8.RuneError && size == 1 {
			return i
		}
		i += size
	}
	return len(b)
}

// appendRepaired appends raw with stray bytes read as Windows-1252 and illegal characters dropped,
// and a record of each change. Those count bytes in the given encoding, or in UTF-8 if it is nil.
func appendRepaired(fixed []byte, repairs []repair, raw []byte, encoding *charset.Encoding) ([]byte, []repair) {
	for {
		good := legalPrefix(raw)
		fixed, raw = append(fixed, raw[:good]...), raw[good:]
		if len(raw) == 0 {
			return fixed, repairs
		}
		r, size := utf8.DecodeRune(raw)
		if r == utf8.RuneError {
			r = charset.Windows1252(raw[0])
			fixed = utf8.AppendRune(fixed, r)
			repairs = append(repairs, repair{len(fixed), 1 - utf8.RuneLen(r), 0})
		} else {
			repairs = append(repairs, repair{len(fixed), width(encoding, raw[:size]), 1})
		}
		raw = raw[size:]
	}
}

// repair records that Lenient changed the input just before a byte, so that positions
// still refer to the original: it had that many more bytes and characters.
type repair struct{ at, bytes, chars int }

// repairSize is the memory that a repair takes, which counts towards that of its token.
const repairSize = 24

// characterError is a byte or character that XML cannot hold.
type characterError struct {
	message string
	cause   error
}

func (e *characterError) Error() string { return e.message }

const strayByteRemedy = " (the Charset option names the true encoding; Lenient() reads stray bytes as Windows-1252)"

func badCharacter(b []byte) error {
	r, _ := utf8.DecodeRune(b)
	if r == utf8.RuneError {
		return &characterError{message: fmt.Sprintf("the byte 0x%02X is not valid UTF-8", b[0]) + strayByteRemedy}
	}
	kind := "character"
	if r < ' ' {
		kind = "control character"
	}
	return &characterError{message: fmt.Sprintf("the %s %U is not allowed in XML (Lenient() drops it)", kind, r)}
}

func cutCharacter(first byte) error {
	message := fmt.Sprintf("the input ends inside the UTF-8 character that starts with 0x%02X", first)
	return &characterError{message + strayByteRemedy, io.ErrUnexpectedEOF}
}
