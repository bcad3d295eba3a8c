package pairing

// This file goes by the Memory of leaves, which tells an item that has been changed from a new one
// that happens to resemble it.

// several stands for more than one item.
const several = -2

// pairHeirs pairs each new item that holds strings of one old item only, if no other new one does.
func (m *matcher) pairHeirs(news []int) {
	owners := make(map[*byte]int)
	for i := range m.old {
		for _, leaf := range m.profile(i).Leaves {
			if leaf.Memory != nil {
				note(owners, leaf.Memory, i)
			}
		}
	}
	heirs, ancestors := make(map[int]int), make(map[int]int)
	for _, j := range news {
		for _, leaf := range m.profile(j).Leaves {
			if i, known := owners[leaf.Memory]; known && i != several && m.isFree(i) {
				note(heirs, i, j)
				note(ancestors, j, i)
			}
		}
	}
	keys := make(map[uint64]bool)
	for _, i := range m.free(0, m.old) {
		if p := m.profile(i); p.keys > 0 {
			keys[p.key()] = true
		}
	}
	for _, j := range news {
		i, known := ancestors[j]
		if !known || i == several || heirs[i] != j {
			continue
		}
		// An item that has taken over another's key may be that one, with borrowed values.
		p, l := m.profile(j), m.likeness(i, j)
		usurps := p.keys > 0 && !p.Leaves[0].IsNumber && l.leading < p.keys && keys[p.key()]
		if l.sameKind && l.isChange() && l.retyped == 0 && !usurps {
			m.pair(i, j)
		}
	}
}

// note records the item of a key, or that it has several.
func note[K comparable](items map[K]int, key K, item int) {
	if known, has := items[key]; has && known != item {
		item = several
	}
	items[key] = item
}

// key returns a hash of the item's named key.
func (p *Profile) key() uint64 {
	hash := p.Kind
	for _, leaf := range p.Leaves[:p.keys] {
		hash = Mix(hash, leaf.Value)
	}
	return hash
}

// doubtRetyped doubts a pair with different keys, if all that the two share was written anew.
func (m *matcher) doubtRetyped() {
	for i, j := range m.partner[:m.old] {
		if j == None || m.same[i] {
			continue
		}
		if l := m.likeness(i, j); l.retyped > 0 && l.inherited == 0 && !l.startsAlike(m.profile(j)) {
			m.doubt(i)
		}
	}
}
