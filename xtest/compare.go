package xtest

import (
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/google/go-cmp/cmp"
)

// The defaults only ever ignore, since cmp panics where two comparers apply, and one may be the user's.
var defaults = cmp.Options{
	cmp.Exporter(func(reflect.Type) bool { return true }),
	where(func(a, b reflect.Value) bool {
		switch a.Kind() {
		case reflect.Float32, reflect.Float64:
			return math.IsNaN(a.Float()) && math.IsNaN(b.Float())
		case reflect.Slice, reflect.Map:
			return a.Len() == 0 && b.Len() == 0 && a.IsNil() != b.IsNil()
		default:
			return false
		}
	}, cmp.Ignore()),
}

var signedZeros = where(func(a, b reflect.Value) bool {
	return a.CanFloat() && a.Float() == 0 && b.Float() == 0 && math.Signbit(a.Float()) != math.Signbit(b.Float())
}, cmp.Comparer(func(_, _ any) bool { return false }))

// entries compares a map as a sorted list, if its keys are not found again by ==: times and pointers.
var entries = where(func(a, _ reflect.Value) bool {
	return a.Kind() == reflect.Map && hasIdentity(a.Type().Key())
}, cmp.Transformer("entries", func(m any) [][2]any {
	var all [][2]any
	for k, v := range reflect.ValueOf(m).Seq2() {
		all = append(all, [2]any{k.Interface(), v.Interface()})
	}
	slices.SortFunc(all, func(a, b [2]any) int { return strings.Compare(sortKey(a), sortKey(b)) })
	return all
}))

func sortKey(entry [2]any) string { return show(entry[0]) + show(entry[1]) }

func hasIdentity(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(f reflect.StructField) bool { return hasIdentity(f.Type) })
	case reflect.Array:
		return hasIdentity(t.Elem())
	default:
		return t.Kind() == reflect.Pointer || t.Kind() == reflect.Interface
	}
}

// where applies an option to the pairs of values that pass a test.
func where(test func(a, b reflect.Value) bool, option cmp.Option) cmp.Option {
	return cmp.FilterPath(func(p cmp.Path) bool {
		a, b := p.Last().Values()
		return a.IsValid() && b.IsValid() && test(a, b)
	}, option)
}

// difference returns cmp's diff of two values, or "" if they are equal.
func difference[T any](want, got T, opts []cmp.Option) string {
	if len(opts) == 0 {
		opts = cmp.Options{signedZeros, entries}
	}
	return cmp.Diff(want, got, defaults, cmp.Options(opts))
}
