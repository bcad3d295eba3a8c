package kernel

import (
	"encoding/binary"
	"math/bits"
)

// MarkStride is how many marks one load of a bitmap is sure to hold, from any bit on.
const MarkStride = 56

// entity is a predefined entity's reference, as the low bytes of a word. The assembly reads its fields.
type entity struct {
	spelling, mask uint64
	char, size     uint8
	_              [14]byte // for a size that is a power of two
}

// entities has each reference in the slot of its second and third bytes, whose sums differ for
// the five. One look-up then replaces a chain of unpredictable branches.
var entities = func() (table [32]entity) {
	for i := range table {
		table[i].spelling = 1 // under no mask, this matches nothing
	}
	for spelling, char := range map[string]byte{"&lt;": '<', "&gt;": '>', "&amp;": '&', "&quot;": '"', "&apos;": '\''} {
		word := binary.LittleEndian.Uint64([]byte(spelling + "\x00\x00\x00\x00"))
		size := len(spelling)
		table[(word>>8+word>>16)&31] = entity{spelling: word, mask: 1<<(8*size) - 1, char: char, size: uint8(size)}
	}
	return table
}()

// Predefined returns the character and size of the predefined entity's reference that a
// little-endian word starts with, or size 0.
func Predefined(word uint64) (char byte, size int) {
	e := &entities[(word>>8+word>>16)&31]
	if word&e.mask != e.spelling {
		return 0, 0
	}
	return e.char, int(e.size)
}

// AppendUnescaped appends the text from buf[i] on, with the predefined entities replaced, and
// returns where it stopped: at a mark of the Text bitmap that is anything else, or sooner if dst
// lacks room. It never grows dst, but may overwrite its spare capacity.
//
// There must be such a mark, with a Block of buf and a word of marks after it.
func AppendUnescaped(dst, buf, marks []byte, i int) ([]byte, int) {
	if cap(dst)-len(dst) < Block {
		return dst, i
	}
	written, end := unescape(dst[len(dst):cap(dst)], buf, marks, i)
	return dst[:len(dst)+written], end
}

// unescapeGo is the twin of the vector unescaper. It goes on while a Block of dst is left.
func unescapeGo(dst, buf, marks []byte, i int) (written, end int) {
	for len(dst)-written >= Block {
		plain := bits.TrailingZeros64(binary.LittleEndian.Uint64(marks[i>>3:])>>(i&7) | 1<<MarkStride)
		written += copy(dst[written:], buf[i:i+plain])
		i += plain
		if plain == MarkStride {
			continue
		}
		char, size := Predefined(binary.LittleEndian.Uint64(buf[i:]))
		if size == 0 {
			break
		}
		dst[written] = char
		written++
		i += size
	}
	return written, i
}
