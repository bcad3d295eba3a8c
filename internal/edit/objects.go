package edit

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/splice"
)

// This file edits the objects of a Ref. Each keeps its id, and the element that defines it.

// definition is an element that holds an object.
type definition struct {
	object unsafe.Pointer
	typ    *shape.Type
	// id is empty if it has none.
	id     string
	record int
}

// refIn returns the group of the Ref among those inside outer, or nil.
func refIn(outer *plan.Group) *plan.Group {
	for _, g := range outer.Groups {
		if g.Node.Kind == shape.Ref {
			return g
		}
		if inner := refIn(g); inner != nil {
			return inner
		}
	}
	return nil
}

func bareID(text string) string { return strings.TrimPrefix(trim(text), "#") }

func (t *trace) noteRef(open *openElement, b *plan.Body) {
	g := refIn(&b.Group)
	if g == nil {
		return
	}
	t.objectTypes[g.Node.Inner.Type] = true
	tag, name, id := &t.s.Tag, &g.Identity.Claims[0].Name, ""
	for i := range tag.Attrs {
		a := &tag.Attrs[i]
		if !a.IsDeclaration() && name.Fits(&plan.Seen{Local: tag.Local(a), Prefix: tag.Prefix(a), Space: t.s.AttrSpace(a)}) {
			id = string(tag.Value(a))
		}
	}
	if g.Empty {
		t.hashesRefs = strings.HasPrefix(trim(id), "#")
	} else {
		open.ref, open.id = g, bareID(id)
	}
}

func (t *trace) noteDefinition(open *openElement, value unsafe.Pointer) {
	b := t.records[open.record].body
	f := newFrame(b, value)
	if object := f.reach(&b.Group, open.ref); object != nil {
		t.definitions = append(t.definitions, definition{object, open.ref.Node.Inner.Type, open.id, open.record})
	}
}

// reach unwraps the groups from outer to target, and returns what is in target's cell.
func (f *frame) reach(outer, target *plan.Group) unsafe.Pointer {
	for _, g := range outer.Groups {
		if g.From <= target.From && target.To <= g.To {
			f.cells[g.Inner], _ = unwrap(g, f.at(g.Place))
			if g == target {
				return f.cells[g.Inner]
			}
			return f.reach(g, target)
		}
	}
	return nil
}

// objects is what an editor knows of them.
type objects struct {
	// definitions are in the order of their records.
	definitions []definition
	ids         map[unsafe.Pointer]string
	taken       map[string]bool
	// stem starts each new id, and count ends the latest.
	stem  string
	count int
	// nameless are the elements that define an object without an id.
	nameless []namelessObject
	// lost has the objects whose element is removed, each with the outermost such element.
	// wasLost is what an earlier pass over the document found that to be.
	lost, wasLost map[unsafe.Pointer]occurrence
}

type namelessObject struct {
	object unsafe.Pointer
	node   *splice.Node
	attr   *plan.Name
}

// defineObjects tells the writer of the objects that keep their elements.
func (e *editor) defineObjects() {
	o := &e.objects
	if !e.program.HasRefs {
		return
	}
	lost := o.lost
	*o = objects{ids: make(map[unsafe.Pointer]string), taken: make(map[string]bool), lost: make(map[unsafe.Pointer]occurrence)}
	o.definitions = slices.SortedFunc(slices.Values(e.trace.definitions), func(a, b definition) int { return cmp.Compare(a.record, b.record) })
	for _, d := range o.definitions {
		if d.id != "" {
			o.ids[d.object], o.taken[d.id], o.stem = d.id, true, strings.TrimRight(d.id, "0123456789")
			if o.stem == d.id {
				o.stem = "id"
			}
		}
		if _, isLost := lost[d.object]; !isLost {
			e.pieces.Define(d.object, d.typ)
		}
	}
	o.wasLost = lost
}

// definitionsIn returns the definitions among the records from one up to another.
func (o *objects) definitionsIn(from, to int) []definition {
	byRecord := func(d definition, record int) int { return cmp.Compare(d.record, record) }
	first, _ := slices.BinarySearchFunc(o.definitions, from, byRecord)
	end, _ := slices.BinarySearchFunc(o.definitions, to, byRecord)
	return o.definitions[first:end]
}

// holdsObject reports whether the element's variant of a Ref suits an object.
func (el *element) holdsObject(g *plan.Group, object unsafe.Pointer) bool {
	if g.Empty {
		return el.pieces.Number(object, g.Node.Inner.Type) > 0
	}
	own := el.objects.definitionsIn(el.index, el.index+1)
	return len(own) == 1 && own[0].object == object
}

// identity edits the id of an object, or a reference to it.
func (el *element) identity(p *plan.Part, object unsafe.Pointer) {
	attrs := el.attrsOf(p)
	switch {
	case object == nil:
		el.setAttrs(p, attrs, nil, nil)
	case len(attrs) == 0:
		el.objects.nameless = append(el.objects.nameless, namelessObject{object, el.node, &p.Claims[0].Name})
	case p.Kind == plan.RefPart && bareID(attrs[0].node.Value()) != el.idOf(object):
		a := attrs[0].node
		el.doc.SetAttr(a, strings.TrimSuffix(trim(a.Value()), bareID(a.Value()))+el.idOf(object))
	}
}

// idOf returns an object's id, giving it one if it has none.
func (e *editor) idOf(object unsafe.Pointer) string {
	o := &e.objects
	for o.ids[object] == "" {
		o.count++
		if id := o.stem + strconv.Itoa(o.count); !o.taken[id] {
			o.ids[object] = id
		}
	}
	return o.ids[object]
}

// ID implements encode.Guest.
func (g *guest) ID(number int, refers bool) string {
	if !g.program.HasRefs {
		// A Custom has written a Ref of its own.
		return strconv.Itoa(number)
	}
	id := g.idOf(g.pieces.Object(number))
	if refers && g.trace.hashesRefs {
		return "#" + id
	}
	return id
}

// loseObjects notes that an element is being removed.
func (e *editor) loseObjects(o occurrence) {
	for _, d := range e.objects.definitionsIn(o.index, o.end) {
		e.objects.lost[d.object] = o
	}
}

// finishObjects gives ids to the objects that have come to need one, and checks those that have moved.
func (e *editor) finishObjects() {
	o := &e.objects
	for _, n := range o.nameless {
		if id := o.ids[n.object]; id != "" {
			e.doc.AddQualifiedAttr(n.node, emit.Name{Prefix: n.attr.Prefix, Local: n.attr.Local, Space: n.attr.Space}, id)
		}
	}
	checked := make(map[*record]bool)
	for _, d := range o.definitions {
		_, wasLost := o.wasLost[d.object]
		if at, isLost := o.lost[d.object]; wasLost && isLost && !checked[at.record] && e.pieces.Number(d.object, d.typ) > 0 {
			checked[at.record] = true
			e.refuseToDrop(at)
		}
	}
}
