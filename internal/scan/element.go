package scan

import (
	"bytes"
	"hash/maphash"

	"github.com/xmlcomb/x/internal/fault"
)

// startTag parses the tag at s.pos and opens its element.
//
//	STag         ::= '<' QName (S Attribute)* S? '>'
//	EmptyElemTag ::= '<' QName (S Attribute)* S? '/>'
func (s *Scanner) startTag() Kind {
	s.BeginTag()
	local, nameEnd := s.qualifiedName(1, "a name after '<' (in text, write &lt;)")
	i := nameEnd
	for s.err == nil {
		next := s.spaces(i)
		if c := s.peek(next); c == '>' || c == '/' && s.peek(next+1) == '>' {
			i = next
			break
		} else if next == i || c == '/' {
			s.expected(next, "white space, '>' or '/>'")
		}
		i = s.attribute(next)
	}
	if s.Depth() >= s.Limits.Depth {
		s.failLimit(0, "Depth", int64(s.Limits.Depth), "elements are nested more than %d deep")
	}
	if s.err != nil {
		return Failed
	}

	// The window holds the whole tag and will not move before the next token.
	start := s.pos
	for j := range s.Tag.Attrs {
		a := &s.Tag.Attrs[j]
		a.name, a.local, a.nameEnd, a.value, a.valueEnd = a.name+start, a.local+start, a.nameEnd+start, a.value+start, a.valueEnd+start
	}
	s.frames = append(s.frames, frame{start: start, nameLen: int32(nameEnd - 1), local: int32(local - 1)})
	s.normaliseValues()
	if s.divert&tagsHaveDefaults != 0 {
		s.applyAttlist()
	}
	s.resolveNames()
	s.checkUnique()
	if s.Depth() == 1 || s.divert&inEntity != 0 {
		s.pinAll()
	}
	if s.err != nil {
		return Failed
	}
	s.divert &^= outsideRoot
	s.pos += i + 1
	if s.buf[s.pos-1] == '/' {
		s.pos++
		s.divert |= atEnd
	}
	return Start
}

// attribute parses the attribute at i, records it with offsets from s.pos, and returns its end.
//
//	Attribute ::= QName S? '=' S? AttValue
func (s *Scanner) attribute(i int) int {
	s.checkRoomForAttr(i)
	a := Attr{name: i}
	a.local, a.nameEnd = s.qualifiedName(i, "an attribute's name, '>' or '/>'")
	i = s.spaces(a.nameEnd)
	if s.peek(i) != '=' {
		s.expected(i, "'=' and a value after the attribute's name")
		return i
	}
	i = s.spaces(i + 1)
	a.value = i + 1
	a.valueEnd, a.flags = s.attValue(i)
	s.Tag.Attrs = append(s.Tag.Attrs, a)
	return a.valueEnd + 1
}

func (s *Scanner) checkRoomForAttr(i int) {
	if len(s.Tag.Attrs) >= s.Limits.Attrs {
		s.failLimit(i, "Attrs", int64(s.Limits.Attrs), "an element has more than %d attributes")
	}
}

// attValue returns where the value whose opening quote is at i has its closing one.
//
//	AttValue ::= '"' ([^<&"] | Reference)* '"' | "'" ([^<&'] | Reference)* "'"
func (s *Scanner) attValue(i int) (end int, flags uint8) {
	quote := s.peek(i)
	if quote != '"' && quote != '\'' {
		s.expected(i, "a value in quotes")
		return i, 0
	}
	for end = i + 1; s.peek(end) != 0; {
		end = s.nextValueMark(s.pos+end) - s.pos
		if int64(end-i-1) > s.Limits.Value {
			s.failValueTooLong(i)
			return i, 0
		}
		switch s.buf[s.pos+end] {
		case quote:
			return end, flags
		case 0:
			continue
		case '<':
			s.fail(end, "found '<' in an attribute value (write &lt;, or is a closing quote missing?)")
			return i, 0
		case '"', '\'':
		default:
			flags = dirty
		}
		end++
	}
	s.expected(end, "the value's closing quote")
	return i, 0
}

func (s *Scanner) failValueTooLong(i int) {
	s.failLimit(i, "Value", s.Limits.Value, "an attribute value is longer than %d bytes")
}

// resolveNames applies the tag's declarations and finds the namespace of each name.
func (s *Scanner) resolveNames() {
	t := &s.Tag
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if name := t.Name(a); bytes.HasPrefix(name, []byte("xmlns")) && (len(name) == 5 || name[5] == ':') {
			a.space, t.Qualified = xmlnsBinding, true
			s.pinAll()
			s.declare(a)
		}
	}
	f := &s.frames[s.Depth()]
	f.space = s.defaultSpace
	if prefix := s.Prefix(); len(prefix) > 0 {
		var ok bool
		if f.space, ok = s.resolve(prefix); !ok {
			s.stopAt(s.ElementPosition(), undeclaredPrefix(prefix))
		} else if f.space == xmlnsBinding {
			s.fail(0, "an element cannot have the prefix xmlns")
		}
	}
	for i := range t.Attrs {
		if a := &t.Attrs[i]; a.Prefixed() && !a.IsDeclaration() && s.err == nil {
			var ok bool
			t.Qualified = true
			if a.space, ok = s.resolve(t.Prefix(a)); !ok {
				s.stopAt(s.AttrPosition(a), undeclaredPrefix(t.Prefix(a)))
			}
		}
	}
}

// checkUnique refuses two attributes with the same local name and namespace.
func (s *Scanner) checkUnique() {
	const comparedInPairs = 24
	t := &s.Tag
	// A name in no namespace is compared whole, since Lenient leaves undeclared prefixes there.
	key := func(a *Attr) []byte {
		if s.AttrSpace(a) == "" || a.IsDeclaration() {
			return t.Name(a)
		}
		return t.Local(a)
	}
	hash := func(a *Attr) uint64 { return s.bindings[a.space].hash }
	same := func(a, b *Attr) bool {
		return hash(a) == hash(b) && bytes.Equal(key(a), key(b)) && s.AttrSpace(a) == s.AttrSpace(b)
	}
	var seen map[uint64]bool
	if len(t.Attrs) > comparedInPairs {
		seen = make(map[uint64]bool, len(t.Attrs))
	}
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if seen != nil {
			h := hash(a) ^ maphash.Bytes(internSeed, key(a))
			if !seen[h] {
				seen[h] = true
				continue
			}
		}
		repeated := false
		for j := range i {
			repeated = repeated || same(a, &t.Attrs[j])
		}
		if repeated {
			s.stopAt(s.AttrPosition(a), fault.New(fault.Syntax, "the attribute %s is repeated", fault.Cut(t.Name(a))))
			return
		}
	}
}

// endTag parses the tag at s.pos, which must close the current element.
//
//	ETag ::= '</' QName S? '>'
func (s *Scanner) endTag() Kind {
	nameEnd := s.nameChars(2)
	name := s.span(2, nameEnd)
	switch {
	case s.Depth() == 0:
		s.fail(0, "found </%s>, but no element is open%s", fault.Cut(name), s.junkRemedy())
	case !bytes.Equal(name, s.Name()):
		s.fail(0, "found </%s>, expected </%s> to close the element of line %d",
			fault.Cut(name), fault.Cut(s.Name()), s.ElementPosition().Line)
	case s.divert&inEntity != 0 && s.Depth() == s.suspended[len(s.suspended)-1].depth:
		s.fail(0, "</%s> closes an element that began outside the entity", fault.Cut(name))
	}
	i := s.spaces(nameEnd)
	if s.peek(i) != '>' {
		s.expected(i, "'>' to finish the end tag")
		return Failed
	}
	s.pos += i + 1
	s.divert |= atEnd
	return End
}
