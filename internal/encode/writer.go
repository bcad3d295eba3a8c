// Package encode writes values by their plans, and holds the writer.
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
	"slices"
	"sync"
	"unsafe"

	"github.com/xmlcomb/x/internal/charset"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Options configure one run.
type Options struct {
	Indent, Prolog, Charset string
	Fragment                bool
	Limits                  scan.Limits
}

// Writer writes one document. Its first error sticks.
type Writer struct {
	out []byte
	progress
	Options
	sink io.Writer
	// hold is positive while something written may yet be taken back.
	hold    int
	flushed int64
	// encoding is nil for UTF-8; transcoder is not.
	encoding   *charset.Encoding
	transcoder *charset.Encoder

	err *fault.Error
	// trail is the path to the error, innermost first; it grows as the calls return.
	trail []fault.Step
	// settledAt is the depth of the choice that ran out of alternatives on err, plus one.
	settledAt int
	// unfit is the latest wrapper that turned a value down.
	unfit     *shape.Node
	unfitType reflect.Type
	// wasMisread is whether the latest alternative took its value, but would not have read back.
	wasMisread bool

	tag     startTag
	ids     identities
	source  Source
	routing int // the first cell of the activation whose child is being written
	// hand is the innermost element being written by hand; document, the outermost of Open.
	hand, document *handLevel
	// recheck tells a Custom whether its start tag still reads back as it should.
	recheck func() bool

	reusable
}

// progress is the part of the state that taking back output restores.
type progress struct {
	depth, roots int
	// open is whether the latest start tag still lacks its '>'.
	open bool
	// inline is whether white space would become part of some text.
	inline bool
	// solid counts the things that make a wrapper worth writing.
	solid int
	// runEnd is where the latest run of mixed text ended, plus one.
	runEnd int64
	scope
}

// reusable is what a pooled Writer carries from one document to the next.
type reusable struct {
	buffer, text, encoded []byte
	cells                 []cell
	bindings, hoisted     []plan.Binding
	gaps                  []gap
	shape.Pool
}

// flushSize is how much output gathers before it goes to the sink.
const flushSize = 32 << 10

var writers = sync.Pool{New: func() any { return new(Writer) }}

// NewWriter starts a document that goes to sink or, if that is nil, is appended to dst.
func NewWriter(sink io.Writer, dst []byte, o *Options) *Writer {
	w := writers.Get().(*Writer)
	w.Options, w.sink, w.out = *o, sink, dst
	w.Limits = o.Limits.OrDefault()
	w.Limits.Depth = min(w.Limits.Depth, scan.MaxRecursion)
	if sink != nil {
		w.out = w.buffer
	}
	w.begin()
	return w
}

// finish ends the document, and returns what has been appended to dst if there is no sink.
func (w *Writer) finish(start int) []byte {
	if w.err == nil && w.roots == 0 && !w.Fragment {
		w.fail(fault.Value, "there is no root element to write (Fragment() allows any number)")
	}
	if w.err != nil {
		return nil
	}
	if w.sink != nil {
		w.send(true)
	} else if w.transcoder != nil {
		return append(w.out[:start], w.transcode(w.out[start:], true)...)
	}
	return w.out
}

func (w *Writer) release() {
	if w.sink != nil {
		w.buffer = w.out
	}
	clear(w.cells)
	*w = Writer{tag: w.tag.recycled(), reusable: reusable{
		buffer: scan.Recycle(w.buffer), text: scan.Recycle(w.text), encoded: scan.Recycle(w.encoded), cells: w.cells[:0],
		bindings: w.bindings[:0], hoisted: w.hoisted[:0], gaps: scan.Recycle(w.gaps), Pool: w.Pool,
	}}
	writers.Put(w)
}

// Encode writes the value at src as a document, to sink or, if that is nil, after dst.
func Encode(sink io.Writer, dst []byte, p *plan.Program, src unsafe.Pointer, o *Options) ([]byte, *fault.Error) {
	w := NewWriter(sink, dst, o)
	// Writing from scratch memory keeps the value off the heap.
	value := w.Acquire(p.Type)
	p.Type.Move(value.Data, src)
	w.Write(p, value.Data)
	w.Discard(value, p.Type, 1)
	out, err := w.finish(len(dst)), w.Err()
	w.release()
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
	w.source = source
	w.Write(p, p.Type.New())
	w.finish(0)
	err := w.Err()
	w.release()
	return err
}

// Err returns the first error.
func (w *Writer) Err() *fault.Error {
	if w.err != nil && len(w.trail) > 0 {
		w.err.Path = fault.Path(len(w.trail), func(i int) fault.Step { return w.trail[len(w.trail)-1-i] })
	}
	return w.err
}

// Fail stops the writer with err, unless it has stopped already.
func (w *Writer) Fail(err *fault.Error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *Writer) fail(kind fault.Kind, format string, args ...any) bool {
	w.Fail(fault.New(kind, format, args...))
	return false
}

// failedIn adds a step to the path of the error.
func (w *Writer) failedIn(name string, index int) {
	w.trail = append(w.trail, fault.Step{Name: name, Index: index})
}

// position returns how much has been written, in UTF-8.
func (w *Writer) position() int64 { return w.flushed + int64(len(w.out)) }

func (w *Writer) flush() bool {
	return len(w.out) < flushSize || w.sink == nil || w.hold > 0 || w.send(false)
}

func (w *Writer) send(last bool) bool {
	data := w.out
	if w.transcoder != nil {
		data = w.transcode(data, last)
	}
	if w.err == nil && len(data) > 0 {
		n, err := w.sink.Write(data)
		if err == nil && n != len(data) {
			err = io.ErrShortWrite
		}
		if err != nil {
			w.Fail(fault.Wrap(fault.External, err))
		}
	}
	w.flushed += int64(len(w.out))
	w.out, w.gaps = w.out[:0], w.gaps[:0]
	return w.err == nil
}

func (w *Writer) transcode(text []byte, last bool) []byte {
	w.encoded = w.encoded[:0]
	if w.flushed == 0 && w.encoding.AnyOrder() {
		w.encoded = append(w.encoded, w.encoding.BOM()...)
	}
	var err error
	if w.encoded, err = w.transcoder.Append(w.encoded, text, last); err != nil {
		w.Fail(fault.Wrap(fault.Value, err))
	}
	return w.encoded
}

// mark is a point in the output to go back to.
type mark struct {
	progress
	out, gaps, ids int
}

func (w *Writer) mark() mark {
	w.flushDeclarations()
	return mark{w.progress, len(w.out), len(w.gaps), len(w.ids.order)}
}

// undo takes back what was written since m, none of which may have been flushed.
func (w *Writer) undo(m *mark) {
	w.progress, w.out, w.gaps = m.progress, w.out[:m.out], w.gaps[:m.gaps]
	w.bindings, w.tag.declarations = w.bindings[:m.bound], w.tag.declarations[:0]
	w.ids.truncate(m.ids)
}

// gap is indentation that a hand-written element may still turn out not to want.
type gap struct{ from, to int }

// newLine indents for a tag at the current depth.
func (w *Writer) newLine() {
	if w.Indent == "" || w.inline {
		return
	}
	from := len(w.out)
	w.out = append(w.out, '\n')
	for range w.depth {
		w.out = append(w.out, w.Indent...)
	}
	if w.hand != nil {
		w.gaps = append(w.gaps, gap{from, len(w.out)})
	}
}

// removeGaps takes out the indentation written since a position.
func (w *Writer) removeGaps(since int64) {
	first, _ := slices.BinarySearchFunc(w.gaps, int(since-w.flushed), func(g gap, at int) int { return g.from - at })
	if first == len(w.gaps) {
		return
	}
	end := w.gaps[first].from
	for i, g := range w.gaps[first:] {
		next := len(w.out)
		if first+i+1 < len(w.gaps) {
			next = w.gaps[first+i+1].from
		}
		end += copy(w.out[end:], w.out[g.to:next])
	}
	w.out, w.gaps = w.out[:end], w.gaps[:first]
}
