package generate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/goname"
	"github.com/xmlcomb/x/internal/schema"
)

// rank says who has the first choice of a name.
type rank uint8

const (
	namedRank     rank = iota // a type with just that name
	shortenedRank             // a type whose name also ends in "Type"
	elementRank               // the anonymous type of a global element
	localRank                 // any other anonymous type
	groupRank
	wrapperRank
)

var ranks = []rank{namedRank, shortenedRank, elementRank, localRank, groupRank, wrapperRank}

// identifier is an exported name in the generated package.
type identifier struct {
	name string
	// If wish is taken by something of another namespace, the prefix of space goes before it. Else fallback serves.
	wish, fallback, space string
	rank                  rank
	// isLocal is whether it takes its fallback if any other has the same wish.
	isLocal bool
}

// identifierOf returns the names that suit a type.
func identifierOf(t *schema.Type) identifier {
	switch {
	case t.Name.Local == "" && t.Outer == nil:
		name := goname.Exported(t.Context)
		return identifier{wish: name, fallback: name + "Element", space: t.Name.Space, rank: elementRank}
	case t.Name.Local == "" && isPartOfType(t):
		return identifier{wish: qualifiedName(t), rank: localRank}
	case t.Name.Local == "":
		return identifier{wish: goname.Exported(t.Context), fallback: qualifiedName(t), rank: localRank, isLocal: true}
	}
	name := goname.Exported(t.Name.Local)
	short := strings.TrimSuffix(name, "Type")
	if short == name || short == "" {
		return identifier{wish: name, fallback: name + "Type", space: t.Name.Space, rank: namedRank}
	}
	return identifier{wish: short, fallback: name, space: t.Name.Space, rank: shortenedRank}
}

// isPartOfType reports whether an anonymous type is no element's or attribute's, but a step in defining another type.
func isPartOfType(t *schema.Type) bool {
	return t.Outer != nil && (t.Outer.Simple || t.Simple && t.Context == "value")
}

// qualifiedName returns the name of a type, after that of the type around it if it is anonymous.
func qualifiedName(t *schema.Type) string {
	switch {
	case t.Name.Local != "" || t.Outer == nil:
		return identifierOf(t).wish
	case isPartOfType(t.Outer):
		return qualifiedName(t.Outer)
	}
	return compound(identifierOf(t.Outer).wish, goname.Join(t.Context))
}

func summaryOf(t *schema.Type) string {
	switch {
	case t.Name.Local != "":
		return fmt.Sprintf("is the schema's %s.", t.Name.Local)
	case isPartOfType(t):
		return fmt.Sprintf("is part of the schema's definition of %s.", cmp.Or(t.Outer.Name.Local, t.Outer.Context))
	}
	return fmt.Sprintf("is the type of %s.", t.Context)
}

// owner is what a group without a name is named after: its complex type, and the group around it if there is one.
type owner struct{ typ, group string }

func (o owner) identifier(suffix string, r rank) identifier {
	return identifier{wish: compound(o.typ, suffix), fallback: compound(cmp.Or(o.group, o.typ), suffix), rank: r, isLocal: true}
}

// compound joins two names, and says only once what ends the first and begins the second.
func compound(first, second string) string {
	words := goname.Words(second)
	for n := len(words) - 1; n > 0; n-- {
		overlap := strings.Join(words[:n], "")
		if rest, ok := strings.CutPrefix(second, overlap); ok && strings.HasSuffix(first, overlap) {
			return first + rest
		}
	}
	return first + second
}

func groupIdentifier(p *schema.Particle, owner owner, suffix string) identifier {
	if p.Group == "" {
		return owner.identifier(suffix, groupRank)
	}
	name := goname.Exported(p.Group)
	return identifier{wish: name, fallback: name + "Group", rank: groupRank}
}

// fieldName returns the name for a field that holds p.
func fieldName(p *schema.Particle) string {
	switch {
	case p.Term == schema.ElementTerm:
		return goname.Exported(p.Element.Name.Local)
	case p.Term == schema.WildcardTerm:
		return "Any"
	case p.Group != "":
		return goname.Exported(p.Group)
	case p.Term != schema.Choice:
		return strings.TrimSuffix(fieldName(p.Particles[0]), "Group") + "Group"
	case p.Max != 1:
		return "Items"
	}
	const longest = 32
	either := fieldName(p.Particles[0]) + "Or" + fieldName(p.Particles[1])
	if len(p.Particles) > 2 || len(either) > longest || slices.ContainsFunc(p.Particles, isGroup) {
		either = "Choice"
	}
	if either == "Choice" {
		return cmp.Or(sharedWord(p), either)
	}
	return either
}

// sharedWord returns the word that begins the names of all the alternatives, as in valueString and valueDate, or "".
func sharedWord(p *schema.Particle) string {
	shared := ""
	for _, member := range p.Particles {
		if member.Term != schema.ElementTerm {
			return ""
		}
		word := goname.Words(fieldName(member))[0]
		if len(word) < 4 || shared != "" && word != shared {
			return ""
		}
		shared = word
	}
	return shared
}

var signs = strings.NewReplacer(
	"+", " plus ", "*", " star ", "%", " percent ", "<", " less ", ">", " greater ", "=", " equal ", "!", " not ",
	"#", " hash ", "&", " and ", "?", " question ",
)

// constantName returns what follows the type's name in the name of a constant.
func constantName(value string) string {
	if strings.Contains(value, "://") || strings.HasPrefix(value, "urn:") {
		// Only the end of a URI tells it from its fellows.
		value = strings.TrimRight(value, "/#:")
		value = value[strings.LastIndexAny(value, "/#:")+1:]
	}
	if rest, isNegative := strings.CutPrefix(value, "-"); isNegative {
		value = "minus " + rest
	}
	if value == "" {
		return "Empty"
	}
	const mostWords = 12
	words := goname.Words(signs.Replace(value))
	return cmp.Or(goname.Join(strings.Join(words[:min(len(words), mostWords)], " ")), "Symbol")
}
