package derive

import (
	"bytes"
	"encoding"
	"errors"
	"fmt"
	"reflect"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/shape"
)

var (
	stringType        = reflect.TypeFor[string]()
	stringPointerType = reflect.TypeFor[*string]()
	timeType          = reflect.TypeFor[time.Time]()
	durationType      = reflect.TypeFor[time.Duration]()
)

const notScalar = "%s cannot hold a %s, which is not a scalar (UnmarshalText or Use can make it one)"

// needScalar is scalar for a place that can hold nothing else.
func (d *deriver) needScalar(u usage, place string) *shape.Node {
	n := d.scalar(u)
	if n == nil || n.Kind != shape.Faulty && n.BaseScalar() == nil {
		return d.fail(u.Type, notScalar, place, u.Type)
	}
	return n
}

// scalar describes a type as text, or returns nil if it has no such form.
func (d *deriver) scalar(u usage) *shape.Node {
	switch t := u.Type; {
	case d.overrides[t] != nil:
		return d.overrides[t]
	case t == timeType && u.tagged:
		return tolerant(shape.DateTime, typeOf(t))
	case t == timeType:
		return builtin(shape.DateTime, t)
	case t == durationType && !u.tagged:
		return duration()
	case has[encoding.TextUnmarshaler](t) || has[encoding.TextMarshaler](t) && !d.exact:
		return textual(t, u.tagged)
	case isBytes(t) && t.Kind() == reflect.Slice:
		return byteSlice(t, builtin(shape.String, stringType))
	case isBytes(t) && !d.exact:
		return byteArray(t)
	case basicForm(t) != shape.Other && u.tagged && t.Kind() != reflect.String:
		return tolerant(basicForm(t), typeOf(t))
	case basicForm(t) != shape.Other:
		return builtin(basicForm(t), t)
	}
	return nil
}

// tolerant describes a number, a bool or a time that also reads the texts which only encoding/xml does.
func tolerant(form shape.Form, t *shape.Type) *shape.Node {
	s := *shape.Builtin(form, t).Scalar
	s.Identity, s.ReadsEmpty = "encoding/xml", form != shape.DateTime
	s.Parse = func(dst unsafe.Pointer, text []byte) error { return parseAsEncodingXML(form, t, dst, text) }
	return new(s.For(t))
}

// byteSlice makes bytes of a description of a string.
func byteSlice(t reflect.Type, text *shape.Node) *shape.Node {
	n := wrap(shape.Convert, t, text)
	// Bytes that are nil say that there was no comment, but not that there was no text.
	keepsEmpty := text.Kind != shape.Comments
	n.Read = func(dst, src unsafe.Pointer) error {
		s := *(*string)(src)
		if s != "" || keepsEmpty {
			*(*[]byte)(dst) = []byte(s)
		}
		return nil
	}
	n.Write = shape.Converter(func(b []byte) (string, error) { return string(b), nil })
	return n
}

// stringPointer makes a pointer of a description of a string. It is nil if the string is empty.
func stringPointer(text *shape.Node) *shape.Node {
	n := wrap(shape.Convert, stringPointerType, text)
	n.Read = shape.Converter(func(s string) (p *string, _ error) {
		if s != "" {
			p = &s
		}
		return p, nil
	})
	n.Write = shape.Converter(func(p *string) (s string, _ error) {
		if p != nil {
			s = *p
		}
		return s, nil
	})
	return n
}

func byteArray(t reflect.Type) *shape.Node {
	n, length := wrap(shape.Convert, t, builtin(shape.String, stringType)), t.Len()
	n.Read = func(dst, src unsafe.Pointer) error {
		s := *(*string)(src)
		if len(s) != length {
			return fmt.Errorf("found %d bytes for a %s", len(s), t)
		}
		copy(unsafe.Slice((*byte)(dst), length), s)
		return nil
	}
	n.Write = func(dst, src unsafe.Pointer) error {
		*(*string)(dst) = string(unsafe.Slice((*byte)(src), length))
		return nil
	}
	return n
}

var errNotDuration = errors.New("is not a duration such as PT1M30S or 1m30s")

// duration writes XML Schema's form. It also reads Go's, and the nanoseconds of encoding/xml.
func duration() *shape.Node {
	n := shape.ScalarOf(shape.Scalar{Identity: "Auto"}, func(text []byte) (time.Duration, error) {
		if bytes.IndexByte(text, 'P') >= 0 {
			return lexical.ParseDuration(text)
		}
		if nanoseconds, err := lexical.ParseInt(bytes.TrimSpace(text), 64); err == nil {
			return time.Duration(nanoseconds), nil
		}
		if v, err := time.ParseDuration(string(text)); err == nil {
			return v, nil
		}
		return 0, errNotDuration
	}, func(dst []byte, v time.Duration) ([]byte, error) { return lexical.AppendDuration(dst, v), nil })
	return &n
}

// textual describes a type by its text methods. If it has only one, or none, its underlying
// type serves for the rest, as in encoding/xml.
func textual(t reflect.Type, tagged bool) *shape.Node {
	s, typ := shape.Textual, typeOf(t)
	s.KeepsSpace = tagged
	s.Parse = func(dst unsafe.Pointer, text []byte) error { return parseBasic(typ, dst, text) }
	if unmarshaler, ok := methodsOf[encoding.TextUnmarshaler](t); ok {
		s.Continues = true
		// The text is a copy, which the method may keep.
		s.Parse = func(dst unsafe.Pointer, text []byte) error {
			return unmarshaler.at(dst).UnmarshalText(bytes.Clone(text))
		}
	}
	if marshaler, ok := methodsOf[encoding.TextMarshaler](t); ok {
		s.Format = func(dst []byte, src unsafe.Pointer) ([]byte, error) {
			text, err := marshaler.at(src).MarshalText()
			return append(dst, text...), err
		}
	} else if isBasic(t) {
		s.Format = func(dst []byte, src unsafe.Pointer) ([]byte, error) { return appendBasic(dst, typ, src), nil }
	}
	return new(s.For(typ))
}

// textPointer describes text behind a pointer of type t. As in encoding/xml, reading always
// allocates, and nil writes nothing.
func textPointer(t reflect.Type, text *shape.Node) *shape.Node {
	n := wrap(shape.Convert, t, wrap(shape.Optional, t, text))
	n.Read = func(dst, src unsafe.Pointer) error {
		p := *(*unsafe.Pointer)(src)
		if p == nil {
			p = text.Type.New()
		}
		*(*unsafe.Pointer)(dst) = p
		return nil
	}
	n.Write = n.Read
	base := text.BaseScalar()
	if base == nil || !base.Is(shape.String) {
		n.Write = shape.Converter(func(p unsafe.Pointer) (unsafe.Pointer, error) { return p, nil })
	}
	return n
}
