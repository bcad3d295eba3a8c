// Package structure builds description trees from XML Schema's structures.
//
// Package xsd's typed vocabulary makes Terms and Parts, which are mere records of its calls, so that
// importing generated code costs next to nothing. The tree is built from them on first use.
// Package generate makes the same records with types made by reflection.
//
// Each pointer in a Part is to a field, of the Term's type, in the blank value that Describe was given.
package structure

import (
	"reflect"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// TermKind says which fields of a Term count.
type TermKind uint8

// The kinds of Term. Each comment lists the fields in use.
const (
	Simple    TermKind = iota // Key, Node
	Complex                   // Key, Type, Describe
	Declared                  // Type
	Element                   // Name, Inner
	Attribute                 // Name, Inner
	Derived                   // Name, Inner
	Nillable                  // Type, whose fields are those of xsd.Nillable; Inner
	Pointer                   // Inner
	Any                       // Wildcard
	AnyType
)

// Term describes the values of one Go type.
type Term struct {
	Kind     TermKind
	Name     string
	Inner    *Term
	Wildcard Wildcard
	Type     reflect.Type
	// Key is comparable, and equal for Terms that describe the same thing.
	Key      any
	Node     func() *shape.Node
	Describe func(blank unsafe.Pointer) Part
}

// PartKind says which fields of a Part count.
type PartKind uint8

// The kinds of Part. Each comment lists the fields in use.
const (
	NoPart   PartKind = iota
	Sequence          // Parts
	All               // Parts
	Choice            // Field; Parts, each a Case
	Case              // Term
	One               // Field, Term
	Optional          // Field, Term
	OrZero            // Field, Term
	Repeated          // Field, Term, Min, Max

	OtherAttrs   // Field
	Order        // Field
	Texts        // Field
	AnyAttribute // Wildcard
)

// Part is all or some of a complex type's description.
type Part struct {
	Kind     PartKind
	Field    unsafe.Pointer
	Term     *Term
	Min, Max int
	Parts    []Part
	Wildcard Wildcard
}

// Process says how far the content under a wildcard is checked.
type Process uint8

// The values of processContents.
const (
	Strict Process = iota
	Lax
	Skip
)

// Wildcard is xsd.Wildcard.
type Wildcard struct {
	Only, Except []string
	Process      Process
}

func (w Wildcard) admits(space string) bool {
	return (w.Only == nil || slices.Contains(w.Only, space)) && !slices.Contains(w.Except, space)
}

// Builtins has XML Schema's simple types by their local names. Package xsd sets it.
var Builtins func() map[string]*shape.Node
