package derive

import (
	"encoding"
	"encoding/xml"
	"reflect"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// methods makes interfaces of pointers to one type, without reflection.
//
// It relies on an interface being two words: the first depends only on the dynamic type,
// and the second is the value itself if that is a pointer.
type methods[I any] struct{ table unsafe.Pointer }

// methodsOf returns the methods of *t as an I, and whether it has them.
func methodsOf[I any](t reflect.Type) (methods[I], bool) {
	sample, ok := reflect.Zero(reflect.PointerTo(t)).Interface().(I)
	return methods[I]{*(*unsafe.Pointer)(unsafe.Pointer(&sample))}, ok
}

// at returns p, which points to a value of the type, as an I.
func (m methods[I]) at(p unsafe.Pointer) I {
	words := [2]unsafe.Pointer{m.table, p}
	return *(*I)(unsafe.Pointer(&words))
}

func has[I any](t reflect.Type) bool { return reflect.PointerTo(t).Implements(reflect.TypeFor[I]()) }

// hasMethods reports whether t has its own way to read or write an element.
func hasMethods(t reflect.Type) bool {
	return has[xml.Unmarshaler](t) || has[xml.Marshaler](t) || has[encoding.TextUnmarshaler](t) || has[encoding.TextMarshaler](t)
}

// isMarshaler reports whether t's methods need more than a scalar. A type that writes itself
// as text but is read by its fields or items does too.
func isMarshaler(t reflect.Type) bool {
	return has[xml.Unmarshaler](t) || has[xml.Marshaler](t) ||
		has[encoding.TextMarshaler](t) && !has[encoding.TextUnmarshaler](t) && basicForm(t) == shape.Other && !isBytes(t)
}
