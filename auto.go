package x

import (
	"reflect"
	"sync"

	"github.com/xmlcomb/x/internal/derive"
	"github.com/xmlcomb/x/internal/shape"
)

// Override replaces what [Auto] would derive for one type; see [Use].
type Override struct{ node *shape.Node }

// Use makes [Auto] describe every T by d: fields, items of lists, targets of pointers, and keys
// and values of maps. d is the inside of an element or, if it is a scalar, also an attribute's value.
func Use[T any](d Decoder[T]) Override { return Override{&d.d.or((*T)(nil)).node} }

// derived holds a *description for each type that Auto has described with no overrides.
var derived sync.Map

// Auto derives the description of an element's inside from T. Put [Child] around it for the root.
//
// A field with an xml tag means what it means to [encoding/xml], XMLName and the marshaler
// interfaces included. An exported field without one takes the child or the attribute of its
// name, whatever the letter case, hyphens and underscores, and is written as a child. A slice takes
// a child for each item, and a map's element holds <entry key="…"> children. Fields are optional
// unless tagged x:"required". A type or a tag that cannot work is an [ErrDefinition].
//
// What is inside an UnmarshalXML or MarshalXML method runs at the speed of encoding/xml. [Use] takes
// such a type over.
//
// Without overrides the description is derived once for each type. With them it is derived on
// each call, so keep the result. docs/auto.md has all the rules.
func Auto[T any](overrides ...Override) Decoder[T] {
	t := reflect.TypeFor[T]()
	if len(overrides) > 0 {
		return derivation[T](overrides)
	}
	d, known := derived.Load(t)
	if !known {
		d, _ = derived.LoadOrStore(t, derivation[T](nil).d)
	}
	return Decoder[T]{d.(*description)}
}

func derivation[T any](overrides []Override) Decoder[T] {
	t := shape.TypeOf[T]()
	nodes := []*shape.Node{&theTree.d.node}
	for i, o := range overrides {
		if o.node == nil {
			return Decoder[T]{faulty(typeOf((*T)(nil)), "override %d of Auto is the zero Override (Use makes one)", i+1)}
		}
		nodes = append(nodes, o.node)
	}
	return describe[T](derive.Describe(t.Reflect, nodes))
}
