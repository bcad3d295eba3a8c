package derive

import (
	"encoding"
	"encoding/xml"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// This file describes the fields that take attributes.

var attrsType = reflect.TypeFor[[]xml.Attr]()

func (d *deriver) attr(m *member) *shape.Node {
	if prefix, ok := m.declares(); ok {
		return d.declaration(m, prefix)
	}
	if d.needsWholeAttr(m.Type) {
		return d.wholeAttr(m)
	}
	return around(shape.Last, "", d.single(m, func(t reflect.Type) *shape.Node {
		return d.named(m, d.needScalar(usage{Type: t, tagged: true}, "an attribute"))
	}))
}

// named returns the attribute of a field, which the scalar reads.
func (d *deriver) named(m *member, scalar *shape.Node) *shape.Node {
	// To encoding/xml, xmlns:p is an attribute p in some namespace. Only text can be meant to take it.
	t := pointee(m.Type)
	takesText := t.Kind() == reflect.String || t == attrType || has[xml.UnmarshalerAttr](t)
	orDeclaration := takesText && m.space == "" && !strings.Contains(m.name, ":") && d.overrides[t] == nil
	return with(shape.Habits{OrDeclaration: orDeclaration, Untuned: d.exact}, around(shape.Attr, m.pattern(), scalar))
}

// needsWholeAttr reports whether an attribute of type t is more than a scalar.
func (d *deriver) needsWholeAttr(t reflect.Type) bool {
	if d.isPointer(t) {
		t = t.Elem()
	}
	isTextual := has[encoding.TextUnmarshaler](t) && has[encoding.TextMarshaler](t)
	isList := t.Kind() == reflect.Slice && !isBytes(t) && !isTextual
	return d.overrides[t] == nil && (t == attrType || hasAttrMethods(t) || isList || t.Kind() == reflect.Interface || t.Kind() == reflect.Pointer)
}

// wholeAttr describes a named attribute whose value sees the name, and may change it or decline to be written.
func (d *deriver) wholeAttr(m *member) *shape.Node {
	codec := d.attrCodec(m.Type)
	s := &shape.Scalar{ReadsEmpty: true, KeepsSpace: true, Lossy: true, RunsUserCode: true, Continues: true}
	s.ParseIn = func(r shape.Reading, dst unsafe.Pointer, text []byte) error {
		name := r.(shape.AttrNamer).AttrName()
		if name.Space == scan.XMLNSSpace {
			name.Space = "xmlns"
		}
		if err := codec.read(dst, xml.Attr{Name: name, Value: r.Keep(text)}); err != nil {
			return shape.Refusal{Err: err}
		}
		return nil
	}
	n := d.named(m, new(s.For(typeOf(m.Type))))
	if !m.required {
		n = around(shape.OrZero, "", n)
	}
	return split(around(shape.Last, "", n), d.writtenAttr(m, codec))
}

// attrChoice is what a field writes: a value under the field's name, or an attribute of its own naming.
type attrChoice struct {
	value   *string
	renamed []xml.Attr
}

// writtenAttr describes the writing half of a wholeAttr. It can read too, so that xtest can make its values.
func (d *deriver) writtenAttr(m *member, codec attrCodec) *shape.Node {
	choice := leaf(shape.Struct, reflect.TypeFor[attrChoice]())
	choice.Fields = []shape.Field{
		{Node: wrap(shape.Optional, stringPointerType, around(shape.Attr, m.pattern(), builtin(shape.String, stringType)))},
		{Node: spelledAttrs(""), Offset: unsafe.Offsetof(attrChoice{}.renamed)},
	}
	n, name := wrap(shape.Convert, m.Type, choice), xml.Name{Space: m.space, Local: m.name}
	n.Read = func(dst, src unsafe.Pointer) error {
		value := (*attrChoice)(src).value
		if value == nil {
			return nil
		}
		return codec.read(dst, xml.Attr{Name: name, Value: *value})
	}
	omitsZero := !m.required && m.omitEmpty && d.omitsZero(m)
	n.Write = func(dst, src unsafe.Pointer) error {
		if omitsZero && n.Type.IsZero(src) {
			return nil
		}
		attrs, err := codec.write(nil, name, src)
		switch {
		case err != nil:
			return err
		case len(attrs) == 0 && m.required:
			return fmt.Errorf("%s is required, but gives no attribute", m.label)
		case len(attrs) > 1 && attrs[0].Name == attrs[1].Name:
			return fmt.Errorf("%s has %d values, but an element can have the attribute %s only once", m.label, len(attrs), m.name)
		case len(attrs) == 1 && attrs[0].Name == name:
			(*attrChoice)(dst).value = &attrs[0].Value
		default:
			(*attrChoice)(dst).renamed = normalized(attrs)
		}
		return nil
	}
	return n
}

// spelledAttrs describes normalized attributes for writing. The name is the wildcard if no field may read them.
func spelledAttrs(name string) *shape.Node {
	n := with(shape.Habits{Spelled: true}, leaf(shape.OtherAttrs, attrsType))
	n.Name = name
	return n
}

// normalized gives each name one form, of the several that programs use with encoding/xml.
// A declaration becomes {xmlns p}; a prefix stays in the local name only if there is no namespace.
func normalized(attrs []xml.Attr) []xml.Attr {
	isChanged := func(a xml.Attr) bool { return a.Name != normalName(a.Name) }
	if !slices.ContainsFunc(attrs, isChanged) && !slices.ContainsFunc(attrs, isNameless) {
		return attrs
	}
	attrs = slices.DeleteFunc(slices.Clone(attrs), isNameless)
	for i := range attrs {
		attrs[i].Name = normalName(attrs[i].Name)
	}
	return attrs
}

func isNameless(a xml.Attr) bool { return a.Name.Local == "" }

func normalName(name xml.Name) xml.Name {
	if prefix, declares := strings.CutPrefix(name.Local, "xmlns:"); declares {
		return xml.Name{Space: "xmlns", Local: prefix}
	}
	switch {
	case name.Local == "xmlns":
		name.Space = ""
	case name.Space == scan.XMLNSSpace:
		name.Space = "xmlns"
	case name.Space == "xml":
		name.Space = scan.XMLSpace
	case name.Space != "":
		name.Local = localPart(name.Local)
	}
	return name
}

// declaration describes a field that holds the declaration of a prefix, or of the default namespace.
func (d *deriver) declaration(m *member, prefix string) *shape.Node {
	if m.required {
		return d.fail(m.Type, "a namespace declaration cannot be required")
	}
	if m.Type.Kind() == reflect.String && !hasAttrMethods(m.Type) && !has[encoding.TextUnmarshaler](m.Type) && !has[encoding.TextMarshaler](m.Type) {
		return &shape.Node{Kind: shape.Declaration, Type: typeOf(m.Type), Name: prefix}
	}
	codec, name := d.attrCodec(m.Type), xml.Name{Space: "xmlns", Local: prefix}
	if prefix == "" {
		name = xml.Name{Local: "xmlns"}
	}
	declared := &shape.Node{Kind: shape.Declaration, Type: typeOf(stringType), Name: prefix}
	read := wrap(shape.Convert, m.Type, wrap(shape.Optional, stringPointerType, declared))
	read.Read = func(dst, src unsafe.Pointer) error {
		space := *(**string)(src)
		if space == nil {
			return nil
		}
		return codec.read(dst, xml.Attr{Name: name, Value: *space})
	}
	// An empty value declares nothing, but a pointer to one says that there is no default namespace.
	keepsEmpty := prefix == "" && m.Type.Kind() == reflect.Pointer
	read.Written = d.attrsFrom(m, codec, "", func(a xml.Attr) bool { return a.Value == "" && !keepsEmpty })
	return read
}

// attrsFrom describes a field for writing, as the attributes that its codec gives, less those to omit.
func (d *deriver) attrsFrom(m *member, codec attrCodec, pattern string, omit func(xml.Attr) bool) *shape.Node {
	n := wrap(shape.Convert, m.Type, spelledAttrs(pattern))
	omitsZero := m.mode == asAnyAttr || m.omitEmpty && d.omitsZero(m)
	n.Write = func(dst, src unsafe.Pointer) error {
		if omitsZero && n.Type.IsZero(src) {
			return nil
		}
		attrs, err := codec.write(nil, xml.Name{Space: m.space, Local: m.name}, src)
		*(*[]xml.Attr)(dst) = normalized(slices.DeleteFunc(attrs, omit))
		return err
	}
	return n
}

// otherAttrs describes a field that takes the attributes that no other does.
func (d *deriver) otherAttrs(m *member) *shape.Node {
	others := with(shape.Habits{OrDeclaration: d.exact}, leaf(shape.OtherAttrs, attrsType))
	pattern := plan.Wildcard
	if m.besidePrefixed {
		// encoding/xml puts here what Auto gives to that field, and its values must be written too.
		pattern = ""
	}
	if m.Type == attrsType {
		others.Written = wrap(shape.Convert, attrsType, spelledAttrs(pattern))
		others.Written.Write = shape.Converter(func(attrs []xml.Attr) ([]xml.Attr, error) { return normalized(attrs), nil })
		return others
	}
	codec, n := d.attrCodec(m.Type), wrap(shape.Convert, m.Type, others)
	n.Read = func(dst, src unsafe.Pointer) error {
		n.Type.Reset(dst)
		for _, attr := range *(*[]xml.Attr)(src) {
			if err := codec.read(dst, attr); err != nil {
				return fmt.Errorf("%s=%s: %w", attr.Name.Local, fault.Quote(attr.Value), err)
			}
		}
		return nil
	}
	n.Written = d.attrsFrom(m, codec, pattern, isNameless)
	return n
}
