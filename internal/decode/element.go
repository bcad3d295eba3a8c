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

// elementBy is element for one that the direct path has opened, and whose Case it has found.
// It spares a small record the calls that would do nothing, which are most of its cost.
func (m *machine) elementBy(k *plan.Case, dst unsafe.Pointer, how mode) bool {
	b, sc := k.Body, &k.Body.Scope
	f := frame{body: b, dst: dst, how: how, base: len(m.cells), skipped: len(m.skipped)}
	if (b.Cells > 0 || m.Trace != nil) && !m.begin(&f) {
		return false
	}
	var taken uint64
	if len(m.s.Tag.Attrs) > 0 {
		var ok bool
		taken, ok = m.expectedAttrs(&f, sc, k.Attrs)
		if !ok {
			return false
		}
	}

	ok := true
	switch {
	case !sc.Simple:
		ok = m.contentAfter(&f, sc, taken)
	case sc.Text != nil:
		ok = m.onlyTextPart(&f, sc)
	case !m.s.Direct():
		// The tag has closed itself.
	case len(sc.ByWord) > 0:
		ok = m.children(&f, sc)
	default:
		ok = m.onlyChildren(&f, sc)
	}
	if !ok {
		return false
	}

	g := &b.Outline
	if !b.Light || f.seen&g.RequiredMarks != g.RequiredMarks || len(m.skipped) > f.skipped {
		return m.end(&f)
	}
	for due := g.Due(f.seen); due != 0; due &= due - 1 {
		if !m.finishPart(&f, b.PartOf(due)) {
			return false
		}
	}
	m.cells = m.cells[:f.base]
	return true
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
	for _, i := range f.body.Held {
		*m.cell(f, i) = cell{}
	}
	m.cells = m.cells[:f.base]
	if len(m.skipped) > f.skipped {
		m.forgetSkipped(f.skipped)
	}
	return true
}
