package xpath

import (
	"encoding/xml"
	"strconv"
	"strings"
)

var nodeTypes = []string{"node", "text", "comment", "processing-instruction"}

// LocationPath ::= RelativeLocationPath | '/' RelativeLocationPath? | '//' RelativeLocationPath
func (p *parser) locationPath() term {
	whole := &path{absolute: p.token.text == "/" || p.token.text == "//"}
	switch {
	case p.token.text == "/" && !beginsStep(p.peek()):
		p.next()
		return selection(whole.nodes)
	case !whole.absolute:
		whole.steps = []step{p.step()}
	}
	p.moreSteps(whole)
	return selection(whole.nodes)
}

func beginsStep(t token) bool {
	return t.kind == nameToken || t.text == "*" || t.text == "@" || t.text == "." || t.text == ".."
}

// moreSteps parses (('/' | '//') Step)*.
func (p *parser) moreSteps(to *path) {
	for {
		switch {
		case p.accept("/"):
			to.steps = append(to.steps, p.step())
		case p.accept("//"):
			to.addBelow(p.step())
		default:
			return
		}
	}
}

// Step ::= AxisSpecifier NodeTest Predicate* | '.' | '..'
func (p *parser) step() step {
	switch {
	case p.accept("."):
		return step{axis: axes["self"], test: anyItem}
	case p.accept(".."):
		return step{axis: axes["parent"], test: anyItem}
	}
	along := p.axis()
	principal := element
	if along.name == "attribute" {
		principal = attribute
	}
	return step{along, p.nodeTest(principal), p.predicates()}
}

// AxisSpecifier ::= AxisName '::' | '@'?
func (p *parser) axis() *axis {
	if p.accept("@") {
		return axes["attribute"]
	}
	if p.peek().text != "::" {
		return axes["child"]
	}
	name := p.next()
	p.next()
	switch {
	case axes[name.text] != nil:
		return axes[name.text]
	case name.text == "namespace":
		p.fail(name, "a Node has no namespace nodes; use namespace-uri()")
	default:
		p.fail(name, "there is no axis %q", name.text)
	}
	return axes["child"]
}

// NodeTest ::= NameTest | NodeType '(' ')'
func (p *parser) nodeTest(principal itemKind) func(*item) bool {
	switch {
	case p.accept("*"):
		return func(it *item) bool { return it.kind == principal }
	case p.token.kind != nameToken:
		p.unexpected("a name or a value")
		return anyItem
	}
	name := p.next()
	if !p.accept("(") {
		return p.nameTest(name, principal)
	}
	switch name.text {
	case "node", "text":
	case "comment", "processing-instruction":
		p.fail(name, "a Node keeps no comments or processing instructions; a Cursor's Token reads them")
	default:
		p.fail(name, "a function cannot be a step; write %s(path)", name.text)
	}
	p.expect(")")
	if name.text == "text" {
		return (*item).isText
	}
	return anyItem
}

// NameTest ::= NCName ':' '*' | QName
func (p *parser) nameTest(name token, principal itemKind) func(*item) bool {
	prefix, local, prefixed := strings.Cut(name.text, ":")
	if !prefixed {
		prefix, local = "", name.text
	}
	uri, bound := p.namespaces[prefix]
	switch {
	case !prefixed && principal == attribute:
		uri = ""
	case !prefixed && !bound:
		return func(it *item) bool { return it.kind == element && it.node.Name.Local == local && it.prefix() == "" }
	case !bound:
		p.fail(name, "the prefix %q is not bound; pass xpath.Namespace(%[1]q, uri)", prefix)
	case local == "*":
		return func(it *item) bool { return it.kind == principal && it.name().Space == uri }
	}
	return func(it *item) bool { return it.kind == principal && it.name() == xml.Name{Space: uri, Local: local} }
}

// predicates parses ('[' Expr ']')*.
func (p *parser) predicates() []predicate {
	outer := p.positional
	defer func() { p.positional = outer }()
	var all []predicate
	for p.accept("[") {
		p.positional = false
		all = append(all, p.predicateOf(p.expression()))
		p.expect("]")
	}
	return all
}

func (p *parser) predicateOf(t term) predicate {
	if t.kind != number {
		return predicate{holds: p.truthOf(t), positional: p.positional}
	}
	if only, err := strconv.Atoi(t.source); err == nil {
		return predicate{func(c context) bool { return c.position == only }, true, only}
	}
	position := p.numberOf(t)
	return predicate{holds: func(c context) bool { return float64(c.position) == position(c) }, positional: true}
}
