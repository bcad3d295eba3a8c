package shape

import (
	"reflect"
	"slices"
	"unsafe"
)

// CopyDeep copies a value so that no change to the copy reaches the original.
func (t *Type) CopyDeep(dst, src unsafe.Pointer) {
	t.Copy(dst, src, 1)
	if t.shares {
		new(copier).detach(t.ValueAt(dst))
	}
}

// shares reports whether a plain copy of a value could share mutable memory with it.
func shares(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return shares(t.Elem())
	case reflect.Struct:
		// The pointer in a unique.Handle, on which netip.Addr stands, is its meaning.
		return t.PkgPath() != "unique" && slices.ContainsFunc(members(t), func(m member) bool { return shares(m.typ) })
	case reflect.Slice, reflect.Map, reflect.Pointer, reflect.Interface:
		return t != locationType && t != runtimeType
	default:
		return false
	}
}

// runtimeType is what a reflect.Type holds. The runtime finds the rest of a type by its address.
var runtimeType = reflect.TypeOf(timeType)

// reference is a slice, map or pointer.
type reference struct {
	at  unsafe.Pointer
	typ reflect.Type
	len int
}

func referenceOf(v reflect.Value) reference {
	r := reference{at: v.UnsafePointer(), typ: v.Type()}
	if v.Kind() == reflect.Slice {
		r.len = v.Len()
	}
	return r
}

// copier makes one deep copy.
type copier struct {
	// stays, if set, picks the references that are not copied.
	stays func(reflect.Value) bool
	// copies keeps sharing and cycles as they are in the original.
	copies map[reference]reflect.Value
}

// detach replaces what the addressable v refers to with copies.
func (c *copier) detach(v reflect.Value) {
	t := v.Type()
	switch kind := t.Kind(); {
	case !shares(t):
	case kind == reflect.Struct || kind == reflect.Array:
		for _, m := range members(t) {
			c.detach(m.of(v))
		}
	case v.IsNil():
	case kind == reflect.Interface:
		v.Set(c.detached(v.Elem()))
	case c.stays == nil || !c.stays(v):
		original := referenceOf(v)
		if _, ok := c.copies[original]; !ok {
			c.duplicate(v, original)
		}
		v.Set(c.copies[original])
	}
}

// of returns the member of an addressable value, settable even if it is not exported.
func (m member) of(v reflect.Value) reflect.Value {
	return reflect.NewAt(m.typ, unsafe.Add(v.Addr().UnsafePointer(), m.offset)).Elem()
}

// duplicate records a copy of a slice, map or pointer before it fills the copy.
func (c *copier) duplicate(v reflect.Value, original reference) {
	if c.copies == nil {
		c.copies = make(map[reference]reflect.Value)
	}
	switch t := v.Type(); t.Kind() {
	case reflect.Slice:
		to := reflect.MakeSlice(t, v.Len(), v.Len())
		c.copies[original] = to
		reflect.Copy(to, v)
		for i := range to.Len() {
			c.detach(to.Index(i))
		}
	case reflect.Map:
		to := reflect.MakeMapWithSize(t, v.Len())
		c.copies[original] = to
		for k, value := range v.Seq2() {
			to.SetMapIndex(k, c.detached(value))
		}
	default:
		to := reflect.New(t.Elem())
		c.copies[original] = to.Convert(t)
		to.Elem().Set(v.Elem())
		c.detach(to.Elem())
	}
}

func (c *copier) detached(v reflect.Value) reflect.Value {
	to := addressable(v)
	c.detach(to)
	return to
}

// addressable returns a shallow copy of v that has an address.
func addressable(v reflect.Value) reflect.Value {
	to := reflect.New(v.Type()).Elem()
	to.Set(v)
	return to
}
