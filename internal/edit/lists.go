package edit

import (
	"reflect"
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/pairing"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/snapshot"
	"github.com/xmlcomb/x/internal/splice"
)

// listItem is one item as the document has it: an element, or the start of an item of a repeated
// Sequence and all that follows until the next.
type listItem []occurrence

func itemsOf(p *plan.Part, occurrences []occurrence) []listItem {
	items := make([]listItem, 0, len(occurrences))
	for len(occurrences) > 0 {
		size := 1
		for p.Kind == plan.RepeatPart && size < len(occurrences) && occurrences[size].repeat != p {
			size++
		}
		items, occurrences = append(items, occurrences[:size]), occurrences[size:]
	}
	return items
}

func (item listItem) firstNode() *splice.Node {
	return item[slices.IndexFunc(item, func(o occurrence) bool { return o.node != nil })].node
}

// valuesOf returns the address of each item of a slice, which may be absent.
func valuesOf(t *shape.Type, slice unsafe.Pointer) []unsafe.Pointer {
	if slice == nil {
		return nil
	}
	list := (*shape.Slice)(slice)
	return addresses(t, list.Data, list.Len)
}

func addresses(t *shape.Type, array unsafe.Pointer, count int) []unsafe.Pointer {
	values := make([]unsafe.Pointer, count)
	for i := range values {
		values[i] = t.At(array, i)
	}
	return values
}

// valueLists are the pairing.Lists of values.
type valueLists struct {
	snapshot  *snapshot.Snapshot
	typ       *shape.Type
	old, next []unsafe.Pointer
}

func (l *valueLists) at(item int) unsafe.Pointer {
	if item < len(l.old) {
		return l.old[item]
	}
	return l.next[item-len(l.old)]
}

func (l *valueLists) Len() (old, changed int)          { return len(l.old), len(l.next) }
func (l *valueLists) Equal(a, b int) bool              { return l.snapshot.Same(l.typ, l.at(a), l.at(b)) }
func (l *valueLists) Hash(item int) uint64             { return l.snapshot.Hash(l.typ, l.at(item)) }
func (l *valueLists) Identity(item int) uintptr        { return l.snapshot.Identity(l.typ, l.at(item)) }
func (l *valueLists) Profile(item int) pairing.Profile { return l.snapshot.Profile(l.typ, l.at(item)) }

func (e *editor) match(t *shape.Type, old, next []unsafe.Pointer) pairing.Result {
	return pairing.Match(&valueLists{&e.snapshot, t, old, next})
}

// listEdit is the edit of one list.
type listEdit struct {
	*element
	item *plan.Item
	// bases are the base's items, and found has each one as the document has it, if it does.
	bases []unsafe.Pointer
	found []listItem
	// keepsOrder is whether the base has its items in the document's order.
	keepsOrder bool
}

// list edits a Many or a Map.
func (el *element) list(item *plan.Item, occurrences []occurrence, base, value unsafe.Pointer) {
	p := item.Part
	if el.mayPassOver(p.List.Type, base, value) && !el.isRewritten(p) {
		el.passAll(occurrences)
		return
	}
	if p.List.Kind == shape.Map {
		el.entries(p, occurrences, base, value)
		return
	}
	l := &listEdit{element: el, item: item, bases: valuesOf(p.Type, base)}
	values := valuesOf(p.Type, value)
	if value != nil && (len(values) < p.List.Min || p.List.Max >= 0 && len(values) > p.List.Max) {
		el.failCount(p, len(values))
		return
	}
	var mixed *mixedList
	if run := runOf(p); run != nil {
		mixed = el.separateRuns(run, l.bases, values)
		l.bases, values = mixed.bases, mixed.values
	}
	l.align(itemsOf(p, occurrences), base != nil)
	nodes := l.edit(values)
	if mixed != nil {
		el.afterwards = append(el.afterwards, func() { mixed.setTexts(nodes) })
	}
}

func (el *element) failCount(p *plan.Part, count int) {
	if count < p.List.Min {
		el.failf(el.nearestHost(p.In), "the list has %d of %s, expected at least %d", count, p.Label(), p.List.Min)
	} else {
		el.failf(el.nearestHost(p.In), "the list has %d of %s, expected at most %d", count, p.Label(), p.List.Max)
	}
}

// align works out which of the document's items each one of the base is.
func (l *listEdit) align(items []listItem, hasBase bool) {
	p := l.item.Part
	l.found, l.keepsOrder = items, true
	if len(items) == 0 || items[0][0].read == nil {
		if len(items) != len(l.bases) {
			// The base is a Default, or the list has been read over another.
			l.bases, l.found = nil, nil
			l.removeUnknown(items)
		}
		return
	}
	read := make([]unsafe.Pointer, len(items))
	for i, item := range items {
		read[i] = item[0].read
	}
	pairs := l.match(p.Type, read, l.bases)
	if !hasBase || l.isRewritten(p) || len(pairs.Doubts) > 0 {
		l.bases = read
		return
	}
	l.found = make([]listItem, len(l.bases))
	for j, i := range pairs.Old {
		if i != pairing.None {
			l.found[j] = items[i]
		}
	}
	l.keepsOrder = isAscending(pairs.Old) && !l.isFromMap(p)
}

// removeUnknown removes items whose values are not known, unless that would lose anything.
func (l *listEdit) removeUnknown(items []listItem) {
	for _, item := range items {
		for _, o := range item {
			if o.node != nil {
				l.refuseToDrop(o)
			}
		}
		l.remove(item)
	}
}

// isFromMap reports whether a Convert around a list makes it from a map, in no order that matters.
func (el *element) isFromMap(p *plan.Part) bool {
	for g := &el.body.Group; g != nil; {
		if g.Node != nil && g.Node.Kind == shape.Convert && g.Node.Type.Reflect.Kind() == reflect.Map {
			return true
		}
		groups := g.Groups
		g = nil
		if i := slices.IndexFunc(groups, func(inner *plan.Group) bool { return inner.Holds(p) }); i >= 0 {
			g = groups[i]
		}
	}
	return false
}

// isAscending reports whether the numbers other than None ascend.
func isAscending(numbers []int) bool {
	latest := pairing.None
	for _, n := range numbers {
		if n != pairing.None && n < latest {
			return false
		}
		latest = max(latest, n)
	}
	return true
}

// edit makes the list hold the values, and returns the last element of each.
func (l *listEdit) edit(values []unsafe.Pointer) []*splice.Node {
	p := l.item.Part
	pairs := l.match(p.Type, l.bases, values)
	l.checkDoubts(pairs.Doubts, func(i int) (*splice.Node, string) {
		if l.found[i] == nil {
			return nil, ""
		}
		return l.found[i].firstNode(), l.unknownInItem(l.found[i], l.bases[i])
	})
	kept := l.removeOthers(pairs.Old)
	if l.keepsOrder && !isAscending(pairs.Old) && l.ok() {
		l.reorder(kept)
	}
	defer l.startAt(kept)()

	nodes := make([]*splice.Node, len(values))
	for j := 0; j < len(values) && l.ok(); j++ {
		switch i := pairs.Old[j]; {
		case i == pairing.None || l.found[i] == nil && !pairs.Same[j]:
			l.editItem(nil, nil, values[j])
		case pairs.Same[j] && (!l.program.HasRefs || l.found[i] == nil):
			l.passAll(l.found[i])
		default:
			l.editItem(l.found[i], l.bases[i], values[j])
		}
		nodes[j] = l.previous
	}
	return nodes
}

// removeOthers removes the items that are not listed, and returns those that are, in that order.
func (l *listEdit) removeOthers(listed []int) []listItem {
	kept, stays := make([]listItem, 0, len(listed)), make([]bool, len(l.found))
	for _, i := range listed {
		if i != pairing.None && l.found[i] != nil {
			kept, stays[i] = append(kept, l.found[i]), true
		}
	}
	var claimed map[*splice.Node]bool
	for i, item := range l.found {
		if stays[i] {
			continue
		}
		l.remove(item)
		if len(item) > 1 {
			if claimed == nil {
				claimed = l.claimed()
			}
			l.doomed = append(l.doomed, unknownBetween(item, claimed)...)
		}
	}
	return kept
}

// startAt says where the items go that come before all the kept ones. It returns what undoes that.
func (l *listEdit) startAt(kept []listItem) (undo func()) {
	if len(kept) == 0 {
		kept = l.found
	}
	outer := l.next
	i := slices.IndexFunc(kept, func(item listItem) bool { return item != nil })
	if i < 0 {
		return func() {}
	}
	l.next = kept[i].firstNode()
	return func() {
		if l.next != nil {
			l.next = outer
		}
	}
}

func (l *listEdit) editItem(found listItem, base, value unsafe.Pointer) {
	p := l.item.Part
	switch {
	case p.Kind == plan.RepeatPart:
		l.sequenceItem(found, base, value)
	case found == nil:
		l.insert(p, value)
	default:
		l.update(found, base, value)
	}
}

func (l *listEdit) sequenceItem(found listItem, base, value unsafe.Pointer) {
	p := l.item.Part
	var c content
	if found != nil {
		c, l.next = contentOf(found[1:], p), found.firstNode()
	}
	l.base.cells[p.ListCell], l.value.cells[p.ListCell] = base, value
	l.treat(p.Item, compared)
	unfit := l.prepare(p.Item, c)
	if unfit != nil {
		l.refuse(l.nearestHost(p.In), unfit)
		return
	}
	l.block(l.item.Block, c)
	if found != nil {
		l.next = nil
	}
}

func (l *listEdit) reorder(items []listItem) {
	ranges, ends := make([]splice.Range, len(items)), make(map[*splice.Node]bool)
	for i, item := range items {
		r := splice.Around(item.firstNode(), item[len(item)-1].node)
		if len(item) > 1 && (ends[r.First] || ends[r.Last]) {
			l.failf(r.First, "the items cannot be reordered, as this element holds parts of several")
			return
		}
		if len(item) > 1 {
			ends[r.First], ends[r.Last] = true, true
		}
		ranges[i] = r
	}
	l.doc.Reorder(ranges)
}
