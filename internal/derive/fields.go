package derive

import (
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// children describes a field that takes a child, or a list of them.
func (d *deriver) children(m *member) *shape.Node {
	n := d.occurrences(m, d)
	t := pointee(m.Type)
	if t.Kind() == reflect.Slice && !isBytes(t) && m.mode == asChild && d.needsElementMethods(t) && !readsItself(t) &&
		d.overrides[t] == nil && d.overrides[m.Type] == nil {
		// The method writes the whole list, but each child is read as one item.
		n = d.exactly(n, func(items *deriver) *shape.Node { return d.occurrences(m, items) })
	}
	for _, parent := range slices.Backward(m.parents) {
		n = with(shape.Habits{Untuned: d.exact}, around(shape.Path, inAnySpace(parent), n))
	}
	return n
}

// occurrences is children without the wrappers. types describes the field's type.
func (d *deriver) occurrences(m *member, types *deriver) *shape.Node {
	child := func(t reflect.Type) *shape.Node { return d.child(m, t, types) }
	items := func(t reflect.Type) *shape.Node {
		if types.exact && t.Kind() == reflect.Array {
			return types.inexact(t)
		}
		return list(t, child(t.Elem()), m.required)
	}
	switch t := m.Type; {
	case types.isList(t):
		return items(t)
	case d.isPointer(t) && types.isList(t.Elem()):
		return d.single(m, items)
	case m.tagged:
		return around(shape.Last, "", d.single(m, child))
	}
	return d.single(m, child)
}

// child describes one child of a field, which holds a value of type t.
func (d *deriver) child(m *member, t reflect.Type, types *deriver) *shape.Node {
	if m.mode == asAnyChild {
		n := types.anyChild(usage{Type: t, tagged: true, name: m.name})
		if d.exact {
			n.Untuned = true
		}
		return n
	}
	u := usage{Type: t, tagged: m.tagged || types.exact}
	u.nameFits = m.own.name != "" && !m.isMisnamed() && (m.own.space == "" || m.own.space == m.space && m.tagged)
	if strings.Contains(m.name, ":") {
		u.name = m.name
	}
	inside := types.inside(u)
	if m.isMisnamed() {
		refusal := wrap(shape.Convert, t, leaf(shape.Struct, nothingType))
		refusal.Write = func(_, _ unsafe.Pointer) error { return m.misnaming() }
		inside = &shape.Node{Kind: shape.Struct, Type: inside.Type, Fields: []shape.Field{{Node: inside}}, Written: refusal}
	}
	habits := shape.Habits{LooseName: !m.tagged, OrAttr: !m.tagged, Unprefixed: m.tagged, Untuned: d.exact}
	return with(habits, around(shape.Child, m.pattern(), inside))
}

// isPointer reports whether t is a pointer that no override describes.
func (d *deriver) isPointer(t reflect.Type) bool {
	return t.Kind() == reflect.Pointer && d.overrides[t] == nil
}

// single describes a field that is one child or attribute, which part describes for a given type.
func (d *deriver) single(m *member, part func(reflect.Type) *shape.Node) *shape.Node {
	switch t := m.Type; {
	case d.isPointer(t) && m.required:
		return wrap(shape.Ptr, t, part(t.Elem()))
	case d.isPointer(t):
		return wrap(shape.Optional, t, part(t.Elem()))
	case m.required:
		return part(t)
	default:
		return with(shape.Habits{WritesZero: !d.omitsZero(m)}, around(shape.OrZero, "", part(t)))
	}
}

// omitsZero reports whether a field's zero value is left out on writing.
func (d *deriver) omitsZero(m *member) bool {
	override := d.overrides[m.Type]
	switch kind := m.Type.Kind(); {
	case kind == reflect.Pointer || kind == reflect.Interface || override != nil && override.Kind == shape.Tree:
		return true
	case override != nil:
		return m.omitEmpty
	case kind == reflect.Map:
		return m.omitEmpty || !d.hasMethods(m.Type)
	case kind == reflect.Array:
		// XML cannot hold bytes that are zero.
		return !d.hasMethods(m.Type)
	default:
		return m.omitEmpty && kind != reflect.Struct
	}
}

func (d *deriver) text(m *member) *shape.Node {
	if !d.isPointer(m.Type) {
		return d.needScalar(usage{Type: m.Type, tagged: true}, "text")
	}
	target := m.Type.Elem()
	// encoding/xml would call UnmarshalText on nil, so it does not say whether the text is trimmed.
	text := d.needScalar(usage{Type: target, tagged: !readsItself(target) || target == timeType}, "text")
	if target == durationType && d.overrides[target] == nil {
		// Stored documents have XML Schema's form here.
		text = split(duration(), text)
	}
	return textPointer(m.Type, text)
}

// verbatim fits a description of a string to a field that is a string, a pointer to one, or bytes.
func (d *deriver) verbatim(m *member, text *shape.Node) *shape.Node {
	switch t := m.Type; {
	case t.Kind() == reflect.String:
		text.Type = typeOf(t)
		return text
	case t.Kind() == reflect.Slice && isBytes(t):
		return byteSlice(t, text)
	case t == stringPointerType && !d.exact:
		return stringPointer(text)
	}
	return d.fail(m.Type, "the option %s needs a string, *string or []byte, not %s", m.mode, m.Type)
}
