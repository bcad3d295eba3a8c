package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// frame is the state of one element that a Body is reading.
type frame struct {
	body *plan.Body
	dst  unsafe.Pointer
	// seen has the marks of the first 64 slots; the cells have the others.
	seen uint64
	// failed has the marks of the parts with a mismatch in them, whose values no Check or Convert
	// may see. moreFailed has the slots past the first 64.
	failed     uint64
	moreFailed map[int]bool
	base       int // of its cells
	skipped    int // where its notes on unclaimed names start
	how        mode
	// misread is whether the content is so unlike the description that nothing more is worth reporting.
	misread bool

	// unclaimed has a bit for each attribute of the latest tag that no claim has taken: see attrBit.
	unclaimed uint64

	// If the direct path has opened the element, walk is its way through the parent, claim has taken
	// the element in the way that was chosen, and mismatches is how many the run had had.
	walk
	claim      *plan.Claim
	chosen     *plan.Case
	mismatches int
}

// cell is the state of one group, list, choice or Sequence of a frame, or 64 more of its marks.
// It is zero when no frame has it.
type cell struct {
	// ptr is where the parts inside find their value. A map keeps its earlier entries here.
	ptr unsafe.Pointer
	// buffer has a group's temporary value, or a list's count items and room for them up to room.
	buffer      *shape.Buffer
	count, room int
	marks       uint64
	// latest is the part of a Sequence that last took a child.
	latest *plan.Part
	// how is the mode of a list's items or, in a frame that is merging, of the value at ptr.
	how mode
}

func (m *machine) cell(f *frame, i int) *cell { return &m.cells[f.base+i] }

// at returns the address of a place.
func (m *machine) at(f *frame, p plan.Place) unsafe.Pointer {
	if p.Cell == plan.Own {
		return unsafe.Add(f.dst, p.Offset)
	}
	return unsafe.Add(m.cells[f.base+p.Cell].ptr, p.Offset)
}

// modeAt returns how the value at a place is being read.
func (m *machine) modeAt(f *frame, p plan.Place) mode {
	if f.how&merging != 0 && p.Cell != plan.Own {
		return m.cell(f, p.Cell).how
	}
	return f.how
}

// modeOf returns how the first occurrence of a part, or an item of its list, is read.
func (m *machine) modeOf(f *frame, p *plan.Part) mode {
	if p.List != nil {
		return f.how.fresh()
	}
	return m.modeAt(f, p.Place)
}

// marks returns the word that has the mark of a slot.
func (m *machine) marks(f *frame, slot int) *uint64 {
	if slot < 64 {
		return &f.seen
	}
	return &m.cells[f.base+f.body.MoreMarks+slot>>6].marks
}

func (m *machine) isSeen(f *frame, slot int) bool { return *m.marks(f, slot)>>(slot&63)&1 != 0 }

// see marks a part as seen and reports whether it was already.
func (m *machine) see(f *frame, p *plan.Part) bool {
	marks, mark := m.marks(f, p.Slot), uint64(1)<<(p.Slot&63)
	again := *marks&mark != 0
	*marks |= mark
	return again
}

func (m *machine) unsee(f *frame, slot int) { *m.marks(f, slot) &^= 1 << (slot & 63) }

func (m *machine) anySeen(f *frame, g *plan.Group) bool {
	for slot := g.From; slot < g.To; slot++ {
		if m.isSeen(f, slot) {
			return true
		}
	}
	return false
}

func (f *frame) fail(p *plan.Part) { f.setFailed(p.Slot, p.Slot+1, true) }

func (f *frame) setFailed(from, to int, failed bool) {
	for slot := from; slot < to; slot++ {
		switch {
		case slot < 64 && failed:
			f.failed |= 1 << slot
		case slot < 64:
			f.failed &^= 1 << slot
		case !failed:
			delete(f.moreFailed, slot)
		case f.moreFailed == nil:
			f.moreFailed = map[int]bool{slot: true}
		default:
			f.moreFailed[slot] = true
		}
	}
}

func (f *frame) anyFailed(g *plan.Group) bool {
	if f.failed == 0 && f.moreFailed == nil {
		return f.misread
	}
	for slot := g.From; slot < g.To; slot++ {
		if f.failed>>slot&1 != 0 || f.moreFailed[slot] {
			return true
		}
	}
	return f.misread
}
