package generate

import (
	"encoding/xml"
	"fmt"
	"slices"

	"github.com/xmlcomb/x/internal/goname"
	"github.com/xmlcomb/x/internal/schema"
)

// generator makes a model. It declares a type when something first needs it, so the model has
// only what the roots reach.
type generator struct {
	*model
	classifier
	set *schema.Set

	// What has been declared: records and simple types by class, the others by a signature.
	records    map[int]*definition
	simpleOf   map[int]*simple
	groups     map[string]*definition
	wildcardOf map[string]*wildcard
	// first is the type that each class is named after, and aliasOf has the names of the others.
	first     map[int]*schema.Type
	aliasOf   map[*schema.Type]*alias
	charData  *definition
	described map[*schema.Element]*expr
	typedAs   map[*schema.Type]*expr

	// The wildcards whose content is checked, and so looked up in the tables.
	elementWildcards, attributeWildcards []*schema.Wildcard
	// hasAnyType and hasTypedText are whether some element can have the xsi:type of any type, or of a simple one.
	hasAnyType, hasTypedText bool
	hasQNames                bool
	// spaces are the namespaces of the names in use, and what they name.
	spaces     map[string]usage
	spaceOrder []string
}

func newModel(set *schema.Set, options Options) (*model, error) {
	g := &generator{
		model: &model{imports: make(map[string]string)}, set: set,
		classifier: classifier{
			normalizer: normalizer{models: make(map[*schema.Particle]*schema.Particle)}, keepXSI: options.KeepXSI,
			class: make(map[*schema.Type]int), distinct: make(map[*schema.Type]bool),
			variants: make(map[*schema.Element]variants), valued: make(map[valueKey]*schema.Type),
		},
		records: make(map[int]*definition), simpleOf: make(map[int]*simple), groups: make(map[string]*definition),
		wildcardOf: make(map[string]*wildcard), first: make(map[int]*schema.Type), aliasOf: make(map[*schema.Type]*alias),
		described: make(map[*schema.Element]*expr), typedAs: make(map[*schema.Type]*expr), spaces: make(map[string]usage),
	}
	if err := g.applyMappings(options.Types); err != nil {
		return nil, err
	}
	g.addGlobals()
	roots, err := chosenRoots(set, options.Roots)
	if err == nil && roots == nil {
		roots, err = g.defaultRoots()
	}
	if err != nil {
		return nil, err
	}
	g.addRoots(roots)
	g.fillTables(len(options.Roots) > 0)
	if g.err != nil {
		return nil, g.err
	}
	g.breakCycles()
	g.bindPrefixes()
	g.assignNames()
	return g.model, nil
}

// addGlobals classifies all that the schema has, so that the classes do not depend on the roots.
func (g *generator) addGlobals() {
	for _, e := range g.set.Elements {
		g.appendElement(nil, e)
	}
	for _, a := range g.set.Attributes {
		g.add(g.attributeType(a))
	}
	for _, t := range g.set.Types {
		g.add(t)
	}
	g.classify()
}

func (g *generator) addRoots(elements []*schema.Element) {
	for _, e := range elements {
		v := g.typesOf(e)
		if v.declared.Simple {
			// A root must be able to keep its xsi:schemaLocation.
			v.declared = g.inStruct(v.declared, e)
			g.class[v.declared] = -len(g.class)
		}
		g.use(e.Name, asElement)
		g.roots = append(g.roots, &root{
			identifier: identifier{wish: goname.Exported(e.Name.Local) + "Document", space: e.Name.Space},
			element:    e, expr: &expr{call: elementCall, name: e.Name, inner: g.inside(e, v)},
		})
	}
}

// wildcard returns the variable for w. If w's content is checked, it is added to checked.
func (g *generator) wildcard(w *schema.Wildcard, checked *[]*schema.Wildcard) *wildcard {
	key := fmt.Sprintf("%t %q %d", w.Not, w.Spaces, w.Process)
	if g.wildcardOf[key] == nil {
		g.wildcardOf[key] = &wildcard{Wildcard: w}
		g.wildcards = append(g.wildcards, g.wildcardOf[key])
	}
	known := g.wildcardOf[key]
	if w.Process != schema.Skip && !slices.Contains(*checked, known.Wildcard) {
		*checked = append(*checked, known.Wildcard)
	}
	return known
}

// element returns the description of an element, without its substitutes.
func (g *generator) element(e *schema.Element) *expr {
	if g.described[e] == nil {
		g.use(e.Name, asElement)
		g.described[e] = &expr{call: elementCall, name: e.Name, inner: g.inside(e, g.typesOf(e))}
	}
	return g.described[e]
}

func (g *generator) inside(e *schema.Element, v variants) *expr {
	var inside *expr
	switch {
	case v.declared.IsAnyType():
		// A Node holds an xsi:nil as it does any other attribute.
		if !slices.Contains(g.elementWildcards, v.declared.AnyAttribute) {
			g.elementWildcards = append(g.elementWildcards, v.declared.AnyAttribute)
		}
		g.hasAnyType = true
		return &expr{call: anyTypeCall}
	case v.derived != nil && g.mappings[v.declared] == nil:
		inside = g.hierarchy(v)
	default:
		inside = g.typed(v.declared)
	}
	g.hasTypedText = g.hasTypedText || e.Type.Simple && (e.Nillable || !v.declared.Simple)
	if e.Nillable {
		return &expr{call: nilCall, inner: inside}
	}
	return inside
}

// typed returns the description of the inside of an element of exactly the type t.
func (g *generator) typed(t *schema.Type) *expr {
	var e *expr
	switch {
	case t.Simple:
		e = g.scalar(t)
	case g.mappings[t] != nil:
		e = &expr{call: userCall, mapping: g.mappings[t]}
	default:
		e = &expr{call: complexCall, definition: g.record(t)}
		e.alias = g.alias(t, &e.definition.identifier)
	}
	g.typedAs[t] = e
	return e
}

// plainest returns the furthest type that t derives from and is identical to, or t.
func (g *generator) plainest(t *schema.Type) *schema.Type {
	for base := t.Base; base != nil; base = base.Base {
		if g.class[base] == g.class[t] {
			t = base
		}
	}
	return t
}

// alias returns the name by which t knows the Go type of its class, or nil if that is the type's own.
func (g *generator) alias(t *schema.Type, of *identifier) *alias {
	t = g.plainest(t)
	first := g.first[g.class[t]]
	if t == first || t.Name.Local == "" && (first.Name.Local != "" || t.Context == first.Context) {
		return nil
	}
	if g.aliasOf[t] == nil {
		g.aliasOf[t] = &alias{identifier: identifierOf(t), summary: summaryOf(t), doc: t.Doc, of: of}
		g.aliases = append(g.aliases, g.aliasOf[t])
	}
	return g.aliasOf[t]
}

// usage is a set of the kinds of name that a namespace has.
type usage uint8

const (
	asElement usage = 1 << iota
	asAttribute
	asType
)

func (g *generator) use(name xml.Name, as usage) {
	if g.spaces[name.Space] == 0 {
		g.spaceOrder = append(g.spaceOrder, name.Space)
	}
	g.spaces[name.Space] |= as
}
