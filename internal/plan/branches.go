package plan

import (
	"slices"

	"github.com/xmlcomb/x/internal/shape"
)

// Branch is one alternative of a ChoicePart. Its groups open only once a child has picked it.
type Branch struct {
	Group
	Block  Block
	Choice *Part
	// Number counts the alternatives from 1.
	Number int
}

// isChoiceOfContent reports whether the alternatives of the OneOf n are told apart by their first
// child, each being children in some order and number.
func isChoiceOfContent(n *shape.Node) bool { return len(n.Fields) > 1 && hasOnlyChildren(n, nil) }

func hasOnlyChildren(n *shape.Node, entered []*shape.Node) bool {
	switch k := n.Kind; {
	case k == shape.Child || k == shape.Map:
		return true
	case k == shape.Sequence || k == shape.OneOf || k == shape.Struct && len(n.Fields) <= 1:
		return !slices.ContainsFunc(n.Fields, func(f shape.Field) bool { return !hasOnlyChildren(f.Node, entered) })
	case k == shape.Recursive:
		return n.Inner != nil && !slices.Contains(entered, n) && hasOnlyChildren(n.Inner, append(entered, n))
	case k == shape.Many || k.MayBeAbsent() || k.Wraps():
		return hasOnlyChildren(n.Inner, entered)
	}
	return false
}

// addBranches adds a choice of content. Its children keep an order, as those of a Sequence do.
func (l *layout) addBranches(n *shape.Node, at site) {
	l.inSequence(n, at, func(at site) {
		p := l.part(ChoicePart, n.Type, at)
		p.ListCell = l.cell()
		p.Trial = !pickedByType(len(n.Fields), func(i int) *shape.Node { return n.Fields[i].Node })
		at.block.Items = append(at.block.Items, Item{Part: p})
		at.group.Later = append(at.group.Later, p)
		for i, f := range n.Fields {
			b := &Branch{Group: Group{From: l.body.Slots}, Block: Block{Scope: at.block.Scope}, Choice: p, Number: i + 1}
			inner := at
			inner.group, inner.within, inner.block, inner.branch = &b.Group, &b.Group, &b.Block, b
			inner.around, inner.deciding = nil, true
			l.add(f.Node, inner)
			b.To = l.body.Slots
			p.Branches = append(p.Branches, b)
			if p.Fallback == nil && !slices.ContainsFunc(at.sequence.needs, func(n need) bool { return n.within == &b.Group }) {
				p.Fallback = b
			}
		}
		if p.Fallback == nil {
			l.require(p, at)
		}
	})
}

// firstClaims returns the claims with which the alternatives of a ChoicePart may begin, for messages.
func (p *Part) firstClaims() []*Claim {
	var claims []*Claim
	for _, b := range p.Branches {
		claims = b.Block.appendFirstClaims(claims)
	}
	return claims
}

func (b *Block) appendFirstClaims(claims []*Claim) []*Claim {
	for _, item := range b.Items {
		p := item.Part
		switch {
		case p == nil:
			return append(claims, item.Wrapper)
		case p.Kind == ChoicePart:
			claims = append(claims, p.firstClaims()...)
		case p.Kind == RepeatPart:
			claims = item.Block.appendFirstClaims(claims)
		default:
			claims = append(claims, p.Claims...)
		}
		if !p.Optional && p.Around == nil && p.Fallback == nil && (p.List == nil || p.List.Min > 0) {
			break
		}
	}
	return claims
}
