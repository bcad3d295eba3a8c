package scan

import (
	"bytes"
	"hash/maphash"

	"github.com/xmlcomb/x/internal/fault"
)

// tagParser is the general path for start tags.
type tagParser struct {
	referenceParser
	tag *Tag
	ns  *namespaces
}

// startTag parses the tag at pos and opens its element.
//
//	STag         ::= '<' QName (S Attribute)* S? '>'
//	EmptyElemTag ::= '<' QName (S Attribute)* S? '/>'
func (p *tagParser) startTag() Kind {
	t := p.tag
	t.Reset()
	prefix, nameEnd := p.qualifiedName(1, "a name after '<' (in text, write &lt;)")
	end := p.attributes(nameEnd)
	if p.Depth() >= p.Limits.Depth {
		p.failLimit(0, "Depth", int64(p.Limits.Depth), "elements are nested more than %d deep")
	}
	if p.err != nil {
		return Failed
	}

	// The window holds the whole tag and will not move before the next token.
	t.cooked = t.cooked[:0]
	for i := range t.Attrs {
		a := &t.Attrs[i]
		a.name, a.value, a.valueEnd = a.name+p.pos, a.value+p.pos, a.valueEnd+p.pos
	}
	p.open.push(p.pos, prefix, nameEnd-1, noSpace, 0)
	p.normaliseValues()
	if p.state&tagsHaveDefaults != 0 {
		p.applyAttlist()
	}
	p.applyDeclarations()
	p.resolveNames()
	p.checkUnique()
	if p.Depth() == 1 || p.InEntity() {
		p.pinAll()
	}
	if p.err != nil {
		return Failed
	}
	p.state &^= outsideRoot
	if p.buf[p.pos+end] == '/' {
		p.state |= atEnd
		end++
	}
	p.pos += end + 1
	return Start
}

// attributes parses the attributes from i on, and returns where the tag's '>' or "/>" stands.
func (p *tagParser) attributes(i int) int {
	for p.err == nil {
		next := p.spaces(i)
		c := p.peek(next)
		switch {
		case c == '>' || c == '/' && p.peek(next+1) == '>':
			return next
		case next > i && c != '/':
		case len(p.tag.Attrs) > 0 && startsAnyName(p.buf[p.pos+next:]):
			p.tolerate(next, "found an attribute with no white space before it (Lenient() needs none)")
		default:
			p.expected(next, "white space, '>' or '/>'")
		}
		i = p.attribute(next)
	}
	return i
}

// attribute parses the attribute at i, records it with offsets from pos, and returns its end.
//
//	Attribute ::= QName S? '=' S? AttValue
func (p *tagParser) attribute(i int) int {
	p.checkRoomForAttr(i)
	prefix, nameEnd := p.qualifiedName(i, "an attribute's name, '>' or '/>'")
	equals := p.spaces(nameEnd)
	if p.peek(equals) != '=' {
		p.expected(equals, "'=' and a value after the attribute's name")
		return equals
	}
	quote := p.spaces(equals + 1)
	valueEnd, flags := p.attValue(quote)
	form := attrForm{nameLen: int32(nameEnd - i), prefixLen: int32(prefix), flags: flags, Expected: Unexpected}
	p.tag.Attrs = append(p.tag.Attrs, Attr{i, quote + 1, valueEnd, form})
	return valueEnd + 1
}

func (p *tagParser) checkRoomForAttr(i int) {
	if len(p.tag.Attrs) >= p.Limits.Attrs {
		p.failLimit(i, "Attrs", int64(p.Limits.Attrs), "an element has more than %d attributes")
	}
}

// normaliseValues replaces the references and line ends in the tag's values.
func (p *tagParser) normaliseValues() {
	t := p.tag
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if a.flags&dirty == 0 || p.err != nil {
			continue
		}
		start := len(t.cooked)
		t.cooked, a.flags = p.appendValue(t.cooked, a.value-p.pos, a.valueEnd-p.pos)
		t.cook(a, start)
	}
}

// applyAttlist normalises the tag's tokenized values and adds the defaults that it lacks.
func (p *tagParser) applyAttlist() {
	t := p.tag
	list := p.dtd.attlists[string(p.Name())]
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
		def.givenAt = list.uses
		if def.tokenized {
			start := len(t.cooked)
			t.cooked = appendTokens(t.cooked, t.Value(a))
			t.cook(a, start)
			p.token.rewritten = true
		}
	}
	for _, def := range list.defaults {
		if def.givenAt == list.uses {
			continue
		}
		p.checkRoomForAttr(0)
		p.spend(0, len(def.name)+len(def.value))
		if p.err != nil {
			return
		}
		prefix, _ := prefixLen(def.name)
		form := attrForm{nameLen: int32(len(def.name)), prefixLen: int32(prefix), flags: def.flags, Expected: Unexpected}
		t.appendCooked(def.name, def.value, form)
		p.token.rewritten = true
	}
}

// applyDeclarations binds the namespaces that the tag declares.
func (p *tagParser) applyDeclarations() {
	t := p.tag
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if string(t.Name(a)) != "xmlns" && string(t.Prefix(a)) != "xmlns" {
			t.Others++
			continue
		}
		a.binding, t.Qualified, t.Declares = xmlnsBinding, true, true
		if p.ReadableIn(t, a) {
			p.declare(a)
		}
	}
	p.checkOpenSize(p.ns.size)
}

func (p *tagParser) declare(a *Attr) {
	prefix, uri := p.tag.declaredPrefix(a), p.tag.Value(a)
	problem := declarationProblem(prefix, uri)
	switch {
	case problem == "":
	case problem == emptyNamespace && p.doc.version11:
		p.token.rewritten = true
	case p.Mode != Lenient:
		p.stopAt(p.AttrPosition(a), fault.New(fault.Syntax, "%s: %s", fault.Cut(p.tag.Name(a)), problem))
		return
	default:
		p.token.rewritten = true
		if isReservedPrefix(prefix) {
			return // it keeps its meaning
		}
	}
	p.ns.bind(prefix, uri, p.Depth())
}

// resolveNames finds the namespace of each name in the tag.
func (p *tagParser) resolveNames() {
	e := p.open.top()
	e.binding = p.ns.lookup(p.Prefix())
	switch {
	case e.binding == xmlnsBinding:
		e.binding = noSpace
		p.tolerate(0, "an element cannot have the prefix xmlns (Lenient() reads it as undeclared)")
	case p.Prefixed() && !p.mayUse(e.binding):
		p.stopAt(p.ElementPosition(), undeclaredPrefix(p.Prefix()))
	}
	t := p.tag
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if !a.Prefixed() || a.IsDeclaration() || p.err != nil {
			continue
		}
		t.Qualified = true
		a.binding = int32(p.ns.lookup(t.Prefix(a)))
		if !p.mayUse(int(a.binding)) {
			p.stopAt(p.AttrPosition(a), undeclaredPrefix(t.Prefix(a)))
		}
	}
}

// mayUse reports whether a name may have the prefix that was found to have this binding.
func (p *tagParser) mayUse(binding int) bool {
	return p.ns.bindings[binding].uri != "" || p.Mode == Lenient
}

func undeclaredPrefix(prefix []byte) *fault.Error {
	return fault.New(fault.Syntax, "the prefix %s is not declared (Lenient() accepts undeclared prefixes)", fault.Quote(prefix))
}

// checkUnique refuses two attributes with the same local name and namespace.
func (p *tagParser) checkUnique() {
	const comparedInPairs = 24
	t := p.tag
	space := func(a *Attr) *binding { return &p.ns.bindings[a.binding] }
	// A name in no namespace is compared whole, since Lenient leaves undeclared prefixes there.
	key := func(a *Attr) []byte {
		if space(a).uri == "" || a.IsDeclaration() {
			return t.Name(a)
		}
		return t.Local(a)
	}
	same := func(a, b *Attr) bool {
		return space(a).hash == space(b).hash && bytes.Equal(key(a), key(b)) && space(a).uri == space(b).uri
	}
	var seen map[uint64]bool
	if len(t.Attrs) > comparedInPairs {
		seen = make(map[uint64]bool, len(t.Attrs))
	}
	for i := range t.Attrs {
		a := &t.Attrs[i]
		if seen != nil {
			h := space(a).hash ^ maphash.Bytes(hashSeed, key(a))
			if !seen[h] {
				seen[h] = true
				continue
			}
		}
		for j := range i {
			if same(a, &t.Attrs[j]) {
				p.stopAt(p.AttrPosition(a), fault.New(fault.Syntax, "the attribute %s is repeated", fault.Cut(t.Name(a))))
				return
			}
		}
	}
}
