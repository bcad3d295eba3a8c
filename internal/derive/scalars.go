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
		return leaf(shape.DateTime, t)
	case t == durationType && !u.tagged:
		return duration()
	case has[encoding.TextUnmarshaler](t) || has[encoding.TextMarshaler](t):
		return lax(textual(t), u.tagged)
	case isBytes(t) && t.Kind() == reflect.Slice:
		return byteSlice(t, leaf(shape.String, stringType))
	case isBytes(t):
		return byteArray(t)
	case basicKind(t) != shape.Faulty:
		return lax(leaf(basicKind(t), t), u.tagged && t.Kind() != reflect.String)
	}
	return nil
}

// basicKind returns the scalar for t's underlying type, or Faulty.
func basicKind(t reflect.Type) shape.Kind {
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
	return shape.Faulty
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
	n, length := wrap(shape.Convert, t, leaf(shape.String, stringType)), t.Len()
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
	n := shape.Scalar(shape.Duration, func(text []byte) (time.Duration, error) {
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
func textual(t reflect.Type) *shape.Node {
	n := leaf(shape.Textual, t)
	n.Parse = func(dst unsafe.Pointer, text []byte) error { return parseBasic(n.Type.ValueAt(dst), text) }
	if unmarshaler, ok := methodsOf[encoding.TextUnmarshaler](t); ok {
		n.Parse = func(dst unsafe.Pointer, text []byte) error {
			// A fresh value shares nothing with what DecodeInto was given, and the callee may keep the text.
			n.Type.Reset(dst)
			return unmarshaler.at(dst).UnmarshalText(bytes.Clone(text))
		}
	}
	if marshaler, ok := methodsOf[encoding.TextMarshaler](t); ok {
		n.Format = func(dst []byte, src unsafe.Pointer) ([]byte, error) {
			text, err := marshaler.at(src).MarshalText()
			return append(dst, text...), err
		}
	} else if basicKind(t) != shape.Faulty || isBytes(t) {
		n.Format = func(dst []byte, src unsafe.Pointer) ([]byte, error) {
			return appendBasic(dst, n.Type.ValueAt(src)), nil
		}
	}
	return n
}

func parseBasic(v reflect.Value, text []byte) error {
	t, trimmed := v.Type(), lexical.Trim(text)
	switch kind := basicKind(t); {
	case kind == shape.String:
		v.SetString(string(text))
	case isBytes(t) && t.Kind() == reflect.Slice:
		v.SetBytes(append([]byte{}, text...))
	case kind == shape.Faulty:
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
	switch basicKind(v.Type()) {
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
	if base := text.BaseScalar(); base == nil || base.Kind != shape.String {
		n.Write = shape.Converter(func(p unsafe.Pointer) (unsafe.Pointer, error) { return p, nil })
	}
	return n
}
