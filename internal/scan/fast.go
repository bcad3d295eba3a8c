package scan

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
	"unsafe"
)

// This file reads the window without bounds checks. The invariant: every index is at most
// w.end, where the sentinel stops each loop and fails each comparison with a name or a
// delimiter, and no load reaches more than slack bytes beyond its index.

const maxFastAttrs = 64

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

// startsWith reports whether the first bytes of w stand at i.
func (v view) startsWith(i int, w *word) bool {
	return (v.word(i)^w.head[0])&w.mask[0]|(v.word(i+8)^w.head[1])&w.mask[1] == 0
}

// hasTail reports whether a long word that starts at i goes on as it should.
func (w *window) hasTail(i int, text string) bool {
	return i+len(text) <= w.end && string(w.buf[i+headLen:i+len(text)]) == text[headLen:]
}

// name returns where the qualified name at i has its local part and its end.
// If there is no valid name, end is 0.
func (w *window) name(i int) (local, end int) {
	in := viewOf(w.buf)
	for local = i; ; local = i {
		if c := class[in.at(i)]; c != nameStart && (c != wide || !startsName(w.buf[i:])) {
			return 0, 0
		}
		start := i
		for class[in.at(i)] >= nameChar {
			i++
		}
		for class[in.at(i)] > colon {
			r, size := utf8.DecodeRune(w.buf[i:])
			if !isNameChar(r) {
				return 0, 0
			}
			i += size
		}
		if in.at(i) != ':' {
			return local, i
		}
		if in.at(start-1) == ':' {
			return 0, 0
		}
		i++
	}
}

// closes returns the end of the end tag at i, if it plainly closes the current element, or 0.
func (s *Scanner) closes(i int) int {
	top := len(s.frames) - 1
	if top < len(s.pins) {
		return 0
	}
	in := viewOf(s.buf)
	f := &s.frames[top]
	name, n := f.start+1, int(f.nameLen)
	for i += len("</"); n >= 8; i, name, n = i+8, name+8, n-8 {
		if in.word(i) != in.word(name) {
			return 0
		}
	}
	if (in.word(i)^in.word(name))&(1<<(8*n&63)-1) != 0 || in.at(i+n) != '>' {
		return 0
	}
	return i + n + 1
}

// fastStart opens the element whose tag is at s.pos, if the tag is whole, well-formed and
// declares no namespace. after is the word of the previous child.
func (s *Scanner) fastStart(v *Vocabulary, after int) bool {
	in, start := viewOf(s.buf), s.pos
	local, end := start+1, 0
	attrs := &emptyVocabulary
	slot := &s.guesses[(v.slot+uint(after))%guessSlots]
	found := int(*slot)
	if found < len(v.words) {
		w := &v.words[found]
		if in.startsWith(local, w) && (len(w.text) <= headLen || s.hasTail(local, w.text)) &&
			class[in.at(local+len(w.text))] <= space {
			end, attrs = local+len(w.text), w.attrs
		}
	}
	binding := s.defaultSpace
	if end == 0 {
		if local, end = s.name(local); end == 0 {
			return false
		}
		if local > start+1 {
			if binding = s.lookup(s.buf[start+1 : local-1]); binding == xmlnsBinding || s.bindings[binding].uri == "" {
				return false
			}
		}
		if found = v.Find(s.buf[local:end]); found != NoWord {
			*slot, attrs = uint16(found), v.words[found].attrs
		}
	}

	s.Tag.Attrs, s.Tag.Word, s.Tag.Qualified = s.Tag.Attrs[:0], found, false
	i, flags := end, uint8(0)
	if class[in.at(i)] == space {
		if i, flags = s.fastAttributes(i, attrs); i == 0 {
			return false
		}
	}
	var empty uint8
	if in.at(i) == '/' {
		i, empty = i+1, atEnd
	}
	if in.at(i) != '>' || i-start > s.fastTagLen || len(s.frames) > s.Limits.Depth {
		return false
	}
	s.frames = append(s.frames, frame{start: start, nameLen: int32(end - start - 1), local: int32(local - start - 1), space: binding})
	if flags != 0 {
		s.normaliseValues()
	}
	s.pos = i + 1
	s.divert |= empty
	return true
}

// fastAttributes parses attributes from the white space at i on. It returns the first byte
// that is not theirs, or 0, and the union of their flags.
func (s *Scanner) fastAttributes(i int, v *Vocabulary) (end int, flags uint8) {
	in, marks := viewOf(s.buf), viewOf(s.marks.Value)
	var seen uint64
	after := NoWord
	for class[in.at(i)] == space {
		for i++; class[in.at(i)] == space; i++ {
		}
		name, local, nameEnd, binding := i, i, 0, noSpace
		var bit uint64
		slot := &s.guesses[(v.slot+uint(after))%guessSlots]
		found := int(*slot)
		if found < len(v.words) {
			w := &v.words[found]
			if in.startsWith(i, w) && (len(w.text) <= headLen || s.hasTail(i, w.text)) && in.at(i+len(w.text)) == '=' {
				nameEnd, bit, after = i+len(w.text), w.bit, found
			}
		}
		if nameEnd == 0 {
			if class[in.at(i)] == other {
				break
			}
			if local, nameEnd = s.name(i); nameEnd == 0 || in.at(nameEnd) != '=' || string(s.buf[i:i+5]) == "xmlns" {
				return 0, 0
			}
			if local > name {
				if binding = s.lookup(s.buf[name : local-1]); s.bindings[binding].uri == "" {
					return 0, 0
				}
				s.Tag.Qualified = true
			}
			bit = nameBit(nameEnd-local, in.at(local), in.at(nameEnd-1))
			if found = v.Find(s.buf[local:nameEnd]); found != NoWord {
				*slot, after = uint16(found), found
			}
		}
		if seen&bit != 0 && s.hasLocal(s.buf[local:nameEnd]) {
			return 0, 0
		}
		seen |= bit

		quote := in.at(nameEnd + 1)
		if quote != '"' && quote != '\'' {
			return 0, 0
		}
		var own uint8
		for i = marks.nextMark(nameEnd + 2); in.at(i) != quote; i = marks.nextMark(i + 1) {
			if c := in.at(i); c == '<' || c == 0 {
				return 0, 0
			} else if c != '"' && c != '\'' {
				own, flags = dirty, dirty
			}
		}
		n := len(s.Tag.Attrs)
		if n >= s.fastAttrs {
			return 0, 0
		}
		s.Tag.Attrs = s.Tag.Attrs[:n+1]
		a := &s.Tag.Attrs[n]
		a.name, a.local, a.nameEnd, a.value, a.valueEnd = name, local, nameEnd, nameEnd+2, i
		a.space, a.Word, a.flags = binding, int32(found), own
		i++
	}
	return i, flags
}

// hasLocal reports whether an attribute of the tag being parsed has this local name.
func (s *Scanner) hasLocal(local []byte) bool {
	for i := range s.Tag.Attrs {
		if a := &s.Tag.Attrs[i]; bytes.Equal(s.buf[a.local:a.nameEnd], local) {
			return true
		}
	}
	return false
}

// simpleReference returns the character and size of the reference at i, if it is whole and
// needs neither a DTD nor tolerance, or size 0.
func (s *Scanner) simpleReference(i int) (rune, int) {
	text := s.buf[i:min(s.end, i+s.fastTagLen)]
	if char, size := predefinedAt(text); size > 0 {
		return rune(char), size
	}
	if char, size := parseCharRef(text); size > 0 && IsChar(char) {
		return char, size
	}
	return 0, 0
}

// NextTag skips text and returns the next Start, End or Failed. v holds the names to expect
// and after is the word of the previous child, or NoWord.
func (s *Scanner) NextTag(v *Vocabulary, after int) Kind {
	for {
		if s.divert == 0 {
			in, i := viewOf(s.buf), s.pos
			if in.at(i) != '<' {
				i = s.skipText(i)
				s.pos = i
			}
			if in.at(i) == '<' {
				if in.at(i+1) == '/' {
					if end := s.closes(i); end != 0 {
						s.pos, s.divert = end, atEnd
						return End
					}
				} else if s.fastStart(v, after) && s.err == nil {
					return Start
				}
			}
		} else if s.divert == atEnd {
			return End
		}
		if kind := s.nextIn(v); kind <= End {
			return kind
		}
	}
}

// skipText returns the first byte from i on that is not plain text.
func (s *Scanner) skipText(i int) int {
	in, marks := viewOf(s.buf), viewOf(s.marks.Text)
	for {
		i = marks.nextMark(i)
		switch in.at(i) {
		case '\r':
			i++
		case '&':
			_, size := s.simpleReference(i)
			if size == 0 {
				return i
			}
			i += size
		default:
			return i
		}
	}
}

// Leaf returns the rest of the current element, and brings it to its End, if that is plain
// text in the window. Otherwise it consumes nothing.
func (s *Scanner) Leaf() ([]byte, bool) {
	if s.divert != 0 {
		return nil, s.divert == atEnd
	}
	start := s.pos
	i := s.nextTextMark(start)
	if in := viewOf(s.buf); in.at(i) == '<' && in.at(i+1) == '/' && int64(i-start) <= s.Limits.Value {
		if end := s.closes(i); end != 0 {
			s.pos, s.divert = end, atEnd
			return s.buf[start:i], true
		}
	}
	return nil, false
}

// appendPlainText appends the text at s.pos, up to whatever needs the general path.
func (s *Scanner) appendPlainText(dst []byte) []byte {
	in, marks := viewOf(s.buf), viewOf(s.marks.Text)
	for i := s.pos; ; {
		mark := marks.nextMark(i)
		dst, i = append(dst, s.buf[i:mark]...), mark
		char, size := '\n', 0
		if c := in.at(i); c == '&' {
			char, size = s.simpleReference(i)
		} else if c == '\r' && in.at(i+1) == '\n' {
			size = len("\r\n")
		}
		if size == 0 {
			s.pos = i
			return dst
		}
		dst, i = utf8.AppendRune(dst, char), i+size
	}
}
