package lexical

import "encoding/binary"

// A word holds eight bytes of text, the first in its lowest byte.

const zeros = 0x3030303030303030 // "00000000"

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}

func isDigit(c byte) bool { return c-'0' <= 9 }

func loadWord(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }

// lastBytes returns the last n bytes of b, padded in front with '0'. It needs n < 8 <= len(b).
func lastBytes(b []byte, n int) uint64 {
	pad := ^uint64(0) >> (uint(n) * 8 & 63)
	return loadWord(b[len(b)-8:])&^pad | zeros&pad
}

// allDigits reports whether each byte of w is a digit. The first byte that is not sets its top
// bit in the sum or in the difference.
func allDigits(w uint64) bool {
	return ((w+0x4646464646464646)|(w-zeros))&0x8080808080808080 == 0
}

// wordValue returns the number that the eight digits of w spell, joining them in twos, fours and eights.
func wordValue(w uint64) uint64 {
	w = (w & 0x0f0f0f0f0f0f0f0f) * (10<<8 + 1) >> 8
	w = (w & 0x00ff00ff00ff00ff) * (100<<16 + 1) >> 16
	return (w & 0x0000ffff0000ffff) * (10000<<32 + 1) >> 32
}

// spreadDigits returns the eight digits of v < 1e8 as the bytes of a word, each from 0 to 9.
func spreadDigits(v uint32) uint64 {
	w := uint64(v/10000) | uint64(v%10000)<<32
	q := w * 10486 >> 20 & 0x0000007f0000007f // each half divided by 100
	w = q | (w-q*100)<<16
	q = w * 103 >> 10 & 0x000f000f000f000f // each quarter divided by 10
	return q | (w-q*10)<<8
}

// appendWord appends the first n bytes of w.
func appendWord(dst []byte, w uint64, n int) []byte {
	return binary.LittleEndian.AppendUint64(dst, w)[:len(dst)+n]
}

// skipDigits returns the index of the first byte from i on that is not a digit.
func skipDigits(b []byte, i int) int {
	for len(b)-i >= 8 && allDigits(loadWord(b[i:])) {
		i += 8
	}
	if rest := len(b) - i; rest < 8 && len(b) >= 8 && allDigits(lastBytes(b, rest)) {
		return len(b)
	}
	for i < len(b) && isDigit(b[i]) {
		i++
	}
	return i
}

// CountDigits returns how many digits start b.
func CountDigits(b []byte) int { return skipDigits(b, 0) }

// DigitsValue returns the number that b spells, which is at most 19 digits and nothing else.
func DigitsValue(b []byte) (v uint64) {
	for ; len(b) >= 8; b = b[8:] {
		v = v*1e8 + wordValue(loadWord(b))
	}
	for _, c := range b {
		v = v*10 + uint64(c-'0')
	}
	return v
}

// twoDigits returns the number that a and b spell, or -1.
func twoDigits(a, b byte) int {
	if isDigit(a) && isDigit(b) {
		return int(a-'0')*10 + int(b-'0')
	}
	return -1
}

// nanoseconds returns the value of the digits of a fraction of a second, and drops those past the ninth.
func nanoseconds(digits []byte) int64 {
	digits = digits[:min(len(digits), 9)]
	var n uint64
	for _, c := range digits {
		n = n*10 + uint64(c-'0')
	}
	return int64(n * powersOfTen[9-len(digits)])
}

// appendNanoseconds appends a fraction of a second with its point, or nothing for zero.
func appendNanoseconds(dst []byte, n uint32) []byte {
	if n == 0 {
		return dst
	}
	dst = appendWord(append(dst, '.', byte('0'+n/1e8)), spreadDigits(n%1e8)|zeros, 8)
	for dst[len(dst)-1] == '0' {
		dst = dst[:len(dst)-1]
	}
	return dst
}
