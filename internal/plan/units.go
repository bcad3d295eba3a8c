package plan

import (
	"slices"

	"github.com/xmlcomb/x/internal/shape"
)

// unit is a description that takes exactly one child, attribute or run of text.
// Wrappers of a unit move inside it, Convert(Child(n, d)) becoming Child(n, Convert(d)),
// so that each occurrence is complete, and any error located, at its own end tag.
type unit struct {
	kind    shape.Kind // Child, Descendant, Attr, or Atomic for a run
	path    []Name
	name    Name
	inside  *shape.Node
	wraps   []*shape.Node // outermost first
	env     *Env
	repeats shape.Kind
	// orAttr is the attribute that may stand in for the child of an untagged field.
	orAttr  *Name
	closure *shape.Closure
	habits  shape.Habits
}

// unitFinder splits a description into its alternatives.
type unitFinder struct {
	*compiler
	// repeated also admits what is one occurrence only because it must be: a Struct of
	// one child, or the last wrapper of a Path.
	repeated bool
	found    []unit
	entered  []*shape.Node
}

// units returns the alternatives of n, or nil if n is not made of units.
func (c *compiler) units(n *shape.Node, env *Env, repeated bool) []unit {
	f := unitFinder{compiler: c, repeated: repeated}
	if !f.find(n, unit{env: env}) {
		return nil
	}
	return f.found
}

func (f *unitFinder) find(n *shape.Node, u unit) bool {
	switch k := n.Kind; {
	case n.Settled:
		return false
	case k == shape.Child || k == shape.Descendant || k == shape.Attr:
		role := ElementName
		if k == shape.Attr {
			role = AttrName
		}
		u.kind, u.name, u.inside = k, f.name(n, n.Name, u.env, role), n.Inner
		u.closure, u.habits = n.Closure, n.Habits
		if n.OrAttr && k == shape.Child && n.Inner.BaseScalar() != nil {
			u.orAttr = new(f.name(n, n.Name, u.env, AttrName))
		}
		f.found = append(f.found, u)
		return true
	case k == shape.Path:
		return f.findInPath(n, u)
	case k == shape.OneOf:
		return f.findAlternatives(n, u)
	case k == shape.Struct && f.repeated && len(n.Fields) == 1:
		u.wraps = append(slices.Clip(u.wraps), n)
		return f.find(n.Fields[0].Node, u)
	case k == shape.Nillable || k.Adapts():
		u.wraps = append(slices.Clip(u.wraps), n)
		start := len(f.found)
		return f.find(n.Inner, u) && (k != shape.Nillable || !slices.ContainsFunc(f.found[start:], isNotChild))
	case k == shape.Recursive:
		if n.Inner == nil || slices.Contains(f.entered, n) {
			return false
		}
		f.entered = append(f.entered, n)
		ok := f.find(n.Inner, u)
		f.entered = f.entered[:len(f.entered)-1]
		return ok
	case k.IsTuning():
		if k == shape.First || k == shape.Last {
			u.repeats = k
		}
		u.env = f.tuned(u.env, n)
		return f.find(n.Inner, u)
	}
	return false
}

func isNotChild(u unit) bool { return u.kind == shape.Attr || u.kind == shape.Atomic }
func isAttr(u unit) bool     { return u.kind == shape.Attr }

func (f *unitFinder) findInPath(n *shape.Node, u unit) bool {
	u.path = append(slices.Clip(u.path), f.path(n, u.env)...)
	start := len(f.found)
	if f.find(n.Inner, u) && (!f.repeated || !isAttr(f.found[start])) {
		return true
	}
	f.found = f.found[:start]
	if !needsOwnElement(n.Inner, nil) && (!f.repeated || !isSingle(n.Inner)) {
		return false
	}
	last := len(u.path) - 1
	u.kind, u.path, u.name, u.inside = shape.Child, u.path[:last], u.path[last], n.Inner
	f.found = append(f.found, u)
	return true
}

func (f *unitFinder) findAlternatives(n *shape.Node, u unit) bool {
	start, repeated := len(f.found), f.repeated
	f.repeated = true
	defer func() { f.repeated = repeated }()
	for _, alternative := range n.Fields {
		if alternative.Node.BaseScalar() != nil {
			run := u
			run.kind, run.inside = shape.Atomic, alternative.Node
			f.found = append(f.found, run)
		} else if !f.find(alternative.Node, u) {
			return false
		}
	}
	found := f.found[start:]
	return !slices.ContainsFunc(found, isAttr) && slices.ContainsFunc(found, func(u unit) bool { return !isNotChild(u) })
}

// isSingle reports whether n is one value, rather than a list or something that may be absent.
func isSingle(n *shape.Node) bool {
	for n.Kind.Wraps() || n.Kind == shape.Path {
		n = n.Inner
	}
	k := n.Kind
	return k != shape.Many && k != shape.Map && k != shape.Sized && k != shape.Sequence && !k.MayBeAbsent() &&
		(k != shape.OneOf || !isChoiceOfContent(n))
}

// needsOwnElement reports whether n depends on its element's start tag or takes all its content,
// so that a Path cannot share that element among fields.
func needsOwnElement(n *shape.Node, entered []*shape.Node) bool {
	switch k := n.Kind; {
	case k == shape.When || k == shape.Ref || k.TakesContent():
		return true
	case k == shape.Nillable || k == shape.OneOf:
		return !takesChildren(n, entered)
	case k == shape.Struct || k == shape.Sequence:
		return slices.ContainsFunc(n.Fields, func(f shape.Field) bool { return needsOwnElement(f.Node, entered) })
	case k == shape.Recursive:
		return n.Inner != nil && !slices.Contains(entered, n) && needsOwnElement(n.Inner, append(entered, n))
	case k == shape.Sized || k.MayBeAbsent() || k.Wraps():
		return needsOwnElement(n.Inner, entered)
	}
	return false
}

// takesChildren reports whether n is a child, or a choice with a child in it.
func takesChildren(n *shape.Node, entered []*shape.Node) bool {
	switch k := n.Kind; {
	case k == shape.Child || k == shape.Descendant:
		return true
	case k == shape.OneOf:
		return isChoiceOfContent(n) || slices.ContainsFunc(n.Fields, func(f shape.Field) bool { return takesChildren(f.Node, entered) })
	case k == shape.Recursive:
		return n.Inner != nil && !slices.Contains(entered, n) && takesChildren(n.Inner, append(entered, n))
	case k == shape.Path || k.Wraps():
		return takesChildren(n.Inner, entered)
	}
	return false
}

// key identifies the wrapped inside of u, if all its wrappers are boxes. A type that is optional
// in many places then has one plan, not one for each.
func (u *unit) key() (key elementKey, boxed bool) {
	key = elementKey{node: u.inside, env: u.env}
	for i, n := range u.wraps {
		if i == len(key.boxes) || n.Kind != shape.Ptr && n.Kind != shape.Nillable && n.Kind != shape.As {
			return key, false
		}
		key.boxes[i] = box{n.Kind, n.Type}
	}
	return key, true
}

// wrapped returns the inside of u with its wrappers around it.
func (u *unit) wrapped() *shape.Node {
	n := u.inside
	for _, wrapper := range slices.Backward(u.wraps) {
		moved := *wrapper
		moved.Settled = true
		if moved.Kind == shape.Struct {
			moved.Fields = []shape.Field{{Node: n, Offset: wrapper.Fields[0].Offset}}
		} else {
			moved.Inner = n
		}
		n = &moved
	}
	return n
}

// name parses text, a name that n gives.
func (c *compiler) name(n *shape.Node, text string, env *Env, role Role) Name {
	if n.Untuned {
		env = &noTuning
	}
	name, err := env.Name(text, role)
	if err != nil {
		c.fail("%v", err)
	}
	name.Untuned, name.Derived = n.Untuned, n.Untuned || n.LooseName || n.Unprefixed || n.OrDeclaration
	if n.Unprefixed && name.Space != "" && name.Prefix == "" && !env.HasPrefixFor(name.Space) {
		name.AsDefault = true
	}
	if n.LooseName {
		name.Fold = Loosely
		if role == ElementName && name.Form == Plain {
			name.Anywhere = text
		}
	}
	return name
}

func (c *compiler) path(n *shape.Node, env *Env) []Name {
	var names []Name
	for _, step := range Steps(n.Name) {
		if step == "" {
			c.fail("the Path %q has an empty step (Descendant looks at any depth)", n.Name)
		}
		names = append(names, c.name(n, step, env, ElementName))
	}
	return names
}
