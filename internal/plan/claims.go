package plan

import (
	"reflect"
	"slices"

	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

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
		claim.Wrapper.blocks++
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
	if u := &units[0]; len(units) == 1 && u.orAttr != nil && p.Sequence == nil {
		if scalar := u.wrapped(); scalar.BaseScalar() != nil {
			l.standIns = append(l.standIns, standIn{p, *u.orAttr, scalar})
		}
	}
	if absent == nil {
		l.require(p, at)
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
		p.Claims[0].OrDeclaration = u.habits.OrDeclaration
		if l.needScalar(u.inside, "Attr") {
			p.Node = u.wrapped()
			l.checkScalar(p.Node, u.env)
		}
		p.Repeats = repeatRule(p.Repeats, u.repeats)
		return p
	}
	p := l.part(ChildPart, t, at)
	p.Rank = p.In.ranked
	p.In.ranked++
	at.block.Items = append(at.block.Items, Item{Part: p})
	for i := range units {
		u := &units[i]
		key, boxed := u.key()
		if !boxed {
			key = elementKey{node: origin, alternative: i + 1, env: at.env}
		}
		key.deciding, key.closure = len(units) > 1, u.closure
		p.Repeats = repeatRule(p.Repeats, u.repeats)
		p.Claims = append(p.Claims, l.claim(p, u, u.path[shared:], key))
	}
	p.Trial = len(units) > 1 && !pickedByType(len(units), func(i int) *shape.Node { return units[i].wrapped() })
	return p
}

// repeatRule settles two wishes about a repeat. Last, which Auto asks for, comes before First.
func repeatRule(outer, inner shape.Kind) shape.Kind {
	if inner == shape.Last || inner == shape.First && outer != shape.Last {
		return inner
	}
	return outer
}

func (l *layout) claim(p *Part, u *unit, via []Name, key elementKey) *Claim {
	c := &Claim{Part: p, Name: u.name, In: p.In, Deep: u.kind == shape.Descendant}
	for i := range via {
		wrapper := l.wrapper(c.In, &via[i])
		c.Via, c.In = append(c.Via, wrapper), wrapper.Wrapper
	}
	if u.kind != shape.Atomic {
		c.Element = l.compiler.element(key, u.wrapped(), u.env, c)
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
	c.Scalar = u.wrapped()
	switch {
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

// deciderOf returns the first node of an alternative that does more than pass its value on.
func deciderOf(n *shape.Node) *shape.Node {
	for n.Kind == shape.When || n.Kind == shape.Check || n.Kind == shape.Ptr || n.Kind.IsTuning() && n.Kind != shape.Recursive {
		n = n.Inner
	}
	return n
}

// pickedByType reports whether the alternatives are all As, of different concrete types.
func pickedByType(count int, alternative func(int) *shape.Node) bool {
	seen := make(map[*shape.Type]bool)
	for i := range count {
		n := deciderOf(alternative(i))
		if n.Kind != shape.As || n.Inner.Type.Reflect.Kind() == reflect.Interface || seen[n.Inner.Type] {
			return false
		}
		seen[n.Inner.Type] = true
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

// standIn is an attribute that is read in place of a child, and never written.
type standIn struct {
	child  *Part
	name   Name
	scalar *shape.Node
}

// addStandIns claims those whose names no other field wants. Each shares its child's slot, so
// either meets a requirement and both together are a repeat.
func (l *layout) addStandIns() {
	own := make(map[*Table]int)
	for _, s := range l.standIns {
		attrs := &s.child.In.Attrs
		if _, counted := own[attrs]; !counted {
			own[attrs] = len(attrs.All)
		}
		if slices.ContainsFunc(attrs.All[:own[attrs]], func(c *Claim) bool { return s.name.FitsLocal([]byte(c.Name.Local)) }) {
			continue
		}
		p := *s.child
		p.Kind, p.Node = AttrPart, s.scalar
		p.Claims = []*Claim{{Part: &p, Name: s.name, In: p.In}}
		attrs.All = append(attrs.All, p.Claims[0])
	}
}

func isXSIType(n *Name) bool { return n.Space == scan.XSISpace && n.Local == "type" }

// where names a wrapper's scope, for messages.
func (s *Scope) where() string {
	if s.Wrapper == nil {
		return ""
	}
	return " in <" + s.Wrapper.Name.String() + ">"
}
