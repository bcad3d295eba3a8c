package generate

import (
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

// In the documents below, XSI and XS stand for the declarations of those prefixes.
var declarations = strings.NewReplacer(
	"XSI", `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`, "XS", `xmlns:xs="http://www.w3.org/2001/XMLSchema"`,
)

func rootOf(content string) string {
	return `<xs:element name="r"><xs:complexType>` + content + `</xs:complexType></xs:element>`
}

const (
	a = `<xs:element name="a" type="xs:int"/>`
	b = `<xs:element name="b" type="xs:string"/>`

	shapes = `<xs:complexType name="shape"><xs:attribute name="id"/></xs:complexType>
		<xs:complexType name="circle"><xs:complexContent><xs:extension base="shape"><xs:sequence>` + a + `</xs:sequence></xs:extension></xs:complexContent></xs:complexType>
		<xs:complexType name="other"><xs:sequence>` + b + `</xs:sequence></xs:complexType>`
)

// Each valid document is written back as the same XML. Each invalid one has a part of its error after it.
var structures = []struct {
	name           string
	schemas        []string
	options        Options
	valid, invalid []string
}{{
	name:    "sequence",
	schemas: []string{rootOf(`<xs:sequence><xs:element name="a" type="xs:int" minOccurs="2" maxOccurs="2"/>` + a + `<xs:element name="b" type="xs:decimal" minOccurs="0"/></xs:sequence>`)},
	valid:   []string{`<r><a>1</a><a>2</a><a>3</a></r>`, `<r XSI xsi:noNamespaceSchemaLocation="a.xsd"><a>1</a><a>2</a><a>3</a><b>1.50</b></r>`},
	invalid: []string{
		`<r><a>1</a><a>2</a></r>`, "1:1: /r: missing <a>",
		`<r><a>1</a><a>2</a><a>3</a><b/></r>`, `/r/b: "" is not a decimal`,
		`<r><a>1</a><a>2</a><a>3</a><c/></r>`, "unknown element <c>",
		`<r>text<a>1</a><a>2</a><a>3</a></r>`, "found text",
		`<r n="1"/>`, "unknown attribute n",
		`<r><a n="1">1</a></r>`, "unknown attribute n",
		`<r xmlns="urn:o"/>`, "expected <r>",
		`<r XSI xsi:nil="false"/>`, "not nillable",
		`<r XSI xsi:other="1"/>`, "unknown attribute xsi:other",
		`<r XSI XS><a xsi:type="xs:int">1</a></r>`, "xdescribe -xsi",
	},
}, {
	name:    "xsi on simple types",
	schemas: []string{rootOf(`<xs:sequence>` + a + `</xs:sequence>`)},
	options: Options{KeepXSI: true},
	valid:   []string{`<r XSI XS><a xsi:type="xs:byte">1</a></r>`},
	invalid: []string{`<r XSI XS><a xsi:type="xs:byte">300</a></r>`, `"300"`, `<r XSI><a xsi:type="none">3</a></r>`, "no type none"},
}, {
	name: "choices",
	schemas: []string{rootOf(`<xs:choice maxOccurs="3"><xs:sequence>` + a + b + `</xs:sequence>` + b +
		`<xs:element name="c" maxOccurs="2"><xs:complexType/></xs:element></xs:choice>`)},
	valid:   []string{`<r><b/><a>1</a><b>x</b><c/><c/></r>`, `<r><c/><c/><c/></r>`},
	invalid: []string{`<r/>`, "missing", `<r><a>1</a></r>`, "missing <b>", `<r><b/><b/><b/><b/></r>`, "more than 3"},
}, {
	name:    "all",
	schemas: []string{rootOf(`<xs:all>` + a + `<xs:element name="b" minOccurs="0" type="xs:string"/></xs:all>`)},
	valid:   []string{`<r><b/><a>1</a></r>`, `<r><a>1</a><b/></r>`, `<r><a>1</a></r>`},
	invalid: []string{`<r><b/></r>`, "missing <a>", `<r><a>1</a><b/><a>1</a></r>`, "<a>"},
}, {
	name: "mixed content",
	schemas: []string{`<xs:element name="r"><xs:complexType mixed="true"><xs:sequence>` + a + `<xs:element name="p"><xs:complexType mixed="true">
		<xs:choice minOccurs="0" maxOccurs="unbounded">` + a + b + `</xs:choice></xs:complexType></xs:element></xs:sequence></xs:complexType></xs:element>`},
	valid:   []string{`<r>one<a>1</a> <p> <b>x</b>two<a>2</a></p>end</r>`},
	invalid: []string{`<r><p/><a>1</a></r>`, "expected it before"},
}, {
	name:    "xsi:type",
	schemas: []string{shapes + rootOf(`<xs:sequence><xs:element name="s" type="shape" maxOccurs="9"/><xs:element name="b" type="shape" block="extension" minOccurs="0"/></xs:sequence>`)},
	valid:   []string{`<r XSI><s id="1"/><s xsi:type="shape"/><s xsi:type="circle" id="2"><a>1</a></s></r>`},
	invalid: []string{
		`<r XSI><s xsi:type="other"><b/></s></r>`, "type other", `<r><s><a>1</a></s></r>`, "unknown element <a>",
		`<r XSI><s/><b xsi:type="circle"><a>1</a></b></r>`, "circle cannot stand in",
	},
}, {
	name: "substitution groups",
	schemas: []string{shapes + rootOf(`<xs:sequence><xs:element ref="head" maxOccurs="unbounded"/></xs:sequence>`) +
		`<xs:element name="head" type="shape" abstract="true"/><xs:element name="one" substitutionGroup="head"/><xs:element name="two" type="circle" substitutionGroup="one"/>`},
	valid:   []string{`<r XSI><two><a>1</a></two><one/><one xsi:type="circle"><a>2</a></one></r>`},
	invalid: []string{`<r><head/></r>`, "unknown element <head>"},
}, {
	name: "nillable",
	schemas: []string{shapes + rootOf(`<xs:sequence><xs:element name="a" type="xs:int" nillable="true" minOccurs="0" maxOccurs="9"/>
		<xs:element name="s" type="shape" nillable="true" minOccurs="0" maxOccurs="9"/></xs:sequence>`)},
	valid: []string{
		`<r XSI><a xsi:nil="true"/><a xsi:nil="false">1</a><a>2</a></r>`,
		`<r XSI><s xsi:nil="true" id="1"/><s xsi:type="circle" xsi:nil="true" id="2"/><s xsi:type="circle" xsi:nil="false"><a>1</a></s></r>`,
	},
	invalid: []string{
		`<r XSI><a xsi:nil="true">1</a></r>`, "found text", `<r><a/></r>`, `""`, `<r XSI><a xsi:nil="no">1</a></r>`, `"no"`,
		`<r XSI><s xsi:type="circle" xsi:nil="true"><a>1</a></s></r>`, "<a>",
	},
}, {
	name: "fixed and default",
	schemas: []string{rootOf(`<xs:sequence><xs:element name="b" type="xs:string" fixed="x" maxOccurs="2"/></xs:sequence>
		<xs:attribute name="d" type="xs:int" default="1"/><xs:attribute name="f" type="xs:decimal" fixed="1.0"/>`)},
	valid:   []string{`<r><b/><b>x</b></r>`, `<r d="1" f="1.00"><b/></r>`},
	invalid: []string{`<r><b>y</b></r>`, "fixed value", `<r f="2"><b/></r>`, "fixed value"},
}, {
	name: "lists and unions",
	schemas: []string{`<xs:simpleType name="size"><xs:union memberTypes="xs:int"><xs:simpleType><xs:restriction base="xs:token">
		<xs:enumeration value="big"/></xs:restriction></xs:simpleType></xs:union></xs:simpleType>
		<xs:element name="r"><xs:simpleType><xs:restriction><xs:simpleType><xs:list itemType="size"/></xs:simpleType><xs:maxLength value="2"/></xs:restriction></xs:simpleType></xs:element>`},
	valid:   []string{`<r>007 big</r>`, `<r XSI xsi:noNamespaceSchemaLocation="a.xsd"/>`},
	invalid: []string{`<r>1 2 3</r>`, "at most 2", `<r>small</r>`, "small"},
}, {
	name: "wildcards",
	schemas: []string{`<xs:schema targetNamespace="urn:t" xmlns="urn:t"><xs:import namespace="urn:o" schemaLocation="b.xsd"/>` + rootOf(`<xs:sequence>
		<xs:any namespace="##other" processContents="lax" minOccurs="0"/><xs:any namespace="##local" processContents="skip" minOccurs="0"/>
		<xs:any namespace="##targetNamespace" minOccurs="0"/></xs:sequence><xs:anyAttribute namespace="urn:o urn:p" processContents="lax"/>`) + `</xs:schema>`,
		`<xs:schema targetNamespace="urn:o">` + a + `<xs:attribute name="n" type="xs:int"/></xs:schema>`},
	valid: []string{
		`<r xmlns="urn:t" xmlns:o="urn:o" o:n="1" o:m="x"><o:z>x<o:a>1</o:a></o:z><y xmlns=""><o:a>x</o:a></y><r/></r>`,
		`<r xmlns="urn:t" XSI XS><z xmlns="urn:o" xsi:type="xs:int">1</z></r>`,
	},
	invalid: []string{
		`<r xmlns="urn:t" xmlns:o="urn:o"><o:z><o:a>x</o:a></o:z></r>`, `1:34: /r/o:z: at /o:z/o:a[1]: "x" is not an integer`,
		`<r xmlns="urn:t" xmlns:o="urn:o"><o:z o:n="x"/></r>`, `"x" is not an integer`,
		`<r xmlns="urn:t" xmlns:o="urn:o" o:n="x"/>`, `"x" is not an integer`,
		`<r xmlns="urn:t" n="1"/>`, "unknown attribute n",
		`<r xmlns="urn:t"><z/></r>`, "does not declare the element {urn:t}z",
		`<r xmlns="urn:t"><r><r n="1"/></r></r>`, "unknown attribute n",
		`<r xmlns="urn:t" XSI XS><z xmlns="urn:o" xsi:type="xs:int">x</z></r>`, `"x" is not an integer`,
	},
}, {
	name:    "anyType",
	schemas: []string{shapes + `<xs:element name="r"/>`},
	valid:   []string{`<r n="1">x<y/></r>`, `<r XSI xsi:type="circle"><a>1</a></r>`},
	invalid: []string{`<r XSI xsi:type="circle"/>`, "missing <a>", `<r XSI xsi:type="none"/>`, "no type none"},
}, {
	name: "chameleon, redefine and unqualified names",
	schemas: []string{`<xs:schema targetNamespace="urn:t" xmlns:t="urn:t"><xs:redefine schemaLocation="b.xsd"><xs:complexType name="c"><xs:complexContent>
		<xs:extension base="t:c"><xs:sequence><xs:element name="b" type="xs:string" form="qualified"/></xs:sequence><xs:attribute ref="xml:lang"/></xs:extension>
		</xs:complexContent></xs:complexType></xs:redefine></xs:schema>`,
		`<xs:element name="r" type="c"/><xs:complexType name="c"><xs:sequence>` + a + `<xs:element ref="r" minOccurs="0"/></xs:sequence></xs:complexType>`},
	valid:   []string{`<t:r xmlns:t="urn:t" xml:lang="en"><a>1</a><t:r><a>2</a><t:b/></t:r><t:b/></t:r>`},
	invalid: []string{`<r xmlns="urn:t"><a>1</a><b/></r>`, "unknown element <a>"},
}, {
	name:    "a QName in no namespace",
	schemas: []string{`<xs:schema targetNamespace="urn:t" xmlns="urn:t" xmlns:t="urn:t"><xs:element name="r" type="xs:QName"/></xs:schema>`},
	valid:   []string{`<t:r xmlns:t="urn:t">name</t:r>`},
}, {
	name:    "a type that requires itself",
	schemas: []string{`<xs:element name="r" type="c"/><xs:complexType name="c"><xs:sequence><xs:element name="r" type="c" nillable="true"/></xs:sequence></xs:complexType>`},
	valid:   []string{`<r XSI><r><r xsi:nil="true"/></r></r>`},
	invalid: []string{`<r/>`, "missing <r>"},
}}

func describeRoot(t *testing.T, options Options, bodies ...string) x.Decoder[any] {
	t.Helper()
	var files []string
	for _, body := range bodies {
		files = append(files, wrap(body))
	}
	set, err := load(files...)
	if err != nil {
		t.Fatal(err)
	}
	all, err := Documents(set, options)
	for name, d := range all {
		if name.Local == "r" {
			return d
		}
	}
	t.Fatalf("no root r: %v", err)
	return x.Decoder[any]{}
}

func TestStructures(t *testing.T) {
	tree := x.Child("*", x.Tree)
	for _, c := range structures {
		t.Run(c.name, func(t *testing.T) {
			source, err := sourceOf(c.options, c.schemas...)
			if err != nil {
				t.Fatal(err)
			}
			typeCheck(t, source)
			d := describeRoot(t, c.options, c.schemas...)
			for _, doc := range c.valid {
				doc = declarations.Replace(doc)
				v, err := d.DecodeString(doc)
				if err != nil {
					t.Errorf("%s: %v", doc, err)
					continue
				}
				written, err := d.Append(nil, v)
				want, _ := tree.DecodeString(doc)
				if got, _ := tree.DecodeBytes(written); !got.Equal(want) {
					t.Errorf("%s is written as %s, %v", doc, written, err)
				}
			}
			for i := 0; i < len(c.invalid); i += 2 {
				doc, want := declarations.Replace(c.invalid[i]), c.invalid[i+1]
				_, err := d.DecodeString(doc)
				if err == nil || !strings.Contains(err.Error(), want) || d.Validate(strings.NewReader(doc)) == nil {
					t.Errorf("%s: got %v, want %q, from Validate too", doc, err, want)
				}
			}
		})
	}
}

func TestNestedWildcardsAreNotCheckedAgainAtEachLevel(t *testing.T) {
	d := describeRoot(t, Options{}, rootOf(`<xs:sequence><xs:any minOccurs="0"/></xs:sequence>`))
	allocations := func(depth int) float64 {
		doc := strings.Repeat("<r>", depth) + strings.Repeat("</r>", depth)
		return testing.AllocsPerRun(1, func() {
			if _, err := d.DecodeString(doc); err != nil {
				t.Fatal(err)
			}
		})
	}
	if shallow, deep := allocations(100), allocations(400); deep > 8*shallow {
		t.Errorf("%v allocations at a depth of 100, and %v at 400", shallow, deep)
	}
}
