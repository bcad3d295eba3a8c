package decode

import (
	"encoding/xml"
	"unsafe"

	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// startExtras fills the extras that the start tag settles, and returns the others.
func (m *machine) startExtras(f *frame, sc *plan.Scope) (comments, source *plan.Part) {
	return m.extrasAfter(f, sc, 0)
}

// extrasAfter is startExtras where some attributes, a bit for each, are known to be taken.
func (m *machine) extrasAfter(f *frame, sc *plan.Scope, taken uint64) (comments, source *plan.Part) {
	for _, p := range sc.Extras {
		dst, found := m.at(f, p.Place), true
		switch p.Node.Kind {
		case shape.OwnName:
			*(*string)(dst) = m.s.Intern(m.s.Local())
		case shape.FullName:
			*(*xml.Name)(dst) = m.ownName()
		case shape.OtherAttrs:
			found = m.takeOtherAttrs(p, (*[]xml.Attr)(dst), taken)
		case shape.Declaration:
			found = m.declared(p.Node.Name, (*string)(dst))
		case shape.Comments:
			comments = p
		default:
			source = p
		}
		if found {
			m.see(f, p)
		}
	}
	return comments, source
}

// declared sets dst to the namespace that the current start tag declares for a prefix, if it does.
func (m *machine) declared(prefix string, dst *string) bool {
	for i := range m.tag.Attrs {
		a := &m.tag.Attrs[i]
		if a.IsDeclaration() && a.Prefixed() == (prefix != "") && (prefix == "" || string(m.tag.Local(a)) == prefix) {
			*dst = m.s.Intern(m.tag.Value(a))
			return true
		}
	}
	return false
}

func (m *machine) ownName() xml.Name {
	if m.s.Depth() == 0 {
		return xml.Name{}
	}
	return m.xmlName(m.seenName())
}

// xmlName returns a name as encoding/xml has it: an undeclared prefix stands in for the namespace.
func (m *machine) xmlName(name plan.Seen) xml.Name {
	if name.Space == "" && len(name.Prefix) > 0 {
		name.Space = m.s.Intern(name.Prefix)
	}
	return xml.Name{Space: name.Space, Local: m.s.Intern(name.Local)}
}

func (m *machine) xmlAttr(t *scan.Tag, a *scan.Attr) xml.Attr {
	if !a.Prefixed() && a.Plain() && m.Expand == nil {
		return xml.Attr{Name: xml.Name{Local: m.s.Intern(t.Name(a))}, Value: m.keep(t.Value(a))}
	}
	name := m.seenAttr(t, a)
	if a.IsDeclaration() {
		name.Space = ""
	}
	return xml.Attr{Name: m.xmlName(name), Value: m.keep(m.value(t, a))}
}

var attrType = shape.TypeOf[xml.Attr]()

// takeOtherAttrs sets dst to the attributes that no claim takes, if there are any.
func (m *machine) takeOtherAttrs(p *plan.Part, dst *[]xml.Attr, taken uint64) bool {
	t, others := m.tag, m.attrs[:0]
	for i := range t.Attrs {
		a := &t.Attrs[i]
		switch {
		case taken>>i&1 != 0:
		case a.IsDeclaration():
			if p.Node.OrDeclaration && m.declarationClaim(&p.In.Attrs, a) == nil {
				others = append(others, m.xmlAttr(t, a))
			}
		case m.attrClaim(&p.In.Attrs, a) == nil:
			others = m.appendOtherAttr(others, p, a)
		}
	}
	if len(others) == 0 {
		return false
	}
	*dst = unsafe.Slice((*xml.Attr)(m.newArray(attrType, len(others))), len(others))
	for i := range others {
		(*dst)[i], others[i] = others[i], xml.Attr{}
	}
	m.attrs = others
	return true
}

// appendOtherAttr appends an attribute, after the declaration that the value of an xsi:type needs.
func (m *machine) appendOtherAttr(others []xml.Attr, p *plan.Part, a *scan.Attr) []xml.Attr {
	attr := m.xmlAttr(m.tag, a)
	if !p.Node.OrDeclaration && attr.Name == (xml.Name{Space: scan.XSISpace, Local: "type"}) {
		prefix := markup.PrefixIn([]byte(attr.Value))
		if space, bound := m.s.Resolve(prefix); bound && prefix != nil {
			others = append(others, xml.Attr{Name: xml.Name{Space: "xmlns", Local: string(prefix)}, Value: space})
		}
	}
	return append(others, attr)
}

// otherAttrs returns the current tag's attributes that no claim takes, for a Tree.
func (m *machine) otherAttrs(claims *plan.Table, _ bool) []xml.Attr {
	var others []xml.Attr
	for i := range m.tag.Attrs {
		if a := &m.tag.Attrs[i]; !a.IsDeclaration() && m.attrClaim(claims, a) == nil {
			others = append(others, m.xmlAttr(m.tag, a))
		}
	}
	return others
}

// keepSource gives the content, as it is spelled, to the part that wants it. Where such parts
// nest, each level copies the levels inside it again. That counts as expansion, at a rate that
// lets real documents nest a hundred deep.
func (m *machine) keepSource(f *frame, p *plan.Part, source []byte) bool {
	const discount = 10
	if !m.s.Spend(len(source)/discount, "nested copies of markup") {
		return false
	}
	*(*string)(m.at(f, p.Place)) = m.keep(source)
	return true
}
