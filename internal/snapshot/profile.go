package snapshot

import (
	"encoding/xml"
	"hash/maphash"
	"slices"
	"strings"
	"time"
	"unsafe"

	"github.com/xmlcomb/x/internal/pairing"
	"github.com/xmlcomb/x/internal/shape"
)

// Hash returns a number that is the same for values that are Same.
func (s *Snapshot) Hash(t *shape.Type, value unsafe.Pointer) uint64 {
	// Values that differ only further on are so large that there can be few of them.
	const mostSteps = 4096
	p := profiler{snapshot: s, steps: mostSteps}
	p.value(layoutOf(t.Reflect), value, place{})
	return p.hash
}

// Profile returns what a value's likeness to others is judged by.
func (s *Snapshot) Profile(t *shape.Type, value unsafe.Pointer) pairing.Profile {
	p := profiler{snapshot: s, steps: 4 * pairing.MaxLeaves, keepsLeaves: true}
	p.value(layoutOf(t.Reflect), value, place{})
	return p.Profile
}

// profiler walks the scalars at the start of a value.
type profiler struct {
	pairing.Profile
	snapshot    *Snapshot
	keepsLeaves bool
	// steps is how many more members may be looked at, which ends the walk of a cycle.
	steps int
	hash  uint64
}

// place is where in the value the walk has come.
type place struct {
	field uint64
	// inList is whether this is inside a list or a map, and so says nothing of what the value is.
	inList bool
	key    pairing.KeyRank
}

// inner returns the place of a field whose name has the given rank.
func (at place) inner(field uint64, key pairing.KeyRank) place {
	if at.inList {
		key = pairing.NoKey
	}
	return place{pairing.Mix(at.field, field), at.inList, key}
}

func (p *profiler) value(l *layout, value unsafe.Pointer, at place) {
	for i := 0; i < len(l.members) && p.steps > 0; i++ {
		p.steps--
		m := &l.members[i]
		key := m.key
		if len(l.members) == 1 {
			key = max(key, at.key)
		}
		p.member(m, unsafe.Add(value, m.offset), at.inner(m.field, key))
	}
}

func (p *profiler) member(m *member, value unsafe.Pointer, at place) {
	switch m.kind {
	case bits, float:
		memory := bytesAt(value, m.size)
		if slices.Max(memory) > 0 && (m.kind == bits || !isNaN(value, m.size)) {
			p.add(at, pairing.Leaf{Value: maphash.Bytes(seed, memory), IsNumber: true})
		}
	case text:
		p.text(*(*string)(value), m.isName, at)
	case instant:
		if t := *(*time.Time)(value); !t.IsZero() {
			p.add(at, pairing.Leaf{Value: uint64(t.UnixNano())}) //nolint:gosec // only a hash
		}
	case pointer:
		p.pointer(m, *(*unsafe.Pointer)(value), at)
	case slice:
		list := (*shape.Slice)(value)
		p.array(m.inner, list.Data, list.Len, at)
	case array:
		p.array(m.inner, value, m.typ.Len(), at)
	case mapping:
		p.entries(m, value, at)
	case boxed:
		if held := m.value(value).Elem(); held.IsValid() {
			l := layoutOf(held.Type())
			p.name(uint64(l.ID), at) //nolint:gosec // only a hash
			p.value(l, addressOf(held), at)
		}
	case address:
		p.hash = pairing.Mix(p.hash, maphash.Bytes(seed, bytesAt(value, m.size)))
	case function:
	}
}

func (p *profiler) add(at place, leaf pairing.Leaf) {
	leaf.Value, leaf.Key = pairing.Mix(at.field, leaf.Value), at.key
	p.hash = pairing.Mix(p.hash, leaf.Value)
	if p.keepsLeaves && len(p.Leaves) < pairing.MaxLeaves {
		p.Leaves = append(p.Leaves, leaf)
	}
}

// name notes a dynamic type or an element's name. The first tells the value's kind.
func (p *profiler) name(hash uint64, at place) {
	p.hash = pairing.Mix(p.hash, hash)
	if !at.inList && len(p.Leaves) == 0 {
		p.Kind = pairing.Mix(p.Kind, hash)
	}
}

func (p *profiler) text(text string, isName bool, at place) {
	switch {
	case isName && len(p.Leaves) == 0 && at.field == treeLocalName:
		p.name(maphash.String(seed, text), at)
	case isName || strings.TrimSpace(text) == "":
		// Indentation, and names that are filled in only by reading, make no two values alike.
		p.hash = pairing.Mix(p.hash, maphash.String(seed, text))
	case len(text) == 1:
		// Such strings may all come from one table.
		p.add(at, pairing.Leaf{Value: maphash.String(seed, text)})
	default:
		p.add(at, pairing.Leaf{Value: maphash.String(seed, text), Memory: unsafe.StringData(text)})
	}
}

// treeLocalName is the place of Name.Local in a record such as x.Node.
var treeLocalName = pairing.Mix(0, pairing.Mix(pairing.Mix(0, maphash.String(seed, "Name")), maphash.String(seed, "Local")))

func (p *profiler) pointer(m *member, target unsafe.Pointer, at place) {
	switch {
	case target == nil:
	case p.snapshot.Objects[m.inner.Type]:
		at.key = pairing.NoKey
		if !at.inList && len(p.Leaves) == 0 {
			at.key = pairing.PartOfKey
		}
		p.add(at, pairing.Leaf{Value: uint64(uintptr(p.snapshot.Original(target)))})
	default:
		p.value(m.inner, target, at)
	}
}

func (p *profiler) array(l *layout, values unsafe.Pointer, count int, at place) {
	switch {
	case count == 0:
	case l.isBytes() && l.Size == 1:
		p.add(at, pairing.Leaf{Value: maphash.Bytes(seed, bytesAt(values, uintptr(count)))}) //nolint:gosec // a length
	case l.Reflect == attrType:
		for _, a := range unsafe.Slice((*xml.Attr)(values), count) {
			p.text(a.Value, false, at.inner(maphash.String(seed, a.Name.Local), pairing.RankOf(a.Name.Local)))
		}
	default:
		for i := 0; i < count && p.steps > 0; i++ {
			p.value(l, l.At(values, i), place{field: at.field, inList: true})
		}
	}
}

// entries gives a map a leaf for each entry, in an order that depends only on the entries.
func (p *profiler) entries(m *member, value unsafe.Pointer, at place) {
	// Each entry gets the same number of steps, whichever comes first.
	steps := min(p.steps, 64) / 4
	if steps == 0 {
		return
	}
	var hashes []uint64
	keys := layoutOf(m.typ.Key())
	for key, held := range m.value(value).Seq2() {
		entry := profiler{snapshot: p.snapshot, steps: steps}
		entry.value(keys, addressOf(key), place{})
		entry.value(m.inner, addressOf(held), place{})
		hashes = append(hashes, entry.hash)
	}
	slices.Sort(hashes)
	for _, hash := range hashes {
		p.add(place{field: at.field, inList: true}, pairing.Leaf{Value: hash})
	}
}
