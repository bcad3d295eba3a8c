// Package generate turns a schema's components into Go types and their descriptions.
//
// It first makes a model: the Go declarations, and for each the calls of package xsd that describe
// it. The model is then printed as source, or built in this process with types made by reflection.
// That second way checks each description before it is printed, and lets tests run thousands of
// schemas without compiling.
package generate

import (
	"encoding/xml"
	"fmt"
	"go/format"
	"go/token"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/internal/schema"
)

// Options say what to generate.
type Options struct {
	Package string
	// Roots name global elements, as "local" or "{uri}local". With none, defaultRoots chooses.
	Roots []string
	// Types put the user's Go types in the place of the schema's.
	Types []Mapping
	// KeepXSI gives every element of a simple type a struct, which can hold its xsi: attributes.
	KeepXSI bool
}

// Source returns the formatted Go source for a schema.
func Source(set *schema.Set, options Options) ([]byte, error) {
	if !token.IsIdentifier(options.Package) || options.Package == "_" {
		return nil, fmt.Errorf("%q cannot be the name of a Go package", options.Package)
	}
	m, err := newModel(set, options)
	if err != nil {
		return nil, err
	}
	if err := newBuilder(m).verify(); err != nil {
		return nil, err
	}
	// Formatting rewrites lists in comments, and may then see more to rewrite.
	source, err := format.Source(m.print(options.Package))
	if err != nil {
		return nil, fmt.Errorf("the generated code is faulty, which is a bug: %w", err)
	}
	return format.Source(source)
}

// Documents returns, by root element, the descriptions that the code from Source would build.
// Their values are pointers to structs made by reflection, good only for writing back.
func Documents(set *schema.Set, options Options) (map[xml.Name]x.Decoder[any], error) {
	m, err := newModel(set, options)
	if err != nil {
		return nil, err
	}
	b := newBuilder(m)
	if err := b.verifySimpleTypes(); err != nil {
		return nil, err
	}
	all := make(map[xml.Name]x.Decoder[any])
	for _, r := range m.roots {
		all[r.element.Name] = b.document(r)
	}
	return all, nil
}
