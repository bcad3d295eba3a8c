package derive

import (
	"reflect"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/shape"
)

// children describes a field that takes a child, or a list of them.
func (d *deriver) children(m *member) *shape.Node {
	child := func(t reflect.Type) *shape.Node {
		if m.mode == asAnyChild {
			return d.anyChild(usage{t, true, m.name})
		}
		u := usage{Type: t, tagged: m.tagged}
		if strings.Contains(m.name, ":") {
			u.name = m.name
		}
		return with(shape.Habits{LooseName: !m.tagged, OrAttr: !m.tagged}, around(shape.Child, m.pattern(), d.inside(u)))
	}
	var n *shape.Node
	switch t := m.Type; {
	case d.isList(t):
		n = list(t, child(t.Elem()), m.required)
	case d.isPointer(t) && d.isList(t.Elem()):
		n = d.single(m, func(t reflect.Type) *shape.Node { return list(t, child(t.Elem()), m.required) })
	case m.tagged:
		n = around(shape.Last, "", d.single(m, child))
	default:
		n = d.single(m, child)
	}
	for _, parent := range slices.Backward(m.parents) {
		n = around(shape.Path, inAnySpace(parent), n)
	}
	return n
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
		return m.omitEmpty || !hasMethods(m.Type)
	case kind == reflect.Array:
		// XML cannot hold bytes that are zero.
		return !hasMethods(m.Type)
	default:
		return m.omitEmpty && kind != reflect.Struct
	}
}

func (d *deriver) attr(m *member) *shape.Node {
	if prefix, ok := m.declares(); ok {
		return d.declaration(m, prefix)
	}
	if d.needsWholeAttr(m.Type) {
		return d.wholeAttr(m)
	}
	return around(shape.Last, "", d.single(m, func(t reflect.Type) *shape.Node {
		return around(shape.Attr, m.pattern(), d.needScalar(usage{Type: t, tagged: true}, "an attribute"))
	}))
}

func (d *deriver) declaration(m *member, prefix string) *shape.Node {
	if m.Type.Kind() != reflect.String || m.required {
		return d.fail(m.Type, "a namespace declaration must be a string, and cannot be required")
	}
	return &shape.Node{Kind: shape.Declaration, Type: typeOf(m.Type), Name: prefix}
}

func (d *deriver) text(m *member) *shape.Node {
	if !d.isPointer(m.Type) {
		return d.needScalar(usage{Type: m.Type, tagged: true}, "text")
	}
	return textPointer(m.Type, d.needScalar(usage{Type: m.Type.Elem()}, "text"))
}

// verbatim fits a description of a string to a field that is a string or bytes.
func (d *deriver) verbatim(m *member, text *shape.Node) *shape.Node {
	switch t := m.Type; {
	case t.Kind() == reflect.String:
		text.Type = typeOf(t)
		return text
	case t.Kind() == reflect.Slice && isBytes(t):
		return byteSlice(t, text)
	}
	return d.fail(m.Type, "the option %s needs a string or []byte, not %s", m.mode, m.Type)
}
