package decode

import (
	"encoding/xml"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/markup"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// attributes gives the current tag's attributes to the parts that claim them.
func (m *machine) attributes(f *frame, sc *plan.Scope) bool {
	for i := range m.tag.Attrs {
		if !m.attribute(f, sc, &m.tag.Attrs[i]) {
			return false
		}
	}
	m.noteAttrs(f, sc)
	return true
}

func (m *machine) attribute(f *frame, sc *plan.Scope, a *scan.Attr) bool {
	c := m.attrClaim(&sc.Attrs, a)
	if c == nil {
		return m.unclaimedAttr(a, sc)
	}
	p := c.Part
	if m.see(f, p) && p.Repeats != shape.Last {
		return p.Repeats == shape.First || m.failAttr(f, p, a, repeatedAttr(p))
	}
	if p.Kind != plan.AttrPart {
		return true
	}
	text, dst, how := m.value(m.tag, a), m.at(f, p.Place), m.modeAt(f, p.Place)
	if m.s.Err() != nil {
		return false
	}
	m.attr = a
	if err := m.scalar(p.Node, dst, text, how); err != nil &&
		!m.excused(p.Absent, dst, text, err, how) && !m.failAttr(f, p, a, badValue(text, err)) {
		return false
	}
	return p.After == nil || m.finishAtAttr(f, p.After, a)
}

func isCustom(sc *plan.Scope) bool { return sc.Whole != nil && sc.Whole.Node.Kind == shape.Custom }

func (m *machine) failAttr(f *frame, p *plan.Part, a *scan.Attr, err *fault.Error) bool {
	f.fail(p)
	return m.mismatch(m.atAttr(a, err))
}

// finishAtAttr finishes a group whose errors belong to an attribute.
func (m *machine) finishAtAttr(f *frame, g *plan.Group, a *scan.Attr) bool {
	m.blamed = a
	ok := m.finish(f, g)
	m.blamed = nil
	return ok
}

func (m *machine) seenAttr(t *scan.Tag, a *scan.Attr) plan.Seen {
	return plan.Seen{Local: t.Local(a), Prefix: t.Prefix(a), Space: m.s.AttrSpace(a)}
}

func (m *machine) attrClaim(table *plan.Table, a *scan.Attr) *plan.Claim {
	if a.IsDeclaration() || len(table.All) == 0 {
		return nil
	}
	word := table.Words.Find(m.tag.Local(a))
	if word != plan.NoWord && !a.Prefixed() && table.Routes[word].Direct != nil {
		return table.Routes[word].Direct
	}
	name := m.seenAttr(m.tag, a)
	return table.Attr(word, &name)
}

// findAttr returns the index of the attribute of t that a name fits, or -1.
func (m *machine) findAttr(t *scan.Tag, name *plan.Name) int {
	for i := range t.Attrs {
		if a := &t.Attrs[i]; !a.IsDeclaration() && name.FitsLocal(t.Local(a)) {
			if seen := m.seenAttr(t, a); name.FitsSpace(&seen) {
				return i
			}
		}
	}
	return -1
}

// value returns an attribute's value, valid until the next is asked for.
// If it cannot be known, the scan stops.
func (m *machine) value(t *scan.Tag, a *scan.Attr) []byte {
	if !m.s.ReadableIn(t, a) {
		return nil
	}
	return m.expand(t.Value(a))
}

// Attr implements plan.Tag.
func (m *machine) Attr(name *plan.Name) ([]byte, bool) {
	i := m.findAttr(m.tag, name)
	if i < 0 {
		return nil, false
	}
	return m.value(m.tag, &m.tag.Attrs[i]), true
}

// Resolve implements plan.Tag.
func (m *machine) Resolve(prefix []byte) (string, bool) { return m.s.Resolve(prefix) }

// Space implements plan.Tag.
func (m *machine) Space() string { return m.s.Space() }

// Latest implements plan.Tag.
func (m *machine) Latest(sequence *plan.Group) *plan.Part {
	return m.cells[m.routing+sequence.Inner].latest
}

func (m *machine) isNil() bool { return m.tag.Qualified && plan.NilGuard.Holds(m) }

// xmlName returns a name as encoding/xml has it: an undeclared prefix stands in for the namespace.
func (m *machine) xmlName(name plan.Seen) xml.Name {
	if name.Space == "" {
		name.Space = m.s.Intern(name.Prefix)
	}
	return xml.Name{Space: name.Space, Local: m.s.Intern(name.Local)}
}

func (m *machine) xmlAttr(t *scan.Tag, a *scan.Attr) xml.Attr {
	name := m.seenAttr(t, a)
	if a.IsDeclaration() {
		name.Space = ""
	}
	return xml.Attr{Name: m.xmlName(name), Value: m.keep(m.value(t, a))}
}

// otherAttrs returns the current tag's attributes that no claim takes. With typePrefix, an
// xsi:type comes after the declaration that its value needs.
func (m *machine) otherAttrs(claims *plan.Table, typePrefix bool) []xml.Attr {
	var others []xml.Attr
	for i := range m.tag.Attrs {
		a := &m.tag.Attrs[i]
		if a.IsDeclaration() || m.attrClaim(claims, a) != nil {
			continue
		}
		attr := m.xmlAttr(m.tag, a)
		if typePrefix && attr.Name == (xml.Name{Space: scan.XSISpace, Local: "type"}) {
			prefix := markup.PrefixIn([]byte(attr.Value))
			if space, bound := m.s.Resolve(prefix); bound && prefix != nil {
				others = append(others, xml.Attr{Name: xml.Name{Space: "xmlns", Local: string(prefix)}, Value: space})
			}
		}
		others = append(others, attr)
	}
	return others
}
