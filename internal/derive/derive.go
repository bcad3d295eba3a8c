// Package derive describes Go types by reflection, for Auto. It yields the Nodes that the
// combinators would, so the types are looked at once and never while a document is read.
//
// A type with UnmarshalXML is read by that method, and one with MarshalXML written by that. Where
// the two directions need different Nodes, the one for reading has the other as its Written.
//
// Its uses of unsafe.Pointer keep package shape's invariant: the pointer that goes with a Node
// points to a value of that Node's type.
package derive

import (
	"encoding/xml"
	"fmt"
	"reflect"
	"strings"

	"github.com/xmlcomb/x/internal/shape"
)

// Describe returns the description of an element's inside for values of type t.
// Each override describes its own type, wherever that occurs; a later one beats an earlier.
func Describe(t reflect.Type, overrides []*shape.Node) shape.Node {
	d := deriver{overrides: make(map[reflect.Type]*shape.Node), known: make(map[usage]*knot), field: t.String()}
	for _, n := range overrides {
		d.overrides[n.Type.Reflect] = n
	}
	n := d.inside(usage{Type: t, name: typeName(t)})
	if d.fault != "" {
		return shape.Fault(n.Type, "Auto: %s", d.fault)
	}
	return *n
}

type deriver struct {
	overrides map[reflect.Type]*shape.Node
	known     map[usage]*knot
	// field is what is being described, and fault the first thing that could not be.
	field, fault string
	// exact is set in a deriver whose Nodes only read, and read just what encoding/xml would;
	// see exactly. twin is that deriver, once an ordinary one has needed it.
	exact bool
	twin  *deriver
}

// usage is a type and what its description depends on.
type usage struct {
	reflect.Type
	// tagged asks for the scalars of encoding/xml.
	tagged bool
	// name is the element's name on writing, where neither its parent nor its value gives one.
	name string
	// nameFits is whether the parent takes only elements that the type's XMLName allows.
	nameFits bool
}

func (u usage) elem() usage {
	u.Type = u.Elem()
	return u
}

// knot ties a description that may lead back to itself.
type knot struct {
	self, finished *shape.Node
	looped         bool
}

var (
	nameType = reflect.TypeFor[xml.Name]()
	attrType = reflect.TypeFor[xml.Attr]()
)

// fail records a fault in the current field, and returns a stand-in of type t.
func (d *deriver) fail(t reflect.Type, format string, args ...any) *shape.Node {
	if d.fault == "" {
		d.fault = d.field + ": " + fmt.Sprintf(format, args...)
	}
	return leaf(shape.Faulty, t)
}

// inside describes the inside of an element that holds one value.
func (d *deriver) inside(u usage) *shape.Node {
	if n := d.overrides[u.Type]; n != nil {
		return n
	}
	k := d.known[u]
	switch {
	case k == nil:
	case k.finished != nil:
		return k.finished
	default:
		k.looped = true
		return k.self
	}
	k = &knot{self: leaf(shape.Recursive, u.Type)}
	d.known[u] = k
	k.finished = d.build(u)
	if k.looped {
		k.self.Inner, k.finished = k.finished, k.self
	}
	return k.finished
}

func (d *deriver) build(u usage) *shape.Node {
	if d.needsElementMethods(u.Type) {
		return d.byMethods(u)
	}
	if n := d.scalar(u); n != nil {
		return d.textElement(u, n)
	}
	switch kind := u.Kind(); {
	case u.Type == nameType:
		return ownName(u.name)
	case kind == reflect.Struct:
		return d.record(u)
	case d.exact && (kind != reflect.Pointer || u.Elem().Kind() == reflect.Pointer):
		return d.inexact(u.Type)
	case kind == reflect.Pointer && pointee(u.Type).Kind() != reflect.Pointer:
		return wrap(shape.Ptr, u.Type, d.inside(u.elem()))
	case kind == reflect.Slice || kind == reflect.Array:
		return list(u.Type, d.anyChild(usage{Type: u.Elem(), tagged: u.tagged, name: typeName(u.Elem())}), false)
	case kind == reflect.Map:
		return d.entries(u)
	case kind == reflect.Interface && u.tagged:
		return handOf(u)
	case kind == reflect.Interface:
		return d.fail(u.Type, unknownType, u.Type)
	}
	return d.fail(u.Type, "%s has no form in XML (Use gives it one; `xml:\"-\"` leaves a field out)", u.Type)
}

const unknownType = "a document cannot say what type a %s holds (Use with OneOf and As lists them; `xml:\"-\"` leaves a field out)"

// longestChain is how many pointers in a row are followed before they are taken for a ring.
const longestChain = 100

// pointee returns what t leads to through any pointers. It is a pointer only if they form a ring.
func pointee(t reflect.Type) reflect.Type {
	for i := 0; t.Kind() == reflect.Pointer && i < longestChain; i++ {
		t = t.Elem()
	}
	return t
}

// typeName returns the name for an element that is known only by its type.
func typeName(t reflect.Type) string {
	t = pointee(t)
	name, _, _ := strings.Cut(t.Name(), "[")
	if name == "" || t.PkgPath() == "" {
		return "item"
	}
	return name
}

func leaf(kind shape.Kind, t reflect.Type) *shape.Node {
	return &shape.Node{Kind: kind, Type: typeOf(t)}
}

func wrap(kind shape.Kind, t reflect.Type, inner *shape.Node) *shape.Node {
	return &shape.Node{Kind: kind, Type: typeOf(t), Inner: inner}
}

// around returns a Node of inner's type.
func around(kind shape.Kind, name string, inner *shape.Node) *shape.Node {
	return &shape.Node{Kind: kind, Type: inner.Type, Name: name, Inner: inner}
}

// builtin returns the scalar of a Form.
func builtin(form shape.Form, t reflect.Type) *shape.Node { return new(shape.Builtin(form, typeOf(t))) }

// with gives its habits to a Node that is still being built.
func with(habits shape.Habits, n *shape.Node) *shape.Node {
	n.Habits = habits
	return n
}

// split returns the description that reads as one Node and writes as another.
func split(read, written *shape.Node) *shape.Node {
	n := *read
	n.Written = written
	return &n
}
