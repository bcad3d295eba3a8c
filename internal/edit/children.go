package edit

import (
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/encode"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/splice"
)

// child edits a part that takes one child.
func (el *element) child(p *plan.Part, occurrences []occurrence, base, value unsafe.Pointer) {
	if el.mayPassOver(p.Type, base, value) && !el.isRewritten(p) || len(occurrences) == 0 && el.isUnchanged(p.Type, base, value) {
		el.passAll(occurrences)
		return
	}
	if value != nil && encode.IsOmitted(p, value) {
		if el.isUnchanged(p.Type, base, value) {
			el.passAll(occurrences)
			return
		}
		value = nil
	}
	if run := runOf(p); run != nil {
		value = el.singleRun(run, value)
	}
	switch standIns := el.attrsOf(p); {
	case len(standIns) > 0:
		el.setAttrs(standIns[0].part, standIns, base, value)
	case value == nil:
		el.remove(occurrences)
	case len(occurrences) == 0:
		el.insert(p, value)
	default:
		effective := effectiveOf(p, occurrences)
		if read := effective[len(effective)-1].read; read != nil && (base == nil || el.isRewritten(p)) {
			base = read
		}
		el.update(effective, base, value)
	}
}

// effectiveOf returns those occurrences of a single part that make its value.
func effectiveOf(p *plan.Part, occurrences []occurrence) []occurrence {
	if p.Repeats != shape.Last {
		return occurrences[:1]
	}
	last := occurrences[len(occurrences)-1]
	if last.body == nil || last.claim.Element.Leaf != nil {
		return []occurrence{last}
	}
	return slices.DeleteFunc(slices.Clone(occurrences), func(o occurrence) bool { return o.body != last.body })
}

// update makes an element that the document has hold value.
func (el *element) update(occurrences []occurrence, base, value unsafe.Pointer) {
	o := occurrences[len(occurrences)-1]
	p, inside := o.part(), o.claim.Element
	hasRivals := len(p.Claims) > 1 || inside.Variants != nil
	var unfit error
	switch {
	case o.body == nil:
		// xsi:nil had made it absent.
		el.removeNil(o.node)
		base, unfit = nil, errUnfit
	case hasRivals && inside.Leaf != nil && !accepts(o.claim, value):
		unfit = errUnfit
	case el.isThorough && (p.Trial || inside.Trial) && el.choose(p, value) != o.claim:
		unfit = errUnfit
	default:
		unfit = el.editInside(occurrences, base, value)
	}
	switch {
	case unfit == nil:
		el.pass(p, o.node)
	case unfit == errReadOnly || unfit != errUnfit && !hasRivals:
		el.refuse(o.node, unfit)
	default:
		el.rewrite(o, base, value)
	}
}

// rewrite gives an element a value for which it takes another variant or alternative.
func (el *element) rewrite(o occurrence, base, value unsafe.Pointer) {
	p := o.part()
	c := el.choose(p, value)
	if c == nil {
		return
	}
	isNamesake := c.In == o.claim.In && c.Name.Local == o.claim.Name.Local && c.Name.Space == o.claim.Name.Space
	// Writing the element anew is the surer way, but loses its spelling.
	if isNamesake && !el.program.HasRefs && (!el.isThorough || el.unknownIn(o) != "") {
		el.mergeChild(o, c, base, value)
		el.pass(p, o.node)
		return
	}
	if isNamesake && (o.body == nil || refIn(&o.body.Group) == nil) {
		el.refuseToDrop(o)
	}
	if c.In != o.claim.In {
		el.remove([]occurrence{o})
		el.insert(p, value)
		return
	}
	el.loseObjects(o)
	el.pass(p, el.added(el.doc.Replace(o.node, el.markup(o.node.Parent(), c, value))))
}

// choose returns the claim that writes a value, or fails and returns nil.
func (el *element) choose(p *plan.Part, value unsafe.Pointer) *plan.Claim {
	if len(p.Claims) == 1 {
		return p.Claims[0]
	}
	host := el.nearestHost(p.In)
	writers := make([]*plan.Claim, len(p.Claims))
	for i, c := range p.Claims {
		writers[i] = el.twins.writer(c)
	}
	chosen, err := el.pieces.Choose(&el.doc.StyleIn(host).Site, writers, value)
	if err != nil {
		el.doc.Fail(host, err)
		return nil
	}
	return p.Claims[chosen]
}

// markup returns a new element. An error is located in parent.
func (e *editor) markup(parent *splice.Node, c *plan.Claim, value unsafe.Pointer) splice.Markup {
	return func(style *splice.Style) []byte {
		text, err := e.pieces.Child(&style.Site, style.Indent, e.twins.writer(c), value)
		if err != nil {
			e.doc.Fail(parent, err)
		}
		return text
	}
}

// remove has occurrences taken out.
func (el *element) remove(occurrences []occurrence) {
	for _, o := range occurrences {
		if o.node != nil {
			el.loseObjects(o)
			el.doomed = append(el.doomed, o.node)
		}
	}
}
