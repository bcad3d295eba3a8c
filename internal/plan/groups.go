package plan

import (
	"slices"

	"github.com/xmlcomb/x/internal/shape"
)

// inGroup adds what add adds as a group for the wrapper n. The parts inside find their
// value through the group's cell.
func (l *layout) inGroup(n *shape.Node, at site, add func(inner site)) *Group {
	g := &Group{Node: n, Place: at.Place, Inner: l.cell(), From: l.body.Slots, Around: at.around}
	at.group.Groups = append(at.group.Groups, g)
	at.group, at.Place = g, Place{Cell: g.Inner}
	add(at)
	g.To = l.body.Slots
	return g
}

var intScalar = new(shape.Builtin(shape.Int, intType))

func (l *layout) addGroup(n *shape.Node, at site) {
	at.needed = at.needed || n.Kind == shape.Convert || n.Kind == shape.Check
	g := l.inGroup(n, at, func(inner site) {
		if n.Kind == shape.Sized {
			// The cell holds the length; the list stays in its place.
			length := l.addAttr(AttrPart, l.name(n, n.Name, at.env, AttrName), intType, inner)
			length.Node = intScalar
			l.require(length, inner)
			inner.Place = at.Place
		}
		l.add(n.Inner, inner)
	})
	l.finishEarly(g)
}

// finishEarly lets a group around one child or attribute finish with it, so that an error
// in a Check or Convert has that part's position.
func (l *layout) finishEarly(g *Group) {
	if g.To-g.From != 1 || g.Node.Kind == shape.Ptr || l.err != nil {
		return
	}
	if p := l.parts[g.From]; (p.Kind == AttrPart || p.Kind == ChildPart) && p.List == nil && p.Repeats != shape.Last &&
		!slices.ContainsFunc(p.Claims, func(c *Claim) bool { return c.Scalar != nil }) {
		if p.After != nil {
			p.After.Early = nil
		}
		p.After, g.Early = g, p
	}
}

func (l *layout) addOptional(n *shape.Node, at site) {
	if units := l.units(n.Inner, at.env, false); units != nil {
		l.addSingle(n.Inner, units, n, at)
		return
	}
	if path := n.Inner; path.Kind == shape.Path {
		moved := *n
		moved.Inner = path.Inner
		l.add(&moved, l.inWrappers(l.path(path, at.env), at))
		return
	}
	if isGuarded(n.Inner, nil) && l.choose(2) == 1 {
		l.inGroup(n, at, func(site) {}).Empty = true
		return
	}
	l.inGroup(n, at, func(inner site) {
		inner.around, inner.within = inner.group, inner.group
		if n.Kind == shape.Optional {
			l.addGroup(&shape.Node{Kind: shape.Ptr, Type: n.Type, Inner: n.Inner}, inner)
		} else {
			l.add(n.Inner, inner)
		}
	})
}

// isGuarded reports whether n applies only where a When holds.
func isGuarded(n *shape.Node, entered []*shape.Node) bool {
	guarded := func(f shape.Field) bool { return isGuarded(f.Node, entered) }
	switch k := n.Kind; {
	case k == shape.When:
		return true
	case k == shape.Struct || k == shape.Sequence:
		return slices.ContainsFunc(n.Fields, guarded)
	case k == shape.OneOf:
		return !slices.ContainsFunc(n.Fields, func(f shape.Field) bool { return !guarded(f) })
	case k == shape.Recursive:
		return n.Inner != nil && !slices.Contains(entered, n) && isGuarded(n.Inner, append(entered, n))
	case k == shape.Sized || k == shape.Ref || k.Wraps():
		return isGuarded(n.Inner, entered)
	}
	return false
}

// addChoice adds the branch of n that this variant takes.
func (l *layout) addChoice(n *shape.Node, at site) {
	if n.Kind == shape.OneOf && isChoiceOfContent(n) {
		l.addBranches(n, at)
		return
	}
	if at.block.Scope != &l.body.Scope {
		l.fail("When, Ref and a OneOf of insides need an element of their own: use Child, not Path")
	}
	switch n.Kind {
	case shape.OneOf:
		l.addAlternative(n, at)
	case shape.When:
		guard := Guard{Attr: l.name(n, n.Name, at.env, AttrName), Value: n.Text}
		if isXSIType(&guard.Attr) {
			guard.Kind, guard.Type = HasType, l.name(n, n.Text, at.env, TypeName)
		}
		if guard.Attr.same(&NilGuard.Attr) && (n.Text == "true" || n.Text == "false") {
			guard.Kind = SaysBool
		}
		l.addGuard(GuardPart, guard, at)
		l.add(n.Inner, at)
	case shape.Nillable:
		l.element.Nillable = true
		isNil := l.choose(2) == 0
		l.inGroup(n, at, func(inner site) {
			if isNil {
				l.addGuard(GuardPart, NilGuard, inner)
			} else {
				l.add(n.Inner, inner)
			}
		}).Empty = isNil
	default:
		l.addRef(n, at)
	}
}

func (l *layout) addGuard(kind PartKind, guard Guard, at site) *Part {
	l.body.Guards = append(l.body.Guards, guard)
	p := l.addAttr(kind, guard.Attr, nil, at)
	p.Guard = &guard
	return p
}

func (l *layout) addAlternative(n *shape.Node, at site) {
	all := l.insidesOf(n)
	pick := l.choose(len(all))
	if pick == 0 && !pickedByType(len(all), func(i int) *shape.Node { return all[i] }) {
		l.element.Trial = true
	}
	l.element.Choosy = true
	at.deciding = true
	l.add(all[pick], at)
}

// insidesOf returns the alternatives of a OneOf of insides, the fallback last.
func (c *compiler) insidesOf(n *shape.Node) []*shape.Node {
	if all, known := c.insides[n]; known {
		return all
	}
	var guarded, fallbacks []*shape.Node
	for _, f := range n.Fields {
		if isGuarded(f.Node, nil) {
			guarded = append(guarded, f.Node)
		} else {
			fallbacks = append(fallbacks, f.Node)
		}
	}
	if len(fallbacks) > 1 {
		for _, f := range fallbacks {
			// A fault in an alternative is the likelier cause.
			if f.Kind == shape.Faulty {
				c.fail("%s", f.Text)
			}
		}
		c.fail("the alternatives of a OneOf must be scalars, children (Sequence puts several in a row), or insides of which all but one have a When")
	}
	if c.insides == nil {
		c.insides = make(map[*shape.Node][]*shape.Node)
	}
	c.insides[n] = slices.Concat(guarded, fallbacks)
	return c.insides[n]
}

func (l *layout) addRef(n *shape.Node, at site) {
	l.program.HasRefs = true
	id, ref := l.name(n, n.Name, at.env, AttrName), l.name(n, n.Text, at.env, AttrName)
	if id.same(&ref) {
		l.fail("Ref needs two different attributes, not %q twice", n.Name)
	}
	refers := l.choose(2) == 0
	at.needed = true
	var attr *Part
	g := l.inGroup(n, at, func(inner site) {
		if refers {
			attr = l.addGuard(RefPart, Guard{Kind: IsPresent, Attr: ref}, inner)
			return
		}
		attr = l.addAttr(IDPart, id, nil, inner)
		l.add(n.Inner, inner)
	})
	g.Empty, g.Identity = refers, attr
}

// inSequence adds what add adds with its children in order. Nested ones keep the outer order.
func (l *layout) inSequence(n *shape.Node, at site, add func(site)) {
	if at.sequence != nil {
		add(at)
		return
	}
	// The cell tracks the order; the fields stay in their place.
	l.inGroup(&shape.Node{Kind: shape.Sequence, Type: n.Type}, at, func(inner site) {
		inner.Place, inner.sequence, inner.within = at.Place, inner.group, nil
		add(inner)
	})
}

func (l *layout) addList(n *shape.Node, at site) {
	firstKey := n.Kind == shape.Map && at.repeats == shape.First
	at.repeats = 0
	if units := l.units(n.Inner, at.env, true); units != nil && !isAttr(units[0]) {
		p := l.addUnits(n, n.Inner.Type, units, at)
		if p.Repeats == shape.First {
			l.fail("First applies to a single child, not to the items of Many")
		}
		p.FirstKey = firstKey
		l.collect(p, n, at)
		return
	}
	l.addRepeat(n, n.Inner, nil, at)
}

func (l *layout) collect(p *Part, list *shape.Node, at site) {
	p.List, p.ListCell, p.Sink = list, l.cell(), list == l.sink
	p.Lends = list.Inner.Lends()
	if list.Kind == shape.Map {
		p.Order = shape.Ordering(list.Type.Reflect.Key())
	}
	at.group.Later = append(at.group.Later, p)
	if list.Min > 0 {
		l.require(p, at)
	}
}

// addRepeat adds a list whose item, reached through the given wrappers, must be a Sequence or a choice of them.
func (l *layout) addRepeat(list, item *shape.Node, wraps []*shape.Node, at site) {
	switch k := item.Kind; {
	case k == shape.Path:
		l.addRepeat(list, item.Inner, wraps, l.inWrappers(l.path(item, at.env), at))
	case k == shape.Recursive:
		l.addRecursive(item, func() { l.addRepeat(list, item.Inner, wraps, at) })
	case k.IsTuning():
		at.env = l.tuned(at.env, item)
		l.addRepeat(list, item.Inner, wraps, at)
	case k.Adapts():
		l.addRepeat(list, item.Inner, append(wraps, item), at)
	case k != shape.Sequence && (k != shape.OneOf || !isChoiceOfContent(item)):
		l.failList(list, item)
	default:
		l.inSequence(item, at, func(at site) {
			p := l.part(RepeatPart, list.Inner.Type, at)
			l.collect(p, list, at)
			p.Item = &Group{From: l.body.Slots}
			block := &Block{Scope: at.block.Scope}
			at.block.Items = append(at.block.Items, Item{Part: p, Block: block})
			at.Place, at.group, at.block, at.repeat, at.around = Place{Cell: p.ListCell}, p.Item, block, p, nil
			at.within = p.Item
			l.add((&unit{inside: item, wraps: wraps}).wrapped(), at)
			p.Item.To = l.body.Slots
			if p.Item.To == p.Item.From {
				l.fail("Many cannot repeat a Sequence that has no children")
			}
		})
	}
}

func (l *layout) failList(list, item *shape.Node) {
	what := "Many"
	if list == l.sink {
		what = "a stream"
	}
	switch k := item.Kind; {
	case k == shape.Faulty:
		l.fail("%s", item.Text)
	case k == shape.Many || k == shape.Map:
		l.fail("%s cannot repeat a list, which already takes every occurrence: give it one item", what)
	case k.MayBeAbsent():
		l.fail("%s cannot repeat something that may be absent (Nillable gives a list nil items)", what)
	case k == shape.Struct:
		l.fail("%s cannot repeat a Struct by itself: put a Child around it, or use Sequence", what)
	case k == shape.OneOf:
		l.fail("%s can repeat a OneOf only if its alternatives are children or text: put a Child around it", what)
	default:
		l.fail("%s needs something that takes a child each time: put a Child around it (List splits text at white space)", what)
	}
}
