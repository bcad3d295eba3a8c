package decode

import (
	"github.com/xmlcomb/x/internal/scan"
)

// level is one element that a cursor has open.
type level struct {
	outer *level
	// tag is the scanner's own until the scanner moves on, and then saved.
	tag   *scan.Tag
	saved scan.Tag
	// read says which attributes have been asked for. It is empty unless the machine is watching.
	read []bool
	naming
	// byToken is whether Token entered the element, whose name it then keeps.
	byToken bool
	name    *knownName
	// index is the level's place in the machine's stack, and depth the element's in the document.
	index, depth int
	// nextAttr is where findPlainAttr starts.
	nextAttr int
	// serial tells this element from a later one in the same memory.
	serial int
	// empty is set if the scanner is known to be at the element's End, and so moves no more inside it.
	empty bool
	// readText is whether the element's text has been asked for.
	readText bool
}

var noAttrs scan.Tag

// push makes the element of the machine's tag the current one.
func (c *Cursor) push(n naming) *level {
	m := c.m
	if m.openLevels == len(m.levels) {
		m.levels = append(m.levels, &level{index: m.openLevels})
	}
	l := m.levels[m.openLevels]
	m.openLevels++
	m.levelsOpened++

	l.depth, l.serial, l.nextAttr = m.s.Depth(), m.levelsOpened, 0
	l.empty, l.readText, l.byToken = false, false, false
	tag := m.tag
	if len(tag.Attrs) == 0 {
		tag = &noAttrs
	}
	update(&l.outer, c.current)
	update(&l.tag, tag)
	update(&l.env, n.env)
	update(&l.own, n.own)
	l.read = l.read[:0]
	if m.watching {
		l.read = append(l.read, make([]bool, len(tag.Attrs))...)
	}
	c.current = l
	return l
}

// update is for a pointer that seldom changes. Tokens keep the collector running, and it makes each store of one costly.
func update[T any](field **T, p *T) {
	if *field != p {
		*field = p
	}
}

// enter makes the child that has just started the current element. Its number in a list may be 0.
func (c *Cursor) enter(number int) *level {
	s := c.m.s
	l := c.push(c.current.naming)
	l.empty = s.SelfClosed()
	if number > 0 && (l.depth > 1 || s.Fragment) {
		s.Number(number)
	}
	return l
}

// pop forgets the current level, and does not move the scanner.
func (c *Cursor) pop() {
	c.m.openLevels, c.current = c.current.index, c.current.outer
}

// retire ends the cursor's use of its machine.
func (c *Cursor) retire() {
	for c.current != nil {
		c.pop()
	}
	c.m = nil
}

// saveTag must be called before the scanner moves, so that the attributes stay readable.
func (c *Cursor) saveTag() {
	if l := c.current; l.tag == &c.m.s.Tag {
		l.saved.CopyFrom(l.tag)
		l.tag = &l.saved
	}
}

func (l *level) markRead(attr int) {
	if attr < len(l.read) {
		l.read[attr] = true
	}
}

func (l *level) markAllRead() {
	for i := range l.read {
		l.read[i] = true
	}
}

// leave leaves the current element, which must have been read to its end.
func (c *Cursor) leave() {
	l := c.current
	if !l.empty {
		c.expectEnd()
	}
	if len(l.read) > 0 && c.ok() {
		c.check(c.reportUnreadAttrs())
	}
	if c.ok() {
		c.m.s.Pop()
		c.pop()
	}
}

func (c *Cursor) reportUnreadAttrs() bool {
	c.saveTag()
	m, l := c.m, c.current
	defer func(tag *scan.Tag) { m.tag = tag }(m.tag)
	m.tag = l.tag
	for i, read := range l.read {
		if !read && !m.unknownAttr(&l.tag.Attrs[i], &emptyScope) {
			return false
		}
	}
	return true
}

// finish leaves an element after its callback, and whatever Token has left open inside it.
// With skip, the rest of it is dropped. It reports whether the cursor may go on.
func (c *Cursor) finish(l *level, skip bool) bool {
	if l.empty && l == c.current && len(l.read) == 0 && c.ready() {
		// This is all that the rest comes to for most elements.
		if !c.m.s.Leave() {
			c.m.s.Pop()
		}
		c.pop()
		return true
	}
	outer := l.outer
	if skip && c.ready() && c.m.s.LeaveTo(l.depth) {
		for c.current != l {
			c.pop()
		}
		c.Skip()
	}
	for c.current != outer && c.ready() {
		c.leave()
	}
	return c.ok()
}
