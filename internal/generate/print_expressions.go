package generate

import (
	"fmt"
	"strings"

	"github.com/xmlcomb/x/internal/schema"
)

// This file spells Go types, and the calls that describe them.

func (p *printer) fieldType(f *field) string {
	switch f.binder() {
	case otherAttrs:
		p.used[xmlPath] = true
		return "[]xml.Attr"
	case order:
		return "[]int"
	case texts:
		return "[]string"
	case repeated:
		return "[]" + p.goType(f.expr)
	case optional:
		return "*" + p.goType(f.expr)
	}
	return p.goType(f.expr)
}

func (p *printer) part(f *field) string {
	switch {
	case f.expr == nil:
		return fmt.Sprintf("xsd.%s(&v.%s)", f.extra, f.name)
	case f.max == 1:
		return fmt.Sprintf("xsd.%s(&v.%s, %s)", f.binder(), f.name, p.expr(f.expr))
	case f.max == schema.Unbounded:
		return fmt.Sprintf("xsd.Repeated(&v.%s, %s, %d, xsd.Unbounded)", f.name, p.expr(f.expr), f.min)
	}
	return fmt.Sprintf("xsd.Repeated(&v.%s, %s, %d, %d)", f.name, p.expr(f.expr), f.min, f.max)
}

func (p *printer) goType(e *expr) string {
	switch e = e.value(); {
	case e.alias != nil:
		return e.alias.name
	case e.definition != nil:
		return e.definition.name
	case e.call == nilCall:
		return "xsd.Nillable[" + p.goType(e.inner) + "]"
	case e.call == pointerCall:
		return "*" + p.goType(e.inner)
	case e.call == userCall:
		return p.symbol(e.mapping.Type)
	case e.call != simpleCall:
		p.used[xPath] = true
		return "x.Node"
	case e.simple.mapping != nil:
		return p.symbol(e.simple.mapping.Type)
	case e.simple.enumeration != nil:
		return strings.TrimSuffix(e.simple.decoded, e.simple.enumeration.underlying) + e.simple.enumeration.name
	case strings.HasSuffix(e.simple.decoded, "xml.Name"):
		p.used[xmlPath] = true
	}
	return e.simple.decoded
}

// symbol spells a name of the user's.
func (p *printer) symbol(s Symbol) string {
	if s.Path == "" {
		return s.Name
	}
	p.used[s.Path] = true
	return p.imports[s.Path] + "." + s.Name
}

func (p *printer) expr(e *expr) string {
	switch e.call {
	case simpleCall:
		if m := e.simple.mapping; m != nil {
			return fmt.Sprintf("xsd.Mapped(%s, %s)", e.simple.variable, p.decoderOf(m, e.simple))
		}
		if e.simple.enumeration != nil {
			return fmt.Sprintf("xsd.SimpleAs[%s](%s)", p.goType(e), e.simple.variable)
		}
		return "xsd.Simple(" + e.simple.variable + ")"
	case plainCall:
		return "xsd.Simple(" + e.simple.variable + ")"
	case userCall:
		return "xsd.Simple(" + p.symbol(e.mapping.Decoder) + ")"
	case textCall:
		return "xsd.SimpleAs[" + e.definition.name + "](xsd.StringType)"
	case complexCall:
		return fmt.Sprintf("xsd.%s(%s)", e.call, e.definition.function)
	case elementCall:
		return fmt.Sprintf("xsd.Element(%q, %s)", p.spell(e.name), p.inside(e.inner))
	case attributeCall, derivedCall:
		return fmt.Sprintf("xsd.%s(%q, %s)", e.call, p.spell(e.name), p.expr(e.inner))
	case anyCall:
		return "xsd.Any(" + e.wildcard.variable + ")"
	case anyTypeCall:
		return "xsd.AnyType"
	default:
		return fmt.Sprintf("xsd.%s(%s)", e.call, p.expr(e.inner))
	}
}

// inside spells the type of an element, with no reference to a function: see xsd.Declared.
func (p *printer) inside(e *expr) string {
	switch e.call {
	case nilCall:
		return "xsd.MayBeNil(" + p.inside(e.inner) + ")"
	case complexCall:
		p.declared[e.definition] = true
		return "xsd.Declared[" + p.goType(e) + "]()"
	}
	return p.expr(e)
}

// decoderOf spells the Decoder of a mapping's Go type, for texts of the simple type s.
func (p *printer) decoderOf(m *Mapping, s *simple) string {
	if m.Decoder.Name != "" {
		return p.symbol(m.Decoder)
	}
	p.used[xPath] = true
	switch {
	case m.Type.isPredeclared():
		return predeclaredDecoder(m.Type.Name)
	case m.Type == Symbol{"time", "Time"} && s.decoded == "xsd.Date":
		return "x.Date"
	case m.Type == Symbol{"time", "Time"}:
		return "x.DateTime"
	case m.Type == Symbol{"time", "Duration"}:
		return "x.Duration"
	}
	return "x.Textual[" + p.symbol(m.Type) + "]()"
}
