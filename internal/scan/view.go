package scan

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/xmlcomb/x/internal/kernel"
)

// View reads the window without bounds checks, for the fast paths. It is valid until the scanner
// next reads a token. The invariant: every index is at most the window's end, where the sentinel
// stops each loop and fails each comparison with a name or a delimiter, and no load reaches more
// than slack bytes beyond its index.
type View struct{ base unsafe.Pointer }

func viewOf(b []byte) View { return View{unsafe.Pointer(unsafe.SliceData(b))} }

// View returns the window.
func (w *window) View() View { return viewOf(w.buf) }

// At returns the byte at i.
func (v View) At(i int) byte { return *(*byte)(unsafe.Add(v.base, i)) }

// Bytes returns the bytes from i to j.
func (v View) Bytes(i, j int) []byte { return unsafe.Slice((*byte)(unsafe.Add(v.base, i)), j-i) }

func (v View) word(i int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(v.base, i))[:])
}

func (v View) hasPair(i int, pair uint16) bool {
	return binary.LittleEndian.Uint16((*[2]byte)(unsafe.Add(v.base, i))[:]) == pair
}

const (
	endTagOpen    = '<' | '/'<<8
	emptyTagClose = '/' | '>'<<8
)

// IsTag reports whether markup starts at i.
func (v View) IsTag(i int) bool { return v.At(i) == '<' }

// IsEndTag reports whether an end tag starts at i.
func (v View) IsEndTag(i int) bool { return v.hasPair(i, endTagOpen) }

// EndsName reports whether the byte at i cannot go on a name.
func (v View) EndsName(i int) bool { return classes[v.At(i)]&(nameChar|colon|wide) == 0 }

// IsSpace reports whether the byte at i is white space.
func (v View) IsSpace(i int) bool { return classes[v.At(i)] == space }

// SpaceEnd returns the end of the white space at i.
func (v View) SpaceEnd(i int) int {
	for classes[v.At(i)] == space {
		i++
	}
	return i
}

// isNameByte is the class nameChar, in a table that takes one instruction to test.
var isNameByte = func() (table [256]bool) {
	for c := range table {
		table[c] = is(byte(c), nameChar)
	}
	return table
}()

// IndentEnd is SpaceEnd for white space that is likely to be long.
func (v View) IndentEnd(i int) int {
	// In the window, the bytes from tab to space are all white space. Adding sets the top bit of those
	// beyond a bound, and only a byte that ends the run carries into the next.
	const each = 0x0101010101010101
	for ; ; i += 8 {
		word := v.word(i)
		aboveSpace, fromTab := (word+(0x7f-' ')*each)|word, word+(0x80-'\t')*each
		if others := (aboveSpace | ^fromTab) & (0x80 * each); others != 0 {
			return i + bits.TrailingZeros64(others)>>3
		}
	}
}

// asciiNameEnd returns the end of the run of ASCII name characters at i, which a colon ends too.
func (v View) asciiNameEnd(i int) int {
	// Two bytes a turn halve the jumps, which bound the speed of so short a loop.
	for ; isNameByte[v.At(i)]; i += 2 {
		if !isNameByte[v.At(i+1)] {
			return i + 1
		}
	}
	return i
}

// Repeats reports whether the n bytes at from stand again at i.
func (v View) Repeats(from, i, n int) bool {
	for {
		if differ := v.word(i) ^ v.word(from); differ != 0 || n <= 8 {
			return bits.TrailingZeros64(differ) >= 8*n
		}
		from += 8
		i += 8
		n -= 8
	}
}

// Has reports whether l stands at i.
func (v View) Has(i int, l *Literal) bool {
	p := (*[24]byte)(unsafe.Add(v.base, i))
	return (binary.LittleEndian.Uint64(p[:])&l.masks[0]^l.words[0])|
		(binary.LittleEndian.Uint64(p[8:])&l.masks[1]^l.words[1])|
		(binary.LittleEndian.Uint64(p[16:])&l.masks[2]^l.words[2]) == 0
}

// nextMark returns the first set bit from i on, in a view of a bitmap.
func (v View) nextMark(i int) int {
	for {
		if word := v.word(i>>3) >> (i & 7); word != 0 {
			return i + bits.TrailingZeros64(word)
		}
		i += kernel.MarkStride
	}
}

// TextEnd returns the end of the plain text at i: the next '<', or something to be looked at.
func (w *window) TextEnd(i int) int { return viewOf(w.marks.Text).nextMark(i) }

// valueEnd returns the end of the plain attribute value at i: a quote, or something to be looked at.
func (w *window) valueEnd(i int) int { return viewOf(w.marks.Value).nextMark(i) }

// Block is what CopyBlock copies.
type Block struct{ low, high [16]byte }

// CopyBlock copies the bytes from i on, whatever lies beyond the ones that are wanted.
func (v View) CopyBlock(dst *Block, i int) {
	src := (*Block)(unsafe.Add(v.base, i))
	dst.low = src.low
	dst.high = src.high
}

// predefined returns the character and size of a predefined entity's reference at i, or size 0.
func (v View) predefined(i int) (byte, int) { return kernel.Predefined(v.word(i)) }
