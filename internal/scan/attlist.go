package scan

import (
	"bytes"
)

// attlist is what the DTD says about one element's attributes.
type attlist struct {
	byName   map[string]*attDef
	defaults []*attDef
	uses     int64
}

type attDef struct {
	name       []byte
	tokenized  bool // any type but CDATA, whose spaces collapse
	value      []byte
	unresolved bool  // value names an entity that could not be expanded
	givenAt    int64 // the latest use of the attlist that gave this attribute
}

// AttlistDecl ::= '<!ATTLIST' S QName AttDef* S? '>'
// AttDef      ::= S QName S AttType S DefaultDecl
func (s *Scanner) attlistDecl() {
	s.needSpace()
	element := s.needName("an element's name")
	for s.skipSpaces() && s.peek(0) != '>' {
		def := &attDef{name: []byte(s.needName("an attribute's name"))}
		s.needSpace()
		def.tokenized = s.attType()
		s.needSpace()
		hasDefault := s.defaultDecl(def)
		if s.err == nil && !s.skipDeclarations {
			s.define(element, def, hasDefault)
		}
	}
}

// attType reports whether the type is other than CDATA.
//
//	AttType ::= 'CDATA' | TokenizedType | 'NOTATION' S '(' Names ')' | '(' Nmtokens ')'
func (s *Scanner) attType() bool {
	if s.take("CDATA") {
		return false
	}
	for _, name := range [...]string{"IDREFS", "IDREF", "ID", "ENTITY", "ENTITIES", "NMTOKENS", "NMTOKEN"} {
		if s.take(name) {
			return true
		}
	}
	notation := s.take("NOTATION")
	if notation {
		s.needSpace()
	}
	if !s.take("(") {
		s.expected(0, "an attribute type")
	}
	for more := true; more; more = s.take("|") {
		if s.skipSpaces(); notation {
			s.needPlainName("a notation's name")
		} else if len(s.takeTo(s.nameChars(0))) == 0 {
			s.expected(0, "a name token")
		}
		s.skipSpaces()
	}
	s.need(")")
	return true
}

// DefaultDecl ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue)
func (s *Scanner) defaultDecl(def *attDef) bool {
	if s.take("#REQUIRED") || s.take("#IMPLIED") {
		return false
	}
	if s.take("#FIXED") {
		s.needSpace()
	}
	end, _ := s.attValue(0)
	if s.err != nil {
		return false
	}
	v := valueBuilder{s: s}
	v.add(s.span(1, end), 1, 0)
	def.value = v.out
	if def.unresolved = v.unresolved != nil; def.unresolved {
		def.value = bytes.Clone(v.unresolved)
	} else if def.tokenized {
		def.value = appendTokens(nil, def.value)
	}
	s.takeTo(end + 1)
	return true
}

// define records a definition. The first for an attribute is binding.
func (s *Scanner) define(element string, def *attDef, hasDefault bool) {
	if s.attlists == nil {
		s.attlists = make(map[string]*attlist)
	}
	list := s.attlists[element]
	if list == nil {
		list = &attlist{byName: make(map[string]*attDef)}
		s.attlists[element] = list
	}
	if list.byName[string(def.name)] != nil {
		return
	}
	list.byName[string(def.name)] = def
	if hasDefault {
		list.defaults = append(list.defaults, def)
	}
	if hasDefault || def.tokenized {
		s.divert |= tagsHaveDefaults
	}
	s.hold(len(element) + len(def.name) + len(def.value))
}

// applyAttlist normalises the tokenized values of s.Tag and adds the defaults that it lacks.
func (s *Scanner) applyAttlist() {
	list, t := s.attlists[string(s.Name())], &s.Tag
	if list == nil {
		return
	}
	list.uses++
	for i := range t.Attrs {
		a := &t.Attrs[i]
		def := list.byName[string(t.Name(a))]
		if def == nil {
			continue
		}
		if def.givenAt = list.uses; def.tokenized {
			start := len(t.cooked)
			t.cooked = appendTokens(t.cooked, t.Value(a))
			a.value, a.valueEnd, a.flags, s.rewritten = start, len(t.cooked), a.flags|normalised, true
		}
	}
	for _, def := range list.defaults {
		if def.givenAt == list.uses {
			continue
		}
		s.checkRoomForAttr(0)
		if s.spend(0, len(def.name)+len(def.value)); s.err != nil {
			return
		}
		s.rewritten = true
		if a := t.appendCooked(def.name, bytes.IndexByte(def.name, ':')+1, def.value); def.unresolved {
			a.flags |= unresolved
		}
	}
}

// appendTokens appends value without outer or repeated spaces.
func appendTokens(dst, value []byte) []byte {
	start := len(dst)
	for token := range bytes.SplitSeq(value, []byte{' '}) {
		if len(token) > 0 && len(dst) > start {
			dst = append(dst, ' ')
		}
		dst = append(dst, token...)
	}
	return dst
}
