package kernel

import (
	"encoding/binary"
	"math/bits"
)

// vector is the width of an AVX2 register, and so the shortest string that is
// worth a call to assembly.
const vector = 32

// escaping holds the rules for text or for attribute values. The assembly
// reads its fields.
type escaping struct {
	// markup holds, at the index of its low nibble, each printable byte that
	// needs a reference, and plain each control that needs none. Unused
	// entries equal no byte that can select them.
	markup, plain [16]byte
	// output holds what to write for each ASCII byte, little-endian, with
	// the length in the top byte. It is zero for an illegal one.
	output [128]uint64
	// quoteBit is, in each byte, the bit in which '"' differs from '&', if
	// quotes need a reference.
	quoteBit uint64
}

var textEscaping, attrEscaping = newEscaping("&<>\r", 0), newEscaping("&<>\r\"\t\n", '&'^'"')

func newEscaping(escaped string, quoteBit uint64) *escaping {
	references := map[rune]string{
		'&': "&amp;", '<': "&lt;", '>': "&gt;", '"': "&quot;", '\t': "&#9;", '\n': "&#10;", '\r': "&#13;",
	}
	e := &escaping{quoteBit: quoteBit * ones}
	for c := range e.output {
		if step(between, byte(c)) == between {
			e.output[c] = uint64(c) | 1<<56
		}
	}
	for _, c := range escaped {
		word := [8]byte{7: byte(len(references[c]))}
		copy(word[:], references[c])
		e.output[c] = binary.LittleEndian.Uint64(word[:])
		if c >= ' ' {
			e.markup[c&15] = byte(c)
		}
	}
	e.markup[0], e.plain[0] = 0xFF, 0xFF
	for c := range byte(' ') {
		if e.output[c]>>56 == 1 {
			e.plain[c&15] = c
		}
	}
	return e
}

// AppendEscaped appends s to dst as XML text, where & < > and CR become
// references, or, if attr is set, as a double-quoted attribute value, where
// " tab and LF do too. It stops before the first invalid UTF-8 or illegal XML
// character and returns how many bytes of s it took.
//
// It may overwrite dst's spare capacity beyond the result.
func AppendEscaped(dst []byte, s string, attr bool) ([]byte, int) {
	e := textEscaping
	if attr {
		e = attrEscaping
	}
	n := len(s)
	if n >= vector {
		return appendLong(dst, s, e)
	}
	if cap(dst)-len(dst) < n {
		return appendEscapedGo(dst, s, e)
	}

	// Most short strings are plain ASCII: copy in overlapping pieces and
	// check them all at once.
	out := dst[len(dst) : len(dst)+n]
	var found uint64
	switch {
	case n >= 8:
		for i := 0; i < n-8; i += 8 {
			w := load64(s[i:])
			binary.LittleEndian.PutUint64(out[i:], w)
			found |= e.stops(w)
		}
		w := load64(s[n-8:])
		binary.LittleEndian.PutUint64(out[n-8:], w)
		found |= e.stops(w)
	case n >= 4:
		head, tail := load32(s), load32(s[n-4:])
		binary.LittleEndian.PutUint32(out, head)
		binary.LittleEndian.PutUint32(out[n-4:], tail)
		found = e.stops(uint64(head) | uint64(tail)<<32)
	case n > 0:
		a, b, c := s[0], s[n/2], s[n-1]
		out[0], out[n/2], out[n-1] = a, b, c
		found = e.stops(uint64(a)|uint64(b)<<8|uint64(c)<<16) & 0xFFFFFF
	}
	if found != 0 {
		return appendEscapedGo(dst, s, e)
	}
	return dst[:len(dst)+n], n
}

// stops sets the high bit of w's first byte that is a control, is not ASCII or
// needs a reference. Borrows may set it in later bytes too.
func (e *escaping) stops(w uint64) uint64 {
	ampOrQuote := (w | e.quoteBit) ^ '&'*ones
	angle := (w | ('<'^'>')*ones) ^ '>'*ones
	return (w | (w - ' '*ones) | (ampOrQuote - ones) | (angle - ones)) & highBits
}

// appendEscapedGo is the twin of the vector escaper, and finishes its work.
func appendEscapedGo(dst []byte, s string, e *escaping) ([]byte, int) {
	for i := 0; i < len(s); {
		if at := len(dst); len(s)-i >= 8 && cap(dst)-at >= 8 {
			w := load64(s[i:])
			binary.LittleEndian.PutUint64(dst[at:at+8], w)
			found := e.stops(w)
			if found == 0 {
				dst, i = dst[:at+8], i+8
				continue
			}
			plain := bits.TrailingZeros64(found) / 8
			dst, i = dst[:at+plain], i+plain
		}
		c := s[i]
		if c >= 0x80 {
			n := nonASCIIRun(s[i:])
			if n == 0 {
				return dst, i
			}
			dst, i = append(dst, s[i:i+n]...), i+n
			continue
		}
		switch w := e.output[c]; w >> 56 {
		case 0:
			return dst, i
		case 1:
			dst = append(dst, c)
		default:
			dst = binary.LittleEndian.AppendUint64(dst, w)[:len(dst)+int(w>>56)]
		}
		i++
	}
	return dst, len(s)
}

// nonASCIIRun returns the length of the legal multi-byte characters that s starts with.
func nonASCIIRun(s string) (n int) {
	state := uint64(between)
	for i := 0; i < len(s) && s[i] >= 0x80 && state != rejected; i++ {
		state = step(state, s[i])
		if state == between {
			n = i + 1
		}
	}
	return n
}

func load64(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

func load32(s string) uint32 {
	_ = s[3]
	return uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24
}
