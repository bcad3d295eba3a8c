package schema

import (
	"encoding/xml"
	"strings"
)

// hierarchy lists the built-in simple types: each line is a base, and the types derived from it.
const hierarchy = `anyType anySimpleType
anySimpleType string boolean decimal float double duration dateTime time date gYearMonth gYear gMonthDay gDay gMonth
anySimpleType hexBinary base64Binary anyURI QName NOTATION NMTOKENS IDREFS ENTITIES
string normalizedString
normalizedString token
token language Name NMTOKEN
Name NCName
NCName ID IDREF ENTITY
decimal integer
integer nonPositiveInteger long nonNegativeInteger
nonPositiveInteger negativeInteger
long int
int short
short byte
nonNegativeInteger unsignedLong positiveInteger
unsignedLong unsignedInt
unsignedInt unsignedShort
unsignedShort unsignedByte`

// builtins returns fresh built-in types by local name; a schema adds to their Derived.
func builtins() map[string]*Type {
	anything := &Wildcard{Not: true, Process: Lax}
	all := map[string]*Type{"anyType": {
		Name: xml.Name{Space: XSDSpace, Local: "anyType"}, Builtin: true, Mixed: true, AnyAttribute: anything,
		Content: &Particle{Term: WildcardTerm, Wildcard: anything, Max: Unbounded},
	}}
	for line := range strings.Lines(hierarchy) {
		names := strings.Fields(line)
		base := all[names[0]]
		for _, name := range names[1:] {
			all[name] = &Type{Name: xml.Name{Space: XSDSpace, Local: name}, Base: base, Method: Restriction, Simple: true, Builtin: true}
			base.Derived = append(base.Derived, all[name])
		}
	}
	return all
}

// xmlAttributes declares the attributes of the xml: prefix, for schemas that bring no copy.
const xmlAttributes = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/XML/1998/namespace">
<attribute name="lang"><simpleType><union memberTypes="language">
	<simpleType><restriction base="string"><length value="0"/></restriction></simpleType>
</union></simpleType></attribute>
<attribute name="space"><simpleType>
	<restriction base="NCName"><enumeration value="default"/><enumeration value="preserve"/></restriction>
</simpleType></attribute>
<attribute name="base" type="anyURI"/>
<attribute name="id" type="ID"/>
<attributeGroup name="specialAttrs">
	<attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
</attributeGroup>
</schema>`
