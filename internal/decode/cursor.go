package decode

import (
	"encoding/xml"
	"slices"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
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

var noTuning plan.Env

// NewCursor returns a cursor at the start of a document. Close releases s.
func NewCursor(s *scan.Scanner, o *Options) *Cursor {
	c := &Cursor{m: newMachine(s, o), env: &noTuning}
	c.push(0)
	return c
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
		switch kind := s.NextToken(); kind {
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
