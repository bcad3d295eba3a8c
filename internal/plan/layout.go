package plan

import (
	"slices"

	"github.com/xmlcomb/x/internal/shape"
)

// layout flattens the description of one inside into one Body.
type layout struct {
	*compiler
	element *Element
	body    *Body
	// choices are the decisions met so far; made counts those that this pass has reached.
	choices  []choice
	made     int
	entered  []*shape.Node
	parts    []*Part
	standIns []standIn
}

type choice struct{ pick, options int }

// site is where in the Body a description lands.
type site struct {
	Place
	env      *Env
	group    *Group
	block    *Block
	sequence *Group
	repeat   *Part
	repeats  shape.Kind
	branch   *Branch
	around   *Group
	// within is the innermost group that need not be entered: see need.
	within *Group
	needed bool
	// deciding is set at the top of an alternative, where an As or Convert may turn the value down.
	deciding bool
}

func (c *compiler) layOut(j *job, body *Body, choices []choice) layout {
	l := layout{compiler: c, element: &j.element, body: body, choices: choices}
	body.Block.Scope, body.Scope.Closure = &body.Scope, j.closure
	l.add(j.node, site{Place: Place{Cell: Own}, env: j.env, group: &body.Group, block: &body.Block, deciding: j.deciding})
	for _, p := range l.parts {
		p.Eventful = p.After != nil || p.Sink || p.Repeat != nil || p.Order != nil
		p.Runs = p.List != nil && !p.Eventful && p.In.Order == nil
		p.Unordered = p.List != nil && p.Sequence == nil && p.In.Order == nil
	}
	if body.Scope.Closure != nil {
		// xsi:nil never makes it absent.
		l.element.Closed, l.element.Nillable = true, true
	}
	l.addStandIns()
	body.Group.To, body.Parts, body.Home = body.Slots, l.parts, Own
	if groups := body.Group.Groups; len(groups) == 1 && groups[0].To-groups[0].From == body.Slots {
		body.Home = groups[0].Inner
	}
	body.MoreMarks = body.Cells - 1
	body.Cells += max(body.Slots-1, 0) / 64
	return l
}

// choose returns which of the options this variant takes.
func (l *layout) choose(options int) int {
	if l.made == len(l.choices) {
		l.choices = append(l.choices, choice{options: options})
	}
	l.made++
	return l.choices[l.made-1].pick
}

func (l *layout) cell() int {
	l.body.Cells++
	return l.body.Cells - 1
}

func (l *layout) add(n *shape.Node, at site) {
	if l.err != nil {
		return
	}
	// What turns a value down stays a group, which a writer asks before it has written anything.
	// Only a Leaf, which has no variants, can do that by itself.
	decider := deciderOf(n).Kind
	at.deciding = at.deciding && (decider == shape.As || decider == shape.Convert)
	if n.BaseScalar() != nil && (!at.deciding || decider != shape.As || l.made+len(l.body.Guards) == 0) {
		l.addText(n, at)
		return
	}
	if units := l.units(n, at.env, false); units != nil && !at.deciding {
		l.addSingle(n, units, nil, at)
		return
	}
	switch n.Kind {
	case shape.Faulty:
		l.fail("%s", n.Text)
	case shape.Path:
		l.add(n.Inner, l.inWrappers(l.path(n, at.env), at))
	case shape.Struct:
		at.block.Scope.SkipsInText = at.block.Scope.SkipsInText || n.SkipsInText
		l.addFields(n, at)
	case shape.Sequence:
		l.inSequence(n, at, func(at site) { l.addFields(n, at) })
	case shape.Many, shape.Map:
		l.addList(n, at)
	case shape.Optional, shape.Default, shape.OrZero:
		l.addOptional(n, at)
	case shape.Ptr, shape.Convert, shape.As, shape.Check, shape.Sized:
		l.addGroup(n, at)
	case shape.OneOf, shape.When, shape.Nillable, shape.Ref:
		l.addChoice(n, at)
	case shape.Recursive:
		l.addRecursive(n, func() { l.add(n.Inner, at) })
	default:
		if !n.Kind.IsTuning() {
			l.addOther(n, at)
			return
		}
		if n.Kind == shape.First || n.Kind == shape.Last {
			at.repeats = n.Kind
			if n.Inner.Kind == shape.Many {
				l.fail("First applies to a single child, not to Many")
			}
		}
		at.env = l.tuned(at.env, n)
		l.add(n.Inner, at)
	}
}

func (l *layout) addRecursive(n *shape.Node, add func()) {
	switch {
	case n.Inner == nil:
		l.fail("the self of a Recursive is used before its function has returned, or a Forward before it is defined")
	case slices.Contains(l.entered, n):
		l.fail("a Recursive description must reach itself through a Child")
	default:
		l.entered = append(l.entered, n)
		add()
		l.entered = l.entered[:len(l.entered)-1]
	}
}

func (l *layout) addFields(n *shape.Node, at site) {
	base := at.Offset
	for _, f := range n.Fields {
		at.Offset = base
		if f.Node.Type.Size > 0 {
			at.Offset += f.Offset
		}
		l.add(f.Node, at)
	}
}

// part adds a part of the given kind, whose occurrences are of type t.
func (l *layout) part(kind PartKind, t *shape.Type, at site) *Part {
	p := &Part{
		Kind: kind, Type: t, Place: at.Place, Slot: l.body.Slots, Mark: 1 << l.body.Slots, In: at.block.Scope,
		Repeats: at.repeats, Needed: at.needed, Around: at.around, Repeat: at.repeat, Branch: at.branch, CDATA: at.env.cdata,
	}
	if kind == ChildPart || kind == RepeatPart || kind == ChoicePart {
		p.Sequence = at.sequence
	} else if at.repeat != nil {
		l.fail("a Sequence that Many repeats can hold only children")
	}
	l.body.Slots++
	l.parts = append(l.parts, p)
	return p
}

// require makes it an error for p to be absent.
func (l *layout) require(p *Part, at site) {
	if p.Sequence != nil {
		p.Sequence.needs = append(p.Sequence.needs, need{p, at.within})
	}
	g, mark := at.group, p.Mark
	if mark == 0 {
		mark = ^mark
	}
	g.Required = append(g.Required, p)
	g.RequiredMarks |= mark
	scope := p.In
	if p.Kind == AttrPart {
		scope.NeedsAttrs |= mark
		scope = scope.Parent
	}
	for ; scope != nil; scope = scope.Parent {
		scope.NeedsChildren |= mark
	}
}
