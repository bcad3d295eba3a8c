package scan

import (
	"bytes"
	"encoding/binary"
	"html"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/kernel"
)

// referenceParser interprets references, in text and in attribute values.
type referenceParser struct {
	*lexer
	dtd *dtd
}

// reference is what an '&' turned out to be. With no entity and no name, it is one character.
type reference struct {
	size   int // of its spelling
	char   rune
	entity *entity
	// unresolved is the name of an entity that is not declared here.
	unresolved []byte
}

// inContent interprets the reference at pos, once the window holds all of it.
func (p referenceParser) inContent() reference {
	end := p.referenceEnd(0)
	if p.err == nil && p.Mode != Strict {
		// The first half of a surrogate pair needs the second.
		char, size := parseCharRef(p.slice(0, end))
		if utf16.IsSurrogate(char) && p.peek(size) == '&' {
			end = p.referenceEnd(size)
		}
	}
	if p.err != nil {
		return reference{}
	}
	return p.interpret(p.slice(0, end), 0)
}

// referenceEnd returns the end of the reference at i, if it is one: the byte after its name is taken for ';'.
func (p referenceParser) referenceEnd(i int) int {
	i++
	if p.peek(i) == '#' {
		i++
	}
	// No limit is so low as to refuse the predefined entities.
	return p.nameCharsUpTo(i, max(p.Limits.Name, int64(len("quot")))) + 1
}

// interpret interprets the '&' that starts b. Errors are placed i bytes after pos.
//
//	Reference ::= '&' Name ';' | CharRef
func (p referenceParser) interpret(b []byte, i int) reference {
	if char, size := predefinedAt(b); size > 0 {
		return reference{size: size, char: rune(char)}
	}
	if char, size := p.character(b, i); size > 0 {
		return reference{size: size, char: char}
	}
	p.token.rewritten = true
	name := p.entityName(b, i)
	if name != nil {
		if r, ok := p.named(name, i); ok {
			r.size = len(name) + len("&;")
			return r
		}
	}
	return reference{size: 1, char: '&'}
}

// entityName returns the name of the reference that starts b, or nil if it is a bare '&'.
func (p referenceParser) entityName(b []byte, i int) []byte {
	end := 1 + nameCharsLen(b[1:])
	name := b[1:end]
	if end < len(b) && b[end] == ';' && startsAnyName(name) && (p.Mode == Lenient || bytes.IndexByte(name, ':') < 0) {
		return name
	}
	p.tolerate(i, "found '&' that does not start a reference (write &amp;, or Lenient() reads a bare '&' as text)")
	return nil
}

// named finds an entity. It returns false if the reference is to be read as text.
func (p referenceParser) named(name []byte, i int) (reference, bool) {
	e := p.dtd.entities[string(name)]
	if e != nil && e.unparsed {
		p.fail(i, "&%s; refers to an unparsed entity", fault.Cut(name))
	}
	if e != nil && e.inParameter && p.doc.standalone {
		p.fail(i, "a standalone document cannot use &%s;, which a parameter entity declares", fault.Cut(name))
	}
	if e != nil && !e.external {
		return reference{entity: e}, true
	}
	if text, ok := p.Entities[string(name)]; ok {
		p.spend(i, len(text))
		return reference{entity: &entity{text: []byte(text), literal: true}}, true
	}
	text, isHTML := htmlEntity(name)
	switch {
	case isHTML && p.Mode == Lenient:
		return reference{entity: &entity{text: []byte(text), literal: true}}, true
	case e != nil || p.dtd.hasUnseenParts && !p.doc.standalone && bytes.IndexByte(name, ':') < 0:
		return reference{entity: e, unresolved: name}, true
	case isHTML:
		p.fail(i, "the entity &%s; is not declared (Lenient() knows HTML's entities)", name)
	default:
		p.tolerate(i, "the entity &%s; is not declared (the Entities option can supply it; Lenient() keeps it as text)", fault.Cut(name))
	}
	return reference{}, false
}

func htmlEntity(name []byte) (string, bool) {
	// The standard library also expands a known prefix, and then leaves the rest with its semicolon.
	text := html.UnescapeString("&" + string(name) + ";")
	return text, text == ";" || !strings.HasSuffix(text, ";")
}

// character returns the character and size of the reference that starts b, or size 0.
//
//	CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'
func (p referenceParser) character(b []byte, i int) (rune, int) {
	char, size := parseCharRef(b)
	if size == 0 || IsChar(char) {
		return char, size
	}
	p.token.rewritten = true
	joined, pairSize := parseSurrogatePair(b)
	switch {
	case pairSize > 0 && p.Mode != Strict:
		return joined, pairSize
	case char >= ' ':
		p.fail(i, "%s refers to a character that XML cannot hold", fault.Cut(b[:size]))
	case !p.doc.version11 || char == 0:
		p.tolerate(i, "%s refers to a control character that XML 1.0 cannot hold (Lenient() keeps it)", fault.Cut(b[:size]))
	}
	return char, size
}

// parseSurrogatePair returns the character and size of two references that start b and are the
// halves of a character in UTF-16, or size 0.
func parseSurrogatePair(b []byte) (char rune, size int) {
	high, highSize := parseCharRef(b)
	low, lowSize := parseCharRef(b[highSize:])
	char = utf16.DecodeRune(high, low)
	if char == utf8.RuneError {
		return 0, 0
	}
	return char, highSize + lowSize
}

func parseCharRef(b []byte) (char rune, size int) {
	if len(b) < len("&#0;") || b[0] != '&' || b[1] != '#' {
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

// predefinedAt returns the character and size of a predefined entity's reference at the start of b, or size 0.
func predefinedAt(b []byte) (byte, int) {
	var word [8]byte
	copy(word[:], b)
	return kernel.Predefined(binary.LittleEndian.Uint64(word[:]))
}

// appendValue appends the attribute value that stands from i to end, normalised. If it refers to
// an entity that cannot be expanded, it appends that name instead, and returns the flag unresolved.
func (p referenceParser) appendValue(dst []byte, i, end int) ([]byte, attrFlags) {
	v := valueBuilder{referenceParser: p, out: dst, start: len(dst)}
	v.add(p.slice(i, end), i, 0)
	if v.unresolved != nil {
		return append(v.out[:v.start], v.unresolved...), unresolved
	}
	return v.out, 0
}

// valueBuilder normalises one attribute value, as section 3.3.3 of XML 1.0 says.
type valueBuilder struct {
	referenceParser
	out        []byte
	start      int
	unresolved []byte
}

// add appends text. At depth 0 it stands at bytes after pos; deeper, it is an entity
// whose reference stands there.
func (v *valueBuilder) add(text []byte, at, depth int) {
	for i := 0; i < len(text) && v.err == nil; {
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
			v.fail(here, "an entity in an attribute value holds '<'")
		case '\r', '\n', '\t':
			if c == '\r' && depth == 0 && !v.InEntity() && i+1 < len(text) && text[i+1] == '\n' {
				i++
			}
			v.out = append(v.out, ' ')
		default:
			v.out = append(v.out, c)
		}
		i++
	}
	if int64(len(v.out)-v.start) > v.Limits.Value {
		v.failValueTooLong(at)
	}
}

func (v *valueBuilder) addReference(text []byte, at, depth int) int {
	r := v.interpret(text, at)
	switch e := r.entity; {
	case e != nil && e.external:
		v.fail(at, "an attribute value refers to the external entity &%s;", fault.Cut(e.name))
	case r.unresolved != nil:
		v.unresolved = r.unresolved
	case e == nil:
		v.out = utf8.AppendRune(v.out, r.char)
	case e.literal:
		v.out = append(v.out, e.text...)
	case v.beginExpanding(e, at, depth):
		v.add(e.text, at, depth+1)
		e.expanding = false
	}
	return r.size
}
