package scan

import (
	"encoding/binary"
	"math/bits"
	"sync/atomic"
)

// Literal is a short text that can be compared with the window a word at a time.
type Literal struct {
	words, masks [3]uint64
	// Len is its length, or 0 if it is too long, and so matches nowhere.
	Len int
}

// NewLiteral returns the Literal of the three texts in a row.
func NewLiteral(before, text, after string) Literal {
	l := Literal{Len: len(before) + len(text) + len(after)}
	var spelling [8 * len(l.words)]byte
	if text == "" || l.Len > len(spelling) {
		return Literal{words: [3]uint64{1}}
	}
	_ = append(append(append(spelling[:0], before...), text...), after...)
	for i := range l.words {
		l.words[i] = binary.LittleEndian.Uint64(spelling[8*i:])
		l.masks[i] = 1<<(8*max(l.Len-8*i, 0)) - 1
	}
	return l
}

// Expected is the names of the attributes that a reader expects of an element. With it, OpenAt
// compares names a word at a time instead of parsing them, and says which is which.
// It is safe for concurrent use.
type Expected struct {
	first guess
	attrs []expectedAttr
	// bySlot has a bit for each name, in the slot of its hash.
	bySlot [32]uint64
}

// Unexpected is the Expected of an attribute that has no place in one.
const Unexpected = 255

// expectedAttr is one name of an Expected.
type expectedAttr struct {
	spelling Literal // a space, the name and '='
	form     attrForm
	bit      uint64
	next     guess
	// following is the next in the reader's own order, which is tried if this one is absent.
	following *expectedAttr
	name      string
}

// guess is the attribute that is likely to come next. It starts out in the reader's order, and
// scanners correct it as they go. It is never nil, and a wrong one only costs time.
type guess struct{ atomic.Pointer[expectedAttr] }

// noAttr is the guess after the last name.
var noAttr = func() *expectedAttr {
	a := &expectedAttr{spelling: NewLiteral("", "", "")}
	a.following = a
	a.next.Store(a)
	return a
}()

// Expect returns the Expected of names, which have no prefix and differ. It passes over any
// that is not an attribute's name, such as "", and all after the 64th.
func Expect(names []string) *Expected {
	names = names[:min(len(names), maxFastAttrs)]
	e := &Expected{attrs: make([]expectedAttr, len(names))}
	next := noAttr
	for i := len(names) - 1; i >= 0; i-- {
		name := names[i]
		if !IsLocalName(name) || name == "xmlns" {
			continue
		}
		a := &e.attrs[i]
		a.spelling = NewLiteral(" ", name, "=")
		a.form = attrForm{nameLen: int32(len(name)), Expected: uint8(i)}
		a.bit, a.name, a.following = 1<<i, name, next
		a.next.Store(next)
		var padded [8]byte
		copy(padded[:], name)
		hash := hashName(binary.LittleEndian.Uint64(padded[:]), name[len(name)-1], len(name))
		e.bySlot[hash%uint64(len(e.bySlot))] |= a.bit
		next = a
	}
	e.first.Store(next)
	return e
}

// hashName returns a number below 64 for a name, given a word that starts with it, its last byte and its length.
func hashName(start uint64, last byte, length int) uint64 {
	// The shift drops what follows a short name.
	start <<= 8 * max(8-length, 0) & 63
	return (start ^ uint64(last)<<3 + uint64(length)) * goldenRatio >> 58
}

// find returns the attribute of a name with the given hash, or nil.
func (e *Expected) find(name []byte, hash uint64) *expectedAttr {
	for candidates := e.bySlot[hash%uint64(len(e.bySlot))]; candidates != 0; candidates &= candidates - 1 {
		if a := &e.attrs[bits.TrailingZeros64(candidates)]; a.name == string(name) {
			return a
		}
	}
	return nil
}

// dice is a cheap source of chance.
type dice uint32

// correct makes a the guess, though only now and then: each write to an Expected slows the other
// goroutines that read it.
func (g *guess) correct(a *expectedAttr, d *dice) {
	*d = *d*1664525 + 1013904223
	if *d>>28 == 0 && g.Load() != a {
		g.Store(a)
	}
}
