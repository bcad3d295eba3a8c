package decode

import (
	"cmp"

	"github.com/xmlcomb/x/internal/fault"
	"github.com/xmlcomb/x/internal/plan"
	"github.com/xmlcomb/x/internal/shape"
)

// naming is how the names that a cursor is given in an element are parsed.
type naming struct {
	env *plan.Env
	// own has only what Namespace has bound, and is nil if that is nothing. Descriptions are given
	// these bindings too, but not the tuning of a Custom.
	own *plan.Env
}

// rebinding records that one more binding makes one naming another.
type rebinding struct {
	from, to    naming
	prefix, uri string
}

// Namespace binds a prefix for the names that are given in the rest of the current element.
func (c *Cursor) Namespace(prefix, uri string) {
	if !c.ok() {
		return
	}
	// A loop that binds the same prefix on every turn keeps one Env, and so its cached patterns and plans.
	l, recent := c.current, &c.m.rebindings
	for _, r := range recent {
		if r.prefix == prefix && r.uri == uri && (r.from == l.naming || r.to == l.naming) {
			l.naming = r.to
			return
		}
	}
	binding := plan.Binding{Prefix: prefix, Space: uri}
	if err := binding.Check(); err != nil {
		c.Fail(fault.New(fault.Definition, "Namespace: %v", err))
		return
	}
	to := naming{new(l.env.With(binding)), new(cmp.Or(l.own, &noTuning).With(binding))}
	copy(recent[1:], recent[:])
	recent[0] = rebinding{l.naming, to, prefix, uri}
	l.naming = to
}

// HasBindings reports whether Namespace has bound a prefix, so that a description needs BoundPlan.
func (c *Cursor) HasBindings() bool { return c.m != nil && c.current.own != nil }

// boundPlanKey is all that BoundPlan depends on.
type boundPlanKey struct {
	node   *shape.Node
	own    *plan.Env
	stream bool
}

// BoundPlan returns the plan for Read or, with stream, for Each and Stream, of n under the bindings.
func (c *Cursor) BoundPlan(n *shape.Node, stream bool) (*plan.Program, *fault.Error) {
	m, key := c.m, boundPlanKey{n, c.current.own, stream}
	if known := m.boundPlans[key]; known != nil {
		return known.Program, nil
	}
	for _, b := range key.own.Bindings() {
		n = shape.Describe(shape.Node{Kind: shape.Namespace, Type: n.Type, Inner: n, Name: b.Prefix, Text: b.Space})
	}
	var compiled *plan.Compiled
	var err *fault.Error
	if stream {
		compiled, err = plan.For(n, true)
	} else {
		compiled, err = plan.ForReading(n)
	}
	if err != nil {
		return nil, err
	}
	// Descriptions that are built inline are new each time.
	const mostPlans = 1024
	if m.boundPlans == nil || len(m.boundPlans) == mostPlans {
		m.boundPlans = map[boundPlanKey]*plan.Compiled{}
	}
	m.boundPlans[key] = compiled
	return compiled.Program, nil
}
