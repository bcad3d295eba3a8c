package derive

import (
	"reflect"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

func typeOf(t reflect.Type) *shape.Type { return shape.TypeFor(t) }

// entriesOf returns the Entries of the map type t, whose entries are structs of a key and a value.
func entriesOf(t, entry reflect.Type) shape.Entries {
	if t.Key() == stringType && t.Elem() == stringType {
		return shape.EntriesOf[string, string]{}
	}
	maps, _ := methodsOf[any](t)
	entries, _ := methodsOf[any](entry)
	return &mapEntries{maps, entries, typeOf(entry)}
}

type mapEntries struct {
	maps, entries methods[any]
	entry         *shape.Type
}

func (e *mapEntries) Insert(m, entry unsafe.Pointer) bool {
	to, from := reflect.ValueOf(e.maps.at(m)).Elem(), reflect.ValueOf(e.entries.at(entry)).Elem()
	if to.IsNil() {
		to.Set(reflect.MakeMap(to.Type()))
	}
	before := to.Len()
	to.SetMapIndex(from.Field(0), from.Field(1))
	return to.Len() > before
}

func (e *mapEntries) Has(m, entry unsafe.Pointer) bool {
	key := reflect.ValueOf(e.entries.at(entry)).Elem().Field(0)
	return reflect.ValueOf(e.maps.at(m)).Elem().MapIndex(key).IsValid()
}

func (e *mapEntries) List(m unsafe.Pointer) (unsafe.Pointer, int) {
	from := reflect.ValueOf(e.maps.at(m)).Elem()
	array, n := e.entry.NewArray(from.Len()), 0
	for it := from.MapRange(); it.Next(); n++ {
		to := reflect.ValueOf(e.entries.at(e.entry.At(array, n))).Elem()
		to.Field(0).SetIterKey(it)
		to.Field(1).SetIterValue(it)
	}
	return array, n
}
