package shape

import (
	"encoding/xml"
	"reflect"
	"time"
	"unsafe"
)

// Memory allocates and moves arrays of one type, as the garbage collector requires.
type Memory interface {
	New() unsafe.Pointer
	NewArray(n int) unsafe.Pointer
	Clone(src unsafe.Pointer, n int) unsafe.Pointer
	Copy(dst, src unsafe.Pointer, n int)
	Clear(p unsafe.Pointer, n int)
}

// memoryFor returns a Memory for t with no code of t's own. The collector tells types apart only
// by where their pointers are, so all pointers share one, all slices another, and so on.
func memoryFor(t reflect.Type) Memory {
	switch t.Kind() {
	case reflect.Pointer, reflect.Map:
		return new(compiled[unsafe.Pointer])
	case reflect.Slice:
		return new(compiled[Slice])
	case reflect.Interface:
		return new(compiled[any])
	case reflect.String:
		return new(compiled[string])
	case reflect.Bool, reflect.Int8, reflect.Uint8:
		return new(compiled[uint8])
	case reflect.Int32, reflect.Uint32, reflect.Float32:
		return new(compiled[uint32])
	case reflect.Int, reflect.Uint:
		return new(compiled[uint])
	case reflect.Int64, reflect.Uint64, reflect.Float64:
		return new(compiled[uint64])
	}
	switch t {
	case timeType:
		return new(compiled[time.Time])
	case reflect.TypeFor[xml.Name]():
		return new(compiled[xml.Name])
	}
	return reflectedMemory(t)
}

// compiled is the Memory of T, and of any type whose size and pointers are the same.
type compiled[T any] struct{}

func (*compiled[T]) New() unsafe.Pointer { return unsafe.Pointer(new(T)) }

func (*compiled[T]) NewArray(n int) unsafe.Pointer {
	return unsafe.Pointer(unsafe.SliceData(make([]T, n)))
}

func (*compiled[T]) Clone(src unsafe.Pointer, n int) unsafe.Pointer {
	from := unsafe.Slice((*T)(src), n)
	to := make([]T, len(from))
	copy(to, from)
	return unsafe.Pointer(unsafe.SliceData(to))
}

func (*compiled[T]) Copy(dst, src unsafe.Pointer, n int) {
	copy(unsafe.Slice((*T)(dst), n), unsafe.Slice((*T)(src), n))
}

func (*compiled[T]) Clear(p unsafe.Pointer, n int) { clear(unsafe.Slice((*T)(p), n)) }

// reflected is the Memory of a type that is known only by reflection.
//
// The garbage collector must see each store of a pointer. So the pointer words of a value are
// stored one by one, with their write barriers, before all its bytes are moved or cleared: that
// second step then changes no pointer. Long arrays go through package reflect.
// Source and destination are the same or disjoint.
type reflected struct {
	typ reflect.Type
	// slicePointer is the type word of an interface that holds a pointer to a slice of typ.
	slicePointer unsafe.Pointer
	size         uintptr
	pointers     []uintptr // the offsets of the pointer words
}

func reflectedMemory(t reflect.Type) *reflected {
	sample := reflect.Zero(reflect.PointerTo(reflect.SliceOf(t))).Interface()
	return &reflected{t, *(*unsafe.Pointer)(unsafe.Pointer(&sample)), t.Size(), pointerWords(nil, t, 0)}
}

// interfaceOf returns the interface of the given type word and pointer. reflect.NewAt would look the type up.
func interfaceOf(typeWord, p unsafe.Pointer) any {
	words := [2]unsafe.Pointer{typeWord, p}
	return *(*any)(unsafe.Pointer(&words))
}

const wordSize = unsafe.Sizeof(uintptr(0))

// pointerWords appends the offsets of the pointers in a value of type t that lies at base.
func pointerWords(offsets []uintptr, t reflect.Type, base uintptr) []uintptr {
	switch kind := t.Kind(); {
	case kind <= reflect.Complex128:
	case kind == reflect.Struct:
		for f := range t.Fields() {
			offsets = pointerWords(offsets, f.Type, base+f.Offset)
		}
	case kind == reflect.Array:
		item := pointerWords(nil, t.Elem(), base)
		for i := 0; i < t.Len() && len(item) > 0; i++ {
			for _, offset := range item {
				offsets = append(offsets, offset+uintptr(i)*t.Elem().Size())
			}
		}
	case kind == reflect.Interface:
		offsets = append(offsets, base, base+wordSize)
	default:
		// A string's or a slice's pointer comes first.
		offsets = append(offsets, base)
	}
	return offsets
}

func (m *reflected) New() unsafe.Pointer { return reflect.New(m.typ).UnsafePointer() }

func (m *reflected) NewArray(n int) unsafe.Pointer {
	// Unlike MakeSlice, this allocates no header. Growing by nothing would leave the slice nil.
	var s Slice
	m.valueOf(&s).Grow(max(n, 1))
	return s.Data
}

func (m *reflected) valueOf(s *Slice) reflect.Value {
	return reflect.ValueOf(interfaceOf(m.slicePointer, unsafe.Pointer(s))).Elem()
}

// isBulk reports whether n values have so many pointers that a call of package reflect pays. The
// runtime visits them only while the collector runs.
func (m *reflected) isBulk(n int) bool { return n*len(m.pointers) > 32 }

func (m *reflected) Clone(src unsafe.Pointer, n int) unsafe.Pointer {
	dst := m.NewArray(n)
	m.Copy(dst, src, n)
	return dst
}

func (m *reflected) Copy(dst, src unsafe.Pointer, n int) {
	if m.isBulk(n) {
		reflect.Copy(m.valueOf(&Slice{dst, n, n}), m.valueOf(&Slice{src, n, n}))
		return
	}
	size := uintptr(n) * m.size
	for base := uintptr(0); base < size && len(m.pointers) > 0; base += m.size {
		for _, offset := range m.pointers {
			*(*unsafe.Pointer)(unsafe.Add(dst, base+offset)) = *(*unsafe.Pointer)(unsafe.Add(src, base+offset))
		}
	}
	copy(unsafe.Slice((*byte)(dst), size), unsafe.Slice((*byte)(src), size))
}

func (m *reflected) Clear(p unsafe.Pointer, n int) {
	if m.isBulk(n) {
		m.valueOf(&Slice{p, n, n}).Clear()
		return
	}
	size := uintptr(n) * m.size
	for base := uintptr(0); base < size && len(m.pointers) > 0; base += m.size {
		for _, offset := range m.pointers {
			*(*unsafe.Pointer)(unsafe.Add(p, base+offset)) = nil
		}
	}
	clear(unsafe.Slice((*byte)(p), size))
}
