package decode

import (
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
)

// element reads the inside of the current element into dst, and brings the scanner to its End.
func (m *machine) element(e *plan.Element, dst unsafe.Pointer, how mode) bool {
	f := frame{body: e.Select(m), dst: dst, how: how}
	if f.body == nil {
		return m.mismatch(m.noVariant(e)) && m.s.Skip()
	}
	sc := &f.body.Scope
	return m.begin(&f) && m.attributes(&f, sc) && m.content(&f, sc) && m.end(&f)
}

// begin gives a frame its cells, and opens its groups.
func (m *machine) begin(f *frame) bool {
	if m.Trace != nil {
		m.Trace.Body(f.body)
	}
	f.base, f.skipped = len(m.cells), len(m.skipped)
	m.cells = slices.Grow(m.cells, f.body.Cells)[:f.base+f.body.Cells]
	return len(f.body.Group.Groups) == 0 || m.openGroups(f, &f.body.Group)
}

// end completes the value of a frame, and gives back its cells and its notes.
func (m *machine) end(f *frame) bool {
	if !m.finishInside(f, &f.body.Outline) {
		return false
	}
	if m.mismatches > 0 {
		// A mismatch may have left a list unfinished.
		clear(m.cells[f.base:])
	}
	m.releaseCells(f)
	if len(m.skipped) > f.skipped {
		m.forgetSkipped(f.skipped)
	}
	return true
}

// releaseCells gives back the cells of a frame whose lists are finished.
func (m *machine) releaseCells(f *frame) {
	for _, i := range f.body.Held {
		*m.cell(f, i) = cell{}
	}
	m.cells = m.cells[:f.base]
}
