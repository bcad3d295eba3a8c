package scan

import (
	"bytes"
	"unicode/utf8"
)

// markupdecl ::= elementdecl | AttlistDecl | EntityDecl | NotationDecl
func (p *dtdParser) markupDeclaration() {
	switch {
	case p.take("<!ELEMENT"):
		p.elementDecl()
	case p.take("<!ATTLIST"):
		p.attlistDecl()
	case p.take("<!ENTITY"):
		p.entityDecl()
	case p.take("<!NOTATION"):
		p.notationDecl()
	default:
		p.expected(0, "a declaration or the ']' that ends the DTD")
	}
	p.skipSpaces()
	p.need(">")
}

func (p *dtdParser) checkSize() {
	if limit := p.Limits.held(); p.dtd.size > limit {
		p.failLimit(0, "Value", limit, "the DTD takes more than %d bytes")
	}
}

// NotationDecl ::= '<!NOTATION' S Name S (ExternalID | PublicID) S? '>'
func (p *dtdParser) notationDecl() {
	p.needSpace()
	p.needPlainName("a notation's name")
	p.needSpace()
	if !p.externalID(true) {
		p.expected(0, "SYSTEM or PUBLIC")
	}
}

// GEDecl ::= '<!ENTITY' S Name S (EntityValue | ExternalID NDataDecl?) S? '>'
// PEDecl ::= '<!ENTITY' S '%' S Name S (EntityValue | ExternalID) S? '>'
func (p *dtdParser) entityDecl() {
	p.needSpace()
	parameter := p.take("%")
	if parameter {
		p.needSpace()
	}
	e := &entity{name: p.needPlainName("an entity's name"), inParameter: p.InEntity()}
	p.needSpace()
	e.external = p.externalID(false)
	if !e.external {
		e.text = p.entityValue()
		e.plain = !bytes.ContainsAny(e.text, "<&") && !bytes.Contains(e.text, []byte(cdataClose))
	} else if p.skipSpaces() && !parameter && p.take("NDATA") {
		p.needSpace()
		p.needPlainName("a notation's name")
		e.unparsed = true
	}
	if p.err == nil {
		p.dtd.addEntity(e, parameter)
		p.checkSize()
	}
}

// entityValue returns the replacement text: character references are expanded now, entities on use.
//
//	EntityValue ::= '"' ([^%&"] | PEReference | Reference)* '"' | "'" ([^%&'] | PEReference | Reference)* "'"
func (p *dtdParser) entityValue() []byte {
	end := p.quoted("the entity's value")
	var text []byte
	for i := 1; i < end && p.err == nil; i++ {
		switch c := p.buf[p.pos+i]; {
		case c == '%':
			p.tolerate(i, "a parameter entity cannot be used inside a declaration (for a percent sign, write &#37;, or Lenient() keeps it as text)")
			text = append(text, c)
		case c == '\r' && !p.InEntity():
			if p.peek(i+1) != '\n' {
				text = append(text, '\n')
			}
		case c != '&':
			text = append(text, c)
		default:
			char, size := p.character(p.slice(i, end), i)
			if size > 0 && IsChar(char) {
				text = utf8.AppendRune(text, char)
				i += size - 1
				continue
			}
			// A tolerated control character stays a reference, as no window may hold one.
			if size == 0 {
				p.entityName(p.slice(i, end), i)
			}
			text = append(text, c)
		}
	}
	p.takeTo(end + 1)
	return text
}

// elementdecl ::= '<!ELEMENT' S QName S ('EMPTY' | 'ANY' | Mixed | children) S? '>'
func (p *dtdParser) elementDecl() {
	p.needSpace()
	p.needName("an element's name")
	p.needSpace()
	if p.take("EMPTY") || p.take("ANY") {
		return
	}
	p.need("(")
	if p.takeAfterSpaces("#PCDATA") {
		p.mixedModel()
	} else {
		p.childrenModel()
	}
}

func (p *dtdParser) takeAfterSpaces(text string) bool {
	p.skipSpaces()
	return p.take(text)
}

// Mixed ::= '(' S? '#PCDATA' (S? '|' S? QName)* S? ')*' | '(' S? '#PCDATA' S? ')'
func (p *dtdParser) mixedModel() {
	named := false
	for p.takeAfterSpaces("|") {
		p.skipSpaces()
		p.needName("an element's name")
		named = true
	}
	p.need(")")
	if !p.take("*") && named {
		p.expected(0, "'*'")
	}
}

// children ::= (choice | seq) ('?' | '*' | '+')?
// cp       ::= (QName | choice | seq) ('?' | '*' | '+')?
func (p *dtdParser) childrenModel() {
	separators := []byte{0} // of each open group, once known
	for p.err == nil {
		if p.takeAfterSpaces("(") {
			separators = append(separators, 0)
			if len(separators) > p.Limits.Depth {
				p.failLimit(0, "Depth", int64(p.Limits.Depth), "a content model is nested more than %d deep")
			}
			continue
		}
		p.needName("an element's name or '('")
		for {
			_ = p.take("?") || p.take("*") || p.take("+")
			if len(separators) == 0 {
				return
			}
			if !p.takeAfterSpaces(")") {
				break
			}
			separators = separators[:len(separators)-1]
		}
		separator := &separators[len(separators)-1]
		if c := p.peek(0); c != '|' && c != ',' || *separator != 0 && *separator != c {
			p.expected(0, "')' or the group's separator")
		} else {
			*separator = c
			p.pos++
		}
	}
}

// AttlistDecl ::= '<!ATTLIST' S QName AttDef* S? '>'
// AttDef      ::= S QName S AttType S DefaultDecl
func (p *dtdParser) attlistDecl() {
	p.needSpace()
	element := p.needName("an element's name")
	for p.skipSpaces() && p.peek(0) != '>' {
		def := &attDef{name: []byte(p.needName("an attribute's name or '>'"))}
		p.needSpace()
		def.tokenized = p.attType()
		p.needSpace()
		p.defaultDecl(def)
		if p.err != nil {
			return
		}
		if p.dtd.addAttr(element, def) {
			p.state |= tagsHaveDefaults
		}
		p.checkSize()
	}
}

// attType reports whether the type is other than CDATA.
//
//	AttType ::= 'CDATA' | TokenizedType | 'NOTATION' S '(' Names ')' | '(' Nmtokens ')'
func (p *dtdParser) attType() bool {
	if p.take("CDATA") {
		return false
	}
	for _, name := range [...]string{"IDREFS", "IDREF", "ID", "ENTITY", "ENTITIES", "NMTOKENS", "NMTOKEN"} {
		if p.take(name) {
			return true
		}
	}
	notation := p.take("NOTATION")
	if notation {
		p.needSpace()
	}
	if !p.take("(") {
		p.expected(0, "an attribute type")
	}
	for more := true; more; more = p.takeAfterSpaces("|") {
		p.skipSpaces()
		if notation {
			p.needPlainName("a notation's name")
		} else if len(p.takeTo(p.nameChars(0))) == 0 {
			p.expected(0, "a name token")
		}
	}
	p.need(")")
	return true
}

// DefaultDecl ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue)
func (p *dtdParser) defaultDecl(def *attDef) {
	if p.take("#REQUIRED") || p.take("#IMPLIED") {
		return
	}
	if p.take("#FIXED") {
		p.needSpace()
	}
	end, _ := p.attValue(0)
	if p.err != nil {
		return
	}
	def.hasDefault = true
	def.value, def.flags = p.appendValue(nil, 1, end)
	if def.tokenized {
		def.value = appendTokens(nil, def.value)
	}
	p.takeTo(end + 1)
}
