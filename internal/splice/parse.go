package splice

import (
	"bytes"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/scan"
)

// Parse returns the tree of a document. What lies inside the root's children is parsed only when they are opened.
func Parse(src []byte, o *scan.Options) (*Document, *fault.Error) {
	original, err := scan.NewOriginal(src, o)
	if err != nil {
		return nil, err
	}
	d := &Document{original: original, options: *o, names: make(map[string]string)}
	d.Root = &Node{Kind: Root, span: span{0, len(original.Text)}, details: new(details)}
	p := parser{Document: d, folds: true}
	return d, p.run(src, o, d.Root)
}

// Open parses an element that was folded.
func (d *Document) Open(n *Node) {
	if !n.folded {
		return
	}
	// Each level that is opened by itself scans its content once more, so only a few may be.
	const smallest, deepest = 512, 6
	// Lenient takes the prefixes that are declared outside the element.
	o := d.options
	o.Mode, o.Charset = scan.Lenient, "UTF-8"
	n.details = new(details)
	n.folded = false
	p := parser{Document: d, base: n.start, done: n.start, opening: n, folds: n.end-n.start > smallest && n.Depth() < deepest}
	err := p.run(d.Spelling(n), &o, n.parent)
	if err != nil {
		d.Fail(n.parent, fault.New(err.Kind, "%s", err.Message))
	}
}

// NewElement returns a node for the markup of one element. It has parent's namespaces in scope,
// but is not yet among its children.
func (d *Document) NewElement(parent *Node, markup []byte) *Node {
	n := d.newNode(Element, d.add())
	d.added = append(d.added, markup...)
	n.end += len(markup)
	n.parent, n.folded = parent, true
	return n
}

// parser builds nodes from the tokens of the document, or of one element.
type parser struct {
	*Document
	s *scan.Scanner
	// folds is whether the children of the outermost element are passed over.
	folds bool
	// opening is the node for the first element, if it has one already.
	opening *Node
	// base is where the scanner's input starts, and done where the latest markup ended.
	base, done int
	// value is what the text since done reads as. Its latest token, or entity, starts at
	// latestText in the document and at latestValue here.
	value                   []byte
	latestText, latestValue int
	// reference is the entity whose tokens are coming, once one of them has been markup.
	reference *Node
}

func (p *parser) run(input []byte, o *scan.Options, parent *Node) *fault.Error {
	s := scan.NewString(unsafe.String(unsafe.SliceData(input), len(input)), o) //nolint:gosec // only read, until Release
	defer s.Release()
	s.ReportProlog, s.ReportMisc, s.TopText = true, true, o.Fragment
	p.s, p.latestText = s, -1
	for {
		kind := s.NextToken()
		if kind == scan.Failed {
			return s.Err()
		}
		if kind == scan.End && s.Depth() == 0 {
			p.endText(parent, p.base+int(s.Consumed()))
			return nil
		}
		parent = p.token(kind, parent)
	}
}

func (p *parser) span(s scan.Span) span { return span{p.base + int(s.Start), p.base + int(s.End)} }

// token adds the latest token to parent, and returns the parent of the next.
func (p *parser) token(kind scan.Kind, parent *Node) *Node {
	s := p.s
	at := p.span(s.Span())
	if p.reference != nil && (!s.InEntity() || at.start != p.reference.start) {
		p.reference = nil
	}
	switch {
	case kind == scan.Outside && lexical.IsBlank(p.text(at)):
		return parent
	case (kind == scan.Text || kind == scan.Unresolved) && p.reference == nil:
		p.addText(kind, at)
		return parent
	case s.InEntity():
		at = p.enterEntity(parent, at)
	default:
		p.endText(parent, at.start)
		p.done = at.end
	}
	switch kind {
	case scan.Start:
		return p.startTag(parent, at)
	case scan.End:
		s.Pop()
		parent.endTag, parent.end = at, at.end
		return parent.parent
	case scan.Text:
		p.append(parent, Text, at).details = &details{value: string(s.Data)}
	case scan.Comment:
		p.append(parent, Comment, at).details = &details{value: string(s.Data)}
	case scan.Doctype:
		// An internal subset can change what any element means, so none can be parsed alone.
		if bytes.IndexByte(p.text(at), '[') >= 0 {
			p.folds = false
		}
		p.append(parent, Opaque, at)
	case scan.ProcInst:
		p.append(parent, Instruction, at)
	default:
		p.append(parent, Opaque, at)
	}
	return parent
}

func (p *parser) addText(kind scan.Kind, at span) {
	if at.start != p.latestText {
		p.latestText, p.latestValue = at.start, len(p.value)
	}
	if kind == scan.Text {
		p.value = append(p.value, p.s.Data...)
	} else {
		p.value = append(p.value, p.text(at)...)
	}
}

// endText makes nodes of the text since the latest markup, up to end.
func (p *parser) endText(parent *Node, end int) {
	rest, value := span{p.done, end}, p.value
	p.done, p.value = end, p.value[:0]
	text := p.text(rest)
	if !lexical.IsBlank(text) {
		p.append(parent, Text, rest).details = &details{value: string(value)}
		return
	}
	for len(text) > 0 {
		kind, size := Space, len(leadingLineEnd(text))
		if size > 0 {
			kind = Break
		}
		for size < len(text) && text[size] != '\n' && text[size] != '\r' {
			size++
		}
		p.append(parent, kind, span{rest.start, rest.start + size})
		text, rest.start = text[size:], rest.start+size
	}
}

// enterEntity makes sure that the reference at a span has a node, and returns the span of its tokens.
func (p *parser) enterEntity(parent *Node, at span) span {
	empty := span{at.start, at.start}
	if p.reference != nil {
		return empty
	}
	// Any text that the entity began with has been taken for the document's own.
	var head string
	if p.latestText == at.start && p.latestValue <= len(p.value) {
		head, p.value = string(p.value[p.latestValue:]), p.value[:p.latestValue]
	}
	p.endText(parent, at.start)
	p.done = at.end
	reference := p.append(parent, Reference, at)
	reference.details = new(details)
	p.reference, p.references = reference, append(p.references, reference)
	if head != "" {
		p.append(parent, Text, empty).details = &details{value: head}
	}
	return empty
}

func (p *parser) append(parent *Node, kind Kind, at span) *Node {
	n := p.newNode(kind, at)
	parent.link(parent.last, n)
	n.borrowed = p.reference != nil
	if n.borrowed && parent == p.reference.parent {
		p.reference.lent = append(p.reference.lent, n)
	}
	return n
}

func (p *parser) startTag(parent *Node, at span) *Node {
	s, n := p.s, p.opening
	p.opening = nil
	if n == nil {
		n = p.append(parent, Element, at)
	}
	if p.folds && s.Depth() > 1 {
		if s.Skip() {
			n.folded, n.end = true, p.base+int(s.Consumed())
			p.done = n.end
			s.Pop()
		}
		return parent
	}
	n.details = &details{name: p.intern(s.Name()), spelledName: at, tagEnd: at}
	if !n.borrowed {
		n.spelledName.end = at.start + len("<") + len(n.name)
		n.tagEnd.start = n.spelledName.end
	}
	n.attrs = make([]*Node, len(s.Tag.Attrs))
	for i := range n.attrs {
		n.attrs[i] = p.attribute(n, &s.Tag.Attrs[i])
	}
	return n
}

// attribute returns the node of the next attribute of an element, whose tagEnd it moves on.
func (p *parser) attribute(element *Node, attr *scan.Attr) *Node {
	tag, spans := &p.s.Tag, p.s.AttrSpans(attr)
	a := p.newNode(Attribute, span{element.start, element.start})
	a.parent, a.borrowed = element, spans.Origin != scan.Written
	a.details = &details{name: p.intern(tag.Name(attr)), value: string(tag.Value(attr))}
	if a.borrowed {
		return a
	}
	value := p.span(spans.Value)
	a.span = span{element.tagEnd.start, value.end + 1}
	a.spelledName, a.tagEnd, a.endTag = p.span(spans.Name), span{a.start, value.start}, span{value.end, a.end}
	element.tagEnd.start = a.end
	return a
}

func (d *Document) intern(name []byte) string {
	known, ok := d.names[string(name)]
	if !ok {
		known = string(name)
		d.names[known] = known
	}
	return known
}

// leadingLineEnd returns the line end that text starts with, or "".
func leadingLineEnd(text []byte) string {
	for _, end := range [...]string{"\n", "\r\n", "\r"} {
		if len(text) >= len(end) && string(text[:len(end)]) == end {
			return end
		}
	}
	return ""
}
