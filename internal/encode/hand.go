package encode

import (
	"encoding/xml"
	"io"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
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

// handLevel is an element whose inside is being written by hand. If there is none, env is nil.
type handLevel struct {
	env *plan.Env
	// claims are the attributes that other fields read; recheck, if set, vets the start tag.
	claims  *plan.Table
	recheck func() bool
	// depth is the element's, and wants how many prefixes were wanted before it.
	depth, wants int
	// isDocument marks the level that Open makes.
	isDocument bool
}

var noTuning plan.Env

// Open starts a document that is written by hand. Close ends it.
func Open(sink io.Writer, o *Options) *Writer {
	w := NewWriter(sink, nil, o)
	w.hand = handLevel{env: &noTuning, isDocument: true}
	return w
}

// Close ends a document that Open started, and reports whether w is gone.
func (w *Writer) Close() (closed bool, err *fault.Error) {
	if !w.hand.isDocument || w.Depth() > 0 && w.OK() {
		w.Failf(fault.Definition, "Close is called inside an element")
		return false, w.Err()
	}
	_, err = w.finish()
	return true, err
}

// byHand runs write with the current element's inside in the hands of the caller.
func (w *Writer) byHand(level handLevel, write func()) bool {
	outer := w.hand
	level.depth, level.wants = w.Depth(), w.Wants()
	w.hand = level
	undecided := w.BeginUndecided()
	write()
	w.EndUndecided(undecided)
	w.Unwant(level.wants)
	w.hand = outer
	return w.OK()
}

// isByHand reports whether the current element's inside is being written by hand.
func (w *Writer) isByHand() bool { return w.hand.env != nil && w.hand.depth == w.Depth() }

// stopIndenting notes that the current element has text. One that is written by hand may have
// been indented already.
func (w *Writer) stopIndenting() {
	if w.isByHand() {
		w.StopIndenting()
	} else {
		w.KeepInline()
	}
}

func (w *Writer) custom(p *plan.Part, src unsafe.Pointer) bool {
	level := handLevel{env: p.Env, claims: &p.In.Attrs, recheck: w.recheck}
	w.recheck = nil
	if !p.Node.Hand.CanWrite() {
		return w.failOn(errReadOnly)
	}
	return w.byHand(level, func() { p.Node.Hand.(Hand).Write(w, src) })
}

// elementHand returns the hand that writes all of a Body's element, if there is one.
func elementHand(b *plan.Body) ElementHand {
	p := b.Scope.Whole
	if p == nil || p.Node.Kind != shape.Custom || b.Slots > 1 || p.Around != nil || !p.Node.Hand.CanWrite() {
		return nil
	}
	hand, _ := p.Node.Hand.(ElementHand)
	return hand
}

func (w *Writer) handElement(hand ElementHand, c *plan.Claim, env *plan.Env, src unsafe.Pointer, index int) outcome {
	name := xml.Name{Space: c.Name.Space, Local: c.Name.Local}
	ok := w.byHand(handLevel{env: env}, func() { hand.WriteElement(w, name, src) })
	if !ok && !w.Failure().HasPath() {
		w.FailedIn(c.Name.String(), index)
	}
	return outcomeOf(ok)
}

// vet fails if attributes written by hand have changed who would read the element.
func (w *Writer) vet() bool {
	if !w.TagIsOpen() || w.hand.recheck == nil || w.hand.recheck() {
		return true
	}
	w.unfit = nil
	return w.failOn(errUnfit)
}

func (w *Writer) parseName(text string, role plan.Role) (plan.Name, bool) {
	name, err := w.hand.env.Name(text, role)
	if err != nil {
		w.Failf(fault.Value, "%v", err)
	} else if name.Local == plan.Wildcard {
		w.Failf(fault.Value, "%q is not the name of one element or attribute", text)
	}
	return name, w.OK()
}

// Child writes a child whose inside body writes.
func (w *Writer) Child(text string, body func()) {
	parsed, ok := w.parseName(text, plan.ElementName)
	if !ok {
		return
	}
	e := emit.Element{Name: w.elementName(&parsed)}
	if !w.OK() || !w.BeforeChild() {
		return
	}
	w.start(&e)
	w.RecordAttrs()
	if w.byHand(handLevel{env: w.hand.env}, body) {
		w.End(&e)
	} else {
		w.FailedIn(e.Name.String(), 0)
	}
}

// Attr writes an attribute of the current element.
func (w *Writer) Attr(text, value string) {
	parsed, ok := w.parseName(text, plan.AttrName)
	if !ok {
		return
	}
	name := w.attrName(&parsed)
	if w.unclaimedAttr(&name, value, w.hand.claims) {
		w.vet()
	}
}

// Text writes text into the current element.
func (w *Writer) Text(text string) {
	if !w.OK() {
		return
	}
	w.stopIndenting()
	if w.Writer.Text(text, emit.TextPlace(w.hand.env.CDATA())) && !w.TagIsOpen() {
		w.Drain()
	}
}

// Comment writes a comment.
func (w *Writer) Comment(text string) {
	if w.OK() && w.Writer.Comment(text) {
		w.Drain()
	}
}

// Namespace binds a prefix for the rest of the current element.
func (w *Writer) Namespace(prefix, space string) {
	b := emit.Binding{Prefix: prefix, Space: space}
	if !w.FailValue(b.Check()) {
		return
	}
	w.hand.env = new(w.hand.env.With(plan.Binding{Prefix: prefix, Space: space}))
	// Only a prefix's first binding is declared ahead; a name declares any other for itself.
	if prefix != "" && w.WantedSpace(prefix, w.hand.wants) == "" {
		w.Want(b)
	}
}

// Elements checks markup that other code has made, and writes it into the current element as it is
// spelled. Indent applies to it. text is not kept.
func (w *Writer) Elements(text string) bool {
	return w.Markup(text, emit.Markup{Indents: true, Bound: w.hand.env}) && (w.TagIsOpen() || w.Drain())
}

// Inside is Elements for the attributes and the content of one element, which go to the current
// one. It writes nothing, and returns false with no error, if text is not one element.
func (w *Writer) Inside(text string) bool {
	opened, ok := w.OpenUp(text, w.hand.env)
	if !ok {
		return false
	}
	for _, b := range opened.Declarations {
		// The current element's name may have settled the default namespace.
		if b.Prefix != "" || w.CanBind("") {
			w.Bind(b)
		}
	}
	for i := 0; i < len(opened.Attrs) && w.OK(); i++ {
		a := &opened.Attrs[i]
		if a.Name.Space == "" {
			w.qualifiedAttr(a, "", w.hand.claims)
		} else {
			w.prefixedAttr(a.Name.Space, a.Name.Local, a.Value, w.hand.claims)
		}
	}
	how := emit.Markup{StandsAlone: opened.StandsAlone, Indents: true, Bound: w.hand.env}
	return w.OK() && w.vet() && w.Markup(opened.Content, how)
}
