package decode

import (
	"unsafe"

	"github.com/xmlcomb/x/internal/shape"
)

// A value is read over an earlier one in two cases: DecodeInto is given one, or an element that
// Auto lets repeat comes again. What this run has made may be changed in place. What it was given
// may not, and is copied or replaced the first time that the document touches it.

// mode is how a value is being read.
type mode uint8

const (
	// merging reads over an earlier value, whose optional parts stay where absent.
	merging mode = 1 << iota
	// appending, with merging, continues the lists and maps of an earlier occurrence.
	appending
	// given, with merging, says that the earlier value may hold what DecodeInto was given.
	given
	// discarding reads a value that no one will look at.
	discarding
	// absent tells a scalar that there is no text at all.
	absent
)

// fresh returns the mode of a new value inside one that is read in this mode.
func (how mode) fresh() mode { return how & discarding }

// made is what the run knows of the lists, maps, pointers and self-reading values that it has
// made while merging.
type made map[madeKey]madeValue

type madeKey struct {
	at unsafe.Pointer
	as *shape.Type
}

type madeValue struct {
	// spare is the array of a list that a repeat has continued, with its room for more.
	spare *shape.Buffer
	// how is given if this is a shallow copy of what DecodeInto was given.
	how mode
}

func (m *machine) noteMade(at unsafe.Pointer, as *shape.Type, v madeValue) {
	if m.made == nil {
		m.made = make(made)
	}
	m.made[madeKey{at, as}] = v
}

// isGiven reports whether the earlier value of the given type, which lies at or points to at, is the caller's.
func (m *machine) isGiven(at unsafe.Pointer, as *shape.Type, how mode) bool {
	if how&given == 0 {
		return false
	}
	_, ours := m.made[madeKey{at, as}]
	return !ours
}

// takeOver is isGiven for a value that a method is about to read in place. It is the run's from then on.
func (m *machine) takeOver(dst unsafe.Pointer, t *shape.Type, how mode) bool {
	if !m.isGiven(dst, t, how) {
		return false
	}
	m.noteMade(dst, t, madeValue{})
	return true
}

// target returns what the pointer n, which was old, shall point to, and how that is read.
func (m *machine) target(n *shape.Node, old unsafe.Pointer, how mode) (unsafe.Pointer, mode) {
	t, p := n.Inner.Type, old
	inside := how
	known, ours := m.made[madeKey{old, n.Type}]
	switch {
	case old == nil:
		p, inside = m.newValue(t), how.fresh()
	case ours:
		inside = how&^given | known.how
	case how&given != 0 || !t.Lent:
		// A Convert may have produced the pointer, so it is kept only where a method could know it.
		p = t.Clone(old, 1)
	}
	if how&given != 0 {
		m.noteMade(p, n.Type, madeValue{how: inside & given})
	}
	return p, inside
}
