package shape

import (
	"reflect"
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

// Rule adapts a function to a Node's Rule.
func Rule[T any](f func(T) error) func(unsafe.Pointer) error {
	return func(p unsafe.Pointer) error { return f(*(*T)(p)) }
}

// ValueOf returns a private copy of v, for a Default.
func ValueOf[T any](t *Type, v T) unsafe.Pointer {
	p := t.New()
	t.CopyDeep(p, unsafe.Pointer(&v))
	return p
}

// AsOf returns inner, a description of T, as an alternative of the interface I.
func AsOf[I, T any](inner *Node) Node {
	t := TypeOf[I]()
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
	return Node{
		Kind: As, Type: t, Inner: inner,
		Read: func(dst, src unsafe.Pointer) error {
			*(*I)(dst), _ = any(*(*T)(src)).(I)
			return nil
		},
		Write: func(dst, src unsafe.Pointer) error {
			v, ok := any(*(*I)(src)).(T)
			if !ok {
				return ErrOtherType
			}
			*(*T)(dst) = v
			return nil
		},
		Dynamic: func(p unsafe.Pointer) reflect.Type { return reflect.TypeOf(*(*I)(p)) },
	}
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
		Kind: Map, Type: TypeOf[map[K]V](), Max: -1, Entries: EntriesOf[K, V]{},
		Inner: &Node{Kind: Child, Type: t, Name: name, Inner: entry},
	}
}

// OffsetIn returns where a field of the given size lies in *record, if it does.
func OffsetIn[T any](record *T, field unsafe.Pointer, size uintptr) (uintptr, bool) {
	if size == 0 {
		return 0, true
	}
	offset := uintptr(field) - uintptr(unsafe.Pointer(record))
	return offset, offset < unsafe.Sizeof(*record) && size <= unsafe.Sizeof(*record)-offset
}

// Of returns the Node of an x.Decoder, or nil for the zero one. It relies on the Decoder's
// only field being a pointer to a struct that begins with its Node.
func Of[D any](decoder D) *Node { return *(**Node)(unsafe.Pointer(&decoder)) }
