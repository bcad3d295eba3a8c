package generate

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/goname"
	"github.com/xmlcomb/x/internal/schema"
)

// This file makes structs of complex types and of the sequences in them.

func (g *generator) declare(d *definition) *definition {
	g.definitions = append(g.definitions, d)
	return d
}

// record returns the struct of a complex type.
func (g *generator) record(t *schema.Type) *definition {
	class := g.class[t]
	if g.records[class] != nil {
		return g.records[class]
	}
	t = g.plainest(t)
	d := g.declare(&definition{identifier: identifierOf(t), summary: summaryOf(t), doc: t.Doc})
	g.records[class], g.first[class] = d, t

	inherited, content := 0, g.content(t.Content)
	if g.embedsBase(t) {
		d.base = g.record(t.Base)
		inherited, content = len(t.Base.Attributes), g.content(t.Added)
	} else if t.Text != nil {
		d.add(&field{name: "Value", min: 1, max: 1, expr: g.scalar(t.Text)})
	} else if t.Mixed && content == nil {
		d.add(&field{name: "Value", min: 1, max: 1, expr: g.scalar(g.builtin("string"))})
	}
	for _, a := range t.Attributes[inherited:] {
		d.add(g.attribute(a))
	}
	g.addContent(d, content, t)
	if t.AnyAttribute != nil && (d.base == nil || t.AnyAttribute != t.Base.AnyAttribute) {
		d.anyAttribute = g.wildcard(t.AnyAttribute, &g.attributeWildcards)
	}
	if d.base == nil {
		d.add(&field{name: "Attrs", extra: otherAttrs})
	}
	return d
}

func (d *definition) add(f *field) { d.fields = append(d.fields, f) }

// embedsBase reports whether t only adds fields to those of its base. Mixed content is kept in
// one field for the whole element, so more of it cannot be added.
func (g *generator) embedsBase(t *schema.Type) bool {
	base := t.Base
	if t.Method != schema.Extension || base.Simple || base.IsAnyType() || g.mappings[base] != nil {
		return false
	}
	return t.Mixed == base.Mixed && (!t.Mixed || t.Added == nil)
}

func (g *generator) attribute(a *schema.Attribute) *field {
	g.use(a.Name, asAttribute)
	f := &field{
		name: goname.Exported(a.Name.Local), suffix: "Attr", max: 1, doc: withValueDoc(a.Doc, a.Value),
		expr: &expr{call: attributeCall, name: a.Name, inner: g.scalar(g.attributeType(a))},
	}
	if a.Required {
		f.min = 1
	}
	return f
}

func withValueDoc(doc string, v *schema.Value) string {
	switch {
	case v == nil:
		return doc
	case v.Fixed:
		return strings.TrimSpace(fmt.Sprintf("%s\n\nThe value must be %q.", doc, v.Text))
	}
	return strings.TrimSpace(fmt.Sprintf("%s\n\nThe schema's default is %q.", doc, v.Text))
}

// addContent adds the fields for the children of an element of type t.
func (g *generator) addContent(d *definition, content *schema.Particle, t *schema.Type) {
	if content == nil {
		return
	}
	owner := owner{typ: qualifiedName(t)}
	if items := freeItems(content); t.Mixed && items != nil {
		mixture := g.choice(&schema.Particle{Particles: items, Group: content.Group}, owner, true)
		d.add(&field{name: "Content", max: schema.Unbounded, expr: mixture, doc: "Content is the text and the child elements, in order."})
		return
	}
	if isOnce(content) && (content.Term == schema.Sequence || content.Term == schema.All) {
		g.addMembers(d, content, owner)
	} else {
		d.add(g.particle(content, owner))
	}
	if t.Mixed {
		d.add(&field{name: "Texts", extra: texts, doc: "Texts has the text before each child element, and after the last."})
	}
	if content.Term == schema.All {
		d.add(&field{name: "Order", extra: order, doc: "Order keeps the order in which the child elements were read."})
	}
}

// freeItems returns the single children of a model that takes any number of them in any order, or nil.
func freeItems(p *schema.Particle) []*schema.Particle {
	switch {
	case p.Min != 0 || p.Max != schema.Unbounded:
		return nil
	case !isGroup(p):
		return []*schema.Particle{counted(p, 1, 1)}
	case p.Term != schema.Choice || slices.ContainsFunc(p.Particles, func(q *schema.Particle) bool { return isGroup(q) || !isOnce(q) }):
		return nil
	}
	return p.Particles
}

func (g *generator) addMembers(d *definition, group *schema.Particle, owner owner) {
	d.unordered = group.Term == schema.All
	if d.unordered {
		g.checkAll(group)
	}
	for _, member := range group.Particles {
		d.add(g.particle(member, owner))
	}
}

// checkAll refuses an all that has an element twice, by itself or as a substitute.
func (g *generator) checkAll(all *schema.Particle) {
	seen := make(map[xml.Name]bool)
	for _, member := range all.Particles {
		for _, e := range elementsIn(member) {
			if seen[e.Name] {
				g.fail(member.At.Errorf("the <all> has the element %s twice", schema.Spell(e.Name)))
			}
			seen[e.Name] = true
		}
	}
}

// particle returns the field for a member of a sequence.
func (g *generator) particle(p *schema.Particle, owner owner) *field {
	f := &field{name: fieldName(p), min: p.Min, max: p.Max, doc: p.Doc}
	switch p.Term {
	case schema.ElementTerm:
		f.expr, f.doc = g.element(p.Element), withValueDoc(cmp.Or(p.Doc, p.Element.Doc), p.Element.Value)
	case schema.WildcardTerm:
		f.expr = &expr{call: anyCall, wildcard: g.wildcard(p.Wildcard, &g.elementWildcards)}
	case schema.Choice:
		f.expr = g.choice(p, owner, false)
	default:
		f.expr = g.sequence(p, owner)
	}
	return f
}

// group returns the definition for a key. It reports whether that is new, and so still empty.
func (g *generator) group(key string) (*definition, bool) {
	if g.groups[key] != nil {
		return g.groups[key], false
	}
	g.groups[key] = g.declare(new(definition))
	return g.groups[key], true
}

// sequence returns the description of one occurrence of a sequence or an all.
func (g *generator) sequence(p *schema.Particle, owner owner) *expr {
	d, isNew := g.group("sequence" + string(g.appendModel(nil, counted(p, 1, 1))))
	if isNew {
		d.identifier = groupIdentifier(p, owner, fieldName(p))
		d.summary, d.doc = "is a group of elements that occur together.", p.Doc
		owner.group = d.wish
		g.addMembers(d, p, owner)
	}
	return &expr{call: complexCall, definition: d}
}

// maxInline is how many fields, nested ones included, a struct may have and be a field by value.
const maxInline = 256

// breakCycles puts a required field behind a pointer if its struct would contain itself, or be huge.
func (g *generator) breakCycles() {
	const inProgress = -1
	sizes := make(map[*definition]int)
	isOpen := func(d *definition) bool {
		for d != nil && sizes[d] != inProgress {
			d = d.base
		}
		return d != nil
	}
	var measure func(d *definition) int
	measure = func(d *definition) int {
		if d == nil || sizes[d] != 0 {
			return sizes[d]
		}
		sizes[d] = inProgress
		size := 1 + measure(d.base)
		for _, f := range d.fields {
			size++
			inner := f.inlineStruct()
			if isOpen(inner) || measure(inner) > maxInline {
				f.expr = &expr{call: pointerCall, inner: f.expr}
			} else {
				size += sizes[inner]
			}
		}
		sizes[d] = size
		return size
	}
	for _, d := range g.definitions {
		measure(d)
	}
}

// inlineStruct returns the struct that f holds by value, or nil.
func (f *field) inlineStruct() *definition {
	if f.binder() != one {
		return nil
	}
	e := f.expr.value()
	if e.call == nilCall {
		e = e.inner
	}
	if !e.is(structForm) {
		return nil
	}
	return e.definition
}
