package structure

import (
	"errors"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// The fields of xsd.Nillable.
const (
	valueField = iota
	nilField
	attrsField
)

// nillable describes the inside of an element that may say xsi:nil, by a variant for each case.
func (b *builder) nillable(t *Term) *shape.Node {
	t = &Term{Type: t.Type, Inner: b.actual(t.Inner)}
	typ := shape.TypeFor(t.Type)
	if t.Inner == nil || t.Inner.Kind != Simple && t.Inner.Kind != Complex {
		return faulty(typ, "MayBeNil needs a Simple or a Complex inside it, and an Element around it")
	}
	return b.share([2]any{Nillable, t.Inner.Key}, func() *shape.Node {
		return &shape.Node{Kind: shape.OneOf, Type: typ, Fields: []shape.Field{
			{Node: b.nilVariant(t, typ, inNil)},
			{Node: b.nilVariant(t, typ, inNillable)},
		}}
	})
}

func (b *builder) nilVariant(t *Term, typ *shape.Type, at place) *shape.Node {
	value, attrs := t.Type.Field(valueField).Offset, t.Type.Field(attrsField).Offset
	n := &shape.Node{Kind: shape.Struct, Type: typ, Fields: []shape.Field{{Node: nilFlag(at == inNil), Offset: t.Type.Field(nilField).Offset}}}
	if t.Inner.Kind == Complex {
		misplaced := errors.New("the Attrs of a Nillable are for simple types: put these in its Value")
		n.Fields = append(n.Fields,
			shape.Field{Node: b.complex(t.Inner, at), Offset: value},
			shape.Field{Node: mustBeZero(otherAttrsNode.Type, misplaced), Offset: attrs})
		return n
	}
	r := record{builder: b, typ: typ, blank: typ.New(), at: at, openings: openings{Schema: b.Schema}}
	r.add(Part{Kind: One, Field: unsafe.Add(r.blank, value), Term: t.Inner})
	r.add(Part{Kind: OtherAttrs, Field: unsafe.Add(r.blank, attrs)})
	n.Fields = append(n.Fields, shape.Field{Node: r.node()})
	return n
}

// nilFlag describes the field Nil in the variant that has it as given.
func nilFlag(isNil bool) *shape.Node {
	sign := &shape.Node{Kind: shape.Struct, Type: nothing}
	if isNil {
		sign = &shape.Node{Kind: shape.When, Type: nothing, Inner: sign, Name: "xsi:nil", Text: "true"}
	}
	return &shape.Node{
		Kind: shape.Convert, Type: shape.TypeOf[bool](), Inner: sign,
		Read: func(dst, _ unsafe.Pointer) error {
			*(*bool)(dst) = isNil
			return nil
		},
		Write: func(_, src unsafe.Pointer) error {
			if *(*bool)(src) != isNil {
				return shape.ErrOtherType
			}
			return nil
		},
	}
}

var errNilWithContent = errors.New("the element is nil, so it cannot have text or children")

// unused describes a field that an element which is nil has no place for.
func unused(t *shape.Type) *shape.Node { return mustBeZero(t, errNilWithContent) }

// mustBeZero describes a field that has no XML. Reading clears it, as DecodeInto may find it filled.
func mustBeZero(t *shape.Type, otherwise error) *shape.Node {
	return &shape.Node{
		Kind: shape.Convert, Type: t, Inner: &shape.Node{Kind: shape.Struct, Type: nothing},
		Read: func(dst, _ unsafe.Pointer) error {
			t.Reset(dst)
			return nil
		},
		Write: func(_, src unsafe.Pointer) error {
			if !t.IsZero(src) {
				return otherwise
			}
			return nil
		},
	}
}
