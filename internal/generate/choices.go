package generate

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/xmlcomb/x/internal/goname"
	"github.com/xmlcomb/x/internal/schema"
)

// This file makes sealed interfaces: of choices, substitution groups and the types that xsi:type picks from.

func (d *definition) addAlternative(e *expr) {
	d.alternatives = append(d.alternatives, e)
	concrete := e.value().definition
	concrete.implements = append(concrete.implements, d)
}

// hierarchy returns the description of an element's inside, of its declared type or a derived one.
func (g *generator) hierarchy(v variants) *expr {
	key := fmt.Sprint("hierarchy", v.declared.Abstract, g.class[v.declared])
	for _, t := range v.derived {
		key += fmt.Sprint(" ", g.class[t])
	}
	d, isNew := g.group(key)
	if isNew {
		d.form, d.identifier = interfaceForm, identifier{wish: "Any" + identifierOf(v.declared).wish, space: v.declared.Name.Space, rank: groupRank}
		d.summary = fmt.Sprintf("is the schema's %s or, by xsi:type, a type derived from it.", cmp.Or(v.declared.Name.Local, v.declared.Context))
		if !v.declared.Abstract {
			d.addAlternative(g.typed(v.declared))
		}
		for _, t := range v.derived {
			g.use(t.Name, asType)
			d.addAlternative(&expr{call: derivedCall, name: t.Name, inner: g.inOwnStruct(t)})
		}
	}
	return &expr{call: complexCall, definition: d}
}

// inOwnStruct is typed, for an alternative: the user's types cannot be given the interface's method.
func (g *generator) inOwnStruct(t *schema.Type) *expr {
	e := g.typed(t)
	if e.is(structForm) {
		return e
	}
	d, isNew := g.group(fmt.Sprint("holder", g.class[t]))
	if isNew {
		d.identifier, d.summary = identifierOf(t), summaryOf(t)
		d.add(&field{name: "Value", min: 1, max: 1, expr: e})
	}
	return &expr{call: complexCall, definition: d}
}

// choice returns the description of one occurrence of a choice, which may have text as an alternative.
func (g *generator) choice(p *schema.Particle, owner owner, withText bool) *expr {
	once := &schema.Particle{Term: schema.Choice, Particles: p.Particles}
	d, isNew := g.group(fmt.Sprint("choice", withText, string(g.appendModel(nil, once))))
	if !isNew {
		return &expr{call: complexCall, definition: d}
	}
	d.form, d.identifier, d.doc = interfaceForm, groupIdentifier(p, owner, choiceSuffix(p, owner, withText)), p.Doc
	d.summary = "is a choice of elements."
	if withText {
		d.summary = "is text or an element in mixed content."
		d.addAlternative(g.text())
	}
	// An element's own struct serves as the alternative, unless it would stand for two.
	uses := make(map[*definition]int)
	for _, member := range p.Particles {
		uses[g.ownStruct(member)]++
	}
	for _, member := range p.Particles {
		own := g.ownStruct(member)
		switch {
		case own != nil && uses[own] == 1:
			d.addAlternative(g.element(member.Element))
			if member.Element.Type.Name.Local == "" {
				own.doc = cmp.Or(own.doc, member.Element.Doc)
			}
		case member.Term == schema.Sequence && isOnce(member):
			d.addOnce(g.sequence(member, owner))
		default:
			d.addOnce(g.wrapped(member, owner))
		}
	}
	return &expr{call: complexCall, definition: d}
}

// addOnce adds an alternative, unless a schema that says the same thing twice has added it.
func (d *definition) addOnce(e *expr) {
	for _, other := range d.alternatives {
		if other.definition == e.definition {
			return
		}
	}
	d.addAlternative(e)
}

func choiceSuffix(p *schema.Particle, owner owner, withText bool) string {
	switch {
	case withText:
		return "Content"
	case p.Max != 1:
		return "Item"
	case strings.HasSuffix(owner.typ, "Choice"):
		return "Alternative"
	}
	if word := sharedWord(p); word != "" && len(p.Particles) > 2 && !strings.Contains(owner.typ, word) {
		return word
	}
	return "Choice"
}

// ownStruct returns the struct that is the value of p, if p is a single element that has one.
func (g *generator) ownStruct(p *schema.Particle) *definition {
	if p.Term != schema.ElementTerm || !isOnce(p) {
		return nil
	}
	inside := g.element(p.Element).inner
	if !inside.is(structForm) {
		return nil
	}
	return inside.definition
}

// wrapped returns the description of a struct whose only field is the alternative p.
func (g *generator) wrapped(p *schema.Particle, owner owner) *expr {
	isShared := isOnce(p) && (p.Term == schema.WildcardTerm || p.Term == schema.ElementTerm && p.Element.Global)
	key := "wrapped" + string(g.appendModel(nil, p))
	if !isShared {
		key += owner.typ
	}
	d, isNew := g.group(key)
	if !isNew {
		return &expr{call: complexCall, definition: d}
	}
	d.identifier = owner.identifier(fieldName(p), wrapperRank)
	d.summary = "is a run of elements, as an alternative."
	switch p.Term {
	case schema.WildcardTerm:
		d.summary = "is an element that a wildcard admits, as an alternative."
		if isShared {
			d.identifier = identifier{wish: goname.Exported(wildcardScope(p.Wildcard)) + "Element", rank: wrapperRank}
			d.fallback = d.wish + processName(p.Wildcard.Process)
		}
	case schema.ElementTerm:
		d.summary = fmt.Sprintf("is the element %s, as an alternative.", p.Element.Name.Local)
		if isShared {
			d.identifier = identifier{wish: goname.Exported(p.Element.Name.Local), space: p.Element.Name.Space, rank: wrapperRank}
			d.fallback = d.wish + "Element"
		}
	}
	f := g.particle(p, owner)
	f.name, f.doc, d.doc = "Value", "", f.doc
	if p.Max != 1 {
		f.name = "Values"
	}
	d.add(f)
	return &expr{call: complexCall, definition: d}
}

func (g *generator) text() *expr {
	if g.charData == nil {
		g.charData = g.declare(&definition{
			form: textForm, identifier: identifier{wish: "CharData", rank: groupRank}, summary: "is a run of text in mixed content.",
		})
	}
	return &expr{call: textCall, definition: g.charData}
}
