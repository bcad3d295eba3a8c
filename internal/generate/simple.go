package generate

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/xmlcomb/x/internal/goname"
	"github.com/xmlcomb/x/internal/schema"
	"github.com/xmlcomb/x/internal/structure"
	"github.com/xmlcomb/x/xsd"
)

// simple is a simple type: a variable of package xsd if it is built in, and else one of the generated package.
type simple struct {
	source   *schema.Type
	variable string
	// One of base, item and members is set, unless the type is built in.
	base, item *simple
	members    []*simple
	facets     []facet
	// decoded is the Go type of the variable's values.
	decoded string
	// enumeration, if set, is the Go type that fields have instead, or that of a list's items.
	enumeration *enumeration
	mapping     *Mapping
}

// facet is a call of one of package xsd's facets, with a count or with texts.
type facet struct {
	function string
	count    int
	texts    []string
	at       schema.Position
}

// enumeration is a defined string or integer type, and its constants.
type enumeration struct {
	identifier
	underlying   string
	summary, doc string
	constants    []constant
	// isUsed is whether some field has the type.
	isUsed bool
}

type constant struct{ name, value, doc string }

// The facets that take a count, those that take one text, and those that gather the texts of a step.
var (
	countFacets = map[string]func(int) xsd.Facet{
		"Length": xsd.Length, "MinLength": xsd.MinLength, "MaxLength": xsd.MaxLength,
		"TotalDigits": xsd.TotalDigits, "FractionDigits": xsd.FractionDigits,
	}
	textFacets = map[string]func(string) xsd.Facet{
		"MinInclusive": xsd.MinInclusive, "MaxInclusive": xsd.MaxInclusive, "MinExclusive": xsd.MinExclusive,
		"MaxExclusive": xsd.MaxExclusive, "WhiteSpace": xsd.WhiteSpace, "Fixed": xsd.Fixed, "IfEmpty": xsd.IfEmpty,
	}
	listFacets = map[string]func(...string) xsd.Facet{"Enumeration": xsd.Enumeration, "Pattern": xsd.Pattern}
)

// builtinVariables has the variables of package xsd that are not the type's name followed by "Type".
var builtinVariables = map[string]string{
	"anySimpleType": "AnySimpleType", "NMTOKEN": "NMTokenType", "NMTOKENS": "NMTokensType", "IDREF": "IDRefType",
	"IDREFS": "IDRefsType", "ENTITY": "EntityType", "ENTITIES": "EntitiesType", "NOTATION": "NotationType",
}

func (g *generator) builtin(local string) *schema.Type {
	return g.set.Builtins[slices.IndexFunc(g.set.Builtins, func(t *schema.Type) bool { return t.Name.Local == local })]
}

// scalar returns the description of a text of the simple type t.
func (g *generator) scalar(t *schema.Type) *expr {
	e := &expr{call: simpleCall, simple: g.simple(t)}
	for t.Method == schema.Restriction && !t.Builtin && !declaresEnumeration(t) {
		t = t.Base
	}
	if e.simple.enumeration != nil {
		e.simple.enumeration.isUsed = true
	}
	if e.simple.enumeration != nil && t.Method != schema.List && g.first[g.class[t]] != nil {
		e.alias = g.alias(t, &e.simple.enumeration.identifier)
	}
	return e
}

func (g *generator) simple(t *schema.Type) *simple {
	if t.Builtin {
		name := t.Name.Local
		g.hasQNames = g.hasQNames || name == "QName"
		return &simple{
			source: t, variable: "xsd." + cmp.Or(builtinVariables[name], goname.Exported(name)+"Type"), mapping: g.mappings[t],
			decoded: strings.ReplaceAll(structure.Builtins()[name].Type.Reflect.String(), "[]uint8", "[]byte"),
		}
	}
	if t.Method == schema.Restriction && t.Facets == nil && g.mappings[t] == nil {
		return g.simple(t.Base)
	}
	if known := g.simpleOf[g.class[t]]; known != nil {
		return known
	}
	s := &simple{source: t, decoded: "string"}
	switch t.Method {
	case schema.List:
		s.item = g.simple(t.Item)
		s.decoded, s.enumeration = "[]"+s.item.decoded, s.item.enumeration
	case schema.Union:
		for _, member := range t.Members {
			s.members = append(s.members, g.simple(member))
		}
	default:
		s.base, s.facets = g.simple(t.Base), g.facets(t)
		s.decoded, s.enumeration, s.mapping = s.base.decoded, s.base.enumeration, s.base.mapping
	}
	g.enumerate(s)
	if m := g.mappings[t]; m != nil {
		s.mapping, s.enumeration = m, nil
	}
	g.simpleOf[g.class[t]] = s
	g.simples = append(g.simples, s)
	return s
}

func (g *generator) facets(t *schema.Type) []facet {
	var all []facet
	for _, f := range t.Facets {
		call := facet{function: goname.Exported(f.Name), texts: []string{f.Value}, at: f.At}
		earlier := slices.IndexFunc(all, func(other facet) bool { return other.function == call.function })
		switch {
		case earlier >= 0 && listFacets[call.function] != nil:
			all[earlier].texts = append(all[earlier].texts, f.Value)
			continue
		case earlier >= 0:
			g.fail(f.At.Errorf("the type has two <%s> facets", f.Name))
		case countFacets[call.function] != nil:
			// A count past 32 bits is out of any text's reach, and would not compile everywhere.
			count, err := strconv.ParseUint(strings.TrimPrefix(strings.TrimSpace(f.Value), "+"), 10, 31)
			if err != nil && count == 0 {
				g.fail(f.At.Errorf("the value of <%s> is %q, which is not a count", f.Name, f.Value))
			}
			call.count, call.texts = int(count), nil
		case f.Name == "whiteSpace":
			call.texts[0] = strings.TrimSpace(f.Value)
		}
		all = append(all, call)
	}
	return all
}

func (g *generator) fail(err error) {
	if g.err == nil {
		g.err = err
	}
}

func declaresEnumeration(t *schema.Type) bool {
	return slices.ContainsFunc(t.Facets, func(f schema.Facet) bool { return f.Name == "enumeration" })
}

// maxUnionConstants bounds the constants that a union repeats from its members' types.
const maxUnionConstants = 100

// enumerate gives s a Go type of its own, if it lists values that Go can have as constants.
func (g *generator) enumerate(s *simple) {
	t := s.source
	var constants []constant
	for _, f := range t.Facets {
		if f.Name == "enumeration" {
			constants = s.addConstant(constants, f.Value, f.Doc)
		}
	}
	isEnumerated := constants != nil
	for _, member := range s.members {
		if member.enumeration == nil || member.decoded != "string" {
			continue
		}
		isEnumerated = true
		if member.source.Name.Local == "" || len(constants)+len(member.enumeration.constants) <= maxUnionConstants {
			constants = append(constants, member.enumeration.constants...)
		}
	}
	if !isEnumerated {
		return
	}
	seen := make(map[string]bool)
	constants = slices.DeleteFunc(constants, func(c constant) bool {
		repeated := seen[c.value]
		seen[c.value] = true
		return repeated
	})
	g.first[g.class[t]] = t
	s.mapping = nil
	s.enumeration = &enumeration{identifier: identifierOf(t), underlying: s.decoded, summary: summaryOf(t), doc: t.Doc, constants: constants}
}

// addConstant appends the constant for a text, if values of s can be constants.
func (s *simple) addConstant(all []constant, text, doc string) []constant {
	switch {
	case s.decoded == "string":
		if s.collapses() {
			text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t\r\n", r) }), " ")
		}
		return append(all, constant{name: constantName(text), value: strconv.Quote(text), doc: doc})
	case strings.HasPrefix(strings.TrimPrefix(s.decoded, "u"), "int"):
		// A text that is no integer of this size is reported when the type is verified.
		n, err := xsd.Parse[xsd.Integer](text)
		if err == nil {
			return append(all, constant{name: constantName(n.String()), value: n.String(), doc: doc})
		}
	}
	return all
}

// collapses reports whether the white space of the string type s is collapsed.
func (s *simple) collapses() bool {
	for ; s.base != nil; s = s.base {
		if slices.ContainsFunc(s.facets, func(f facet) bool { return f.function == "WhiteSpace" && f.texts[0] == "collapse" }) {
			return true
		}
	}
	return s.source.Builtin && !slices.Contains([]string{"anySimpleType", "string", "normalizedString"}, s.source.Name.Local)
}
