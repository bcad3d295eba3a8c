package derive

import (
	"bytes"
	"fmt"
	"reflect"
	"strconv"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/shape"
)

// This file reads and writes the basic types, those that are text with no method's help:
// strings, numbers, bools and bytes.

// basicForm returns the scalar for t's underlying type, or Other.
func basicForm(t reflect.Type) shape.Form {
	switch t.Kind() {
	case reflect.String:
		return shape.String
	case reflect.Bool:
		return shape.Bool
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		return shape.Int
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64, reflect.Uintptr:
		return shape.Uint
	case reflect.Float32, reflect.Float64:
		return shape.Float
	default:
		return shape.Other
	}
}

func isBytes(t reflect.Type) bool {
	return (t.Kind() == reflect.Slice || t.Kind() == reflect.Array) && t.Elem().Kind() == reflect.Uint8
}

func isBasic(t reflect.Type) bool { return basicForm(t) != shape.Other || isBytes(t) }

// parseBasic reads what either this library or encoding/xml reads for the underlying type.
func parseBasic(t *shape.Type, dst unsafe.Pointer, text []byte) error {
	switch form := basicForm(t.Reflect); {
	case form == shape.String:
		*(*string)(dst) = string(text)
	case isBytes(t.Reflect) && t.Reflect.Kind() == reflect.Slice:
		*(*[]byte)(dst) = append([]byte{}, text...)
	case form == shape.Other:
		return fmt.Errorf("%s has no UnmarshalText method", t.Reflect)
	default:
		err := parseAsSchema(form, t, dst, lexical.Trim(text))
		if err != nil && parseAsEncodingXML(form, t, dst, text) != nil {
			return shape.Mismatched(err)
		}
	}
	return nil
}

func parseAsSchema(form shape.Form, t *shape.Type, dst unsafe.Pointer, text []byte) error {
	switch bits := int(8 * t.Size); form {
	case shape.Bool:
		return storing[bool](t, dst)(lexical.ParseBool(text))
	case shape.Int:
		return storing[int64](t, dst)(lexical.ParseInt(text, bits))
	case shape.Uint:
		return storing[uint64](t, dst)(lexical.ParseUint(text, bits))
	default:
		return storing[float64](t, dst)(lexical.ParseFloat(text, bits))
	}
}

// parseAsEncodingXML also reads empty text as zero, "t" as true, "0x1p4" and "infinity" as floats,
// and a number between no-break spaces.
func parseAsEncodingXML(form shape.Form, t *shape.Type, dst unsafe.Pointer, text []byte) error {
	if form == shape.DateTime {
		var v time.Time
		err := v.UnmarshalText(text)
		return storing[time.Time](t, dst)(v, err)
	}
	if lexical.IsBlank(text) {
		t.Reset(dst)
		return nil
	}
	switch word, bits := string(bytes.TrimSpace(text)), int(8*t.Size); form {
	case shape.Bool:
		return storing[bool](t, dst)(strconv.ParseBool(word))
	case shape.Int:
		return storing[int64](t, dst)(strconv.ParseInt(word, 10, bits))
	case shape.Uint:
		return storing[uint64](t, dst)(strconv.ParseUint(word, 10, bits))
	default:
		return storing[float64](t, dst)(strconv.ParseFloat(word, bits))
	}
}

// storing returns a function that puts the result of a parser, unless it failed, in a t at dst.
func storing[V bool | int64 | uint64 | float64 | time.Time](t *shape.Type, dst unsafe.Pointer) func(V, error) error {
	return func(v V, err error) error {
		if err != nil {
			return err
		}
		switch v := any(v).(type) {
		case bool:
			*(*bool)(dst) = v
		case int64:
			shape.StoreUint(dst, t.Size, uint64(v))
		case uint64:
			shape.StoreUint(dst, t.Size, v)
		case float64:
			t.ValueAt(dst).SetFloat(v)
		case time.Time:
			*(*time.Time)(dst) = v
		}
		return nil
	}
}

func appendBasic(dst []byte, t *shape.Type, src unsafe.Pointer) []byte {
	switch basicForm(t.Reflect) {
	case shape.String:
		return append(dst, *(*string)(src)...)
	case shape.Bool:
		return strconv.AppendBool(dst, *(*bool)(src))
	case shape.Int:
		return lexical.AppendInt(dst, shape.LoadInt(src, t.Size))
	case shape.Uint:
		return lexical.AppendUint(dst, shape.LoadUint(src, t.Size))
	case shape.Float:
		return lexical.AppendFloat(dst, t.ValueAt(src).Float(), int(8*t.Size))
	default:
		return append(dst, t.ValueAt(src).Bytes()...)
	}
}
