package shape

import (
	"reflect"
	"slices"
	"unsafe"
)

// A result must share no list or map with a Default, yet a value whose identity is its meaning
// must stay itself. The description knows best which is which: what it would allocate on reading
// is copied, and what it would give again and again stays. Where it says nothing, the value's
// own shape decides.

// DefaultOf returns inner with a private copy of the value at src as its Default.
func DefaultOf(inner *Node, src unsafe.Pointer) Node {
	t := inner.Type
	n := Node{Kind: Default, Type: t, Inner: inner, Value: t.New()}
	t.Move(n.Value, src)
	if !t.shares {
		return n
	}
	known := make(identities)
	known.learn(inner, n.Value)
	n.stays = make(identities)
	c := copier{stays: func(v reflect.Value) bool {
		stays, ok := known[referenceOf(v)]
		if !ok {
			stays = looksLikeIdentity(v)
		}
		if stays {
			n.stays[referenceOf(v)] = true
		}
		return stays
	}}
	c.detach(t.ValueAt(n.Value))
	return n
}

// CopyDefault gives dst the value of the Default n.
func (n *Node) CopyDefault(dst unsafe.Pointer) {
	if n.Type.isString {
		*(*string)(dst) = *(*string)(n.Value)
		return
	}
	n.Type.CopyOne(dst, n.Value)
	if n.Type.shares {
		n.detachDefault(dst)
	}
}

func (n *Node) detachDefault(dst unsafe.Pointer) {
	c := copier{stays: func(v reflect.Value) bool { return n.stays[referenceOf(v)] }}
	c.detach(n.Type.ValueAt(dst))
}

// identities says of some references whether they stay themselves.
type identities map[reference]bool

// learn records what the description n says about the references in its value at p.
func (known identities) learn(n *Node, p unsafe.Pointer) {
	// A Recursive that is still being defined has no Inner, and one that is faulty may loop.
	for entered := []*Node(nil); n != nil && n.Type.shares && !slices.Contains(entered, n); n = n.Inner {
		switch n.Kind {
		case Atomic:
			if n.Scalar.Constants && n.Type.Hashable(p) && n.writes(p) {
				known.record(n.Type.ValueAt(p), true)
			} else if n.Scalar.RunsUserCode {
				known.record(n.Type.ValueAt(p), false)
			}
			return
		case Struct, Sequence, OneOf:
			for _, f := range n.Fields {
				known.learn(f.Node, unsafe.Add(p, f.Offset))
			}
			return
		case Many, List, Map:
			known.learnItems(n, p)
			return
		case Ptr, Optional, Nillable, Ref:
			v := n.Type.ValueAt(p)
			if _, met := known[referenceOf(v)]; met || v.IsNil() {
				return
			}
			known[referenceOf(v)] = false
			p, entered = v.UnsafePointer(), nil
		case Convert, As:
			known.learnConversion(n, p)
			return
		case Recursive:
			entered = append(entered, n)
		default:
		}
	}
}

func (n *Node) writes(p unsafe.Pointer) bool {
	_, err := n.Scalar.Format(nil, p)
	return err == nil
}

func (known identities) learnItems(n *Node, p unsafe.Pointer) {
	v := n.Type.ValueAt(p)
	if _, met := known[referenceOf(v)]; met {
		return
	}
	known[referenceOf(v)] = false
	items, count := v.UnsafePointer(), v.Len()
	if n.Kind == Map {
		items, count = n.Entries.List(p)
	}
	for i := range count {
		known.learn(n.Inner, n.Inner.Type.At(items, i))
	}
}

// learnConversion asks a Convert to pointers or interfaces whether it reads the value back as the same one.
func (known identities) learnConversion(n *Node, p unsafe.Pointer) {
	v := n.Type.ValueAt(p)
	if kind := v.Kind(); kind != reflect.Pointer && kind != reflect.Interface || v.IsNil() || n.Write == nil {
		return
	}
	// Building a description never panics. What the functions cannot tell, the value's shape decides.
	defer func() { _ = recover() }()
	inner, again := n.Inner.Type.New(), n.Type.New()
	switch {
	case n.Write(inner, p) != nil:
	case n.Kind == As:
		known.learn(n.Inner, inner)
	case n.Read(again, inner) == nil:
		known.record(v, v.Equal(n.Type.ValueAt(again)))
	}
}

// record settles the references that the addressable v holds in place. That one stays is final.
func (known identities) record(v reflect.Value, stays bool) {
	switch kind := v.Kind(); {
	case !shares(v.Type()):
	case kind == reflect.Struct || kind == reflect.Array:
		for _, m := range members(v.Type()) {
			known.record(m.of(v), stays)
		}
	case v.IsNil():
	case kind == reflect.Interface:
		known.record(addressable(v.Elem()), stays)
	default:
		known[referenceOf(v)] = known[referenceOf(v)] || stays
	}
}

// looksLikeIdentity reports whether a reference is a pointer to a struct that leads to no list or
// map, as sentinel errors and the entries of a registry are, or to one that is in use and cannot be copied.
func looksLikeIdentity(v reflect.Value) bool {
	if v.Kind() != reflect.Pointer {
		return false
	}
	target := v.Type().Elem()
	return target.Kind() == reflect.Struct && target != timeType && (isLive(target) || !leadsToList(v, make(map[reference]bool)))
}

// isLive reports whether values of a type hold a lock, a channel or a function in place.
func isLive(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Chan, reflect.Func, reflect.UnsafePointer:
		return true
	case reflect.Struct:
		return t.PkgPath() == "sync" || t.PkgPath() == "sync/atomic" ||
			slices.ContainsFunc(members(t), func(m member) bool { return isLive(m.typ) })
	default:
		return false
	}
}

func leadsToList(v reflect.Value, met map[reference]bool) bool {
	switch kind := v.Kind(); {
	case !shares(v.Type()):
		return false
	case kind == reflect.Struct || kind == reflect.Array:
		return slices.ContainsFunc(members(v.Type()), func(m member) bool { return leadsToList(m.of(v), met) })
	case v.IsNil():
		return false
	case kind == reflect.Interface:
		return leadsToList(addressable(v.Elem()), met)
	case kind != reflect.Pointer:
		return true
	case met[referenceOf(v)] || isLive(v.Type().Elem()):
		return false
	}
	met[referenceOf(v)] = true
	return leadsToList(v.Elem(), met)
}
