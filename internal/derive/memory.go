package derive

import (
	"encoding/xml"
	"reflect"
	"sync"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// A Type is made once for all descriptions, so the commonest get compiled code before
// reflection can supply its own.
var seedTypes = sync.OnceFunc(func() {
	shape.TypeOf[string]()
	shape.TypeOf[bool]()
	shape.TypeOf[int]()
	shape.TypeOf[int32]()
	shape.TypeOf[int64]()
	shape.TypeOf[uint]()
	shape.TypeOf[uint32]()
	shape.TypeOf[uint64]()
	shape.TypeOf[float32]()
	shape.TypeOf[float64]()
	shape.TypeOf[[]byte]()
	shape.TypeOf[time.Time]()
	shape.TypeOf[xml.Name]()
})

func typeOf(t reflect.Type) *shape.Type {
	seedTypes()
	slices, _ := methodsOf[any](reflect.SliceOf(t))
	return shape.Intern(t, &memory{typ: t, slices: slices, size: t.Size(), pointers: pointerWords(nil, t, 0)})
}

// memory is the shape.Memory of a type that is known only by reflection.
//
// The garbage collector must see each store of a pointer. So the pointer words of a value are
// stored one by one, with their write barriers, before all its bytes are moved or cleared: that
// second step then changes no pointer. Source and destination are the same or disjoint.
type memory struct {
	typ      reflect.Type
	slices   methods[any]
	size     uintptr
	pointers []uintptr // the offsets of the pointer words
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

func (m *memory) New() unsafe.Pointer { return reflect.New(m.typ).UnsafePointer() }

func (m *memory) NewArray(n int) unsafe.Pointer {
	// Unlike MakeSlice, this allocates no header. Growing by nothing would leave the slice nil.
	var s shape.Slice
	reflect.ValueOf(m.slices.at(unsafe.Pointer(&s))).Elem().Grow(max(n, 1))
	return s.Data
}

func (m *memory) Clone(src unsafe.Pointer, n int) unsafe.Pointer {
	dst := m.NewArray(n)
	m.Copy(dst, src, n)
	return dst
}

func (m *memory) Copy(dst, src unsafe.Pointer, n int) {
	size := uintptr(n) * m.size
	for base := uintptr(0); base < size && len(m.pointers) > 0; base += m.size {
		for _, offset := range m.pointers {
			*(*unsafe.Pointer)(unsafe.Add(dst, base+offset)) = *(*unsafe.Pointer)(unsafe.Add(src, base+offset))
		}
	}
	copy(unsafe.Slice((*byte)(dst), size), unsafe.Slice((*byte)(src), size))
}

func (m *memory) Clear(p unsafe.Pointer, n int) {
	size := uintptr(n) * m.size
	for base := uintptr(0); base < size && len(m.pointers) > 0; base += m.size {
		for _, offset := range m.pointers {
			*(*unsafe.Pointer)(unsafe.Add(p, base+offset)) = nil
		}
	}
	clear(unsafe.Slice((*byte)(p), size))
}

// entriesOf returns the Entries of the map type t, whose entries are structs of a key and a value.
func entriesOf(t, entry reflect.Type) shape.Entries {
	if t.Key() == stringType && t.Elem() == stringType {
		return shape.EntriesOf[string, string]{}
	}
	maps, _ := methodsOf[any](t)
	entries, _ := methodsOf[any](entry)
	return &mapEntries{maps, entries, typeOf(entry)}
}

type mapEntries struct {
	maps, entries methods[any]
	entry         *shape.Type
}

func (e *mapEntries) Insert(m, entry unsafe.Pointer) bool {
	to, from := reflect.ValueOf(e.maps.at(m)).Elem(), reflect.ValueOf(e.entries.at(entry)).Elem()
	if to.IsNil() {
		to.Set(reflect.MakeMap(to.Type()))
	}
	before := to.Len()
	to.SetMapIndex(from.Field(0), from.Field(1))
	return to.Len() > before
}

func (e *mapEntries) List(m unsafe.Pointer) (unsafe.Pointer, int) {
	from := reflect.ValueOf(e.maps.at(m)).Elem()
	array, n := e.entry.NewArray(from.Len()), 0
	for it := from.MapRange(); it.Next(); n++ {
		to := reflect.ValueOf(e.entries.at(e.entry.At(array, n))).Elem()
		to.Field(0).SetIterKey(it)
		to.Field(1).SetIterValue(it)
	}
	return array, n
}
