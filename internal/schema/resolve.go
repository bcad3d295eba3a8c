package schema

import (
	"encoding/xml"
	"maps"
	"slices"
	"strings"
)

// resolver turns definitions into components. Its first error sticks; from then on its methods
// return harmless components, so that their callers need not check.
type resolver struct {
	*loader
	err     error
	builtin map[string]*Type

	types           map[*definition]*Type
	elements        map[*definition]*Element
	attributes      map[*definition]*Attribute
	groups          map[*definition]*Particle
	attributeGroups map[*definition]*attributeSet
	// entered has the elements and groups that are being resolved, to find those defined by themselves.
	entered map[*definition]bool

	// A type is made empty, and completed when another derives from it or else in its turn in queue.
	// That is what lets an element's type contain the element.
	queue      []*Type
	incomplete map[*Type]site
	completing map[*Type]bool
	// last are the tasks that need every type complete.
	last []func()
}

func resolve(l *loader) error {
	r := &resolver{
		loader: l, builtin: builtins(), types: make(map[*definition]*Type), elements: make(map[*definition]*Element),
		attributes: make(map[*definition]*Attribute), groups: make(map[*definition]*Particle),
		attributeGroups: make(map[*definition]*attributeSet), entered: make(map[*definition]bool),
		incomplete: make(map[*Type]site), completing: make(map[*Type]bool),
	}
	for _, name := range slices.Sorted(maps.Keys(r.builtin)) {
		if r.builtin[name].Simple {
			l.set.Builtins = append(l.set.Builtins, r.builtin[name])
		}
	}
	for _, symbol := range l.order {
		r.global(l.definitions[symbol])
	}
	for i := 0; i < len(r.queue) && r.err == nil; i++ {
		r.complete(r.queue[i])
	}
	if r.err != nil {
		return r.err
	}
	for _, t := range r.queue {
		t.Base.Derived = append(t.Base.Derived, t)
	}
	for _, task := range r.last {
		task()
	}
	for _, part := range l.parts {
		def := r.lookup(site{part, &definition{document: new(document)}}, "element", part.attr("element"))
		if def != nil {
			l.set.Messages = append(l.set.Messages, r.globalElement(def))
		}
	}
	return r.err
}

func (r *resolver) global(def *definition) {
	switch def.kind {
	case "element":
		r.set.Elements = append(r.set.Elements, r.globalElement(def))
	case "attribute":
		if a := r.globalAttribute(def); r.importsXML || a.Name.Space != XMLSpace {
			r.set.Attributes = append(r.set.Attributes, a)
		}
	case "type":
		r.set.Types = append(r.set.Types, r.globalType(def))
	case "group":
		r.group(def)
	case "attributeGroup":
		r.attributeGroup(def)
	}
}

func (r *resolver) fail(s site, format string, args ...any) {
	if r.err == nil {
		r.err = s.at.Errorf(format, args...)
	}
}

// enter marks a definition as being resolved. It reports false if it is already.
func (r *resolver) enter(def *definition) bool {
	if r.entered[def] {
		r.fail(site{def.source, def}, "the %s %s is defined in terms of itself", def.kind, Spell(def.name))
		return false
	}
	r.entered[def] = true
	return true
}

// name reads a QName that refers to a component.
func (r *resolver) name(s site, qname string) xml.Name {
	name, declared := s.resolve(qname)
	if !declared {
		r.fail(s, "the prefix of %q is not declared", qname)
	}
	if name.Space == "" && s.in.document.chameleon {
		name.Space = s.in.document.space
	}
	return name
}

// lookup returns the definition that s refers to, or fails and returns nil.
func (r *resolver) lookup(s site, kind, qname string) *definition {
	wanted := symbol{kind, r.name(s, qname)}
	// In a redefinition, its own name means what it replaces; but an element may have the new type.
	if s.in.replaces != nil && s.in.symbol == wanted && (kind != "type" || s.isOwnDerivation()) {
		return s.in.replaces
	}
	if def := r.definitions[wanted]; def != nil {
		return def
	}
	for _, m := range r.missing {
		if m.space == wanted.name.Space && r.err == nil {
			r.err = s.at.Errorf("the %s %s needs a schema that is missing\n%v", kind, Spell(wanted.name), m.err)
		}
	}
	hint := ""
	if !r.spaces[wanted.name.Space] && wanted.name.Space != XSDSpace && wanted.name.Space != "" {
		hint = " (no schema of that namespace is imported or given as an INPUT)"
	}
	r.fail(s, "there is no %s %s%s", kind, Spell(wanted.name), hint)
	return nil
}

// isOwnDerivation reports whether s says how the global type that it is in derives.
func (s site) isOwnDerivation() bool {
	return s.is("restriction", "extension") && (s.parent == s.in.source || s.parent.parent == s.in.source)
}

// keyword returns an attribute's value, which must be one of the words, or the first word if it is absent.
func (r *resolver) keyword(s site, attr string, words ...string) string {
	if !s.has(attr) {
		return words[0]
	}
	value := s.attr(attr)
	if !slices.Contains(words, value) {
		r.fail(s, "%s is %q, expected one of %s", attr, value, strings.Join(words, ", "))
	}
	return value
}

func (r *resolver) flag(s site, attr string) bool {
	value := r.keyword(s, attr, "false", "true", "0", "1")
	return value == "true" || value == "1"
}

var methodNames = map[string]Methods{
	"extension": Extension, "restriction": Restriction, "substitution": Substitution, "list": List, "union": Union,
	"#all": Extension | Restriction | Substitution | List | Union,
}

// methods reads block or final, or else the document's default for it.
func (r *resolver) methods(s site, attr string) Methods {
	if !s.has(attr) {
		s, attr = s.with(s.in.document.root), attr+"Default"
	}
	var all Methods
	for word := range strings.FieldsSeq(s.attr(attr)) {
		if methodNames[word] == 0 {
			r.fail(s, "%s cannot be %q", attr, word)
		}
		all |= methodNames[word]
	}
	return all
}

// localName returns the name that a local element or attribute declares.
func (r *resolver) localName(s site) xml.Name {
	name := xml.Name{Local: s.attr("name")}
	if name.Local == "" {
		r.fail(s, "<%s> needs a name or a ref", s.name.Local)
	}
	holder, attr := s, "form"
	if !s.has(attr) {
		holder, attr = s.with(s.in.document.root), s.name.Local+"FormDefault"
	}
	if r.keyword(holder, attr, "unqualified", "qualified") == "qualified" {
		name.Space = s.in.document.space
	}
	return name
}

// reference returns the definition that the ref of s names, or fails and returns nil.
func (r *resolver) reference(s site) *definition {
	if s.has("name") || s.has("type") || s.child("simpleType", "complexType") != nil {
		r.fail(s, "<%s> with a ref cannot have a name or a type", s.name.Local)
	}
	if !s.has("ref") {
		r.fail(s, "<%s> needs a ref", s.name.Local)
	}
	return r.lookup(s, s.name.Local, s.attr("ref"))
}

// value reads the default or fixed value of an element or attribute of type t.
func (r *resolver) value(s site, t *Type) *Value {
	text, fixed := s.lookup("fixed")
	switch {
	case fixed && s.has("default"):
		r.fail(s, "<%s> cannot have both a default and a fixed value", s.name.Local)
	case s.has("default"):
		text, _ = s.lookup("default")
	case !fixed:
		return nil
	}
	v := &Value{text, fixed}
	r.last = append(r.last, func() { v.Text = r.literal(s, t, text) })
	return v
}

// literal returns the text of a value of the complete type t, with the prefixes of names resolved.
func (r *resolver) literal(s site, t *Type, text string) string {
	if t.Text != nil {
		t = t.Text
	}
	for t.Simple && !t.Builtin && t.Method != Union {
		if t.Method == List {
			t = t.Item
		} else {
			t = t.Base
		}
	}
	if t != r.builtin["QName"] && t != r.builtin["NOTATION"] {
		return text
	}
	names := strings.Fields(text)
	for i, qname := range names {
		name, declared := s.resolve(qname)
		if !declared {
			r.fail(s, "the prefix of %q is not declared", qname)
		}
		names[i] = Spell(name)
	}
	return strings.Join(names, " ")
}
