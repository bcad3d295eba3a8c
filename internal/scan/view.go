package scan

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// view reads the window without bounds checks, for the fast paths. The invariant: every
// index is at most the window's end, where the sentinel stops each loop and fails each
// comparison with a name or a delimiter, and no load reaches more than slack bytes beyond
// its index.
type view struct{ base unsafe.Pointer }

func viewOf(b []byte) view { return view{unsafe.Pointer(unsafe.SliceData(b))} }

func (v view) at(i int) byte { return *(*byte)(unsafe.Add(v.base, i)) }

func (v view) word(i int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(v.base, i))[:])
}

// nextMark returns the first set bit from i on.
func (v view) nextMark(i int) int {
	for {
		if word := v.word(i>>3) >> (i & 7); word != 0 {
			return i + bits.TrailingZeros64(word)
		}
		i += 56
	}
}

func (w *window) nextTextMark(i int) int  { return viewOf(w.marks.Text).nextMark(i) }
func (w *window) nextValueMark(i int) int { return viewOf(w.marks.Value).nextMark(i) }

// repeats reports whether the n bytes at name stand again at i.
func (v view) repeats(name, i, n int) bool {
	for ; ; name, i, n = name+8, i+8, n-8 {
		if differ := v.word(i) ^ v.word(name); differ != 0 || n <= 8 {
			return bits.TrailingZeros64(differ) >= 8*n
		}
	}
}

const wideBlock = 64

// copyWide copies the bytes from i on. Moves of 16 bytes are compiled inline, where a wider one is a call.
func (v view) copyWide(dst *[wideBlock]byte, i int) {
	to, from := (*[4][16]byte)(unsafe.Pointer(dst)), (*[4][16]byte)(unsafe.Add(v.base, i))
	to[0] = from[0]
	to[1] = from[1]
	to[2] = from[2]
	to[3] = from[3]
}

// predefinedEntities has each reference in the slot of its second and third bytes, whose sums
// differ for the five. One look-up then replaces a chain of unpredictable branches.
var predefinedEntities = func() (table [32]predefinedEntity) {
	for i := range table {
		table[i].spelling = 1 // under no mask, this matches nothing
	}
	for spelling, char := range map[string]byte{"&lt;": '<', "&gt;": '>', "&amp;": '&', "&quot;": '"', "&apos;": '\''} {
		word := binary.LittleEndian.Uint64([]byte(spelling + "\x00\x00\x00\x00"))
		table[entitySlot(word)] = predefinedEntity{word, 1<<(8*len(spelling)) - 1, char, uint8(len(spelling))}
	}
	return table
}()

type predefinedEntity struct {
	spelling, mask uint64
	char, size     uint8
}

func entitySlot(word uint64) uint64 { return (word>>8 + word>>16) & 31 }

// predefined returns the character and size of a predefined entity's reference at i, or size 0.
func (v view) predefined(i int) (byte, int) {
	word := v.word(i)
	e := &predefinedEntities[entitySlot(word)]
	size := int(e.size)
	if word&e.mask != e.spelling {
		size = 0
	}
	return e.char, size
}
