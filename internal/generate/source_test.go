package generate

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func mapping(text string) []Mapping {
	m, err := ParseMapping(text)
	if err != nil {
		panic(err)
	}
	return []Mapping{m}
}

func element(name, typ string) string { return `<xs:element name="` + name + `" type="` + typ + `"/>` }

func complexType(name, members string) string {
	return `<xs:complexType name="` + name + `"><xs:sequence>` + members + `</xs:sequence></xs:complexType>`
}

func extending(base string) string {
	return `<xs:complexContent><xs:extension base="` + base + `"/></xs:complexContent>`
}

// Each run of white space in the source is one space here.
var sources = []struct {
	name, schema string
	options      Options
	has, lacks   []string
}{{
	name: "names and comments",
	schema: element("purchase-order", "orderType") + `<xs:complexType name="orderType"><xs:annotation><xs:documentation>Goods
		to send.</xs:documentation></xs:annotation><xs:sequence>` + element("user_id", "xs:int") + element("type", "xs:anyURI") + element("Attrs", "xs:date") +
		`</xs:sequence><xs:attribute name="type" use="required"/></xs:complexType>`,
	has: []string{
		"var PurchaseOrderDocument = ", "// Order is the schema's orderType. // // Goods to send. type Order struct {",
		"TypeAttr string UserID int32 Type string Attrs xsd.Date Attrs2 []xml.Attr }",
	},
}, {
	name: "enumerations",
	schema: rootOf(`<xs:attribute name="sign"><xs:simpleType><xs:restriction base="xs:token"><xs:enumeration value="a-b"/><xs:enumeration value="A B"/>
		<xs:enumeration value="+"/><xs:enumeration value=""/></xs:restriction></xs:simpleType></xs:attribute>`),
	has: []string{"Sign *Sign", `SignAB Sign = "a-b" SignAB2 Sign = "A B" SignPlus Sign = "+" SignEmpty Sign = ""`},
}, {
	name:   "identical types",
	schema: rootOf(`<xs:sequence>`+element("p", "one")+element("q", "two")+`</xs:sequence>`) + complexType("one", a) + complexType("two", a),
	has:    []string{"type Two = One", "P One Q Two"},
}, {
	name: "a type that is identical to the base of its base",
	schema: rootOf(`<xs:sequence><xs:element name="p"><xs:complexType>`+extending("two")+`</xs:complexType></xs:element>`+element("q", "one")+`</xs:sequence>`) +
		complexType("one", a) + `<xs:complexType name="two">` + extending("one") + `</xs:complexType>`,
	has: []string{"P One Q AnyOne", "type Two struct { One }"},
}, {
	name:   "a choice",
	schema: rootOf(`<xs:choice>`+element("card", "card")+element("cash", "xs:decimal")+`</xs:choice>`) + complexType("card", a),
	has:    []string{"CardOrCash RChoice", "type RChoice interface{ isRChoice() }", "func (*Card) isRChoice() {}", "type RCash struct { Value xsd.Decimal }"},
}, {
	name:    "only what the roots reach",
	schema:  element("p", "one") + element("q", "two") + complexType("one", a) + complexType("two", b),
	options: Options{Roots: []string{"{}q"}},
	has:     []string{"QDocument", "type Two struct"}, lacks: []string{"PDocument", "One struct"},
}, {
	name:    "a type of the user's",
	schema:  rootOf(`<xs:sequence>`+element("p", "ip")+`</xs:sequence>`) + `<xs:simpleType name="ip"><xs:restriction base="xs:token"><xs:maxLength value="15"/></xs:restriction></xs:simpleType>`,
	options: Options{Types: mapping("ip=net/netip.Addr")},
	has:     []string{"P netip.Addr", "xsd.Mapped(ipType, x.Textual[netip.Addr]())"},
}, {
	name:    "a built-in type as one of Go's",
	schema:  rootOf(`<xs:sequence>` + element("p", "xs:positiveInteger") + element("q", "xs:integer") + `</xs:sequence>`),
	options: Options{Types: mapping("xs:positiveInteger=int")},
	has:     []string{"P int Q xsd.Integer"},
}, {
	name:   "names that are no identifiers, or are taken",
	schema: element("_", "_1") + element("名", "x") + element("x", "string") + complexType("_1", element("_", "x")+element("__", "string")) + complexType("x", a) + complexType("string", b),
	has:    []string{"X名Document", "type String struct"},
}}

func TestSource(t *testing.T) {
	for _, c := range sources {
		t.Run(c.name, func(t *testing.T) {
			source, err := sourceOf(c.options, c.schema)
			if err != nil {
				t.Fatal(err)
			}
			typeCheck(t, source)
			if again, _ := sourceOf(c.options, c.schema); again != source {
				t.Error("a second run differs")
			}
			flat := strings.Join(strings.Fields(source), " ")
			for _, part := range c.has {
				if !strings.Contains(flat, part) {
					t.Errorf("no %q in:\n%s", part, source)
				}
			}
			for _, part := range c.lacks {
				if strings.Contains(flat, part) {
					t.Errorf("%q in:\n%s", part, source)
				}
			}
		})
	}
}

func restricted(base, facets string) string {
	return `<xs:element name="r"><xs:simpleType><xs:restriction base="` + base + `">` + "\n" + facets + `</xs:restriction></xs:simpleType></xs:element>`
}

// doubling returns groups of which each has the one before it twice.
func doubling(count int) string {
	all := rootOf(fmt.Sprintf(`<xs:group ref="g%d"/>`, count)) + `<xs:group name="g0"><xs:sequence>` + a + `</xs:sequence></xs:group>`
	for i := range count {
		all += fmt.Sprintf(`<xs:group name="g%d"><xs:sequence><xs:group ref="g%d"/><xs:group ref="g%[2]d"/></xs:sequence></xs:group>`, i+1, i)
	}
	return all
}

var faults = []struct{ schema, want string }{
	{element("r", "none"), "a.xsd:2: there is no type none"},
	{element("r", "p:none"), `a.xsd:2: the prefix of "p:none" is not declared`},
	{`<xs:element name="r"`, "a.xsd:2:"},
	{rootOf(`<xs:assert test="1"/>`), "a.xsd:2: <assert> belongs to XML Schema 1.1"},
	{rootOf(`<xs:group ref="g"/>`) + `<xs:group name="g"><xs:sequence><xs:group ref="g"/></xs:sequence></xs:group>`, "a.xsd:2: the group g is defined in terms of itself"},
	{element("r", "s") + `<xs:simpleType name="s"><xs:restriction base="s"/></xs:simpleType>`, "a.xsd:2: the type s is defined in terms of itself"},
	{rootOf(`<xs:all>` + a + "\n" + a + `</xs:all>`), "a.xsd:3: the <all> has the element a twice"},
	{restricted("xs:string", `<xs:pattern value="[a"/>`), "a.xsd:3: xsd.Pattern"},
	{restricted("xs:int", `<xs:enumeration value="x"/>`), `a.xsd:3: xsd.Enumeration: "x"`},
	{restricted("xs:int", `<xs:maxLength value="1"/>`), "a.xsd:3: xsd.MaxLength: it does not apply"},
	{`<xs:element name="r" type="xs:int" default="x"/>`, "a.xsd:2: "},
	{`<xs:include schemaLocation="https://example.org/b.xsd"/>`, "a.xsd:2: https://example.org/b.xsd is remote, and nothing is fetched: give a copy"},
	{`<xs:import namespace="urn:o" schemaLocation="https://example.org/o.xsd"/><xs:element name="r" xmlns:o="urn:o" type="o:t"/>`, "https://example.org/o.xsd is remote"},
	{complexType("t", a), "a.xsd:1: the schema has no global element"},
	{doubling(60), "the content model has more than"},
}

func TestFaultsHaveTheirPlaces(t *testing.T) {
	for _, c := range faults {
		if _, err := sourceOf(Options{}, c.schema); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.200s: got %v, want %q", c.schema, err, c.want)
		}
	}
}

// FuzzSource wants code that compiles, or an error with a file and a line.
func FuzzSource(f *testing.F) {
	for _, c := range structures {
		f.Add(wrap(c.schemas[0]), wrap(c.schemas[len(c.schemas)-1]))
	}
	for _, c := range sources {
		f.Add(wrap(c.schema), "")
	}
	for _, c := range faults[:len(faults)-1] {
		f.Add(wrap(c.schema), "")
	}
	typeCheck(f, "package p") // whose first call takes longer than one input may
	located := regexp.MustCompile(`^\S*\.xsd:[1-9]`)
	f.Fuzz(func(t *testing.T, first, second string) {
		set, err := load(first, second)
		var source []byte
		if err == nil {
			source, err = Source(set, Options{Package: "p"})
		}
		if err == nil {
			typeCheck(t, string(source))
		} else if !located.MatchString(err.Error()) || strings.Contains(err.Error(), "cannot be described") {
			t.Fatal(err)
		}
	})
}
