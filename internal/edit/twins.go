package edit

import (
	"slices"
	"unsafe"

	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/splice"
)

// Auto may write by another plan than it reads by, as for a type that has only MarshalXML. The
// twin of a claim is the one of that plan with the same name and type. New elements are written
// by the twin, and an element in which a part without a twin has changed is edited by its markup.

// twins ties the plan that reads to the one that writes. It is empty if they are one.
type twins struct {
	root   *plan.Element
	claims map[*plan.Claim]*plan.Claim
	// singles has the parts that have no twin, for each Body that has been met.
	singles map[*plan.Body][]*plan.Part
}

func twinsFor(p, written *plan.Program) twins {
	if p == written {
		return twins{}
	}
	return twins{written.Root, make(map[*plan.Claim]*plan.Claim), make(map[*plan.Body][]*plan.Part)}
}

// writer returns the claim that writes what c reads.
func (t *twins) writer(c *plan.Claim) *plan.Claim {
	if twin := t.claims[c]; twin != nil {
		return twin
	}
	return c
}

// inside returns the twin of a record's Element, or nil.
func (t *twins) inside(r *record) *plan.Element {
	if r.claim == nil {
		return t.root
	}
	if twin := t.claims[r.claim]; twin != nil {
		return twin.Element
	}
	return nil
}

// singlesIn returns the parts of a record's Body that have no twin.
func (t *twins) singlesIn(r *record) []*plan.Part {
	twin := t.inside(r)
	if twin == nil {
		return nil
	}
	singles, isKnown := t.singles[r.body]
	if !isKnown {
		variant := 0
		if r.claim != nil && len(r.claim.Element.Bodies()) == len(twin.Bodies()) {
			variant = slices.Index(r.claim.Element.Bodies(), r.body)
		}
		singles = t.tie(nil, &r.body.Scope, &twin.Bodies()[variant].Scope)
		t.singles[r.body] = singles
	}
	return singles
}

// tie finds the twins of the claims in a scope, and appends the parts that have none.
func (t *twins) tie(singles []*plan.Part, sc, twin *plan.Scope) []*plan.Part {
	if sc.Text != nil && (twin.Text == nil || !writeAlike(sc.Text, twin.Text)) {
		singles = append(singles, sc.Text)
	}
	if sc.Whole != nil && (twin.Whole == nil || sc.Whole.Node.Hand != twin.Whole.Node.Hand) {
		singles = append(singles, sc.Whole)
	}
	for _, c := range sc.Attrs.All {
		if other := namesake(c, sc.Attrs.All, twin.Attrs.All); other == nil || !writeAlike(c.Part, other.Part) {
			singles = append(singles, c.Part)
		}
	}
	own, others := childClaims(sc), childClaims(twin)
	for _, c := range own {
		other := namesake(c, own, others)
		switch {
		case c.Wrapper != nil && other != nil && other.Wrapper != nil:
			singles = t.tie(singles, c.Wrapper, other.Wrapper)
		case c.Wrapper != nil:
			singles = t.tie(singles, c.Wrapper, new(plan.Scope))
		case other != nil && other.Part != nil && other.Part.Type == c.Part.Type:
			t.claims[c] = other
		default:
			singles = append(singles, c.Part)
		}
	}
	return singles
}

func childClaims(sc *plan.Scope) []*plan.Claim {
	if sc.Deep == nil {
		return sc.Children.All
	}
	return slices.Concat(sc.Children.All, sc.Deep.Children.All)
}

// namesake returns the one of others that has c's name, and as many of that name before it as c has among own.
func namesake(c *plan.Claim, own, others []*plan.Claim) *plan.Claim {
	differs := func(other *plan.Claim) bool { return patternOf(&other.Name) != patternOf(&c.Name) }
	own, others = slices.DeleteFunc(slices.Clone(own), differs), slices.DeleteFunc(slices.Clone(others), differs)
	if i := slices.Index(own, c); i < len(others) {
		return others[i]
	}
	return nil
}

// writeAlike reports whether two attributes or texts have the same scalar.
func writeAlike(a, b *plan.Part) bool {
	if a.Node == nil || b.Node == nil {
		return a.Node == b.Node
	}
	return a.Type == b.Type && a.Node.BaseScalar().Scalar == b.Node.BaseScalar().Scalar
}

// needsTwin reports whether the element has a change that only its twin can write. unfit is from prepare.
func (el *element) needsTwin(unfit error) bool {
	singles := el.twins.singlesIn(el.record)
	if unfit != nil {
		return unfit == errReadOnly && el.twins.inside(el.record) != nil
	}
	return slices.ContainsFunc(singles, func(p *plan.Part) bool {
		t, base, value := p.Type, el.base.at(p.Place), el.value.at(p.Place)
		if p.List != nil {
			t = p.List.Type
		}
		return t != nil && !el.isSettled(p) && base != value && !el.isUnchanged(t, base, value)
	})
}

// mergeByTwin edits an element by the markup that its twin writes.
func (e *editor) mergeByTwin(o occurrence, base, value unsafe.Pointer) {
	var drafts [2]*splice.Node
	for i, v := range [...]unsafe.Pointer{value, base} {
		if v == nil {
			continue
		}
		text, err := e.pieces.Inside(&e.doc.StyleIn(o.node).Site, draftName(o.node), e.twins.inside(o.record), v)
		if err != nil {
			e.doc.Fail(o.node, err)
			return
		}
		drafts[i] = e.parsed(o.node, text)
	}
	e.mergeInside(o.node, drafts[1], drafts[0], false)
}
