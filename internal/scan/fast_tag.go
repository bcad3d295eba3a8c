package scan

import "unicode/utf8"

// This file is the fast reader of tags. It takes a whole, well-formed tag from the window, or
// else consumes nothing and leaves it to the general path, which finds every error.
//
// NextTag and NextToken use it unasked. A reader that knows which names to expect can drive it
// while the scanner is Direct: it moves an index of its own over whole text and leaves, and brings
// the scanner along with MoveTo, OpenAt and CloseAt. A name that equals a Literal needs no other check.

const maxFastAttrs = 64

// longestFastTag returns the length up to which a tag is within the limits on names and values.
func longestFastTag(l *Limits) int { return int(min(l.Name, l.Value, windowSize)) }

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
	end := i + 1 + nameLen
	if in.IsSpace(end) {
		end = s.readAttrs(i, end, expected)
	}
	var after state
	if in.At(end) == '/' {
		after = atEnd
		end++
	}
	depth := len(s.open.stack)
	if in.At(end) != '>' || end-i > s.fastTagLen || len(t.Attrs) > s.Limits.Attrs || depth > s.Limits.Depth {
		return false
	}

	// The syntax is sound. What is left is rare: values to normalise, and namespaces.
	if t.dirty {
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
	s.open.push(i, prefixLen, nameLen, binding, number)
	s.pos, s.state = end+1, after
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
	if !s.View().Closes(i, e.start, int(e.name.len)) {
		return false
	}
	s.pos, s.state = i+int(e.name.len)+len("</>"), atEnd
	return true
}
