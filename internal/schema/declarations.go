package schema

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
)

func (r *resolver) globalElement(def *definition) *Element {
	if e := r.elements[def]; e != nil {
		return e
	}
	s := site{def.source, def}
	e := &Element{Name: def.name, Global: true, Abstract: r.flag(s, "abstract"), Type: r.builtin["anyType"]}
	if !r.enter(def) {
		return e
	}
	if s.has("substitutionGroup") {
		if head := r.lookup(s, "element", s.attr("substitutionGroup")); head != nil {
			r.join(s, e, head)
		}
	}
	r.declare(s, e, nil)
	r.elements[def] = e
	return e
}

// join makes e a member of a substitution group.
func (r *resolver) join(s site, e *Element, head *definition) {
	e.Head = r.globalElement(head)
	e.Head.Members = append(e.Head.Members, e)
	e.Type = e.Head.Type
	final := r.methods(site{head.source, head}, "final")
	r.last = append(r.last, func() {
		used, derives := e.Type.DerivesFrom(e.Head.Type)
		if !derives || used&final != 0 {
			r.fail(s, "%s cannot stand in for %s: its type does not derive from that element's in a way that is allowed", e.Name.Local, e.Head.Name.Local)
		}
	})
}

// declare fills in what global and local elements have in common.
func (r *resolver) declare(s site, e *Element, outer *Type) {
	e.Type = cmp.Or(r.typeIn(s, "type", e.Name.Local, outer), e.Type)
	e.Nillable, e.Block = r.flag(s, "nillable"), r.methods(s, "block")
	e.Value = r.value(s, e.Type)
	e.Doc, e.At = s.doc(), s.at
	if e.Global && s.child("simpleType", "complexType") != nil {
		e.Type.Doc = cmp.Or(e.Type.Doc, e.Doc)
	}
}

// particle reads an element, a wildcard, a model group or a reference to one, inside the type outer.
func (r *resolver) particle(s site, outer *Type) *Particle {
	p := &Particle{Term: Sequence, Doc: s.doc(), At: s.at}
	switch s.name.Local {
	case "element":
		p.Term, p.Element = ElementTerm, r.localElement(s, outer)
	case "any":
		p.Term, p.Wildcard = WildcardTerm, r.wildcard(s)
	case "group":
		if def := r.reference(s); def != nil {
			group := r.group(def)
			p.Term, p.Particles, p.Group, p.Doc = group.Term, group.Particles, def.name.Local, cmp.Or(p.Doc, group.Doc)
		}
	default:
		p.Term = map[string]Term{"sequence": Sequence, "choice": Choice, "all": All}[s.name.Local]
		for _, child := range s.children {
			if !child.is("annotation") {
				p.Particles = append(p.Particles, r.member(s.with(child), p.Term, outer))
			}
		}
	}
	p.Min, p.Max = r.count(s, "minOccurs"), r.count(s, "maxOccurs")
	if p.Max != Unbounded && p.Min > p.Max {
		r.fail(s, "minOccurs is %d, which is more than maxOccurs, %d", p.Min, p.Max)
	}
	if p.Term == All && p.Max != 1 && p.Max != 0 {
		r.fail(s, "an <all> cannot repeat")
	}
	return p
}

func (r *resolver) member(s site, of Term, outer *Type) *Particle {
	p := r.particle(s, outer)
	if p.Term == All {
		r.fail(s, "an <all> must be the whole content of a type")
	}
	if of == All && p.Max != 0 && p.Max != 1 {
		r.fail(s, "an element in an <all> cannot repeat")
	}
	return p
}

func (r *resolver) count(s site, attr string) int {
	if !s.has(attr) {
		return 1
	}
	text := s.attr(attr)
	n, err := strconv.ParseInt(text, 10, 32)
	switch {
	case attr == "maxOccurs" && (text == "unbounded" || n == math.MaxInt32):
		return Unbounded
	case n < 0 || err != nil && !errors.Is(err, strconv.ErrRange):
		r.fail(s, "%s is %q, which is not a count", attr, text)
	}
	return int(n)
}

func (r *resolver) localElement(s site, outer *Type) *Element {
	e := &Element{Type: r.builtin["anyType"]}
	if !s.has("ref") {
		e.Name = r.localName(s)
		r.declare(s, e, outer)
	} else if def := r.reference(s); def != nil {
		return r.globalElement(def)
	}
	return e
}

func (r *resolver) group(def *definition) *Particle {
	if p := r.groups[def]; p != nil {
		return p
	}
	s := site{def.source, def}
	content := s.child("all", "choice", "sequence")
	if content == nil {
		r.fail(s, "a <group> needs an <all>, a <choice> or a <sequence>")
	}
	if content == nil || !r.enter(def) {
		return &Particle{Term: Sequence}
	}
	p := r.particle(s.with(content), nil)
	p.Doc = cmp.Or(s.doc(), p.Doc)
	r.groups[def] = p
	return p
}

func (r *resolver) wildcard(s site) *Wildcard {
	processes := map[string]Process{"strict": Strict, "lax": Lax, "skip": Skip}
	w := &Wildcard{Process: processes[r.keyword(s, "processContents", "strict", "lax", "skip")]}
	target := s.in.document.space
	switch list := s.attr("namespace"); {
	case !s.has("namespace") || list == "##any":
		w.Not = true
	case list == "##other":
		w.Not, w.Spaces = true, slices.Compact([]string{target, ""})
	default:
		for space := range strings.FieldsSeq(list) {
			switch {
			case space == "##targetNamespace":
				space = target
			case space == "##local":
				space = ""
			case strings.HasPrefix(space, "##"):
				r.fail(s, "%s cannot stand in a list of namespaces", space)
			}
			w.Spaces = append(w.Spaces, space)
		}
	}
	return w
}

func (r *resolver) globalAttribute(def *definition) *Attribute {
	if r.attributes[def] == nil {
		r.attributes[def] = &Attribute{Name: def.name}
		r.declareAttribute(site{def.source, def}, r.attributes[def], nil)
	}
	return r.attributes[def]
}

func (r *resolver) declareAttribute(s site, a *Attribute, outer *Type) {
	if a.Name.Local == "xmlns" || a.Name.Space == XSISpace {
		r.fail(s, "the attribute %s is reserved", Spell(a.Name))
	}
	a.Type = cmp.Or(r.typeIn(s, "type", a.Name.Local, outer), r.builtin["anySimpleType"])
	if !a.Type.Simple {
		r.fail(s, "the attribute %s needs a simple type", a.Name.Local)
	}
	a.Value = r.value(s, a.Type)
	a.Doc, a.At = s.doc(), s.at
}

// attributeUse reads an xs:attribute inside a type or an attribute group.
func (r *resolver) attributeUse(s site, outer *Type) *Attribute {
	a := &Attribute{Type: r.builtin["anySimpleType"]}
	if !s.has("ref") {
		a.Name = r.localName(s)
		r.declareAttribute(s, a, outer)
	} else if def := r.reference(s); def != nil {
		*a = *r.globalAttribute(def)
		a.Value = cmp.Or(r.value(s, a.Type), a.Value)
		a.Doc, a.At = cmp.Or(s.doc(), a.Doc), s.at
	}
	use := r.keyword(s, "use", "optional", "required", "prohibited")
	a.Required, a.prohibited = use == "required", use == "prohibited"
	if a.Required && s.has("default") {
		r.fail(s, "a required attribute cannot have a default")
	}
	return a
}

// attributeSet is the attributes that a type or an attribute group states.
type attributeSet struct {
	uses     []*Attribute
	wildcard *Wildcard
}

func (r *resolver) attributeGroup(def *definition) *attributeSet {
	if set := r.attributeGroups[def]; set != nil {
		return set
	}
	if !r.enter(def) {
		return new(attributeSet)
	}
	set := r.attributeSet(site{def.source, def}, nil)
	// A prohibition counts only in a type's own definition.
	set.uses = slices.DeleteFunc(set.uses, func(a *Attribute) bool { return a.prohibited })
	r.attributeGroups[def] = set
	return set
}

func (r *resolver) attributeSet(s site, outer *Type) *attributeSet {
	set := new(attributeSet)
	if own := s.child("anyAttribute"); own != nil {
		set.wildcard = r.wildcard(s.with(own))
	}
	for _, child := range s.children {
		var uses []*Attribute
		if child.is("attribute") {
			uses = append(uses, r.attributeUse(s.with(child), outer))
		} else if child.is("attributeGroup") {
			if def := r.reference(s.with(child)); def != nil {
				group := r.attributeGroup(def)
				uses, set.wildcard = group.uses, set.wildcard.intersection(group.wildcard)
			}
		}
		for _, a := range uses {
			set.uses = r.addUse(s.with(child), set.uses, a)
		}
	}
	return set
}

func indexOfUse(uses []*Attribute, a *Attribute) int {
	return slices.IndexFunc(uses, func(other *Attribute) bool { return other.Name == a.Name })
}

// addUse appends a, unless another way has led to the same declaration.
func (r *resolver) addUse(s site, uses []*Attribute, a *Attribute) []*Attribute {
	i := indexOfUse(uses, a)
	if i < 0 {
		return append(uses, a)
	}
	if uses[i].Type != a.Type && !a.prohibited {
		r.fail(s, "the attribute %s is declared twice", Spell(a.Name))
	}
	return uses
}
