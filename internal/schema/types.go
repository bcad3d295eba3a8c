package schema

import (
	"cmp"
	"slices"
	"strings"
)

func (r *resolver) newType(s site) *Type {
	t := &Type{Simple: s.is("simpleType"), Base: r.builtin["anyType"], Method: Restriction, Doc: s.doc(), At: s.at}
	r.queue = append(r.queue, t)
	r.incomplete[t] = s
	return t
}

func (r *resolver) globalType(def *definition) *Type {
	if r.types[def] == nil {
		t := r.newType(site{def.source, def})
		if r.definitions[def.symbol] == def {
			t.Name = def.name
		} else {
			t.Context = "original-" + def.name.Local // a redefinition has taken its name
		}
		r.types[def] = t
	}
	return r.types[def]
}

func (r *resolver) namedType(s site, qname string) *Type {
	name := r.name(s, qname)
	if t := r.builtin[name.Local]; t != nil && name.Space == XSDSpace {
		return t
	}
	if def := r.lookup(s, "type", qname); def != nil {
		return r.globalType(def)
	}
	return r.builtin["string"]
}

func (r *resolver) anonymousType(s site, context string, outer *Type) *Type {
	if s.has("name") {
		r.fail(s, "only a global type can have a name")
	}
	t := r.newType(s)
	t.Context, t.Outer = context, outer
	return t
}

// typeIn returns the type that s names in an attribute or defines inside itself, or nil.
func (r *resolver) typeIn(s site, attr, context string, outer *Type) *Type {
	inner := s.child("simpleType", "complexType")
	switch {
	case inner != nil && s.has(attr):
		r.fail(s, "<%s> cannot have both the attribute %s and a type inside", s.name.Local, attr)
	case inner != nil:
		return r.anonymousType(s.with(inner), context, outer)
	case s.has(attr):
		return r.namedType(s, s.attr(attr))
	}
	return nil
}

// complete fills in a type, if that is still to do, and returns it.
func (r *resolver) complete(t *Type) *Type {
	s, incomplete := r.incomplete[t]
	if !incomplete {
		return t
	}
	if r.completing[t] {
		r.fail(s, "the type %s is defined in terms of itself", cmp.Or(Spell(t.Name), t.Context))
		return r.builtin["string"]
	}
	r.completing[t] = true
	t.Final = r.methods(s, "final")
	if t.Simple {
		r.simpleType(s, t)
	} else {
		r.complexType(s, t)
	}
	if t.Base.Final&t.Method != 0 {
		r.fail(s, "the base type %s is final", Spell(t.Base.Name))
	}
	delete(r.incomplete, t)
	return t
}

// simple completes a type that s needs to be there, and simple.
func (r *resolver) simple(s site, t *Type) *Type {
	switch {
	case t == nil:
		r.fail(s, "<%s> needs a type, by name or inside it", s.name.Local)
	case !t.Simple:
		r.fail(s, "<%s> needs a simple type, and %s is complex", s.name.Local, Spell(t.Name))
	default:
		return r.complete(t)
	}
	return r.builtin["string"]
}

func (r *resolver) simpleType(s site, t *Type) {
	how := s.with(s.child("restriction", "list", "union"))
	t.Base = r.builtin["anySimpleType"]
	switch {
	case how.source == nil:
		r.fail(s, "a <simpleType> needs a <restriction>, a <list> or a <union>")
	case how.is("restriction"):
		t.Base = r.simple(how, r.typeIn(how, "base", "base", t))
		r.addFacets(how, t)
	case how.is("list"):
		t.Method, t.Item = List, r.simple(how, r.typeIn(how, "itemType", "item", t))
	default:
		t.Method = Union
		for qname := range strings.FieldsSeq(how.attr("memberTypes")) {
			t.Members = append(t.Members, r.simple(how, r.namedType(how, qname)))
		}
		for _, member := range how.children {
			if member.is("simpleType") {
				t.Members = append(t.Members, r.complete(r.anonymousType(how.with(member), "member", t)))
			}
		}
		if t.Members == nil {
			r.fail(how, "a <union> needs members")
		}
	}
}

func (r *resolver) addFacets(s site, t *Type) {
	for _, child := range s.children {
		if !lists(facets, child.name.Local) {
			continue
		}
		value, ok := child.lookup("value")
		if !ok {
			r.fail(s.with(child), "<%s> needs a value", child.name.Local)
		}
		if child.is("enumeration") {
			value = r.literal(s.with(child), t.Base, value)
		}
		t.Facets = append(t.Facets, Facet{Name: child.name.Local, Value: value, Doc: child.doc(), At: child.at})
	}
}

func (r *resolver) complexType(s site, t *Type) {
	t.Abstract, t.Mixed = r.flag(s, "abstract"), r.flag(s, "mixed")
	t.Block = r.methods(s, "block") & (Extension | Restriction)
	content := s.with(s.child("simpleContent", "complexContent"))
	if content.source == nil {
		r.complexContent(s, t)
		r.inheritAttributes(s, t)
		return
	}
	how := s.with(content.child("restriction", "extension"))
	if how.source == nil || !how.has("base") {
		r.fail(content, "<%s> needs a <restriction> or an <extension> with a base", content.name.Local)
		return
	}
	if stray := s.child("attribute", "attributeGroup", "anyAttribute"); stray != nil {
		r.fail(s.with(stray), "<%s> belongs inside the <%s>", stray.name.Local, how.name.Local)
	}
	t.Base, t.Method = r.complete(r.namedType(how, how.attr("base"))), methodNames[how.name.Local]
	t.Doc = cmp.Or(t.Doc, content.doc(), how.doc())
	if content.has("mixed") {
		t.Mixed = r.flag(content, "mixed")
	}
	if content.is("simpleContent") {
		r.simpleContent(how, t)
	} else {
		r.complexContent(how, t)
	}
	r.inheritAttributes(how, t)
}

func (r *resolver) simpleContent(s site, t *Type) {
	t.Mixed, t.Text = false, t.Base.Text
	if t.Base.Simple && t.Method == Extension {
		t.Text = t.Base
	}
	if inner := s.child("simpleType"); inner != nil && (t.Text != nil || t.Base.Mixed) {
		t.Text = r.complete(r.anonymousType(s.with(inner), "value", t))
	}
	if t.Text == nil {
		r.fail(s, "simple content cannot be a %s of %s", s.name.Local, Spell(t.Base.Name))
		return
	}
	restricted := &Type{Simple: true, Context: "value", Outer: t, Base: t.Text, Method: Restriction, At: s.at}
	r.addFacets(s, restricted)
	if restricted.Facets != nil {
		t.Text = restricted
	}
}

func (r *resolver) complexContent(s site, t *Type) {
	var own *Particle
	if group := s.child("group", "all", "choice", "sequence"); group != nil {
		own = r.particle(s.with(group), t)
		if own.Max == 0 || own.Particles == nil && (own.Term != Choice || own.Min == 0) {
			own = nil
		}
	}
	base := t.Base
	switch {
	case base.Simple || base.Text != nil && own != nil:
		r.fail(s, "complex content cannot derive from %s, which holds only text", Spell(base.Name))
	case t.Method == Restriction:
		t.Content = own
	case own == nil:
		t.Content, t.Text = base.Content, base.Text
		t.Mixed = base.Mixed || t.Mixed && base.Text == nil
	case base.Content == nil || base.IsAnyType():
		// Whoever extends anyType with children means those alone: its wildcard would take them first.
		t.Content, t.Added = own, own
	case own.Term == All || base.Content.Term == All:
		r.fail(s, "an <all> must be the whole content of a type, so it cannot be part of an extension")
	default:
		t.Added = own
		t.Content = &Particle{Term: Sequence, Min: 1, Max: 1, Particles: []*Particle{base.Content, own}, At: own.At}
	}
}

// inheritAttributes gives t its base's attributes, and those that s states.
func (r *resolver) inheritAttributes(s site, t *Type) {
	own := r.attributeSet(s, t)
	t.Attributes, t.AnyAttribute = slices.Clone(t.Base.Attributes), own.wildcard
	if t.Method == Extension {
		t.AnyAttribute = own.wildcard.union(t.Base.AnyAttribute)
	}
	for _, a := range own.uses {
		if i := indexOfUse(t.Attributes, a); i >= 0 && t.Method == Restriction {
			t.Attributes[i] = a
		} else {
			t.Attributes = r.addUse(s, t.Attributes, a)
		}
	}
	t.Attributes = slices.DeleteFunc(t.Attributes, func(a *Attribute) bool { return a.prohibited })
}
