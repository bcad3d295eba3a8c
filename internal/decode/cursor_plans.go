package decode

import (
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Hand is the reading half of a Custom.
type Hand interface {
	Read(c *Cursor, dst unsafe.Pointer)
}

// custom lets hand-written code read the current element, and then brings it to its End.
func (m *machine) custom(p *plan.Part, dst unsafe.Pointer) bool {
	c := &Cursor{m: m, env: p.Env, borrowed: true}
	own := c.push(0)
	for i := range own.read {
		own.read[i] = m.attrClaim(&p.In.Attrs, &m.tag.Attrs[i]) != nil || p.In.TakesAttrs || p.In.Tolerant
	}
	tag, onMismatch := m.tag, m.onMismatch
	m.tag, m.onMismatch = &m.s.Tag, nil
	p.Node.Hand.(Hand).Read(c, dst)
	if c.ok() {
		c.levels = c.levels[:1]
		c.skipUnread(own, p.In.Tolerant)
	}
	m.tag, m.onMismatch, c.m = tag, onMismatch, nil
	return (c.err == nil || m.mismatch(c.err)) && m.s.LeaveTo(own.depth) && m.s.Skip()
}

// skipUnread treats what a Custom left as unclaimed.
func (c *Cursor) skipUnread(own *level, tolerant bool) {
	m := c.m
	scope := plan.Scope{Tolerant: tolerant}
	if !m.s.LeaveTo(own.depth) {
		return
	}
	if own.readText && c.look() == scan.Start {
		c.check(m.childInText())
		return
	} else if own.readText {
		c.putBack(scan.End)
	}
	c.check(m.onlyChildren(&frame{skipped: len(m.skipped)}, &scope) && c.unreadAttrs(own))
}

// Read reads a value at the cursor into dst, which is zero and stays so on error.
func (c *Cursor) Read(p *plan.Program, dst unsafe.Pointer) {
	if c.run(p, dst, nil); !c.ok() {
		p.Type.Reset(dst)
	}
}

// Each yields the records that follow, with the plan of plan.CompileStream.
func (c *Cursor) Each(p *plan.Program, yield func(record unsafe.Pointer) bool) {
	c.run(p, p.Type.New(), &stream{consume: func(record unsafe.Pointer, _ *fault.Error) bool {
		return yield(record) && c.ok()
	}})
}

// run applies a plan to the rest of the current element or, if it is partial, to what comes next.
func (c *Cursor) run(p *plan.Program, dst unsafe.Pointer, st *stream) {
	if !c.ready() {
		return
	}
	m, l := c.m, c.top()
	outer, inRecord, cells, text, notes := m.stream, m.inRecord, len(m.cells), len(m.text), len(m.skipped)
	m.stream = st
	c.busy++
	c.check(c.apply(p, dst, l))
	c.busy--
	m.tag, m.stream, m.inRecord = &m.s.Tag, outer, inRecord
	clear(m.cells[cells:])
	if m.cells, m.text = m.cells[:cells], m.text[:text]; len(m.skipped) > notes {
		m.forgetSkipped(notes)
	}
	if c.ok() {
		m.s.LeaveTo(l.depth)
	}
}

func (c *Cursor) apply(p *plan.Program, dst unsafe.Pointer, l *level) bool {
	m := c.m
	m.tag = &l.tag
	f := frame{body: p.Root.Select(m), dst: dst}
	if f.body == nil {
		return m.mismatch(m.noVariant(p.Root))
	}
	sc := &f.body.Scope
	for i := range l.read {
		l.read[i] = l.read[i] || sc.TakesAttrs || sc.Tolerant || isCustom(sc) || m.attrClaim(&sc.Attrs, &l.tag.Attrs[i]) != nil
	}
	// Attributes are unknown only if they are still unread when the cursor leaves the element.
	watching := m.watching
	m.watching = false
	ok := m.begin(&f) && m.attributes(&f, sc)
	if m.watching = watching; !ok {
		return false
	}
	if !p.Partial || sc.ReadsText() || sc.Deep != nil {
		return m.generalContent(&f, sc) && m.end(&f)
	}
	m.startExtras(&f, sc)
	return c.nextChildren(&f, sc) && m.end(&f)
}

// nextChildren gives a scope the children that come next, until one is not for it.
func (c *Cursor) nextChildren(f *frame, sc *plan.Scope) bool {
	m := c.m
	m.tag = &m.s.Tag
	for slices.ContainsFunc(sc.Children.All, func(claim *plan.Claim) bool { return m.wantsMore(f, claim) }) {
		kind := c.look()
		var claim *plan.Claim
		if kind == scan.Start && !c.textAhead() {
			claim = m.route(f, &sc.Children)
			if claim == nil && m.s.Depth() == 1 && f.seen&sc.NeedsChildren != sc.NeedsChildren {
				return m.wrongRoot(sc)
			} else if claim == nil {
				m.noteChild(f, sc)
			}
		}
		if claim == nil || !m.wantsMore(f, claim) {
			c.putBack(kind)
			return kind != scan.Failed
		}
		if !m.claimed(f, claim) {
			return false
		}
	}
	return true
}

// wantsMore reports whether another child for a claim would belong to the value being read.
func (m *machine) wantsMore(f *frame, c *plan.Claim) bool {
	p := c.Part
	switch {
	case p == nil:
		return len(c.Wrapper.Children.All) == 0 && !m.anySeen(f, &f.body.Group) ||
			slices.ContainsFunc(c.Wrapper.Children.All, func(c *plan.Claim) bool { return m.wantsMore(f, c) })
	case p.Sequence != nil:
		_, ok := p.Follows(m.cell(f, p.Sequence.Inner).latest)
		return ok
	case p.List != nil:
		return !m.isFull(f, p)
	}
	return !m.isSeen(f, p.Slot) || p.Repeats == shape.First
}
