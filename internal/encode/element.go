package encode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// child writes one occurrence of a claim, which is item number index of a list, or 0.
func (w *Writer) child(parent *frame, c *plan.Claim, src unsafe.Pointer, index int) outcome {
	if s := c.Script(); w.canFollow(s, src) {
		w.CloseTag()
		return w.follow(s, src, index)
	}
	e := c.Element
	if e.Variants != nil {
		return w.choose(len(e.Variants), e.Trial, func(i int) outcome { return w.body(parent, c, e.Variants[i], src, index) })
	}
	return w.body(parent, c, &e.Body, src, index)
}

// body writes a child by one Body of its claim.
func (w *Writer) body(parent *frame, c *plan.Claim, b *plan.Body, src unsafe.Pointer, index int) outcome {
	f := frame{src: src}
	var result outcome
	if err := w.activate(&f, b); err != nil {
		result = w.outcomeFor(err)
		if result == failed {
			w.FailedIn(c.Name.String(), index)
		}
	} else if hand := elementHand(b); hand != nil {
		result = w.handElement(hand, c, b.Scope.Whole.Env, w.at(&f, b.Scope.Whole.Place), index)
	} else {
		w.routing = parent.base
		result = w.element(&f, c, b, &b.Block, index)
	}
	w.deactivate(&f, b)
	return result
}

// element writes a child, whose Body is b, or a wrapper, for which b is nil.
func (w *Writer) element(f *frame, c *plan.Claim, b *plan.Body, block *plan.Block, index int) outcome {
	sc := block.Scope
	var e emit.Element
	if !w.beforeElement(&e, f, c, sc) {
		// A path that is too deep is long enough without this step.
		if w.Failure().Err.Kind != fault.Limit {
			w.FailedIn(c.Name.String(), index)
		}
		return failed
	}
	count := w.Count
	ok := w.start(&e)
	if c.Doubtful || len(sc.Extras) > 0 {
		w.RecordAttrs()
	}
	ok = ok && w.startOf(f, block)
	if ok && c.Doubtful && !w.readsBack(c, b, &e) {
		if !w.saysNil(b, sc) {
			return w.misread()
		}
		ok = w.failOn(errNilTaken)
	}
	if ok && sc.Whole != nil && sc.Whole.Node.Kind == shape.Custom {
		w.setRecheck(c, b, e)
	}
	if sc.Verbatim {
		w.KeepInline()
	}
	ok = ok && w.contentOf(f, block, c.Element != nil && c.Element.Leaf != nil)
	if ok && b != nil && len(b.Group.Groups) > 0 {
		ok = w.outcomeFor(w.checkTraces(f, &b.Group)) == written
	}
	switch {
	case !ok && w.OK():
		return unfit
	case !ok:
		w.FailedIn(e.Name.String(), index)
		return failed
	case b == nil && w.Count == count && w.Depth() > 1:
		return empty
	}
	return outcomeOf(w.End(&e))
}

// beforeElement settles the name and the declarations of a claim's element, and makes room for it.
func (w *Writer) beforeElement(e *emit.Element, f *frame, c *plan.Claim, sc *plan.Scope) bool {
	if len(sc.Extras) > 0 {
		w.gatherDeclarations(f, sc)
	}
	w.nameFor(&e.Name, f, c, sc)
	if sc.TakesAttrs {
		w.gatherImplied(f, c, sc, &e.Name)
	}
	if !w.next.isEmpty() {
		w.reconcile(c, &e.Name)
	}
	if w.OK() && w.BeforeChild() {
		return true
	}
	w.next.empty()
	return false
}

// setRecheck lets a Custom ask whether its element still reads back. It takes a copy of the
// element, which would otherwise move to the heap each time.
func (w *Writer) setRecheck(c *plan.Claim, b *plan.Body, e emit.Element) {
	routing := w.routing
	w.recheck = func() bool {
		w.routing = routing
		return w.readsBack(c, b, &e)
	}
}

// wrapper writes the wrapper of a Path, unless it would be empty.
func (w *Writer) wrapper(f *frame, c *plan.Claim, block *plan.Block) bool {
	var before checkpoint
	w.save(&before)
	w.routing = f.base
	switch w.element(f, c, nil, block, 0) {
	case empty:
		w.undo(&before)
	case unfit:
		w.failOn(errUnfit)
		w.FailedIn(c.Name.String(), 0)
	case written, failed:
	}
	return w.OK()
}
