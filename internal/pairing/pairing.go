// Package pairing works out which items of a changed list are which of the old one, in time
// that is linear but for a sort.
//
// Items with an identity pair first, and then equal ones. Of the rest, an item is the one whose
// strings it still holds, the one that has its key, or else the one in whose place it stands, if
// the two are alike. What is left has been removed or is new. Where the values allow two readings,
// the result says so.
package pairing

import "slices"

// None is the partner of an item that has none.
const None = -1

// Lists are the two lists. Items are numbered through both: first the old, then the new.
type Lists interface {
	Len() (old, changed int)
	Equal(a, b int) bool
	// Hash is the same for items that are Equal.
	Hash(item int) uint64
	Profile(item int) Profile
	// Identity is the same for an old item and a new one that are known to be one, or else 0.
	Identity(item int) uintptr
}

// Doubt is a choice that the values did not settle. It names old items.
type Doubt struct {
	Item int
	// Twin is an equal item that could as well have had Item's fate. If it is None, the doubt
	// is whether Item was changed or removed, or into what it was changed.
	Twin int
}

// Result is a pairing.
type Result struct {
	// Old has, for each new item, the old one that it is, or None.
	Old []int
	// Same is whether each new item equals its old one.
	Same   []bool
	Doubts []Doubt
}

// matcher numbers items as Lists does.
type matcher struct {
	Lists
	old, total int
	partner    []int
	same       []bool
	// certain marks the old items that were paired by their Identity.
	certain  []bool
	profiles []*Profile
	doubts   []Doubt
}

// Match pairs the items of two lists.
func Match(lists Lists) Result {
	old, changed := lists.Len()
	m := &matcher{Lists: lists, old: old, total: old + changed}
	m.partner, m.same = make([]int, m.total), make([]bool, m.total)
	for i := range m.partner {
		m.partner[i] = None
	}
	m.pairIdentical()
	m.pairEqual()
	m.doubtShifts()
	m.pairAlike()
	m.doubtRetyped()
	m.doubtTwins()
	m.settleByIdentity()
	return Result{Old: m.partner[old:], Same: m.same[old:], Doubts: m.doubts}
}

func (m *matcher) pair(i, j int) { m.partner[i], m.partner[j] = j, i }

func (m *matcher) isFree(item int) bool { return m.partner[item] == None }

// free returns the items from one number up to another that have no partner.
func (m *matcher) free(from, to int) []int {
	var items []int
	for item := from; item < to; item++ {
		if m.isFree(item) {
			items = append(items, item)
		}
	}
	return items
}

func (m *matcher) pairIdentical() {
	olds := make(map[uintptr]int)
	for i := m.old - 1; i >= 0; i-- {
		if identity := m.Identity(i); identity != 0 {
			olds[identity] = i
		}
	}
	if len(olds) == 0 {
		return
	}
	m.certain = make([]bool, m.old)
	for j := m.old; j < m.total; j++ {
		if i, known := olds[m.Identity(j)]; known && m.isFree(i) {
			m.pair(i, j)
			m.same[i], m.certain[i] = m.Equal(i, j), true
			m.same[j] = m.same[i]
		}
	}
}

// settleByIdentity ends the doubts if any item has kept its identity. One that has not, and is not
// plainly an old one, is then new. Twins that never had one, such as nil pointers, stay in doubt.
func (m *matcher) settleByIdentity() {
	if !slices.Contains(m.certain, true) {
		return
	}
	for _, d := range m.doubts {
		if j := m.partner[d.Item]; j != None && !m.certain[d.Item] && !m.same[j] {
			m.partner[d.Item], m.partner[j] = None, None
		}
	}
	m.doubts = slices.DeleteFunc(m.doubts, func(d Doubt) bool { return d.Twin == None || m.Identity(d.Item) != 0 })
}

// tryEqual pairs an old item and a new one if both exist, are free and are equal.
func (m *matcher) tryEqual(i, j int) bool {
	if i < 0 || i >= m.old || j < m.old || j >= m.total || !m.isFree(i) || !m.isFree(j) || !m.Equal(i, j) {
		return false
	}
	m.pair(i, j)
	m.same[i], m.same[j] = true, true
	return true
}

// extend pairs equal items for as long as they come, going from two places in one direction.
func (m *matcher) extend(i, j, step int) {
	for m.tryEqual(i, j) {
		i, j = i+step, j+step
	}
}

// pairEqual pairs equal items. Among several of one value, their neighbours decide.
func (m *matcher) pairEqual() {
	if m.total == 2*m.old {
		for i := range m.old {
			m.tryEqual(i, m.old+i)
		}
	}
	m.extend(0, m.old, 1)
	m.extend(m.old-1, m.total-1, -1)
	olds, news := m.free(0, m.old), m.free(m.old, m.total)
	if len(olds) == 0 || len(news) == 0 {
		return
	}
	if len(olds) == 1 && len(news) == 1 {
		m.tryEqual(olds[0], news[0])
		return
	}
	type class struct {
		olds []int
		news int
	}
	classes, classOf := make(map[uint64]*class, len(olds)), make([]*class, len(news))
	for _, i := range olds {
		hash := m.Hash(i)
		if classes[hash] == nil {
			classes[hash] = new(class)
		}
		classes[hash].olds = append(classes[hash].olds, i)
	}
	for k, j := range news {
		classOf[k] = classes[m.Hash(j)]
		if classOf[k] != nil {
			classOf[k].news++
		}
	}
	for k, j := range news {
		if c := classOf[k]; c != nil && len(c.olds) == 1 && c.news == 1 {
			m.tryEqual(c.olds[0], j)
		}
	}
	for _, j := range news {
		if i := m.partner[j]; i != None {
			m.extend(i+1, j+1, 1)
			m.extend(i-1, j-1, -1)
		}
	}
	for k, j := range news {
		if c := classOf[k]; c != nil && m.isFree(j) {
			c.olds = m.pairFirstEqual(c.olds, j)
		}
	}
}

// pairFirstEqual pairs j with the first of olds that is free and equal. It returns olds less
// those at its start that are not free.
func (m *matcher) pairFirstEqual(olds []int, j int) []int {
	for len(olds) > 0 && !m.isFree(olds[0]) {
		olds = olds[1:]
	}
	for _, i := range olds {
		if m.tryEqual(i, j) {
			break
		}
	}
	return olds
}

// doubtShifts doubts mere numbers that seem to have moved while others changed: 1 2 3 may have
// become 2 3 4 by three additions.
func (m *matcher) doubtShifts() {
	if m.total != 2*m.old || len(m.free(0, m.old)) == 0 {
		return
	}
	for i, j := range m.partner[:m.old] {
		if j != None && j != m.old+i && m.profile(i).isNumbers() {
			m.doubts = append(m.doubts, Doubt{i, None})
		}
	}
}

// isReordered reports whether any two pairs cross.
func (m *matcher) isReordered() bool {
	latest := None
	for _, j := range m.partner[:m.old] {
		if j != None && j < latest {
			return true
		}
		latest = max(latest, j)
	}
	return false
}

// doubtTwins doubts each old item that is gone or changed while an equal one stayed, unless the
// items around them tell which was which.
func (m *matcher) doubtTwins() {
	reordered := m.isReordered()
	if m.total == 2*m.old && !reordered && len(m.free(0, m.old)) == 0 {
		return
	}
	var kept map[uint64]int
	// before and after are the nearest old items on either side of i that stayed as they were.
	before, after := None, 0
	for i := range m.old {
		if m.same[i] {
			before = i
			continue
		}
		for after < m.old && (after < i || !m.same[after]) {
			after++
		}
		twins := []int{before, after}
		if reordered {
			if kept == nil {
				kept = m.keptByHash()
			}
			twins = []int{kept[m.Hash(i)] - 1}
		}
		for _, twin := range twins {
			if twin != None && twin < m.old && m.Equal(i, twin) {
				m.doubts = append(m.doubts, Doubt{i, twin})
			}
		}
	}
}

// keptByHash returns an old item that stayed as it was, plus one, for each hash that has one.
func (m *matcher) keptByHash() map[uint64]int {
	kept := make(map[uint64]int)
	for i := range m.old {
		if m.same[i] {
			kept[m.Hash(i)] = i + 1
		}
	}
	return kept
}
