package decode

import (
	"encoding/xml"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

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
	for number := 1; c.ready() && c.m.s.NextTag() == scan.Start; {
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
		if c.ahead, kind = m.s.NextText(c.ahead[:0], 0); kind == scan.Start {
			m.s.Unread()
		}
		text = c.ahead
	}
	if text = m.expand(text); !c.ok() {
		return ""
	}
	return m.keep(text)
}
