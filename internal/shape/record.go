package shape

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"
)

// Record returns a Struct or Sequence of type t, or a fault if two fields fill the same memory.
func Record(kind Kind, t *Type, fields []Field) Node {
	// Fields may overlap as long as what they fill does not: a merged Struct can cover the record.
	if _, clash := overlap(spans(nil, fields, 0, false)); clash {
		if s, clash := overlap(spans(nil, fields, 0, true)); clash {
			return Fault(t, "two fields go Into %s (OneOf reads alternatives into one field)",
				FieldName(t.Reflect, s.offset, s.typ.Reflect))
		}
	}
	return Node{Kind: kind, Type: t, Fields: fields}
}

type span struct {
	offset uintptr
	typ    *Type
}

func spans(all []span, fields []Field, base uintptr, deep bool) []span {
	all = slices.Grow(all, len(fields))
	for _, f := range fields {
		n := f.Node
		for deep && n.Inner != nil && n.Inner.Type == n.Type && n.Kind != Convert && n.Kind != Recursive {
			n = n.Inner
		}
		if deep && (n.Kind == Struct || n.Kind == Sequence) {
			all = spans(all, n.Fields, base+f.Offset, deep)
		} else if n.Type.Size > 0 {
			all = append(all, span{base + f.Offset, n.Type})
		}
	}
	return all
}

func overlap(all []span) (span, bool) {
	slices.SortFunc(all, func(a, b span) int { return cmp.Compare(a.offset, b.offset) })
	for i := 1; i < len(all); i++ {
		if all[i].offset < all[i-1].offset+all[i-1].typ.Size {
			return all[i], true
		}
	}
	return span{}, false
}

// FieldName spells the field of a record that has the given offset and type: "main.Person.Job.Title".
func FieldName(record reflect.Type, offset uintptr, field reflect.Type) string {
	name := record.String()
	for t := record; t != field && t.Kind() == reflect.Struct; {
		outer := t
		for f := range outer.Fields() {
			if f.Offset <= offset && offset < f.Offset+f.Type.Size() {
				name, t, offset = name+"."+f.Name, f.Type, offset-f.Offset
				break
			}
		}
		if t == outer {
			break
		}
	}
	return name
}

// Mention returns the first name in n, in brackets after a space, or "" if it has none.
func (n *Node) Mention() string {
	for ; n != nil && n.Kind != Recursive; n = n.Inner {
		if n.Kind.IsNamed() {
			return " (" + strconv.Quote(n.Name) + ")"
		}
	}
	return ""
}
