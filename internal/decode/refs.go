package decode

import (
	"bytes"
	"cmp"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// references are a document's objects, by id. An object is allocated when it is first named,
// by its id or by a reference, so forward references and cycles need no fixing up.
type references map[string]*object

type object struct {
	ptr     unsafe.Pointer
	typ     *shape.Type
	defined bool
	// dangling is the error to give if the object is never defined.
	dangling *fault.Error
}

// openRef points the cell of a Ref's group to the object that the current tag defines or names.
func (m *machine) openRef(f *frame, g *plan.Group) bool {
	t, c := g.Node.Inner.Type, m.cell(f, g.Inner)
	i := m.findAttr(m.tag, &g.Identity.Claims[0].Name)
	if i < 0 {
		c.ptr = t.New()
		return true
	}
	a := &m.tag.Attrs[i]
	id := bytes.TrimPrefix(lexical.Trim(m.value(m.tag, a)), []byte("#"))
	o := m.refs[string(id)]
	if o == nil {
		if m.refs == nil {
			m.refs = make(references)
		}
		o = &object{ptr: t.New(), typ: t}
		m.refs[string(id)] = o
		if g.Empty {
			o.dangling = m.atAttr(a, fault.New(fault.Missing, "no element has the %s %s", g.Node.Name, fault.Quote(id)))
		}
	}
	var err *fault.Error
	switch {
	case o.defined && !g.Empty:
		err = fault.New(fault.Unexpected, "the %s %s is repeated", g.Node.Name, fault.Quote(id))
	case o.typ != t:
		err = fault.New(fault.Value, "%s names a %s here, but a %s elsewhere", fault.Quote(id), t.Reflect, o.typ.Reflect)
	default:
		c.ptr = o.ptr
		if !g.Empty {
			o.defined, o.dangling = true, nil
		}
		return true
	}
	c.ptr = t.New()
	return m.failAttr(f, g.Identity, a, err)
}

// checkReferences reports, at the end of a document, the objects that were never defined.
func (m *machine) checkReferences() bool {
	var dangling []*fault.Error
	for _, o := range m.refs {
		if !o.defined {
			dangling = append(dangling, o.dangling)
		}
	}
	slices.SortFunc(dangling, func(a, b *fault.Error) int {
		return cmp.Or(cmp.Compare(a.Offset, b.Offset), cmp.Compare(a.Message, b.Message))
	})
	for _, err := range dangling {
		if !m.mismatch(err) {
			return false
		}
	}
	return true
}
