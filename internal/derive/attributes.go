package derive

import (
	"encoding/xml"
	"fmt"
	"reflect"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/shape"
)

// This file describes the fields that deal in whole xml.Attr values, name and all.

var (
	attrsType         = reflect.TypeFor[[]xml.Attr]()
	stringPointerType = reflect.TypeFor[*string]()
)

// attrCodec moves attributes into and out of a value.
type attrCodec struct {
	read func(dst unsafe.Pointer, attr xml.Attr) error
	// write appends the value's attributes. name is the field's.
	write func(dst []xml.Attr, name xml.Name, src unsafe.Pointer) ([]xml.Attr, error)
}

func hasAttrMethods(t reflect.Type) bool {
	return has[xml.UnmarshalerAttr](t) || has[xml.MarshalerAttr](t)
}

// needsWholeAttr reports whether an attribute of type t is more than a scalar.
func (d *deriver) needsWholeAttr(t reflect.Type) bool {
	if d.isPointer(t) {
		t = t.Elem()
	}
	return d.overrides[t] == nil && (t == attrType || hasAttrMethods(t) || t.Kind() == reflect.Slice && d.isList(t))
}

// wholeAttr describes a named attribute whose value may decline to be written.
func (d *deriver) wholeAttr(m *member) *shape.Node {
	codec, name := d.attrCodec(m.Type, nil), xml.Name{Space: m.space, Local: m.name}
	optional := shape.Optional
	if m.required {
		optional = shape.Ptr
	}
	n := wrap(shape.Convert, m.Type, wrap(optional, stringPointerType, around(shape.Attr, m.pattern(), builtin(shape.String, stringType))))
	n.Read = func(dst, src unsafe.Pointer) error {
		value := *(**string)(src)
		if value == nil {
			return nil
		}
		n.Type.Reset(dst)
		return codec.read(dst, xml.Attr{Name: name, Value: *value})
	}
	omitsZero := !m.required && m.omitEmpty && d.omitsZero(m)
	n.Write = func(dst, src unsafe.Pointer) error {
		if omitsZero && n.Type.IsZero(src) {
			return nil
		}
		attrs, err := codec.write(nil, name, src)
		switch {
		case err != nil || len(attrs) == 0:
			return err
		case len(attrs) > 1:
			return fmt.Errorf("%s has %d values, but an element can have the attribute %s only once", m.label, len(attrs), m.name)
		case localPart(attrs[0].Name.Local) != localPart(m.name):
			return fmt.Errorf("%s calls its attribute %q, which would not read back as %s", m.label, attrs[0].Name.Local, m.name)
		}
		*(**string)(dst) = &attrs[0].Value
		return nil
	}
	return n
}

// otherAttrs describes a field that takes the attributes that no other does.
func (d *deriver) otherAttrs(m *member) *shape.Node {
	others := leaf(shape.OtherAttrs, attrsType)
	if m.Type == attrsType {
		return others
	}
	codec, n := d.attrCodec(m.Type, nil), wrap(shape.Convert, m.Type, others)
	n.Read = func(dst, src unsafe.Pointer) error {
		n.Type.Reset(dst)
		for _, attr := range *(*[]xml.Attr)(src) {
			if err := codec.read(dst, attr); err != nil {
				return err
			}
		}
		return nil
	}
	n.Write = func(dst, src unsafe.Pointer) (err error) {
		if !n.Type.IsZero(src) {
			*(*[]xml.Attr)(dst), err = codec.write(nil, xml.Name{Local: m.name}, src)
		}
		return err
	}
	return n
}

// attrCodec returns the codec of t. entered are the pointers and slices around it.
func (d *deriver) attrCodec(t reflect.Type, entered map[reflect.Type]bool) attrCodec {
	if entered == nil {
		entered = make(map[reflect.Type]bool)
	}
	var codec attrCodec
	switch again := entered[t]; {
	case t == attrType:
		codec = plainAttrCodec
	case t.Kind() == reflect.Pointer && !again:
		entered[t] = true
		codec = pointerCodec(typeOf(t.Elem()), d.attrCodec(t.Elem(), entered))
	case t.Kind() == reflect.Slice && d.isList(t) && !hasAttrMethods(t) && !again:
		entered[t] = true
		codec = sliceCodec(typeOf(t.Elem()), d.attrCodec(t.Elem(), entered))
	default:
		if !hasAttrMethods(t) {
			d.needScalar(usage{Type: t}, "an attribute")
		}
		codec = textCodec(textual(t, false))
	}
	if unmarshaler, ok := methodsOf[xml.UnmarshalerAttr](t); ok {
		codec.read = func(dst unsafe.Pointer, attr xml.Attr) error { return unmarshaler.at(dst).UnmarshalXMLAttr(attr) }
	}
	if marshaler, ok := methodsOf[xml.MarshalerAttr](t); ok {
		codec.write = func(dst []xml.Attr, name xml.Name, src unsafe.Pointer) ([]xml.Attr, error) {
			attr, err := marshaler.at(src).MarshalXMLAttr(name)
			return appendNamed(dst, attr), err
		}
	}
	return codec
}

// appendNamed appends an attribute, unless it has no name.
func appendNamed(dst []xml.Attr, attr xml.Attr) []xml.Attr {
	if attr.Name.Local == "" {
		return dst
	}
	return append(dst, attr)
}

var plainAttrCodec = attrCodec{
	read: func(dst unsafe.Pointer, attr xml.Attr) error {
		*(*xml.Attr)(dst) = attr
		return nil
	},
	write: func(dst []xml.Attr, _ xml.Name, src unsafe.Pointer) ([]xml.Attr, error) {
		return appendNamed(dst, *(*xml.Attr)(src)), nil
	},
}

func textCodec(text *shape.Node) attrCodec {
	return attrCodec{
		read: func(dst unsafe.Pointer, attr xml.Attr) error {
			if err := text.Scalar.Parse(dst, []byte(attr.Value)); err != nil {
				return fmt.Errorf("%s: %w", fault.Quote(attr.Value), err)
			}
			return nil
		},
		write: func(dst []xml.Attr, name xml.Name, src unsafe.Pointer) ([]xml.Attr, error) {
			if text.Scalar.Format == nil {
				return dst, fmt.Errorf("%s has no MarshalXMLAttr or MarshalText method", text.Type.Reflect)
			}
			value, err := text.Scalar.Format(nil, src)
			return append(dst, xml.Attr{Name: name, Value: string(value)}), err
		},
	}
}

func pointerCodec(target *shape.Type, inner attrCodec) attrCodec {
	return attrCodec{
		read: func(dst unsafe.Pointer, attr xml.Attr) error {
			p := (*unsafe.Pointer)(dst)
			if *p == nil {
				*p = target.New()
			}
			return inner.read(*p, attr)
		},
		write: func(dst []xml.Attr, name xml.Name, src unsafe.Pointer) ([]xml.Attr, error) {
			if p := *(*unsafe.Pointer)(src); p != nil {
				return inner.write(dst, name, p)
			}
			return dst, nil
		},
	}
}

func sliceCodec(item *shape.Type, inner attrCodec) attrCodec {
	return attrCodec{
		read: func(dst unsafe.Pointer, attr xml.Attr) error {
			s := (*shape.Slice)(dst)
			if s.Len == s.Cap {
				grown := item.NewArray(2*s.Cap + 1)
				item.Copy(grown, s.Data, s.Len)
				s.Data, s.Cap = grown, 2*s.Cap+1
			}
			s.Len++
			return inner.read(item.At(s.Data, s.Len-1), attr)
		},
		write: func(dst []xml.Attr, name xml.Name, src unsafe.Pointer) (_ []xml.Attr, err error) {
			s := (*shape.Slice)(src)
			for i := 0; i < s.Len && err == nil; i++ {
				dst, err = inner.write(dst, name, item.At(s.Data, i))
			}
			return dst, err
		},
	}
}
