package scan

import (
	"bytes"
	"unicode/utf8"
)

// The hottest functions here call nothing on their usual way, which keeps their variables in
// registers. Each is followed by the one that takes over where it stops.

const maxFastAttrs = 64

// NextTag skips text and returns the next Start, End or Failed. v holds the names to expect
// and after is the word of the previous child, or NoWord.
func (s *Scanner) NextTag(v *Vocabulary, after int) Kind {
	if s.divert != 0 {
		if s.divert == atEnd {
			return End
		}
		return s.nextTagSlowly(v, after)
	}
	in, i := viewOf(s.buf), s.pos
	if in.at(i) != '<' {
		for i = s.nextTextMark(i); in.at(i) == '\r'; i = s.nextTextMark(i + 1) {
		}
		if s.pos = i; in.at(i) != '<' {
			return s.nextTagSlowly(v, after)
		}
	}
	if in.at(i+1) == '/' {
		if top := len(s.frames) - 1; top >= len(s.pins) {
			f := &s.frames[top]
			if n := int(f.nameLen); in.repeats(f.start+1, i+2, n) && in.at(i+2+n) == '>' {
				s.pos, s.divert = i+3+n, atEnd
				return End
			}
		}
		return s.nextTagSlowly(v, after)
	}

	if len(v.words) > 0 {
		w := v.guessed(v.guessAfter(after))
		if in.startsWith(i+1, w) && in.hasTail(i+1, w) {
			end := i + 1 + len(w.text)
			if n := len(s.frames); in.at(end) == '>' && n < cap(s.frames) && n <= s.Limits.Depth && end-i <= s.fastTagLen {
				s.frames = s.frames[:n+1]
				s.frames[n] = frame{start: i, nameLen: int32(len(w.text)), space: s.defaultSpace}
				s.Tag.Attrs, s.Tag.Word, s.Tag.Qualified = s.Tag.Attrs[:0], int(w.index), false
				s.pos = end + 1
				return Start
			}
			if class[in.at(end)] <= space {
				s.Tag.Word = int(w.index)
				return s.restOfTag(v, w.attrs, i+1, end, s.defaultSpace)
			}
		}
	}
	return s.unguessedTag(v, after)
}

func (v *Vocabulary) guessAfter(word int) *uint32 {
	if uint(word) < uint(len(v.words)) {
		return &v.words[word].next
	}
	return &v.first
}

// nextTagSlowly goes by the general path until a tag is next, or has been read.
func (s *Scanner) nextTagSlowly(v *Vocabulary, after int) Kind {
	for {
		if s.divert == 0 {
			if s.pos = s.skipText(s.pos); s.atTag() && s.buf[s.pos+1] != '/' {
				return s.unguessedTag(v, after)
			}
		}
		if kind := s.nextIn(v); kind <= End {
			return kind
		}
	}
}

// unguessedTag reads whatever stands at the '<' at s.pos, and on to the next tag if it is none.
func (s *Scanner) unguessedTag(v *Vocabulary, after int) Kind {
	start := s.pos + 1
	local, end := s.name(start)
	if end == 0 {
		if kind := s.nextIn(v); kind <= End {
			return kind
		}
		return s.nextTagSlowly(v, after)
	}
	binding := s.defaultSpace
	if local > start {
		if binding = s.prefixAt(start, local); binding == noSpace {
			return s.nextIn(v)
		}
	}
	attrs := &emptyVocabulary
	if s.Tag.Word = s.find(v, v.guessAfter(after), local, end); s.Tag.Word != NoWord {
		attrs = v.words[s.Tag.Word].attrs
	}
	return s.restOfTag(v, attrs, local, end, binding)
}

// prefixAt returns the binding of the prefix of the name at i, or noSpace if that takes the general path.
func (s *Scanner) prefixAt(i, local int) int {
	if binding := s.lookup(s.buf[i : local-1]); binding != xmlnsBinding && s.bindings[binding].uri != "" {
		return binding
	}
	return noSpace
}

// find looks up the name from i to end, which may after all be the guess, since a prefix hid it.
func (s *Scanner) find(v *Vocabulary, guess *uint32, i, end int) int {
	if v.lengths>>((end-i)&63)&1 == 0 {
		return NoWord
	}
	if w, in := v.guessed(guess), viewOf(s.buf); len(w.text) == end-i && in.startsWith(i, w) && in.hasTail(i, w) {
		return int(w.index)
	}
	found := v.Find(s.buf[i:end])
	if found != NoWord {
		s.learn(guess, found)
	}
	return found
}

// restOfTag reads the start tag at s.pos from the end of its name on. If the tag is not whole,
// is not well-formed or declares a namespace, the general path reads it instead.
func (s *Scanner) restOfTag(v, attrs *Vocabulary, local, nameEnd, binding int) Kind {
	s.Tag.Attrs, s.Tag.Qualified = s.Tag.Attrs[:0], false
	in, i, anyDirty := viewOf(s.buf), nameEnd, false
	for guess, seen := &attrs.first, uint64(0); class[in.at(i)] == space; {
		if len(attrs.words) > 0 {
			if i, guess, seen = s.guessedAttrs(attrs, i, guess, seen); class[in.at(i)] != space {
				break
			}
		}
		for i++; class[in.at(i)] == space; i++ {
		}
		if class[in.at(i)] == other {
			break
		}
		a := s.anyAttr(attrs, i, guess, &seen)
		if a == nil {
			return s.nextIn(v)
		}
		if i, anyDirty = a.valueEnd+1, anyDirty || a.flags != 0; a.Word != NoWord {
			guess = &attrs.words[a.Word].next
		}
	}
	var empty uint8
	if in.at(i) == '/' {
		i, empty = i+1, atEnd
	}
	start := s.pos
	if in.at(i) != '>' || i-start > s.fastTagLen || len(s.frames) > s.Limits.Depth {
		return s.nextIn(v)
	}
	s.frames = append(s.frames, frame{start: start, nameLen: int32(nameEnd - start - 1), local: int32(local - start - 1), space: binding})
	if anyDirty {
		if s.normaliseValues(); s.err != nil {
			return Failed
		}
	}
	s.pos = i + 1
	s.divert |= empty
	return Start
}

// guessedAttrs takes attributes from i on for as long as each is the guess, follows one space
// and has a value that needs no work. seen has the bits of the names so far.
func (s *Scanner) guessedAttrs(v *Vocabulary, i int, guess *uint32, seen uint64) (int, *uint32, uint64) {
	in := viewOf(s.buf)
	for in.at(i) == ' ' {
		w := v.guessed(guess)
		equals := i + 1 + len(w.text)
		if !in.startsWith(i+1, w) || !in.hasTail(i+1, w) || in.at(equals) != '=' || seen&w.bit != 0 {
			break
		}
		quote := in.at(equals + 1)
		if quote != '"' && quote != '\'' {
			break
		}
		end, n := s.nextValueMark(equals+2), len(s.Tag.Attrs)
		if in.at(end) != quote || n >= s.fastAttrs {
			break
		}
		s.Tag.Attrs = s.Tag.Attrs[:n+1]
		a := &s.Tag.Attrs[n]
		a.name, a.local, a.nameEnd, a.value, a.valueEnd = i+1, i+1, equals, equals+2, end
		a.space, a.Word, a.flags = noSpace, w.index, 0
		i, guess, seen = end+1, &w.next, seen|w.bit
	}
	return i, guess, seen
}

// anyAttr takes the attribute at i, or returns nil if it is for the general path.
func (s *Scanner) anyAttr(v *Vocabulary, i int, guess *uint32, seen *uint64) *Attr {
	in := viewOf(s.buf)
	a := Attr{name: i}
	a.local, a.nameEnd = s.name(i)
	if a.nameEnd == 0 || in.at(a.nameEnd) != '=' || s.isXMLNS(i) || len(s.Tag.Attrs) >= s.fastAttrs {
		return nil
	}
	if a.local > i {
		if a.space, s.Tag.Qualified = s.prefixAt(i, a.local), true; a.space == noSpace {
			return nil
		}
	}
	// A word has a bit of its own. Other names share one, and are compared.
	bit := uint64(strangerBit)
	if a.Word = int32(s.find(v, guess, a.local, a.nameEnd)); a.Word != NoWord {
		bit = v.words[a.Word].bit
	}
	if *seen&bit != 0 && s.hasLocal(s.buf[a.local:a.nameEnd]) {
		return nil
	}
	*seen |= bit

	quote := in.at(a.nameEnd + 1)
	if quote != '"' && quote != '\'' {
		return nil
	}
	a.value = a.nameEnd + 2
	for i = s.nextValueMark(a.value); in.at(i) != quote; i = s.nextValueMark(i + 1) {
		if c := in.at(i); c == '<' || c == 0 {
			return nil
		} else if c != '"' && c != '\'' {
			a.flags = dirty
		}
	}
	a.valueEnd = i
	s.Tag.Attrs = append(s.Tag.Attrs, a)
	return &s.Tag.Attrs[len(s.Tag.Attrs)-1]
}

// isXMLNS reports whether the name at i starts like a namespace declaration.
func (w *window) isXMLNS(i int) bool {
	const xmlns = 'x' | 'm'<<8 | 'l'<<16 | 'n'<<24 | 's'<<32
	return viewOf(w.buf).word(i)&(1<<40-1) == xmlns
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
	if char, size := viewOf(s.buf).predefined(i); size > 0 {
		return rune(char), size
	}
	if char, size := parseCharRef(s.buf[i:min(s.end, i+s.fastTagLen)]); size > 0 && IsChar(char) {
		return char, size
	}
	return 0, 0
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
	top := len(s.frames) - 1
	if s.divert != 0 || top < len(s.pins) {
		return nil, s.divert == atEnd
	}
	in, f, start := viewOf(s.buf), &s.frames[top], s.pos
	i, n := s.nextTextMark(start), int(f.nameLen)
	if in.at(i) != '<' || in.at(i+1) != '/' || !in.repeats(f.start+1, i+2, n) || in.at(i+2+n) != '>' || int64(i-start) > s.Limits.Value {
		return nil, false
	}
	s.pos, s.divert = i+3+n, atEnd
	return s.buf[start:i], true
}

// appendPlainText appends the text at s.pos, up to whatever needs the general path.
func (s *Scanner) appendPlainText(dst []byte) []byte {
	in := viewOf(s.buf)
	for {
		dst = s.appendShortRuns(dst)
		end := s.nextTextMark(s.pos)
		dst, s.pos = append(dst, s.buf[s.pos:end]...), end
		char, size := '\n', 0
		if c := in.at(end); c == '&' {
			char, size = s.simpleReference(end)
		} else if c == '\r' && in.at(end+1) == '\n' {
			size = len("\r\n")
		}
		if size == 0 {
			return dst
		}
		dst, s.pos = utf8.AppendRune(dst, char), end+size
	}
}

// appendShortRuns appends short runs of text that end in a predefined entity, while dst has room.
func (s *Scanner) appendShortRuns(dst []byte) []byte {
	const block = 64
	in, i := viewOf(s.buf), s.pos
	for cap(dst)-len(dst) > block {
		end := s.nextTextMark(i)
		char, size := in.predefined(end)
		if size == 0 || end-i >= block {
			break
		}
		room := (*[block]byte)(dst[len(dst) : len(dst)+block])
		*room = [block]byte(s.buf[i:])
		room[(end-i)%block] = char
		dst, i = dst[:len(dst)+end-i+1], end+size
	}
	s.pos = i
	return dst
}
