package decode

import (
	"fmt"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// A list grows in a buffer of its cell and is copied out once, at its exact size. The items of
// a map, of a stream and of a list that no one will look at all pass through the first slot.

func (m *machine) isFull(f *frame, p *plan.Part) bool {
	return m.cell(f, p.ListCell).count == p.List.Max
}

func (m *machine) keepsItems(f *frame, p *plan.Part) bool {
	return p.List.Kind == shape.Many && (!p.Sink || m.stream == nil) && (f.how&discarding == 0 || p.Needed)
}

// nextItem counts one more item and returns zeroed room for it, or nil if the list may have no more.
func (m *machine) nextItem(f *frame, p *plan.Part) unsafe.Pointer {
	if m.isFull(f, p) {
		return nil
	}
	item := m.roomForItem(f, p)
	m.cell(f, p.ListCell).count++
	return item
}

func (m *machine) roomForItem(f *frame, p *plan.Part) unsafe.Pointer {
	c := m.cell(f, p.ListCell)
	if c.buffer == nil {
		m.startList(f, p)
	}
	b := c.buffer
	if !m.keepsItems(f, p) {
		p.Type.Reset(b.Data)
		m.inRecord = m.inRecord || p.Sink
		return b.Data
	}
	if c.count == b.Cap {
		b.Grow(p.Type, c.count, 0)
	}
	return p.Type.At(b.Data, c.count)
}

// dropItem undoes roomForItem, whose room is still zero.
func (m *machine) dropItem(f *frame, p *plan.Part) {
	m.inRecord = m.inRecord && !p.Sink
	if c := m.cell(f, p.ListCell); c.count == 0 && !p.Sink {
		m.Discard(c.buffer, p.Type, 0)
		*c = cell{}
	}
}

func (m *machine) startList(f *frame, p *plan.Part) {
	c := m.cell(f, p.ListCell)
	c.buffer, c.fresh = m.Acquire(p.Type), true
	switch how := m.modeAt(f, p.Place); {
	case how&merging == 0:
	case p.List.Kind == shape.Map:
		// The earlier map may be the caller's, who must not see it change before all is read.
		p.List.Type.Reset(m.at(f, p.Place))
	case how&appending != 0 && m.keepsItems(f, p):
		old := (*shape.Slice)(m.at(f, p.Place))
		c.buffer.Grow(p.Type, 0, old.Len)
		p.Type.Copy(c.buffer.Data, old.Data, old.Len)
		c.count = old.Len
	}
}

func (m *machine) tooMany(f *frame, p *plan.Part) bool {
	f.fail(p)
	return m.mismatch(m.atElement(tooManyError(p)))
}

func tooManyError(p *plan.Part) *fault.Error {
	return fault.New(fault.Unexpected, "found more than %d of %s", p.List.Max, p.Label())
}

// finishList puts a list that has been seen in its place.
func (m *machine) finishList(f *frame, p *plan.Part) bool {
	if p.Kind == plan.RepeatPart && !m.endItem(f, p) {
		return false
	}
	c := m.cell(f, p.ListCell)
	b, count, used := c.buffer, c.count, 1
	if *c = (cell{}); b == nil {
		return true
	}
	if m.keepsItems(f, p) {
		used = count
		*(*shape.Slice)(m.at(f, p.Place)) = shape.Slice{Data: p.Type.Clone(b.Data, count), Len: count, Cap: count}
	} else if p.List.Kind == shape.Many && !p.Sink {
		// Only Sized will look, and only at the length.
		*(*shape.Slice)(m.at(f, p.Place)) = shape.Slice{Len: count}
	}
	m.Discard(b, p.Type, used)
	if count >= p.List.Min {
		return true
	}
	f.fail(p)
	return m.mismatch(m.atElement(fault.New(fault.Missing, "found %d of %s, expected at least %d", count, p.Label(), p.List.Min)))
}

// insertEntry adds the entry that has just been read to its map, if it is whole.
func (m *machine) insertEntry(f *frame, p *plan.Part, whole bool) bool {
	entry := m.cell(f, p.ListCell).buffer.Data
	if !whole {
		return true
	}
	key := p.List.Inner.Inner.Fields[0].Node.Type
	problem := "is repeated"
	if !key.Hashable(entry) {
		problem = "cannot be a map's key"
	} else if p.List.Entries.Insert(m.at(f, p.Place), entry) {
		return true
	}
	f.fail(p)
	return m.mismatch(m.atElement(fault.New(fault.Unexpected, "the key %s %s", fault.Quote(fmt.Sprint(key.ValueAt(entry))), problem)))
}
