package scan

import (
	"math/bits"
	"unicode/utf8"
)

// This file is the fast reader of tags. It takes a whole, well-formed tag from the window, or
// else consumes nothing and leaves it to the general path, which finds every error.
//
// NextTag and NextToken use it unasked. A reader that knows which names to expect can drive it
// while the scanner is Direct: it moves an index of its own over whole text and leaves, and brings
// the scanner along with MoveTo, OpenAt and CloseAt. A name that equals a Literal needs no other check.

const maxFastAttrs = 64

// fastLimits are bounds within which a tag is within all the Limits.
type fastLimits struct {
	tagLen, attrs int
}

func newFastLimits(l *Limits) fastLimits {
	return fastLimits{tagLen: int(min(l.Name, l.Value, windowSize)), attrs: min(l.Attrs, maxFastAttrs)}
}

// Direct reports whether the current element's content may be read from the window.
func (s *Scanner) Direct() bool { return s.state == 0 }

// Pos returns the index of the first unread byte.
func (w *window) Pos() int { return w.pos }

// MoveTo consumes the input before i.
func (w *window) MoveTo(i int) { w.pos = i }

// RoomBelow returns how many levels of elements may still be opened.
func (s *Scanner) RoomBelow() int { return min(s.Limits.Depth, MaxRecursion) - s.Depth() }

// NextTag skips text and returns the next Start, End or Failed.
func (s *Scanner) NextTag() Kind {
	for {
		if s.state == atEnd {
			s.token.start = s.pos
			return End
		}
		if s.state == 0 {
			s.pos = s.SkipText(s.pos)
		}
		if kind := s.NextToken(); kind.IsTag() {
			return kind
		}
	}
}

// NextToken is Next, by the fast paths where they apply.
func (s *Scanner) NextToken() Kind {
	if s.state != 0 {
		return s.Next()
	}
	in, i := s.View(), s.pos
	s.token = token{start: i}
	switch {
	case !in.IsTag(i):
		if end := s.TextEnd(i); end > i {
			s.Data, s.pos = in.Bytes(i, end), end
			return Text
		}
	case in.IsEndTag(i):
		if s.CloseAt(i) {
			return End
		}
	case s.OpenAt(i, 0, 0, nil, 0):
		return Start
	}
	return s.Next()
}

// DirectName is an element's name in the window.
type DirectName struct {
	// Start is the index of the tag's '<'. Binding stands for the namespace, unless the tag
	// itself declares another.
	Start, Local, End, Binding int
}

// PlainName returns the name, which has no prefix, of the given length in the tag at start.
func (s *Scanner) PlainName(start, length int) DirectName {
	return DirectName{start, start + 1, start + 1 + length, s.ns.defaultSpace}
}

// NameAt parses the name of the tag at start. End is 0 if it is not a
// valid name in a declared namespace.
func (s *Scanner) NameAt(start int) DirectName {
	local, end := s.nameAt(start + 1)
	if local <= start+1 {
		return DirectName{start, local, end, s.ns.defaultSpace}
	}
	binding := s.ns.prefixAt(s.View(), start+1, local-start-1)
	if binding == noSpace {
		end = 0
	}
	return DirectName{start, local, end, binding}
}

// SpaceOf returns the namespace of a name.
func (s *Scanner) SpaceOf(n DirectName) string { return s.ns.bindings[n.Binding].uri }

// RecentPrefixAt returns the length, with its colon, and the namespace of the prefix at i, if
// NameAt or OpenAt has met it lately.
func (s *Scanner) RecentPrefixAt(i int) (length int, uri string) {
	word := viewOf(s.buf).word(i)
	if r := &s.ns.recent[prefixSlot(word)]; word&r.mask == r.spelling {
		return r.len, s.ns.bindings[r.binding].uri
	}
	return 0, ""
}

// nameAt returns where the qualified name at i has its local part and its end.
// If there is no valid name, end is 0.
func (w *window) nameAt(i int) (local, end int) {
	in, start := w.View(), i
	for local = i; ; local = i {
		if !is(in.At(i), nameStart) && !startsName(w.buf[i:]) {
			return 0, 0
		}
		i = in.asciiNameEnd(i)
		// Whatever follows a wide character is decoded too, since names seldom mix scripts.
		for is(in.At(i), wide|nameChar) {
			r, size := utf8.DecodeRune(w.buf[i:])
			if !IsNameChar(r) {
				return 0, 0
			}
			i += size
		}
		if in.At(i) != ':' {
			return local, i
		}
		if local > start {
			return 0, 0 // a second colon
		}
		i++
	}
}

// OpenAt takes the start tag at i, fills s.Tag and opens the element, with its number in a list
// or 0. If it returns false it has consumed nothing, and the tag is for NextTag.
//
// A caller that has matched the name gives its length and its prefix's, with the colon; otherwise
// nameLen is 0. expected may be nil.
func (s *Scanner) OpenAt(i, prefixLen, nameLen int, expected *Expected, number int) bool {
	in := s.View()
	if nameLen == 0 {
		local, end := i+1, in.asciiNameEnd(i+1)
		if !is(in.At(local), nameStart) || !in.EndsName(end) {
			local, end = s.nameAt(local)
			if end == 0 {
				return false
			}
		}
		prefixLen, nameLen = local-i-1, end-i-1
	}

	t := &s.Tag
	t.Reset()
	end, flags := i+1+nameLen, attrFlags(0)
	if in.IsSpace(end) {
		t.raw = s.buf
		var next *guess
		if expected != nil {
			end, next = s.expectedAttrs(end, &expected.first)
		}
		if in.IsSpace(end) {
			end, flags = s.otherAttrs(end, expected, next)
		}
	}
	var after state
	if in.At(end) == '/' {
		after = atEnd
		end++
	}
	depth := len(s.open.stack)
	if in.At(end) != '>' || end-i > s.fast.tagLen || depth > s.Limits.Depth {
		return false
	}

	// The syntax is sound. What is left is rare: values to normalise, and namespaces.
	if flags&dirty != 0 {
		s.normaliseAttrs()
	}
	if t.Qualified && !s.qualifyAttrs(depth) {
		s.ns.unbind(depth)
		return false
	}
	binding := s.ns.defaultSpace
	if prefixLen > 0 {
		binding = s.ns.prefixAt(in, i+1, prefixLen)
		if binding == noSpace {
			s.ns.unbind(depth)
			return false
		}
	}
	s.open.stack = append(s.open.stack, element{i, int32(nameLen), int32(prefixLen), binding, number})
	s.pos, s.state = end+1, after
	return true
}

// expectedAttrs takes the first attributes of a tag, from the space at i, for as long as each is
// the one guessed and has a plain value. It returns their end and the guess that then stands.
func (s *Scanner) expectedAttrs(i int, next *guess) (int, *guess) {
	in, marks := s.View(), viewOf(s.marks.Value)
	// The scanner's tag always has this capacity.
	attrs := (*[maxFastAttrs]Attr)(s.Tag.Attrs[:maxFastAttrs])
	n, found := 0, uint64(0)
	for n < s.fast.attrs {
		want := next.Load()
		if !in.Has(i, &want.spelling) {
			// An optional attribute that is absent is the commonest reason, so the next is worth a try.
			want = want.following
			if !in.Has(i, &want.spelling) {
				break
			}
		}
		value := i + want.spelling.Len + 1
		quote := in.At(value - 1)
		if !isQuote(quote) || found&want.bit != 0 {
			break
		}
		end := marks.nextMark(value)
		if in.At(end) != quote {
			break
		}
		a := &attrs[n&(maxFastAttrs-1)]
		a.name, a.value, a.valueEnd = i+1, value, end
		a.attrForm = want.form
		n++
		found |= want.bit
		i, next = end+1, &want.next
		if in.At(i) != ' ' {
			break
		}
	}
	s.Tag.Attrs, s.Tag.Found = s.Tag.Attrs[:n], found
	return i, next
}

// otherAttrs takes the rest of a tag's attributes, from the white space at i. It returns the
// first byte that is not theirs, which is the sentinel if they are for the general path, and the
// union of their flags. next is the guess that stands, if there is an Expected.
func (s *Scanner) otherAttrs(i int, expected *Expected, next *guess) (int, attrFlags) {
	in, marks, t := s.View(), viewOf(s.marks.Value), &s.Tag
	var hashes uint64 // a bit for the hash of each local name so far
	var flags attrFlags
	for in.IsSpace(i) {
		name := in.SpaceEnd(i + 1)
		local := name
		i = in.asciiNameEnd(name)
		if in.At(i) == ':' && is(in.At(name), nameStart) {
			local = i + 1
			i = in.asciiNameEnd(local)
		}
		if in.At(i) != '=' || !is(in.At(local), nameStart) {
			if in.EndsName(name) {
				return name, flags
			}
			local, i = s.nameAt(name)
			if i == 0 || in.At(i) != '=' {
				return s.end, 0
			}
		}
		n, quote := len(t.Attrs), in.At(i+1)
		if n >= s.fast.attrs || !isQuote(quote) {
			return s.end, 0
		}
		a := &t.Attrs[:n+1][n]
		a.name, a.value = name, i+2
		a.attrForm = attrForm{nameLen: int32(i - name), prefixLen: int32(local - name), Expected: Unexpected}

		// Only a name whose hash has come before can be a repeat.
		hash := hashName(in.word(local), in.At(i-1), i-local)
		if hashes>>hash&1 != 0 && t.mayRepeat(in, a) {
			return s.end, 0
		}
		hashes |= 1 << hash
		if local > name || in.startsXMLNS(name) && i-name == len("xmlns") {
			t.Qualified = true
		} else if expected != nil {
			if known := expected.find(in.Bytes(name, i), hash); known != nil {
				if t.Found&known.bit != 0 {
					return s.end, 0
				}
				t.Found |= known.bit
				a.Expected = known.form.Expected
				next.correct(known, &s.dice)
				next = &known.next
			}
		}

		i = marks.nextMark(a.value)
		if in.At(i) != quote {
			i, a.flags = s.restOfValue(i, quote)
			if i == s.end {
				return i, 0
			}
			flags |= a.flags
		}
		a.valueEnd = i
		i++
		t.Attrs = t.Attrs[:n+1]
		t.Others = n + 1 - bits.OnesCount64(t.Found)
	}
	return i, flags
}

func (v View) startsXMLNS(i int) bool {
	const xmlns = 'x' | 'm'<<8 | 'l'<<16 | 'n'<<24 | 's'<<32
	return v.word(i)&(1<<40-1) == xmlns
}

// mayRepeat reports whether t has an attribute with the local name of a, and a prefix if a has one.
// Whether two prefixes mean the same is for the general path to find out.
func (t *Tag) mayRepeat(in View, a *Attr) bool {
	length := a.nameLen - a.prefixLen
	for i := range t.Attrs {
		b := &t.Attrs[i]
		if b.nameLen-b.prefixLen == length && a.Prefixed() == b.Prefixed() &&
			in.Repeats(b.name+int(b.prefixLen), a.name+int(a.prefixLen), int(length)) {
			return true
		}
	}
	return false
}

// restOfValue checks an attribute value from the mark at i on, and returns its closing quote,
// or the sentinel if it is for the general path.
func (s *Scanner) restOfValue(i int, quote byte) (int, attrFlags) {
	var flags attrFlags
	for in := s.View(); ; i = s.valueEnd(i + 1) {
		switch in.At(i) {
		case quote:
			return i, flags
		case '"', '\'':
		case '\t', '\n', '\r':
			flags = dirty
		case '&':
			if _, size := s.simpleReference(i); size == 0 {
				return s.end, 0
			}
			flags = dirty
		default:
			return s.end, 0
		}
	}
}

// normaliseAttrs replaces the references and line ends that restOfValue found.
func (s *Scanner) normaliseAttrs() {
	in, t := s.View(), &s.Tag
	t.cooked = t.cooked[:0]
	for k := range t.Attrs {
		a := &t.Attrs[k]
		if a.flags&dirty == 0 {
			continue
		}
		start, out := len(t.cooked), t.cooked
		for i := a.value; ; {
			mark := s.valueEnd(i)
			out = append(out, in.Bytes(i, mark)...)
			if mark == a.valueEnd {
				break
			}
			char, size := rune(in.At(mark)), 1
			switch {
			case char == '&':
				char, size = s.simpleReference(mark)
			case char == '\r' && in.At(mark+1) == '\n':
				char, size = ' ', len("\r\n")
			case char < ' ':
				char = ' '
			}
			out = utf8.AppendRune(out, char)
			i = mark + size
		}
		t.cooked = out
		t.cook(a, start)
	}
}

// qualifyAttrs binds the namespaces that the tag of an element at the given depth declares, and
// finds those of its attributes. It returns false if any is for the general path.
func (s *Scanner) qualifyAttrs(depth int) bool {
	in, t := s.View(), &s.Tag
	for i := range t.Attrs {
		a := &t.Attrs[i]
		isDefault := a.nameLen == int32(len("xmlns"))
		if !in.startsXMLNS(a.name) || !isDefault && a.prefixLen != int32(len("xmlns:")) {
			continue
		}
		prefix, uri := t.declaredPrefix(a), t.Value(a)
		if declarationProblem(prefix, uri) != "" || s.ns.size > defaultValueLimit/2 {
			return false
		}
		s.ns.bind(prefix, uri, depth)
		a.binding, t.Declares = xmlnsBinding, true
		t.Others--
	}
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if a.Prefixed() && !a.IsDeclaration() {
			a.binding = int32(s.ns.prefixAt(in, a.name, int(a.prefixLen)))
			if a.binding == noSpace {
				return false
			}
		}
	}
	return true
}

// Closes reports whether the end tag at i is the plain one for the start tag at start, whose name has the given length.
func (v View) Closes(i, start, nameLen int) bool {
	return v.Repeats(start+1, i+len("</"), nameLen) && v.At(i+len("</")+nameLen) == '>'
}

// CloseAt brings the current element to its End, if the end tag at i is its own, plainly spelled.
func (s *Scanner) CloseAt(i int) bool {
	depth := len(s.open.stack) - 1
	if depth < len(s.open.pins) {
		return false // its start tag may have left the window
	}
	e := &s.open.stack[depth]
	if !s.View().Closes(i, e.start, int(e.nameLen)) {
		return false
	}
	s.pos, s.state = i+int(e.nameLen)+len("</>"), atEnd
	return true
}

// LeafAt looks at the start tag at i, whose name has the given length. If it has no attributes
// and plain text leads to its end tag, LeafAt returns the end of the text and of the element.
// Otherwise next is 0. It consumes nothing. RoomBelow must be positive.
func (s *Scanner) LeafAt(i, nameLen int) (end, next int) {
	in, text := s.View(), i+nameLen+len("<>")
	if in.At(text-1) != '>' {
		return 0, 0
	}
	end = s.TextEnd(text)
	if !in.IsEndTag(end) || !in.Closes(end, i, nameLen) || end-i > s.fast.tagLen {
		return 0, 0
	}
	return end, end + nameLen + len("</>")
}
