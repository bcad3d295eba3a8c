package derive

import (
	"encoding"
	"encoding/xml"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// attrCodec moves whole attributes, name and all, into and out of a value.
type attrCodec struct {
	read func(dst unsafe.Pointer, attr xml.Attr) error
	// write appends the value's attributes. name is the field's.
	write func(dst []xml.Attr, name xml.Name, src unsafe.Pointer) ([]xml.Attr, error)
}

func hasAttrMethods(t reflect.Type) bool {
	return has[xml.UnmarshalerAttr](t) || has[xml.MarshalerAttr](t)
}

// attrCodec returns the codec of t. entered are the pointers and slices around it.
// As in encoding/xml, each direction takes the first of the attribute method, the text method and the type.
func (d *deriver) attrCodec(t reflect.Type, entered ...reflect.Type) attrCodec {
	text := textCodec(textual(t, true))
	codec := text
	readsAlone := has[xml.UnmarshalerAttr](t) || has[encoding.TextUnmarshaler](t)
	writesAlone := has[xml.MarshalerAttr](t) || has[encoding.TextMarshaler](t)
	switch kind := t.Kind(); {
	case readsAlone && writesAlone || isBasic(t):
	case t == attrType:
		codec = plainAttrCodec
	case kind == reflect.Interface:
		codec = dynamicCodec(typeOf(t))
	case kind == reflect.Pointer && !slices.Contains(entered, t):
		codec = pointerCodec(typeOf(t.Elem()), d.attrCodec(t.Elem(), append(entered, t)...))
	case kind == reflect.Slice && !slices.Contains(entered, t):
		items := d
		if readsAlone || writesAlone {
			// The items matter in one direction only, so they fail when they are used.
			items = new(deriver)
		}
		codec = sliceCodec(typeOf(t.Elem()), items.attrCodec(t.Elem(), append(entered, t)...))
	case !readsAlone && !writesAlone:
		d.fail(t, notScalar, "an attribute", t)
	}
	if has[encoding.TextUnmarshaler](t) {
		codec.read = text.read
	}
	if has[encoding.TextMarshaler](t) {
		codec.write = text.write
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

// dynamicCodecs holds the attrCodec of each type that has been found in an interface.
var dynamicCodecs sync.Map

// dynamicCodec writes what an interface holds. Nothing says what to read into it.
func dynamicCodec(t *shape.Type) attrCodec {
	return attrCodec{
		read: func(unsafe.Pointer, xml.Attr) error { return fmt.Errorf(unknownType, t.Reflect) },
		write: func(dst []xml.Attr, name xml.Name, src unsafe.Pointer) ([]xml.Attr, error) {
			held := t.ValueAt(src).Elem()
			if !held.IsValid() {
				return dst, nil
			}
			codec, known := dynamicCodecs.Load(held.Type())
			if !known {
				codec, _ = dynamicCodecs.LoadOrStore(held.Type(), new(deriver).attrCodec(held.Type()))
			}
			copied := reflect.New(held.Type())
			copied.Elem().Set(held)
			return codec.(attrCodec).write(dst, name, copied.UnsafePointer())
		},
	}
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
			return text.Scalar.Parse(dst, []byte(attr.Value))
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
			p := *(*unsafe.Pointer)(src)
			if p != nil {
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
