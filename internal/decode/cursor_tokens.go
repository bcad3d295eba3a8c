package decode

import (
	"bytes"
	"encoding/xml"

	"github.com/xmlcomb/x/internal/scan"
)

// Start returns the current element's start tag, declarations included, and counts its
// attributes as read. It must be called before the cursor has entered a child.
func (c *Cursor) Start() xml.StartElement {
	if !c.ready() {
		return xml.StartElement{}
	}
	l := c.top()
	l.readAll()
	start := xml.StartElement{Name: c.m.ownName(), Attr: make([]xml.Attr, len(l.tag.Attrs))}
	for i := range l.tag.Attrs {
		start.Attr[i] = c.m.xmlAttr(&l.tag, &l.tag.Attrs[i])
	}
	return start
}

// Token returns the next token, or nil at an error or at the end of the element that a
// callback was given. Adjacent text is one token.
func (c *Cursor) Token() xml.Token {
	if queued := c.queued; !c.ready() {
		return nil
	} else if queued != nil {
		return queued
	}
	s := c.m.s
	c.ahead = c.ahead[:0]
	s.ReportMisc = true
	kind := s.Next()
	for ; kind == scan.Text || kind == scan.Unresolved; kind = s.Next() {
		if kind == scan.Unresolved {
			s.FailUnresolved()
		}
		c.addAhead()
	}
	s.ReportMisc = false

	switch kind {
	case scan.Failed:
		return nil
	case scan.Comment:
		c.queued = xml.Comment(bytes.Clone(s.Data))
	case scan.ProcInst:
		c.queued = xml.ProcInst{Target: string(s.Target), Inst: bytes.Clone(s.Data)}
	default:
	}
	if len(c.ahead) > 0 {
		if kind == scan.Start {
			s.Unread()
		}
		return xml.CharData(bytes.Clone(c.m.expand(c.ahead)))
	}
	switch {
	case c.queued != nil:
		return c.Token()
	case kind == scan.Start:
		c.push(0).byToken = true
		if start := c.Start(); c.ok() {
			return start
		}
	case c.top().byToken:
		end := xml.EndElement{Name: c.m.ownName()}
		c.leave()
		return end
	}
	return nil
}
