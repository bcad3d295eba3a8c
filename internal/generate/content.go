package generate

import (
	"math"
	"slices"

	"github.com/xmlcomb/x/internal/schema"
)

// This file rewrites content models into the plainest ones that accept the same children, since
// each group that stays costs the user a Go type. In the result:
//
//   - substitution groups are spelled out as choices;
//   - a group has at least two members, and no member that is just another group of its kind;
//   - no alternative of a choice is optional: the choice itself is;
//   - a group that may be empty has a Min of 0, unless it is a sequence or an all that occurs once.
//
// nil is the model that accepts only nothing. The one that accepts nothing at all is never.

// never requires an element that no namespace has.
var never = &schema.Particle{Term: schema.WildcardTerm, Wildcard: &schema.Wildcard{Process: schema.Skip}, Min: 1, Max: 1}

// maxParticles bounds one content model. Groups that refer to others twice grow exponentially.
const maxParticles = 50_000

// normalizer remembers what it has rewritten.
type normalizer struct {
	models map[*schema.Particle]*schema.Particle
	budget int
	err    error
}

// content returns the rewritten model of p, which may be nil.
func (n *normalizer) content(p *schema.Particle) *schema.Particle {
	if p == nil {
		return nil
	}
	if _, known := n.models[p]; !known {
		n.budget = maxParticles
		n.models[p] = n.rewrite(p)
		if n.budget < 0 && n.err == nil {
			n.err = p.At.Errorf("the content model has more than %d particles", maxParticles)
		}
	}
	return n.models[p]
}

func (n *normalizer) rewrite(p *schema.Particle) *schema.Particle {
	n.budget--
	if p.Max == 0 || n.budget < 0 || n.err != nil {
		return nil
	}
	group := *p
	group.Particles = nil
	switch p.Term {
	case schema.WildcardTerm:
		if !p.Wildcard.Not && p.Wildcard.Spaces == nil {
			return repeat(never, p.Min, p.Max)
		}
		return p
	case schema.ElementTerm:
		return substituted(p)
	default:
		for _, member := range p.Particles {
			group.Particles = append(group.Particles, n.rewrite(member))
		}
	}
	if p.Term == schema.Choice {
		return choice(&group)
	}
	return sequence(&group)
}

// isUsable reports whether a document can have the element: its type may be abstract with nothing derived.
func isUsable(e *schema.Element) bool {
	return !e.Abstract && (!e.Type.Abstract || len(instanceTypes(e)) > 0)
}

func substituted(p *schema.Particle) *schema.Particle {
	group := &schema.Particle{Term: schema.Choice, Min: p.Min, Max: p.Max, Group: p.Element.Name.Local, Doc: p.Doc, At: p.At}
	for _, e := range p.Element.Substitutes() {
		if isUsable(e) {
			group.Particles = append(group.Particles, &schema.Particle{Element: e, Min: 1, Max: 1, At: p.At})
		}
	}
	if len(group.Particles) == 1 && group.Particles[0].Element == p.Element {
		return p
	}
	if group.Doc == "" {
		group.Doc = p.Element.Doc
	}
	return choice(group)
}

// elementsIn returns the elements of a model, which may be nil.
func elementsIn(p *schema.Particle) []*schema.Element {
	switch {
	case p == nil:
		return nil
	case p.Term == schema.ElementTerm:
		return []*schema.Element{p.Element}
	}
	var all []*schema.Element
	for _, member := range p.Particles {
		all = append(all, elementsIn(member)...)
	}
	return all
}

func isGroup(p *schema.Particle) bool {
	return p.Term != schema.ElementTerm && p.Term != schema.WildcardTerm
}

func isOnce(p *schema.Particle) bool { return p.Min == 1 && p.Max == 1 }

// mayBeEmpty reports whether a rewritten model accepts no children.
func mayBeEmpty(p *schema.Particle) bool {
	return p.Min == 0 || isGroup(p) && p.Term != schema.Choice && allMayBeEmpty(p.Particles)
}

func allMayBeEmpty(members []*schema.Particle) bool {
	return !slices.ContainsFunc(members, func(p *schema.Particle) bool { return !mayBeEmpty(p) })
}

func counted(p *schema.Particle, least, most int) *schema.Particle {
	q := *p
	q.Min, q.Max = least, most
	return &q
}

func product(a, b int) int {
	if a == schema.Unbounded || b == schema.Unbounded {
		return schema.Unbounded
	}
	return int(min(int64(a)*int64(b), math.MaxInt32))
}

// repeat returns the rewritten model p, taken from least to most times.
func repeat(p *schema.Particle, least, most int) *schema.Particle {
	switch {
	case p == never && least == 0:
		return nil
	case p == never || least == 1 && most == 1:
		return p
	case !countsMultiply(p, least, most):
		return &schema.Particle{Term: schema.Sequence, Min: least, Max: most, Particles: []*schema.Particle{p}, At: p.At}
	}
	q := counted(p, product(p.Min, least), product(p.Max, most))
	switch {
	case q.Term == schema.Choice:
		return choice(q)
	case isGroup(q) && len(q.Particles) > 1:
		return sequence(q)
	}
	return q
}

// countsMultiply reports whether every count between the products is possible: (a{2}){1,2} has no three.
func countsMultiply(p *schema.Particle, least, most int) bool {
	if least == most || p.Min <= 1 {
		return true
	}
	return least > 0 && (p.Max == schema.Unbounded || product(least, p.Max) >= product(least+1, p.Min)-1)
}

// only returns the one member of a group in the group's place.
func only(group *schema.Particle) *schema.Particle {
	member := *group.Particles[0]
	if member.Group == "" && isGroup(&member) {
		member.Group = group.Group
	}
	if member.Doc == "" && isGroup(&member) {
		member.Doc = group.Doc
	}
	return repeat(&member, group.Min, group.Max)
}

// sequence simplifies a sequence or an all whose members are rewritten.
func sequence(p *schema.Particle) *schema.Particle {
	group := *p
	group.Particles = nil
	for _, member := range p.Particles {
		switch {
		case member == nil:
		case member == never:
			return repeat(never, p.Min, p.Max)
		case member.Term == schema.Sequence && isOnce(member):
			group.Particles = append(group.Particles, member.Particles...)
		default:
			group.Particles = append(group.Particles, member)
		}
	}
	switch {
	case len(group.Particles) == 0:
		return nil
	case len(group.Particles) == 1:
		return only(&group)
	case !allMayBeEmpty(group.Particles):
	case group.Max == 1:
		group.Min = 1
	case group.Max == schema.Unbounded:
		// (a? b?)* takes any order, as (a | b)* does.
		group.Term = schema.Choice
		return choice(&group)
	default:
		group.Min = 0
	}
	return &group
}

// choice simplifies a choice whose members are rewritten.
func choice(p *schema.Particle) *schema.Particle {
	group := *p
	group.Particles = nil
	if slices.ContainsFunc(p.Particles, func(member *schema.Particle) bool { return member == nil || mayBeEmpty(member) }) {
		group.Min = 0
	}
	for _, member := range p.Particles {
		addAlternative(&group, member)
	}
	switch len(group.Particles) {
	case 0:
		return repeat(never, group.Min, group.Max)
	case 1:
		return only(&group)
	}
	return &group
}

func addAlternative(group, p *schema.Particle) {
	if p == nil || p == never {
		return
	}
	// A choice that repeats freely can do its alternatives' repeating for them.
	repeatsFreely := group.Max == schema.Unbounded && group.Min <= 1
	if repeatsFreely && p.Min <= 1 {
		p = counted(p, 1, 1)
	} else if p.Min == 0 {
		p = counted(p, 1, p.Max)
	}
	isSame := func(q *schema.Particle) bool {
		return p.Term == schema.ElementTerm && q.Term == p.Term && q.Element.Name == p.Element.Name && q.Min == p.Min && q.Max == p.Max
	}
	switch {
	case p.Term == schema.Choice && isOnce(p), p.Term == schema.Sequence && repeatsFreely && allMayBeEmpty(p.Particles):
		for _, inner := range p.Particles {
			addAlternative(group, inner)
		}
	case !slices.ContainsFunc(group.Particles, isSame):
		group.Particles = append(group.Particles, p)
	}
}
