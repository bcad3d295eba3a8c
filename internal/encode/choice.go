package encode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// outcome is how an attempt to write a value ended.
type outcome uint8

const (
	written outcome = iota
	// unfit has sent nothing and set no error, so another alternative may try.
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
	var before checkpoint
	w.save(&before)
	if trial {
		w.Hold()
		defer w.Release()
	}
	var first emit.Failure
	misread := false
	for i := range count {
		w.wasMisread = false
		switch write(i) {
		case written:
			return written
		case failed:
			failure := w.Failure()
			// A deeper choice has tried everything; trying it again from here would take exponential time.
			if !trial || failure.Err.Kind != fault.Value || w.settledAt > before.Depth()+1 {
				return failed
			}
			// An alternative that accepted the value has more to say than one that turned it down.
			if first.Err == nil || IsFormless(failure.Err) && !IsFormless(first.Err) {
				first = failure
			}
			w.SetFailure(emit.Failure{})
			w.settledAt = 0
		case unfit, empty:
			misread = misread || w.wasMisread
		}
		w.undo(&before)
	}
	if misread && (first.Err == nil || !IsFormless(first.Err)) {
		// That the others turned the value down is beside the point.
		return w.misread()
	}
	if first.Err == nil {
		return unfit
	}
	w.SetFailure(first)
	w.settledAt = before.Depth() + 1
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
		w.failOn(errUnfit)
		// A value of a type that no alternative writes has no element to be blamed on.
		if index > 0 || w.unfit == nil || w.unfit.Kind != shape.As || w.unfitType == nil {
			w.FailedIn(stepFor(p), index)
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
		return w.textItem(c, src)
	}
	if len(wrappers) == 0 {
		return w.child(f, c, src, index)
	}
	wrapper := wrappers[0]
	e := emit.Element{Name: w.elementName(&wrapper.Name)}
	if e.Name.Local == plan.Wildcard {
		w.Failf(fault.Definition, `a Path through "*" cannot be written`)
	}
	if sc := wrapper.Wrapper; sc.Text != nil || sc.Namer != nil || len(sc.Attrs.All) > 0 {
		w.Failf(fault.Definition, "%s is a wrapper of one alternative, so other fields cannot write its text or attributes", wrapper.Label())
	}
	if !w.OK() || !w.BeforeChild() {
		return failed
	}
	w.start(&e)
	w.RecordAttrs()
	w.routing = f.base
	if !w.readsBack(wrapper, nil, &e) {
		return w.misread()
	}
	depth := w.Depth()
	result := w.via(f, c, wrappers[1:], src, index)
	switch result {
	case failed:
		// A wrapper does not make the choice among the child's own variants a deeper one.
		if w.settledAt == depth+1 {
			w.settledAt--
		}
		w.FailedIn(e.Name.String(), 0)
	case written:
		return outcomeOf(w.End(&e))
	case unfit, empty:
	}
	return result
}
