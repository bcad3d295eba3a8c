package decode

import (
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// frame is one activation of a Body.
type frame struct {
	body *plan.Body
	dst  unsafe.Pointer
	// home is where Steps put their values, or nil if they do not apply.
	home unsafe.Pointer
	// seen has the marks of the first 64 slots. failed has a bit, modulo 64, for each slot with
	// a mismatch in it: no Check or Convert may see such a value.
	seen, failed uint64
	base         int // of its cells
	skipped      int // where its notes on unclaimed names start
	how          mode
}

func (m *machine) cell(f *frame, i int) *cell { return &m.cells[f.base+i] }

func (m *machine) at(f *frame, p plan.Place) unsafe.Pointer {
	if p.Cell == plan.Own {
		return unsafe.Add(f.dst, p.Offset)
	}
	return unsafe.Add(m.cells[f.base+p.Cell].ptr, p.Offset)
}

// modeAt returns how the value at a place is being read.
func (m *machine) modeAt(f *frame, p plan.Place) mode {
	if f.how&merging != 0 && p.Cell != plan.Own && m.cell(f, p.Cell).fresh {
		return f.how &^ (merging | appending)
	}
	return f.how
}

func (m *machine) isSeen(f *frame, slot int) bool {
	marks := f.seen
	if slot >= 64 {
		marks = m.cell(f, f.body.MoreMarks+slot/64).marks
	}
	return marks>>(slot%64)&1 != 0
}

func (m *machine) marks(f *frame, slot int) *uint64 {
	if slot < 64 {
		return &f.seen
	}
	return &m.cells[f.base+f.body.MoreMarks+slot>>6].marks
}

// see marks a part as seen and reports whether it was already.
func (m *machine) see(f *frame, p *plan.Part) bool {
	marks, mark := m.marks(f, p.Slot), uint64(1)<<(p.Slot&63)
	again := *marks&mark != 0
	*marks |= mark
	return again
}

func (f *frame) fail(p *plan.Part) { f.failed |= 1 << (p.Slot & 63) }

// element reads the inside of the current element into dst, and brings the scanner to its End.
func (m *machine) element(e *plan.Element, dst unsafe.Pointer, how mode) bool {
	f := frame{body: &e.Body, dst: dst, how: how}
	if e.Variants != nil {
		if f.body = e.Select(m); f.body == nil {
			return m.mismatch(m.noVariant(e)) && m.s.Skip()
		}
	}
	return m.begin(&f) && m.scope(&f, &f.body.Scope) && m.end(&f)
}

func (m *machine) begin(f *frame) bool {
	f.base, f.skipped = len(m.cells), len(m.skipped)
	m.cells = slices.Grow(m.cells, f.body.Cells)[:f.base+f.body.Cells]
	if !m.openGroups(f, &f.body.Group) {
		return false
	}
	if m.Expand == nil && f.how == 0 {
		f.home = m.at(f, plan.Place{Cell: f.body.Home})
	}
	return true
}

func (m *machine) end(f *frame) bool {
	g := &f.body.Group
	if !m.finishInside(f, g) {
		return false
	}
	if len(m.cells) > f.base {
		clear(m.cells[f.base:])
		m.cells = m.cells[:f.base]
	}
	if len(m.skipped) > f.skipped {
		m.forgetSkipped(f.skipped)
	}
	return true
}

// scope reads the attributes and content of the current element: a Body's own, or a wrapper.
func (m *machine) scope(f *frame, sc *plan.Scope) bool {
	switch {
	case !m.attributes(f, sc):
		return false
	case !sc.Simple:
		return m.generalContent(f, sc)
	case sc.Text != nil:
		return m.onlyTextPart(f, sc)
	}
	return m.onlyChildren(f, sc)
}

// route returns the claim on the child that has just started, or nil.
func (m *machine) route(f *frame, t *plan.Table) *plan.Claim {
	s := m.s
	word := t.Words.Find(s.Local())
	if word != plan.NoWord {
		r := &t.Routes[word]
		if r.Direct != nil && !s.Prefixed() {
			return r.Direct
		}
		if r.Exact != nil && r.Exact.Name.Space == s.Space() {
			return r.Exact
		}
	} else if len(t.Loose) == 0 {
		return nil
	}
	name := m.seenName()
	m.routing = f.base
	return t.Child(word, &name, m)
}

// seenName returns the name of the current element.
func (m *machine) seenName() plan.Seen {
	s := m.s
	return plan.Seen{Local: s.Local(), Prefix: s.Prefix(), Space: s.Space(), Home: s.SpaceAt(max(s.Depth()-1, 1))}
}

// child reads and leaves the child that has just started.
func (m *machine) child(f *frame, sc *plan.Scope) bool {
	c := m.route(f, &sc.Children)
	if c == nil {
		return m.unclaimedChild(f, sc)
	}
	return m.claimed(f, c)
}

func (m *machine) claimed(f *frame, c *plan.Claim) bool {
	p := c.Part
	if p == nil {
		return m.wrapper(f, c.Wrapper)
	}
	if p.Sequence != nil {
		if inOrder, ok := m.order(f, p); !inOrder {
			return ok && m.leave()
		}
	}
	var dst unsafe.Pointer
	how := f.how
	if again := m.see(f, p); p.List != nil {
		if dst = m.nextItem(f, p); dst == nil {
			m.s.Number(p.List.Max + 1)
			return m.tooMany(f, p) && m.leave()
		}
		m.s.Number(m.cell(f, p.ListCell).count)
		how &= discarding
	} else {
		dst, how = m.at(f, p.Place), m.modeAt(f, p.Place)
		if again && p.Repeats != shape.Last {
			return m.repeated(f, p) && m.leave()
		} else if again {
			how |= merging | appending
		}
	}
	if p.Needed {
		how &^= discarding
	}

	before := m.mismatches
	if !m.inside(c, dst, how) {
		return false
	}
	if m.mismatches != before {
		f.fail(p)
	}
	if p.Eventful {
		return m.afterChild(f, c, before)
	}
	m.s.Pop()
	return true
}

// inside reads the inside of a claimed child.
func (m *machine) inside(c *plan.Claim, dst unsafe.Pointer, how mode) bool {
	e, p := c.Element, c.Part
	if e.Closed && !m.closed {
		return m.insideClosure(c, dst, how)
	}
	if m.tag.Qualified && p.Absent != nil && !e.Nillable && m.isNil() {
		m.standIn(p.Absent, dst, how)
		return m.s.Skip()
	}
	if e.Leaf == nil {
		if m.s.Depth() > scan.MaxRecursion {
			return m.tooDeep()
		}
		return m.element(e, dst, how)
	}
	if m.tag.Qualified && e.Body.Scope.Text.Optional && m.isNil() {
		how |= absent
	}
	if m.watching && !m.unknownAttrs(&e.Body.Scope) {
		return false
	}
	text, ok := m.s.Leaf()
	if !ok {
		before := m.mismatches
		if text, ok = m.onlyText(); !ok || m.mismatches != before {
			return ok
		}
	}
	return m.leafText(c, dst, text, how)
}

// leafText reads the text of a child that is one scalar.
func (m *machine) leafText(c *plan.Claim, dst unsafe.Pointer, text []byte, how mode) bool {
	if m.Expand != nil {
		text = m.expand(text)
	}
	err := m.scalar(c.Element.Leaf, dst, text, how)
	return err == nil || m.excused(c.Part.Absent, dst, text, err, how) || m.mismatch(m.atElement(badValue(text, err)))
}

// afterChild does what a part asks for at the end of each occurrence, and leaves the child.
func (m *machine) afterChild(f *frame, c *plan.Claim, before int) bool {
	p := c.Part
	if p.After != nil && !m.finish(f, p.After) {
		return false
	}
	if p.List != nil && p.List.Kind == shape.Map && !m.insertEntry(f, p, m.mismatches == before) {
		return false
	}
	if p.Sink {
		return m.endRecord(f, c)
	}
	m.s.Pop()
	return p.Repeat == nil || m.endItemIfFull(f, p)
}

// leave skips the rest of the current element and leaves it.
func (m *machine) leave() bool { return m.s.LeaveTo(m.s.Depth() - 1) }

func (m *machine) wrapper(f *frame, sc *plan.Scope) bool {
	if !m.scope(f, sc) {
		return false
	}
	m.leaveWrapper(f, sc)
	return true
}

func (m *machine) leaveWrapper(f *frame, sc *plan.Scope) {
	if needs := sc.NeedsAttrs | sc.NeedsChildren; f.seen&needs != needs {
		m.noteWrapper(f, sc)
	}
	m.s.Pop()
}

func (m *machine) repeated(f *frame, p *plan.Part) bool {
	if p.Repeats == shape.First {
		return true
	}
	f.fail(p)
	err := repeatedChild(m.s.Name(), p)
	if m.stream != nil && m.s.Depth() == 2 && !m.Fragment {
		err.Message += "; this stream's one record is the root (to stream its children, use Path in place of its Child)"
	}
	return m.mismatch(m.atElement(err))
}

// unclaimedChild deals with a child that no claim in sc.Children takes, and leaves it.
func (m *machine) unclaimedChild(f *frame, sc *plan.Scope) bool {
	s := m.s
	if deep := sc.Deep; deep != nil {
		if deep != sc {
			if c := m.route(f, &deep.Children); c != nil {
				return m.claimed(f, c)
			}
		}
		if sc.Text == nil && sc.Run == nil {
			if s.Depth() > scan.MaxRecursion {
				return m.tooDeep()
			}
			return m.children(f, deep, &deep.FirstChild) && m.leave()
		}
	}
	switch {
	case s.Depth() == 1 && !sc.Tolerant:
		// What the root should have held is not missing as well.
		f.failed = ^uint64(0)
		return m.wrongRoot(sc) && m.leave()
	case (sc.Text != nil || sc.Run != nil) && !sc.SkipsInText:
		f.failed = ^uint64(0)
		return m.childInText() && m.leave()
	case m.watching && !sc.Tolerant && !m.unknownChild(sc):
		return false
	}
	if f.seen&sc.NeedsChildren != sc.NeedsChildren {
		m.noteChild(f, sc)
	}
	return m.leave()
}
