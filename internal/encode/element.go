package encode

import (
	"bytes"
	"encoding/xml"
	"strconv"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// outcome is how an attempt to write a value ended.
type outcome uint8

const (
	written outcome = iota
	// unfit has flushed nothing and set no error, so another alternative may try.
	unfit
	failed
	// empty is a wrapper that has nothing in it, and is to be taken back.
	empty
)

func outcomeOf(ok bool) outcome {
	if ok {
		return written
	}
	return failed
}

// outcomeFor turns an error from a scalar or a wrapper into an outcome.
func (w *Writer) outcomeFor(err error) outcome {
	if err == errUnfit {
		return unfit
	}
	return outcomeOf(err == nil || w.failOn(err))
}

// choose writes a value with the first of count alternatives that can. With trial, an
// alternative that fails part of the way is taken back too, and the first such error is
// reported if none succeeds.
func (w *Writer) choose(count int, trial bool, write func(i int) outcome) outcome {
	m := w.mark()
	if trial {
		w.hold++
		defer func() { w.hold-- }()
	}
	var first *fault.Error
	var trail []fault.Step
	for i := range count {
		switch write(i) {
		case written:
			return written
		case failed:
			// A deeper choice has tried everything; trying it again from here would take exponential time.
			if !trial || w.err.Kind != fault.Value || w.settledAt > m.depth+1 {
				return failed
			}
			// An alternative that accepted the value has more to say than one that turned it down.
			if first == nil || IsFormless(w.err) && !IsFormless(first) {
				first, trail = w.err, w.trail
			}
			w.err, w.trail, w.settledAt = nil, nil, 0
		case unfit, empty:
		}
		w.undo(&m)
	}
	if first == nil {
		return unfit
	}
	w.err, w.trail, w.settledAt = first, trail, m.depth+1
	return failed
}

// child writes one occurrence of a claim, which is item number index of a list, or 0.
func (w *Writer) child(parent *frame, c *plan.Claim, src unsafe.Pointer, index int) outcome {
	e := c.Element
	switch {
	case e.Variants != nil:
		return w.choose(len(e.Variants), e.Trial, func(i int) outcome { return w.body(parent, c, e.Variants[i], src, index) })
	case c.Bare && w.depth > 0 && w.declared == len(w.hoisted) && w.encoding == nil && (!c.Name.AsDefault || c.Name.Space == w.defaultSpace):
		return w.leaf(c, src, index)
	}
	return w.body(parent, c, &e.Body, src, index)
}

// leaf writes an element that is a literal name around one scalar.
func (w *Writer) leaf(c *plan.Claim, src unsafe.Pointer, index int) outcome {
	if !w.beforeChild() {
		return failed
	}
	w.out = append(append(w.out, c.Open...), '>')
	start := len(w.out)
	if err := w.scalar(c.Element.Leaf, src, textContext(c.Element.Body.Scope.Text.CDATA)); err != nil {
		result := w.outcomeFor(err)
		if result == failed {
			w.failedIn(c.Name.Local, index)
		}
		return result
	}
	if len(w.out) == start {
		w.out = append(w.out[:start-1], "/>"...)
	} else {
		w.out = append(w.out, c.Close...)
	}
	return outcomeOf(w.flush())
}

func textContext(cdata bool) context {
	if cdata {
		return inCDATA
	}
	return inText
}

func (w *Writer) body(parent *frame, c *plan.Claim, b *plan.Body, src unsafe.Pointer, index int) outcome {
	f := frame{src: src}
	result := written
	if err := w.activate(&f, b); err != nil {
		if result = w.outcomeFor(err); result == failed {
			w.failedIn(c.Name.String(), index)
		}
	} else if hand := elementHand(b); hand != nil {
		result = w.handElement(hand, c, w.at(&f, b.Scope.Whole.Place), index)
	} else {
		w.routing = parent.base
		result = w.element(&f, c, b, &b.Block, index)
	}
	w.deactivate(&f, b)
	return result
}

// element writes a child, whose Body is b, or a wrapper, for which b is nil.
func (w *Writer) element(f *frame, c *plan.Claim, b *plan.Body, block *plan.Block, index int) outcome {
	sc := block.Scope
	name, tree := w.nameFor(f, c, sc)
	if w.err != nil || !w.beforeChild() {
		if w.err.Kind != fault.Limit {
			w.failedIn(c.Name.String(), index)
		}
		return failed
	}
	outer, inline, solid := w.scope, w.inline, w.solid
	w.openTag(&name)
	if tree != nil {
		w.declarePrefixes(tree, &name, true)
	}
	w.record(c.Doubtful)
	ok := w.err == nil && w.startOf(f, block)
	if ok && c.Doubtful && !w.readsBack(c, b, &name, outer.space) {
		w.unfit = nil
		return unfit
	}
	if ok && sc.Whole != nil && sc.Whole.Node.Kind == shape.Custom {
		routing, name := w.routing, name
		w.recheck = func() bool {
			w.routing = routing
			return w.readsBack(c, b, &name, outer.space)
		}
	}
	w.inline = inline || sc.Verbatim
	if ok = ok && w.items(f, block, c.Element != nil && c.Element.Leaf != nil); ok && b != nil && len(b.Group.Groups) > 0 {
		ok = w.outcomeFor(w.checkTraces(f, &b.Group)) == written
	}
	if !ok && w.err == nil {
		return unfit
	} else if !ok {
		w.failedIn(name.String(), index)
		return failed
	}
	if b == nil && w.solid == solid && w.depth > 1 {
		return empty
	}
	w.endTag(&name, &outer, inline)
	return outcomeOf(w.flush())
}

// wrapper writes the wrapper of a Path, unless it would be empty.
func (w *Writer) wrapper(f *frame, c *plan.Claim, block *plan.Block) bool {
	m := w.mark()
	w.routing = f.base
	switch w.element(f, c, nil, block, 0) {
	case empty:
		w.undo(&m)
	case unfit:
		w.failOn(errUnfit)
		w.failedIn(c.Name.String(), 0)
	case written, failed:
	}
	return w.err == nil
}

// nameFor returns the name of the element that a claim writes, and its Tree, if it is one.
func (w *Writer) nameFor(f *frame, c *plan.Claim, sc *plan.Scope) (elementName, *shape.TreeNode) {
	if c.Open != "" && sc.Namer == nil && !c.Name.AsDefault {
		return elementName{local: c.Name.Local, space: w.defaultSpace}, nil
	}
	name := w.spell(&c.Name)
	var tree *shape.TreeNode
	if p := sc.Namer; p != nil && w.at(f, p.Place) != nil {
		switch src := w.at(f, p.Place); p.Node.Kind {
		case shape.OwnName:
			name.local = *(*string)(src)
		case shape.Tree:
			tree = (*shape.TreeNode)(src)
			name = treeName(tree)
			if seen := name.seen(w.space); !c.Name.FitsSpace(&seen) && w.depth > 0 {
				name.prefix = ""
			}
		default:
			name = w.fullName(c, p.Node, *(*xml.Name)(src), name)
		}
		seen := name.seen(name.space)
		if !scan.IsLocalName(name.local) {
			w.fail(fault.Value, "%s is not the name of an element", fault.Quote(name.local))
		} else if !c.Name.Fits(&seen) {
			w.fail(fault.Value, "the name %s does not fit %s", spellName(xml.Name{Space: name.space, Local: name.local}), c.Name.String())
		}
	} else if name.local == plan.Wildcard {
		w.fail(fault.Definition, `writing "*" needs a Name or Tree inside, to say what the element is called`)
	}
	return name, tree
}

// fullName applies an XMLName field, as far as the claim would still read the element.
func (w *Writer) fullName(c *plan.Claim, n *shape.Node, given xml.Name, name elementName) elementName {
	if given.Local == "" {
		given = xml.Name{Space: n.Text, Local: n.Name}
	}
	if given.Local != "" && c.Name.FitsLocal(bytesOf(given.Local)) {
		name.local = given.Local
	}
	if given.Space != "" && c.Name.Form <= plan.Plain {
		name.space = given.Space
	}
	return name
}

// startOf writes what a block adds to the open start tag.
func (w *Writer) startOf(f *frame, block *plan.Block) bool {
	for _, p := range block.Attrs {
		if src := w.at(f, p.Place); src != nil && !w.attribute(f, p, src) {
			return false
		}
	}
	if p := block.Scope.Text; p != nil && p.Preview {
		return w.preview(f, p)
	}
	return true
}

// preview tries out the text, for the prefixes that it declares and to see if it is xsi:nil.
func (w *Writer) preview(f *frame, p *plan.Part) bool {
	src := w.at(f, p.Place)
	if src == nil {
		return true
	}
	start, solid := len(w.out), w.solid
	err := w.scalar(p.Node, src, inText)
	if w.out = w.out[:start]; err == errNil && w.err == nil {
		w.attr(&plan.NilGuard.Attr, plan.NilGuard.Value, nil)
		w.solid = solid
	}
	return w.err == nil
}

func (w *Writer) attribute(f *frame, p *plan.Part, src unsafe.Pointer) bool {
	if p.Kind == plan.OtherPart {
		return w.attrsOf(f, p, src)
	}
	if p.Absent != nil && isOmitted(p, src) {
		return true
	}
	c := p.Claims[0]
	name := elementName{local: c.Name.Local}
	if c.Open != "" && w.open && w.encoding == nil {
		w.out = append(w.out, c.Open...)
	} else if name = w.attrName(&c.Name); w.err == nil {
		w.beginAttr(&name)
	}
	from := len(w.out)
	var err error
	switch {
	case w.err != nil:
	case c.Rivals && claimOn(&c.In.Attrs, &name) != c:
		w.fail(fault.Value, "another field would read the attribute")
	case p.Kind == plan.AttrPart:
		err = w.scalar(p.Node, src, inAttr)
	case p.Kind != plan.GuardPart:
		w.out = strconv.AppendInt(w.out, int64(w.cell(f, p.Cell).count), 10)
	default:
		err = w.guardValue(p.Guard)
	}
	if err != nil && err != errBlank {
		w.failOn(err)
	}
	if w.err != nil || !w.endAttr(&name, from) {
		w.failedIn("@"+name.String(), 0)
		return false
	}
	w.trace(f, p)
	return true
}

func (w *Writer) guardValue(g *plan.Guard) error {
	t := &g.Type
	switch {
	case g.Kind != plan.HasType:
		return w.escape(g.Value, inAttr)
	case t.Form == plan.Spelled:
		return w.qualifiedName(xml.Name{Space: w.spelledSpace(t), Local: t.Local}, t.Prefix)
	case t.Form == plan.Exact:
		return w.qualifiedName(xml.Name{Space: t.Space, Local: t.Local}, t.Prefix)
	}
	return w.qualifiedName(xml.Name{Space: w.defaultSpace, Local: t.Local}, "")
}

func (w *Writer) attrsOf(f *frame, p *plan.Part, src unsafe.Pointer) bool {
	if p.Node.Kind == shape.Tree {
		return w.treeAttrs((*shape.TreeNode)(src), &p.In.Attrs)
	}
	attrs := *(*[]xml.Attr)(src)
	if len(attrs) > 0 {
		w.trace(f, p)
	}
	return w.unclaimedAttrs(attrs, &p.In.Attrs)
}

// isOmitted reports whether an optional child or attribute is left out.
func isOmitted(p *plan.Part, src unsafe.Pointer) bool {
	return p.Absent.Kind != shape.Default && p.Type.IsZero(src)
}

var errAlwaysThere = formless("an absent value would read back as present, since an element always has a name and content (put Optional around the Child)")

// items writes the content of a block. In a leaf, a value that the scalar turns down ends it with no error.
func (w *Writer) items(f *frame, block *plan.Block, isLeaf bool) bool {
	for i := range block.Items {
		item := &block.Items[i]
		p := item.Part
		if p == nil {
			if !w.wrapper(f, item.Wrapper, item.Block) {
				return false
			}
			continue
		}
		var ok bool
		switch src := w.at(f, p.Place); {
		case src == nil:
			ok = p.Kind != plan.OtherPart || p.Node.Kind == shape.Comments || w.failOn(errAlwaysThere)
		case p.List != nil:
			ok = w.list(f, item, src)
		case p.Kind == plan.ChildPart:
			ok = p.Absent != nil && isOmitted(p, src) || w.occurrence(f, p, src, 0)
		case p.Kind == plan.TextPart:
			ok = w.textPart(f, p, src, isLeaf)
		default:
			ok = w.otherPart(f, p, src)
		}
		if !ok {
			return false
		}
	}
	return true
}

// scalarContent writes a scalar as content. visible is whether a reader takes it for present.
func (w *Writer) scalarContent(n *shape.Node, src unsafe.Pointer, cdata bool) (wrote, visible bool, err error) {
	start := len(w.out)
	wrote, err = w.content(func() error {
		start = len(w.out)
		return w.scalar(n, src, textContext(cdata))
	})
	if !wrote {
		return false, false, err
	}
	base := n.BaseScalar()
	return true, base.Kind != shape.Trimmed && base.Kind != shape.Collapsed && !base.Lax || !isBlankMarkup(w.out[start:]), err
}

// isBlankMarkup reports whether text, as it has been written, is only white space.
func isBlankMarkup(text []byte) bool {
	for {
		text = lexical.Trim(text)
		before := len(text)
		for _, markup := range [...]string{"&#13;", "<![CDATA[", "]]>"} {
			text = bytes.TrimPrefix(text, bytesOf(markup))
		}
		if len(text) == before {
			return before == 0
		}
	}
}

func (w *Writer) textPart(f *frame, p *plan.Part, src unsafe.Pointer, isLeaf bool) bool {
	_, visible, err := w.scalarContent(p.Node, src, p.CDATA)
	switch {
	case err == errBlank || err == errNil:
	case err != nil:
		return (err != errUnfit || !isLeaf) && w.failOn(err)
	case visible:
		w.trace(f, p)
	case p.Around == nil:
		w.solid++
	case p.Optional && p.In.Wrapper != nil:
		return w.failOn(errTraceless)
	}
	return w.err == nil
}

// occurrence writes one value of a part that takes children.
func (w *Writer) occurrence(f *frame, p *plan.Part, src unsafe.Pointer, index int) bool {
	var result outcome
	if c := p.Claims[0]; len(p.Claims) == 1 && c.Via == nil {
		result = w.child(f, c, src, index)
	} else {
		result = w.choose(len(p.Claims), p.Trial, func(i int) outcome { return w.via(f, p.Claims[i], p.Claims[i].Via, src, index) })
	}
	if result == unfit {
		w.failOn(errUnfit)
		w.failedIn(stepFor(p), index)
	}
	if result != written {
		return false
	}
	w.trace(f, p)
	return p.Sequence == nil || w.inOrder(w.cell(f, p.Sequence.Inner), p)
}

func stepFor(p *plan.Part) string {
	if len(p.Claims) > 1 {
		return plan.Wildcard
	}
	return p.Claims[0].Name.String()
}

// via writes one alternative inside the wrappers that are its own.
func (w *Writer) via(f *frame, c *plan.Claim, wrappers []*plan.Claim, src unsafe.Pointer, index int) outcome {
	if c.Scalar != nil {
		return w.run(c, src)
	}
	if len(wrappers) == 0 {
		return w.child(f, c, src, index)
	}
	wrapper := wrappers[0]
	name := w.spell(&wrapper.Name)
	if name.local == plan.Wildcard {
		w.fail(fault.Definition, `a Path through "*" cannot be written`)
	}
	if sc := wrapper.Wrapper; sc.Text != nil || sc.Namer != nil || len(sc.Attrs.All) > 0 {
		w.fail(fault.Definition, "%s is a wrapper of one alternative, so other fields cannot write its text or attributes", wrapper.Label())
	}
	if w.err != nil || !w.beforeChild() {
		return failed
	}
	outer, inline := w.scope, w.inline
	w.openTag(&name)
	w.record(true)
	if w.routing = f.base; !w.readsBack(wrapper, nil, &name, outer.space) {
		w.unfit = nil
		return unfit
	}
	result := w.via(f, c, wrappers[1:], src, index)
	if result == failed {
		w.failedIn(name.String(), 0)
	} else if result == written {
		w.endTag(&name, &outer, inline)
	}
	return result
}

// run writes the text alternative of a OneOf.
func (w *Writer) run(c *plan.Claim, src unsafe.Pointer) outcome {
	p, adjacent := c.Part, w.runEnd == w.position()+1
	start := len(w.out)
	wrote, visible, err := w.scalarContent(c.Scalar, src, c.CDATA)
	if err != nil && err != errBlank {
		return w.outcomeFor(err)
	}
	blank := !visible || isBlankMarkup(bytes.TrimPrefix(w.out[start:], []byte{'>'}))
	switch {
	case p.List != nil && adjacent:
		w.failOn(formless("two items of text in a row would read back as one"))
	case p.List != nil && !visible, p.List == nil && !wrote && (p.Optional || p.Around != nil):
		w.failOn(formless("empty text among children would not read back"))
	case p.List == nil && wrote && blank && len(c.In.Children.All) >= len(p.Claims):
		w.failOn(formless("blank text beside other children would not read back"))
	}
	w.solid++
	w.runEnd = w.position() + 1
	return outcomeOf(w.err == nil)
}
