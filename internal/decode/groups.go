package decode

import (
	"fmt"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// openGroups gives each group inside outer the memory that its parts fill.
func (m *machine) openGroups(f *frame, outer *plan.Group) bool {
	for _, g := range outer.Groups {
		n, dst, c := g.Node, m.at(f, g.Place), m.cell(f, g.Inner)
		merge := m.modeAt(f, g.Place)&merging != 0
		*c = cell{ptr: dst, fresh: !merge}
		switch n.Kind {
		case shape.Ptr, shape.Nillable:
			if old := *(*unsafe.Pointer)(dst); g.Empty {
				c.ptr = nil
			} else if merge && old != nil {
				c.ptr = n.Inner.Type.Clone(old, 1)
			} else {
				c.ptr, c.fresh = n.Inner.Type.New(), true
			}
		case shape.Convert, shape.As:
			c.buffer = m.Acquire(g.Scratch())
			c.ptr = c.buffer.Data
			c.fresh = !merge || n.Write == nil || n.Type.IsZero(dst) || n.Write(c.ptr, dst) != nil
		case shape.Sized:
			c.buffer = m.Acquire(g.Scratch())
			c.ptr = c.buffer.Data
		case shape.Ref:
			if !m.openRef(f, g) {
				return false
			}
		default:
		}
		if len(g.Groups) > 0 && !m.openGroups(f, g) {
			return false
		}
	}
	return true
}

// closeGroup gives back the scratch memory of g.
func (m *machine) closeGroup(f *frame, g *plan.Group) {
	if c := m.cell(f, g.Inner); c.buffer != nil {
		m.Discard(c.buffer, g.Scratch(), 1)
		c.buffer = nil
	}
}

func (m *machine) abandon(f *frame, outer *plan.Group) {
	for _, g := range outer.Groups {
		m.abandon(f, g)
		m.closeGroup(f, g)
	}
}

func (m *machine) anySeen(f *frame, g *plan.Group) bool {
	for slot := g.From; slot < g.To; slot++ {
		if m.isSeen(f, slot) {
			return true
		}
	}
	return false
}

func (f *frame) anyFailed(g *plan.Group) bool {
	for slot := g.From; f.failed != 0 && slot < g.To; slot++ {
		if f.failed>>(slot%64)&1 != 0 {
			return true
		}
	}
	return false
}

// finishInside completes the parts and groups inside g, at the end of their element.
func (m *machine) finishInside(f *frame, g *plan.Group) bool {
	if f.seen&g.RequiredMarks != g.RequiredMarks || g.To > 64 {
		for _, p := range g.Required {
			if !m.isSeen(f, p.Slot) && !m.missing(f, p) {
				return false
			}
		}
	}
	for _, p := range g.Later {
		switch seen := m.isSeen(f, p.Slot); {
		case p.Kind == plan.ChoicePart:
			if !m.endChoice(f, p) {
				return false
			}
		case p.List != nil:
			if seen && !m.finishList(f, p) {
				return false
			}
		case seen:
		case p.Kind != plan.TextPart:
			m.standIn(p.Absent, m.at(f, p.Place), m.modeAt(f, p.Place))
		default:
			how := m.modeAt(f, p.Place)
			if p.In.Wrapper != nil {
				how |= absent
			}
			if how&merging == 0 && !m.parseText(f, p, nil, how) {
				return false
			}
		}
	}
	for _, inner := range g.Groups {
		if (inner.Early == nil || !m.isSeen(f, inner.Early.Slot)) && !m.finish(f, inner) {
			return false
		}
	}
	return true
}

// finish completes g and puts its value in its place.
func (m *machine) finish(f *frame, g *plan.Group) bool {
	n, how := g.Node, m.modeAt(f, g.Place)
	if n.Kind.MayBeAbsent() && !m.anySeen(f, g) {
		m.abandon(f, g)
		m.standIn(n, m.at(f, g.Place), how)
		return true
	}
	if !m.finishInside(f, g) {
		return false
	}
	dst, inner := m.at(f, g.Place), m.cell(f, g.Inner).ptr
	var err error
	switch k := n.Kind; {
	case k == shape.Ptr || k == shape.Nillable || k == shape.Ref:
		*(*unsafe.Pointer)(dst) = inner
	case f.anyFailed(g):
	case k == shape.As || k == shape.Convert && (how&merging == 0 || m.anySeen(f, g)):
		err = n.Read(dst, inner)
	case k == shape.Check:
		err = n.Rule(dst)
	case k == shape.Sized:
		err = m.checkSize(f, g, *(*int)(inner), (*shape.Slice)(dst), how)
	}
	m.closeGroup(f, g)
	if err == nil {
		return true
	}
	for slot := g.From; slot < g.To; slot++ {
		f.failed |= 1 << (slot & 63)
	}
	if m.blamed != nil {
		return m.mismatch(m.atAttr(m.blamed, fault.Wrap(fault.Value, err)))
	}
	return m.mismatch(m.atElement(fault.Wrap(fault.Value, err)))
}

func (m *machine) checkSize(f *frame, g *plan.Group, want int, list *shape.Slice, how mode) error {
	if how&merging != 0 && !m.anySeen(f, &plan.Group{From: g.From + 1, To: g.To}) {
		// The length says that the list is there, and empty.
		*list = shape.Slice{}
	}
	if want == list.Len {
		return nil
	}
	return fmt.Errorf("the attribute %s says %d, but the list has %d items", g.Required[0].Claims[0].Name.String(), want, list.Len)
}
