package decode

import (
	"encoding/xml"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// Child reads the next child with body, if it has the name. Otherwise it reports false, and
// fails if the child is required.
func (c *Cursor) Child(text string, required bool, body func()) bool {
	if !c.ready() {
		return false
	}
	name := c.pattern(text, plan.ElementName)
	if name == nil {
		return false
	}
	if !c.nextChild(name) {
		if required {
			c.failMissingChild(name)
		}
		return false
	}
	l := c.enter(0)
	c.busy++
	body()
	c.busy--
	c.finish(l, false)
	return true
}

// nextChild starts the next child, if only white space precedes it and it has one of the names.
// Otherwise the cursor stays where it is.
func (c *Cursor) nextChild(names ...*plan.Name) bool {
	if c.current.empty {
		return false
	}
	c.saveTag()
	if s := c.m.s; s.Direct() {
		// White space that stays in the window needs no copy to be put back.
		in, from := s.View(), s.Pos()
		i := in.IndentEnd(from)
		if in.IsEndTag(i) {
			return false
		}
		if in.IsTag(i) && s.OpenAt(i, 0, 0, nil, 0) {
			if c.fits(names...) {
				return true
			}
			s.Unread()
			s.MoveTo(from)
			return false
		}
	}
	kind := c.look()
	if kind == scan.Start && !c.textAhead() && c.fits(names...) {
		return true
	}
	c.putBack(kind)
	return false
}

// failMissingChild says what comes next, in place of the child.
func (c *Cursor) failMissingChild(name *plan.Name) {
	s, label := c.m.s, (&plan.Claim{Name: *name}).Label()
	kind := c.look()
	if kind == scan.Failed {
		return
	}
	if c.textAhead() {
		c.failOnText(", expected " + label)
		return
	}
	if kind == scan.End {
		c.Fail(fault.New(fault.Missing, "missing %s", label))
		return
	}
	seen := c.m.seenName()
	if s.Depth() == 1 {
		c.err = c.m.atElement(fault.New(fault.Unexpected, "found the root <%s>, expected %s%s%s",
			fault.Cut(s.Name()), label, resemblance(name, &seen), s.FormatHint()))
		return
	}
	c.Fail(fault.New(fault.Missing, "missing %s; found <%s>%s", label, fault.Cut(s.Name()), resemblance(name, &seen)))
	c.err.Position = s.ElementPosition()
}

// usualNames is how many names a loop may be given with no allocation.
const usualNames = 8

// Children enters each next child for as long as it has one of the names.
func (c *Cursor) Children(texts []string, yield func(xml.Name) bool) {
	names := c.patterns(make([]*plan.Name, 0, usualNames), texts)
	for number := 1; c.ready() && c.nextChild(names...); number++ {
		if !c.visit(number, yield) {
			return
		}
	}
}

// Find enters each remaining child that has one of the names, and skips everything else.
func (c *Cursor) Find(texts []string, yield func(xml.Name) bool) {
	names := c.patterns(make([]*plan.Name, 0, usualNames), texts)
	for number := 1; c.ready() && !c.current.empty; {
		c.saveTag()
		m := c.m
		if m.s.NextTag() != scan.Start {
			return
		}
		if !c.fits(names...) {
			c.check((!m.watching || m.unknownChild(&emptyScope)) && m.leave())
			continue
		}
		if !c.visit(number, yield) {
			return
		}
		number++
	}
}

// visit is one turn of a loop, for the child that has just started. It reports whether to go on.
func (c *Cursor) visit(number int, yield func(xml.Name) bool) bool {
	l := c.enter(number)
	c.busy++
	more := yield(c.m.currentName().Name)
	c.busy--
	return c.finish(l, !more) && more
}

// Peek returns the name of the next child.
func (c *Cursor) Peek() (name xml.Name, ok bool) {
	if !c.ready() {
		return name, false
	}
	kind := c.look()
	if kind == scan.Start {
		name = c.m.currentName().Name
	}
	c.putBack(kind)
	return name, kind == scan.Start
}

// Skip drops the rest of the current element.
func (c *Cursor) Skip() {
	if !c.ready() {
		return
	}
	c.current.markAllRead()
	if !c.current.empty {
		c.saveTag()
		c.current.empty = c.m.s.Skip()
	}
}

// Text returns the text from here to the next child or the element's end.
func (c *Cursor) Text() string {
	if !c.ready() {
		return ""
	}
	m := c.m
	c.current.readText = true
	if c.current.empty {
		return ""
	}
	c.saveTag()
	kind := scan.End
	text, isLeaf := m.s.Leaf()
	if !isLeaf {
		m.ahead.text, kind = m.s.NextText(m.ahead.text[:0], 0)
		text = m.ahead.text
	}
	if kind == scan.Start {
		m.s.Unread()
	}
	c.current.empty = kind == scan.End
	text = m.expand(text)
	if !c.ok() {
		return ""
	}
	return m.keep(text)
}
