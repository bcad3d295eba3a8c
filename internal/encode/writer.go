// Package encode writes values by their plans, through package emit, which spells the markup.
//
// Whatever it writes must read back as the same value, so wherever that is in doubt it puts
// the reader's own questions (plan.Tag) to the tag that it has just written.
//
// Values are reached through unsafe.Pointer. The invariant is the plan's: a Place, added to
// the pointer in its cell, is a value of the part's or group's type. They are only read.
package encode

import (
	"io"
	"reflect"
	"sync"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Options configure one run.
type Options struct {
	emit.Options
	// FlushEach sends each record of a stream at once.
	FlushEach bool
	// Guest may be set along with a Site.
	Guest Guest
}

// Guest adapts output to the existing document that it goes into.
type Guest interface {
	// Respell returns how the document spells an element's name, which would otherwise be usual.
	Respell(w *emit.Writer, n *plan.Name, usual emit.Name) emit.Name
	// ID returns the text of a Ref's id, or of a reference to it.
	ID(number int, refers bool) string
}

// Writer writes one document. Its first error sticks.
type Writer struct {
	emit.Writer
	run

	// What follows is carried from one document to the next.
	text  []byte
	cells []cell
	next  nextTag
	shape.Pool
}

// run is the state that each document starts afresh.
type run struct {
	// settledAt is the depth of the choice that ran out of alternatives on the error, plus one.
	settledAt int
	// unfit is the latest wrapper that turned a value down.
	unfit     *shape.Node
	unfitType reflect.Type
	// wasMisread is whether the latest alternative took its value, but would not have read back.
	wasMisread bool

	// textEnd is the position at which the latest run of mixed text ended, plus one.
	textEnd int64
	ids     identities
	// routing is the first cell of the activation whose child is being written.
	routing int

	source    Source
	flushEach bool
	guest     Guest

	// hand is the innermost element that is being written by hand.
	hand handLevel
	// recheck tells a Custom whether its start tag still reads back as it should.
	recheck func() bool
	// foreign is what the MarshalXML methods of one document share.
	foreign any
}

var writers = sync.Pool{New: func() any { return new(Writer) }}

// NewWriter starts a document that goes to sink or, if that is nil, is appended to dst.
func NewWriter(sink io.Writer, dst []byte, o *Options) *Writer {
	w := writers.Get().(*Writer)
	w.Begin(sink, dst, &o.Options)
	w.guest = o.Guest
	return w
}

// release gives w back for reuse.
func (w *Writer) release() {
	w.Reset()
	clear(w.cells)
	w.run = run{}
	w.text, w.cells = scan.Recycle(w.text), w.cells[:0]
	writers.Put(w)
}

// finish ends the document and releases w.
func (w *Writer) finish() ([]byte, *fault.Error) {
	out := w.Finish()
	err := w.Err()
	w.release()
	return out, err
}

// Encode writes the value at src as a document, to sink or, if that is nil, after dst.
func Encode(sink io.Writer, dst []byte, p *plan.Program, src unsafe.Pointer, o *Options) ([]byte, *fault.Error) {
	w := NewWriter(sink, dst, o)
	// Writing from scratch memory keeps the value off the heap.
	value := w.Acquire(p.Type)
	p.Type.Move(value.Data, src)
	w.Write(p, value.Data)
	w.Discard(value, p.Type, 1)
	out, err := w.finish()
	if err != nil {
		return dst, err
	}
	return out, nil
}

// Source yields the records of a stream, and returns its own error, if it has one.
type Source func(yield func(record unsafe.Pointer) bool) *fault.Error

// Stream writes a document with the plan of plan.CompileStream.
func Stream(sink io.Writer, p *plan.Program, source Source, o *Options) *fault.Error {
	w := NewWriter(sink, nil, o)
	w.source, w.flushEach = source, o.FlushEach
	w.Write(p, p.Type.New())
	_, err := w.finish()
	return err
}

// Write writes a value into the current element, or as the document.
func (w *Writer) Write(p *plan.Program, src unsafe.Pointer) {
	if !w.OK() {
		return
	}
	p, err := p.ForWriting()
	if err != nil {
		w.Fail(err)
		return
	}
	wants := w.Wants()
	for i := range p.Prefixes {
		w.Want(emit.Binding{Prefix: p.Prefixes[i].Prefix, Space: p.Prefixes[i].Space})
	}
	bodies := p.Root.Bodies()
	var result outcome
	if len(bodies) == 1 {
		result = w.inPlace(bodies[0], src)
	} else {
		result = w.choose(len(bodies), p.Root.Trial, func(i int) outcome { return w.inPlace(bodies[i], src) })
	}
	if result == unfit {
		w.failOn(errUnfit)
	}
	w.Unwant(wants)
}

// inPlace writes a Body into the current element, which someone else has started.
func (w *Writer) inPlace(b *plan.Body, src unsafe.Pointer) outcome {
	f := frame{src: src}
	defer w.deactivate(&f, b)
	if err := w.activate(&f, b); err != nil {
		return w.outcomeFor(err)
	}
	if b.Scope.Verbatim {
		w.stopIndenting()
	}
	ok := w.OK() && w.declareInPlace(&f, &b.Scope) && w.startOf(&f, &b.Block) && w.vet()
	if !ok || !w.contentOf(&f, &b.Block, false) {
		return failed
	}
	return w.outcomeFor(w.checkTraces(&f, &b.Group))
}

// checkpoint is a point in the document to go back to.
type checkpoint struct {
	emit.Checkpoint
	textEnd int64
	ids     int
}

// save sets c to the present point.
func (w *Writer) save(c *checkpoint) {
	w.Save(&c.Checkpoint)
	c.textEnd, c.ids = w.textEnd, len(w.ids.order)
}

// undo takes back what was written since c, none of which may have been sent.
func (w *Writer) undo(c *checkpoint) {
	w.Undo(&c.Checkpoint)
	w.textEnd = c.textEnd
	w.ids.truncate(c.ids)
}

// bytesOf and stringOf share memory with their argument, so the result must not be changed or kept.
func bytesOf(s string) []byte  { return unsafe.Slice(unsafe.StringData(s), len(s)) }
func stringOf(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }
