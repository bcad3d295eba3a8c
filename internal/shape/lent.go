package shape

import (
	"encoding"
	"encoding/xml"
	"reflect"
	"slices"
)

// A method with a pointer receiver may keep the address that it is called on. Memory that such a
// method has seen is lent: it belongs to the user from then on, and is never cleared or reused.

var lendingInterfaces = [...]reflect.Type{
	reflect.TypeFor[xml.Unmarshaler](), reflect.TypeFor[xml.UnmarshalerAttr](), reflect.TypeFor[encoding.TextUnmarshaler](),
	reflect.TypeFor[xml.Marshaler](), reflect.TypeFor[xml.MarshalerAttr](), reflect.TypeFor[encoding.TextMarshaler](),
}

// isLent reports whether a value of type t holds, in place, something with such a method.
func isLent(t reflect.Type) bool {
	if t == timeType {
		return false
	}
	pointer := reflect.PointerTo(t)
	for _, methods := range lendingInterfaces {
		if pointer.Implements(methods) && !t.Implements(methods) {
			return true
		}
	}
	if t.Kind() == reflect.Array {
		return isLent(t.Elem())
	}
	return t.Kind() == reflect.Struct && slices.ContainsFunc(members(t), func(m member) bool { return isLent(m.typ) })
}

// Lends reports whether reading by n may call a method on an address inside its value. It is
// more exact than Type.Lent, as a type's methods count only where the description uses them.
func (n *Node) Lends() bool { return n.lends(nil) }

func (n *Node) lends(entered []*Node) bool {
	if n == nil || !n.Type.Lent || slices.Contains(entered, n) {
		return false
	}
	switch n.Kind {
	case Atomic:
		return n.Scalar.RunsUserCode
	case Custom, Convert:
		return true
	case Struct, Sequence, OneOf:
		return slices.ContainsFunc(n.Fields, func(f Field) bool { return f.Node.lends(entered) })
	case Recursive:
		return n.Inner.lends(append(entered, n))
	default:
		return n.Inner != nil && n.Inner.Type == n.Type && n.Inner.lends(entered)
	}
}
