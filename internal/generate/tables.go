package generate

import (
	"slices"

	"github.com/xmlcomb/x/internal/schema"
)

// This file lists the global declarations that are looked up as a document is read.

// fillTables generates what wildcards and xsi:type reach. chosen is whether the user named the roots.
func (g *generator) fillTables(chosen bool) {
	g.reachUntyped(chosen)
	if g.elementWildcards != nil {
		for _, e := range g.set.Elements {
			isRoot := slices.ContainsFunc(g.roots, func(r *root) bool { return r.element == e })
			admits := func(w *schema.Wildcard) bool { return w.Admits(e.Name.Space) }
			if g.described[e] != nil || isRoot {
				g.elements = append(g.elements, entry{e.Name, g.element(e).inner})
			} else if t := g.typesOf(e).declared; t.Simple && isUsable(e) && !e.Nillable && slices.ContainsFunc(g.elementWildcards, admits) {
				// Checking it takes no Go type.
				g.use(e.Name, asElement)
				g.elements = append(g.elements, entry{e.Name, &expr{call: plainCall, simple: g.simple(t)}})
			}
		}
	}
	for _, a := range g.set.Attributes {
		admits := func(w *schema.Wildcard) bool { return w.Admits(a.Name.Space) }
		if g.elementWildcards != nil || slices.ContainsFunc(g.attributeWildcards, admits) {
			g.use(a.Name, asAttribute)
			g.attributes = append(g.attributes, entry{a.Name, &expr{call: plainCall, simple: g.simple(g.attributeType(a))}})
		}
	}
	for _, t := range g.set.Types {
		if e := g.tableType(t); e != nil {
			g.use(t.Name, asType)
			g.types = append(g.types, entry{t.Name, e})
		}
	}
}

// reachUntyped generates the elements that checked wildcards admit, and the types that an element
// of anyType may name. Nearly every large schema has a lax wildcard, which would make -root
// pointless. So with roots chosen, that reaches only the namespaces which nothing else does.
func (g *generator) reachUntyped(chosen bool) {
	isDirect := make(map[string]bool)
	for space, used := range g.spaces {
		isDirect[space] = chosen && used&asElement != 0
	}
	reaches := func(e *schema.Element) bool {
		return slices.ContainsFunc(g.elementWildcards, func(w *schema.Wildcard) bool {
			return w.Admits(e.Name.Space) && (w.Process == schema.Strict || !isDirect[e.Name.Space])
		})
	}
	for count := -1; count < len(g.described)+len(g.typedAs); {
		count = len(g.described) + len(g.typedAs)
		for _, e := range g.set.Elements {
			if isUsable(e) && reaches(e) {
				g.element(e)
			}
		}
		for _, t := range g.set.Types {
			if g.hasAnyType && !chosen && !t.Simple && !t.Abstract {
				g.typed(t)
			}
		}
	}
}

// tableType returns what an xsi:type that names t is held to, or nil if none may name it.
func (g *generator) tableType(t *schema.Type) *expr {
	isOpen := g.elementWildcards != nil
	switch {
	case t.Simple && (g.hasAnyType || g.hasTypedText || isOpen && g.simpleOf[g.class[t]] != nil):
		return &expr{call: plainCall, simple: g.simple(t)}
	case t.Abstract:
		return nil
	case !t.Simple && g.typedAs[t] != nil:
		return g.typedAs[t]
	case isOpen:
		return &expr{call: anyTypeCall}
	}
	return nil
}
