package xsd

import (
	"encoding/xml"
	"unsafe"

	"github.com/xmlcomb/x/internal/structure"
)

// Part is all or some of the description of a [Complex].
type Part struct{ part *structure.Part }

func (p Part) built() structure.Part {
	if p.part == nil {
		return structure.Part{}
	}
	return *p.part
}

// Sequence is the fields of a struct, whose children come in the order listed. Attributes may stand anywhere.
//
//go:noinline
func Sequence(parts ...Part) Part { return group(structure.Sequence, nil, parts) }

// All is the fields of a struct, whose children come in any order.
//
//go:noinline
func All(parts ...Part) Part { return group(structure.All, nil, parts) }

// Choice is the interface *v, which holds the value of one of the cases.
//
//go:noinline
func Choice[I any](v *I, cases ...Part) Part {
	return group(structure.Choice, unsafe.Pointer(v), cases)
}

//go:noinline
func group(kind structure.PartKind, field unsafe.Pointer, members []Part) Part {
	p := &structure.Part{Kind: kind, Field: field, Parts: make([]structure.Part, len(members))}
	for i, member := range members {
		p.Parts[i] = member.built()
	}
	return Part{p}
}

// Case is an alternative of a [Choice]: an element, a group, text, or a type of the current element.
// The interface holds a struct by pointer, and a string as it is.
//
//go:noinline
func Case[T any](t Type[T]) Part { return bind(structure.Case, nil, t.term, 1, 1) }

// One is a field that t fills exactly once. An embedded struct that it fills is a base type.
//
//go:noinline
func One[T any](field *T, t Type[T]) Part {
	return bind(structure.One, unsafe.Pointer(field), t.term, 1, 1)
}

// Optional is a field that is nil if t is absent.
//
//go:noinline
func Optional[T any](field **T, t Type[T]) Part {
	return bind(structure.Optional, unsafe.Pointer(field), t.term, 0, 1)
}

// OrZero is a field, such as an interface, that is zero if t is absent.
//
//go:noinline
func OrZero[T any](field *T, t Type[T]) Part {
	return bind(structure.OrZero, unsafe.Pointer(field), t.term, 0, 1)
}

// Unbounded is the max of a [Repeated] that has none.
const Unbounded = -1

// Repeated is a field that has from min to max occurrences of t.
//
//go:noinline
func Repeated[T any](field *[]T, t Type[T], min, max int) Part {
	return bind(structure.Repeated, unsafe.Pointer(field), t.term, min, max)
}

// OtherAttrs is a field for the xsi: attributes, such as xsi:schemaLocation, and for those that
// [AnyAttribute] admits; see [x.OtherAttrs].
func OtherAttrs(field *[]xml.Attr) Part {
	return bind(structure.OtherAttrs, unsafe.Pointer(field), nil, 0, 0)
}

// AnyAttribute lets [OtherAttrs] have the attributes that w admits. It replaces that of a base type.
func AnyAttribute(w Wildcard) Part {
	return Part{&structure.Part{Kind: structure.AnyAttribute, Wildcard: w.built()}}
}

// Order is a field for the order in which the children of an [All] were read, and are written:
// the places of their parts among those that take children, from 0. It is nil if they come as listed.
func Order(field *[]int) Part { return bind(structure.Order, unsafe.Pointer(field), nil, 0, 0) }

// Texts is a field for the text between the children in mixed content; see [x.Texts].
func Texts(field *[]string) Part { return bind(structure.Texts, unsafe.Pointer(field), nil, 0, 0) }

//go:noinline
func bind(kind structure.PartKind, field unsafe.Pointer, t *structure.Term, least, most int) Part {
	return Part{&structure.Part{Kind: kind, Field: field, Term: t, Min: least, Max: most}}
}
