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
	// The Cursor is new, so that one that the callback keeps stays dead.
	c := &Cursor{m: m, borrowed: true}
	own := c.push(naming{env: p.Env})
	for i := range own.read {
		own.read[i] = p.In.TakesAttrs || p.In.Tolerant || m.attrClaim(&p.In.Attrs, &m.tag.Attrs[i]) != nil
	}
	tag, onMismatch, depth := m.tag, m.onMismatch, own.depth
	m.tag, m.onMismatch = &m.s.Tag, nil
	p.Node.Hand.(Hand).Read(c, dst)
	if c.ok() {
		for c.current != own {
			c.pop()
		}
		c.skipUnread(p.In.Tolerant)
	}
	c.retire()
	m.tag, m.onMismatch = tag, onMismatch
	return (c.err == nil || m.mismatch(c.err)) && m.s.LeaveTo(depth) && m.s.Skip()
}

// skipUnread treats what a Custom left as unclaimed.
func (c *Cursor) skipUnread(tolerant bool) {
	m, own := c.m, c.current
	if !own.empty {
		c.saveTag()
		if !m.s.LeaveTo(own.depth) {
			return
		}
		if own.readText && c.look() == scan.Start {
			c.check(m.childInText())
			return
		}
		scope := &emptyScope
		if tolerant {
			scope = &tolerantScope
		}
		if own.readText {
			c.putBack(scan.End)
		}
		c.check(m.onlyChildren(&frame{skipped: len(m.skipped)}, scope))
	}
	if len(own.read) > 0 && c.ok() {
		c.check(c.reportUnreadAttrs())
	}
}

var tolerantScope = plan.Scope{Tolerant: true}

// Read reads a value at the cursor into dst, which stays as it is on error. dst may be on the stack.
func (c *Cursor) Read(p *plan.Program, dst unsafe.Pointer) {
	if !c.ready() {
		return
	}
	m := c.m
	value := m.Acquire(p.Type)
	c.run(p, value.Data, nil, p.Partial)
	if c.ok() {
		p.Type.Move(dst, value.Data)
	}
	m.Discard(value, p.Type, 1)
}

// Each yields the records that follow, with the plan of plan.CompileStream.
func (c *Cursor) Each(p *plan.Program, yield func(record unsafe.Pointer) bool) {
	if !c.ready() {
		return
	}
	st := &stream{consume: func(record unsafe.Pointer, _ *fault.Error) bool {
		return yield(record) && c.ok()
	}}
	c.run(p, p.Type.New(), st, p.Partial)
}

// Stream is the function Stream for the rest of the current element. An error that ends the
// stream also stops the cursor. So does a consumer that has had enough, unless a Custom has the cursor.
func (c *Cursor) Stream(p *plan.Program, consume Consumer) {
	if !c.ready() {
		if c.err != nil {
			consume(nil, c.err)
		}
		return
	}
	m := c.m
	onMismatch, mismatches := m.onMismatch, m.mismatches
	st := m.newStream(p, func(record unsafe.Pointer, err *fault.Error) bool {
		c.streaming = true
		more := consume(record, m.errorInDocument(err))
		c.streaming = false
		if !more && !c.borrowed {
			c.ok() // takes over the scanner's error, if that is what the loop has seen
			c.stopped = true
		}
		return more && c.ok()
	})
	st.parallel = st.parallel && !c.borrowed
	inRecord := m.inRecord
	m.inRecord = false
	c.run(p, p.Type.New(), st, false)
	// The mismatches were the consumer's to judge, and do not spoil the value of a Custom.
	m.onMismatch, m.mismatches, m.inRecord = onMismatch, mismatches, inRecord
	st.end(c.Err())
}

// run applies a plan to the rest of the current element or, if partial, to what comes next.
func (c *Cursor) run(p *plan.Program, dst unsafe.Pointer, st *stream, partial bool) {
	m, l := c.m, c.current
	if p.HasRefs && !m.seesWholeDocument("reads a Ref") {
		return
	}
	c.saveTag()
	outer, inRecord, cells, text, notes := m.stream, m.inRecord, len(m.cells), len(m.text), len(m.skipped)
	bound := m.bound
	m.stream, m.bound = st, p.Bound
	c.busy++
	c.check(c.apply(p, dst, l, partial))
	c.busy--

	// A run that has unwound leaves its state behind.
	m.tag, m.stream, m.inRecord, m.bound = &m.s.Tag, outer, inRecord, bound
	clear(m.cells[cells:])
	m.cells, m.text = m.cells[:cells], m.text[:text]
	if len(m.skipped) > notes {
		m.forgetSkipped(notes)
	}
	if c.ok() {
		m.s.LeaveTo(l.depth)
	}
}

func (c *Cursor) apply(p *plan.Program, dst unsafe.Pointer, l *level, partial bool) bool {
	m := c.m
	m.tag = l.tag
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
	m.watching = watching
	if !ok {
		return false
	}
	if !partial || sc.ReadsText() || sc.Deep != nil {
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
