package scan

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/xmlcomb/x/internal/fault"
)

// The DTD's parsers consume as they go. After an error nothing is left to read, so they
// need no checks of their own to stop.

func (s *Scanner) take(text string) bool {
	if !s.has(0, text) {
		return false
	}
	s.pos += len(text)
	return true
}

// hasInAnyCase is has, at s.pos, for text in lower case.
func (s *Scanner) hasInAnyCase(text string) bool {
	for i := range len(text) {
		if c := s.peek(i); c != text[i] && (class[c] != nameStart || c|0x20 != text[i]) {
			return false
		}
	}
	return true
}

func (s *Scanner) need(text string) {
	if !s.take(text) {
		s.expected(0, "'"+text+"'")
	}
}

func (s *Scanner) needSpace() {
	if !s.skipSpaces() {
		s.expected(0, "white space")
	}
}

// takeTo consumes n bytes and returns them.
func (s *Scanner) takeTo(n int) []byte {
	if s.err != nil {
		return nil
	}
	s.pos += n
	return s.buf[s.pos-n : s.pos]
}

func (s *Scanner) needName(what string) string {
	_, end := s.qualifiedName(0, what)
	return s.Intern(s.takeTo(end))
}

func (s *Scanner) needPlainName(what string) string { return s.Intern(s.takeTo(s.plainName(0, what))) }

// quoted returns where the literal at s.pos has its closing quote.
func (s *Scanner) quoted(what string) int {
	quote := s.peek(0)
	if quote != '"' && quote != '\'' {
		s.expected(0, what+" in quotes")
		return 0
	}
	return s.until(1, string(rune(quote)), true, "a closing quote")
}

// doctypedecl ::= '<!DOCTYPE' S QName (S ExternalID)? S? ('[' intSubset ']' S?)? '>'
func (s *Scanner) doctype() {
	if s.hasInAnyCase("<!doctype html") {
		s.looksLike = htmlPage
	}
	switch {
	case !s.has(0, "<!DOCTYPE"):
		s.fail(0, `found "<!" that starts neither a comment nor a DOCTYPE%s`, s.junkRemedy())
	case s.sawDoctype || s.roots > 0:
		s.fail(0, "a DOCTYPE may stand only once, before the root element%s", s.junkRemedy())
	}
	s.sawDoctype = true
	s.take("<!DOCTYPE")
	s.needSpace()
	if strings.EqualFold(s.needName("the root element's name"), "html") {
		s.looksLike = htmlPage
	}
	if s.skipSpaces() && s.externalID(false) {
		s.declarationsUnseen = true
		s.skipSpaces()
	}
	if s.take("[") {
		reportMisc := s.ReportMisc
		s.ReportMisc = false
		s.internalSubset()
		s.ReportMisc = reportMisc
		s.skipSpaces()
	}
	s.need(">")
}

// ExternalID ::= 'SYSTEM' S SystemLiteral | 'PUBLIC' S PubidLiteral S SystemLiteral
func (s *Scanner) externalID(systemOptional bool) bool {
	switch {
	case s.take("SYSTEM"):
		s.needSpace()
	case s.take("PUBLIC"):
		s.needSpace()
		end := s.quoted("a public identifier")
		for i := 1; i < end; i++ {
			if c := s.peek(i); class[c] < nameChar && strings.IndexByte(" \r\n'()+,/:=?;!*#@$%", c) < 0 {
				s.expected(i, "a character of a public identifier")
			}
		}
		s.takeTo(end + 1)
		spaced := s.skipSpaces()
		if systemOptional && s.peek(0) == '>' {
			return true
		}
		if !spaced {
			s.expected(0, "white space and a system identifier")
		}
	default:
		return false
	}
	s.takeTo(s.quoted("a system identifier") + 1)
	return true
}

// intSubset ::= (elementdecl | AttlistDecl | EntityDecl | NotationDecl | PI | Comment | PEReference | S)*
func (s *Scanner) internalSubset() {
	for s.err == nil {
		s.skipSpaces()
		inParameter := s.divert&inEntity != 0
		switch {
		case inParameter && s.peek(0) == 0:
			s.leaveEntity()
		case !inParameter && s.take("]"):
			return
		case s.has(0, "%"):
			s.parameterReference()
		case s.has(0, "<?"):
			s.procInst()
		case s.has(0, "<!--"):
			s.comment()
		default:
			s.markupDeclaration()
		}
	}
}

func (s *Scanner) markupDeclaration() {
	switch {
	case s.take("<!ELEMENT"):
		s.elementDecl()
	case s.take("<!ATTLIST"):
		s.attlistDecl()
	case s.take("<!ENTITY"):
		s.entityDecl()
	case s.take("<!NOTATION"):
		s.notationDecl()
	default:
		s.expected(0, "a declaration or the ']' that ends the DTD")
	}
	s.skipSpaces()
	s.need(">")
}

// PEReference ::= '%' Name ';'
func (s *Scanner) parameterReference() {
	end := s.plainName(1, "the name of a parameter entity")
	if s.peek(end) != ';' {
		s.expected(end, "';'")
		return
	}
	s.declarationsUnseen = true
	switch e := s.parameters[string(s.span(1, end))]; {
	case e != nil && !e.external:
		s.enterEntity(e, end+1)
	case e == nil && s.standalone:
		s.fail(0, "the parameter entity %s is not declared", fault.Quote(s.span(1, end)))
	default:
		s.skipDeclarations = !s.standalone
		s.pos += end + 1
	}
}

// NotationDecl ::= '<!NOTATION' S Name S (ExternalID | PublicID) S? '>'
func (s *Scanner) notationDecl() {
	s.needSpace()
	s.needPlainName("a notation's name")
	s.needSpace()
	if !s.externalID(true) {
		s.expected(0, "SYSTEM or PUBLIC")
	}
}

// GEDecl ::= '<!ENTITY' S Name S (EntityValue | ExternalID NDataDecl?) S? '>'
// PEDecl ::= '<!ENTITY' S '%' S Name S (EntityValue | ExternalID) S? '>'
func (s *Scanner) entityDecl() {
	s.needSpace()
	table := &s.entities
	if s.take("%") {
		table = &s.parameters
		s.needSpace()
	}
	e := &entity{name: s.needPlainName("an entity's name"), inParameter: s.divert&inEntity != 0}
	s.needSpace()
	if e.external = s.externalID(false); !e.external {
		e.text = s.entityValue()
		e.plain = !bytes.ContainsAny(e.text, "<&") && !bytes.Contains(e.text, []byte("]]>"))
	} else if s.skipSpaces() && table == &s.entities && s.take("NDATA") {
		s.needSpace()
		s.needPlainName("a notation's name")
		e.unparsed = true
	}
	if s.skipDeclarations || (*table)[e.name] != nil {
		return
	}
	if *table == nil {
		*table = make(map[string]*entity)
	}
	(*table)[e.name] = e
	s.hold(len(e.name) + len(e.text))
}

// hold counts a declaration against the memory that a DTD may take.
func (s *Scanner) hold(size int) {
	const overhead = 512
	if s.declaredBytes += int64(size + overhead); s.declaredBytes > s.holdLimit() {
		s.failLimit(0, "Value", s.holdLimit(), "the DTD takes more than %d bytes")
	}
}

// entityValue returns the replacement text: character references are expanded now, entities on use.
//
//	EntityValue ::= '"' ([^%&"] | PEReference | Reference)* '"' | "'" ([^%&'] | PEReference | Reference)* "'"
func (s *Scanner) entityValue() []byte {
	end := s.quoted("the entity's value")
	var text []byte
	for i := 1; i < end && s.err == nil; i++ {
		switch c := s.buf[s.pos+i]; {
		case c == '%':
			s.fail(i, "a parameter entity cannot be used inside a declaration (for a percent sign, write &#37;)")
		case c == '\r' && s.divert&inEntity == 0:
			if s.peek(i+1) != '\n' {
				text = append(text, '\n')
			}
		case c != '&':
			text = append(text, c)
		default:
			char, size := s.characterReference(s.span(i, end), i)
			if size > 0 && IsChar(char) {
				text = utf8.AppendRune(text, char)
				i += size - 1
				continue
			}
			// A tolerated control character stays a reference, as no window may hold one.
			if size == 0 && entityName(s.span(i, end)) == nil && s.Mode != Lenient {
				s.failBareAmpersand(i)
			}
			text = append(text, c)
		}
	}
	s.takeTo(end + 1)
	return text
}

// elementdecl ::= '<!ELEMENT' S QName S ('EMPTY' | 'ANY' | Mixed | children) S? '>'
func (s *Scanner) elementDecl() {
	s.needSpace()
	s.needName("an element's name")
	s.needSpace()
	if s.take("EMPTY") || s.take("ANY") {
		return
	}
	s.need("(")
	s.skipSpaces()
	if s.take("#PCDATA") {
		s.mixedModel()
	} else {
		s.childrenModel()
	}
}

// Mixed ::= '(' S? '#PCDATA' (S? '|' S? QName)* S? ')*' | '(' S? '#PCDATA' S? ')'
func (s *Scanner) mixedModel() {
	named := false
	for s.skipSpaces(); s.take("|"); s.skipSpaces() {
		s.skipSpaces()
		s.needName("an element's name")
		named = true
	}
	s.need(")")
	if !s.take("*") && named {
		s.expected(0, "'*'")
	}
}

// children ::= (choice | seq) ('?' | '*' | '+')?
// cp       ::= (QName | choice | seq) ('?' | '*' | '+')?
func (s *Scanner) childrenModel() {
	separators := []byte{0} // of each open group, once known
	for s.err == nil {
		if s.skipSpaces(); s.take("(") {
			if separators = append(separators, 0); len(separators) > s.Limits.Depth {
				s.failLimit(0, "Depth", int64(s.Limits.Depth), "a content model is nested more than %d deep")
			}
			continue
		}
		s.needName("an element's name or '('")
		for {
			_ = s.take("?") || s.take("*") || s.take("+")
			if len(separators) == 0 {
				return
			}
			if s.skipSpaces(); !s.take(")") {
				break
			}
			separators = separators[:len(separators)-1]
		}
		separator := &separators[len(separators)-1]
		if c := s.peek(0); c != '|' && c != ',' || *separator != 0 && *separator != c {
			s.expected(0, "')' or the group's separator")
		} else {
			*separator = c
			s.pos++
		}
	}
}
