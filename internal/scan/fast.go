package scan

import (
	"bytes"
	"math/bits"
	"unicode/utf8"
)

// The fast path takes a whole, plain tag or run of text from the window. Whatever else it meets,
// every error included, it leaves untouched for the general path.

const maxFastAttrs = 64

// NextTag skips text and returns the next Start, End or Failed.
func (s *Scanner) NextTag() Kind {
	for {
		if s.divert == atEnd {
			s.tokenAt = s.pos
			return End
		}
		if s.divert == 0 {
			s.pos = s.skipText(s.pos)
		}
		if kind := s.NextToken(); kind.IsTag() {
			return kind
		}
	}
}

// NextToken is Next, with plain tags taken by the fast path. It does not serve Raw.
func (s *Scanner) NextToken() Kind {
	if in := viewOf(s.buf); s.divert == 0 && in.at(s.pos) == '<' {
		s.tokenAt = s.pos
		if in.at(s.pos+1) == '/' {
			if s.CloseAt(s.pos) {
				return End
			}
		} else if s.fastStart() {
			if s.err != nil {
				return Failed
			}
			return Start
		}
	}
	return s.Next()
}

// fastStart opens the element at s.pos, if its tag is whole, well-formed and declares no namespace.
func (s *Scanner) fastStart() bool {
	name := s.NameAt(s.pos)
	if name.End == 0 {
		return false
	}
	s.BeginTag()
	in, i, flags := s.View(), name.End, uint8(0)
	for in.IsSpace(i) {
		if i = in.SpaceEnd(i); in.EndsName(i) {
			break
		}
		a := s.fastAttr(i)
		if a == nil {
			return false
		}
		i, flags = a.valueEnd+1, flags|a.flags
	}
	empty := in.at(i) == '/'
	if empty {
		i++
	}
	if in.at(i) != '>' || i-name.Start > s.fastTagLen || len(s.frames) > s.Limits.Depth {
		return false
	}
	if s.Open(name, i, 0); empty {
		s.SelfClose()
	}
	if flags != 0 {
		// Errors in a value are placed from the start of its tag.
		s.pos = name.Start
		if s.normaliseValues(); s.err == nil {
			s.pos = i + 1
		}
	}
	return true
}

// recentPrefix is a prefix and its colon, as the low bytes of a word.
type recentPrefix struct {
	spelling, mask uint64
	len, binding   int
}

// prefixAt returns the binding of the prefix of the name at i, or noSpace if that takes the general path.
func (s *Scanner) prefixAt(i, local int) int {
	word := viewOf(s.buf).word(i)
	if r := &s.recent; r.len == local-i && word&r.mask == r.spelling {
		return r.binding
	}
	binding := s.lookup(s.buf[i : local-1])
	if binding == xmlnsBinding || s.bindings[binding].uri == "" {
		return noSpace
	}
	if n := local - i; n <= 8 {
		mask := uint64(1)<<(8*n) - 1
		s.recent = recentPrefix{word & mask, mask, n, binding}
	}
	return binding
}

// fastAttr adds the attribute at i to s.Tag, or returns nil if it is for the general path.
func (s *Scanner) fastAttr(i int) *Attr {
	in, n := viewOf(s.buf), len(s.Tag.Attrs)
	local, nameEnd := s.name(i)
	if nameEnd == 0 || in.at(nameEnd) != '=' || s.isXMLNS(i) || n >= s.fastAttrs {
		return nil
	}
	for j := range s.Tag.Attrs {
		if a := &s.Tag.Attrs[j]; a.nameEnd-a.local == nameEnd-local && in.repeats(a.local, local, nameEnd-local) {
			return nil
		}
	}
	// The scanner's tag always has the capacity for fastAttrs.
	a := &s.Tag.Attrs[:n+1][n]
	a.name, a.local, a.nameEnd, a.value, a.space, a.flags = i, local, nameEnd, nameEnd+2, noSpace, 0
	if local > i {
		if a.space, s.Tag.Qualified = s.prefixAt(i, local), true; a.space == noSpace {
			return nil
		}
	}
	quote := in.at(nameEnd + 1)
	if quote != '"' && quote != '\'' {
		return nil
	}
	for i = s.nextValueMark(a.value); in.at(i) != quote; i = s.nextValueMark(i + 1) {
		if c := in.at(i); c == '<' || c == 0 {
			return nil
		} else if c != '"' && c != '\'' {
			a.flags = dirty
		}
	}
	a.valueEnd, s.Tag.Attrs = i, s.Tag.Attrs[:n+1]
	return a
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

// CDATALeaf is Leaf for content that is one CDATA section with no line ends to normalise.
func (s *Scanner) CDATALeaf() ([]byte, bool) {
	if s.divert != 0 {
		return nil, false
	}
	rest, ok := bytes.CutPrefix(s.buf[s.pos:s.end], []byte("<![CDATA["))
	if !ok {
		return nil, false
	}
	text, after, _ := bytes.Cut(rest, []byte("]]>"))
	return text, bytes.HasPrefix(after, []byte("</")) && int64(len(text)) <= s.Limits.Value &&
		bytes.IndexByte(text, '\r') < 0 && s.CloseAt(s.end-len(after))
}

// appendPlainText appends the text at s.pos, up to whatever needs the general path.
func (s *Scanner) appendPlainText(dst []byte) []byte {
	in := viewOf(s.buf)
	for {
		dst = s.appendBlocks(dst)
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

// appendBlocks appends plain text and predefined entities, a block at a time, while dst has room.
func (s *Scanner) appendBlocks(dst []byte) []byte {
	const stride = 56 // as far as one load of marks is sure to see
	in, marks, i := viewOf(s.buf), viewOf(s.marks.Text), s.pos
	for cap(dst)-len(dst) >= wideBlock {
		n := bits.TrailingZeros64(marks.word(i>>3)>>(i&7) | 1<<stride)
		room := (*[wideBlock]byte)(dst[len(dst) : len(dst)+wideBlock])
		in.copyWide(room, i)
		char, size := in.predefined(i + n)
		room[n%wideBlock] = char
		dst, i = dst[:len(dst)+n+min(size, 1)], i+n+size
		if n < stride && size == 0 {
			break
		}
	}
	s.pos = i
	return dst
}
