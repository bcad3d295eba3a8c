package plan

import (
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/scan"
	"github.com/xmlcomb/x/internal/shape"
)

// Binding ties a prefix to a namespace.
type Binding struct {
	Prefix, Space string
	Aliases       []string
}

var builtinBindings = [...]Binding{{Prefix: "xml", Space: scan.XMLSpace}, {Prefix: "xsi", Space: scan.XSISpace}}

// Env is the tuning in force at one point of a description. The zero value has none.
type Env struct {
	bindings []Binding // sorted by prefix
	styles   [TypeName]*style
	fold     Fold
	cdata    bool
}

type style shape.Styles

func (s *style) respell(role Role, name string) string {
	if role == AttrName {
		return s.Attrs(name)
	}
	return s.Elements(name)
}

func (e *Env) find(is func(*Binding) bool) *Binding {
	for _, bindings := range [...][]Binding{e.bindings, builtinBindings[:]} {
		for i := range bindings {
			if is(&bindings[i]) {
				return &bindings[i]
			}
		}
	}
	return nil
}

func (e *Env) binding(prefix string) *Binding {
	return e.find(func(b *Binding) bool { return b.Prefix == prefix })
}

func (e *Env) bindingOfSpace(space string) *Binding {
	return e.find(func(b *Binding) bool { return b.Space == space && len(b.Aliases) > 0 })
}

// Check reports why a binding cannot be declared, if it cannot.
func (b *Binding) Check() error { return emit.Binding{Prefix: b.Prefix, Space: b.Space}.Check() }

func (b Binding) equal(c Binding) bool {
	return b.Prefix == c.Prefix && b.Space == c.Space && slices.Equal(b.Aliases, c.Aliases)
}

// CDATA reports whether text is to be written as CDATA.
func (e *Env) CDATA() bool { return e.cdata }

// With returns e with one more binding.
func (e *Env) With(b Binding) Env {
	next := *e
	next.bindings = slices.DeleteFunc(slices.Clone(e.bindings), func(old Binding) bool { return old.Prefix == b.Prefix })
	next.bindings = append(next.bindings, b)
	slices.SortFunc(next.bindings, func(a, b Binding) int { return strings.Compare(a.Prefix, b.Prefix) })
	return next
}

// Tuned returns e with a tuning Node applied.
func (e *Env) Tuned(n *shape.Node) Env {
	next := *e
	switch n.Kind {
	case shape.IgnoreCase:
		next.fold = AnyCase
	case shape.CDATA:
		next.cdata = true
	case shape.Style:
		if n.Styles.Elements != nil {
			next.styles[ElementName] = (*style)(n.Styles)
		}
		if n.Styles.Attrs != nil {
			next.styles[AttrName] = (*style)(n.Styles)
		}
	case shape.Namespace:
		next = e.With(Binding{n.Name, n.Text, n.Words})
	default:
	}
	return next
}

// tuned is Tuned with equal environments as the same pointer, so that a Recursive description,
// which tunes again on each turn, has a finite plan.
func (c *compiler) tuned(e *Env, n *shape.Node) *Env {
	if !n.Kind.TunesNames() {
		return e
	}
	if n.Kind == shape.Namespace {
		if err := (&Binding{Prefix: n.Name, Space: n.Text}).Check(); err != nil {
			c.fail("Namespace: %v", err)
		}
		c.hoist(n)
	}
	next := e.Tuned(n)
	for _, known := range c.envs {
		if known.styles == next.styles && known.fold == next.fold && known.cdata == next.cdata &&
			slices.EqualFunc(known.bindings, next.bindings, Binding.equal) {
			return known
		}
	}
	fresh := next
	c.envs = append(c.envs, &fresh)
	return &fresh
}

// hoist lists a Namespace for the outermost element to declare, unless its prefix is taken.
// Chained calls are declared in the order they were made.
func (c *compiler) hoist(n *shape.Node) {
	if n.Inner.Kind == shape.Namespace {
		c.hoist(n.Inner)
	}
	taken := slices.ContainsFunc(c.program.Prefixes, func(b Binding) bool { return b.Prefix == n.Name })
	if n.Name != "" && n.Name != "xml" && !taken {
		c.program.Prefixes = append(c.program.Prefixes, Binding{Prefix: n.Name, Space: n.Text})
	}
}
