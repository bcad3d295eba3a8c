//go:build !purego

package kernel

import (
	"slices"

	"golang.org/x/sys/cpu"
)

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPOPCNT

// escapeRoom is the space that escapeAVX2 needs to take one more step: a
// vector, a second one stored after its last byte, and a reference.
const escapeRoom = 2*vector + 8

// classifyAVX2 reads src[-lookBehind:blocks*Block]. It judges a byte that can
// start no character only on seeing the byte after it.
//
//go:noescape
func classifyAVX2(src *byte, blocks int, text, value, line *byte) bool

// countCharsAVX2 counts in whole blocks and ignores the rest of b.
//
//go:noescape
func countCharsAVX2(b []byte) int

// escapeAVX2 escapes whole characters from s into dst. It stops when less than
// a vector of s or less than escapeRoom of dst is left, or at most a vector
// before a bad character.
//
//go:noescape
func escapeAVX2(dst []byte, s string, e *escaping) (written, read int)

func classify(src, text, value, line []byte) bool {
	if !useAVX2 {
		return classifyGo(src, text, value, line)
	}
	ok := classifyAVX2(&src[lookBehind], (len(src)-lookBehind)/Block, &text[0], &value[0], &line[0])
	last := src[len(src)-1]
	return ok && (last < 0xC0 || step(between, last) != rejected)
}

func countChars(b []byte) int {
	if !useAVX2 || len(b) < Block {
		return countCharsGo(b)
	}
	return countCharsAVX2(b) + countCharsGo(b[len(b)&^(Block-1):])
}

func appendLong(dst []byte, s string, e *escaping) ([]byte, int) {
	done := 0
	for useAVX2 && len(s)-done >= vector {
		if room, left := cap(dst)-len(dst), len(s)-done; room < escapeRoom {
			if left <= room {
				break
			}
			dst = slices.Grow(dst, left+escapeRoom)
		}
		written, read := escapeAVX2(dst[len(dst):cap(dst)], s[done:], e)
		if read == 0 {
			break
		}
		dst, done = dst[:len(dst)+written], done+read
	}
	var n int
	if rest := s[done:]; len(rest) < vector {
		dst, n = AppendEscaped(dst, rest, e == attrEscaping)
	} else {
		dst, n = appendEscapedGo(dst, rest, e)
	}
	return dst, done + n
}
