package edit

import (
	"bytes"
	"slices"
	"sync"
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/snapshot"
)

// record is an element that a claim took, or the start of an item of a repeated Sequence.
type record struct {
	// claim is nil for the document and for an item, which has repeat.
	claim  *plan.Claim
	repeat *plan.Part
	// body is nil if the element was skipped, as a nil or a repeat may be.
	body *plan.Body
	// read is a copy of the occurrence, where the base does not tell what was read: below a
	// Convert, which may sort or filter, and in a Map, which has no order.
	read unsafe.Pointer
	// start is the offset of the start tag. The records after this one and before end lie inside it.
	start, end int
	index      int
}

func (r *record) part() *plan.Part {
	if r.claim == nil {
		return r.repeat
	}
	return r.claim.Part
}

// trace is the decode.Tracer that makes the records, in document order. The first is the document's.
type trace struct {
	records     []record
	models      []model
	definitions []definition
	objectTypes map[*shape.Type]bool
	// hashesRefs is whether a reference has been seen to start with "#".
	hashesRefs bool
	keptAny    bool

	s    *scan.Scanner
	open []openElement
	// items are the records of the open items.
	items []int
	// modelled has the claims that have a model; recent, the latest claim at each depth.
	modelled map[*plan.Claim]bool
	recent   [8]*plan.Claim
	// muted counts the open elements from one whose content is a single part, which may run plans of its own.
	muted int
}

type openElement struct {
	record int
	// isConverted is whether a Convert may stand between the element's value and the base.
	isConverted bool
	// ref is the group of the Ref whose object the element defines, with this id.
	ref *plan.Group
	id  string
}

func newTrace(s *scan.Scanner, src []byte, hasRefs bool) *trace {
	t := &trace{s: s, open: make([]openElement, 1), modelled: make(map[*plan.Claim]bool)}
	if spare, ok := spareRecords.Get().(*[]record); ok {
		t.records = *spare
	}
	t.records = slices.Grow(t.records, bytes.Count(src, []byte("<"))+1)[:1]
	if hasRefs {
		t.objectTypes = make(map[*shape.Type]bool)
	}
	return t
}

// spareRecords are zero. They are a sixth of what an edit would allocate.
var spareRecords sync.Pool

func (t *trace) release() {
	clear(t.records)
	spareRecords.Put(new(t.records[:0]))
	t.records = nil
}

// Enter implements decode.Tracer.
func (t *trace) Enter(c *plan.Claim) {
	if t.muted > 0 {
		t.muted++
		return
	}
	index := len(t.records)
	t.records = append(t.records, record{claim: c, start: int(t.s.TagStart()), index: index})
	if c.Element != nil && c.Element.Leaf != nil {
		t.records[index].body = &c.Element.Body
	}
	t.open = append(t.open, openElement{record: index, isConverted: t.isConverted(c.Part)})
	if recent := &t.recent[len(t.open)%len(t.recent)]; *recent != c {
		*recent = c
		t.noteModel(c)
	}
}

// isConverted reports whether a Convert may stand around a part of the current element.
func (t *trace) isConverted(p *plan.Part) bool {
	return t.open[len(t.open)-1].isConverted || p != nil && p.Needed
}

// Body implements decode.Tracer.
func (t *trace) Body(b *plan.Body) {
	if t.muted > 0 {
		return
	}
	top := &t.open[len(t.open)-1]
	t.records[top.record].body = b
	if b.Scope.Whole != nil {
		t.muted = 1
	}
	if t.objectTypes != nil {
		t.noteRef(top, b)
	}
}

// Leave implements decode.Tracer.
func (t *trace) Leave(value unsafe.Pointer) {
	if t.muted > 1 {
		t.muted--
		return
	}
	top := &t.open[len(t.open)-1]
	t.open, t.muted = t.open[:len(t.open)-1], 0
	r := &t.records[top.record]
	r.end = len(t.records)
	if value == nil {
		return
	}
	if p := r.claim.Part; top.isConverted || p.List != nil && p.List.Kind == shape.Map {
		t.keep(r, value)
	}
	if top.ref != nil {
		t.noteDefinition(top, value)
	}
}

// Item implements decode.Tracer.
func (t *trace) Item(repeat *plan.Part) {
	if t.muted == 0 {
		index := len(t.records)
		t.items = append(t.items, index)
		t.records = append(t.records, record{repeat: repeat, index: index, end: index + 1})
	}
}

// EndItem implements decode.Tracer.
func (t *trace) EndItem(repeat *plan.Part, value unsafe.Pointer) {
	for i := len(t.items) - 1; i >= 0 && t.muted == 0; i-- {
		if r := &t.records[t.items[i]]; r.repeat == repeat {
			if t.isConverted(repeat) {
				t.keep(r, value)
			}
			t.items = slices.Delete(t.items, i, i+1)
			return
		}
	}
}

func (t *trace) keep(r *record, value unsafe.Pointer) {
	r.read, t.keptAny = r.part().Type.Clone(value, 1), true
}

// protect ends the trace, and puts what it has kept out of the reach of any change to the value.
func (t *trace) protect(s *snapshot.Snapshot) {
	t.s, t.records[0].end = nil, len(t.records)
	for i := 0; i < len(t.records) && t.keptAny; i++ {
		if r := &t.records[i]; r.read != nil {
			r.read = s.Copy(r.part().Type, r.read)
		}
	}
}
