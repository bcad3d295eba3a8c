package generate

import (
	"fmt"
	"strconv"

	"github.com/xmlcomb/x/internal/schema"
)

// This file finds the types that are identical, which then share one Go type.

// instanceTypes returns the types that xsi:type may give an element, if that changes its Go type.
func instanceTypes(e *schema.Element) []*schema.Type {
	if e.Type.Simple || e.Type.IsAnyType() {
		return nil
	}
	return e.InstanceTypes()
}

// variants are the types that an element can have.
type variants struct {
	declared *schema.Type
	derived  []*schema.Type
}

// classifier divides types into classes of identical ones.
type classifier struct {
	normalizer
	keepXSI  bool
	mappings map[*schema.Type]*Mapping

	all   []*schema.Type
	class map[*schema.Type]int
	// distinct are the types that keep a class of their own, because their Go type says which
	// element or which xsi:type a value is.
	distinct map[*schema.Type]bool
	variants map[*schema.Element]variants
	valued   map[valueKey]*schema.Type
}

type valueKey struct {
	base      *schema.Type
	value     schema.Value
	inElement bool
}

// withValue returns the simple type t with an attribute's or an element's fixed or default value.
func (c *classifier) withValue(t *schema.Type, v *schema.Value, inElement bool, context string, at schema.Position) *schema.Type {
	if v == nil || !v.Fixed && !inElement {
		return t
	}
	key := valueKey{t, *v, inElement}
	if c.valued[key] == nil {
		narrow := &schema.Type{Simple: true, Base: t, Method: schema.Restriction, Context: context, At: at}
		if v.Fixed {
			narrow.Facets = append(narrow.Facets, schema.Facet{Name: "fixed", Value: v.Text, At: at})
		}
		if inElement {
			narrow.Facets = append(narrow.Facets, schema.Facet{Name: "ifEmpty", Value: v.Text, At: at})
		}
		c.valued[key] = narrow
	}
	return c.valued[key]
}

func (c *classifier) attributeType(a *schema.Attribute) *schema.Type {
	return c.withValue(a.Type, a.Value, false, a.Name.Local, a.At)
}

// inStruct returns a complex type whose text is the simple type t, and which so has room for xsi: attributes.
func (c *classifier) inStruct(t *schema.Type, e *schema.Element) *schema.Type {
	return &schema.Type{Text: t, Base: t, Method: schema.Extension, Context: e.Name.Local, At: e.At}
}

// typesOf returns the types that an element can have, with its default or fixed value worked in.
func (c *classifier) typesOf(e *schema.Element) variants {
	if known, ok := c.variants[e]; ok {
		return known
	}
	v := variants{e.Type, instanceTypes(e)}
	switch t := e.Type; {
	case t.Simple:
		v.declared = c.withValue(t, e.Value, true, e.Name.Local, e.At)
		if c.keepXSI || t.Base.IsAnyType() {
			v.declared = c.inStruct(v.declared, e)
		}
	case e.Value == nil || t.Abstract:
	case t.Text != nil:
		narrow := *t
		narrow.Text = c.withValue(t.Text, e.Value, true, e.Name.Local, e.At)
		narrow.Name.Local, narrow.Context, narrow.Base, narrow.Method = "", e.Name.Local, t, schema.Restriction
		v.declared = &narrow
	}
	for _, t := range v.derived {
		c.distinct[t] = true
	}
	if e.Global && !e.Type.Simple && e.Type.Name.Local == "" {
		c.distinct[e.Type] = true
	}
	c.variants[e] = v
	return v
}

// classify gives a class to the types that have been added, and to all that they use. It starts
// from one class, and splits those whose members differ until none do.
func (c *classifier) classify() {
	for i := 0; i < len(c.all); i++ {
		c.add(c.all[i].Base)
		c.signature(c.all[i]) // adds what the type uses
	}
	// A chain of types that look alike takes a round for each link, so a type that is alone in its class is not looked at again.
	sizes := map[int]int{0: len(c.all)}
	for {
		numbers, next, nextSizes := make(map[string]int), make(map[*schema.Type]int, len(c.all)), make(map[int]int)
		for i, t := range c.all {
			key := "#" + strconv.Itoa(i)
			if !t.Builtin && !c.distinct[t] && c.mappings[t] == nil && sizes[c.class[t]] > 1 {
				key = strconv.Itoa(c.class[t]) + string(c.signature(t))
			}
			if numbers[key] == 0 {
				numbers[key] = len(numbers) + 1
			}
			next[t] = numbers[key]
			nextSizes[next[t]]++
		}
		c.class = next
		if len(nextSizes) == len(sizes) {
			return
		}
		sizes = nextSizes
	}
}

// add enters a type, if it is new, and returns its class so far.
func (c *classifier) add(t *schema.Type) int {
	class, known := c.class[t]
	if !known && t != nil {
		c.class[t] = 0
		c.all = append(c.all, t)
	}
	return class
}

// signature spells all that matters about a type, with the types that it uses as their classes.
func (c *classifier) signature(t *schema.Type) []byte {
	if t.Simple {
		s := fmt.Appendf(nil, " simple %d %d %d", t.Method, c.add(t.Base), c.add(t.Item))
		for _, member := range t.Members {
			s = fmt.Append(s, " ", c.add(member))
		}
		for _, f := range t.Facets {
			s = append(append(append(s, f.Name...), f.Value...), 0)
		}
		return s
	}
	s := fmt.Appendf(nil, " complex %t %d %v", t.Mixed, c.add(t.Text), t.AnyAttribute)
	for _, a := range t.Attributes {
		s = fmt.Append(s, a.Name, a.Required, a.Value, c.add(c.attributeType(a)))
	}
	return c.appendModel(s, c.content(t.Content))
}

func (c *classifier) appendModel(s []byte, p *schema.Particle) []byte {
	if p == nil {
		return s
	}
	s = fmt.Appendf(s, "(%d %d %d", p.Term, p.Min, p.Max)
	switch p.Term {
	case schema.ElementTerm:
		s = c.appendElement(s, p.Element)
	case schema.WildcardTerm:
		s = fmt.Append(s, p.Wildcard)
	default:
		for _, member := range p.Particles {
			s = c.appendModel(s, member)
		}
	}
	return append(s, ')')
}

func (c *classifier) appendElement(s []byte, e *schema.Element) []byte {
	v := c.typesOf(e)
	s = fmt.Append(s, e.Name, e.Nillable, e.Type.Abstract, c.add(v.declared))
	for _, t := range v.derived {
		s = strconv.AppendInt(append(s, ' '), int64(c.add(t)), 10)
	}
	return s
}
