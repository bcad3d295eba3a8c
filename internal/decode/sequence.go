package decode

import (
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// order advances the Sequence of p for the child that has just started, and reports whether
// the child may stand here.
func (m *machine) order(f *frame, p *plan.Part) (inOrder, ok bool) {
	latest := m.cell(f, p.Sequence.Inner).latest
	restart, inOrder := p.Follows(latest)
	if !inOrder {
		f.fail(p)
		m.see(f, p)
		err := repeatedChild(m.s.Name(), p)
		if p != latest {
			err = fault.New(fault.Unexpected, "found <%s> after %s, expected it before", fault.Cut(m.s.Name()), latest.Label())
		}
		return false, m.mismatch(m.atElement(err))
	}
	m.cell(f, p.Sequence.Inner).latest = p
	if restart != nil {
		// An item that lacks something is at fault as a part of the parent, not of this child.
		m.outside++
		ok = m.endItem(f, restart)
		if m.outside--; !ok {
			return false, false
		}
	}
	return m.enterItems(f, p.Repeat)
}

// enterItems makes sure that the repeated Sequence r and those around it have an open item.
func (m *machine) enterItems(f *frame, r *plan.Part) (entered, ok bool) {
	if r == nil {
		return true, true
	}
	if entered, ok = m.enterItems(f, r.Repeat); !entered || m.cell(f, r.ListCell).ptr != nil {
		return entered, ok
	}
	m.see(f, r)
	item := m.nextItem(f, r)
	if item == nil {
		return false, m.tooMany(f, r)
	}
	m.cell(f, r.ListCell).ptr = item
	ok = m.openGroups(f, r.Item)
	return ok, ok
}

// endItem completes the open item of a repeated Sequence, if it has one.
func (m *machine) endItem(f *frame, r *plan.Part) bool {
	if m.cell(f, r.ListCell).ptr == nil {
		return true
	}
	if !m.finishInside(f, r.Item) {
		return false
	}
	m.cell(f, r.ListCell).ptr = nil
	failed := f.anyFailed(r.Item)
	for slot := r.Item.From; slot < r.Item.To; slot++ {
		*m.marks(f, slot) &^= 1 << (slot & 63)
		if f.body.Slots <= 64 {
			f.failed &^= 1 << slot
		}
	}
	if failed {
		f.fail(r)
	}
	return !r.Sink || m.emit(f, r)
}

// endItemIfFull ends a streamed item at its last child, so that it need not wait for the next.
func (m *machine) endItemIfFull(f *frame, p *plan.Part) bool {
	r := p.Repeat
	return !r.Sink || p.Slot != r.Item.To-1 || p.List != nil || p.Repeats == shape.First || m.endItem(f, r)
}
