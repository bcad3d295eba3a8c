package decode

import "github.com/xmlcomb/x/internal/fault"

// Position returns where the current element starts. A range that knows no lines fails.
func (c *Cursor) Position() fault.Position {
	at := c.PositionIfKnown()
	if c.m != nil && at.Line == 0 {
		c.m.seesDocumentSoFar("asks for its Position")
	}
	return at
}

// PositionIfKnown is Position, but only the offset is set in a range that knows no lines.
func (c *Cursor) PositionIfKnown() fault.Position {
	if c.m == nil {
		return fault.Position{}
	}
	s := c.m.s
	return c.m.inDocument(s.PositionAt(min(c.current.depth, s.Depth())))
}

// Offset returns where the current element starts, in bytes.
func (c *Cursor) Offset() int64 { return c.PositionIfKnown().Offset }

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
	case c.m.s.HasUnreadText():
		return c.m.s.BufferedFrom(c.m.ahead.from), nil
	}
	return c.m.s.Buffered(), nil
}

// keepBuffered lets Buffered outlast the machine.
func (c *Cursor) keepBuffered() {
	input, err := c.Buffered()
	c.last = &leftover{input, err}
}
