package generate

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/schema"
)

// Mapping puts a Go type of the user's in the place of a schema's type, and of the schema's
// restrictions of it. It does not pass between built-in types: who maps xs:decimal does not mean xs:int.
type Mapping struct {
	// Schema names the type, as "local", "{uri}local" or, for a built-in one, "xs:local".
	Schema string
	// Type is the Go type. Decoder, if it has a Name, is a variable that describes it.
	Type, Decoder Symbol
}

// Symbol is a name in a Go package. With no Path it is predeclared, or in the generated package.
type Symbol struct{ Path, Name string }

// ParseMapping reads "NAME=TYPE" or "NAME=TYPE,DECODER", where the last two are as in "net/netip.Addr".
func ParseMapping(text string) (Mapping, error) {
	i := strings.LastIndexByte(text, '=')
	goType, decoder, hasDecoder := strings.Cut(text[i+1:], ",")
	m := Mapping{Schema: text[:max(i, 0)], Type: parseSymbol(goType), Decoder: parseSymbol(decoder)}
	if i <= 0 || !m.Type.isValid() || hasDecoder && !m.Decoder.isValid() {
		return m, fmt.Errorf("expected NAME=TYPE or NAME=TYPE,DECODER, as in xs:decimal=example.org/money.Amount")
	}
	if m.Type.isPredeclared() && !hasDecoder && predeclaredDecoder(m.Type.Name) == "" {
		return m, fmt.Errorf("%s is not a type that text can be read into", m.Type.Name)
	}
	return m, nil
}

func parseSymbol(text string) Symbol {
	i := strings.LastIndexByte(text, '.')
	return Symbol{text[:max(i, 0)], text[i+1:]}
}

func (s Symbol) isValid() bool {
	return token.IsIdentifier(s.Name) && (s.Path == "" || token.IsExported(s.Name)) && !strings.ContainsAny(s.Path, " *[]\"\\")
}

func (s Symbol) isPredeclared() bool { return s.Path == "" && types.Universe.Lookup(s.Name) != nil }

// predeclaredDecoder returns the source of the scalar for one of Go's own types, or "".
func predeclaredDecoder(name string) string {
	switch {
	case name == "string":
		return "x.String"
	case name == "bool":
		return "x.Bool"
	case strings.HasPrefix(name, "float"):
		return "x.Float[" + name + "]()"
	case strings.HasPrefix(strings.TrimPrefix(name, "u"), "int"):
		return "x.Integer[" + name + "]()"
	}
	return ""
}

func (g *generator) applyMappings(mappings []Mapping) error {
	g.mappings = make(map[*schema.Type]*Mapping)
	spell := func(t *schema.Type) string { return schema.Spell(t.Name) }
	for i, m := range mappings {
		name := m.Schema
		if prefix, local, _ := strings.Cut(name, ":"); prefix == "xs" || prefix == "xsd" {
			name = "{" + schema.XSDSpace + "}" + local
		}
		t, err := pick("type", name, g.set.Types, spell)
		if err != nil {
			t, err = pick("type", name, slices.Concat(g.set.Types, g.set.Builtins), spell)
		}
		if err != nil {
			return fmt.Errorf("-type: %w", err)
		}
		if !t.Simple && m.Decoder.Name == "" {
			return fmt.Errorf("-type: %s is a complex type, so it needs a description too: %s=TYPE,DECODER", m.Schema, m.Schema)
		}
		g.mappings[t] = &mappings[i]
	}
	return nil
}
