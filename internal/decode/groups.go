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
		how := m.modeAt(f, g.Place)
		*c = cell{ptr: dst, how: how}
		switch n.Kind {
		case shape.Ptr, shape.Nillable:
			switch {
			case g.Empty:
				c.ptr = nil
			case how&merging == 0:
				c.ptr = m.newValue(n.Inner.Type)
			default:
				c.ptr, c.how = m.target(n, *(*unsafe.Pointer)(dst), how)
			}
			if g.Passive {
				*(*unsafe.Pointer)(dst) = c.ptr
			}
		case shape.Convert, shape.As:
			c.buffer = m.Acquire(g.Scratch())
			c.ptr = c.buffer.Data
			if how&merging != 0 && !m.convertBack(m.real(n), c.ptr, dst) {
				c.how = how.fresh()
			}
		case shape.Sized:
			c.buffer = m.Acquire(g.Scratch())
			c.ptr = c.buffer.Data
		case shape.Ref:
			c.how = how.fresh()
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

// openPointers is openGroups for a new value of a Light Body.
func (m *machine) openPointers(f *frame) {
	for _, g := range f.body.Pointers {
		value := m.newValue(g.Node.Inner.Type)
		m.cell(f, g.Inner).ptr = value
		*(*unsafe.Pointer)(m.at(f, g.Place)) = value
	}
}

// convertBack turns an earlier value into what the inside of the Convert n is read over, if it can.
func (m *machine) convertBack(n *shape.Node, inner, earlier unsafe.Pointer) bool {
	return n.Write != nil && !n.Type.IsZero(earlier) && n.Write(inner, earlier) == nil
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

// finishInside completes the parts and groups inside g, at the end of their element.
func (m *machine) finishInside(f *frame, g *plan.Group) bool {
	if f.seen&g.RequiredMarks != g.RequiredMarks || g.To > 64 {
		for _, p := range g.Required {
			if !m.isSeen(f, p.Slot) && !m.missing(f, p) {
				return false
			}
		}
	}
	if due := g.Due(f.seen); due != 0 && !m.finishParts(f, due) {
		return false
	}
	for _, p := range g.Unmarked {
		due := p.Kind == plan.ChoicePart || m.isSeen(f, p.Slot) == (p.List != nil)
		if due && !m.finishPart(f, p) {
			return false
		}
	}
	for _, inner := range g.Groups {
		finished := inner.Early != nil && m.isSeen(f, inner.Early.Slot)
		if !finished && !m.finish(f, inner) {
			return false
		}
	}
	return true
}

// finishParts is finishPart for the parts that have the given marks.
func (m *machine) finishParts(f *frame, due uint64) bool {
	for ; due != 0; due &= due - 1 {
		p := f.body.PartOf(due)
		if p.Absent != nil && f.how&merging == 0 {
			// Only a Default is due when it is absent.
			m.real(p.Absent).CopyDefault(m.at(f, p.Place))
		} else if !m.finishPart(f, p) {
			return false
		}
	}
	return true
}

// finishPart completes a choice, a list that has come, or a Default or optional text that has not.
func (m *machine) finishPart(f *frame, p *plan.Part) bool {
	switch {
	case p.List != nil:
		return m.finishList(f, p)
	case p.Absent != nil:
		m.standIn(p.Absent, m.at(f, p.Place), m.modeAt(f, p.Place))
		return true
	case p.Kind == plan.ChoicePart:
		return m.endChoice(f, p)
	}
	how := m.modeAt(f, p.Place)
	if p.In.Wrapper != nil {
		how |= absent
	}
	return how&merging != 0 || m.parseText(f, p, nil, how)
}

// finish completes g and puts its value in its place.
func (m *machine) finish(f *frame, g *plan.Group) bool {
	n, how := m.real(g.Node), m.modeAt(f, g.Place)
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
	case k == shape.As || k == shape.Convert && (how&merging == 0 || g.From == g.To || m.anySeen(f, g)):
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
	f.setFailed(g.From, g.To, true)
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
