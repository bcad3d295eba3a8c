package edit

import (
	"errors"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/splice"
)

// frame is one value of a Body, with what each group makes of it. A nil pointer is a value that
// is absent or, in the base, one of which the document has nothing.
type frame struct {
	own   unsafe.Pointer
	cells []unsafe.Pointer
}

func newFrame(b *plan.Body, own unsafe.Pointer) frame {
	return frame{own, make([]unsafe.Pointer, b.Cells)}
}

func (f *frame) at(p plan.Place) unsafe.Pointer {
	base := f.own
	if p.Cell != plan.Own {
		base = f.cells[p.Cell]
	}
	if base == nil {
		return nil
	}
	return unsafe.Add(base, p.Offset)
}

// treatment is what the groups around a part say of it.
type treatment uint8

const (
	compared  treatment = iota // it is edited if it differs from the base
	settled                    // a group around it is unchanged
	rewritten                  // the base may not be what the document says
)

func (el *element) treat(g *plan.Group, t treatment) {
	for slot := g.From; slot < g.To; slot++ {
		el.treatments[slot] = t
	}
}

func (el *element) isSettled(p *plan.Part) bool { return el.treatments[p.Slot] == settled }

func (el *element) isRewritten(p *plan.Part) bool { return el.treatments[p.Slot] == rewritten }

var (
	errUnfit    = errors.New("no alternative writes the value")
	errReadOnly = errors.New("the value has changed, but its Convert has no write function")
)

// refuse fails because of what prepare has returned.
func (e *editor) refuse(at *splice.Node, unfit error) {
	kind := fault.Value
	if unfit == errReadOnly {
		kind = fault.Definition
	}
	e.doc.Fail(at, fault.Wrap(kind, unfit))
}

// prepare fills the cells of the groups inside outer, in both frames.
func (el *element) prepare(outer *plan.Group, c content) (unfit error) {
	for _, g := range outer.Groups {
		n, base, value := g.Node, el.base.at(g.Place), el.value.at(g.Place)
		// Looking inside these takes a write function, or tells nothing of what the document has.
		isOpaque := n.Kind == shape.Convert || n.Kind.MayBeAbsent()
		if isOpaque && el.mayPassOver(n.Type, base, value) {
			el.treat(g, settled)
			continue
		}
		el.value.cells[g.Inner], unfit = el.unwrapValue(g, value)
		if unfit != nil && n.Kind == shape.Convert && el.isUnchanged(n.Type, base, value) {
			el.treat(g, settled)
			continue
		}
		if unfit != nil {
			return unfit
		}
		if n.Kind.MayBeAbsent() && !el.isPresent(g, c) {
			if el.isUnchanged(n.Type, base, value) {
				el.treat(g, settled)
				continue
			}
			base = nil
		}
		el.base.cells[g.Inner], _ = unwrap(g, base)
		if n.Kind == shape.Convert && el.isThorough {
			el.treat(g, rewritten)
		}
		unfit = el.prepare(g, c)
		if unfit != nil {
			return unfit
		}
	}
	return nil
}

// unwrapValue is unwrap for the changed value, which must also meet the group's conditions.
func (el *element) unwrapValue(g *plan.Group, value unsafe.Pointer) (unsafe.Pointer, error) {
	n := g.Node
	switch {
	case value == nil:
	case n.Kind == shape.Check:
		return value, n.Rule(value)
	case n.Kind == shape.Ref && !el.holdsObject(g, *(*unsafe.Pointer)(value)):
		return nil, errUnfit
	case n.Kind.MayBeAbsent() && n.Kind != shape.Default && !n.WritesZero && n.Type.IsZero(value):
		return nil, nil
	case n.Kind.MayBeAbsent() && g.Empty:
		return nil, errUnfit
	}
	return unwrap(g, value)
}

// unwrap returns what the parts of a group find in its cell.
func unwrap(g *plan.Group, value unsafe.Pointer) (unsafe.Pointer, error) {
	if value == nil {
		return nil, nil
	}
	switch n := g.Node; n.Kind {
	case shape.Ptr, shape.Nillable, shape.Ref:
		target := *(*unsafe.Pointer)(value)
		if (target == nil) != (g.Empty && n.Kind != shape.Ref) {
			return nil, errUnfit
		}
		return target, nil
	case shape.Convert, shape.As:
		return convertBack(n, value)
	case shape.Sized:
		return unsafe.Pointer(new((*shape.Slice)(value).Len)), nil
	default:
		return value, nil
	}
}

// convertBack returns the inner value of a Convert or an As.
func convertBack(n *shape.Node, value unsafe.Pointer) (unsafe.Pointer, error) {
	if n.Write == nil {
		return nil, errReadOnly
	}
	inner := n.Inner.Type.New()
	switch err := n.Write(inner, value); err {
	case nil:
		return inner, nil
	case shape.ErrOtherType:
		return nil, errUnfit
	default:
		return nil, err
	}
}

// isPresent reports whether the document has any part of a group.
func (el *element) isPresent(g *plan.Group, c content) bool {
	return c.holdsAny(g) || slices.ContainsFunc(el.body.Parts[g.From:g.To], func(p *plan.Part) bool {
		if p.Kind == plan.TextPart {
			return slices.ContainsFunc(el.hosts[p.In], func(n *splice.Node) bool { return !isBlank(el.doc.Read(el.doc.TextIn(n))) })
		}
		return p.Kind == plan.OtherPart && len(el.hosts[p.In]) > 0 || len(el.attrsOf(p)) > 0
	})
}

// accepts reports whether a claim could write a value, as far as its wrappers tell.
func accepts(c *plan.Claim, value unsafe.Pointer) bool {
	if c.Scalar != nil {
		return scalarAccepts(c.Scalar, value)
	}
	if c.Element.Leaf != nil {
		return scalarAccepts(c.Element.Leaf, value)
	}
	return slices.ContainsFunc(c.Element.Bodies(), func(b *plan.Body) bool {
		f := newFrame(b, value)
		return f.accepts(&b.Group)
	})
}

func (f *frame) accepts(outer *plan.Group) bool {
	for _, g := range outer.Groups {
		value := f.at(g.Place)
		if value == nil || g.Node.Kind.MayBeAbsent() {
			continue
		}
		var err error
		f.cells[g.Inner], err = unwrap(g, value)
		if g.Node.Kind == shape.Check {
			err = g.Node.Rule(value)
		}
		if err != nil && err != errReadOnly || !f.accepts(g) {
			return false
		}
	}
	return true
}

func scalarAccepts(n *shape.Node, value unsafe.Pointer) bool {
	var err error
	switch n.Kind {
	case shape.Atomic:
		return n.Fields == nil || slices.ContainsFunc(n.Fields, func(f shape.Field) bool { return f.Node.Type != n.Type || scalarAccepts(f.Node, value) })
	case shape.List, shape.Optional, shape.OrZero:
		return true
	case shape.Ptr:
		value = *(*unsafe.Pointer)(value)
	case shape.Convert, shape.As:
		value, err = convertBack(n, value)
	case shape.Check:
		err = n.Rule(value)
	default:
	}
	return err == errReadOnly || err == nil && value != nil && scalarAccepts(n.Inner, value)
}
