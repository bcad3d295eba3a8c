package schema

import (
	"slices"
	"strings"

	"github.com/xmlcomb/x/internal/scan"
)

// rule is what one element of XML Schema may hold.
type rule struct {
	attrs string
	// children are the places for children, in order. Each lists its names; with a "*" it repeats.
	children []string
}

const (
	occurs     = " minOccurs maxOccurs"
	facets     = "length minLength maxLength pattern enumeration whiteSpace maxInclusive maxExclusive minInclusive minExclusive totalDigits fractionDigits"
	particles  = "* element group choice sequence any"
	model      = "group all choice sequence"
	attributes = "* attribute attributeGroup"
)

// grammar follows the XML representations in Part 1 of the specification. The key "a/b" is the
// rule for b inside a. Any element may also have an id, and annotations.
var grammar = map[string]rule{
	"schema": {"targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault",
		[]string{"* include import redefine", "* simpleType complexType group attributeGroup element attribute notation"}},
	"include":  {"schemaLocation", nil},
	"import":   {"namespace schemaLocation", nil},
	"redefine": {"schemaLocation", []string{"* simpleType complexType group attributeGroup"}},
	"notation": {"name public system", nil},

	"schema/element": {"name type default fixed nillable abstract block final substitutionGroup",
		[]string{"simpleType complexType", "* unique key keyref"}},
	"element":          {"name ref type default fixed nillable block form" + occurs, []string{"simpleType complexType", "* unique key keyref"}},
	"schema/attribute": {"name type default fixed", []string{"simpleType"}},
	"attribute":        {"name ref type default fixed use form", []string{"simpleType"}},
	"unique":           {"name", []string{"selector", "* field"}},
	"key":              {"name", []string{"selector", "* field"}},
	"keyref":           {"name refer", []string{"selector", "* field"}},
	"selector":         {"xpath", nil},
	"field":            {"xpath", nil},

	"complexType":                {"name mixed abstract block final", []string{"simpleContent complexContent " + model, attributes, "anyAttribute"}},
	"simpleContent":              {"", []string{"restriction extension"}},
	"complexContent":             {"mixed", []string{"restriction extension"}},
	"simpleContent/restriction":  {"base", []string{"simpleType", "* " + facets, attributes, "anyAttribute"}},
	"simpleContent/extension":    {"base", []string{attributes, "anyAttribute"}},
	"complexContent/restriction": {"base", []string{model, attributes, "anyAttribute"}},
	"complexContent/extension":   {"base", []string{model, attributes, "anyAttribute"}},

	"schema/group":          {"name", []string{"all choice sequence"}},
	"group":                 {"ref" + occurs, nil},
	"schema/attributeGroup": {"name", []string{attributes, "anyAttribute"}},
	"attributeGroup":        {"ref", nil},
	"all":                   {occurs, []string{"* element"}},
	"choice":                {occurs, []string{particles}},
	"sequence":              {occurs, []string{particles}},
	"any":                   {"namespace processContents" + occurs, nil},
	"anyAttribute":          {"namespace processContents", nil},

	"simpleType":             {"name final", []string{"restriction list union"}},
	"simpleType/restriction": {"base", []string{"simpleType", "* " + facets}},
	"list":                   {"itemType", []string{"simpleType"}},
	"union":                  {"memberTypes", []string{"* simpleType"}},
}

var facetRule = rule{attrs: "value fixed"}

const version11 = "assert assertion alternative openContent defaultOpenContent override explicitTimezone"

func lists(list, word string) bool {
	for w := range strings.FieldsSeq(list) {
		if w == word {
			return true
		}
	}
	return false
}

func ruleFor(s *source) rule {
	parent := s.parent.name.Local
	if parent == "redefine" {
		parent = "schema"
	}
	for _, key := range [...]string{parent + "/" + s.name.Local, s.name.Local} {
		if r, ok := grammar[key]; ok {
			return r
		}
	}
	return facetRule
}

// checkGrammar returns the first thing in s that XML Schema does not allow there.
func checkGrammar(s *source) error {
	r := ruleFor(s)
	for _, a := range s.attrs {
		if a.Name.Space == "" && a.Name.Local != "id" && !lists(r.attrs, a.Name.Local) {
			return s.at.Errorf("<%s> cannot have the attribute %s here", s.name.Local, a.Name.Local)
		}
	}
	if s.has("name") && !scan.IsLocalName(s.attr("name")) {
		return s.at.Errorf("%q is not a name", s.attr("name"))
	}
	s.children = slices.DeleteFunc(s.children, needsVersion11)
	places := r.children
	for _, c := range s.children {
		if c.is("annotation") {
			continue
		}
		i := slices.IndexFunc(places, func(place string) bool { return lists(place, c.name.Local) })
		switch {
		case c.name.Space == XSDSpace && lists(version11, c.name.Local):
			return c.at.Errorf("<%s> belongs to XML Schema 1.1; only 1.0 is supported", c.name.Local)
		case c.name.Space != XSDSpace || i < 0:
			return c.at.Errorf("<%s> cannot stand here in <%s>", c.name.Local, s.name.Local)
		case places[i][0] != '*':
			i++
		}
		places = places[i:]
		if err := checkGrammar(c); err != nil {
			return err
		}
	}
	return nil
}

// needsVersion11 reports whether s asks processors of XML Schema 1.0 to pass over it.
func needsVersion11(s *source) bool {
	version, _ := s.lookupIn("http://www.w3.org/2007/XMLSchema-versioning", "minVersion")
	return strings.TrimRight(strings.TrimSpace(version), ".0") > "1"
}
