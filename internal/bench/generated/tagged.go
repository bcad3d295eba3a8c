package generated

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/xmlcomb/x/internal/schema"
)

// taggedStructs returns structs for encoding/xml that hold what the described ones do: a field for
// each attribute and element, and a tree for each wildcard. Root is the type of the given element.
// Dates stay strings and decimals are float64, which spares the peer some work.
func taggedStructs(set *schema.Set, root string) []byte {
	t := tagger{names: make(map[*schema.Type]string)}
	t.source.WriteString(taggedHead)
	for _, e := range set.Elements {
		if e.Name.Local == root {
			fmt.Fprintf(&t.source, "type Root = %s\n", t.goType(e.Type))
			break
		}
	}
	return t.source.Bytes()
}

const taggedHead = `package main

import "encoding/xml"

type Node struct {
	XMLName  xml.Name
	Attrs    []xml.Attr ` + "`xml:\",any,attr\"`" + `
	Children []Node     ` + "`xml:\",any\"`" + `
	Text     string     ` + "`xml:\",chardata\"`" + `
}
`

type tagger struct {
	source bytes.Buffer
	names  map[*schema.Type]string
}

// goType returns the name of a type, which it declares on first use.
func (t *tagger) goType(of *schema.Type) string {
	switch {
	case of.Simple:
		return scalar(of)
	case of.IsAnyType():
		return "Node"
	case t.names[of] != "":
		return t.names[of]
	}
	t.names[of] = fmt.Sprint("T", len(t.names))
	f := fields{tags: make(map[string]bool)}
	for _, a := range of.Attributes {
		f.add(wrapper(a.Required, false)+scalar(a.Type), tag(a.Name)+",attr")
	}
	if of.Text != nil {
		f.add(scalar(of.Text), ",chardata")
	}
	if of.Content != nil {
		t.addParticle(&f, of.Content, true, false)
	}
	fmt.Fprintf(&t.source, "type %s struct {\n%s}\n", t.names[of], &f.source)
	return t.names[of]
}

func (t *tagger) addParticle(f *fields, p *schema.Particle, required, repeated bool) {
	required, repeated = required && p.Min > 0, repeated || p.Max != 1
	switch p.Term {
	case schema.WildcardTerm:
		f.add("[]Node", ",any")
	case schema.ElementTerm:
		for _, e := range p.Element.Substitutes() {
			f.add(wrapper(required, repeated)+t.goType(e.Type), tag(e.Name))
		}
	default:
		for _, member := range p.Particles {
			t.addParticle(f, member, required && p.Term != schema.Choice, repeated)
		}
	}
}

// fields is the body of a struct.
type fields struct {
	source strings.Builder
	tags   map[string]bool
}

// add adds a field, unless one has its tag, which encoding/xml refuses.
func (f *fields) add(goType, tag string) {
	if !f.tags[tag] {
		f.tags[tag] = true
		fmt.Fprintf(&f.source, "\tF%d %s `xml:%q`\n", len(f.tags), goType, tag)
	}
}

func tag(name xml.Name) string { return strings.TrimSpace(name.Space + " " + name.Local) }

func wrapper(required, repeated bool) string {
	switch {
	case repeated:
		return "[]"
	case required:
		return ""
	}
	return "*"
}

var scalars = map[string]string{"boolean": "bool", "integer": "int64", "decimal": "float64", "float": "float32", "double": "float64"}

func scalar(of *schema.Type) string {
	for ; of != nil; of = of.Base {
		if of.Builtin && scalars[of.Name.Local] != "" {
			return scalars[of.Name.Local]
		}
	}
	return "string"
}
