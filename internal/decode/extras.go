package decode

import (
	"encoding/xml"
	"math/bits"
	"unsafe"

	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// startExtras fills the extras that the start tag settles, and returns the others.
func (m *machine) startExtras(f *frame, sc *plan.Scope) (comments, source *plan.Part) {
	for _, p := range sc.Extras {
		dst, found := m.at(f, p.Place), true
		switch p.Node.Kind {
		case shape.OwnName:
			*(*string)(dst) = m.s.Intern(m.s.Local())
		case shape.FullName:
			*(*xml.Name)(dst) = m.ownName()
		case shape.OtherAttrs:
			found = f.unclaimed != 0 && m.takeOtherAttrs(f, p, (*[]xml.Attr)(dst))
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

// tagExtras is startExtras for a frame whose scope has no others.
func (m *machine) tagExtras(f *frame) bool {
	m.startExtras(f, &f.body.Scope)
	return m.s.Err() == nil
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
	if !m.s.Prefixed() {
		return xml.Name{Space: m.s.Space(), Local: m.s.Intern(m.s.Name())}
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
func (m *machine) takeOtherAttrs(f *frame, p *plan.Part, dst *[]xml.Attr) bool {
	t := m.tag
	if !t.Qualified && len(t.Attrs) < 64 && (p.Node.OrDeclaration || !m.s.HasPrefixes()) {
		// No declaration can join them, so their number is known.
		others := m.newAttrs(bits.OnesCount64(f.unclaimed))
		for i, left := 0, f.unclaimed; left != 0; i, left = i+1, left&(left-1) {
			others[i] = m.xmlAttr(t, &t.Attrs[bits.TrailingZeros64(left)])
		}
		*dst = others
		return true
	}

	list := markup.AttrList{Attrs: m.attrs[:0], Bound: p.Env}
	for i := range t.Attrs {
		a := &t.Attrs[i]
		switch {
		case !m.isUnclaimed(f, p.In, i):
		case p.Node.OrDeclaration:
			list.Attrs = append(list.Attrs, m.xmlAttr(t, a))
		case !a.IsDeclaration():
			attr := m.xmlAttr(t, a)
			list.Add(m.s, attr, t.Prefix(a), unsafe.Slice(unsafe.StringData(attr.Value), len(attr.Value)))
		}
	}
	if len(list.Attrs) == 0 {
		return false
	}
	*dst = m.newAttrs(len(list.Attrs))
	copy(*dst, list.Attrs)
	clear(list.Attrs)
	m.attrs = list.Attrs
	return true
}

func (m *machine) newAttrs(count int) []xml.Attr {
	return unsafe.Slice((*xml.Attr)(m.newArray(attrType, count)), count)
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
