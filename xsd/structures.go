package xsd

import (
	"encoding/xml"
	"reflect"
	"unsafe"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/structure"
)

// Go compiles each of these functions again for every struct of a schema, so they only note their arguments.

// Type describes how a part of a document maps to a T, as an [x.Decoder] does, but has no methods
// and so costs the compiler little. It is what xdescribe writes; [Document] makes a Decoder of it.
type Type[T any] struct{ term *structure.Term }

// Simple is text that the scalar d describes. It may also be the inside of an element, described by hand.
//
//go:noinline
func Simple[T any](d x.Decoder[T]) Type[T] {
	n := nodeOrFault(d)
	return Type[T]{simpleTerm(n, func() *shape.Node { return n })}
}

// SimpleAs is [Simple] for a T that is defined from d's type, or is a list of such items. Only T is given.
//
//go:noinline
func SimpleAs[T, U any](d x.Decoder[U]) Type[T] {
	return Type[T]{renamedTerm(nodeOrFault(d), (*T)(nil))}
}

// Mapped is text that fits the simple type base, and that the scalar d reads and writes.
//
//go:noinline
func Mapped[T, U any](base x.Decoder[U], d x.Decoder[T]) Type[T] {
	return Type[T]{mappedTerm(nodeOrFault(base), nodeOrFault(d))}
}

// Complex is a complex type or a group of elements: a struct that describe gives a [Sequence] or an
// [All], or an interface that it gives a [Choice]. The function is called on first use, with a blank
// value that serves only to name the fields, so such functions may refer to each other.
//
//go:noinline
func Complex[T any](describe func(*T) Part) Type[T] {
	return Type[T]{complexTerm(describe, *(*unsafe.Pointer)(unsafe.Pointer(&describe)))}
}

//go:noinline
func complexTerm(describe any, identity unsafe.Pointer) *structure.Term {
	t := reflect.TypeOf(describe).In(0).Elem()
	return &structure.Term{Kind: structure.Complex, Key: identity, Type: t, Describe: func(blank unsafe.Pointer) structure.Part {
		return reflect.ValueOf(describe).Call([]reflect.Value{reflect.NewAt(t, blank)})[0].Interface().(Part).built()
	}}
}

// Declared is the [Complex] that the [Schema] has for T, in a [GlobalType]. The compiler takes cubic
// time over functions that all refer to each other, so the elements of a large schema refer to types this way.
//
//go:noinline
func Declared[T any]() Type[T] { return Type[T]{declaredTerm((*T)(nil))} }

//go:noinline
func declaredTerm(nilPointer any) *structure.Term {
	return &structure.Term{Kind: structure.Declared, Type: reflect.TypeOf(nilPointer).Elem()}
}

// Element is a child element of the type t. Anything in it that t does not describe is an error.
//
//go:noinline
func Element[T any](name string, t Type[T]) Type[T] {
	return Type[T]{around(structure.Element, name, t.term)}
}

// Attribute is an attribute of the simple type t.
//
//go:noinline
func Attribute[T any](name string, t Type[T]) Type[T] {
	return Type[T]{around(structure.Attribute, name, t.term)}
}

// Derived is the type t for an element whose xsi:type is the given name, as a [Case].
//
//go:noinline
func Derived[T any](name string, t Type[T]) Type[T] {
	return Type[T]{around(structure.Derived, name, t.term)}
}

// Pointer is t behind a pointer, which is never nil.
//
//go:noinline
func Pointer[T any](t Type[T]) Type[*T] { return Type[*T]{around(structure.Pointer, "", t.term)} }

//go:noinline
func around(kind structure.TermKind, name string, inner *structure.Term) *structure.Term {
	return &structure.Term{Kind: kind, Name: name, Inner: inner}
}

// Nillable is the value of an element that may say xsi:nil="true".
type Nillable[T any] struct {
	// Value has only the element's attributes if it is nil.
	Value T
	Nil   bool
	// Attrs has the other xsi: attributes if T is a simple type. A struct keeps its own.
	Attrs []xml.Attr
}

// MayBeNil is the type t for an element that is nillable.
//
//go:noinline
func MayBeNil[T any](t Type[T]) Type[Nillable[T]] {
	return Type[Nillable[T]]{nillableTerm(t.term, (*Nillable[T])(nil))}
}

//go:noinline
func nillableTerm(inner *structure.Term, nilPointer any) *structure.Term {
	return &structure.Term{Kind: structure.Nillable, Inner: inner, Type: reflect.TypeOf(nilPointer).Elem()}
}

// Wildcard admits elements or attributes by their namespaces. No namespace is "".
type Wildcard struct {
	// Only, unless it is nil, lists all that are admitted. Except lists some that are not.
	Only, Except []string
	Process      Process
}

func (w Wildcard) built() structure.Wildcard {
	return structure.Wildcard{Only: w.Only, Except: w.Except, Process: structure.Process(w.Process)}
}

// Process says whether what a [Wildcard] admits is checked against the declarations of its [Schema].
type Process uint8

// The values of processContents.
const (
	Strict Process = iota // there must be a declaration
	Lax                   // it is checked if there is one
	Skip                  // nothing is checked
)

// Any is an element that w admits.
func Any(w Wildcard) Type[x.Node] {
	return Type[x.Node]{&structure.Term{Kind: structure.Any, Wildcard: w.built()}}
}

// AnyType is the type of an element that may hold anything. Its content is checked as under a [Lax] wildcard.
var AnyType Type[x.Node] = theAnyType

var theAnyType = Type[x.Node]{&structure.Term{Kind: structure.AnyType}}
