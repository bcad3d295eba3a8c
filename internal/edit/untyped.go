package edit

import (
	"encoding/xml"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/splice"
)

// other edits a part that has no description of its own.
func (el *element) other(p *plan.Part, base, value unsafe.Pointer) {
	if value == nil {
		// Its group is absent, which leaves it as if it were zero.
		value = p.Type.New()
	}
	if el.isUnchanged(p.Type, base, value) || base == nil && len(el.hosts[p.In]) == 0 && p.Type.IsZero(value) {
		return
	}
	host := el.host(p.In)
	if host == nil {
		return
	}
	switch p.Node.Kind {
	case shape.OwnName:
		el.rename(host, xml.Name{Space: host.XMLName().Space, Local: *(*string)(value)})
	case shape.FullName:
		if name := *(*xml.Name)(value); name.Local != "" {
			el.rename(host, name)
		}
	case shape.InnerText:
		if _, fresh := el.drafts(host, host, p, nil, value); fresh != nil {
			el.doc.SetText(el.doc.TextBelow(host), el.textOf(fresh), p.CDATA)
		}
	case shape.InnerXML, shape.Source:
		if _, fresh := el.drafts(host, host, p, nil, value); fresh != nil {
			el.afterwards = append(el.afterwards, func() { el.doc.MoveContent(host, fresh) })
		}
	case shape.Comments:
		el.comments(host, p, base, value)
	default:
		el.markupPart(host, p, base, value)
	}
}

// comments edits a field that joins the comments of its element.
func (el *element) comments(host *splice.Node, p *plan.Part, base, value unsafe.Pointer) {
	if _, fresh := el.drafts(host, host, p, base, value); fresh != nil {
		el.doc.SetComments(host, fresh)
	}
}

// markupPart edits an OtherAttrs, a Tree or a Custom by the markup that it writes.
func (el *element) markupPart(host *splice.Node, p *plan.Part, base, value unsafe.Pointer) {
	isTree := p.Node.Kind == shape.Tree
	if isTree && host.Kind == splice.Element {
		name := p.Type.ValueAt(value).FieldByName("Name").Interface().(xml.Name)
		if name != host.XMLName() {
			el.rename(host, name)
		}
	}
	old, fresh := el.drafts(host, host, p, base, value)
	switch {
	case fresh == nil:
	case p.Node.Kind == shape.OtherAttrs:
		el.mergeAttrs(host, old, fresh, true)
	case old == nil && base != nil:
		el.failf(host, "the change cannot be told from the rest, as the value that was read cannot be written")
	default:
		el.mergeInside(host, old, fresh, isTree)
	}
}

func (e *editor) rename(n *splice.Node, name xml.Name) {
	switch {
	case n.Kind == splice.Root:
		e.failf(n, "the document has no name to change")
	case !scan.IsLocalName(name.Local):
		e.failf(n, "%s is not the name of an element", fault.Quote(name.Local))
	default:
		e.doc.Rename(n, name.Space, name.Local)
	}
}

// declarations edits the fields of a scope that hold a namespace declaration.
func (el *element) declarations(sc *plan.Scope) {
	for _, p := range sc.Extras {
		base, value := el.base.at(p.Place), el.value.at(p.Place)
		if p.Node.Kind != shape.Declaration || el.isSettled(p) || el.isUnchanged(p.Type, base, value) {
			continue
		}
		b := emit.Binding{Prefix: p.Node.Name}
		if value != nil {
			b.Space = *(*string)(value)
		}
		if b.Space == "" && len(el.hosts[sc]) == 0 {
			continue
		}
		if host := el.host(sc); host != nil {
			el.doc.Declare(host, b)
		}
	}
}
