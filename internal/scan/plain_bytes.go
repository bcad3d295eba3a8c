package scan

import (
	"math/bits"
	"strings"
	"unicode/utf8"
)

// This file finds the ends of names and of text, for PlainContent.

// Bits of plainBytes.
const (
	plainInText  = 1 << iota // needs no second look in text or in a value
	plainInName              // ASCII NameChar, less the colon
	plainAtStart             // ASCII NameStartChar, less the colon
	plainSpace
)

var plainBytes = func() (table [256]uint8) {
	for c := range rune(utf8.RuneSelf) {
		if IsChar(c) && !strings.ContainsRune(`<&]"'`, c) {
			table[c] |= plainInText
		}
		if IsLocalName("a" + string(c)) {
			table[c] |= plainInName
		}
		if IsLocalName(string(c)) {
			table[c] |= plainAtStart
		}
		if strings.ContainsRune(" \t\r\n", c) {
			table[c] |= plainSpace
		}
	}
	return table
}()

// skipPlain returns the position of the first byte from i on that lacks a bit of plainBytes.
func skipPlain(text string, i int, bit uint8) int {
	for uint(i) < uint(len(text)) && plainBytes[text[i]]&bit != 0 {
		i++
	}
	return i
}

// Runs in markup are short and of all lengths, so a loop over bytes is mispredicted at the end of
// each. The next two functions find most ends with one word, and no branch.

const lowBits, highBits = 0x0101010101010101, 0x8080808080808080

// wordAt returns the eight bytes from i on, which text must have.
func wordAt(text string, i int) uint64 {
	b := text[i : i+8]
	return uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 | uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
}

// skipText is skipPlain for plainInText.
func skipText(text string, i int) int {
	for ; i+8 <= len(text); i += 8 {
		w := wordAt(text, i)
		// A subtraction sets the high bit of a byte that is too small, and is exact up to the first such.
		found := (w | (w - ' '*lowBits) | ((w ^ '<'*lowBits) - lowBits) | ((w ^ ']'*lowBits) - lowBits) |
			((w ^ '"'*lowBits) - lowBits) | ((w ^ '&'*lowBits) - 2*lowBits)) & highBits
		if found != 0 {
			i += bits.TrailingZeros64(found) / 8
			break
		}
	}
	return skipPlain(text, i, plainInText)
}

// skipName is skipPlain for plainInName.
func skipName(text string, i int) int {
	if i+8 <= len(text) {
		lower := wordAt(text, i) | 0x20*lowBits
		noLetter := (lower | (lower - 'a'*lowBits) | (lower + (0x7F-'z')*lowBits)) & highBits
		i += bits.TrailingZeros64(noLetter) / 8
	}
	return skipPlain(text, i, plainInName)
}
