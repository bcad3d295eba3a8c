package shape

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"time"
	"unsafe"
)

// This file derives operations on values from their types. A pointer given to an operation
// points to a value of the type that it was derived from.

var (
	timeType     = reflect.TypeFor[time.Time]()
	locationType = reflect.TypeFor[*time.Location]()
)

type member struct {
	offset uintptr
	typ    reflect.Type
}

// members lists the fields of a struct or the elements of an array.
func members(t reflect.Type) []member {
	var all []member
	if t.Kind() == reflect.Array {
		for i := range t.Len() {
			all = append(all, member{uintptr(i) * t.Elem().Size(), t.Elem()})
		}
		return all
	}
	for f := range t.Fields() {
		all = append(all, member{f.Offset, f.Type})
	}
	return all
}

func isFlat(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return isFlat(t.Elem())
	case reflect.Struct:
		return !slices.ContainsFunc(members(t), func(m member) bool { return !isFlat(m.typ) })
	default:
		return t.Kind() <= reflect.Complex128
	}
}

func zeroTest(t reflect.Type) func(unsafe.Pointer) bool {
	switch k := t.Kind(); {
	case t == timeType:
		return func(p unsafe.Pointer) bool { return (*time.Time)(p).IsZero() }
	case k == reflect.String:
		return func(p unsafe.Pointer) bool { return *(*string)(p) == "" }
	case k == reflect.Slice:
		return func(p unsafe.Pointer) bool { return (*Slice)(p).Len == 0 }
	case k == reflect.Map:
		// len reads the same header whatever the key and value.
		return func(p unsafe.Pointer) bool { return len(*(*map[int]int)(p)) == 0 }
	case k == reflect.Array:
		isZero, size, count := zeroTest(t.Elem()), t.Elem().Size(), t.Len()
		return func(p unsafe.Pointer) bool {
			for i := 0; i < count && size > 0; i++ {
				if !isZero(unsafe.Add(p, uintptr(i)*size)) {
					return false
				}
			}
			return true
		}
	case k == reflect.Struct:
		parts := members(t)
		tests := make([]func(unsafe.Pointer) bool, len(parts))
		for i, m := range parts {
			tests[i] = zeroTest(m.typ)
		}
		return func(p unsafe.Pointer) bool {
			for i, isZero := range tests {
				if parts[i].typ.Size() > 0 && !isZero(unsafe.Add(p, parts[i].offset)) {
					return false
				}
			}
			return true
		}
	case k > reflect.Complex128:
		return func(p unsafe.Pointer) bool { return *(*unsafe.Pointer)(p) == nil }
	}
	size := t.Size()
	return func(p unsafe.Pointer) bool {
		var bits byte
		for _, b := range unsafe.Slice((*byte)(p), size) {
			bits |= b
		}
		return bits == 0
	}
}

// Comparison orders two values of one type, as cmp.Compare does.
type Comparison = func(a, b unsafe.Pointer) int

// Ordering returns a fixed order of the values of a map's key type.
func Ordering(t reflect.Type) Comparison {
	switch k := t.Kind(); {
	case t == timeType:
		return func(a, b unsafe.Pointer) int { return (*time.Time)(a).Compare(*(*time.Time)(b)) }
	case k == reflect.String:
		return compareAs[string]
	case k == reflect.Float32:
		return compareAs[float32]
	case k == reflect.Float64:
		return compareAs[float64]
	case reflect.Int <= k && k <= reflect.Int64:
		return func(a, b unsafe.Pointer) int { return cmp.Compare(LoadInt(a, t.Size()), LoadInt(b, t.Size())) }
	case k <= reflect.Uintptr:
		return func(a, b unsafe.Pointer) int { return cmp.Compare(LoadUint(a, t.Size()), LoadUint(b, t.Size())) }
	case k == reflect.Struct || k == reflect.Array:
		parts := members(t)
		orders := make([]func(a, b unsafe.Pointer) int, len(parts))
		for i, m := range parts {
			orders[i] = Ordering(m.typ)
		}
		return func(a, b unsafe.Pointer) int {
			for i, order := range orders {
				if c := order(unsafe.Add(a, parts[i].offset), unsafe.Add(b, parts[i].offset)); c != 0 {
					return c
				}
			}
			return 0
		}
	}
	// Addresses differ from run to run, so pointers and interfaces go by what they hold.
	spell := func(p unsafe.Pointer) string {
		v := reflect.NewAt(t, p).Elem()
		for (v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface) && !v.IsNil() {
			v = v.Elem()
		}
		return fmt.Sprintf("%v %v", v.Type(), v)
	}
	return func(a, b unsafe.Pointer) int { return cmp.Compare(spell(a), spell(b)) }
}

func compareAs[T cmp.Ordered](a, b unsafe.Pointer) int { return cmp.Compare(*(*T)(a), *(*T)(b)) }

// LoadUint reads an unsigned integer of the given size.
func LoadUint(p unsafe.Pointer, size uintptr) uint64 {
	switch size {
	case 8:
		return *(*uint64)(p)
	case 4:
		return uint64(*(*uint32)(p))
	case 2:
		return uint64(*(*uint16)(p))
	}
	return uint64(*(*uint8)(p))
}

// LoadInt reads a signed integer of the given size.
func LoadInt(p unsafe.Pointer, size uintptr) int64 {
	unused := 64 - 8*size
	return int64(LoadUint(p, size)<<unused) >> unused
}

// StoreUint writes the low bytes of n as an integer of the given size.
func StoreUint(p unsafe.Pointer, size uintptr, n uint64) {
	switch size {
	case 8:
		*(*uint64)(p) = n
	case 4:
		*(*uint32)(p) = uint32(n)
	case 2:
		*(*uint16)(p) = uint16(n)
	default:
		*(*uint8)(p) = uint8(n)
	}
}
