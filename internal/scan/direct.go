package scan

import (
	"encoding/binary"
	"unicode/utf8"
	"unsafe"
)

// This file is for a reader that knows which names to expect, and so can take tags straight
// from the window. It moves an index of its own over whole, well-formed pieces of markup with
// the functions here, and brings the scanner along with MoveTo, Open and CloseAt. Anything that
// they do not recognise, it leaves to NextTag. A name that equals a Literal needs no other check.
// Loads are unchecked, under the invariant of view.

// Literal is a short text that can be compared with the window a word at a time.
type Literal struct {
	words, masks [3]uint64
	// Len is its length, or 0 if it is too long, and so matches nowhere.
	Len int
}

// NewLiteral returns the Literal of the three texts in a row.
func NewLiteral(before, text, after string) Literal {
	var l Literal
	var spelling [8 * len(l.words)]byte
	if l.Len = len(before) + len(text) + len(after); text == "" || l.Len > len(spelling) {
		return Literal{words: [3]uint64{1}}
	}
	copy(spelling[copy(spelling[:], before)+copy(spelling[len(before):], text):], after)
	for i := range l.words {
		l.words[i] = binary.LittleEndian.Uint64(spelling[8*i:])
		l.masks[i] = 1<<(8*max(l.Len-8*i, 0)) - 1
	}
	return l
}

// View is the window, at indexes from Pos up to the first zero byte. It is valid until the
// scanner next reads a token.
type View struct{ view }

// At returns the byte at i.
func (v View) At(i int) byte { return v.at(i) }

// Has reports whether l stands at i.
func (v View) Has(i int, l *Literal) bool {
	p := (*[24]byte)(unsafe.Add(v.base, i))
	return (binary.LittleEndian.Uint64(p[:])&l.masks[0]^l.words[0])|
		(binary.LittleEndian.Uint64(p[8:])&l.masks[1]^l.words[1])|
		(binary.LittleEndian.Uint64(p[16:])&l.masks[2]^l.words[2]) == 0
}

// EndsName reports whether the byte at i cannot go on a name.
func (v View) EndsName(i int) bool { return class[v.at(i)] <= space }

// IsSpace reports whether the byte at i is white space.
func (v View) IsSpace(i int) bool { return class[v.at(i)] == space }

// SpaceEnd returns the end of the white space at i.
func (v View) SpaceEnd(i int) int {
	for class[v.at(i)] == space {
		i++
	}
	return i
}

// Repeats reports whether the n bytes at from stand again at i.
func (v View) Repeats(from, i, n int) bool { return v.repeats(from, i, n) }

// Bytes returns the bytes from i to j.
func (v View) Bytes(i, j int) []byte { return unsafe.Slice((*byte)(unsafe.Add(v.base, i)), j-i) }

// Block is what CopyBlock copies.
type Block struct{ low, high [16]byte }

// CopyBlock copies the bytes from i on, whatever lies beyond the ones that are wanted.
func (v View) CopyBlock(dst *Block, i int) {
	src := (*Block)(unsafe.Add(v.base, i))
	dst.low = src.low
	dst.high = src.high
}

// View returns the window.
func (s *Scanner) View() View { return View{viewOf(s.buf)} }

// Pos returns the index of the first unread byte.
func (s *Scanner) Pos() int { return s.pos }

// MoveTo consumes the input before i.
func (s *Scanner) MoveTo(i int) { s.pos = i }

// Direct reports whether the current element's content may be read from the window.
func (s *Scanner) Direct() bool { return s.divert == 0 }

// RoomBelow returns how many levels of elements may still be opened.
func (s *Scanner) RoomBelow() int { return min(s.Limits.Depth, MaxRecursion) - s.Depth() }

// DirectLen returns the length up to which a tag, or a whole element, is within every limit.
func (s *Scanner) DirectLen() int {
	const shortestAttr = len(` a=""`)
	return min(s.fastTagLen, min(s.Limits.Attrs, windowSize)*shortestAttr)
}

// TextEnd returns the end of the plain text at i: the next '<', or something to be looked at.
func (s *Scanner) TextEnd(i int) int { return s.nextTextMark(i) }

// ValueEnd returns the end of the plain attribute value at i: a quote, or something to be looked at.
func (s *Scanner) ValueEnd(i int) int { return s.nextValueMark(i) }

// DirectName is an element's name in the window.
type DirectName struct {
	// Start is the index of the tag's '<'. Binding stands for the namespace.
	Start, Local, End, Binding int
}

// PlainName returns the name, which has no prefix, of the given length in the tag at start.
func (s *Scanner) PlainName(start, length int) DirectName {
	return DirectName{start, start + 1, start + 1 + length, s.defaultSpace}
}

// RecentPrefixAt returns the length, with its colon, and the namespace of the prefix at i, if
// it is the one that NameAt last met.
func (s *Scanner) RecentPrefixAt(i int) (length int, uri string) {
	if r := &s.recent; viewOf(s.buf).word(i)&r.mask == r.spelling {
		return r.len, s.bindings[r.binding].uri
	}
	return 0, ""
}

// SpaceOf returns the namespace of a name.
func (s *Scanner) SpaceOf(n DirectName) string { return s.bindings[n.Binding].uri }

// NameAt parses the name of the tag at start. End is 0 if it is not a
// valid name in a declared namespace.
func (s *Scanner) NameAt(start int) DirectName {
	n := DirectName{Start: start, Binding: s.defaultSpace}
	if n.Local, n.End = s.name(start + 1); n.Local > start+1 {
		if n.Binding = s.prefixAt(start+1, n.Local); n.Binding == noSpace {
			n.End = 0
		}
	}
	return n
}

// BeginTag gets ready for AttrAt.
func (s *Scanner) BeginTag() { s.Tag.Attrs, s.Tag.Qualified = s.Tag.Attrs[:0], false }

// AttrAt parses the attribute at i, which must differ in its local name from the others that it
// has parsed since BeginTag, and declare nothing. It returns the attribute, its normalised value
// and its end, or nil.
func (s *Scanner) AttrAt(i int) (a *Attr, value []byte, end int) {
	if a = s.fastAttr(i); a == nil {
		return nil, nil, 0
	}
	if a.flags == 0 {
		return a, s.buf[a.value:a.valueEnd], a.valueEnd + 1
	}
	value = s.scratch[:0]
	for i = a.value; ; {
		mark := s.nextValueMark(i)
		if value = append(value, s.buf[i:mark]...); mark == a.valueEnd {
			s.scratch = value
			return a, value, mark + 1
		}
		char, size := rune(s.buf[mark]), 1
		switch char {
		case '&':
			if char, size = s.simpleReference(mark); size == 0 {
				return nil, nil, 0
			}
		case '\r', '\n', '\t':
			if char == '\r' && s.buf[mark+1] == '\n' {
				size++
			}
			char = ' '
		}
		value, i = utf8.AppendRune(value, char), mark+size
	}
}

// Open consumes a start tag, whose last byte is at end, and opens its element as item number
// index of a list, or 0. s.Tag does not describe it.
func (s *Scanner) Open(n DirectName, end, index int) {
	s.frames = append(s.frames, frame{n.Start, int32(n.End - n.Start - 1), int32(n.Local - n.Start - 1), n.Binding, index})
	s.pos = end + 1
}

// SelfClose says that the tag that Open has just consumed closes itself.
func (s *Scanner) SelfClose() { s.divert = atEnd }

// Leave is Pop, if that takes no work.
func (s *Scanner) Leave() bool {
	top := len(s.frames) - 1
	if top < len(s.pins) {
		return false
	}
	s.frames, s.divert = s.frames[:top], s.divert&^atEnd
	return true
}

// CloseAt brings the current element to its End, if its plain end tag is at i.
func (s *Scanner) CloseAt(i int) bool {
	top := len(s.frames) - 1
	if top < len(s.pins) {
		return false
	}
	in, f := viewOf(s.buf), &s.frames[top]
	n := int(f.nameLen)
	if !in.repeats(f.start+1, i+2, n) || in.at(i+2+n) != '>' {
		return false
	}
	s.pos, s.divert = i+3+n, atEnd
	return true
}
