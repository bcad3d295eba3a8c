package x

import (
	"io"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/shape"
)

// Writer writes a document step by step, as a [Cursor] reads one. It cannot produce ill-formed
// XML: a bad name or character, a repeated attribute or a second root is an error.
//
// The first error sticks, later calls do nothing, and [Writer.Close] reports it.
// A Writer is for one goroutine.
type Writer struct {
	core *encode.Writer // nil once it may not be used
	err  error
	// lent is whether a Custom has the writer, and so must not close it.
	lent bool
}

// NewWriter returns a writer of a document to w.
func NewWriter(w io.Writer, opts ...Option) *Writer {
	var o encode.Options
	configureWriting(&o, opts)
	return &Writer{core: encode.Open(orFailing(w), &o)}
}

// usable reports whether the writer is still open, and makes it an error if not.
func (w *Writer) usable() bool {
	if w.core == nil && w.err == nil {
		w.err = public(fault.New(fault.Definition, "the Writer is used after its document or element has ended"), "")
	}
	return w.core != nil
}

// Child writes a child element, whose inside write writes.
func (w *Writer) Child(name string, write func()) {
	if w.usable() {
		w.core.Child(name, orNothing(write))
	}
}

// ChildText writes a child element that holds only text.
func (w *Writer) ChildText(name, text string) { w.Child(name, func() { w.Text(text) }) }

// Attr writes an attribute of the current element, before any of its content.
func (w *Writer) Attr(name, value string) {
	if w.usable() {
		w.core.Attr(name, value)
	}
}

// Text writes text. [Indent] adds nothing to an element on which Text is called, even with "".
func (w *Writer) Text(text string) {
	if w.usable() {
		w.core.Text(text)
	}
}

// Comment writes a comment.
func (w *Writer) Comment(text string) {
	if w.usable() {
		w.core.Comment(text)
	}
}

// Namespace binds a prefix for the names in the rest of the current element, as [Decoder.Namespace] does.
func (w *Writer) Namespace(prefix, uri string) {
	if w.usable() {
		w.core.Namespace(prefix, uri)
	}
}

// Flush sends all that has been written, and returns the first error so far. It ends an open start
// tag, so no attribute can follow. If the underlying writer has a Flush method, as a
// [bufio.Writer] and an [net/http.Flusher] do, that is called too.
//
// In a [Custom] under a [OneOf] that may yet try another alternative, the sending waits until the choice is made.
func (w *Writer) Flush() error {
	if w.usable() {
		w.core.Flush()
	}
	return w.Err()
}

// Fail stops the writer with err, as an [ErrValue]. A nil err does nothing.
func (w *Writer) Fail(err error) {
	if err != nil && w.usable() {
		w.core.Fail(fault.Wrap(fault.Value, err))
	}
}

// Err returns the first error so far.
func (w *Writer) Err() error {
	if w.core == nil {
		return w.err
	}
	return public(w.core.Err(), "")
}

// Close sends the rest of the document and returns the first error. It does not close the
// underlying writer.
func (w *Writer) Close() error {
	if w.core == nil || w.lent {
		return w.Err()
	}
	closed, err := w.core.Close()
	if w.err = public(err, ""); closed {
		w.core = nil
	}
	return w.err
}

// Write writes v into the writer's current element: the mirror of [Decoder.Read].
//
//go:noinline
func (d Decoder[T]) Write(w *Writer, v T) {
	d.d.or((*T)(nil)).write(w, unsafe.Pointer(&v))
}

func (d *description) write(w *Writer, src unsafe.Pointer) {
	if !w.usable() {
		return
	}
	p, err := d.plan(false)
	if err != nil {
		w.core.Fail(err)
		return
	}
	w.core.Write(p, src)
}

// Custom is an element's inside, read and written by hand. read need not reach the element's
// end: what it leaves counts as unclaimed. The cursor and the writer are valid only during the
// call. With a nil write the description is read-only.
func Custom[T any](read func(*Cursor) T, write func(*Writer, T)) Decoder[T] {
	if read == nil {
		return Decoder[T]{faulty(typeOf((*T)(nil)), "Custom is given a nil read function")}
	}
	return describe[T](shape.Node{Kind: shape.Custom, Type: shape.TypeOf[T](), Hand: hand[T]{read, write}})
}

// hand is the decode.Hand and encode.Hand of a Custom, whose values are of type T.
type hand[T any] struct {
	read  func(*Cursor) T
	write func(*Writer, T)
}

func (h hand[T]) CanWrite() bool { return h.write != nil }

func (h hand[T]) Read(c *decode.Cursor, dst unsafe.Pointer) { *(*T)(dst) = h.read(&Cursor{core: c}) }

func (h hand[T]) Write(core *encode.Writer, src unsafe.Pointer) {
	w := &Writer{core: core, lent: true}
	h.write(w, *(*T)(src))
	w.core = nil
}
