package derive

import (
	"encoding/xml"
	"fmt"
	"reflect"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

var nothingType = reflect.TypeFor[struct{}]()

// elementName describes the XMLName of a struct, if it has one.
func (d *deriver) elementName(u usage, label string) (shape.Field, bool) {
	f, found := u.FieldByName(xmlName)
	if !found || f.Tag.Get("xml") == "-" {
		return shape.Field{}, false
	}
	d.field = label + "." + xmlName
	t, err := parseTag(f)
	if err != nil {
		d.fail(f.Type, "%v", err)
	}
	// As in encoding/xml, an embedded struct lends its tag, but its field is not filled.
	kept := len(f.Index) == 1 && f.Type == nameType
	field := shape.Field{Name: xmlName}
	if kept {
		field.Offset = f.Offset
	}
	switch {
	case t.name != "" && u.nameFits && kept:
		field.Node = split(ownName(t.name), fixedName(t.space, t.name, kept))
	case t.name != "" && u.nameFits:
		field.Node = split(leaf(shape.Struct, nothingType), fixedName(t.space, t.name, kept))
	case t.name != "":
		field.Node = fixedName(t.space, t.name, kept)
	case kept:
		field.Node = ownName(u.name)
	}
	return field, field.Node != nil
}

// ownName describes the element's name. A zero one is written as fallback.
func ownName(fallback string) *shape.Node {
	return &shape.Node{Kind: shape.FullName, Type: typeOf(nameType), Name: fallback}
}

// writtenName names the element on writing, and keeps nothing on reading.
func writtenName(name string) *shape.Node {
	n := wrap(shape.Convert, nothingType, ownName(name))
	n.Read = func(_, _ unsafe.Pointer) error { return nil }
	n.Write = n.Read
	return n
}

// fixedName describes a name that the element must have. Its value is an xml.Name if it is kept.
func fixedName(space, name string, kept bool) *shape.Node {
	n := writtenName(name)
	n.Inner.Text = space
	// Style and IgnoreCase may have changed the spelling.
	want := plan.Name{Local: localPart(name)}
	n.Read = func(dst, src unsafe.Pointer) error {
		found := *(*xml.Name)(src)
		switch {
		case found.Local == "":
			return fmt.Errorf("Auto describes the inside of <%s>: put Child(%q, …) around it", name, name) //nolint:staticcheck // Auto is a name
		case found.Local != want.Local && !want.Resembles([]byte(found.Local), true):
			return fmt.Errorf("found <%s>, but XMLName expects <%s>", found.Local, name)
		case space != "" && found.Space != space:
			return fmt.Errorf("found <%s> in the namespace %q, but XMLName expects %q", found.Local, found.Space, space)
		case kept:
			*(*xml.Name)(dst) = found
		}
		return nil
	}
	if kept {
		n.Type = typeOf(nameType)
		n.Write = func(dst, src unsafe.Pointer) error {
			given := (*xml.Name)(src)
			if space == "" && given.Space != "" {
				*(*xml.Name)(dst) = xml.Name{Space: given.Space, Local: name}
			}
			return nil
		}
	}
	return n
}

// anyChild describes a child of any name, which is written as u.name unless its value names it.
func (d *deriver) anyChild(u usage) *shape.Node {
	inside := d.inside(u)
	switch t := pointee(u.Type); {
	case d.overrides[u.Type] != nil && isChoiceOfChildren(inside):
		return inside
	case d.overrides[u.Type] == nil && d.overrides[t] == nil && d.namesItself(t), holdsName(inside):
	default:
		inside = &shape.Node{Kind: shape.Struct, Type: inside.Type, Fields: []shape.Field{{Node: writtenName(u.name)}, {Node: inside}}}
	}
	return around(shape.Child, plan.Wildcard, inside)
}

// namesItself reports whether the derived description of t says what its element is called.
func (d *deriver) namesItself(t reflect.Type) bool {
	if t == nameType || d.needsElementMethods(t) || t.Kind() == reflect.Interface {
		return true
	}
	if t.Kind() != reflect.Struct || d.hasMethods(t) {
		return false
	}
	f, found := t.FieldByName(xmlName)
	_, fixed := nameTag(t)
	return fixed || found && len(f.Index) == 1 && f.Type == nameType && f.Tag.Get("xml") != "-"
}

// holdsName reports whether a description takes the name of its element.
func holdsName(n *shape.Node) bool {
	return reaches(n, nil, func(k shape.Kind) bool { return k == shape.OwnName || k == shape.FullName || k == shape.Tree })
}

// isChoiceOfChildren reports whether n is a OneOf whose alternatives bring their own elements.
func isChoiceOfChildren(n *shape.Node) bool {
	for n.Kind.IsTuning() && n.Inner != nil && n.Inner.Kind != shape.Recursive {
		n = n.Inner
	}
	return n.Kind == shape.OneOf && slices.ContainsFunc(n.Fields, func(f shape.Field) bool {
		alternative := f.Node
		for alternative.Kind.Wraps() && alternative.Kind != shape.Nillable {
			alternative = alternative.Inner
		}
		return alternative.Kind == shape.Child
	})
}

// reaches reports whether n has a part of a wanted kind in its own element.
func reaches(n *shape.Node, entered []*shape.Node, wanted func(shape.Kind) bool) bool {
	switch {
	case n == nil || slices.Contains(entered, n) || n.Kind.IsNamed():
		return false
	case wanted(n.Kind):
		return true
	}
	entered = append(entered, n)
	return reaches(n.Inner, entered, wanted) ||
		slices.ContainsFunc(n.Fields, func(f shape.Field) bool { return reaches(f.Node, entered, wanted) })
}
