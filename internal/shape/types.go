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

	shares bool
	isZero func(unsafe.Pointer) bool
}

// Memory allocates and moves arrays of one type, as the garbage collector requires.
type Memory interface {
	New() unsafe.Pointer
	NewArray(n int) unsafe.Pointer
	Clone(src unsafe.Pointer, n int) unsafe.Pointer
	Copy(dst, src unsafe.Pointer, n int)
	Clear(p unsafe.Pointer, n int)
}

var (
	types  sync.Map // reflect.Type to *Type
	nextID atomic.Int32
)

// TypeOf returns the Type of T.
func TypeOf[T any]() *Type { return Intern(reflect.TypeFor[T](), memory[T]{}) }

// Intern returns the Type of t, which uses m if it is new.
func Intern(t reflect.Type, m Memory) *Type {
	known, ok := types.Load(t)
	if !ok {
		known, _ = types.LoadOrStore(t, &Type{
			Memory: m, Reflect: t, Size: t.Size(), ID: int(nextID.Add(1)), Flat: isFlat(t), shares: shares(t),
			isZero: zeroTest(t),
		})
	}
	return known.(*Type)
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

type memory[T any] struct{}

func (memory[T]) New() unsafe.Pointer { return unsafe.Pointer(new(T)) }

func (memory[T]) NewArray(n int) unsafe.Pointer {
	return unsafe.Pointer(unsafe.SliceData(make([]T, n)))
}

func (memory[T]) Clone(src unsafe.Pointer, n int) unsafe.Pointer {
	from := unsafe.Slice((*T)(src), n)
	to := make([]T, len(from))
	copy(to, from)
	return unsafe.Pointer(unsafe.SliceData(to))
}

func (memory[T]) Copy(dst, src unsafe.Pointer, n int) {
	copy(unsafe.Slice((*T)(dst), n), unsafe.Slice((*T)(src), n))
}

func (memory[T]) Clear(p unsafe.Pointer, n int) { clear(unsafe.Slice((*T)(p), n)) }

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
