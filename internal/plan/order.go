package plan

import "github.com/xmlcomb/x/internal/shape"

// This file says where in a Sequence a child may stand. Slots are in the order of the fields, so
// a child usually just needs a later slot than the one before it; what is required is checked
// at the end tag. The whole content model counts only where two fields could take one name.

// Counter says how far the lists of a Sequence have come. A Tag that routes children is one.
type Counter interface {
	// Count returns how many items the list has, in its current run.
	Count(list *Part) int
}

// Follows reports whether p may come after latest in their Sequence, and which repeated
// Sequence must begin a new item for that.
func (p *Part) Follows(latest *Part) (restart *Part, ok bool) {
	if latest == nil || p.Slot > latest.Slot && !p.Excludes(latest) || p == latest && (p.List != nil || p.Repeats == shape.First) {
		return nil, true
	}
	restart = p.Repeat
	for restart != nil && !restart.Item.Holds(latest) {
		restart = restart.Repeat
	}
	return restart, restart != nil
}

// Next is Follows, but where a list is full it begins a new item of the one around it.
func (p *Part) Next(latest *Part, counts Counter) (restart *Part, ok bool) {
	restart, ok = p.Follows(latest)
	if !ok || p.Repeat == nil {
		return restart, ok
	}
	if p == latest && p.List != nil && counts.Count(p) == p.List.Max {
		restart = p.Repeat
	}
	for restart != nil && restart.Repeat != nil && counts.Count(restart) == restart.List.Max {
		restart = restart.Repeat
	}
	return restart, true
}

// Excludes reports whether p and other are in different alternatives of one choice.
func (p *Part) Excludes(other *Part) bool {
	for b := p.Branch; b != nil; b = b.Choice.Branch {
		if b.Choice.Slot < other.Slot && other.Slot < b.Choice.end() && !b.Holds(other) {
			return true
		}
	}
	return false
}

// end returns the slot after p and the parts inside it.
func (p *Part) end() int {
	switch p.Kind {
	case RepeatPart:
		return p.Item.To
	case ChoicePart:
		return p.Branches[len(p.Branches)-1].To
	default:
		return p.Slot + 1
	}
}

// need is a part that must come once a child has entered the group within: something optional,
// an item or an alternative. With no group it must always come.
type need struct {
	part   *Part
	within *Group
}

// byModel returns the claim that the content model gives a child to, if fields of one Sequence
// vie for it. If none can take it without an error to come, it returns nil.
func (t *Table) byModel(word int, name *Seen, tag Tag) *Claim {
	candidates := t.candidates(word)
	counts, ok := tag.(Counter)
	if !ok || len(candidates) < 2 {
		return nil
	}
	var sequence *Group
	var restarting *Claim
	for _, c := range candidates {
		if !c.Name.Fits(name) || c.guarded() && c.Element.Select(tag) == nil {
			continue
		}
		p := c.Part
		if p == nil || p.Sequence == nil || sequence != nil && p.Sequence != sequence {
			break
		}
		sequence = p.Sequence
		latest := tag.Latest(sequence)
		restart, ok := p.Next(latest, counts)
		if !ok || !p.keepsModel(latest, restart, counts) {
			continue
		}
		if restart == nil {
			return c
		}
		if restarting == nil {
			restarting = c
		}
	}
	return restarting
}

// keepsModel reports whether going from latest to p overfills no list, leaves none short, and
// passes over nothing that is required.
func (p *Part) keepsModel(latest, restart *Part, counts Counter) bool {
	if restart == nil && p == latest {
		return p.List == nil || counts.Count(p) != p.List.Max
	}
	if restart != nil && counts.Count(restart) == restart.List.Max {
		return false
	}
	for left := latest; left != nil && left != restart; left = left.Repeat {
		if restart == nil && left.Kind == RepeatPart && left.Item.Holds(p) {
			break
		}
		if left.List != nil && counts.Count(left) < left.List.Min {
			return false
		}
	}
	from := 0
	if latest != nil {
		from = latest.Slot + 1
	}
	if restart == nil {
		return !p.Sequence.needsAny(from, p.Slot, latest, p)
	}
	return !p.Sequence.needsAny(from, restart.Item.To, latest, nil) && !p.Sequence.needsAny(restart.Item.From, p.Slot, nil, p)
}

// needsAny reports whether the slots between two children, from one up to another, hold a whole
// part that the presence of either makes required.
func (g *Group) needsAny(from, to int, before, after *Part) bool {
	for _, n := range g.needs {
		if n.part.Slot >= from && n.part.end() <= to && (n.within == nil || n.within.Holds(before) || n.within.Holds(after)) {
			return true
		}
	}
	return false
}
