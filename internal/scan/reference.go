package scan

import (
	"bytes"
	"html"
	"strings"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
)

// reference is what an '&' turned out to be. With no entity and no name, it is one character.
type reference struct {
	size   int // of its spelling
	char   rune
	entity *entity
	// unresolved is the name of an entity that is not declared here.
	unresolved []byte
}

// reference interprets the '&' that starts b. Errors are placed i bytes after s.pos.
//
//	Reference ::= '&' Name ';' | CharRef
func (s *Scanner) reference(b []byte, i int) reference {
	if char, size := predefinedAt(b); size > 0 {
		return reference{size: size, char: rune(char)}
	}
	if char, size := s.characterReference(b, i); size > 0 {
		return reference{size: size, char: char}
	}
	if name := entityName(b); name != nil {
		if r, ok := s.named(name, i); ok {
			r.size = len(name) + len("&;")
			return r
		}
	} else if s.Mode != Lenient {
		s.failBareAmpersand(i)
	}
	s.rewritten = true
	return reference{size: 1, char: '&'}
}

func (s *Scanner) failBareAmpersand(i int) {
	s.fail(i, "found '&' that does not start a reference (write &amp;, or Lenient() reads a bare '&' as text)")
}

// entityName returns the name of the reference that starts b, or nil if it is none.
func entityName(b []byte) []byte {
	end := 1 + nameCharsLen(b[1:])
	if name := b[1:end]; end < len(b) && b[end] == ';' && startsName(name) && bytes.IndexByte(name, ':') < 0 {
		return name
	}
	return nil
}

// named finds an entity. It returns false if the reference is to be read as text.
func (s *Scanner) named(name []byte, i int) (reference, bool) {
	s.rewritten = true
	e := s.entities[string(name)]
	if e != nil && e.unparsed {
		s.fail(i, "&%s; refers to an unparsed entity", fault.Cut(name))
	}
	if e != nil && e.inParameter && s.standalone {
		s.fail(i, "a standalone document cannot use &%s;, which a parameter entity declares", fault.Cut(name))
	}
	if e != nil && !e.external {
		return reference{entity: e}, true
	}
	if text, ok := s.Entities[string(name)]; ok {
		s.spend(i, len(text))
		return reference{entity: &entity{text: []byte(text), literal: true}}, true
	}
	text, isHTML := htmlEntity(name)
	switch {
	case isHTML && s.Mode == Lenient:
		return reference{entity: &entity{text: []byte(text), literal: true}}, true
	case e != nil || s.declarationsUnseen && !s.standalone:
		return reference{entity: e, unresolved: name}, true
	case isHTML:
		s.fail(i, "the entity &%s; is not declared (Lenient() knows HTML's entities)", name)
	case s.Mode != Lenient:
		s.fail(i, "the entity &%s; is not declared (the Entities option can supply it; Lenient() keeps it as text)", fault.Cut(name))
	}
	return reference{}, false
}

func htmlEntity(name []byte) (string, bool) {
	// The standard library also expands a known prefix, and then leaves the rest with its semicolon.
	text := html.UnescapeString("&" + string(name) + ";")
	return text, text == ";" || !strings.HasSuffix(text, ";")
}

// characterReference returns the character and size of the reference that starts b, or size 0.
//
//	CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'
func (s *Scanner) characterReference(b []byte, i int) (rune, int) {
	char, size := parseCharRef(b)
	if size == 0 || IsChar(char) {
		return char, size
	}
	s.rewritten = true
	if char >= ' ' {
		s.fail(i, "%s refers to a character that XML cannot hold", fault.Cut(b[:size]))
	} else if s.Mode != Lenient && (!s.version11 || char == 0) {
		s.fail(i, "%s refers to a control character that XML 1.0 cannot hold (Lenient() keeps it)", fault.Cut(b[:size]))
	}
	return char, size
}

func parseCharRef(b []byte) (char rune, size int) {
	if len(b) < len("&#0;") || b[1] != '#' {
		return 0, 0
	}
	base, first := rune(10), 2
	if b[2] == 'x' {
		base, first = 16, 3
	}
	for i := first; i < len(b); i++ {
		var digit rune
		switch c := rune(b[i]); {
		case '0' <= c && c <= '9':
			digit = c - '0'
		case base == 16 && 'a' <= c|0x20 && c|0x20 <= 'f':
			digit = c | 0x20 - 'a' + 10
		case c == ';' && i > first:
			return char, i + 1
		default:
			return 0, 0
		}
		char = min(char*base+digit, utf8.MaxRune+1)
	}
	return 0, 0
}

// contentReference parses the reference at s.pos, in an element's content.
func (s *Scanner) contentReference() Kind {
	end := 1
	if s.peek(end) == '#' {
		end++
	}
	// No limit is so low as to refuse the predefined entities.
	if end = s.nameCharsUpTo(end, max(s.Limits.Name, int64(len("quot")))); s.err != nil {
		return Failed
	}
	r := s.reference(s.span(0, end+1), 0)
	kind := Text
	switch e := r.entity; {
	case s.err != nil:
		return Failed
	case r.unresolved != nil:
		s.Data, kind = r.unresolved, Unresolved
	case e == nil:
		s.scratch = utf8.AppendRune(s.scratch[:0], r.char)
		s.Data = s.scratch
	case e.literal:
		s.Data = e.text
	case e.plain:
		s.Data = e.text
		s.spend(0, len(e.text))
	default:
		s.enterEntity(e, r.size)
		return nothing
	}
	s.pos += r.size
	return kind
}

// normaliseValues replaces the references and line ends in the values of s.Tag.
func (s *Scanner) normaliseValues() {
	t := &s.Tag
	t.raw, t.cooked = s.buf, t.cooked[:0]
	for i := range t.Attrs {
		if a := &t.Attrs[i]; a.flags&dirty != 0 && s.err == nil {
			start := len(t.cooked)
			v := valueBuilder{s: s, out: t.cooked, start: start}
			v.add(s.buf[a.value:a.valueEnd], a.value-s.pos, 0)
			if a.flags = normalised; v.unresolved != nil {
				a.flags |= unresolved
				v.out = append(v.out[:start], v.unresolved...)
			}
			t.cooked, a.value, a.valueEnd = v.out, start, len(v.out)
		}
	}
}

// valueBuilder normalises one attribute value, as section 3.3.3 of XML 1.0 says.
type valueBuilder struct {
	s          *Scanner
	out        []byte
	start      int
	unresolved []byte
}

// add appends text. At depth 0 it stands at bytes after s.pos; deeper, it is an entity
// whose reference stands there.
func (v *valueBuilder) add(text []byte, at, depth int) {
	s := v.s
	for i := 0; i < len(text) && s.err == nil; {
		run := i
		for run < len(text) && text[run] >= ' ' && text[run] != '&' && text[run] != '<' {
			run++
		}
		v.out, i = append(v.out, text[i:run]...), run
		if i == len(text) {
			break
		}
		here := at
		if depth == 0 {
			here += i
		}
		switch c := text[i]; c {
		case '&':
			i += v.addReference(text[i:], here, depth)
			continue
		case '<':
			s.fail(here, "an entity in an attribute value holds '<'")
		case '\r', '\n', '\t':
			if c == '\r' && depth == 0 && s.divert&inEntity == 0 && i+1 < len(text) && text[i+1] == '\n' {
				i++
			}
			v.out = append(v.out, ' ')
		default:
			v.out = append(v.out, c)
		}
		i++
	}
	if int64(len(v.out)-v.start) > s.Limits.Value {
		s.failValueTooLong(at)
	}
}

func (v *valueBuilder) addReference(text []byte, at, depth int) int {
	s := v.s
	r := s.reference(text, at)
	switch e := r.entity; {
	case e != nil && e.external:
		s.fail(at, "an attribute value refers to the external entity &%s;", fault.Cut(e.name))
	case r.unresolved != nil:
		v.unresolved = r.unresolved
	case e == nil:
		v.out = utf8.AppendRune(v.out, r.char)
	case e.literal:
		v.out = append(v.out, e.text...)
	case s.open(e, at, depth):
		v.add(e.text, at, depth+1)
		e.expanding = false
	}
	return r.size
}

// predefinedAt returns the character and size of a predefined entity's reference at the start of b, or size 0.
func predefinedAt(b []byte) (byte, int) {
	switch {
	case len(b) >= 4 && string(b[:4]) == "&lt;":
		return '<', 4
	case len(b) >= 4 && string(b[:4]) == "&gt;":
		return '>', 4
	case len(b) >= 5 && string(b[:5]) == "&amp;":
		return '&', 5
	case len(b) >= 6 && string(b[:6]) == "&quot;":
		return '"', 6
	case len(b) >= 6 && string(b[:6]) == "&apos;":
		return '\'', 6
	}
	return 0, 0
}
