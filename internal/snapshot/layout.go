// Package snapshot copies, compares and summarises Go values by their types, so that what a
// program has done to a value can be told afterwards.
//
// A pointer given with a Type points to a value of that type, and each member of a layout lies
// at its offset in such a value.
package snapshot

import (
	"encoding/xml"
	"hash/maphash"
	"reflect"
	"sync"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/pairing"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/tree"
)

// layout is a type with its nested structs laid flat.
type layout struct {
	*shape.Type
	members []member
	// refers is whether a plain copy could share mutable memory with the original.
	refers bool
}

type kind uint8

const (
	bits    kind = iota // a number or a bool
	address             // compared, but not followed
	function
	float
	text
	instant
	pointer
	slice
	array
	mapping
	boxed // an interface
)

type member struct {
	kind         kind
	offset, size uintptr
	typ          reflect.Type
	// inner is the layout of what a pointer, slice, array or map holds.
	inner *layout
	// field is a hash of the member's name.
	field uint64
	key   pairing.KeyRank
	// isName is whether it is part of an xml.Name.
	isName bool
}

var (
	timeType     = reflect.TypeFor[time.Time]()
	nameType     = reflect.TypeFor[xml.Name]()
	attrType     = reflect.TypeFor[xml.Attr]()
	locationType = reflect.TypeFor[*time.Location]()
	spellingType = reflect.TypeFor[*tree.Spelling]()
	// runtimeType is what a reflect.Type holds.
	runtimeType = reflect.TypeOf(timeType)

	layouts sync.Map // reflect.Type to *layout
	seed    = maphash.MakeSeed()
)

func layoutOf(t reflect.Type) *layout {
	if known, ok := layouts.Load(t); ok {
		return known.(*layout)
	}
	// No layout is shared before all those that it leads to are complete.
	made := make(builder)
	l := made.layout(t)
	for t, l := range made {
		layouts.LoadOrStore(t, l)
	}
	return l
}

type builder map[reflect.Type]*layout

func (b builder) layout(t reflect.Type) *layout {
	if l := b[t]; l != nil {
		return l
	}
	l := &layout{Type: shape.TypeFor(t)}
	b[t] = l
	b.add(l, member{typ: t})
	return l
}

func (b builder) add(l *layout, m member) {
	t := m.typ
	m.size = t.Size()
	switch k := t.Kind(); {
	case m.size == 0 || t == spellingType:
		return
	case t == timeType:
		m.kind = instant
	// The pointer in a unique.Handle, on which netip.Addr stands, is its meaning.
	case t == locationType || t == runtimeType || t.PkgPath() == "unique" || k == reflect.Chan || k == reflect.UnsafePointer:
		m.kind = address
	case k == reflect.Struct:
		b.addFields(l, m)
		return
	case k == reflect.Func:
		m.kind = function
	case k == reflect.Float32 || k == reflect.Float64:
		m.kind = float
	case k == reflect.String:
		m.kind = text
	case k == reflect.Pointer:
		m.kind, m.inner = pointer, b.layout(t.Elem())
	case k == reflect.Slice:
		m.kind, m.inner = slice, b.layout(t.Elem())
	case k == reflect.Array:
		m.kind, m.inner = array, b.layout(t.Elem())
	case k == reflect.Map:
		m.kind, m.inner = mapping, b.layout(t.Elem())
	case k == reflect.Interface:
		m.kind = boxed
	}
	l.refers = l.refers || m.kind >= pointer
	l.members = append(l.members, m)
}

func (b builder) addFields(l *layout, record member) {
	for f := range record.typ.Fields() {
		b.add(l, member{
			typ: f.Type, offset: record.offset + f.Offset, field: pairing.Mix(record.field, maphash.String(seed, f.Name)),
			key: pairing.RankOf(f.Name), isName: record.typ == nameType,
		})
	}
}

// isTracked reports whether it matters which pointer of the member's type a value holds. One to a
// bare scalar is only a way to say that the scalar may be absent.
func (m *member) isTracked() bool {
	return m.inner.refers || m.inner.Reflect.Kind() == reflect.Struct && m.inner.Reflect != timeType
}

func (m *member) value(p unsafe.Pointer) reflect.Value { return reflect.NewAt(m.typ, p).Elem() }

// addressOf returns the address of a shallow copy of v.
func addressOf(v reflect.Value) unsafe.Pointer {
	p := reflect.New(v.Type())
	p.Elem().Set(v)
	return p.UnsafePointer()
}

func bytesAt(p unsafe.Pointer, size uintptr) []byte { return unsafe.Slice((*byte)(p), size) }

// isBytes reports whether values are equal exactly when their memory is.
func (l *layout) isBytes() bool {
	return len(l.members) == 1 && l.members[0].kind == bits && l.members[0].size == l.Size
}
