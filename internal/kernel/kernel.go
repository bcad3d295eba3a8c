// Package kernel holds the loops that touch every byte of a document.
//
// Each has an AVX2 form, chosen at run time, a NEON form for arm64, and a pure
// Go twin for other CPUs and for the purego build tag. All give the same results.
package kernel

// Block is the number of bytes that Classify takes at a time.
const Block = 64

// Marks are bitmaps with one bit a byte of a buffer: bit i&7 of byte i>>3
// stands for buf[i].
type Marks struct {
	// Text marks where plain character data stops: '<', '&', CR, and a '>'
	// that directly follows "]]".
	Text []byte
	// Value marks where a plain attribute value stops: both quotes, '<', '&'
	// and every byte below 0x20.
	Value []byte
	// Line marks line ends: CR, and an LF that does not directly follow CR.
	Line []byte
}

// Classify fills the marks for buf[from:to] and reports whether those bytes
// are all valid UTF-8 and legal XML 1.0 characters. The marks are right even
// when they are not.
//
// from and to are multiples of Block, and from is at least Block. The three
// bytes before from must be valid and they count, so a character, "]]>" or
// CRLF may straddle from. A character that is sound so far and cut off at to
// is no error: the next call judges it.
func Classify(buf []byte, from, to int, m *Marks) bool {
	if from == to {
		return true
	}
	return classify(buf[from-lookBehind:to], m.Text[from/8:to/8], m.Value[from/8:to/8], m.Line[from/8:to/8])
}

// lookBehind is how many bytes of context precede the blocks that classify
// and its twin are given.
const lookBehind = 3

// CountChars returns the number of characters in valid UTF-8, that is, of the
// bytes that are not continuation bytes.
func CountChars(b []byte) int { return countChars(b) }
