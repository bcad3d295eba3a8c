package scan

import (
	"encoding/binary"
	"math/bits"
	"sync/atomic"
)

// Literal is a short text that can be compared with the window a word at a time.
type Literal struct {
	words, masks [maxLiteral / 8]uint64
	// Len is its length, or 0 if it is too long, and so matches nowhere.
	Len int
}

const maxLiteral = 24

// NewLiteral returns the Literal of the three texts in a row.
func NewLiteral(before, text, after string) Literal {
	if text == "" || len(before)+len(text)+len(after) > maxLiteral {
		return Literal{words: [3]uint64{1}}
	}
	var room [maxLiteral]byte
	return literalOf(append(append(append(room[:0], before...), text...), after...))
}

func literalOf(text []byte) Literal {
	var padded [maxLiteral]byte
	l := Literal{Len: copy(padded[:], text)}
	for i := range l.words {
		l.words[i] = binary.LittleEndian.Uint64(padded[8*i:])
		l.masks[i] = 1<<(8*max(l.Len-8*i, 0)) - 1
	}
	return l
}

// Expected is the names of the attributes that a reader expects of an element, so that OpenAt can
// say which is which. It is safe for concurrent use.
type Expected struct {
	id    uint64
	names []string
	// bySlot has a bit for each name, in the slot of its hash.
	bySlot [32]uint64
}

// Unexpected is the Expected of an attribute that has no place in one.
const Unexpected = 255

var expectedIDs atomic.Uint64

// Expect returns the Expected of names, which have no prefix and differ. It passes over any
// that is not an attribute's name, such as "", and all after the 64th.
func Expect(names []string) *Expected {
	e := &Expected{id: expectedIDs.Add(1)}
	e.names = append(e.names, names[:min(len(names), maxFastAttrs)]...)
	for i, name := range e.names {
		if name != "" {
			padded := append([]byte(name), make([]byte, 8)...)
			e.bySlot[viewOf(padded).hashName(0, len(name))%uint64(len(e.bySlot))] |= 1 << i
		}
	}
	return e
}

// find returns the index of a name with the given hash, or Unexpected.
func (e *Expected) find(name []byte, hash uint64) uint8 {
	for candidates := e.bySlot[hash%uint64(len(e.bySlot))]; candidates != 0; candidates &= candidates - 1 {
		if i := bits.TrailingZeros64(candidates); e.names[i] == string(name) {
			return uint8(i)
		}
	}
	return Unexpected
}

// hashName returns a number below 64 for the name from i to end, by its start, last byte and length.
func (v View) hashName(i, end int) uint64 {
	// The shift drops what follows a short name.
	start := v.word(i) << (8 * max(8-(end-i), 0) & 63)
	return (start ^ uint64(v.At(end-1))<<3 + uint64(end-i)) * goldenRatio >> 58
}
