package shape

import (
	"reflect"
	"sync"
	"sync/atomic"
	"unsafe"
)

// Type is a Go type and the means to handle its values. There is one for each Go type.
type Type struct {
	Memory
	Reflect reflect.Type
	Size    uintptr
	// ID is small and unique, for tables of scratch space.
	ID int
	// Flat is whether values hold no pointers.
	Flat bool
	// Lent is whether a method may be called on an address inside a value; see lent.go.
	Lent bool

	isString       bool
	shares         bool
	isZero         func(unsafe.Pointer) bool
	pointer, slice atomic.Pointer[Type]
}

var (
	types  sync.Map // reflect.Type to *Type
	nextID atomic.Int32
)

// TypeOf returns the Type of T, with code compiled for T. That costs build time and pays only for
// structs: TypeFor serves the rest as well.
//
//go:noinline
func TypeOf[T any]() *Type { return intern(reflect.TypeOf((*T)(nil)).Elem(), (*compiled[T])(nil)) }

// TypeFor returns the Type of t.
func TypeFor(t reflect.Type) *Type { return intern(t, nil) }

// intern returns the Type of t, which uses m, if there is one, when it is new.
func intern(t reflect.Type, m Memory) *Type {
	known, ok := types.Load(t)
	if ok {
		return known.(*Type)
	}
	if m == nil {
		m = memoryFor(t)
	}
	known, _ = types.LoadOrStore(t, &Type{
		Memory: m, Reflect: t, Size: t.Size(), ID: int(nextID.Add(1)), Flat: isFlat(t), shares: shares(t),
		Lent: isLent(t), isString: t.Kind() == reflect.String, isZero: zeroTest(t),
	})
	return known.(*Type)
}

// Pointer returns the Type of pointers to t.
func (t *Type) Pointer() *Type {
	if t.pointer.Load() == nil {
		t.pointer.Store(TypeFor(reflect.PointerTo(t.Reflect)))
	}
	return t.pointer.Load()
}

// Slice returns the Type of slices of t.
func (t *Type) Slice() *Type {
	if t.slice.Load() == nil {
		t.slice.Store(TypeFor(reflect.SliceOf(t.Reflect)))
	}
	return t.slice.Load()
}

// Move copies one value. Either pointer may be to a variable on the stack, and stays so: the
// compiler is told only that what *src points to escapes.
func (t *Type) Move(dst, src unsafe.Pointer) {
	if escapes.never {
		escapes.content = *(*unsafe.Pointer)(src)
	}
	t.Copy(hide(dst), hide(src), 1)
}

var escapes struct {
	never   bool
	content unsafe.Pointer
}

// hide returns p in a way that escape analysis cannot follow. The stack may not move meanwhile.
//
//go:nosplit
//go:nocheckptr
//go:norace
func hide(p unsafe.Pointer) unsafe.Pointer {
	address := uintptr(p)
	return *(*unsafe.Pointer)(unsafe.Pointer(&address))
}

// CopyOne copies one value, the commonest kinds without a call.
func (t *Type) CopyOne(dst, src unsafe.Pointer) {
	switch {
	case t.isString:
		*(*string)(dst) = *(*string)(src)
	case t.Flat && t.Size == 8:
		*(*[8]byte)(dst) = *(*[8]byte)(src)
	case t.Flat && t.Size == 1:
		*(*byte)(dst) = *(*byte)(src)
	default:
		t.Copy(dst, src, 1)
	}
}

// At returns element i of an array of t.
func (t *Type) At(array unsafe.Pointer, i int) unsafe.Pointer {
	return unsafe.Add(array, uintptr(i)*t.Size)
}

// IsZero reports whether the value is zero. An empty slice or map counts; negative zero does not.
func (t *Type) IsZero(p unsafe.Pointer) bool { return t.isZero(p) }

// Reset makes the value zero.
func (t *Type) Reset(p unsafe.Pointer) { t.Clear(p, 1) }

// ValueAt returns the value for reflection, which is for rare paths only.
func (t *Type) ValueAt(p unsafe.Pointer) reflect.Value { return reflect.NewAt(t.Reflect, p).Elem() }

// Slice is the layout of every slice.
type Slice struct {
	Data     unsafe.Pointer
	Len, Cap int
}

// Entry is one entry of a map.
type Entry[K comparable, V any] struct {
	Key   K
	Value V
}

// EntriesOf is the Entries of a map[K]V, whose entries are of type Entry.
type EntriesOf[K comparable, V any] struct{}

// Insert implements Entries.
func (EntriesOf[K, V]) Insert(m, entry unsafe.Pointer) bool {
	to, e := (*map[K]V)(m), (*Entry[K, V])(entry)
	if *to == nil {
		*to = make(map[K]V)
	}
	before := len(*to)
	(*to)[e.Key] = e.Value
	return len(*to) > before
}

// Has implements Entries.
func (EntriesOf[K, V]) Has(m, entry unsafe.Pointer) bool {
	_, ok := (*(*map[K]V)(m))[(*Entry[K, V])(entry).Key]
	return ok
}

// List implements Entries.
func (EntriesOf[K, V]) List(m unsafe.Pointer) (unsafe.Pointer, int) {
	from := *(*map[K]V)(m)
	entries := make([]Entry[K, V], 0, len(from))
	for k, v := range from {
		entries = append(entries, Entry[K, V]{k, v})
	}
	return unsafe.Pointer(unsafe.SliceData(entries)), len(entries)
}

// Hashable reports whether a value of a comparable type can be a map's key: an interface
// in it may hold something that cannot.
func (t *Type) Hashable(p unsafe.Pointer) bool { return !t.shares || t.ValueAt(p).Comparable() }
