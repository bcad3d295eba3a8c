package plan

import (
	"slices"

	"github.com/xmlcomb/x/internal/shape"
)

// Op is a short cut for reading the commonest kinds of part. Whenever it does not apply, or
// meets anything amiss, the reader goes by the Claim instead.
type Op uint8

// The short cuts. Up to PureOp they read a scalar.
const (
	NoOp Op = iota
	StringOp
	Int64Op
	Float64Op
	DateTimeOp
	PureOp   // any other scalar that runs no code of the user's, and so may be read twice
	RecordOp // an element whose Body is Flat
)

// Step is the short cut of a Route, with what it needs close at hand.
type Step struct {
	Op Op
	// Listed is whether the value is an item of a list. Otherwise it lies at Offset from
	// the Body's Home.
	Listed bool
	// Space is the namespace that the name must have, or "" if it must have no prefix.
	Space  string
	Mark   uint64
	Offset uintptr
	Part   *Part
	Claim  *Claim
	Scalar *shape.Node
	Body   *Body
}

// Flat describes a Body that has few slots and no groups, or only a Ptr around everything.
type Flat struct {
	IsFlat bool
	// Fields is the group that has the parts: the Body's own, or that Ptr.
	Fields *Group
	// Home is the Cell of the places that Steps fill: Own, or that Ptr's.
	Home int
	// The Body has nothing to do at its end if its marks, under Checked, are Wanted:
	// every required part and Default has come, and no list has.
	Checked, Wanted uint64
}

func (c *compiler) addSteps() {
	for _, j := range c.jobs {
		for _, b := range j.element.Bodies() {
			b.flatten()
		}
	}
	for _, j := range c.jobs {
		for _, b := range j.element.Bodies() {
			b.addSteps(&b.Scope)
		}
	}
}

func (b *Body) flatten() {
	b.Fields, b.Home = &b.Group, Own
	if groups := b.Group.Groups; len(groups) == 1 {
		if g := groups[0]; g.Node.Kind == shape.Ptr && g.From == 0 && g.To == b.Slots && g.Early == nil {
			b.Fields, b.Home = g, g.Inner
		}
	}
	b.IsFlat = len(b.Fields.Groups) == 0 && b.Slots <= 64 && b.Scope.Simple
	b.Checked, b.Wanted = b.Fields.RequiredMarks, b.Fields.RequiredMarks
	for _, p := range b.Fields.Later {
		if b.Checked |= p.Mark; p.List == nil {
			b.Wanted |= p.Mark
		}
		b.IsFlat = b.IsFlat && (p.List == nil || p.List.Min == 0)
	}
}

func (b *Body) addSteps(s *Scope) {
	for _, t := range [...]*Table{&s.Attrs, &s.Children} {
		for word := range t.Routes {
			r := &t.Routes[word]
			r.Step = b.step(r)
			if best := r.Claims[0]; best.Part != nil && best.Part.List != nil {
				t.Words.Repeats(word)
			}
		}
	}
	if p := s.Text; p != nil && p.Cell == b.Home && p.Around == nil && !p.Optional && p.Mark != 0 {
		s.TextStep = Step{Op: scalarOp(p.Node), Mark: p.Mark, Offset: p.Offset, Part: p, Scalar: p.Node}
	}
	for _, claim := range s.Children.All {
		if claim.Wrapper != nil {
			b.addSteps(claim.Wrapper)
		}
	}
}

func (b *Body) step(r *Route) Step {
	var step Step
	claim := r.Direct
	if r.Exact != nil {
		claim, step.Space = r.Exact, r.Exact.Name.Space
	}
	if claim == nil || claim.Part == nil {
		return Step{}
	}
	p := claim.Part
	step.Claim = claim
	step.Part, step.Mark, step.Offset, step.Listed = p, p.Mark, p.Offset, p.List != nil
	switch e := claim.Element; {
	case p.Cell != b.Home || p.Mark == 0 || p.Eventful || p.Sequence != nil || step.Listed && p.List.Max >= 0:
	case p.Kind == AttrPart && r.Exact == nil:
		step.Op, step.Scalar = scalarOp(p.Node), p.Node
	case e == nil || e.Variants != nil:
	case e.Leaf != nil:
		step.Op, step.Scalar = scalarOp(e.Leaf), e.Leaf
	case e.Body.IsFlat:
		step.Op, step.Body = RecordOp, &e.Body
	}
	return step
}

func scalarOp(n *shape.Node) Op {
	switch {
	case n.Kind == shape.String:
		return StringOp
	case n.Kind == shape.Int && n.Type.Size == 8:
		return Int64Op
	case n.Kind == shape.Float && n.Type.Size == 8:
		return Float64Op
	case n.Kind == shape.DateTime:
		return DateTimeOp
	case n.Has(func(k shape.Kind) bool { return slices.Contains(impure[:], k) }):
		return NoOp
	}
	return PureOp
}

var impure = [...]shape.Kind{shape.Convert, shape.Check, shape.Textual, shape.List}
