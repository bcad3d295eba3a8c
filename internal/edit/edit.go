// Package edit changes a document in place, to match a changed value.
//
// The document is read once, with a trace of which claim took each element. The value is copied
// before the program changes it; that copy is the base. The plan is then walked with the base and
// the value side by side, and each part that differs is written by package encode and put into
// the document by package splice. Last, the output is read again and compared with the value.
//
// Values are reached through unsafe.Pointer, by the plan's invariant: a Place, added to the
// pointer in its cell, is a value of the part's or group's type. They are only read.
package edit

import (
	"bytes"
	"unsafe"

	"github.com/xmlcomb/x/internal/decode"
	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/snapshot"
	"github.com/xmlcomb/x/internal/splice"
)

// Options configure one edit.
type Options struct {
	Read  decode.Options
	Write encode.Options
	// SameTree reports whether two values of a Tree are the same XML.
	SameTree func(a, b unsafe.Pointer) bool
}

// Draft is a document that has been read, and whose value may now be changed.
type Draft struct {
	// Value is of the description's type.
	Value unsafe.Pointer

	options     Options
	description *shape.Node
	program     *plan.Program
	src         []byte
	trace       *trace
	snapshot    snapshot.Snapshot
	base        unsafe.Pointer
	twins       twins
}

// Read reads a document by the program of a description.
func Read(description *shape.Node, p *plan.Program, src []byte, o *Options) (*Draft, *fault.Error) {
	d := &Draft{Value: p.Type.New(), options: *o, description: description, program: p, src: src}
	// The document keeps its own prolog and encoding.
	d.options.Write.Prolog, d.options.Write.Charset, d.options.Read.Wrap = "", "", nil
	if isPacked(src, &o.Read) {
		return nil, fault.New(fault.Definition, "a compressed document cannot be edited in place")
	}
	read := d.options.Read
	s := newScanner(src, &read)
	d.trace = newTrace(s, src, p.HasRefs)
	read.Trace = d.trace
	err := decode.Decode(s, p, d.Value, false, &read)
	if err != nil {
		return nil, err
	}
	d.snapshot.Overlap, d.snapshot.Objects = d.trace.keptAny, d.trace.objectTypes
	d.base = d.snapshot.Copy(p.Type, d.Value)
	d.trace.protect(&d.snapshot)
	return d, nil
}

// isPacked reports whether the reader would see other bytes than those of src.
func isPacked(src []byte, o *decode.Options) bool {
	if o.Wrap == nil {
		return false
	}
	var head [8]byte
	n, _ := o.Wrap(bytes.NewReader(src)).Read(head[:])
	return !bytes.HasPrefix(src, head[:n])
}

func newScanner(src []byte, o *decode.Options) *scan.Scanner {
	// The scanner copies what it reads, and forgets the string when it is released.
	return scan.NewString(unsafe.String(unsafe.SliceData(src), len(src)), &o.Options)
}

// Write returns the document as the value now has it, in memory of its own. It ends the Draft.
func (d *Draft) Write() ([]byte, *fault.Error) {
	defer d.trace.release()
	if d.snapshot.Equal(d.program.Type, d.base, d.Value) {
		return bytes.Clone(d.src), nil
	}
	written, err := d.program.ForWriting()
	if err != nil {
		return nil, err
	}
	d.twins = twinsFor(d.program, written)
	sparing := &editor{Draft: d}
	out, err := sparing.run()
	if err == nil || sparing.isInDoubt {
		return out, err
	}
	out, again := (&editor{Draft: d, isThorough: true}).run()
	if again != nil {
		return nil, err
	}
	return out, nil
}

// editor is one attempt at making the changes.
type editor struct {
	*Draft
	// isThorough is set for the second attempt. The first takes a Convert's parts, and a Custom's
	// markup, to be independent of each other, which spares more bytes but may not read back.
	isThorough bool
	// isInDoubt is whether the attempt stopped because it could only have guessed.
	isInDoubt bool

	doc     *splice.Document
	pieces  encode.Pieces
	objects objects
}

func (e *editor) run() ([]byte, *fault.Error) {
	err := e.change()
	if err == nil && len(e.objects.lost) > 0 {
		// Now that it is known which objects lose their element, they can be defined elsewhere.
		err = e.change()
	}
	if err != nil {
		return nil, err
	}
	out, err := e.doc.Bytes()
	if err != nil {
		return nil, err
	}
	e.verify(out)
	return out, e.doc.Err()
}

// change parses the document and makes the changes in it.
func (e *editor) change() (err *fault.Error) {
	o := &e.options
	e.doc, err = splice.Parse(e.src, &o.Read.Options)
	if err != nil {
		return err
	}
	e.doc.Indent = o.Write.Indent
	if o.Read.Expand != nil {
		e.doc.Expand = func(text string) string { return decode.Expanded(text, &o.Read) }
	}
	e.pieces = encode.Pieces{Options: o.Write, Prefixes: e.program.Prefixes}
	e.pieces.Guest = &guest{editor: e}
	e.defineObjects()

	root := occurrence{record: &e.trace.records[0], node: e.doc.Root}
	unfit := e.editInside([]occurrence{root}, e.base, e.Value)
	if unfit != nil {
		e.refuse(root.node, unfit)
	}
	e.finishObjects()
	return e.doc.Err()
}

func (e *editor) ok() bool { return e.doc.Err() == nil }

func (e *editor) failf(at *splice.Node, format string, args ...any) {
	e.doc.Fail(at, fault.New(fault.Value, format, args...))
}

// isUnchanged reports whether a value is known to be what it was. Either may be nil, for absent.
func (e *editor) isUnchanged(t *shape.Type, base, value unsafe.Pointer) bool {
	return base != nil && value != nil && e.snapshot.Equal(t, base, value)
}

// mayPassOver is isUnchanged for a value that may hold the objects of a Ref, which are visited one by one.
func (e *editor) mayPassOver(t *shape.Type, base, value unsafe.Pointer) bool {
	return !e.program.HasRefs && e.isUnchanged(t, base, value)
}
