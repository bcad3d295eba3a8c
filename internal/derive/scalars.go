package derive

import (
	"bytes"
	"encoding"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/shape"
)

var (
	stringType   = reflect.TypeFor[string]()
	timeType     = reflect.TypeFor[time.Time]()
	durationType = reflect.TypeFor[time.Duration]()
)

// needScalar is scalar for a place that can hold nothing else.
func (d *deriver) needScalar(u usage, place string) *shape.Node {
	n := d.scalar(u)
	if n == nil || n.Kind != shape.Faulty && n.BaseScalar() == nil {
		return d.fail(u.Type, "%s cannot hold a %s, which is not a scalar (UnmarshalText or Use can make it one)", place, u.Type)
	}
	return n
}

// scalar describes a type as text, or returns nil if it has no such form.
func (d *deriver) scalar(u usage) *shape.Node {
	switch t := u.Type; {
	case d.overrides[t] != nil:
		return d.overrides[t]
	case t == timeType:
		return builtin(shape.DateTime, t)
	case t == durationType && !u.tagged:
		return duration()
	case has[encoding.TextUnmarshaler](t) || has[encoding.TextMarshaler](t):
		return textual(t, u.tagged)
	case isBytes(t) && t.Kind() == reflect.Slice:
		return byteSlice(t, builtin(shape.String, stringType))
	case isBytes(t):
		return byteArray(t)
	case basicForm(t) != shape.Other && u.tagged && t.Kind() != reflect.String:
		return tolerant(basicForm(t), typeOf(t))
	case basicForm(t) != shape.Other:
		return builtin(basicForm(t), t)
	}
	return nil
}

var errNotTolerated = errors.New("is not read by encoding/xml either")

// tolerant describes a number or a bool as encoding/xml reads it: empty text is zero, and a bool may be t or f.
func tolerant(form shape.Form, t *shape.Type) *shape.Node {
	s := &shape.Scalar{Form: form, ReadsEmpty: true, Identity: "encoding/xml"}
	s.Parse = func(dst unsafe.Pointer, text []byte) error {
		switch {
		case len(text) == 0:
			t.Reset(dst)
		case form == shape.Bool && len(text) == 1 && (text[0]|0x20 == 't' || text[0]|0x20 == 'f'):
			*(*bool)(dst) = text[0]|0x20 == 't'
		default:
			return errNotTolerated
		}
		return nil
	}
	return new(s.For(t))
}

// basicForm returns the scalar for t's underlying type, or Other.
func basicForm(t reflect.Type) shape.Form {
	switch k := t.Kind(); {
	case k == reflect.String:
		return shape.String
	case k == reflect.Bool:
		return shape.Bool
	case reflect.Int <= k && k <= reflect.Int64:
		return shape.Int
	case reflect.Uint <= k && k <= reflect.Uintptr:
		return shape.Uint
	case k == reflect.Float32 || k == reflect.Float64:
		return shape.Float
	}
	return shape.Other
}

func isBytes(t reflect.Type) bool {
	return (t.Kind() == reflect.Slice || t.Kind() == reflect.Array) && t.Elem().Kind() == reflect.Uint8
}

// byteSlice makes bytes of a description of a string.
func byteSlice(t reflect.Type, text *shape.Node) *shape.Node {
	n := wrap(shape.Convert, t, text)
	// Bytes that are nil say that there was no comment, but not that there was no text.
	keepsEmpty := text.Kind != shape.Comments
	n.Read = func(dst, src unsafe.Pointer) error {
		if s := *(*string)(src); s != "" || keepsEmpty {
			*(*[]byte)(dst) = []byte(s)
		}
		return nil
	}
	n.Write = shape.Converter(func(b []byte) (string, error) { return string(b), nil })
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
		if nanoseconds, err := lexical.ParseInt(text, 64); err == nil {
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
func textual(t reflect.Type, keepsSpace bool) *shape.Node {
	s := shape.Textual
	s.KeepsSpace = keepsSpace
	n := new(s.For(typeOf(t)))
	s.Parse = func(dst unsafe.Pointer, text []byte) error { return parseBasic(n.Type.ValueAt(dst), text) }
	if unmarshaler, ok := methodsOf[encoding.TextUnmarshaler](t); ok {
		s.Parse = func(dst unsafe.Pointer, text []byte) error {
			// A fresh value shares nothing with what DecodeInto was given, and the callee may keep the text.
			n.Type.Reset(dst)
			return unmarshaler.at(dst).UnmarshalText(bytes.Clone(text))
		}
	}
	if marshaler, ok := methodsOf[encoding.TextMarshaler](t); ok {
		s.Format = func(dst []byte, src unsafe.Pointer) ([]byte, error) {
			text, err := marshaler.at(src).MarshalText()
			return append(dst, text...), err
		}
	} else if basicForm(t) != shape.Other || isBytes(t) {
		s.Format = func(dst []byte, src unsafe.Pointer) ([]byte, error) {
			return appendBasic(dst, n.Type.ValueAt(src)), nil
		}
	}
	return n
}

func parseBasic(v reflect.Value, text []byte) error {
	t, trimmed := v.Type(), lexical.Trim(text)
	switch kind := basicForm(t); {
	case kind == shape.String:
		v.SetString(string(text))
	case isBytes(t) && t.Kind() == reflect.Slice:
		v.SetBytes(append([]byte{}, text...))
	case kind == shape.Other:
		return fmt.Errorf("%s has no UnmarshalText method", t)
	case len(trimmed) == 0:
		v.SetZero()
	case kind == shape.Bool:
		return store(v.SetBool)(lexical.ParseBool(trimmed))
	case kind == shape.Int:
		return store(v.SetInt)(lexical.ParseInt(trimmed, t.Bits()))
	case kind == shape.Uint:
		return store(v.SetUint)(lexical.ParseUint(trimmed, t.Bits()))
	default:
		return store(v.SetFloat)(lexical.ParseFloat(trimmed, t.Bits()))
	}
	return nil
}

// store returns a function that passes the result of a parser on to set.
func store[T any](set func(T)) func(T, error) error {
	return func(v T, err error) error {
		if err == nil {
			set(v)
		}
		return shape.Mismatched(err)
	}
}

func appendBasic(dst []byte, v reflect.Value) []byte {
	switch basicForm(v.Type()) {
	case shape.String:
		return append(dst, v.String()...)
	case shape.Bool:
		return strconv.AppendBool(dst, v.Bool())
	case shape.Int:
		return lexical.AppendInt(dst, v.Int())
	case shape.Uint:
		return lexical.AppendUint(dst, v.Uint())
	case shape.Float:
		return lexical.AppendFloat(dst, v.Float(), v.Type().Bits())
	default:
		return append(dst, v.Bytes()...)
	}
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
	if base := text.BaseScalar(); base == nil || !base.Is(shape.String) {
		n.Write = shape.Converter(func(p unsafe.Pointer) (unsafe.Pointer, error) { return p, nil })
	}
	return n
}
