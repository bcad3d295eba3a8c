package pairing

// gap is the free items of both lists that lie between the same two pairs.
type gap struct{ olds, news []int }

// gaps returns the gaps that have items of both lists.
func (m *matcher) gaps() []gap {
	var gaps []gap
	for j := m.old; j < m.total; j++ {
		if !m.isFree(j) {
			continue
		}
		first, i := j, 0
		if j > m.old {
			i = m.partner[j-1] + 1
		}
		for j < m.total && m.isFree(j) {
			j++
		}
		end := i
		for end < m.old && m.isFree(end) {
			end++
		}
		closed := end == m.old && j == m.total || end < m.old && m.partner[end] == j
		if closed && end > i {
			gaps = append(gaps, gap{m.free(i, end), m.free(first, j)})
		}
	}
	return gaps
}

// pairAlike pairs the items that have been changed.
func (m *matcher) pairAlike() {
	olds, news := m.free(0, m.old), m.free(m.old, m.total)
	if len(olds) == 0 || len(news) == 0 {
		return
	}
	// One item changed where it stands is the usual edit, and needs no look at the others.
	if len(olds) == 1 && len(news) == 1 && len(m.gaps()) == 1 && m.likeness(olds[0], news[0]).isChange() {
		m.pair(olds[0], news[0])
		return
	}
	m.pairHeirs(news)
	olds, news = m.free(0, m.old), m.free(m.old, m.total)
	if len(olds) == 0 || len(news) == 0 {
		return
	}
	inPlace := make(map[int]int)
	for _, g := range m.gaps() {
		for k := 0; k < len(g.news) && len(g.olds) == len(g.news); k++ {
			inPlace[g.news[k]] = g.olds[k]
		}
	}
	rivals := m.index(olds)
	m.pairByKey(news, inPlace, rivals)
	for _, g := range m.gaps() {
		m.pairInGap(g, rivals)
	}
	m.doubtMoves(rivals)
}

func (m *matcher) likeness(i, j int) likeness { return compare(m.profile(i), m.profile(j)) }

func (m *matcher) doubt(i int) { m.doubts = append(m.doubts, Doubt{i, None}) }

// index has the old items that have each leaf.
type index map[uint64][]int

// common is how many items may have a leaf before it is too common to find any by.
const common = 8

func (m *matcher) index(olds []int) index {
	x := make(index)
	for _, i := range olds {
		for _, leaf := range m.profile(i).Leaves {
			if have := x[leaf.Value]; len(have) <= common && (len(have) == 0 || have[len(have)-1] != i) {
				x[leaf.Value] = append(have, i)
			}
		}
	}
	return x
}

// best returns the old item, of those that pass a test, that shares most with j, and how much.
// tied is whether another shares as much.
func (m *matcher) best(x index, j int, test func(i int) bool) (best, shared int, tied bool) {
	// Comparing with a few is enough to find a close one, which shares most of the rare leaves.
	const mostCompared = 32
	best = None
	compared := make(map[int]bool)
	for _, leaf := range m.profile(j).Leaves {
		for _, i := range x[leaf.Value] {
			if len(x[leaf.Value]) > common || len(compared) == mostCompared || compared[i] || !test(i) {
				continue
			}
			compared[i] = true
			switch l := m.likeness(i, j); {
			case !l.sameKind:
			case l.shared > shared:
				best, shared, tied = i, l.shared, false
			case l.shared == shared:
				tied = true
			}
		}
	}
	return best, shared, tied
}

// owner is the items that start with the same leaves.
type owner struct{ old, olds, news int }

// pairByKey pairs each new item with the only old one that starts with the same leaves.
func (m *matcher) pairByKey(news []int, inPlace map[int]int, rivals index) {
	owners := make(map[uint64]owner, m.old)
	for i := range m.old {
		for _, head := range m.profile(i).heads() {
			owners[head] = owner{old: i, olds: owners[head].olds + 1}
		}
	}
	for _, j := range news {
		for _, head := range m.profile(j).heads() {
			o := owners[head]
			o.news++
			owners[head] = o
		}
	}
	for _, j := range news {
		for _, head := range m.profile(j).heads() {
			if o := owners[head]; o.olds == 1 && o.news == 1 && m.isFree(o.old) {
				place, has := inPlace[j]
				m.pairKeyed(o.old, j, has && place == o.old, rivals)
				break
			}
		}
	}
}

// pairKeyed pairs two items that start alike, and doubts it if the rest speaks against that.
func (m *matcher) pairKeyed(i, j int, inPlace bool, rivals index) {
	p, l := m.profile(j), m.likeness(i, j)
	isKey := l.startsAlike(p)
	// Numbers may be no more than positions, given anew after a removal.
	rival, shared, _ := m.best(rivals, j, func(other int) bool { return other != i })
	outdone := rival != None && (shared > l.shared || shared == l.shared && !inPlace && p.Leaves[0].IsNumber)
	if outdone && isKey && p.keys > 0 && !p.Leaves[0].IsNumber {
		// A name is trusted, unless the rival's own name is gone, which suggests a renaming.
		outdone = m.likeness(rival, j).differing <= p.keys && 2*l.shared < l.size
	}
	fitsPlace := inPlace && (l.isChange() || p.keys == 0)
	if outdone || !isKey && !fitsPlace {
		m.doubt(i)
	}
	if outdone {
		m.doubt(rival)
	}
	m.pair(i, j)
}

// pairInGap pairs the items of a gap by their places or, if there are more on one side, by likeness.
func (m *matcher) pairInGap(g gap, rivals index) {
	if len(g.olds) == len(g.news) {
		for k, j := range g.news {
			m.pairInPlace(g.olds[k], j, rivals)
		}
		return
	}
	inGap := func(i int) bool { return g.olds[0] <= i && i <= g.olds[len(g.olds)-1] }
	suitors := make(map[int][]int)
	for _, j := range g.news {
		i, _, tied := m.best(rivals, j, inGap)
		if i != None && !tied && m.likeness(i, j).isChange() {
			suitors[i] = append(suitors[i], j)
		}
	}
	for _, i := range g.olds {
		if j := m.closest(i, suitors[i]); j != None {
			m.pair(i, j)
		}
	}
	kinds := make(map[uint64][]int)
	for _, j := range g.news {
		if kind := m.profile(j).Kind; m.isFree(j) {
			kinds[kind] = append(kinds[kind], j)
		}
	}
	rest := make(map[uint64]int)
	for _, i := range g.olds {
		if m.isFree(i) {
			rest[m.profile(i).Kind]++
		}
	}
	// Any of the rest may have become any other of its kind. Pairing them in order keeps most bytes.
	for _, i := range g.olds {
		kind := m.profile(i).Kind
		left, possible := kinds[kind]
		if !m.isFree(i) || !possible {
			continue
		}
		if isSole := rest[kind] == 1 && len(left) == 1; !isSole || !m.likeness(i, left[0]).isChange() {
			m.doubt(i)
		}
		if len(left) > 0 {
			m.pair(i, left[0])
			kinds[kind] = left[1:]
		}
	}
}

// closest returns the one of news that shares most with i, or None if there is no such one.
func (m *matcher) closest(i int, news []int) int {
	closest, most := None, -1
	for _, j := range news {
		switch shared := m.likeness(i, j).shared; {
		case shared > most:
			closest, most = j, shared
		case shared == most:
			closest = None
		}
	}
	return closest
}

func (m *matcher) pairInPlace(i, j int, rivals index) {
	l := m.likeness(i, j)
	if !l.sameKind && !l.isChange() {
		return
	}
	rival, shared, _ := m.best(rivals, j, func(other int) bool { return other != i && m.isFree(other) })
	outdone := rival != None && shared > l.shared
	if outdone {
		m.doubt(rival)
	}
	if outdone || !l.isChange() {
		m.doubt(i)
	}
	m.pair(i, j)
}

// doubtMoves doubts the removal of an item that has no named key, if a new one elsewhere is much like it.
func (m *matcher) doubtMoves(rivals index) {
	unkeyed := make(map[uint64]bool)
	for _, j := range m.free(m.old, m.total) {
		i, _, _ := m.best(rivals, j, m.isFree)
		if i != None && m.likeness(i, j).isMostlySame() && !m.keysDiffer(i, j) {
			m.doubt(i)
		}
		for _, head := range m.profile(j).decisiveHead() {
			unkeyed[head] = true
		}
	}
	// Items that start alike may have too much in common for the index to tell them apart.
	for _, i := range m.free(0, m.old) {
		for _, head := range m.profile(i).decisiveHead() {
			if unkeyed[head] {
				m.doubt(i)
			}
		}
	}
}

func (m *matcher) keysDiffer(i, j int) bool { return m.likeness(i, j).leading < m.profile(j).keys }

// decisiveHead returns the hash of the item's named key, or of most of its leaves, if it has one.
func (p *Profile) decisiveHead() []uint64 {
	size, heads := p.keys, p.heads()
	if size == 0 {
		size = len(p.Leaves)/2 + 1
	}
	if size > len(heads) {
		return nil
	}
	return heads[size-1 : size]
}
