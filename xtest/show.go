package xtest

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"
)

// show spells a value much as Go does. Unlike package fmt it follows pointers, and it leaves out zero fields.
func show[T any](v T) string { return showValue(reflect.ValueOf(&v).Elem(), nil) }

// showValue spells v, which lies behind the pointers in path.
func showValue(v reflect.Value, path []uintptr) string {
	var parts []string
	switch kind := v.Kind(); {
	case v.Type() == timeType:
		t, _ := reflect.TypeAssert[time.Time](v)
		return t.UTC().Format(time.RFC3339Nano)
	case (kind == reflect.Pointer || kind == reflect.Interface) && v.IsNil():
		return "nil"
	case kind == reflect.Interface:
		return showValue(v.Elem(), path)
	case kind == reflect.Pointer && slices.Contains(path, v.Pointer()):
		return "(cycle)"
	case kind == reflect.Pointer:
		return "&" + showValue(v.Elem(), append(path, v.Pointer()))
	case kind == reflect.Struct:
		// Only through an address can unexported fields be read in full.
		record := reflect.New(v.Type()).Elem()
		record.Set(v)
		for field, value := range record.Fields() {
			value = reflect.NewAt(field.Type, value.Addr().UnsafePointer()).Elem()
			if !value.IsZero() {
				parts = append(parts, field.Name+": "+showValue(value, path))
			}
		}
	case kind == reflect.Slice || kind == reflect.Array:
		for i := range v.Len() {
			parts = append(parts, showValue(v.Index(i), path))
		}
	case kind == reflect.Map:
		for entry := v.MapRange(); entry.Next(); {
			parts = append(parts, showValue(entry.Key(), path)+": "+showValue(entry.Value(), path))
		}
		slices.Sort(parts)
	case kind == reflect.String:
		return fmt.Sprintf("%q", v.String())
	default:
		return fmt.Sprint(v)
	}
	return v.Type().String() + "{" + strings.Join(parts, ", ") + "}"
}
