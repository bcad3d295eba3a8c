package generate

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/goname"
	"github.com/xmlcomb/x/internal/schema"
)

// This file turns the wishes for names into names that differ.

// assignNames settles every name in the package.
func (g *generator) assignNames() {
	for _, name := range []string{"x", "xsd", "xml", "v", "init", "main"} {
		g.scope.Claim(name)
	}
	g.nameImports()
	holders := make(map[string]*identifier)
	for _, r := range g.roots {
		g.claim(&r.identifier, holders)
	}
	all := g.identifiers()
	wishes := make(map[string]int)
	for _, id := range all {
		wishes[id.wish]++
	}
	for _, r := range ranks {
		for _, id := range all {
			if id.rank != r {
				continue
			}
			// Of local types with one name, none has more right to it than the others.
			if id.isLocal && wishes[id.wish] > 1 {
				id.wish = cmp.Or(id.fallback, id.wish)
			}
			g.claim(id, holders)
		}
	}
	g.nameTheRest()
}

func (g *generator) identifiers() []*identifier {
	var all []*identifier
	for _, d := range g.definitions {
		all = append(all, &d.identifier)
	}
	for _, e := range g.enumerations() {
		all = append(all, &e.identifier)
	}
	for _, a := range g.aliases {
		all = append(all, &a.identifier)
	}
	return all
}

// enumerations returns those that are not merely part of a union.
func (m *model) enumerations() []*enumeration {
	var all []*enumeration
	for _, s := range m.simples {
		if e := s.enumeration; e != nil && e.isUsed && !slices.Contains(all, e) {
			all = append(all, e)
		}
	}
	return all
}

func (g *generator) claim(id *identifier, holders map[string]*identifier) {
	candidates := []string{id.wish}
	holder := holders[id.wish]
	if prefix := g.prefixOf(id.space); holder != nil && holder.space != id.space && prefix != "" {
		candidates = append(candidates, goname.Exported(prefix)+id.wish)
	}
	id.name = g.scope.Claim(append(candidates, cmp.Or(id.fallback, id.wish))...)
	holders[id.name] = id
}

var majorVersion = regexp.MustCompile(`[/.]v[0-9]+$`)

func (g *generator) nameImports() {
	for _, t := range g.all {
		m := g.mappings[t]
		if m == nil {
			continue
		}
		for _, s := range []Symbol{m.Type, m.Decoder} {
			if s.Path == "" && s.Name != "" {
				g.scope.Claim(s.Name)
			} else if s.Path != "" && g.imports[s.Path] == "" {
				g.imports[s.Path] = g.scope.Claim(strings.ToLower(goname.Exported(path.Base(majorVersion.ReplaceAllString(s.Path, "")))))
			}
		}
	}
}

// nameTheRest names what takes its name from a type, or has no need of a particular one.
func (g *generator) nameTheRest() {
	for _, e := range g.enumerations() {
		for i, c := range e.constants {
			e.constants[i].name = g.scope.Claim(goname.Exported(e.name + " " + c.name))
		}
	}
	describer := func(name string) string {
		return g.scope.Claim(goname.Unexported(strings.TrimSuffix(name, "Type")+" Type"), goname.Unexported(name+" Type"))
	}
	g.schemaName = g.scope.Claim(goname.Unexported(g.roots[0].element.Name.Local + " Schema"))
	named := make(map[*definition]bool)
	for _, d := range g.definitions {
		d.function = describer(d.name)
		d.nameFields(named)
	}
	for _, s := range g.simples {
		s.variable = describer(s.wish())
	}
	for _, w := range g.wildcards {
		w.variable = g.scope.Claim(wildcardScope(w.Wildcard) + processName(w.Process))
	}
}

// wish returns what the variable of a simple type is named after.
func (s *simple) wish() string {
	// Elements and attributes that have one fixed or default value share the type that adds it.
	for _, f := range s.facets {
		if link := map[string]string{"Fixed": "Fixed", "IfEmpty": "Or"}[f.function]; link != "" {
			return s.base.wish() + link + constantName(f.texts[0])
		}
	}
	id := identifierOf(s.source)
	if id.rank == localRank {
		return cmp.Or(id.fallback, id.wish)
	}
	return id.wish
}

func processName(p schema.Process) string {
	return map[schema.Process]string{schema.Strict: "Strict", schema.Lax: "Lax", schema.Skip: "Skip"}[p]
}

func wildcardScope(w *schema.Wildcard) string {
	switch {
	case !w.Not:
		return "listed"
	case w.Spaces == nil:
		return "any"
	}
	return "other"
}

// nameFields settles clashes among the fields of d, those of embedded types included. Elements
// and text have the first choice, then attributes, and last the fields that the schema does not name.
func (d *definition) nameFields(named map[*definition]bool) {
	if named[d] {
		return
	}
	named[d] = true
	var scope goname.Scope
	for base := d.base; base != nil; base = base.base {
		base.nameFields(named)
		scope.Claim(base.name)
		for _, f := range base.fields {
			scope.Claim(f.name)
		}
	}
	turn := func(f *field) int {
		if f.expr == nil {
			return 2
		}
		return min(len(f.suffix), 1)
	}
	for _, f := range slices.SortedStableFunc(slices.Values(d.fields), func(a, b *field) int { return turn(a) - turn(b) }) {
		f.name = scope.Claim(f.name, f.name+f.suffix)
	}
}
