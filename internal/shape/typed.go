package shape

import (
	"reflect"
	"sync"
	"unsafe"
)

// This file adapts typed values and functions to the untyped fields of a Node.

// Converter adapts a function to a Node's Read or Write.
func Converter[From, To any](f func(From) (To, error)) func(dst, src unsafe.Pointer) error {
	if f == nil {
		return nil
	}
	return func(dst, src unsafe.Pointer) error {
		v, err := f(*(*From)(src))
		if err == nil {
			*(*To)(dst) = v
		}
		return err
	}
}

// AsOf returns inner as an alternative of the interface t. box and unbox move a value into and out of one.
func AsOf(t *Type, inner *Node, box, unbox func(dst, src unsafe.Pointer) error) Node {
	if t.Reflect.Kind() != reflect.Interface {
		return Fault(t, "As needs an interface, not %s (Convert changes to other types)", t.Reflect)
	}
	if concrete := inner.Type.Reflect; !concrete.Implements(t.Reflect) {
		remedy := ""
		if reflect.PointerTo(concrete).Implements(t.Reflect) {
			remedy = " (a pointer to it does: put Ptr inside As)"
		}
		return Fault(t, "As: %s does not implement %s%s", concrete, t.Reflect, remedy)
	}
	return Node{Kind: As, Type: t, Inner: inner, Read: box, Write: unbox}
}

// Box is the Read of an As of the interface I and the type T.
func Box[I, T any](dst, src unsafe.Pointer) error {
	*(*I)(dst), _ = any(*(*T)(src)).(I)
	return nil
}

// Unbox is the Write of an As of the interface I and the type T.
func Unbox[I, T any](dst, src unsafe.Pointer) error {
	v, ok := any(*(*I)(src)).(T)
	if !ok {
		return ErrOtherType
	}
	*(*T)(dst) = v
	return nil
}

// Dynamic returns the dynamic type of the value of an As, or nil if it has none.
func (n *Node) Dynamic(src unsafe.Pointer) reflect.Type {
	if v := n.Type.ValueAt(src); !v.IsNil() {
		return v.Elem().Type()
	}
	return nil
}

// MapOf returns the map whose entries are the children of the given name.
func MapOf[K comparable, V any](name string, key, value *Node) Node {
	var blank Entry[K, V]
	t := TypeOf[Entry[K, V]]()
	entry := &Node{Kind: Struct, Type: t, Fields: []Field{
		{Node: key, Name: "Key"},
		{Node: value, Name: "Value", Offset: unsafe.Offsetof(blank.Value)},
	}}
	return Node{
		Kind: Map, Type: TypeFor(reflect.TypeFor[map[K]V]()), Max: -1, Entries: EntriesOf[K, V]{},
		Inner: &Node{Kind: Child, Type: t, Name: name, Inner: entry},
	}
}

// OffsetOf returns where a field of the given size lies in a record of type t, if it does.
func (t *Type) OffsetOf(record, field unsafe.Pointer, size uintptr) (uintptr, bool) {
	if size == 0 {
		return 0, true
	}
	offset := uintptr(field) - uintptr(record)
	return offset, offset < t.Size && size <= t.Size-offset
}

// Of returns the Node of an x.Decoder, or nil for the zero one. It relies on the Decoder's
// only field being a pointer to a struct that begins with its Node.
func Of[D any](decoder D) *Node {
	n := *(**Node)(unsafe.Pointer(&decoder))
	if n != nil && n.Built != nil {
		return n.Built()
	}
	return n
}

// Describe returns the pointer that an x.Decoder of n holds. Package x sets it.
var Describe func(n Node) *Node

// DecoderOf returns the x.Decoder of n, whose Type must be that of the Decoder's values.
func DecoderOf[D any](n Node) D {
	held := Describe(n)
	return *(*D)(unsafe.Pointer(&held))
}

// Lazy returns a Node for DecoderOf that stands for what build returns, and calls it on first use.
func Lazy(build func() Node) Node {
	return Node{Built: sync.OnceValue(func() *Node { return Describe(build()) })}
}
