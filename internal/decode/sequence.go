package decode

import (
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// advance is order for a part in no repeated Sequence and no choice. If the child is not plainly
// in order, it changes nothing and returns false.
func (m *machine) advance(f *frame, p *plan.Part) bool {
	c := m.cell(f, p.Sequence.Inner)
	if c.latest != nil && c.latest.Slot >= p.Slot {
		return c.latest == p && p.List != nil
	}
	c.latest = p
	return true
}

// order advances the Sequence of p for the child that has just started, and reports whether
// the child may stand here.
func (m *machine) order(f *frame, p *plan.Part) (inOrder, ok bool) {
	latest := m.cell(f, p.Sequence.Inner).latest
	m.routing = f.base
	restart, inOrder := p.Next(latest, m)
	if !inOrder {
		f.fail(p)
		m.see(f, p)
		err := repeatedChild(m.s.Name(), p)
		if p.Excludes(latest) {
			err = fault.New(fault.Unexpected, "found <%s> after %s, but they belong to different alternatives", fault.Cut(m.s.Name()), latest.Label())
		} else if p != latest {
			err = fault.New(fault.Unexpected, "found <%s> after %s, expected it before", fault.Cut(m.s.Name()), latest.Label())
		}
		return false, m.mismatch(m.atElement(err))
	}
	m.cell(f, p.Sequence.Inner).latest = p
	if restart != nil {
		// An item that lacks something is at fault as a part of the parent, not of this child.
		m.outside++
		ok = m.endItem(f, restart)
		m.outside--
		if !ok {
			return false, false
		}
	}
	inOrder, ok = m.enterAround(f, p)
	if inOrder && p.Repeat != nil {
		m.s.Number(m.cell(f, p.Repeat.ListCell).count)
	}
	return inOrder, ok
}

// Count implements plan.Counter.
func (m *machine) Count(list *plan.Part) int { return m.cells[m.routing+list.ListCell].count }

// enterAround makes sure that the repeated Sequences around p have an open item, and that the
// choices around it have taken its alternative.
func (m *machine) enterAround(f *frame, p *plan.Part) (entered, ok bool) {
	switch {
	case p.Branch != nil && (p.Repeat == nil || p.Branch.Choice.Slot > p.Repeat.Slot):
		return m.enterBranch(f, p.Branch)
	case p.Repeat != nil:
		return m.enterItem(f, p.Repeat)
	}
	return true, true
}

// enterBranch opens an alternative. The cell of its choice holds its number until endChoice.
func (m *machine) enterBranch(f *frame, b *plan.Branch) (entered, ok bool) {
	entered, ok = m.enterAround(f, b.Choice)
	if !entered || m.isSeen(f, b.Choice.Slot) {
		return entered, ok
	}
	m.see(f, b.Choice)
	m.cell(f, b.Choice.ListCell).count = b.Number
	ok = m.openGroups(f, &b.Group)
	return ok, ok
}

// endChoice completes the alternative that was taken or, if none was, the one that can be empty.
func (m *machine) endChoice(f *frame, p *plan.Part) bool {
	c := m.cell(f, p.ListCell)
	number := c.count
	c.count = 0
	if number > 0 {
		return m.finishInside(f, &p.Branches[number-1].Group)
	}
	if p.Fallback == nil || m.modeAt(f, p.Place)&merging != 0 {
		return true
	}
	return m.openGroups(f, &p.Fallback.Group) && m.finishInside(f, &p.Fallback.Group)
}

func (m *machine) enterItem(f *frame, r *plan.Part) (entered, ok bool) {
	entered, ok = m.enterAround(f, r)
	if !entered || m.cell(f, r.ListCell).ptr != nil {
		return entered, ok
	}
	m.see(f, r)
	item := m.nextItem(f, r)
	if item == nil {
		return false, m.tooMany(f, r)
	}
	m.cell(f, r.ListCell).ptr = item
	if m.Trace != nil {
		m.Trace.Item(r)
	}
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
	if m.Trace != nil {
		m.Trace.EndItem(r, m.cell(f, r.ListCell).ptr)
	}
	m.cell(f, r.ListCell).ptr = nil
	failed := f.anyFailed(r.Item)
	for slot := r.Item.From; slot < r.Item.To; slot++ {
		m.unsee(f, slot)
	}
	if failed {
		f.setFailed(r.Item.From, r.Item.To, false)
		f.fail(r)
	}
	return !r.Sink || m.endStreamedItem(f, r)
}

// endStreamedItem yields an item that is not one child. The next starts with a clean slate.
func (m *machine) endStreamedItem(f *frame, p *plan.Part) bool {
	f.misread = false
	return m.emit(f, p)
}

// endItemIfFull ends a streamed item at its last child, so that it need not wait for the next.
func (m *machine) endItemIfFull(f *frame, p *plan.Part) bool {
	r := p.Repeat
	return !r.Sink || p.Slot != r.Item.To-1 || p.List != nil || p.Repeats == shape.First || m.endItem(f, r)
}
