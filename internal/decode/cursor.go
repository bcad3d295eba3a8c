package decode

import (
	"encoding/xml"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Cursor reads a document, or one element's inside, step by step. Its first error sticks.
type Cursor struct {
	m   *machine // nil once closed
	env *plan.Env
	err *fault.Error
	// levels are the open elements. Those past the end are kept for their memory.
	levels []*level
	// borrowed is whether a Custom lent the machine; busy counts the callbacks that are running.
	borrowed bool
	busy     int
	// ahead is the text between here and the tag that look found; aheadAt is where it stops being blank.
	ahead   []byte
	aheadAt fault.Position
	queued  xml.Token
	entries int
}

// level is one open element.
type level struct {
	tag   scan.Tag
	read  []bool // for each attribute
	depth int
	entry int // tells this element from a later one at the same depth
	// byToken is whether Token entered it; readText, whether its text has been asked for.
	byToken, readText bool
}

// Hand is the reading half of a Custom.
type Hand interface {
	Read(c *Cursor, dst unsafe.Pointer)
}

var noTuning plan.Env

// NewCursor returns a cursor at the start of a document. Close releases s.
func NewCursor(s *scan.Scanner, o *Options) *Cursor {
	c := &Cursor{m: newMachine(s, o), env: &noTuning}
	c.push(0)
	return c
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

func (c *Cursor) top() *level { return c.levels[len(c.levels)-1] }

// ok reports whether the cursor may go on.
func (c *Cursor) ok() bool {
	if c.m != nil && c.err == nil {
		c.err = c.m.s.Err()
	}
	return c.m != nil && c.err == nil
}

// ready is ok for a step that moves the cursor.
func (c *Cursor) ready() bool {
	if c.ok() && c.m.s.Depth() != c.top().depth {
		c.Fail(fault.New(fault.Definition, "the cursor cannot move while Each is inside the wrappers of a Path"))
	}
	c.queued = nil
	return c.ok()
}

// check takes over the machine's error, if it has unwound.
func (c *Cursor) check(ok bool) {
	if !ok && c.m != nil && c.err == nil {
		c.err, c.m.err = c.m.failure(), nil
	}
}

// Fail stops the cursor with err, placed at the current element.
func (c *Cursor) Fail(err *fault.Error) {
	if c.ok() {
		c.err = c.m.atDepth(c.top().depth, err)
	}
}

// Err returns the first error.
func (c *Cursor) Err() *fault.Error {
	c.ok()
	return c.err
}

// Position returns where the current element starts.
func (c *Cursor) Position() fault.Position {
	if c.m == nil {
		return fault.Position{}
	}
	return c.m.s.PositionAt(min(c.top().depth, c.m.s.Depth()))
}

// Path returns the path of the current element.
func (c *Cursor) Path() string {
	if c.m == nil {
		return ""
	}
	return c.m.s.PathAt(min(c.top().depth, c.m.s.Depth()))
}

// Close checks that the rest of the document is well-formed and holds nothing unread.
func (c *Cursor) Close() *fault.Error {
	if c.m == nil || c.borrowed {
		return c.Err()
	}
	if c.busy > 0 {
		c.Fail(fault.New(fault.Definition, "Close is called inside an element"))
		return c.err
	}
	for c.ok() && len(c.levels) > 1 {
		c.leave()
	}
	if c.ok() {
		c.expectEnd()
	}
	if c.ok() {
		c.check(c.m.checkReferences())
	}
	c.m.release()
	c.m = nil
	return c.err
}

// push makes the element that has just started the current one.
func (c *Cursor) push(number int) *level {
	n := len(c.levels)
	if c.levels = slices.Grow(c.levels, 1)[:n+1]; c.levels[n] == nil {
		c.levels[n] = new(level)
	}
	l, s := c.levels[n], c.m.s
	l.tag.CopyFrom(c.m.tag)
	l.read = append(l.read[:0], make([]bool, len(l.tag.Attrs))...)
	c.entries++
	l.depth, l.entry, l.byToken, l.readText = s.Depth(), c.entries, false, false
	if number > 0 && (s.Depth() > 1 || s.Fragment) {
		s.Number(number)
	}
	return l
}

// look reads up to the next tag, and keeps the text before it in c.ahead.
func (c *Cursor) look() scan.Kind {
	s := c.m.s
	c.ahead, c.aheadAt = c.ahead[:0], fault.Position{}
	for {
		switch kind := s.NextToken(scan.NoNames(), scan.NoWord); kind {
		case scan.Text:
			c.addAhead()
		case scan.Unresolved:
			s.FailUnresolved()
		default:
			return kind
		}
	}
}

func (c *Cursor) addAhead() {
	s := c.m.s
	if !c.textAhead() && !lexical.IsBlank(s.Data) {
		c.aheadAt = s.TextPosition()
	}
	if c.ahead = append(c.ahead, s.Data...); int64(len(c.ahead)) > s.Limits.Value {
		s.FailTooLong()
	}
}

func (c *Cursor) textAhead() bool { return c.aheadAt.Line > 0 }

// putBack undoes look, which returned kind.
func (c *Cursor) putBack(kind scan.Kind) {
	if kind == scan.Start {
		c.m.s.Unread()
	}
	if len(c.ahead) > 0 {
		c.m.s.UnreadText(c.ahead, c.aheadAt)
	}
}

func (c *Cursor) failOnText(expected string) {
	c.err = c.m.strayText(c.aheadAt, c.top().depth, "found the text "+fault.Quote(lexical.Trim(c.ahead))+expected)
}

// expectEnd checks that nothing is left in the current element.
func (c *Cursor) expectEnd() {
	switch kind := c.look(); {
	case kind == scan.Failed:
	case c.textAhead():
		c.failOnText(", which nothing reads (Text reads it; Skip drops the rest)")
	case kind == scan.Start:
		c.err = c.m.atElement(fault.New(fault.Unexpected, "found <%s>, which nothing reads (Skip drops the rest)", fault.Cut(c.m.s.Name())))
	}
}

// leave leaves the current element, which must have been read to its end.
func (c *Cursor) leave() {
	l := c.top()
	if c.expectEnd(); c.ok() {
		c.check(c.unreadAttrs(l))
	}
	if c.ok() {
		c.m.s.Pop()
		c.levels = c.levels[:len(c.levels)-1]
	}
}

func (c *Cursor) unreadAttrs(l *level) bool {
	m := c.m
	defer func(tag *scan.Tag) { m.tag = tag }(m.tag)
	m.tag = &l.tag
	for i, read := range l.read {
		if !read && m.watching && !m.unknownAttr(&l.tag.Attrs[i], &emptyScope) {
			return false
		}
	}
	return true
}

// visit enters the child that has just started, calls body and leaves. If body returns
// false, the rest of the child is skipped.
func (c *Cursor) visit(number int, body func() bool) bool {
	l, outer := c.push(number), len(c.levels)-1
	c.busy++
	more := body()
	c.busy--
	if !more && c.ok() && c.m.s.LeaveTo(l.depth) {
		c.levels = c.levels[:outer+1]
		c.Skip()
	}
	for c.ok() && len(c.levels) > outer {
		c.leave()
	}
	return more && c.ok()
}

func (c *Cursor) parseName(text string, role plan.Role) (plan.Name, bool) {
	name, err := c.env.Name(text, role)
	if err != nil {
		c.Fail(fault.New(fault.Definition, "%v", err))
	}
	return name, c.ok()
}

func (c *Cursor) parseNames(texts []string) []plan.Name {
	names := make([]plan.Name, len(texts))
	for i, text := range texts {
		names[i], _ = c.parseName(text, plan.ElementName)
	}
	return names
}

// fits reports whether the child that has just started has one of the names, if any are given.
func (c *Cursor) fits(names ...plan.Name) bool {
	seen := c.m.seenName()
	for i := range names {
		if names[i].Fits(&seen) {
			return true
		}
	}
	return len(names) == 0
}

// Child reads the next child with body, if it has the name. Otherwise it reports false, and
// fails if the child is required.
func (c *Cursor) Child(text string, required bool, body func()) bool {
	name, _ := c.parseName(text, plan.ElementName)
	if !c.ready() {
		return false
	}
	kind := c.look()
	if kind == scan.Start && !c.textAhead() && c.fits(name) {
		c.visit(0, func() bool {
			body()
			return true
		})
		return true
	}
	if !required || kind == scan.Failed {
		c.putBack(kind)
		return false
	}
	claim := &plan.Claim{Name: name}
	switch s := c.m.s; {
	case c.textAhead():
		c.failOnText(", expected " + claim.Label())
	case kind == scan.End:
		c.Fail(fault.New(fault.Missing, "missing %s", claim.Label()))
	case s.Depth() == 1:
		seen := c.m.seenName()
		c.err = c.m.atElement(fault.New(fault.Unexpected, "found the root <%s>, expected %s%s%s",
			fault.Cut(s.Name()), claim.Label(), nearMiss(claim, &seen), s.FormatHint()))
	default:
		seen := c.m.seenName()
		c.Fail(fault.New(fault.Missing, "missing %s; found <%s>%s", claim.Label(), fault.Cut(s.Name()), nearMiss(claim, &seen)))
		c.err.Position = s.ElementPosition()
	}
	return false
}

// Children enters each next child for as long as it has one of the names.
func (c *Cursor) Children(texts []string, yield func(xml.Name) bool) {
	names := c.parseNames(texts)
	for number := 1; c.ready(); number++ {
		if kind := c.look(); kind != scan.Start || c.textAhead() || !c.fits(names...) {
			c.putBack(kind)
			return
		}
		if !c.visit(number, func() bool { return yield(c.m.ownName()) }) {
			return
		}
	}
}

// Find enters each remaining child that has one of the names, and skips everything else.
func (c *Cursor) Find(texts []string, yield func(xml.Name) bool) {
	names := c.parseNames(texts)
	for number := 1; c.ready() && c.m.s.NextTag(scan.NoNames(), scan.NoWord) == scan.Start; {
		if !c.fits(names...) {
			c.check((!c.m.watching || c.m.unknownChild(&emptyScope)) && c.m.leave())
			continue
		}
		if !c.visit(number, func() bool { return yield(c.m.ownName()) }) {
			return
		}
		number++
	}
}

// Peek returns the name of the next child.
func (c *Cursor) Peek() (name xml.Name, ok bool) {
	if !c.ready() {
		return name, false
	}
	kind := c.look()
	if kind == scan.Start {
		name = c.m.ownName()
	}
	c.putBack(kind)
	return name, kind == scan.Start
}

// Skip drops the rest of the current element.
func (c *Cursor) Skip() {
	if c.ready() {
		c.m.s.Skip()
		c.top().readAll()
	}
}

func (l *level) readAll() {
	for i := range l.read {
		l.read[i] = true
	}
}

// Attr returns an attribute of the current element, and fails if it is required and absent.
func (c *Cursor) Attr(text string, required bool) (string, bool) {
	name, ok := c.parseName(text, plan.AttrName)
	if !ok {
		return "", false
	}
	m, l := c.m, c.top()
	if i := m.findAttr(&l.tag, &name); i >= 0 {
		l.read[i] = true
		return m.keep(m.value(&l.tag, &l.tag.Attrs[i])), c.ok()
	}
	if required {
		found := ""
		for i := 0; i < len(l.tag.Attrs) && found == ""; i++ {
			a := &l.tag.Attrs[i]
			if seen := m.seenAttr(&l.tag, a); !a.IsDeclaration() {
				if detail := nearMiss(&plan.Claim{Name: name}, &seen); detail != "" {
					found = "; found " + fault.Cut(l.tag.Name(a)) + detail
				}
			}
		}
		c.Fail(fault.New(fault.Missing, "missing the attribute %s%s", name.String(), found))
	}
	return "", false
}

// Text returns the text from here to the next child or the element's end.
func (c *Cursor) Text() string {
	if !c.ready() {
		return ""
	}
	m := c.m
	c.top().readText = true
	text, ok := m.s.Leaf()
	if !ok {
		var kind scan.Kind
		if c.ahead, kind = m.s.NextText(c.ahead[:0], 0, scan.NoNames(), scan.NoWord); kind == scan.Start {
			m.s.Unread()
		}
		text = c.ahead
	}
	if text = m.expand(text); !c.ok() {
		return ""
	}
	return m.keep(text)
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
			claim = m.route(f, &sc.Children, sc.Children.Words.Find(m.s.Local()))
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
