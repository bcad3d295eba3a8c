package x

import (
	"bytes"
	"encoding/xml"
	"io"
	"iter"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
)

// Cursor reads a document step by step, forward only: for formats in which order matters, a
// header followed by records (see [StreamRest]), or an open connection.
//
// It is always inside one element, at first the document. The first error sticks, later calls
// do nothing and return zero values, and [Cursor.Close] reports it. Leaving an element with
// children or text unread is an [ErrUnexpected]. A Cursor is for one goroutine.
type Cursor struct {
	core *decode.Cursor
	file string
}

// NewCursor returns a cursor before the root of the document in r.
func NewCursor(r io.Reader, opts ...Option) *Cursor {
	o, in := configure(opts).read, input{reader: r}
	return &Cursor{decode.NewCursor(in.scanner(&o), &o), in.file()}
}

// Child enters the next child, which must have the name, calls read and leaves.
func (c *Cursor) Child(name string, read func()) { c.core.Child(name, true, orNothing(read)) }

// OptionalChild is [Cursor.Child] if the next child has the name. It reports whether it had.
func (c *Cursor) OptionalChild(name string, read func()) bool {
	return c.core.Child(name, false, orNothing(read))
}

func orNothing(f func()) func() {
	if f == nil {
		return func() {}
	}
	return f
}

// ChildText returns the text of the next child, which must have the name and no children.
func (c *Cursor) ChildText(name string) string {
	var text string
	c.Child(name, func() { text = c.Text() })
	if c.core.Err() != nil {
		return ""
	}
	return text
}

// Children enters each next child for as long as it has one of the names; with none given, any
// name will do. Breaking out of the loop skips the rest of that child.
func (c *Cursor) Children(names ...string) iter.Seq[xml.Name] {
	return func(yield func(xml.Name) bool) { c.core.Children(names, yield) }
}

// Find enters each remaining child that has one of the names, and skips all else.
// Breaking out of the loop skips the rest of that child.
func (c *Cursor) Find(names ...string) iter.Seq[xml.Name] {
	return func(yield func(xml.Name) bool) { c.core.Find(names, yield) }
}

// Attr returns an attribute that the current element must have. Attributes stay readable
// after the element's children have been read.
func (c *Cursor) Attr(name string) string {
	value, _ := c.core.Attr(name, true)
	return value
}

// LookupAttr returns an attribute of the current element, and whether it has one.
func (c *Cursor) LookupAttr(name string) (string, bool) { return c.core.Attr(name, false) }

// Text returns the text from here up to the next child or the end of the current element.
func (c *Cursor) Text() string { return c.core.Text() }

// TextReader is [Cursor.Text] for text of any size, in constant memory.
// The reader is valid until the cursor next moves.
func (c *Cursor) TextReader() io.Reader { return textReader{c.core.TextReader(), c.file} }

type textReader struct {
	core *decode.TextReader
	file string
}

func (r textReader) Read(p []byte) (int, error) {
	n, err := r.core.Read(p)
	if failure, ok := err.(*fault.Error); ok { //nolint:errorlint // never wrapped
		return n, public(failure, r.file)
	}
	return n, err
}

// Namespace binds a prefix, as [Decoder.Namespace] does, for the names and the descriptions that
// the cursor is given in the rest of the current element. Before the root, that is the whole document.
func (c *Cursor) Namespace(prefix, uri string) { c.core.Namespace(prefix, uri) }

// Peek returns the name of the next child, if there is one, and does not move.
func (c *Cursor) Peek() (xml.Name, bool) { return c.core.Peek() }

// Skip drops the rest of the current element. It is still checked.
func (c *Cursor) Skip() { c.core.Skip() }

// Token returns the next token, which makes a Cursor an [xml.TokenReader]: a start or end
// element, text, a comment or a processing instruction. The caller may keep it. At the end
// of the document, or of the element that a callback is in, the error is [io.EOF].
func (c *Cursor) Token() (xml.Token, error) {
	if token := c.core.Token(); token != nil {
		return token, nil
	}
	if err := c.Err(); err != nil {
		return nil, err
	}
	return nil, io.EOF
}

// Position returns where the current element starts. Both count from 1.
func (c *Cursor) Position() (line, column int) {
	at := c.core.Position()
	return at.Line, at.Column
}

// Offset returns the place that [Cursor.Position] gives, in bytes from 0.
func (c *Cursor) Offset() int64 { return c.core.Offset() }

// Buffered returns the input that the cursor has read but not consumed, in its own encoding. That
// and then the cursor's reader are the rest of the input, for another cursor or another protocol.
// An element's end tag is consumed when the cursor leaves it. Buffered does not move, and also
// works after an error and after [Cursor.Close]. Under [Decompress] it has the decompressed input.
//
// In a [Custom], and once [Workers] have read ahead, the reader fails with an [ErrDefinition].
func (c *Cursor) Buffered() io.Reader {
	buffered, err := c.core.Buffered()
	if err != nil {
		return scan.FailingReader{Err: public(err, c.file)}
	}
	return bytes.NewReader(buffered)
}

// Path returns the path of the current element, as in an [Error].
func (c *Cursor) Path() string { return c.core.Path() }

// Fail stops the cursor with err, as an [ErrValue] at the current element. A nil err does nothing.
func (c *Cursor) Fail(err error) {
	if err != nil {
		c.core.Fail(fault.Wrap(fault.Value, err))
	}
}

// Err returns the first error so far.
func (c *Cursor) Err() error { return public(c.core.Err(), c.file) }

// Close checks the rest of the input and returns the first error. It does not close the reader.
func (c *Cursor) Close() error { return public(c.core.Close(), c.file) }

// Read reads a value at the cursor. A [Child] takes the next child, [Many] the run of them that
// follows, and a [Struct] or a scalar the rest of the current element.
//
//go:noinline
func (d Decoder[T]) Read(c *Cursor) (v T) {
	d.d.or((*T)(nil)).read(c, unsafe.Pointer(&v))
	return v
}

// Each yields what Many(d).Read would collect, one at a time.
//
//go:noinline
func (d Decoder[T]) Each(c *Cursor) iter.Seq[T] {
	return func(yield func(T) bool) {
		d.d.or((*T)(nil)).each(c, func(record unsafe.Pointer) bool { return yield(*(*T)(record)) })
	}
}

func (d *description) read(c *Cursor, dst unsafe.Pointer) {
	if c.core.ReadAttr(&d.node, dst) {
		return
	}
	if p := d.planAt(c, false); p != nil {
		c.core.Read(p, dst)
	}
}

func (d *description) each(c *Cursor, yield func(record unsafe.Pointer) bool) {
	if p := d.planAt(c, true); p != nil {
		c.core.Each(p, yield)
	}
}

// planAt returns the plan that reads a value, or a stream of them, at a cursor. If d is faulty, it
// stops the cursor and returns nil.
func (d *description) planAt(c *Cursor, stream bool) (p *plan.Program) {
	var err *fault.Error
	switch {
	case c.core.HasBindings():
		p, err = c.core.BoundPlan(&d.node, stream)
	case stream:
		p, err = d.plan(true)
	default:
		p, err = d.readingPlan()
	}
	if err != nil {
		c.core.Fail(err)
	}
	return p
}
