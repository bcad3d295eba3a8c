package encode

import (
	"encoding/xml"
	"io"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// Hand is the writing half of a Custom: it writes the inside of an open element.
type Hand interface {
	Write(w *Writer, src unsafe.Pointer)
}

// ElementHand is a Hand that, as the whole inside of a Child, writes the element itself:
// under the name that it is given or another, several times or not at all.
type ElementHand interface {
	WriteElement(w *Writer, name xml.Name, src unsafe.Pointer)
}

// handLevel is an element whose inside is being written by hand.
type handLevel struct {
	env *plan.Env
	// claims are the attributes that other fields read; recheck, if set, vets the start tag.
	claims  *plan.Table
	recheck func() bool
	start   int64
}

var noTuning plan.Env

// Open starts a document that is written by hand. Close ends it.
func Open(sink io.Writer, o *Options) *Writer {
	w := NewWriter(sink, nil, o)
	w.hand = &handLevel{env: &noTuning}
	w.document = w.hand
	return w
}

// Close ends a document that Open started, and reports whether w is gone.
func (w *Writer) Close() (closed bool, err *fault.Error) {
	if w.hand != w.document {
		w.fail(fault.Definition, "Close is called inside an element")
		return false, w.Err()
	}
	w.finish(0)
	err = w.Err()
	w.release()
	return true, err
}

// byHand runs write with the current element's inside in the hands of the caller.
func (w *Writer) byHand(level handLevel, write func()) bool {
	outer, hoisted := w.hand, len(w.hoisted)
	w.flushDeclarations()
	level.start = w.position()
	w.hand = &level
	write()
	if w.hand, w.hoisted, w.declared = outer, w.hoisted[:hoisted], min(w.declared, hoisted); outer == nil {
		w.gaps = w.gaps[:0]
	}
	return w.err == nil
}

func (w *Writer) custom(p *plan.Part, src unsafe.Pointer) bool {
	recheck := w.recheck
	if w.recheck = nil; !p.Node.Hand.CanWrite() {
		return w.failOn(errReadOnly)
	}
	return w.byHand(handLevel{env: p.Env, claims: &p.In.Attrs, recheck: recheck}, func() { p.Node.Hand.(Hand).Write(w, src) })
}

func elementHand(b *plan.Body) ElementHand {
	p := b.Scope.Whole
	if p == nil || p.Node.Kind != shape.Custom || b.Slots > 1 || p.Around != nil || !p.Node.Hand.CanWrite() {
		return nil
	}
	hand, _ := p.Node.Hand.(ElementHand)
	return hand
}

func (w *Writer) handElement(hand ElementHand, c *plan.Claim, src unsafe.Pointer, index int) outcome {
	name := xml.Name{Space: c.Name.Space, Local: c.Name.Local}
	if !w.byHand(handLevel{env: &noTuning}, func() { hand.WriteElement(w, name, src) }) && len(w.trail) == 0 {
		w.failedIn(c.Name.String(), index)
	}
	return outcomeOf(w.err == nil)
}

// Write writes a value into the current element, or as the document.
func (w *Writer) Write(p *plan.Program, src unsafe.Pointer) {
	if w.err != nil {
		return
	}
	p, err := p.ForWriting()
	if err != nil {
		w.Fail(err)
		return
	}
	hoisted := len(w.hoisted)
	w.hoist(p.Prefixes...)
	bodies := p.Root.Bodies()
	var result outcome
	if len(bodies) == 1 {
		result = w.inPlace(bodies[0], src)
	} else {
		attrs := len(w.tag.attrs)
		result = w.choose(len(bodies), p.Root.Trial, func(i int) outcome {
			w.tag.attrs, w.tag.names = w.tag.attrs[:min(attrs, len(w.tag.attrs))], nil
			return w.inPlace(bodies[i], src)
		})
	}
	if result == unfit {
		w.failOn(errUnfit)
	}
	w.hoisted, w.declared = w.hoisted[:hoisted], min(w.declared, hoisted)
}

// hoist has prefixes declared on the open start tag or, if there is none, on the next ones.
func (w *Writer) hoist(bindings ...plan.Binding) {
	if w.hoisted = append(w.hoisted, bindings...); w.open {
		w.declareHoisted()
	}
}

func (w *Writer) inPlace(b *plan.Body, src unsafe.Pointer) outcome {
	f := frame{src: src}
	defer w.deactivate(&f, b)
	if err := w.activate(&f, b); err != nil {
		return w.outcomeFor(err)
	}
	if b.Scope.Verbatim {
		w.stopIndenting()
	}
	if w.err != nil || !w.startOf(&f, &b.Block) || !w.vet() || !w.contentOf(&f, &b.Block, false) {
		return failed
	}
	return w.outcomeFor(w.checkTraces(&f, &b.Group))
}

// vet fails if attributes written by hand have changed who would read the element.
func (w *Writer) vet() bool {
	if w.hand == nil || !w.open || w.hand.recheck == nil || w.hand.recheck() {
		return true
	}
	w.unfit = nil
	return w.failOn(errUnfit)
}

// stopIndenting notes that the current element has text, and takes back its indentation so far.
func (w *Writer) stopIndenting() {
	if !w.inline && w.Indent != "" && w.hand != nil && w.depth > 0 {
		if w.hand.start < w.flushed {
			w.fail(fault.Value, `text follows children that have been sent indented (call Text("") before them)`)
		}
		w.removeGaps(w.hand.start)
	}
	w.inline = true
}

func (w *Writer) parseName(text string, role plan.Role) (plan.Name, bool) {
	name, err := w.hand.env.Name(text, role)
	if err == nil && name.Local == plan.Wildcard {
		w.fail(fault.Value, "%q is not the name of one element or attribute", text)
	} else if err != nil {
		w.fail(fault.Value, "%v", err)
	}
	return name, w.err == nil
}

// Child writes a child whose inside body writes.
func (w *Writer) Child(text string, body func()) {
	parsed, ok := w.parseName(text, plan.ElementName)
	if !ok {
		return
	}
	name := w.spell(&parsed)
	if w.err != nil || !w.beforeChild() {
		return
	}
	outer, inline := w.scope, w.inline
	w.openTag(&name)
	w.record(true)
	if !w.byHand(handLevel{env: w.hand.env}, body) {
		w.failedIn(name.String(), 0)
		return
	}
	w.endTag(&name, &outer, inline)
	w.flush()
}

// Attr writes an attribute of the current element.
func (w *Writer) Attr(text, value string) {
	if name, ok := w.parseName(text, plan.AttrName); ok && w.attr(&name, value, w.hand.claims) {
		w.vet()
	}
}

// Text writes text into the current element.
func (w *Writer) Text(text string) {
	if w.err != nil {
		return
	}
	if w.stopIndenting(); w.err == nil && w.plainText(text, textContext(w.hand.env.CDATA())) && !w.open {
		w.flush()
	}
}

// Comment writes a comment.
func (w *Writer) Comment(text string) {
	if w.err == nil {
		w.comment(text)
	}
}

// Namespace binds a prefix for the rest of the current element.
func (w *Writer) Namespace(prefix, space string) {
	b := plan.Binding{Prefix: prefix, Space: space}
	if err := b.Check(); err != nil {
		w.Fail(fault.Wrap(fault.Value, err))
	}
	if w.err != nil {
		return
	}
	env := w.hand.env.With(b)
	if w.hand.env = &env; prefix != "" {
		w.hoist(b)
	}
}
