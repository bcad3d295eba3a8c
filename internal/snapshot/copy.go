package snapshot

import (
	"reflect"
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// Snapshot holds deep copies, and knows which original each copied pointer stands for.
// Copies share their strings with the originals. The zero value is ready.
type Snapshot struct {
	// Overlap says that several values to be copied may hold the same list, which is then copied once.
	Overlap bool
	// Objects are the types of pointers that are Same only as themselves, whatever they point to.
	Objects map[*shape.Type]bool

	copies map[reference]unsafe.Pointer
	// originals has the original of each copied pointer to one of the Objects.
	originals map[unsafe.Pointer]unsafe.Pointer
	equal     comparer
}

// reference is a pointer, slice or map.
type reference struct {
	at     unsafe.Pointer
	to     *shape.Type
	length int // of a slice; negative for the others
}

const pointerLength, mapLength = -1, -2

// Copy returns a copy of a value that no change to the value reaches.
func (s *Snapshot) Copy(t *shape.Type, value unsafe.Pointer) unsafe.Pointer {
	if s.copies == nil {
		s.copies, s.originals = make(map[reference]unsafe.Pointer), make(map[unsafe.Pointer]unsafe.Pointer)
	}
	copied := t.Clone(value, 1)
	s.detach(layoutOf(t.Reflect), copied, 1)
	return copied
}

// Original returns the object of which one is a copy, or else that object itself.
func (s *Snapshot) Original(object unsafe.Pointer) unsafe.Pointer {
	if original := s.originals[object]; original != nil {
		return original
	}
	return object
}

// Identity returns the same number for a value that is a pointer, even in an interface, and for
// its copy. For other values it returns 0.
func (s *Snapshot) Identity(t *shape.Type, value unsafe.Pointer) uintptr {
	if k := t.Reflect.Kind(); k != reflect.Pointer && k != reflect.Interface {
		return 0
	}
	v := t.ValueAt(value)
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v.Kind() != reflect.Pointer || v.Type().Elem().Size() == 0 {
		return 0
	}
	if copied := s.copies[reference{v.UnsafePointer(), shape.TypeFor(v.Type().Elem()), pointerLength}]; copied != nil {
		return uintptr(copied)
	}
	return v.Pointer()
}

// detach replaces what an array of values refers to with copies.
func (s *Snapshot) detach(l *layout, values unsafe.Pointer, count int) {
	for i := 0; i < count && l.refers; i++ {
		for j := range l.members {
			m := &l.members[j]
			if m.kind >= pointer {
				s.detachMember(m, unsafe.Add(l.At(values, i), m.offset), m.typ == l.Reflect)
			}
		}
	}
}

// detachMember is detach for one member, which isWhole if it is no field of a struct.
func (s *Snapshot) detachMember(m *member, p unsafe.Pointer, isWhole bool) {
	// A pointer, slice, map or interface is nil if its first word is.
	word := (*unsafe.Pointer)(p)
	switch {
	case m.kind == array:
		s.detach(m.inner, p, m.typ.Len())
	case *word == nil:
	case m.kind == pointer:
		*word = s.copyArray(m.inner, reference{*word, m.inner.Type, pointerLength}, isWhole || m.isTracked())
	case m.kind == slice:
		list := (*shape.Slice)(p)
		if list.Len > 0 {
			list.Data = s.copyArray(m.inner, reference{list.Data, m.inner.Type, list.Len}, s.Overlap || m.inner.refers)
		}
		list.Cap = list.Len
	case m.kind == mapping:
		*word = s.copyMap(m, m.value(p))
	default:
		m.value(p).Set(s.copyValue(m.value(p).Elem()))
	}
}

// copyArray copies what a pointer or a slice refers to. Remembering the copy keeps cycles finite.
func (s *Snapshot) copyArray(l *layout, original reference, remember bool) unsafe.Pointer {
	if remember && s.copies[original] != nil {
		return s.copies[original]
	}
	count := max(original.length, 1)
	copied := l.Clone(original.at, count)
	if remember {
		s.copies[original] = copied
	}
	if original.length == pointerLength && s.Objects[l.Type] {
		s.originals[copied] = original.at
	}
	s.detach(l, copied, count)
	return copied
}

func (s *Snapshot) copyMap(m *member, from reflect.Value) unsafe.Pointer {
	original := reference{from.UnsafePointer(), m.inner.Type, mapLength}
	if known := s.copies[original]; known != nil {
		return known
	}
	to := reflect.MakeMapWithSize(m.typ, from.Len())
	s.copies[original] = to.UnsafePointer()
	for key, value := range from.Seq2() {
		to.SetMapIndex(key, s.copyValue(value))
	}
	return to.UnsafePointer()
}

func (s *Snapshot) copyValue(v reflect.Value) reflect.Value {
	l := layoutOf(v.Type())
	if !l.refers {
		return v
	}
	copied := addressOf(v)
	s.detach(l, copied, 1)
	return l.ValueAt(copied)
}
