package decode

import (
	"encoding/xml"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// Cursor reads a document, or one element's inside, call by call. Its first error sticks.
type Cursor struct {
	m       *machine // nil once closed
	err     *fault.Error
	current *level
	// queued is a comment or instruction that Token has read, behind the text that it returned.
	queued xml.Token
	// last is what Buffered returns after Close, unless that is nothing.
	last *leftover
	// busy counts the callbacks that are running.
	busy int
	// borrowed is whether a Custom lent the machine.
	borrowed bool
	// stopped is whether a loop over Stream has been left early, which ends the cursor with no error.
	stopped bool
	// streaming is whether the body of such a loop is running.
	streaming bool
}

var noTuning plan.Env

// NewCursor returns a cursor at the start of a document. Close releases s.
func NewCursor(s *scan.Scanner, o *Options) *Cursor {
	c := &Cursor{m: newMachine(s, o)}
	c.push(naming{env: &noTuning})
	return c
}

// ok reports whether the cursor may go on.
func (c *Cursor) ok() bool {
	if c.m == nil || c.err != nil || c.stopped {
		return false
	}
	if err := c.m.s.Err(); err != nil {
		c.err = err
		return false
	}
	return true
}

// ready is ok for a call that may move the cursor. It drops what Token has queued.
func (c *Cursor) ready() bool {
	m := c.m
	if m != nil && c.err == nil && c.queued == nil && !c.stopped && !c.streaming &&
		m.Context == nil && m.s.Err() == nil && m.s.Depth() == c.current.depth {
		return true
	}
	return c.ok() && c.mayMove()
}

// mayMove is the rare part of ready.
func (c *Cursor) mayMove() bool {
	c.queued = nil
	switch {
	case c.streaming:
		c.Fail(fault.New(fault.Definition, "the cursor cannot move inside a loop over StreamRest (in one over Each it can)"))
	case c.m.s.Depth() != c.current.depth:
		c.Fail(fault.New(fault.Definition, "the cursor cannot move while Each is inside the wrappers of a Path"))
	default:
		c.m.stopIfCancelled()
	}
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
		c.err = c.m.atDepth(c.current.depth, err)
	}
}

// Err returns the first error.
func (c *Cursor) Err() *fault.Error {
	c.ok()
	return c.err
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
	for c.ready() && c.current.outer != nil {
		c.leave()
	}
	if c.ok() {
		c.expectEnd()
	}
	if c.ok() {
		c.check(c.m.checkReferences())
	}
	if !c.ok() {
		c.keepBuffered()
	}
	m := c.m
	c.retire()
	m.release()
	return c.err
}

// look reads up to the next tag, and keeps the text before it in the machine's lookahead.
func (c *Cursor) look() scan.Kind {
	s, ahead := c.m.s, &c.m.ahead
	ahead.text, ahead.significant = ahead.text[:0], false
	if c.current.empty {
		return scan.End
	}
	c.saveTag()
	if !s.HasUnreadText() {
		ahead.from = s.Consumed()
	}
	for {
		switch kind := s.NextToken(); kind {
		case scan.Text:
			if !ahead.significant && !lexical.IsBlank(s.Data) {
				ahead.significant, ahead.at = true, s.TextPosition()
			}
			ahead.add(s)
		case scan.Unresolved:
			s.FailUnresolved()
		default:
			return kind
		}
	}
}

// lookahead is the text between a cursor and the next tag.
type lookahead struct {
	text []byte
	// from is how much input was consumed before it, or before a queued token.
	from int64
	// significant is whether the text is not blank; at is then where it stops being so.
	significant bool
	at          fault.Position
}

// nowhere is the from of text that does not start at a token.
const nowhere = -1

// add appends the scanner's latest Text.
func (a *lookahead) add(s *scan.Scanner) {
	a.text = append(a.text, s.Data...)
	if int64(len(a.text)) > s.Limits.Value {
		s.FailTooLong()
	}
}

func (c *Cursor) textAhead() bool { return c.m.ahead.significant }

// putBack undoes look, which returned kind.
func (c *Cursor) putBack(kind scan.Kind) {
	s, ahead := c.m.s, &c.m.ahead
	if kind == scan.Start {
		s.Unread()
	}
	if len(ahead.text) > 0 {
		s.UnreadText(ahead.text, ahead.at)
	} else if kind == scan.End {
		c.current.empty = true
	}
}

func (c *Cursor) failOnText(expected string) {
	ahead := &c.m.ahead
	c.err = c.m.strayText(ahead.at, c.current.depth, "found the text "+fault.Quote(lexical.Trim(ahead.text))+expected)
}

// expectEnd checks that nothing is left in the current element.
func (c *Cursor) expectEnd() {
	if s := c.m.s; s.Direct() {
		in := s.View()
		i := in.IndentEnd(s.Pos())
		if in.IsEndTag(i) && s.CloseAt(i) {
			return
		}
	}
	kind := c.look()
	switch {
	case kind == scan.Failed:
	case c.textAhead():
		c.failOnText(", which nothing reads (Text reads it; Skip drops the rest)")
	case kind == scan.Start:
		remedy := "Skip drops the rest"
		if c.current.readText {
			remedy = "in the function given to Child, InnerText.Read joins all the text, and Skip drops the rest"
		}
		c.err = c.m.atElement(fault.New(fault.Unexpected, "found <%s>, which nothing reads (%s)", fault.Cut(c.m.s.Name()), remedy))
	}
}
