package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// A list grows in the buffer of its cell. That is a chunk of the stock or an array of its own, in
// which the items stay, or else scratch, from which they are copied once at their exact size.
// The items of a map, of a stream and of a list that no one will look at pass through one by one.

// usesStock reports whether values come from the stock. A stream's records must not keep each other alive.
func (m *machine) usesStock() bool { return m.oneResult && m.stream == nil }

// newValue returns a value for a pointer of the result to point to.
func (m *machine) newValue(t *shape.Type) unsafe.Pointer {
	if m.usesStock() {
		return m.stock.New(t)
	}
	return t.New()
}

// newArray returns room for a list of the result whose length is known.
func (m *machine) newArray(t *shape.Type, length int) unsafe.Pointer {
	if m.usesStock() {
		return m.stock.NewArray(t, length)
	}
	return t.NewArray(length)
}

func (m *machine) isFull(f *frame, p *plan.Part) bool {
	return m.cell(f, p.ListCell).count == p.List.Max
}

func (m *machine) keepsItems(f *frame, p *plan.Part) bool {
	return p.List.Kind == shape.Many && (!p.Sink || m.stream == nil) && (f.how&discarding == 0 || p.Needed)
}

// nextItem is the machine's nextItem while there is room, and otherwise returns nil.
func (c *cell) nextItem(t *shape.Type) unsafe.Pointer {
	if c.count >= c.room {
		return nil
	}
	c.count++
	return t.At(c.buffer.Data, c.count-1-c.buffer.Before)
}

// nextItem counts one more item and returns zeroed room for it, or nil if the list may have no more.
func (m *machine) nextItem(f *frame, p *plan.Part) unsafe.Pointer {
	c, keeps := m.cell(f, p.ListCell), m.keepsItems(f, p)
	if c.buffer == nil && p.List.Max != 0 {
		m.startList(f, p, keeps)
	}
	if p.List.Max >= 0 && c.count >= p.List.Max {
		return nil
	}
	if !keeps {
		return m.passingItem(c, p)
	}
	switch b := c.buffer; {
	case c.count < b.Before+b.Cap:
	case m.usesStock() && !b.IsChunk():
		b.Extend(p.Type)
	default:
		m.growList(c, p)
	}
	c.room = c.buffer.Before + c.buffer.Cap
	if p.List.Max >= 0 {
		c.room = min(c.room, p.List.Max)
	}
	return c.nextItem(p.Type)
}

// passingItem returns the room for an item that takes the place of the one before it.
func (m *machine) passingItem(c *cell, p *plan.Part) unsafe.Pointer {
	if c.buffer.Kept {
		c.buffer.Data = p.Type.New()
	} else {
		p.Type.Reset(c.buffer.Data)
	}
	c.count++
	m.inRecord = m.inRecord || p.Sink
	return c.buffer.Data
}

func (m *machine) startList(f *frame, p *plan.Part, keeps bool) {
	c, how := m.cell(f, p.ListCell), m.modeAt(f, p.Place)
	c.how = how.fresh()
	if p.Needed {
		c.how &^= discarding
	}
	switch {
	case p.List.Kind == shape.Map:
		m.startMap(f, p, how)
	case keeps && how&appending != 0:
		m.continueList(c, p, *(*shape.Slice)(m.at(f, p.Place)), how)
	case keeps && m.usesStock():
		c.buffer = m.stock.Open(p.Type)
	}
	if c.buffer == nil {
		c.buffer = m.AcquireFor(p.Type, p.Lends)
	}
}

// continueList starts a list with the items of an earlier occurrence. They are copied only on the
// first repeat: from then on the list has an array with room to spare.
func (m *machine) continueList(c *cell, p *plan.Part, earlier shape.Slice, how mode) {
	if earlier.Len == 0 || m.isGiven(earlier.Data, p.List.Type, how) {
		return
	}
	key := madeKey{earlier.Data, p.List.Type}
	c.buffer, c.count = m.made[key].spare, earlier.Len
	delete(m.made, key)
	if c.buffer == nil {
		c.buffer = &shape.Buffer{Data: earlier.Data, Cap: earlier.Len, Kept: true}
	}
}

// growList makes room for one more item, and keeps the items in one array.
func (m *machine) growList(c *cell, p *plan.Part) {
	t, full := p.Type, c.buffer
	switch {
	case !full.IsChunk():
		full.Grow(t, c.count, c.count+1)
	case !full.Renew(t, c.count):
		// The list has outgrown chunks.
		c.buffer = m.AcquireFor(t, p.Lends)
		if c.buffer.Cap <= c.count {
			c.buffer.Grow(t, 0, 2*c.count)
		}
		t.Copy(c.buffer.Data, full.Close(t, c.count), c.count)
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
	c, dst := m.cell(f, p.ListCell), m.at(f, p.Place)
	b, count, earlier := c.buffer, c.count, c.ptr
	*c = cell{}
	switch {
	case b == nil:
		return true
	case m.keepsItems(f, p):
		items := m.keepItems(b, p.Type, count)
		*(*shape.Slice)(dst) = shape.Slice{Data: items, Len: count, Cap: count}
		if f.how&merging != 0 {
			m.noteList(b, items, p)
		}
	case p.List.Kind == shape.Map:
		m.finishMap(p, dst, earlier, m.modeAt(f, p.Place))
		m.Discard(b, p.Type, 1)
	case p.Sink:
		m.Discard(b, p.Type, 1)
	default:
		// Only Sized will look, and only at the length.
		*(*shape.Slice)(dst) = shape.Slice{Len: count}
		m.Discard(b, p.Type, 1)
	}
	if count >= p.List.Min {
		return true
	}
	f.fail(p)
	return m.mismatch(m.atElement(fault.New(fault.Missing, "found %d of %s, expected at least %d", count, p.Label(), p.List.Min)))
}

// keepItems returns the first items of a buffer as an array of the result.
func (m *machine) keepItems(b *shape.Buffer, t *shape.Type, count int) unsafe.Pointer {
	if b.IsChunk() {
		return b.Close(t, count)
	}
	if m.usesStock() {
		m.stock.Count(t, count)
	}
	if b.Kept {
		return b.Data
	}
	return m.Gather(b, t, count)
}

// noteList lets a repeat continue a list that has been read while merging.
func (m *machine) noteList(b *shape.Buffer, items unsafe.Pointer, p *plan.Part) {
	var v madeValue
	if b.Kept && !b.IsChunk() {
		v.spare = b
	}
	m.noteMade(items, p.List.Type, v)
}
