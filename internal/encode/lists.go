package encode

import (
	"bytes"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/lexical"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// list writes every item of a Many, a Map or a stream.
func (w *Writer) list(f *frame, item *plan.Item, src unsafe.Pointer) bool {
	p := item.Part
	if p.Sink {
		return w.stream(*f, item)
	}
	if p.List.Kind == shape.Map {
		return w.entries(f, p, src)
	}
	list := (*shape.Slice)(src)
	if list.Len < p.List.Min {
		return w.fail(fault.Value, "the list has %d of %s, expected at least %d", list.Len, p.Label(), p.List.Min)
	}
	if p.List.Max >= 0 && list.Len > p.List.Max {
		return w.fail(fault.Value, "the list has %d of %s, expected at most %d", list.Len, p.Label(), p.List.Max)
	}
	for i := range list.Len {
		if !w.listItem(f, item, p.Type.At(list.Data, i), i+1) {
			return false
		}
	}
	return true
}

func (w *Writer) listItem(f *frame, item *plan.Item, src unsafe.Pointer, number int) bool {
	if item.Block != nil {
		return w.sequenceItem(f, item, src, number)
	}
	return w.occurrence(f, item.Part, src, number)
}

// stream takes a copy of the frame, which would otherwise escape to the heap for every element.
func (w *Writer) stream(f frame, item *plan.Item) bool {
	number := 0
	if err := w.source(func(record unsafe.Pointer) bool {
		number++
		return w.listItem(&f, item, record, number)
	}); err != nil {
		w.Fail(err)
	}
	return w.err == nil
}

// entries writes a map in the order of its keys, which come first in an entry.
func (w *Writer) entries(f *frame, p *plan.Part, src unsafe.Pointer) bool {
	array, n := p.List.Entries.List(src)
	entries := make([]unsafe.Pointer, n)
	for i := range entries {
		entries[i] = p.Type.At(array, i)
	}
	slices.SortFunc(entries, p.Order)
	if key := lossyKey(p.List); key != nil && !w.keysDiffer(key, entries) {
		return false
	}
	for i, entry := range entries {
		if !w.occurrence(f, p, entry, i+1) {
			return false
		}
	}
	return true
}

// lossyKey returns the scalar of a Map's key, if two keys could be read back as one.
func lossyKey(m *shape.Node) *shape.Node {
	key := m.Inner.Inner.Fields[0].Node
	for key.BaseScalar() == nil {
		if key.Inner == nil || key.Inner.Type != key.Type || key.Kind == shape.Convert || key.Kind == shape.Recursive {
			return nil
		}
		key = key.Inner
	}
	isLossy := key.Has(func(k shape.Kind) bool {
		return k == shape.Trimmed || k == shape.Collapsed || k == shape.Convert || k == shape.Textual ||
			k == shape.DateTime || k == shape.Date || k == shape.Time
	})
	if base := key.BaseScalar().Kind; !isLossy || base == shape.QName || base == shape.List {
		return nil
	}
	return key
}

// keysDiffer fails if two keys have the same text. A key that cannot be written fails later, in its place.
func (w *Writer) keysDiffer(key *shape.Node, entries []unsafe.Pointer) bool {
	base, start, seen := key.BaseScalar(), len(w.out), make(map[string]bool, len(entries))
	for _, entry := range entries {
		err := w.scalar(key, entry, inText)
		text := bytes.ReplaceAll(w.out[start:], []byte("&#13;"), []byte("\r"))
		if w.out = w.out[:start]; err != nil {
			continue
		}
		if base.Kind == shape.Collapsed {
			text = lexical.AppendCollapsed(nil, lexical.Trim(text))
		} else if base.Kind == shape.Trimmed {
			text = lexical.Trim(text)
		}
		if seen[string(text)] {
			return w.failOn(formless("two keys of the map would both read back as %s", fault.Quote(text)))
		}
		seen[string(text)] = true
	}
	return true
}

// sequenceItem writes one item of a repeated Sequence.
func (w *Writer) sequenceItem(f *frame, item *plan.Item, src unsafe.Pointer, number int) bool {
	p := item.Part
	order := w.cell(f, p.Sequence.Inner)
	if number > 1 && order.restart == nil {
		order.restart = p
	}
	children := order.count
	w.cell(f, p.ListCell).ptr = src
	err := w.prepare(f, p.Item)
	if err == nil && w.items(f, item.Block, false) {
		err = w.checkTraces(f, p.Item)
	}
	w.unprepare(f, p.Item)
	if err != nil {
		w.failOn(err)
	} else if w.cell(f, p.Sequence.Inner).count == children {
		w.failOn(formless("item %d of a repeated Sequence has no children, so it would not read back", number))
	}
	w.trace(f, p)
	return w.err == nil
}

// inOrder follows a reader through a Sequence, which has just got a child of the part p.
func (w *Writer) inOrder(order *cell, p *plan.Part) bool {
	if restart, ok := p.Follows(order.latest); !ok || restart != order.restart {
		return w.failOn(formless("%s would read back as part of another item of the Sequence", p.Label()))
	}
	order.latest, order.restart = p, nil
	order.count++
	return true
}
