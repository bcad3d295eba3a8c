package decode

import (
	"encoding/xml"
	"strings"

	"github.com/xmlcomb/x/internal/fault"
)

// Position returns where the current element starts. A range that knows no lines fails.
func (c *Cursor) Position() fault.Position {
	at := c.positionIfKnown()
	if c.m != nil && at.Line == 0 {
		c.m.seesDocumentSoFar("asks for its Position")
	}
	return at
}

// positionIfKnown is Position, but only the offset is set in a range that knows no lines.
func (c *Cursor) positionIfKnown() fault.Position {
	if c.m == nil {
		return fault.Position{}
	}
	s := c.m.s
	return c.m.inDocument(s.PositionAt(min(c.current.depth, s.Depth())))
}

// Offset returns where the current element starts, in bytes.
func (c *Cursor) Offset() int64 { return c.positionIfKnown().Offset }

// Path returns the path of the current element.
func (c *Cursor) Path() string {
	if c.m == nil || !c.m.seesDocumentSoFar("asks for its Path") {
		return ""
	}
	return c.m.s.PathAt(min(c.current.depth, c.m.s.Depth()))
}

// leftover is the result of Buffered.
type leftover struct {
	input []byte
	err   *fault.Error
}

// Buffered returns the input that has been read but not consumed.
func (c *Cursor) Buffered() ([]byte, *fault.Error) {
	switch {
	case c.borrowed:
		return nil, fault.New(fault.Definition, "Buffered is called in a Custom, which does not own the input")
	case c.last != nil:
		return c.last.input, c.last.err
	case c.m == nil:
		return nil, nil
	case c.m.sharedOut:
		return nil, fault.New(fault.Definition, "Buffered is called after Workers have read ahead (leave the option out)")
	}
	s, ahead := c.m.s, &c.m.ahead
	switch {
	case c.queued == nil && !s.HasUnreadText():
		return s.BufferedFrom(s.ConsumedBeforeEnd()), nil
	case s.StillHas(ahead.from):
		return s.BufferedFrom(ahead.from), nil
	}
	// The bytes of what was looked at are gone, so it is spelled anew.
	text := []byte(spelling(c.queued, s.PendingText()))
	if encoding := s.Encoding(); encoding != nil {
		var err error
		text, err = encoding.NewEncoder().Append(nil, text, true)
		if err != nil {
			return nil, fault.Wrap(fault.Value, err)
		}
	}
	return append(text, s.BufferedFrom(s.ConsumedBeforeEnd())...), nil
}

// spelling returns the markup of a queued token or, if there is none, of a text.
func spelling(queued xml.Token, text []byte) string {
	switch token := queued.(type) {
	case xml.Comment:
		return "<!--" + string(token) + "-->"
	case xml.ProcInst:
		return "<?" + token.Target + " " + string(token.Inst) + "?>"
	}
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", "]]>", "]]&gt;", "\r", "&#13;").Replace(string(text))
}

// keepBuffered lets Buffered outlast the machine.
func (c *Cursor) keepBuffered() {
	input, err := c.Buffered()
	c.last = &leftover{input, err}
}
