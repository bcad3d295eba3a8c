package charset

import (
	"encoding/binary"
	"slices"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A byteMap gives the character of each byte of a single-byte encoding, or noChar.
type byteMap func(b byte) rune

const noChar = utf8.RuneError

// Windows1252 returns the character of a byte in Windows-1252. Its five holes are the C1 controls.
func Windows1252(b byte) rune { return withC1(charmap.Windows1252.DecodeByte)(b) }

// withC1 fills the holes from 0x80 to 0x9F with the C1 controls, which every part of ISO 8859 has there.
func withC1(m byteMap) byteMap {
	return func(b byte) rune {
		if r := m(b); r != noChar || b >= 0xa0 {
			return r
		}
		return rune(b)
	}
}

func ascii(b byte) rune {
	if b < utf8.RuneSelf {
		return rune(b)
	}
	return noChar
}

// thai is Windows-874 without the bytes from 0x80 up to first.
func thai(first byte) byteMap {
	return func(b byte) rune {
		if b < first {
			return ascii(b)
		}
		return charmap.Windows874.DecodeByte(b)
	}
}

// koi8U is RFC 2319's KOI8-U. The one in x/text has Belarusian letters for two of its box-drawing characters.
func koi8U(b byte) rune {
	if b == 0xae || b == 0xbe {
		return charmap.KOI8R.DecodeByte(b)
	}
	return charmap.KOI8U.DecodeByte(b)
}

type singleByte struct {
	tables func() *byteTables
}

type byteTables struct {
	keepsASCII bool
	chars      [256]uint32 // a byte's UTF-8, with its length in the top byte; 0 for none
	bytes      map[rune]byte
}

func newSingleByte(m byteMap) singleByte {
	return singleByte{sync.OnceValue(func() *byteTables {
		t := &byteTables{keepsASCII: true, bytes: make(map[rune]byte, 256)}
		for b := range 256 {
			r := m(byte(b))
			if b < utf8.RuneSelf && r != rune(b) {
				t.keepsASCII = false
			}
			if r != noChar {
				var char [4]byte
				char[3] = byte(utf8.EncodeRune(char[:3], r))
				t.chars[b], t.bytes[r] = binary.LittleEndian.Uint32(char[:]), byte(b)
			}
		}
		return t
	})}
}

func (c singleByte) decode(dst, src []byte, _ *shift) (out []byte, n, bad int) {
	t := c.tables()
	end := len(dst)
	dst = slices.Grow(dst, maxGrowth*len(src))
	dst = dst[:cap(dst)]
	for n < len(src) {
		block := src[n:min(n+8, len(src))]
		if len(block) == 8 && t.keepsASCII {
			if w := binary.LittleEndian.Uint64(block); w&topBits == 0 {
				binary.LittleEndian.PutUint64(dst[end:], w)
				n, end = n+8, end+8
				continue
			}
		}
		for i, b := range block {
			char := t.chars[b]
			if char == 0 {
				return dst[:end], n + i, 1
			}
			to := dst[end : end+3]
			to[0], to[1], to[2] = byte(char), byte(char>>8), byte(char>>16)
			end += int(char >> 24)
		}
		n += len(block)
	}
	return dst[:end], n, 0
}

func (c singleByte) encode(dst, text []byte, _ *shift) (out []byte, n int) {
	t := c.tables()
	for n < len(text) {
		b, size := text[n], 1
		if b >= utf8.RuneSelf || !t.keepsASCII {
			var r rune
			var ok bool
			r, size = utf8.DecodeRune(text[n:]) // bad UTF-8 gives noChar
			b, ok = t.bytes[r]
			if !ok {
				break
			}
		}
		dst = append(dst, b)
		n += size
	}
	return dst, n
}

func (singleByte) width(text []byte) int {
	all, _ := countRunes(text)
	return all
}
