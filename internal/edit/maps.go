package edit

import (
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
	"github.com/xmlcomb/x/internal/snapshot"
)

// keyed finds the entries of a Map by their keys, which come first in them.
type keyed struct {
	snapshot *snapshot.Snapshot
	key      *shape.Type
	entries  []unsafe.Pointer
	byHash   map[uint64][]int
}

func keyedBy(s *snapshot.Snapshot, m *shape.Node, entries []unsafe.Pointer) *keyed {
	k := &keyed{s, m.Inner.Inner.Fields[0].Node.Type, entries, make(map[uint64][]int, len(entries))}
	for i, entry := range entries {
		hash := s.Hash(k.key, entry)
		k.byHash[hash] = append(k.byHash[hash], i)
	}
	return k
}

// entriesOf returns the entries of a map, which may be absent.
func entriesOf(m *shape.Node, value unsafe.Pointer) []unsafe.Pointer {
	if value == nil {
		return nil
	}
	array, count := m.Entries.List(value)
	return addresses(m.Inner.Type, array, count)
}

// find returns the index of the entry that has another's key, or -1.
func (k *keyed) find(entry unsafe.Pointer) int {
	for _, i := range k.byHash[k.snapshot.Hash(k.key, entry)] {
		if k.snapshot.Same(k.key, entry, k.entries[i]) {
			return i
		}
	}
	return -1
}

// entries edits a Map. The entries stay in their order. New ones go where their keys belong if
// the document's are sorted, and otherwise at the end.
func (el *element) entries(p *plan.Part, occurrences []occurrence, base, value unsafe.Pointer) {
	values := keyedBy(&el.snapshot, p.List, entriesOf(p.List, value))
	var bases *keyed
	if p.Needed && base != nil && !el.isRewritten(p) {
		bases = keyedBy(&el.snapshot, p.List, entriesOf(p.List, base))
	}
	// effective has, for each value, the occurrence that gives its key a value.
	effective, valueOf := make([]*record, len(values.entries)), make([]int, len(occurrences))
	for i, o := range occurrences {
		valueOf[i] = values.find(o.read)
		if j := valueOf[i]; j >= 0 && (effective[j] == nil || !p.FirstKey) {
			effective[j] = o.record
		}
	}
	var fresh []unsafe.Pointer
	for j, entry := range values.entries {
		if effective[j] == nil && !el.isUnchanged(p.Type, bases.entry(entry), entry) {
			fresh = append(fresh, entry)
		}
	}
	slices.SortFunc(fresh, p.Order)

	isSorted := len(occurrences) > 1 && slices.IsSortedFunc(occurrences, func(a, b occurrence) int { return p.Order(a.read, b.read) })
	for i := 0; i < len(occurrences) && el.ok(); i++ {
		o, j := occurrences[i:i+1], valueOf[i]
		for isSorted && len(fresh) > 0 && p.Order(fresh[0], o[0].read) < 0 {
			el.next = o[0].node
			el.insert(p, fresh[0])
			fresh = fresh[1:]
		}
		// A Convert may have dropped the entry, or changed it.
		old := o[0].read
		if bases != nil {
			old = bases.entry(old)
		}
		switch {
		case j < 0 && old != nil:
			el.remove(o)
			el.passAll(o)
		case j < 0 || effective[j] != o[0].record || el.mayPassOver(p.Type, old, values.entries[j]):
			el.passAll(o)
		case old == nil:
			el.update(o, o[0].read, values.entries[j])
		default:
			el.update(o, old, values.entries[j])
		}
	}
	for i := 0; i < len(fresh) && el.ok(); i++ {
		el.insert(p, fresh[i])
	}
}

// entry returns the entry that has another's key, or nil. k may be nil.
func (k *keyed) entry(other unsafe.Pointer) unsafe.Pointer {
	if k == nil {
		return nil
	}
	if i := k.find(other); i >= 0 {
		return k.entries[i]
	}
	return nil
}
