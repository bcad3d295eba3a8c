package plan

import (
	"reflect"
	"slices"

	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// layout flattens the description of one inside into one Body.
type layout struct {
	*compiler
	element *Element
	body    *Body
	// choices are the decisions met so far; made counts those that this pass has reached.
	choices []choice
	made    int
	entered []*shape.Node
	parts   []*Part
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
	around   *Group
	needed   bool
}

func (c *compiler) layOut(j *job, body *Body, choices []choice) layout {
	l := layout{compiler: c, element: &j.element, body: body, choices: choices}
	body.Block.Scope = &body.Scope
	l.add(j.node, site{Place: Place{Cell: Own}, env: j.env, group: &body.Group, block: &body.Block})
	for _, p := range l.parts {
		p.Eventful = p.After != nil || p.Sink || p.Repeat != nil || p.Order != nil
	}
	body.Group.To = body.Slots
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
	if n.BaseScalar() != nil {
		l.addText(n, at)
		return
	}
	if units := l.units(n, at.env, false); units != nil {
		l.addSingle(n, units, nil, at)
		return
	}
	switch n.Kind {
	case shape.Faulty:
		l.fail("%s", n.Text)
	case shape.Path:
		l.add(n.Inner, l.inWrappers(l.path(n, at.env), at))
	case shape.Struct:
		at.block.Scope.SkipsInText = at.block.Scope.SkipsInText || n.Lax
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
		l.fail("the self of a Recursive is used before its function has returned")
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
		if at.Offset = base; f.Node.Type.Size > 0 {
			at.Offset += f.Offset
		}
		l.add(f.Node, at)
	}
}

// part adds a part of the given kind, whose occurrences are of type t.
func (l *layout) part(kind PartKind, t *shape.Type, at site) *Part {
	p := &Part{
		Kind: kind, Type: t, Place: at.Place, Slot: l.body.Slots, Mark: 1 << l.body.Slots, In: at.block.Scope,
		Repeats: at.repeats, Needed: at.needed, Around: at.around, Repeat: at.repeat, CDATA: at.env.cdata,
	}
	if kind == ChildPart || kind == RepeatPart {
		p.Sequence = at.sequence
	} else if at.repeat != nil {
		l.fail("a Sequence that Many repeats can hold only children")
	}
	l.body.Slots++
	l.parts = append(l.parts, p)
	return p
}

// require makes it an error for p to be absent.
func (l *layout) require(p *Part, g *Group) {
	mark := p.Mark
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

// checkScalar finds the faults in n, which has a BaseScalar.
func (l *layout) checkScalar(n *shape.Node, env *Env) {
	for ; !n.Kind.IsScalar(); n = n.Inner {
		l.tuned(env, n)
	}
	switch {
	case n.Kind != shape.List || !l.needScalar(n.Inner, "List"):
	case n.Inner.BaseScalar().Kind == shape.List:
		l.fail("a List cannot hold Lists, as white space would separate both")
	default:
		l.checkScalar(n.Inner, env)
	}
}

// needScalar reports whether n, which stands inside the given combinator, is a scalar.
func (l *layout) needScalar(n *shape.Node, inside string) bool {
	if n.BaseScalar() != nil {
		return true
	}
	for n.Kind >= shape.Optional && n.Kind < shape.Recursive {
		n = n.Inner
	}
	if n.Kind == shape.Faulty {
		l.fail("%s", n.Text)
	}
	l.fail("%s needs a scalar, such as String or Int, and cannot hold elements or attributes", inside)
	return false
}

func isCDATA(k shape.Kind) bool { return k == shape.CDATA }

func (l *layout) addText(n *shape.Node, at site) {
	l.checkScalar(n, at.env)
	p := l.part(TextPart, n.Type, at)
	p.Node, p.CDATA, p.Optional = n, p.CDATA || n.Has(isCDATA), n.Has(shape.Kind.MayBeAbsent)
	base := n.BaseScalar()
	p.Preview = p.Optional || base.Kind == shape.QName || base.Kind == shape.List
	if p.In.Text != nil {
		l.fail("two fields read the text%s", p.In.where())
	}
	p.In.Text = p
	at.block.Items = append(at.block.Items, Item{Part: p})
	if p.Optional {
		at.group.Later = append(at.group.Later, p)
	} else {
		l.require(p, at.group)
	}
}

func (l *layout) addOther(n *shape.Node, at site) {
	scope := at.block.Scope
	if n.Kind == shape.Ignore {
		scope.Tolerant, scope.SkipsInText = true, true
		return
	}
	p := l.part(OtherPart, n.Type, at)
	p.Node, p.Env = n, at.env
	if n.Kind == shape.OtherAttrs || n.Kind == shape.Tree {
		if scope.TakesAttrs {
			l.fail("two fields take the other attributes%s", scope.where())
		}
		scope.TakesAttrs = true
	}
	if n.Kind < shape.Tree {
		scope.Extras = append(scope.Extras, p)
	} else if scope.Whole == nil {
		scope.Whole = p
	} else {
		l.fail("two fields take all the content%s", scope.where())
	}
	if n.Kind == shape.OtherAttrs || n.Kind == shape.Tree {
		at.block.Attrs = append(at.block.Attrs, p)
	}
	if n.Kind == shape.OwnName || n.Kind == shape.FullName || n.Kind == shape.Tree {
		if scope.Namer != nil {
			l.fail("two fields hold the element's name%s", scope.where())
		}
		scope.Namer = p
	}
	scope.Verbatim = scope.Verbatim || n.Kind >= shape.Source && n.Kind != shape.Custom
	if n.Kind != shape.OtherAttrs {
		at.block.Items = append(at.block.Items, Item{Part: p})
	}
}

// inWrappers returns the site inside the wrappers of a path, which fields share.
func (l *layout) inWrappers(path []Name, at site) site {
	for i := range path {
		claim := l.wrapper(at.block.Scope, &path[i])
		items := at.block.Items
		if at.sequence != nil && len(items) > 0 {
			// Joining an earlier wrapper would write the children out of order.
			items = items[len(items)-1:]
		}
		if j := slices.IndexFunc(items, func(item Item) bool { return item.Wrapper == claim }); j >= 0 {
			at.block = items[j].Block
			continue
		}
		block := &Block{Scope: claim.Wrapper}
		at.block.Items = append(at.block.Items, Item{Wrapper: claim, Block: block})
		at.block = block
	}
	return at
}

func (l *layout) wrapper(in *Scope, name *Name) *Claim {
	for _, c := range in.Children.All {
		if c.Wrapper != nil && c.Name.same(name) {
			return c
		}
	}
	c := &Claim{Name: *name, In: in, Wrapper: &Scope{Parent: in}}
	c.Wrapper.Wrapper = c
	in.Children.All = append(in.Children.All, c)
	return c
}

// addSingle adds one attribute or child. absent is the wrapper that lets it be absent, if any.
func (l *layout) addSingle(n *shape.Node, units []unit, absent *shape.Node, at site) {
	if absent != nil && absent.Kind == shape.Optional {
		pointer := &shape.Node{Kind: shape.Ptr, Type: absent.Type, Inner: n}
		for i := range units {
			units[i].wraps = append([]*shape.Node{pointer}, units[i].wraps...)
		}
	}
	origin := n
	if absent != nil {
		origin = absent
	}
	p := l.addUnits(origin, origin.Type, units, at)
	p.Absent, p.Optional = absent, absent != nil
	if absent == nil {
		l.require(p, at.group)
	} else if absent.Kind == shape.Default {
		at.group.Later = append(at.group.Later, p)
	}
}

// addUnits adds the part that takes any of the units, which were found in origin.
func (l *layout) addUnits(origin *shape.Node, t *shape.Type, units []unit, at site) *Part {
	shared := len(units[0].path)
	for _, u := range units {
		shared = min(shared, len(u.path))
		for i := range shared {
			if !u.path[i].same(&units[0].path[i]) {
				shared = i
				break
			}
		}
	}
	at = l.inWrappers(units[0].path[:shared], at)
	if u := &units[0]; u.kind == shape.Attr {
		p := l.addAttr(AttrPart, u.name, t, at)
		if l.needScalar(u.inside, "Attr") {
			p.Node = u.wrapped()
			l.checkScalar(p.Node, u.env)
		}
		p.Repeats = max(p.Repeats, u.repeats)
		return p
	}
	p := l.part(ChildPart, t, at)
	at.block.Items = append(at.block.Items, Item{Part: p})
	for i := range units {
		u := &units[i]
		key := elementKey{node: u.inside, env: u.env}
		if len(u.wraps) > 0 {
			key = elementKey{origin, i + 1, at.env}
		}
		p.Repeats = max(p.Repeats, u.repeats)
		p.Claims = append(p.Claims, l.claim(p, u, u.path[shared:], key))
	}
	p.Trial = len(units) > 1 && !pickedByType(len(units), func(i int) *shape.Node { return units[i].wrapped() })
	return p
}

func (l *layout) claim(p *Part, u *unit, via []Name, key elementKey) *Claim {
	c := &Claim{Part: p, Name: u.name, In: p.In, Deep: u.kind == shape.Descendant}
	for i := range via {
		wrapper := l.wrapper(c.In, &via[i])
		c.Via, c.In = append(c.Via, wrapper), wrapper.Wrapper
	}
	if u.kind != shape.String {
		c.Element = l.compiler.element(key, u.wrapped(), u.env, &c.Name)
		table := &c.In.Children
		if c.Deep {
			if c.In.Deep == nil {
				c.In.Deep = new(Scope)
			}
			table = &c.In.Deep.Children
		}
		table.All = append(table.All, c)
		return c
	}
	switch c.Scalar = u.wrapped(); {
	case c.Scalar.BaseScalar() == nil || p.Sequence != nil || len(via) > 0:
		l.fail("text as an alternative cannot stand in a Sequence, a Struct of its own or a Path of its own")
	case c.In.Run != nil:
		l.fail("two alternatives read the text%s, and nothing tells them apart", c.In.where())
	default:
		l.checkScalar(c.Scalar, u.env)
		c.CDATA, c.In.Run = u.env.cdata || c.Scalar.Has(isCDATA), c
	}
	return c
}

// pickedByType reports whether the alternatives are all As, of different concrete types.
func pickedByType(count int, alternative func(int) *shape.Node) bool {
	var seen []*shape.Type
	for i := range count {
		n := alternative(i)
		for n.Kind == shape.When || n.Kind == shape.Check || n.Kind == shape.Ptr || n.Kind.IsTuning() && n.Kind != shape.Recursive {
			n = n.Inner
		}
		if n.Kind != shape.As || n.Inner.Type.Reflect.Kind() == reflect.Interface || slices.Contains(seen, n.Inner.Type) {
			return false
		}
		seen = append(seen, n.Inner.Type)
	}
	return true
}

// addAttr adds a part that is one attribute. A guard gives way to a field of the same name.
func (l *layout) addAttr(kind PartKind, name Name, t *shape.Type, at site) *Part {
	p := l.part(kind, t, at)
	c := &Claim{Part: p, Name: name, In: p.In}
	p.Claims = []*Claim{c}
	all := &p.In.Attrs.All
	if i := slices.IndexFunc(*all, func(old *Claim) bool { return old.Name.same(&name) }); i >= 0 {
		old := (*all)[i].Part
		if kind == GuardPart {
			return p
		}
		if old.Kind != GuardPart {
			l.fail("two fields read the attribute %s%s", name.String(), p.In.where())
		}
		*all = slices.Delete(*all, i, i+1)
		at.block.Attrs = slices.DeleteFunc(at.block.Attrs, func(q *Part) bool { return q == old })
	}
	*all = append(*all, c)
	at.block.Attrs = append(at.block.Attrs, p)
	return p
}

func isXSIType(n *Name) bool { return n.Space == scan.XSISpace && n.Local == "type" }

// where names a wrapper's scope, for messages.
func (s *Scope) where() string {
	if s.Wrapper == nil {
		return ""
	}
	return " in <" + s.Wrapper.Name.String() + ">"
}
