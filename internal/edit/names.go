package edit

import (
	"cmp"
	"slices"

	"github.com/xmlcomb/x/internal/emit"
	"github.com/xmlcomb/x/internal/plan"
)

// model is the first element that a claim took, after which new ones are named.
type model struct {
	claim *plan.Claim
	name  emit.Name
	// declares is whether its start tag declares its namespace.
	declares bool
}

func (t *trace) noteModel(c *plan.Claim) {
	if t.modelled[c] {
		return
	}
	s := t.s
	name := emit.Name{Prefix: string(s.Prefix()), Local: string(s.Local()), Space: s.Space()}
	declaration := "xmlns"
	if name.Prefix != "" {
		declaration += ":" + name.Prefix
	}
	m := model{claim: c, name: name}
	for i := range s.Tag.Attrs {
		m.declares = m.declares || string(s.Tag.Name(&s.Tag.Attrs[i])) == declaration
	}
	t.modelled[c], t.models = true, append(t.models, m)
}

// pattern is a plan.Name as a key.
type pattern struct {
	local, prefix, space string
	form                 plan.Form
}

func patternOf(n *plan.Name) pattern { return pattern{n.Local, n.Prefix, n.Space, n.Form} }

// guest is the encode.Guest of an edit.
type guest struct {
	*editor
	// models has each name's own; siblings, that of another name in its scope.
	models, siblings map[pattern]*model
}

func (g *guest) findModels() {
	g.models, g.siblings = make(map[pattern]*model), make(map[pattern]*model)
	scopes := make(map[*plan.Scope]bool)
	for i := range g.trace.models {
		m := &g.trace.models[i]
		if key := patternOf(&m.claim.Name); g.models[key] == nil && key.local != plan.Wildcard {
			g.models[key] = m
		}
		if scopes[m.claim.In] || !leavesSpaceOpen(&m.claim.Name) {
			continue
		}
		scopes[m.claim.In] = true
		for _, c := range m.claim.In.Children.All {
			g.siblings[patternOf(&c.Name)] = m
		}
	}
}

func leavesSpaceOpen(n *plan.Name) bool { return n.Form == plan.Plain || n.Form == plan.AnySpace }

// Respell implements encode.Guest.
func (g *guest) Respell(w *emit.Writer, n *plan.Name, name emit.Name) emit.Name {
	if g.models == nil {
		g.findModels()
	}
	m := g.models[patternOf(n)]
	if m != nil && n.FitsLocal([]byte(m.name.Local)) {
		name.Local = m.name.Local
		seen := plan.Seen{Local: []byte(name.Local), Prefix: []byte(m.name.Prefix), Space: m.name.Space, Home: w.Space()}
		if n.Fits(&seen) && (m.declares && !isInScope(w, m.name.Space) || w.SpaceOf(m.name.Prefix) == m.name.Space) {
			return m.name
		}
	}
	if leavesSpaceOpen(n) {
		return g.likeSiblings(w, cmp.Or(m, g.siblings[patternOf(n)]), name)
	}
	// The document may use an alias of the description's namespace.
	if i := slices.IndexFunc(n.Aliases, func(alias string) bool { return isInScope(w, alias) }); i >= 0 && !isInScope(w, n.Space) {
		return spelledAt(w, n.Aliases[i], name.Local)
	}
	return name
}

// likeSiblings gives a name that may be in any namespace its parent's prefix, if the model has
// one. With no model, the latest of all decides.
func (g *guest) likeSiblings(w *emit.Writer, m *model, name emit.Name) emit.Name {
	for i := len(g.trace.models) - 1; i >= 0 && m == nil; i-- {
		if leavesSpaceOpen(&g.trace.models[i].claim.Name) {
			m = &g.trace.models[i]
		}
	}
	if m == nil || m.name.Prefix == "" || w.Space() == "" || !isInScope(w, w.Space()) {
		return name
	}
	return spelledAt(w, w.Space(), name.Local)
}

func isInScope(w *emit.Writer, space string) bool {
	return space == w.DefaultSpace() || w.PrefixOf(space) != ""
}

func spelledAt(w *emit.Writer, space, local string) emit.Name {
	if space == w.DefaultSpace() {
		return emit.Name{Local: local, Space: space}
	}
	return emit.Name{Prefix: w.PrefixOf(space), Local: local, Space: space}
}
