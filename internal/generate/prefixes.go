package generate

import (
	"encoding/xml"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/goname"
	"github.com/xmlcomb/x/internal/schema"
)

// bindPrefixes gives each namespace in use the prefix that the schema has for it. That of the
// first root may be the default namespace, if no name needs to be in none. The value of a QName
// might, so then a prefix is preferred if the schema has one.
func (g *generator) bindPrefixes() {
	taken := map[string]bool{"xml": true, "xmlns": true, "xsi": true}
	bind := func(prefix, space string) {
		taken[prefix] = true
		g.bindings = append(g.bindings, schema.Binding{Prefix: prefix, Space: space})
	}
	main := g.roots[0].element.Name.Space
	var unbound []string
	for _, space := range g.spaceOrder {
		declared := g.declaredPrefixes(space)
		free := slices.IndexFunc(declared, func(prefix string) bool { return prefix != "" && !taken[prefix] })
		mayBeDefault := space == main && g.spaces[""]&^asAttribute == 0 && g.spaces[space]&asAttribute == 0
		switch {
		case space == "" || space == schema.XMLSpace || space == schema.XSISpace:
		case mayBeDefault && (free < 0 || slices.Contains(declared, "") && !g.hasQNames):
			bind("", space)
		case free >= 0:
			bind(declared[free], space)
		default:
			unbound = append(unbound, space)
		}
	}
	for _, space := range unbound {
		var scope goname.Scope
		prefix := scope.Claim(inventPrefix(space))
		for taken[prefix] {
			prefix = scope.Claim(inventPrefix(space))
		}
		bind(prefix, space)
	}
}

func (g *generator) declaredPrefixes(space string) []string {
	var all []string
	for _, b := range g.set.Bindings {
		if b.Space == space {
			all = append(all, b.Prefix)
		}
	}
	return all
}

// inventPrefix returns the last word of a namespace's URI that can be a prefix.
func inventPrefix(space string) string {
	words := strings.FieldsFunc(strings.ToLower(space), func(r rune) bool { return r < 'a' || r > 'z' })
	for _, word := range slices.Backward(words) {
		isNoise := slices.Contains([]string{"xsd", "schema", "schemas", "http", "https", "www", "org", "com", "urn"}, word)
		if len(word) > 2 && !isNoise && !strings.HasPrefix(word, "xml") {
			return word
		}
	}
	return "ns"
}

func (m *model) prefixOf(space string) string {
	for _, b := range m.bindings {
		if b.Space == space {
			return b.Prefix
		}
	}
	return ""
}

// spell returns a name as descriptions have it.
func (m *model) spell(name xml.Name) string {
	prefix := m.prefixOf(name.Space)
	switch {
	case prefix != "":
		return prefix + ":" + name.Local
	case name.Space == schema.XMLSpace:
		return "xml:" + name.Local
	case slices.Contains(m.bindings, schema.Binding{Space: name.Space}):
		return name.Local
	}
	return schema.Spell(name)
}
