package edit

import (
	"encoding/xml"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/splice"
)

// This file edits the parts that take no child. Each is written into a draft: an element like
// its host that holds nothing else, and is no part of the document.

// draft returns the draft of a part's value.
func (e *editor) draft(host *splice.Node, p *plan.Part, value unsafe.Pointer) (*splice.Node, *fault.Error) {
	text, err := e.pieces.Part(&e.doc.StyleIn(host).Site, draftName(host), p, value)
	return e.parsed(host, text), err
}

func draftName(host *splice.Node) emit.Name {
	if host.Kind == splice.Root {
		return emit.Name{Local: "_"}
	}
	prefix, local := host.SplitName()
	return emit.Name{Prefix: prefix, Local: local, Space: host.Space()}
}

// parsed returns the element that has been written for a place inside host, or nil if none has.
func (e *editor) parsed(host *splice.Node, text []byte) *splice.Node {
	if len(text) == 0 {
		return nil
	}
	n := e.doc.NewElement(host, text)
	e.doc.Open(n)
	return n
}

// drafts returns the drafts of a part's base and value. The first is nil if the base is unknown
// or cannot be written. The second is nil on failure, which is located at the given node.
func (e *editor) drafts(host, at *splice.Node, p *plan.Part, base, value unsafe.Pointer) (old, fresh *splice.Node) {
	fresh, err := e.draft(host, p, value)
	if err != nil {
		if at.Kind == splice.Attribute {
			err.Path = ""
		}
		e.doc.Fail(at, err)
		return nil, nil
	}
	if base != nil {
		old, _ = e.draft(host, p, base)
	}
	return old, fresh
}

// claimedAttr is an attribute and the part that reads it.
type claimedAttr struct {
	node *splice.Node
	part *plan.Part
}

// claimOn returns the claim that reads an attribute, or nil.
func claimOn(table *plan.Table, a *splice.Node) *plan.Claim {
	prefix, local := a.SplitName()
	name := plan.Seen{Local: []byte(local), Prefix: []byte(prefix), Space: a.Space()}
	if _, declares := a.Declares(); declares || len(table.All) == 0 {
		return nil
	}
	return table.Attr(table.Words.Find(name.Local), &name)
}

// attrsOf returns the attributes that a part reads, or that stand in for its child.
func (el *element) attrsOf(p *plan.Part) []claimedAttr {
	var found []claimedAttr
	for _, host := range el.hosts[p.In] {
		for _, a := range el.doc.Attrs(host) {
			if c := claimOn(&p.In.Attrs, a); c != nil && c.Part.Slot == p.Slot {
				found = append(found, claimedAttr{a, c.Part})
			}
		}
	}
	return found
}

// attribute edits one of a block's Attrs.
func (el *element) attribute(p *plan.Part) {
	base, value := el.base.at(p.Place), el.value.at(p.Place)
	switch {
	case p.Kind == plan.OtherPart && p.Node.Kind == shape.OtherAttrs:
		el.other(p, base, value)
	case p.Kind == plan.OtherPart:
		// A Tree is among the Items as well.
	case p.Kind == plan.IDPart || p.Kind == plan.RefPart:
		el.identity(p, value)
	case p.Kind == plan.GuardPart:
		if value == nil && p.Guard.Kind != plan.IsTrue {
			el.setAttrs(p, el.attrsOf(p), nil, nil)
		}
	case el.isRewritten(p):
		el.setAttrs(p, el.attrsOf(p), nil, value)
	case !el.isUnchanged(p.Type, base, value):
		el.setAttrs(p, el.attrsOf(p), base, value)
	}
}

// setAttrs gives a value to the attribute that a part reads, of those that the document has for it.
func (el *element) setAttrs(p *plan.Part, attrs []claimedAttr, base, value unsafe.Pointer) {
	if value == nil || encode.IsOmitted(p, value) {
		for _, a := range attrs {
			el.doc.RemoveAttr(a.node)
		}
		return
	}
	if len(attrs) == 0 {
		el.addAttr(p, value)
		return
	}
	a := attrs[0].node
	if p.Repeats == shape.Last {
		a = attrs[len(attrs)-1].node
	}
	// The attribute has a name already, so its value may be drafted as any text.
	old, fresh := el.drafts(a.Parent(), a, scalarPart(p, p.Node), base, value)
	if fresh == nil {
		return
	}
	if el.nilAttr(fresh) != nil {
		el.failf(a, "an absent value would read back as empty text here (put Optional around the Attr)")
	}
	text := el.respelled(p.Node, a.Value(), old, fresh)
	el.doc.BindFor(a.Parent(), text, fresh)
	if text != a.Value() {
		el.doc.SetAttr(a, text)
	}
}

// scalarPart returns a part like p that is only the text of a scalar.
func scalarPart(p *plan.Part, scalar *shape.Node) *plan.Part {
	isOptional := scalar.Has(shape.Kind.MayBeAbsent)
	return &plan.Part{Kind: plan.TextPart, Type: p.Type, Node: scalar, In: new(plan.Scope), Optional: isOptional, Preview: isOptional || scalar.BaseScalar().NeedsScope()}
}

func (el *element) addAttr(p *plan.Part, value unsafe.Pointer) {
	host := el.host(p.In)
	if host == nil {
		return
	}
	if host.Kind == splice.Root {
		el.doc.Fail(host, fault.New(fault.Definition, "the attribute %s needs an element: put a Child around the description", p.Label()))
		return
	}
	if _, fresh := el.drafts(host, host, p, nil, value); fresh != nil {
		el.mergeAttrs(host, nil, fresh, false)
	}
}

// text edits the part that reads an element's text.
func (el *element) text(p *plan.Part, base, value unsafe.Pointer) {
	hosts := el.hosts[p.In]
	if el.isRewritten(p) {
		base = nil
	}
	isAbsent := value == nil || p.Optional && p.In.Wrapper != nil && isAbsentScalar(p.Node, value)
	switch {
	case el.isUnchanged(p.Type, base, value):
	case isAbsent && el.dropWrappers(hosts):
	case value == nil:
		for _, host := range hosts {
			el.clearText(host)
		}
	case len(hosts) > 0 && p.Repeats == shape.First && p.In.Wrapper != nil:
		el.setText(hosts[0], p, base, value)
	default:
		if host := el.host(p.In); host != nil {
			el.setText(host, p, base, value)
		}
	}
}

func isAbsentScalar(n *shape.Node, value unsafe.Pointer) bool {
	return (n.Kind == shape.Optional || n.Kind == shape.OrZero) && n.Type.IsZero(value)
}

// dropWrappers removes wrappers that hold nothing but text, and reports whether all were such.
func (el *element) dropWrappers(hosts []*splice.Node) bool {
	holdsMore := func(n *splice.Node) bool {
		sc := el.scopes[n]
		return sc.Wrapper == nil || len(sc.Attrs.All)+len(sc.Children.All)+len(el.doc.Attrs(n))+len(el.doc.Elements(n))+len(el.doc.Comments(n)) > 0
	}
	if slices.ContainsFunc(hosts, holdsMore) {
		return false
	}
	el.doomed = append(el.doomed, hosts...)
	return true
}

// clearText removes an element's text, unless it is only the indentation of its children.
func (el *element) clearText(host *splice.Node) {
	if host.Verbatim || len(el.doc.Elements(host)) == 0 {
		el.doc.SetText(el.doc.TextIn(host), "", false)
	}
}

func (el *element) setText(host *splice.Node, p *plan.Part, base, value unsafe.Pointer) {
	old, fresh := el.drafts(host, host, p, base, value)
	if fresh == nil {
		return
	}
	passage := el.doc.TextIn(host)
	text := el.respelled(p.Node, el.doc.Read(passage), old, fresh)
	el.doc.BindFor(host, text, fresh)
	el.doc.SetText(passage, text, p.CDATA)
	if !isBlank(text) {
		host.Verbatim = true
	}
	isSetByNil := p.Optional || el.claim != nil && el.part().Absent != nil && !el.claim.Element.Nillable && !el.claim.Name.Untuned
	if a := el.nilAttr(fresh); a != nil {
		el.removeNil(host)
		el.mergeAttrs(host, nil, fresh, false)
	} else if isSetByNil {
		el.removeNil(host)
	}
}

// nilAttr returns an element's xsi:nil, if that says that it is absent.
func (e *editor) nilAttr(n *splice.Node) *splice.Node {
	for _, a := range e.doc.Attrs(n) {
		if a.XMLName() == (xml.Name{Space: scan.XSISpace, Local: "nil"}) && !slices.Contains([]string{"false", "0"}, trim(a.Value())) {
			return a
		}
	}
	return nil
}

func (e *editor) removeNil(n *splice.Node) {
	if a := e.nilAttr(n); a != nil {
		e.doc.RemoveAttr(a)
	}
}
