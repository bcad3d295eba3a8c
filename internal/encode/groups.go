package encode

import (
	"reflect"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// frame is one activation of a Body.
type frame struct {
	src  unsafe.Pointer
	base int // of its cells
}

// cell is one word of an activation's state; see plan.Body.
type cell struct {
	// ptr is nil if the group is absent.
	ptr    unsafe.Pointer
	buffer *shape.Buffer
	// traced is whether an optional group has written anything.
	traced bool
	// A Sequence has the part that wrote its latest child, the repeated Sequence that has begun
	// another item since, and the count of its children. A Ref has its id in count.
	latest, restart *plan.Part
	count           int
	// A list in a Sequence has the number of the item being written, and in count that of the
	// latest one that a reader has seen begin.
	item int
}

func (w *Writer) cell(f *frame, i int) *cell { return &w.cells[f.base+i] }

// at returns the value at a place, or nil if a group around it is absent.
func (w *Writer) at(f *frame, p plan.Place) unsafe.Pointer {
	base := f.src
	if p.Cell != plan.Own {
		base = w.cells[f.base+p.Cell].ptr
		if base == nil {
			return nil
		}
	}
	return unsafe.Add(base, p.Offset)
}

// activate gives a Body its cells and works out what its parts are to write.
func (w *Writer) activate(f *frame, b *plan.Body) error {
	f.base = len(w.cells)
	if b.Cells == 0 {
		return nil
	}
	w.cells = slices.Grow(w.cells, b.Cells)[:f.base+b.Cells]
	return w.prepare(f, &b.Group)
}

func (w *Writer) deactivate(f *frame, b *plan.Body) {
	if b.Cells > 0 {
		w.unprepare(f, &b.Group)
		clear(w.cells[f.base:])
		w.cells = w.cells[:f.base]
	}
}

// prepare points the cell of each group inside outer to the value that the group's parts write.
func (w *Writer) prepare(f *frame, outer *plan.Group) error {
	for _, g := range outer.Groups {
		src := w.at(f, g.Place)
		if src == nil {
			continue
		}
		if err := w.unwrap(g, w.cell(f, g.Inner), src); err != nil {
			return err
		}
		if err := w.prepare(f, g); err != nil {
			return err
		}
	}
	return nil
}

func (w *Writer) unwrap(g *plan.Group, c *cell, src unsafe.Pointer) error {
	n := g.Node
	c.ptr = src
	switch n.Kind {
	case shape.Optional, shape.OrZero, shape.Default:
		omit := n.Kind != shape.Default && n.Type.IsZero(src)
		if omit {
			c.ptr = nil
		} else if g.Empty {
			return errUnfit
		}
	case shape.Ptr, shape.Nillable:
		target := *(*unsafe.Pointer)(src)
		if (target == nil) != g.Empty {
			return w.turnDown(n, src)
		} else if !g.Empty {
			c.ptr = target
		}
	case shape.Ref:
		c.ptr = *(*unsafe.Pointer)(src)
		if c.ptr == nil {
			return w.turnDown(n, src)
		}
		object := identity{c.ptr, n.Inner.Type}
		c.count = w.ids.of[object]
		if (c.count > 0) != g.Empty {
			return errUnfit
		} else if !g.Empty {
			c.count = w.ids.add(object)
		}
	case shape.Convert, shape.As:
		c.buffer = w.Acquire(g.Scratch())
		c.ptr = c.buffer.Data
		return w.convert(n, c.ptr, src)
	case shape.Check:
		return n.Rule(src)
	case shape.Sized:
		c.buffer = w.Acquire(g.Scratch())
		c.ptr = c.buffer.Data
		*(*int)(c.ptr) = (*shape.Slice)(src).Len
	default:
	}
	return nil
}

// unprepare empties the cells of the groups inside outer.
func (w *Writer) unprepare(f *frame, outer *plan.Group) {
	for _, g := range outer.Groups {
		c := w.cell(f, g.Inner)
		if c.buffer != nil {
			w.Discard(c.buffer, g.Scratch(), 1)
		}
		*c = cell{}
		w.unprepare(f, g)
	}
}

// trace notes that a part has written something, which makes the groups around it present.
func (w *Writer) trace(f *frame, p *plan.Part) {
	for g := p.Around; g != nil; g = g.Around {
		w.cell(f, g.Inner).traced = true
	}
}

var errTraceless = formless("an optional value is present but has nothing to write, so it would read back as absent")

// checkTraces makes sure that no optional group inside outer will be taken for absent.
func (w *Writer) checkTraces(f *frame, outer *plan.Group) error {
	for _, g := range outer.Groups {
		n, c := g.Node, w.cell(f, g.Inner)
		switch {
		case c.ptr == nil:
		case !n.Kind.MayBeAbsent() || c.traced:
			if err := w.checkTraces(f, g); err != nil {
				return err
			}
		case n.Kind != shape.Default || !isDefault(n, c.ptr):
			return errTraceless
		}
	}
	return nil
}

func isDefault(n *shape.Node, value unsafe.Pointer) bool {
	t := n.Type
	return t.IsZero(value) && t.IsZero(n.Value) || reflect.DeepEqual(t.ValueAt(value).Interface(), t.ValueAt(n.Value).Interface())
}

// identities number the objects that Refs have written, from 1.
type identities struct {
	of    map[identity]int
	order []identity
}

type identity struct {
	ptr unsafe.Pointer
	typ *shape.Type
}

func (ids *identities) add(object identity) int {
	if ids.of == nil {
		ids.of = make(map[identity]int)
	}
	ids.order = append(ids.order, object)
	ids.of[object] = len(ids.order)
	return len(ids.order)
}

func (ids *identities) truncate(keep int) {
	for _, object := range ids.order[keep:] {
		delete(ids.of, object)
	}
	ids.order = ids.order[:keep]
}
