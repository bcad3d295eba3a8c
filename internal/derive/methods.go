package derive

import (
	"encoding"
	"encoding/xml"
	"reflect"
	"unsafe"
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

// readsItself and writesItself report whether t has its own way to read or write an element.
func readsItself(t reflect.Type) bool {
	return has[xml.Unmarshaler](t) || has[encoding.TextUnmarshaler](t)
}

func writesItself(t reflect.Type) bool {
	return has[xml.Marshaler](t) || has[encoding.TextMarshaler](t)
}

// hasMethods reports whether t has a method that matters to d.
func (d *deriver) hasMethods(t reflect.Type) bool {
	return readsItself(t) || !d.exact && writesItself(t)
}

// needsElementMethods reports whether t's methods need more than a scalar. A type that writes
// itself as text but is read by its fields or items does too.
func (d *deriver) needsElementMethods(t reflect.Type) bool {
	if d.exact {
		return has[xml.Unmarshaler](t)
	}
	return has[xml.Unmarshaler](t) || has[xml.Marshaler](t) || writesItself(t) && !readsItself(t) && !isBasic(t)
}
