package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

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

// claimed is child for one that the claim c takes.
func (m *machine) claimed(f *frame, c *plan.Claim) bool {
	if c.Part == nil {
		return m.wrapper(f, c)
	}
	dst, how, ok := m.place(f, c)
	if dst == nil {
		return ok
	}
	before := m.mismatches
	return m.inside(c, dst, how) && m.leaveChild(f, c, dst, m.mismatches == before)
}

// place counts the child that has just started as an occurrence of its part, and returns where
// its value goes and how that is read. If it has no place, dst is nil and the child has been left.
func (m *machine) place(f *frame, c *plan.Claim) (dst unsafe.Pointer, how mode, ok bool) {
	p := c.Part
	if p.Sequence != nil && (p.Repeat != nil || p.Branch != nil || !m.advance(f, p)) {
		inOrder, ok := m.order(f, p)
		if !inOrder {
			return nil, 0, ok && m.leave()
		}
	}
	if m.Trace != nil {
		m.Trace.Enter(c)
	}
	if f.keepsOrder(p.In) {
		m.ranks = append(m.ranks, p.Rank)
	}

	again := m.see(f, p)
	if p.List != nil {
		list := m.cell(f, p.ListCell)
		dst = list.nextItem(p.Type)
		if dst == nil {
			dst = m.nextItem(f, p)
		}
		if dst == nil {
			m.s.Number(p.List.Max + 1)
			return nil, 0, m.tooMany(f, p) && m.leave()
		}
		m.s.Number(list.count)
		return dst, list.how, true
	}

	how = m.modeAt(f, p.Place)
	if again {
		if p.Repeats != shape.Last {
			return nil, 0, m.repeated(f, p) && m.skipRepeat()
		}
		how |= merging | appending
	}
	if p.Needed {
		how &^= discarding
	}
	return m.at(f, p.Place), how, true
}

// inside reads the inside of a claimed child.
func (m *machine) inside(c *plan.Claim, dst unsafe.Pointer, how mode) bool {
	e := c.Element
	if e.Closed && !m.closed {
		return m.insideClosure(c, dst, how)
	}
	if m.tag.Qualified {
		if m.isNilled(c) {
			m.standIn(c.Part.Absent, dst, how)
			return m.s.Skip()
		}
		if c.Fallback && m.watching && !m.unknownFallback(e) {
			return false
		}
	}
	if e.Leaf != nil {
		return m.leaf(c, dst, how)
	}
	if m.s.Depth() > scan.MaxRecursion {
		return m.tooDeep()
	}
	return m.element(e, dst, how)
}

// isNilled reports whether xsi:nil makes the child that c has taken absent.
func (m *machine) isNilled(c *plan.Claim) bool {
	return c.Part.Absent != nil && !c.Element.Nillable && !c.Name.Untuned && m.isNil()
}

// leaveChild does what a part asks for at the end of each occurrence, and leaves the child.
// sound is whether it had no mismatch.
func (m *machine) leaveChild(f *frame, c *plan.Claim, value unsafe.Pointer, sound bool) bool {
	p := c.Part
	if !sound {
		f.fail(p)
	}
	if m.Trace != nil {
		m.Trace.Leave(value)
	}
	if p.After != nil && !m.finish(f, p.After) {
		return false
	}
	if p.List != nil && p.List.Kind == shape.Map && sound && !m.insertEntry(f, p) {
		return false
	}
	if p.Sink {
		f.misread = false
		return m.endRecord(f, c)
	}
	m.s.Pop()
	return p.Repeat == nil || m.endItemIfFull(f, p)
}

// leave skips the rest of the current element and leaves it.
func (m *machine) leave() bool { return m.s.LeaveTo(m.s.Depth() - 1) }

// skipRepeat is leave for a child that a Tracer has been told of.
func (m *machine) skipRepeat() bool {
	if !m.s.Skip() {
		return false
	}
	if m.Trace != nil {
		m.Trace.Leave(nil)
	}
	m.s.Pop()
	return true
}

// wrapper reads and leaves the wrapper of a Path.
func (m *machine) wrapper(f *frame, c *plan.Claim) bool {
	sc := c.Wrapper
	if m.Trace != nil {
		m.Trace.Enter(c)
	}
	f.unclaimed = 0
	if len(m.tag.Attrs) > 0 && !m.attributes(f, sc) {
		return false
	}
	var ok bool
	if sc.Simple && sc.Text == nil && len(sc.ByWord) > 0 {
		// This is where content would come to for the usual wrapper, two calls later.
		ok = m.children(f, sc)
	} else {
		ok = m.content(f, sc)
	}
	if !ok {
		return false
	}
	if needs := sc.NeedsAttrs | sc.NeedsChildren; f.seen&needs != needs {
		m.noteWrapper(f, sc)
	}
	if m.Trace != nil {
		m.Trace.Leave(nil)
	}
	if !m.s.Leave() {
		m.s.Pop()
	}
	return true
}

func (m *machine) repeated(f *frame, p *plan.Part) bool {
	if p.Repeats == shape.First {
		return true
	}
	f.fail(p)
	err := repeatedChild(m.s.Name(), p)
	if m.stream != nil && m.s.Depth() == 2 && !m.Fragment {
		err.DropAdvice()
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
			return m.children(f, deep) && m.leave()
		}
	}
	switch {
	case s.Depth() == 1 && !sc.Tolerant:
		// What the root should have held is not missing as well.
		f.misread = true
		return m.wrongRoot(sc) && m.leave()
	case (sc.Text != nil || sc.Run != nil) && !sc.SkipsInText:
		f.misread = true
		return m.childInTextOf(sc) && m.leave()
	case m.watching && !sc.Tolerant && !m.unknownChild(sc):
		return false
	}
	if f.seen&sc.NeedsChildren != sc.NeedsChildren {
		m.noteChild(f, sc)
	}
	return m.leave()
}
