package derive

import (
	"fmt"
	"reflect"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// isList reports whether a field of type t takes a child for each of its items.
func (d *deriver) isList(t reflect.Type) bool {
	return (t.Kind() == reflect.Slice || t.Kind() == reflect.Array) && !isBytes(t) && d.overrides[t] == nil && !d.hasMethods(t)
}

// list describes a slice or an array of the given children. An array has all its items or none.
func list(t reflect.Type, child *shape.Node, required bool) *shape.Node {
	many := &shape.Node{Kind: shape.Many, Inner: child, Max: -1}
	if required {
		many.Min = 1
	}
	if t.Kind() == reflect.Slice {
		many.Type = typeOf(t)
		return many
	}
	item, length := child.Type, t.Len()
	many.Type, many.Min, many.Max = typeOf(reflect.SliceOf(t.Elem())), many.Min*length, length
	n := wrap(shape.Convert, t, many)
	n.Read = func(dst, src unsafe.Pointer) error {
		items := (*shape.Slice)(src)
		if items.Len != 0 && items.Len != length {
			return fmt.Errorf("found %d items for a %s", items.Len, t)
		}
		item.Copy(dst, items.Data, items.Len)
		return nil
	}
	n.Write = func(dst, src unsafe.Pointer) error {
		*(*shape.Slice)(dst) = shape.Slice{Data: src, Len: length, Cap: length}
		return nil
	}
	return n
}

// entries describes a map as <entry key="…">value</entry> children.
func (d *deriver) entries(u usage) *shape.Node {
	name := "entry"
	if own, named := nameTag(u.Elem()); named && d.overrides[pointee(u.Elem())] == nil {
		name = own.name
	}
	key := with(shape.Habits{LooseName: true}, around(shape.Attr, "key", d.needScalar(usage{Type: u.Key()}, "a map's key")))
	value := d.inside(usage{Type: u.Elem(), tagged: u.tagged, name: name})
	t := reflect.StructOf([]reflect.StructField{{Name: "Key", Type: u.Key()}, {Name: "Value", Type: u.Elem()}})
	entry := leaf(shape.Struct, t)
	entry.Fields = []shape.Field{{Node: key, Name: "Key"}, {Node: value, Name: "Value", Offset: t.Field(1).Offset}}
	n := wrap(shape.Map, u.Type, with(shape.Habits{LooseName: true}, around(shape.Child, name, entry)))
	n.Max, n.Entries = -1, entriesOf(u.Type, t)
	return n
}
