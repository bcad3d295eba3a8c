// Package schema reads XML Schema 1.0 documents into the components that they define.
//
// It follows imports, includes and redefinitions on the local disk, and never fetches. Every
// reference is resolved when Load returns, and every fault has a file and a line.
package schema

import (
	"encoding/xml"
	"fmt"
	"slices"
)

// The namespaces that a schema reader must know.
const (
	XSDSpace  = "http://www.w3.org/2001/XMLSchema"
	XSISpace  = "http://www.w3.org/2001/XMLSchema-instance"
	XMLSpace  = "http://www.w3.org/XML/1998/namespace"
	WSDLSpace = "http://schemas.xmlsoap.org/wsdl/"
)

// Set is the global components of some schema documents, in the order of their definitions.
type Set struct {
	Elements   []*Element
	Types      []*Type
	Attributes []*Attribute
	// Builtins are XML Schema's own simple types.
	Builtins []*Type
	// Spaces are the target namespaces of the files that were given, as against imported.
	Spaces []string
	// Messages are the elements that a WSDL file's messages carry.
	Messages []*Element
	// Bindings are the namespace declarations of the documents, the given files' first.
	Bindings []Binding
	// At is the root of the first file.
	At Position
	// Skipped has an error for each import that could not be followed and was not needed.
	Skipped []error
}

// Binding is a namespace declaration. The prefix of a default namespace is empty.
type Binding struct{ Prefix, Space string }

// Position is where something is written.
type Position struct {
	File string
	Line int
}

// Errorf returns an error that begins with the position.
func (p Position) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", p.File, p.Line, fmt.Sprintf(format, args...))
}

// Spell returns a name as "{uri}local", or as "local" if it has no namespace.
func Spell(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return "{" + name.Space + "}" + name.Local
}

// Methods is a set of the ways in which one component stands in for another.
type Methods uint8

// The members of Methods.
const (
	Extension Methods = 1 << iota
	Restriction
	Substitution
	List
	Union
)

// Value is a default or fixed value. A QName is spelled "{uri}local".
type Value struct {
	Text  string
	Fixed bool
}

// Element is an element declaration.
type Element struct {
	Name                       xml.Name
	Type                       *Type
	Value                      *Value
	Global, Abstract, Nillable bool
	Block                      Methods
	// Head is the element that this one may stand in for; Members are those whose Head it is.
	Head    *Element
	Members []*Element
	Doc     string
	At      Position
}

// Attribute is an attribute declaration, or a complex type's use of one.
type Attribute struct {
	Name     xml.Name
	Type     *Type
	Value    *Value
	Required bool
	Doc      string
	At       Position

	prohibited bool
}

// Type is a simple or complex type definition.
type Type struct {
	// Name is zero for an anonymous type.
	Name xml.Name
	// Context is the name of what an anonymous type is defined in, and Outer the type around that.
	Context string
	Outer   *Type
	// Base is nil only for anyType.
	Base *Type
	// Method is Extension, Restriction, List or Union.
	Method           Methods
	Simple, Abstract bool
	Block, Final     Methods
	// Derived are the types whose Base this is.
	Derived []*Type
	Doc     string
	At      Position

	// A simple type is built in, or has Facets, an Item or Members, as its Method says.
	Builtin bool
	Facets  []Facet
	Item    *Type
	Members []*Type

	// A complex type has a simple Text, or Content, or neither.
	Text    *Type
	Content *Particle
	// Added is what an extension puts after its base's Content.
	Added *Particle
	Mixed bool
	// Attributes include the inherited ones, which come first.
	Attributes   []*Attribute
	AnyAttribute *Wildcard
}

// Facet is one constraint on a simple type, by its name in XML Schema.
type Facet struct {
	Name, Value, Doc string
	At               Position
}

// IsAnyType reports whether t is xs:anyType.
func (t *Type) IsAnyType() bool { return t.Base == nil }

// DerivesFrom reports whether t is base or derives from it, and by which methods.
func (t *Type) DerivesFrom(base *Type) (Methods, bool) {
	var used Methods
	for step := t; step != nil; step = step.Base {
		if step == base {
			return used, true
		}
		if step.Method == Extension {
			used |= Extension
		} else {
			used |= Restriction
		}
	}
	for base.Simple && base.Method == Restriction && !base.Builtin {
		base = base.Base
	}
	for _, member := range base.Members {
		used, ok := t.DerivesFrom(member)
		if ok {
			return used | Restriction, true
		}
	}
	return 0, false
}

// Substitutes returns the elements that may stand where e is expected: e itself unless it is
// abstract, and the members of its substitution group that nothing blocks.
func (e *Element) Substitutes() []*Element {
	var all []*Element
	var visit func(*Element)
	visit = func(member *Element) {
		used, _ := member.Type.DerivesFrom(e.Type)
		blocked := e.Block | e.Type.Block
		for t := member.Type; t != nil && t != e.Type; t = t.Base {
			if t != member.Type {
				blocked |= t.Block
			}
		}
		if !member.Abstract && used&blocked == 0 {
			all = append(all, member)
		}
		if e.Block&Substitution == 0 {
			for _, next := range member.Members {
				visit(next)
			}
		}
	}
	visit(e)
	return all
}

// InstanceTypes returns the named types, other than its own, that xsi:type may give e.
func (e *Element) InstanceTypes() []*Type {
	var all []*Type
	var visit func(*Type)
	visit = func(base *Type) {
		for _, t := range base.Derived {
			if t.Method&(e.Block|e.Type.Block) != 0 {
				continue
			}
			if t.Name.Local != "" && !t.Abstract {
				all = append(all, t)
			}
			visit(t)
		}
	}
	visit(e.Type)
	return all
}

// Unbounded is the Max of a particle that has no limit.
const Unbounded = -1

// Term says what a Particle is.
type Term uint8

// The terms.
const (
	ElementTerm Term = iota
	WildcardTerm
	Sequence
	Choice
	All
)

// Particle is a term of a content model, and how often it occurs.
type Particle struct {
	Term     Term
	Min, Max int
	Element  *Element
	Wildcard *Wildcard
	// Particles are the members of a Sequence, Choice or All, and Group its name if it has one.
	Particles []*Particle
	Group     string
	Doc       string
	At        Position
}

// Process says how the content under a wildcard is checked.
type Process uint8

// The values of processContents.
const (
	Strict Process = iota
	Lax
	Skip
)

// Wildcard admits the names in Spaces or, if Not is set, all others. No namespace is "".
type Wildcard struct {
	Not     bool
	Spaces  []string
	Process Process
}

// Admits reports whether a name in the namespace fits.
func (w *Wildcard) Admits(space string) bool { return slices.Contains(w.Spaces, space) != w.Not }

// combine returns the wildcard, with w's Process, that admits a namespace if op says so of
// what w and v say. Either may be nil, which leaves the other.
func (w *Wildcard) combine(v *Wildcard, op func(a, b bool) bool) *Wildcard {
	if w == nil {
		return v
	}
	if v == nil {
		return w
	}
	both := &Wildcard{Not: op(w.Not, v.Not), Process: w.Process}
	for _, space := range slices.Concat(w.Spaces, v.Spaces) {
		if op(w.Admits(space), v.Admits(space)) != both.Admits(space) {
			both.Spaces = append(both.Spaces, space)
		}
	}
	return both
}

func (w *Wildcard) union(v *Wildcard) *Wildcard {
	return w.combine(v, func(a, b bool) bool { return a || b })
}

func (w *Wildcard) intersection(v *Wildcard) *Wildcard {
	return w.combine(v, func(a, b bool) bool { return a && b })
}
