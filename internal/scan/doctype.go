package scan

import (
	"strings"

	"github.com/xmlcomb/x/internal/fault"
)

// dtdParser reads the DOCTYPE into a dtd. It consumes as it goes, and a literal only as a whole.
type dtdParser struct{ referenceParser }

// doctypedecl ::= '<!DOCTYPE' S QName (S ExternalID)? S? ('[' intSubset ']' S?)? '>'
func (p *dtdParser) doctype() {
	if lookahead(p.peek).has(0, "<!doctype html") {
		p.doc.looksLike = htmlPage
	}
	switch {
	case !lookahead(p.peek).has(0, "<!doctype"):
		p.fail(0, `found "<!" that starts neither a comment nor a DOCTYPE%s`, p.junkRemedy())
		return
	case p.doc.sawDoctype || p.doc.roots > 0:
		p.fail(0, "a DOCTYPE may stand only once, before the root element%s", p.junkRemedy())
		return
	}
	p.doc.sawDoctype, p.doc.inDTD = true, true
	root := p.header()
	if p.err != nil && p.mayGoOn() {
		p.skipBrokenHeader()
	}
	if p.take("[") {
		p.internalSubset(root)
	} else {
		p.need(">")
	}
	p.doc.inDTD = false
}

// header parses the DOCTYPE up to its subset or its end, and returns the root's name.
func (p *dtdParser) header() (root string) {
	const keyword = "<!DOCTYPE"
	if !p.has(0, keyword) {
		p.tolerate(0, "DOCTYPE is written in capitals%s", p.remedy())
	}
	p.takeTo(len(keyword))
	p.needSpace()
	root = p.needName("the root element's name")
	if strings.EqualFold(root, "html") {
		p.doc.looksLike = htmlPage
	}
	if p.skipSpaces() && p.externalID(false) {
		p.dtd.hasUnseenParts = true
		p.skipSpaces()
	}
	if c := p.peek(0); c != '[' && c != '>' {
		p.expected(0, "'>'")
	}
	return root
}

// skipBrokenHeader consumes the rest of a broken header, which may have named an external DTD.
func (p *dtdParser) skipBrokenHeader() {
	p.dtd.hasUnseenParts = true
	for c := p.peek(0); c != 0 && c != '[' && c != '>' && c != '<'; c = p.peek(0) {
		if isQuote(c) {
			p.pos += p.brokenLiteral(false)
		} else {
			p.pos++
		}
	}
}

// internalSubset parses the subset and the end of the DOCTYPE.
//
//	intSubset ::= (elementdecl | AttlistDecl | EntityDecl | NotationDecl | PI | Comment | PEReference | S)*
func (p *dtdParser) internalSubset(root string) {
	for p.err == nil {
		p.skipSpaces()
		isEntity := p.has(0, "<!ENTITY")
		start := p.slid + int64(p.pos)
		switch {
		case p.InEntity() && p.peek(0) == 0:
			p.leaveEntity()
		case !p.InEntity() && p.take("]"):
			p.skipSpaces()
			p.need(">")
			if p.err == nil {
				return
			}
		case p.has(0, "%"):
			p.parameterReference()
		case p.has(0, "<?"):
			p.procInst(false)
		case p.has(0, commentOpen):
			p.comment(false)
		case p.has(0, "<!["):
			// Skipping it would lose what it includes, or keep what it ignores.
			p.fail(0, "a conditional section may stand only in an external DTD")
			return
		default:
			p.markupDeclaration()
		}
		if p.err == nil || !p.mayGoOn() {
			continue
		}
		if p.slid+int64(p.pos) == start && p.has(0, commentOpen) {
			p.pos++ // one that its entity does not close
		}
		if p.skipBroken(isEntity, root) {
			return
		}
	}
}

// mayGoOn takes back a syntax error in the DOCTYPE under Lenient. Otherwise it adds that remedy.
func (p *dtdParser) mayGoOn() bool {
	if p.err.Kind != fault.Syntax || p.source.starved {
		return false
	}
	if p.Mode == Lenient {
		p.forgive()
		return true
	}
	if !strings.Contains(p.err.Message, "Lenient()") {
		p.err.Message = strings.TrimSuffix(p.err.Message, p.formatHint()) + p.remedy() + p.formatHint()
	}
	return false
}

// remedy names Lenient, except in an HTML page: that is usually a server's error, and no document.
func (p *dtdParser) remedy() string {
	if p.doc.looksLike == htmlPage {
		return ""
	}
	return " (Lenient() skips what is broken there)"
}

// skipBroken consumes the rest of a broken declaration, up to the next one or the subset's end.
// It reports whether it met the root's start tag instead, as when the DOCTYPE is never closed.
func (p *dtdParser) skipBroken(isEntity bool, root string) bool {
	at := lookahead(p.peek)
	for {
		switch c := p.peek(0); {
		case c == 0 || p.startsDeclaration():
			return false
		case c == ']' && !p.InEntity() && p.peek(p.spaces(1)) == '>':
			return false
		case c == '<' && !p.InEntity() && at.name(1) == root:
			return true
		case isQuote(c):
			p.pos += p.brokenLiteral(isEntity)
		default:
			isEntity = isEntity && c != '>'
			p.pos++
		}
	}
}

// startsDeclaration reports whether a declaration, a section or a comment starts at pos.
func (p *dtdParser) startsDeclaration() bool {
	for _, start := range [...]string{"<!ELEMENT", "<!ATTLIST", "<!ENTITY", "<!NOTATION", "<![", commentOpen} {
		if p.has(0, start) {
			return true
		}
	}
	return false
}

// brokenLiteral returns the length of the literal at pos, or 1 if its quote is a stray one.
// Only an entity's value may hold markup, and that ends its declaration.
func (p *dtdParser) brokenLiteral(isEntity bool) int {
	quote := p.peek(0)
	for i := 1; ; i++ {
		switch c := p.glance(i); {
		case c == 0 || c == '<' && !isEntity:
			return 1
		case c == quote && isEntity && p.peek(p.spaces(i+1)) != '>':
			return 1
		case c == quote:
			return i + 1
		}
	}
}

// PEReference ::= '%' Name ';'
func (p *dtdParser) parameterReference() {
	end := p.plainName(1, "the name of a parameter entity")
	if p.peek(end) != ';' {
		p.expected(end, "';'")
		return
	}
	p.dtd.hasUnseenParts = true
	switch e := p.dtd.parameters[string(p.slice(1, end))]; {
	case e != nil && !e.external:
		p.enterEntity(e, end+1)
	case e == nil && p.doc.standalone:
		p.fail(0, "the parameter entity %s is not declared", fault.Quote(p.slice(1, end)))
	default:
		p.dtd.frozen = !p.doc.standalone
		p.pos += end + 1
	}
}

// ExternalID ::= 'SYSTEM' S SystemLiteral | 'PUBLIC' S PubidLiteral S SystemLiteral
func (p *dtdParser) externalID(systemOptional bool) bool {
	switch {
	case p.take("SYSTEM"):
		p.needSpace()
	case p.take("PUBLIC"):
		p.needSpace()
		end := p.quoted("a public identifier")
		for i := 1; i < end; i++ {
			if c := p.peek(i); !is(c, nameChar) && strings.IndexByte(" \r\n'()+,/:=?;!*#@$%", c) < 0 {
				p.expected(i, "a character of a public identifier")
			}
		}
		p.takeTo(end + 1)
		spaced := p.skipSpaces()
		if systemOptional && p.peek(0) == '>' {
			return true
		}
		if !spaced {
			p.expected(0, "white space and a system identifier")
		}
	default:
		return false
	}
	p.takeTo(p.quoted("a system identifier") + 1)
	return true
}

func (p *dtdParser) need(text string) {
	if !p.take(text) {
		p.expected(0, "'"+text+"'")
	}
}

func (p *dtdParser) needSpace() {
	if !p.skipSpaces() {
		p.expected(0, "white space")
	}
}

// takeTo consumes n bytes and returns them.
func (p *dtdParser) takeTo(n int) []byte {
	if p.err != nil {
		return nil
	}
	p.pos += n
	return p.buf[p.pos-n : p.pos]
}

func (p *dtdParser) needName(what string) string {
	_, end := p.qualifiedName(0, what)
	return string(p.takeTo(end))
}

func (p *dtdParser) needPlainName(what string) string { return string(p.takeTo(p.plainName(0, what))) }

// quoted returns where the literal at pos has its closing quote.
func (p *dtdParser) quoted(what string) int {
	quote := p.peek(0)
	if !isQuote(quote) {
		p.expected(0, what+" in quotes")
		return 0
	}
	return p.until(1, string(rune(quote)), true, "a closing quote")
}
