package plan

import (
	"math/bits"

	"github.com/xmlcomb/x/internal/shape"
)

// Ending is what a reader does at the end tag of a Body.
type Ending struct {
	// Outline is the Body's group with the passive groups dissolved into it: the pointers and
	// Sequences that are always there, and have nothing to do once they are open.
	Outline Group
	// Held are the cells that are still in use at the end. Lists clear their own.
	Held []int
	// Pointers are the passive groups that have a value to allocate, each before those inside it.
	Pointers []*Group
	// Light is whether Outline has no groups, and every part has a Mark.
	Light bool
	// Compact is whether it is Light, its cells are all lists, and it has only attributes and children.
	Compact bool
}

// Duties says which of a group's Later parts have work to do, given the marks that were seen.
type Duties struct {
	WhenSeen, WhenUnseen uint64
	// Unmarked are those that have no Mark.
	Unmarked []*Part
}

// Due returns the marks of the parts that have work to do.
func (d *Duties) Due(seen uint64) uint64 { return seen&d.WhenSeen | ^seen&d.WhenUnseen }

// PartOf returns the part of the lowest of some marks.
func (b *Body) PartOf(marks uint64) *Part { return b.Parts[bits.TrailingZeros64(marks)] }

func (b *Body) planEnding() {
	b.Outline.To = b.Slots
	b.dissolve(&b.Group)
	b.Outline.addDuties()
	isList := make([]bool, b.Cells)
	for _, p := range b.Parts {
		if p.List != nil {
			isList[p.ListCell] = true
		}
		if p.Item != nil {
			p.Item.addDuties()
		}
		for _, branch := range p.Branches {
			branch.addDuties()
		}
	}
	for cell, list := range isList {
		if !list {
			b.Held = append(b.Held, cell)
		}
	}
	b.Light = len(b.Outline.Groups) == 0 && b.Slots <= 64
	b.Compact = b.Light && len(b.Held) == 0 && b.Scope.SimpleContent && b.Scope.Text == nil && !b.Scope.ReadsTag
}

// dissolve adds to the Outline what is inside a group.
func (e *Ending) dissolve(other *Group) {
	g := &e.Outline
	g.Required = append(g.Required, other.Required...)
	g.RequiredMarks |= other.RequiredMarks
	g.Later = append(g.Later, other.Later...)
	for _, inner := range other.Groups {
		inner.Passive = inner.Node.Kind == shape.Ptr || inner.Node.Kind == shape.Sequence
		if inner.Node.Kind == shape.Ptr {
			e.Pointers = append(e.Pointers, inner)
		}
		if inner.Passive {
			e.dissolve(inner)
		} else {
			g.Groups = append(g.Groups, inner)
		}
	}
}

func (g *Group) addDuties() {
	for _, p := range g.Later {
		if p.Mark == 0 {
			g.Unmarked = append(g.Unmarked, p)
		}
		if p.List != nil || p.Kind == ChoicePart {
			g.WhenSeen |= p.Mark
		}
		if p.List == nil {
			g.WhenUnseen |= p.Mark
		}
	}
	for _, inner := range g.Groups {
		inner.addDuties()
	}
}
