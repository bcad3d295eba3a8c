package pairing

import (
	"cmp"
	"slices"
	"strings"
)

// MaxLeaves is as many leaves as a Profile needs.
const MaxLeaves = 256

// Leaf is one scalar in an item that is not zero.
type Leaf struct {
	// Value is a hash of where in the item it is, and of its value.
	Value uint64
	// Memory is where a string's bytes lie, if that is known. A field that the program has left
	// alone still has the very bytes that were read.
	Memory   *byte
	Key      KeyRank
	IsNumber bool
}

// Profile is what likeness is judged by.
type Profile struct {
	// Kind is a hash of the item's name or dynamic type.
	Kind   uint64
	Leaves []Leaf

	// keys is how many leaves, which are put first, make up the item's named key.
	keys int
	// sorted are the leaves by their values.
	sorted []Leaf
}

// KeyRank is how far a field's name says that it identifies its record.
type KeyRank uint8

// The ranks. A record's key is its first run of fields of the highest rank that it has.
const (
	NoKey KeyRank = iota
	PartOfKey
	WholeKey
)

// RankOf returns the rank of a field's name.
func RankOf(name string) KeyRank {
	switch name {
	case "id", "Id", "ID":
		return WholeKey
	case "name", "Name", "key", "Key", "Include":
		return PartOfKey
	}
	if strings.HasSuffix(name, "ID") || strings.HasSuffix(name, "Id") {
		return PartOfKey
	}
	return NoKey
}

func (m *matcher) profile(item int) *Profile {
	if m.profiles == nil {
		m.profiles = make([]*Profile, m.total)
	}
	if p := m.profiles[item]; p != nil {
		return p
	}
	p := new(m.Profile(item))
	rank, first := NoKey, 0
	for i, leaf := range p.Leaves {
		if leaf.Key > rank {
			rank, first = leaf.Key, i
		}
	}
	if rank != NoKey {
		end := first
		for end < len(p.Leaves) && p.Leaves[end].Key == rank {
			end++
		}
		p.keys = end - first
		if first > 0 {
			p.Leaves = slices.Concat(p.Leaves[first:end], p.Leaves[:first], p.Leaves[end:])
		}
	}
	p.sorted = slices.Clone(p.Leaves)
	slices.SortStableFunc(p.sorted, func(a, b Leaf) int { return cmp.Compare(a.Value, b.Value) })
	m.profiles[item] = p
	return p
}

func (p *Profile) isNumbers() bool {
	return !slices.ContainsFunc(p.Leaves, func(l Leaf) bool { return l.Key != NoKey || !l.IsNumber })
}

// longestKey is how many leaves at the start of an item may together identify it.
const longestKey = 4

// heads returns a hash of the first leaf, of the first two, and so on.
func (p *Profile) heads() []uint64 {
	heads, hash := make([]uint64, min(len(p.Leaves), longestKey)), p.Kind
	for i := range heads {
		hash = Mix(hash, p.Leaves[i].Value)
		heads[i] = hash
	}
	return heads
}

// Mix returns a hash of two hashes, in that order.
func Mix(a, b uint64) uint64 {
	a = (a ^ b ^ a<<7) * 0x9E3779B97F4A7C15
	return a ^ a>>29 + 1
}

// likeness compares two items.
type likeness struct {
	// shared counts the leaves that both have, leading those at the start, and size those of the smaller.
	shared, leading, size int
	// differing is how many leaves the larger does not share.
	differing int
	// Of the shared leaves that have a Memory, inherited have the same one and retyped do not.
	inherited, retyped int
	sameKind           bool
}

func compare(a, b *Profile) likeness {
	l := likeness{size: min(len(a.sorted), len(b.sorted)), sameKind: a.Kind == b.Kind}
	for x, y := a.sorted, b.sorted; len(x) > 0 && len(y) > 0; {
		switch cmp.Compare(x[0].Value, y[0].Value) {
		case -1:
			x = x[1:]
		case 1:
			y = y[1:]
		default:
			if x[0].Memory != y[0].Memory {
				l.retyped++
			} else if x[0].Memory != nil {
				l.inherited++
			}
			l.shared, x, y = l.shared+1, x[1:], y[1:]
		}
	}
	for l.leading < l.size && a.Leaves[l.leading].Value == b.Leaves[l.leading].Value {
		l.leading++
	}
	l.differing = max(len(a.sorted), len(b.sorted)) - l.shared
	return l
}

// isChange reports whether an item that stands in another's place is that one, changed.
func (l likeness) isChange() bool {
	if !l.sameKind {
		return l.differing == 0 && l.shared > 0
	}
	return l.differing <= 1 || 2*l.shared >= l.size
}

func (l likeness) isMostlySame() bool { return l.sameKind && 2*l.shared > l.size }

// startsAlike reports whether two items have the same key or, if p has no named one, what seems to be.
func (l likeness) startsAlike(p *Profile) bool {
	if p.keys > 0 {
		return l.leading >= p.keys
	}
	return 2*l.leading >= l.size || 4*l.shared >= 3*l.size
}
