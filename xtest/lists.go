package xtest

import (
	"fmt"
	"unsafe"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x/internal/shape"
)

type item struct {
	ptr unsafe.Pointer
	presence
}

// list draws a Many, a Map or a List.
func (d *drawing) list(n *shape.Node, dst unsafe.Pointer, at setting) presence {
	// Nested lists multiply, so the inner ones are shorter.
	most := n.Min + max(12>>at.lists, 2)
	if d.isSpent(at) {
		most = n.Min
	} else if d.weights[n] > at.room {
		most, at.room = n.Min+2, at.room/2
	}
	if n.Kind == shape.Many && n.Max >= 0 {
		most = min(most, n.Max)
	}
	at.lists++
	return d.retry(n, dst, at, "its items would run together", func(at setting) (presence, error) {
		each := at
		each.label += "[]"
		drawn := rapid.SliceOfN(grouped(each, func(at setting) item {
			ptr := n.Inner.Type.New()
			return item{ptr, d.draw(n.Inner, ptr, at)}
		}), n.Min, most).Draw(at.t, at.label)

		var items []item
		children := 0
		for _, it := range drawn {
			joinsLast := n.Kind == shape.Many && it.isText && len(items) > 0 && items[len(items)-1].isText
			if it.visible && !joinsLast {
				items = append(items, it)
				children += it.children
			}
		}
		if len(items) < n.Min {
			return presence{}, fmt.Errorf("%d are left of %d", len(items), n.Min)
		}
		store(n, dst, items)
		if n.Kind == shape.Map {
			// Not every entry has a key of its own.
			children = 0
		}
		return presence{visible: len(items) > 0, children: children}, nil
	})
}

func store(n *shape.Node, dst unsafe.Pointer, items []item) {
	t := n.Inner.Type
	if n.Kind == shape.Map {
		for _, it := range items {
			// No lookup finds a NaN, so it is no key.
			key := t.ValueAt(it.ptr).Field(0)
			if key.Comparable() && key.Equal(key) {
				n.Entries.Insert(dst, it.ptr)
			}
		}
	} else if len(items) > 0 {
		array := t.NewArray(len(items))
		for i, it := range items {
			t.Copy(t.At(array, i), it.ptr, 1)
		}
		*(*shape.Slice)(dst) = shape.Slice{Data: array, Len: len(items), Cap: len(items)}
	}
}
