package charset

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"unicode/utf16"
	"unicode/utf8"
)

const topBits = 0x8080808080808080 // of each byte in a word

type utf8Codec struct{}

func (utf8Codec) decode(dst, src []byte, _ *shift) (out []byte, n, bad int) {
	n = validPrefix(src)
	if utf8.FullRune(src[n:]) {
		bad = 1
	}
	return append(dst, src[:n]...), n, bad
}

func (utf8Codec) encode(dst, text []byte, _ *shift) (out []byte, n int) {
	n = validPrefix(text)
	return append(dst, text[:n]...), n
}

func (utf8Codec) width(text []byte) int { return len(text) }

func validPrefix(b []byte) (n int) {
	if utf8.Valid(b) {
		return len(b)
	}
	for {
		_, size := nextRune(b[n:])
		if size == 0 {
			return n
		}
		n += size
	}
}

// runes yields the characters of text, without the copy that making it a string would need.
func runes(text []byte) iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for n := 0; n < len(text); {
			r, size := utf8.DecodeRune(text[n:])
			n += size
			if !yield(r) {
				return
			}
		}
	}
}

// countRunes returns how many characters start in text, and how many of them lie beyond the BMP.
func countRunes(text []byte) (all, astral int) {
	all = len(text)
	for ; len(text) >= 8; text = text[8:] {
		if w := binary.LittleEndian.Uint64(text); w&topBits != 0 {
			all -= bits.OnesCount64(w &^ (w << 1) & topBits)                         // 10xxxxxx
			astral += bits.OnesCount64(w & (w << 1) & (w << 2) & (w << 3) & topBits) // 1111xxxx
		}
	}
	for _, c := range text {
		if !utf8.RuneStart(c) {
			all--
		} else if c >= 0xf0 {
			astral++
		}
	}
	return all, astral
}

type utf16Codec struct{ bigEndian bool }

func (c utf16Codec) unit(b []byte) rune {
	if c.bigEndian {
		return rune(binary.BigEndian.Uint16(b))
	}
	return rune(binary.LittleEndian.Uint16(b))
}

func (c utf16Codec) appendUnit(dst []byte, u rune) []byte {
	if c.bigEndian {
		return binary.BigEndian.AppendUint16(dst, uint16(u))
	}
	return binary.LittleEndian.AppendUint16(dst, uint16(u))
}

func (c utf16Codec) decode(dst, src []byte, _ *shift) (out []byte, n, bad int) {
	notASCII, toLowByte := uint64(0xff80ff80ff80ff80), uint(0)
	if c.bigEndian {
		notASCII, toLowByte = 0x80ff80ff80ff80ff, 8
	}
	for len(src)-n >= 2 {
		r := c.unit(src[n:])
		if r < utf8.RuneSelf && len(src)-n >= 8 {
			if w := binary.LittleEndian.Uint64(src[n:]); w&notASCII == 0 {
				w >>= toLowByte & 63
				w |= w >> 8
				dst = binary.LittleEndian.AppendUint32(dst, uint32(w&0xffff|w>>16&0xffff0000))
				n += 8
				continue
			}
		}
		if utf16.IsSurrogate(r) {
			if r >= 0xdc00 {
				return dst, n, 2
			}
			if len(src)-n < 4 {
				break
			}
			r = utf16.DecodeRune(r, c.unit(src[n+2:]))
			if r == utf8.RuneError {
				return dst, n, 2
			}
			n += 2
		}
		dst = utf8.AppendRune(dst, r)
		n += 2
	}
	return dst, n, 0
}

func (c utf16Codec) encode(dst, text []byte, _ *shift) (out []byte, n int) {
	n = validPrefix(text)
	for r := range runes(text[:n]) {
		if r >= bmpSize {
			high, low := utf16.EncodeRune(r)
			dst, r = c.appendUnit(dst, high), low
		}
		dst = c.appendUnit(dst, r)
	}
	return dst, n
}

func (utf16Codec) width(text []byte) int {
	all, astral := countRunes(text)
	return 2 * (all + astral)
}

type utf32Codec struct{ bigEndian bool }

// ordered converts a unit between the codec's byte order and little-endian.
func (c utf32Codec) ordered(u uint32) uint32 {
	if c.bigEndian {
		return bits.ReverseBytes32(u)
	}
	return u
}

func (c utf32Codec) decode(dst, src []byte, _ *shift) (out []byte, n, bad int) {
	for ; len(src)-n >= 4; n += 4 {
		r := rune(c.ordered(binary.LittleEndian.Uint32(src[n:])))
		if !utf8.ValidRune(r) {
			return dst, n, 4
		}
		dst = utf8.AppendRune(dst, r)
	}
	return dst, n, 0
}

func (c utf32Codec) encode(dst, text []byte, _ *shift) (out []byte, n int) {
	n = validPrefix(text)
	for r := range runes(text[:n]) {
		dst = binary.LittleEndian.AppendUint32(dst, c.ordered(uint32(r)))
	}
	return dst, n
}

func (utf32Codec) width(text []byte) int {
	all, _ := countRunes(text)
	return 4 * all
}
