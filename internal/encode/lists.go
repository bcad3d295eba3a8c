package encode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/fault"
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
		return w.Failf(fault.Value, "the list has %d of %s, expected at least %d", list.Len, p.Label(), p.List.Min)
	}
	if p.List.Max >= 0 && list.Len > p.List.Max {
		return w.Failf(fault.Value, "the list has %d of %s, expected at most %d", list.Len, p.Label(), p.List.Max)
	}
	for i := range list.Len {
		if !w.listItem(f, item, p.Type.At(list.Data, i), i+1) {
			return false
		}
	}
	return true
}

func (w *Writer) listItem(f *frame, item *plan.Item, src unsafe.Pointer, number int) bool {
	if p := item.Part; p.Sequence != nil {
		w.cell(f, p.ListCell).item = number
	}
	if item.Block != nil {
		return w.sequenceItem(f, item, src, number)
	}
	return w.occurrence(f, item.Part, src, number)
}

// stream takes a copy of the frame, which would otherwise escape to the heap for every element.
func (w *Writer) stream(f frame, item *plan.Item) bool {
	// Whoever reads the other end may wait for the start tags before it answers.
	if w.flushEach && !w.Flush() {
		return false
	}
	number := 0
	err := w.source(func(record unsafe.Pointer) bool {
		number++
		return w.CheckContext() && w.listItem(&f, item, record, number) && (!w.flushEach || w.Flush())
	})
	if err != nil {
		w.Fail(err)
	}
	return w.OK()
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
	return w.OK()
}

// inOrder follows a reader through a Sequence, which has just got a child of the part p.
func (w *Writer) inOrder(f *frame, p *plan.Part) bool {
	order := w.cell(f, p.Sequence.Inner)
	w.routing = f.base
	if restart, ok := p.Next(order.latest, (*writtenTag)(w)); !ok || restart != order.restart {
		return w.failOn(formless("%s would read back as part of another item of the Sequence", p.Label()))
	}
	order.latest, order.restart = p, nil
	order.count++
	for list := p; list != nil; list = list.Repeat {
		if list.List != nil {
			c := w.cell(f, list.ListCell)
			c.count = c.item
		}
	}
	return true
}
