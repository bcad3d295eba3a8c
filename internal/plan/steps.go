package plan

import (
	"slices"
	"sync/atomic"

	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Op is a short cut for reading the commonest kinds of part straight from the input. Whenever
// it does not apply, or meets anything amiss, the reader goes by the Claim instead.
type Op uint8

// The short cuts. Up to PureOp they read a scalar.
const (
	NoOp Op = iota
	StringOp
	Int64Op
	Float64Op
	DateTimeOp
	PureOp    // any other scalar that runs no code of the user's, and so may be read twice
	LeafOp    // a child that is any other scalar, or has work to do at its end
	RecordOp  // a child whose Body is Flat
	WrapperOp // the wrapper of a Path, if it has nothing but children
)

// Step is the short cut of a Route, with what it needs close at hand.
type Step struct {
	// Literal is a child's local name, or an attribute's between a space and '='.
	scan.Literal
	Next Guess
	// Following is the step of the next field.
	Following *Step
	Op        Op
	// Listed is whether the value is an item of a list. Otherwise it lies at Offset from the Body's Home.
	Listed bool
	// Plain is whether the value is a scalar with a Mark and an Offset, and for an attribute has no prefix.
	Plain bool
	// Runs is whether the next item of the list may be read with no word to the parent.
	Runs bool
	// AnyPrefix is whether a child's name may have a prefix although Space is empty.
	AnyPrefix bool
	// Space is the namespace that the name must have, or "" if it must have no prefix.
	Space  string
	Mark   uint64
	Offset uintptr
	Part   *Part
	Claim  *Claim
	Scalar *shape.Node
	Body   *Body
}

// Guess is the step that is likely to come next. It starts out in the order of the fields, and
// readers correct it as they go. It is never nil, and a wrong one only costs time.
type Guess struct{ atomic.Pointer[Step] }

// Entrances are a Scope's ways into its short cuts.
type Entrances struct {
	FirstAttr, FirstChild Guess
	TextStep              Step
}

// NoStep is the guess where there are no names.
var NoStep = func() *Step {
	s := &Step{Literal: scan.NewLiteral("", "", "")}
	s.Next.Store(s)
	s.Following = s
	return s
}()

// Flat says how far Steps serve a Body.
type Flat struct {
	// IsFlat is whether the start tag need not be kept: Steps can read all its attributes.
	IsFlat bool
	// Home is the Cell of the places that Steps fill: Own, or that of a group around everything.
	Home int
	// Bare is whether there are no groups. Such a Body has nothing to do at its end if its marks,
	// under Checked, are Wanted: every required part and Default has come, and no list has.
	Bare bool
	// HasLeaves is whether the content is children, that Steps may take.
	HasLeaves       bool
	Checked, Wanted uint64
	// insideClosure is whether a reader already refuses what is unknown when it gets to the children.
	insideClosure bool
}

func (c *compiler) addSteps() {
	for _, j := range c.jobs {
		for _, b := range j.element.Bodies() {
			b.flatten()
		}
	}
	for _, j := range c.jobs {
		for _, b := range j.element.Bodies() {
			b.insideClosure = j.element.Closed && j.claim != nil
			b.addSteps(&b.Scope)
		}
	}
}

func (b *Body) flatten() {
	b.Home = Own
	for g := &b.Group; len(g.Groups) == 1; {
		if g = g.Groups[0]; g.To-g.From < b.Slots || !g.Node.Kind.Adapts() {
			break
		}
		b.Home = g.Inner
	}
	b.Bare = len(b.Group.Groups) == 0 && b.Slots <= 64
	b.Checked, b.Wanted = b.Group.RequiredMarks, b.Group.RequiredMarks
	for _, p := range b.Group.Later {
		if b.Checked |= p.Mark; p.List == nil {
			b.Wanted |= p.Mark
		}
		b.Bare = b.Bare && (p.List == nil || p.List.Min == 0)
	}
	b.HasLeaves = b.Scope.Text == nil && len(b.Scope.Children.All) > 0
	b.IsFlat = b.Scope.Simple && !slices.ContainsFunc(b.Scope.Attrs.All, func(c *Claim) bool { return b.attrOp(c) == NoOp })
}

func (b *Body) attrOp(c *Claim) Op {
	p := c.Part
	if p.Kind != AttrPart || p.Cell != b.Home || p.Eventful || c.Rivals || c.Name.Local == Wildcard || c.Name.Form == Spelled {
		return NoOp
	}
	return scalarOp(p.Node, NoOp)
}

func (b *Body) addSteps(s *Scope) {
	for word := range s.Attrs.Routes {
		r := &s.Attrs.Routes[word]
		if r.fill(" ", s.Attrs.Words.words[word], "=") {
			r.Op, r.Scalar = b.attrOp(r.Claim), r.Part.Node
		}
	}
	for word := range s.Children.Routes {
		if r := &s.Children.Routes[word]; r.fill("", s.Children.Words.words[word], "") {
			b.addChildOp(&r.Step)
		} else if c := r.Claim; c != nil && c.Wrapper.Simple && c.Wrapper.Text == nil && len(c.Wrapper.Attrs.All) == 0 {
			r.Op = WrapperOp
		}
	}
	s.Attrs.link(&s.FirstAttr)
	s.Children.link(&s.FirstChild)
	if p := s.Text; p != nil && p.Cell == b.Home && p.Around == nil && !p.Optional && p.Mark != 0 {
		s.TextStep = Step{Op: scalarOp(p.Node, NoOp), Mark: p.Mark, Offset: p.Offset, Part: p, Scalar: p.Node}
	}
	if s.Deep != nil && s.Deep != s {
		b.addSteps(s.Deep)
	}
	for _, claim := range s.Children.All {
		if claim.Wrapper != nil {
			b.addSteps(claim.Wrapper)
		}
	}
}

// fill sets all of a step but its Op, and reports whether one part surely takes the name.
func (r *Route) fill(before, local, after string) bool {
	r.Literal, r.Claim = scan.NewLiteral(before, local, after), r.Direct
	if r.Exact != nil {
		r.Claim, r.Space = r.Exact, r.Exact.Name.Space
	}
	r.AnyPrefix = r.Direct != nil && r.Direct.Name.Form == AnySpace
	if r.Claim == nil || r.Claim.Part == nil {
		return false
	}
	p := r.Claim.Part
	r.Part, r.Mark, r.Offset, r.Listed = p, p.Mark, p.Offset, p.List != nil
	return true
}

func (b *Body) addChildOp(step *Step) {
	switch p, e := step.Part, step.Claim.Element; {
	case p.Cell != b.Home || p.Sequence != nil || step.Listed && p.List.Max >= 0 || e.Variants != nil:
	case e.Closed && !b.insideClosure:
	case e.Leaf != nil && !p.Eventful:
		step.Op, step.Scalar, step.Body = scalarOp(e.Leaf, LeafOp), e.Leaf, &e.Body
	case e.Leaf != nil:
		step.Op, step.Body = LeafOp, &e.Body
	case e.Body.IsFlat:
		step.Op, step.Body = RecordOp, &e.Body
	}
}

// link sets the first guesses: each field is followed by the next, or by itself if it is a list.
func (t *Table) link(first *Guess) {
	next := NoStep
	for word := len(t.Routes) - 1; word >= 0; word-- {
		step := &t.Routes[word].Step
		step.Plain = StringOp <= step.Op && step.Op <= PureOp && step.Mark != 0 && !step.Listed &&
			(step.Space == "" || step.Part.Kind == ChildPart)
		step.Runs = step.Op != NoOp && step.Listed && step.Space == "" && !step.Part.Eventful
		if step.Following = next; step.Listed {
			next = step
		}
		step.Next.Store(next)
		next = step
	}
	first.Store(next)
}

// scalarOp returns the short cut for a scalar, or impure if reading it may run code of the user.
func scalarOp(n *shape.Node, impure Op) Op {
	switch {
	case n.Is(shape.String):
		return StringOp
	case n.Is(shape.Int) && n.Type.Size == 8:
		return Int64Op
	case n.Is(shape.Float) && n.Type.Size == 8:
		return Float64Op
	case n.Is(shape.DateTime):
		return DateTimeOp
	case n.Has(func(k shape.Kind) bool { return k == shape.Convert || k == shape.Check || k == shape.List }),
		n.BaseScalar().Scalar.RunsUserCode:
		return impure
	}
	return PureOp
}
