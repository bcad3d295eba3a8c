package xtest

import (
	"reflect"
	"sort"
	"unsafe"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x/internal/shape"
)

// changes makes random changes to a value, by its description.
type changes struct {
	t    *rapid.T
	root *shape.Node
	// spares has values for each Node, from another value of the description.
	spares map[*shape.Node][]unsafe.Pointer
	// isOneSmall is whether there has been one change, to a scalar or to one or two items of a list.
	isOneSmall bool
}

func newChanges(t *rapid.T, root *shape.Node, other unsafe.Pointer) *changes {
	c := &changes{t: t, root: root, spares: make(map[*shape.Node][]unsafe.Pointer)}
	eachPart(root, other, func(n *shape.Node, value unsafe.Pointer) bool {
		spare := n.Type.New()
		n.Type.CopyDeep(spare, value)
		c.spares[n] = append(c.spares[n], spare)
		return false
	})
	return c
}

func (c *changes) apply(value unsafe.Pointer) {
	count := 1 + max(pick(c.t, 6, "changes")-2, 0)
	for range count {
		parts := 0
		eachPart(c.root, value, func(n *shape.Node, _ unsafe.Pointer) bool {
			parts += c.weight(n)
			return false
		})
		if parts == 0 {
			return
		}
		left := evenPick(c.t, parts, "part")
		eachPart(c.root, value, func(n *shape.Node, part unsafe.Pointer) bool {
			left -= c.weight(n)
			if left < 0 {
				c.isOneSmall = c.change(n, part) && count == 1
			}
			return left < 0
		})
	}
}

// weight says how likely a part is to be changed. Wrappers that keep the value get no turn of their own.
func (c *changes) weight(n *shape.Node) int {
	switch {
	case n.Kind == shape.Many || n.Kind == shape.Map || n.Kind == shape.List:
		return 4
	case len(c.spares[n]) == 0 || n.Inner != nil && n.Inner.Type == n.Type && !n.Kind.MayBeAbsent():
		return 0
	}
	return 1
}

// spare returns a new value of a Node, or nil if there is none.
func (c *changes) spare(n *shape.Node) unsafe.Pointer {
	spares := c.spares[n]
	if len(spares) == 0 {
		return nil
	}
	spare := n.Type.New()
	n.Type.CopyDeep(spare, spares[pick(c.t, len(spares), "new value")])
	return spare
}

// change changes one part, and reports whether the change is small.
func (c *changes) change(n *shape.Node, value unsafe.Pointer) (isSmall bool) {
	if n.Kind == shape.Many || n.Kind == shape.List {
		list := n.Type.ValueAt(value)
		list.Set(c.changeItems(n.Inner, list))
		return true
	}
	if n.Kind == shape.Map {
		array, count := sortedEntries(n, value)
		entries := c.changeItems(n.Inner, reflect.SliceAt(n.Inner.Type.Reflect, array, count))
		setEntries(n, value, entries.UnsafePointer(), entries.Len())
		return false
	}
	n.Type.Copy(value, c.spare(n), 1)
	return n.Kind == shape.Atomic
}

// changeItems returns a list with an item inserted or removed, or two swapped.
func (c *changes) changeItems(item *shape.Node, list reflect.Value) reflect.Value {
	count := list.Len()
	at, changed := pick(c.t, max(count, 1), "item"), reflect.MakeSlice(list.Type(), 0, count+1)
	switch how := pick(c.t, 3, "change of items"); {
	case how == 0 && count > 0:
		return reflect.AppendSlice(reflect.AppendSlice(changed, list.Slice(0, at)), list.Slice(at+1, count))
	case how == 1 && count > 1:
		changed = reflect.AppendSlice(changed, list)
		reflect.Swapper(changed.Interface())(at, pick(c.t, count, "other item"))
		return changed
	}
	spare := c.spare(item)
	if spare == nil {
		return list
	}
	at = pick(c.t, count+1, "place")
	changed = reflect.Append(reflect.AppendSlice(changed, list.Slice(0, at)), item.Type.ValueAt(spare))
	return reflect.AppendSlice(changed, list.Slice(at, count))
}

func setEntries(m *shape.Node, value, entries unsafe.Pointer, count int) {
	m.Type.Reset(value)
	for i := range count {
		m.Entries.Insert(value, m.Inner.Type.At(entries, i))
	}
}

// eachPart visits the parts of a value, outermost first, until visit says that it has changed one.
func eachPart(root *shape.Node, value unsafe.Pointer, visit func(n *shape.Node, value unsafe.Pointer) (changed bool)) {
	(&partWalk{visit, make(map[unsafe.Pointer]bool)}).walk(root, value)
}

type partWalk struct {
	visit   func(*shape.Node, unsafe.Pointer) bool
	objects map[unsafe.Pointer]bool
}

func (w *partWalk) walk(n *shape.Node, value unsafe.Pointer) (changed bool) {
	if w.visit(n, value) {
		return true
	}
	switch n.Kind {
	case shape.Struct, shape.Sequence:
		for i := 0; i < len(n.Fields) && !changed; i++ {
			f := n.Fields[i]
			changed = f.Node.Type.Size > 0 && w.walk(f.Node, unsafe.Add(value, f.Offset))
		}
		return changed
	case shape.OneOf:
		for _, f := range n.Fields {
			if holds(f.Node, value) {
				return w.walk(f.Node, value)
			}
		}
		return false
	case shape.Many, shape.List:
		list := (*shape.Slice)(value)
		return w.items(n.Inner, list.Data, list.Len)
	case shape.Map:
		return w.entries(n, value)
	case shape.Optional, shape.Nillable, shape.Ptr, shape.Ref:
		target := *(*unsafe.Pointer)(value)
		if target == nil || n.Kind == shape.Ref && w.objects[target] {
			return false
		}
		w.objects[target] = w.objects[target] || n.Kind == shape.Ref
		return w.walk(n.Inner, target)
	case shape.Convert, shape.As:
		inner := n.Inner.Type.New()
		if n.Write == nil || n.Read == nil || n.Write(inner, value) != nil || !w.walk(n.Inner, inner) {
			return false
		}
		// If the change is turned down, the value stays as it was.
		_ = n.Read(value, inner)
		return true
	case shape.OrZero:
		return !n.Type.IsZero(value) && w.walk(n.Inner, value)
	default:
		return n.Inner != nil && w.walk(n.Inner, value)
	}
}

func (w *partWalk) items(item *shape.Node, array unsafe.Pointer, count int) (changed bool) {
	for i := 0; i < count && !changed; i++ {
		changed = w.walk(item, item.Type.At(array, i))
	}
	return changed
}

// entries walks a map in the order of its keys, so that a run can be repeated.
func (w *partWalk) entries(m *shape.Node, value unsafe.Pointer) bool {
	array, count := sortedEntries(m, value)
	if !w.items(m.Inner, array, count) {
		return false
	}
	setEntries(m, value, array, count)
	return true
}

func sortedEntries(m *shape.Node, value unsafe.Pointer) (array unsafe.Pointer, count int) {
	array, count = m.Entries.List(value)
	t, order := m.Inner.Type, shape.Ordering(m.Type.Reflect.Key())
	sort.Slice(reflect.SliceAt(t.Reflect, array, count).Interface(), func(i, j int) bool { return order(t.At(array, i), t.At(array, j)) < 0 })
	return array, count
}

// holds reports whether the wrappers at the top of an alternative let a value through.
func holds(n *shape.Node, value unsafe.Pointer) bool {
	switch k := n.Kind; {
	case k == shape.Convert || k == shape.As:
		inner := n.Inner.Type.New()
		return n.Write != nil && n.Write(inner, value) == nil && holds(n.Inner, inner)
	case k == shape.Check && n.Rule(value) != nil:
		return false
	}
	return n.Inner == nil || n.Inner.Type != n.Type || n.Kind == shape.Recursive || holds(n.Inner, value)
}
