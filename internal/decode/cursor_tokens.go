package decode

import (
	"bytes"
	"encoding/xml"

	"github.com/xmlcomb/x/internal/scan"
)

// allAttrs returns the current element's attributes, which then count as read. The slice is never nil.
func (c *Cursor) allAttrs() []xml.Attr {
	m, t := c.m, c.current.tag
	if len(t.Attrs) == 0 {
		return []xml.Attr{}
	}
	c.current.markAllRead()
	attrs := m.tokens.attrs.cut(len(t.Attrs))
	for i := range attrs {
		m.fillAttr(&attrs[i], t, &t.Attrs[i])
	}
	return attrs
}

// Token returns the next token, or nil at an error or at the end of the element that a
// callback was given. Adjacent text is one token.
func (c *Cursor) Token() xml.Token {
	queued := c.queued
	if !c.ready() {
		return nil
	}
	if queued != nil {
		return queued
	}
	if c.current.empty {
		return c.endToken()
	}
	c.saveTag()
	m := c.m
	text, beforeTag := m.s.TextBeforeTag()
	if !beforeTag {
		return c.anyToken()
	}
	if len(text) > 0 {
		return m.charData(m.expand(text))
	}
	return c.tagToken(m.s.NextToken())
}

// anyToken is Token where comments, CDATA, entities or the window's end may come before the next tag.
func (c *Cursor) anyToken() xml.Token {
	m, s, ahead := c.m, c.m.s, &c.m.ahead
	ahead.text = ahead.text[:0]
	s.ReportMisc = true
	defer func() { s.ReportMisc = false }()
	kind := s.NextToken()
	for ; kind == scan.Text; kind = s.NextToken() {
		ahead.add(s)
		ahead.from = s.Consumed()
		if len(ahead.text) > 0 && s.TagIsNext() {
			return m.charData(m.expand(ahead.text))
		}
	}

	var misc xml.Token
	switch kind {
	case scan.Comment:
		misc = xml.Comment(bytes.Clone(s.Data))
	case scan.ProcInst:
		misc = xml.ProcInst{Target: string(s.Target), Inst: bytes.Clone(s.Data)}
	case scan.Unresolved:
		s.FailUnresolved()
	default:
	}
	switch {
	case s.Err() != nil:
		return nil
	case len(ahead.text) > 0:
		// What ended the text is for the next call. An End repeats by itself.
		c.queued = misc
		if kind == scan.Start {
			s.Unread()
		}
		return m.charData(m.expand(ahead.text))
	case misc != nil:
		return misc
	}
	return c.tagToken(kind)
}

func (c *Cursor) tagToken(kind scan.Kind) xml.Token {
	switch kind {
	case scan.Start:
		return c.startToken()
	case scan.End:
		return c.endToken()
	default:
		return nil
	}
}

// startToken enters the child that has just started.
func (c *Cursor) startToken() xml.Token {
	l, name := c.enter(0), c.m.currentName()
	l.byToken = true
	update(&l.name, name)
	if len(l.tag.Attrs) == 0 {
		if name.start == nil {
			name.start = xml.StartElement{Name: name.Name, Attr: []xml.Attr{}}
		}
		return name.start
	}
	attrs := c.allAttrs()
	if !c.ok() {
		return nil
	}
	return c.m.startElement(name.Name, attrs)
}

// endToken leaves the current element, which is at its End, if Token has entered it.
func (c *Cursor) endToken() xml.Token {
	if !c.current.byToken {
		return nil
	}
	name := c.current.name
	c.m.s.Pop()
	c.pop()
	if name.end == nil {
		name.end = xml.EndElement{Name: name.Name}
	}
	return name.end
}
