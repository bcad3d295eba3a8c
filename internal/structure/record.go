package structure

import (
	"encoding/xml"
	"reflect"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// record lays the parts of a struct flat, those of its base and of its inner sequences included.
type record struct {
	*builder
	typ   *shape.Type
	blank unsafe.Pointer
	at    place

	fields []shape.Field
	openings
	// children counts the fields that take children; single, those of them that take exactly one.
	children, single int
	unordered        bool
	hasAttributes    bool
	// text and otherAttrs are among the fields, if they have a Node.
	text, otherAttrs shape.Field
	depth            int
}

var (
	otherAttrsNode = &shape.Node{Kind: shape.OtherAttrs, Type: shape.TypeFor(reflect.TypeFor[[]xml.Attr]())}
	orderNode      = &shape.Node{Kind: shape.Order, Type: shape.TypeFor(reflect.TypeFor[[]int]())}
	textsNode      = &shape.Node{Kind: shape.Texts, Type: shape.TypeFor(reflect.TypeFor[[]string]())}
)

func (r *record) add(p Part) {
	switch p.Kind {
	case Sequence, All:
		r.unordered = r.unordered || p.Kind == All
		for _, member := range p.Parts {
			r.add(member)
		}
	case One, Optional, OrZero, Repeated:
		r.addValue(p)
	case OtherAttrs:
		r.otherAttrs = r.bind(p.Field, otherAttrsNode)
	case Order:
		r.bindContent(p.Field, orderNode)
	case Texts:
		r.bindContent(p.Field, textsNode)
	case AnyAttribute:
		r.wildcard = &p.Wildcard
	default:
		r.fail("%s is described by a zero Part, or by a Choice or Case that is not its whole description", r.typ.Reflect)
	}
}

func (r *record) fail(format string, args ...any) {
	r.fields = append(r.fields, shape.Field{Node: faulty(nothing, format, args...)})
}

func (r *record) addValue(p Part) {
	t := r.builder.actual(p.Term)
	if p.Kind == One && t != nil && t.Kind == Complex && t.Type.Kind() == reflect.Struct {
		r.addInline(t, p.Field)
		return
	}
	n := r.term(t, inGroup)
	switch p.Kind {
	case Optional:
		n = r.wrap(wrapperKey{kind: shape.Optional, inner: n})
	case OrZero:
		n = r.wrap(wrapperKey{kind: shape.OrZero, inner: n})
	case Repeated:
		if p.Min < 0 || 0 <= p.Max && p.Max < p.Min {
			r.fail("Repeated cannot have from %d to %d items", p.Min, p.Max)
		}
		n = r.wrap(wrapperKey{kind: shape.Many, inner: n, min: p.Min, max: max(p.Max, -1)})
	default:
	}
	for t != nil && t.Kind == Pointer {
		t = r.builder.actual(t.Inner)
	}
	switch {
	case t == nil || t.Kind == Attribute:
		r.hasAttributes = true
		r.bind(p.Field, n)
	case t.Kind == Simple:
		r.text = r.bindContent(p.Field, n)
	default:
		r.children++
		if p.Kind == One && t.Kind != Complex {
			r.single++
		}
		r.bindContent(p.Field, n)
	}
}

// addInline adds the parts of a struct that lies inside this one.
func (r *record) addInline(t *Term, field unsafe.Pointer) {
	const deepest = 10_000
	r.depth++
	if r.depth > deepest {
		r.fail("the description of %s must reach itself through an Element", t.Type)
		return
	}
	r.add(t.Describe(field))
}

func (r *record) bind(field unsafe.Pointer, n *shape.Node) shape.Field {
	offset, ok := r.typ.OffsetOf(r.blank, field, n.Type.Size)
	if !ok {
		r.fail("a part%s of %s is bound to a variable outside it: use a field of the function's argument", n.Mention(), r.typ.Reflect)
		return shape.Field{}
	}
	f := shape.Field{Node: n, Offset: offset}
	r.fields = append(r.fields, f)
	return f
}

// bindContent is bind for what an element that is nil cannot have.
func (r *record) bindContent(field unsafe.Pointer, n *shape.Node) shape.Field {
	if r.at != inNil {
		return r.bind(field, n)
	}
	r.bind(field, unused(n.Type))
	return shape.Field{}
}

func (r *record) node() *shape.Node {
	// Order matters only between children. A Struct of one child is, to the plan, just that child.
	kind := shape.Sequence
	if r.unordered || r.children <= 1 && (r.at != inGroup || r.single == 1) {
		kind = shape.Struct
	}
	n := shape.Record(kind, r.typ, r.fields)
	if r.at == inGroup || n.Kind == shape.Faulty {
		return &n
	}
	r.mayBeNil, r.drops = r.at != inElement, r.otherAttrs.Node == nil
	r.isSimple = r.children == 0 && !r.hasAttributes && r.wildcard == nil && r.names == nil && (r.text.Node != nil || r.at == inNil)
	closed := &shape.Node{Kind: shape.Closed, Type: nothing, Closure: &shape.Closure{Admit: new(r.openings).admit}}
	n.Fields = append(n.Fields, shape.Field{Node: closed})
	if r.isSimple && !r.drops && r.text.Node != nil {
		// Around no fields of its own, this Check runs on the whole record at the end of the element.
		check := &shape.Node{Kind: shape.Check, Type: r.typ, Inner: &shape.Node{Kind: shape.Struct, Type: r.typ}}
		check.Rule = r.openings.typedText(r.text, r.otherAttrs.Offset)
		n.Fields = append(n.Fields, shape.Field{Node: check})
	}
	return &n
}
