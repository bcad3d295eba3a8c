package encode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// outcome is how an attempt to write a value ended.
type outcome uint8

const (
	written outcome = iota
	// unfit has flushed nothing and set no error, so another alternative may try.
	unfit
	failed
	// empty is a wrapper that has nothing in it, and is to be taken back.
	empty
)

func outcomeOf(ok bool) outcome {
	if ok {
		return written
	}
	return failed
}

// outcomeFor turns an error from a scalar or a wrapper into an outcome.
func (w *Writer) outcomeFor(err error) outcome {
	if err == errUnfit {
		return unfit
	}
	return outcomeOf(err == nil || w.failOn(err))
}

// misread gives up on an element that a reader would not take for what it is.
func (w *Writer) misread() outcome {
	w.unfit, w.wasMisread = nil, true
	return unfit
}

// choose writes a value with the first of count alternatives that can. With trial, an
// alternative that fails part of the way is taken back too, and the first such error is
// reported if none succeeds.
func (w *Writer) choose(count int, trial bool, write func(i int) outcome) outcome {
	m := w.mark()
	if trial {
		w.hold++
		defer func() { w.hold-- }()
	}
	var first *fault.Error
	var trail []fault.Step
	misread := false
	for i := range count {
		w.wasMisread = false
		switch write(i) {
		case written:
			return written
		case failed:
			// A deeper choice has tried everything; trying it again from here would take exponential time.
			if !trial || w.err.Kind != fault.Value || w.settledAt > m.depth+1 {
				return failed
			}
			// An alternative that accepted the value has more to say than one that turned it down.
			if first == nil || IsFormless(w.err) && !IsFormless(first) {
				first, trail = w.err, w.trail
			}
			w.err, w.trail, w.settledAt = nil, nil, 0
		case unfit, empty:
			misread = misread || w.wasMisread
		}
		w.undo(&m)
	}
	if misread && (first == nil || !IsFormless(first)) {
		// That the others turned the value down is beside the point.
		return w.misread()
	}
	if first == nil {
		return unfit
	}
	w.err, w.trail, w.settledAt = first, trail, m.depth+1
	return failed
}

// occurrence writes one value of a part that takes children.
func (w *Writer) occurrence(f *frame, p *plan.Part, src unsafe.Pointer, index int) bool {
	if p.In.Texts != nil && !w.textBeforeChild(f, p.In.Texts) {
		return false
	}
	var result outcome
	if c := p.Claims[0]; len(p.Claims) == 1 && c.Via == nil {
		result = w.child(f, c, src, index)
	} else {
		result = w.choose(len(p.Claims), p.Trial, func(i int) outcome { return w.via(f, p.Claims[i], p.Claims[i].Via, src, index) })
	}
	if result == unfit {
		// A value of a type that no alternative writes has no element to be blamed on.
		if w.failOn(errUnfit); index > 0 || w.unfit == nil || w.unfit.Kind != shape.As || w.unfitType == nil {
			w.failedIn(stepFor(p), index)
		}
	}
	if result != written {
		return false
	}
	w.trace(f, p)
	return p.Sequence == nil || w.inOrder(f, p)
}

func stepFor(p *plan.Part) string {
	if len(p.Claims) > 1 {
		return plan.Wildcard
	}
	return p.Claims[0].Name.String()
}

// via writes one alternative inside the wrappers that are its own.
func (w *Writer) via(f *frame, c *plan.Claim, wrappers []*plan.Claim, src unsafe.Pointer, index int) outcome {
	if c.Scalar != nil {
		return w.run(c, src)
	}
	if len(wrappers) == 0 {
		return w.child(f, c, src, index)
	}
	wrapper := wrappers[0]
	name := w.spell(&wrapper.Name)
	if name.local == plan.Wildcard {
		w.fail(fault.Definition, `a Path through "*" cannot be written`)
	}
	if sc := wrapper.Wrapper; sc.Text != nil || sc.Namer != nil || len(sc.Attrs.All) > 0 {
		w.fail(fault.Definition, "%s is a wrapper of one alternative, so other fields cannot write its text or attributes", wrapper.Label())
	}
	if w.err != nil || !w.beforeChild() {
		return failed
	}
	outer, inline := w.scope, w.inline
	w.openTag(&name)
	w.record(true)
	if w.routing = f.base; !w.readsBack(wrapper, nil, &name, outer.space) {
		return w.misread()
	}
	depth := w.depth
	result := w.via(f, c, wrappers[1:], src, index)
	switch result {
	case failed:
		// A wrapper does not make the choice among the child's own variants a deeper one.
		if w.settledAt == depth+1 {
			w.settledAt--
		}
		w.failedIn(name.String(), 0)
	case written:
		w.endTag(&name, &outer, inline)
	}
	return result
}
