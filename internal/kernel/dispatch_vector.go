//go:build (amd64 || arm64) && !purego

package kernel

import "slices"

// escapeRoom is the space that escapeVector needs to take one more step: a
// vector, a second one stored after its last byte, and a reference.
const escapeRoom = 2*vector + 8

// classifyVector reads src[-lookBehind:blocks*Block]. It judges a byte that can
// start no character only on seeing the byte after it.
//
//go:noescape
func classifyVector(src *byte, blocks int, text, value, line *byte) bool

// countCharsVector counts in whole blocks and ignores the rest of b.
//
//go:noescape
func countCharsVector(b []byte) int

// escapeVector escapes whole characters from s into dst. It stops when less than
// a vector of s or less than escapeRoom of dst is left, or at most a vector
// before a bad character.
//
//go:noescape
func escapeVector(dst []byte, s string, e *escaping) (written, read int)

// unescapeVector is unescapeGo in assembly.
//
//go:noescape
func unescapeVector(dst, buf, marks []byte, i int) (written, end int)

func unescape(dst, buf, marks []byte, i int) (written, end int) {
	if !useVector {
		return unescapeGo(dst, buf, marks, i)
	}
	return unescapeVector(dst, buf, marks, i)
}

func classify(src, text, value, line []byte) bool {
	if !useVector {
		return classifyGo(src, text, value, line)
	}
	ok := classifyVector(&src[lookBehind], (len(src)-lookBehind)/Block, &text[0], &value[0], &line[0])
	last := src[len(src)-1]
	return ok && (last < 0xC0 || step(between, last) != rejected)
}

func countChars(b []byte) int {
	if !useVector || len(b) < Block {
		return countCharsGo(b)
	}
	return countCharsVector(b) + countCharsGo(b[len(b)&^(Block-1):])
}

func appendLong(dst []byte, s string, e *escaping) ([]byte, int) {
	done := 0
	for useVector && len(s)-done >= vector {
		room, left := cap(dst)-len(dst), len(s)-done
		if room < escapeRoom {
			if left <= room {
				break
			}
			dst = slices.Grow(dst, left+escapeRoom)
		}
		written, read := escapeVector(dst[len(dst):cap(dst)], s[done:], e)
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
