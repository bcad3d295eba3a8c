package derive_test

import (
	"encoding/xml"
	"errors"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

func refusesToWrite[T any](t *testing.T, d x.Decoder[T], v T, kind error, mention string) {
	t.Helper()
	if got, err := d.Append(nil, v); !errors.Is(err, kind) || !strings.Contains(err.Error(), mention) {
		t.Errorf("wrote %s, %v; want %v that mentions %s", got, err, kind, mention)
	}
}

func TestMarshalXMLKeepsItsSpelling(t *testing.T) {
	type note struct {
		C   quoted  `xml:"c"`
		Raw aliased `xml:"raw"`
	}
	v := note{"<", aliased{Raw: `<c><![CDATA[]]></c><e a='&#65;'></e><?p i?>`}}
	writes(t, root[note](), v, `<r><c><![CDATA[<]]></c><raw n="0"><c><![CDATA[]]></c><e a='&#65;'></e><?p i?></raw></r>`)
	writes(t, root[aliased](), aliased{Raw: "<e></e>"}, `<r n="0"><e></e></r>`)
	writes(t, root[map[string]aliased](), map[string]aliased{"k": {1, "<e></e>"}}, `<r><entry key="k" n="1"><e></e></entry></r>`)

	v.Raw.Raw = "<a><b></b></a><m>x<b/></m>"
	const indented = "<r>\n <c><![CDATA[<]]></c>\n <raw n=\"0\">\n  <a>\n   <b></b>\n  </a>\n  <m>x<b/></m>\n </raw>\n</r>"
	if got, err := root[note]().Append(nil, v, x.Indent(" ")); err != nil || string(got) != indented {
		t.Errorf("wrote %s, %v", got, err)
	}
	got, err := root[note]().Append(nil, note{"é", aliased{Raw: "é"}}, x.Charset("US-ASCII"))
	if back, _ := root[note]().DecodeBytes(got); err != nil || back.C != "é" {
		t.Errorf("wrote %s, %v", got, err)
	}
}

func TestMarshalXMLIsChecked(t *testing.T) {
	for _, markup := range []string{"<a>", "</a>", "&", "\x01", "<a b='1' b='2'/>", "<p:a/>", "<!DOCTYPE a>", "<?xml version='1.0'?>"} {
		refusesToWrite(t, root[aliased](), aliased{Raw: markup}, x.ErrValue, "well-formed")
	}
	writes(t, root[aliased]().Namespace("p", "urn:p"), aliased{Raw: "<p:a/>"}, `<r xmlns:p="urn:p" n="0"><p:a/></r>`)
	refusesToWrite(t, root[writesTwice](), writesTwice{}, x.ErrValue, "root")
	refusesToWrite(t, root[map[int]writesTwice](), map[int]writesTwice{1: {}}, x.ErrValue, "exactly one element")
}

// doubled has encoding/xml declare its namespace twice.
type doubled struct {
	Space string `xml:"xmlns,attr"`
}

func (d doubled) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	type plain doubled
	start.Name.Space = "urn:a"
	return e.EncodeElement(plain(d), start)
}

func TestADeclarationThatEncodingXMLRepeats(t *testing.T) {
	writes(t, root[doubled](), doubled{"urn:a"}, `<r xmlns="urn:a"></r>`)
	writes(t, root[doubled](), doubled{}, `<r xmlns="urn:a"></r>`)
	refusesToWrite(t, root[doubled](), doubled{"urn:b"}, x.ErrValue, "xmlns")
	const quotedTag = `<![CDATA[<a xmlns="b" xmlns="b">]]>`
	writes(t, root[aliased](), aliased{Raw: quotedTag}, `<r n="0">`+quotedTag+`</r>`)
}

func TestMarshalXMLAttrKeepsItsNamespace(t *testing.T) {
	type link struct {
		To spacedAttr `xml:"to,attr"`
	}
	both(t, root[link]().Namespace("m", "urn:moved"), link{"a"}, `<r xmlns:m="urn:moved" m:to="a"/>`)
}

func TestATypeThatOnlyWritesItselfIsReadAsEncodingXMLWould(t *testing.T) {
	type report struct {
		Total summary `xml:"total"`
	}
	// The method knows nothing of Style and Use, nor of the rules for untagged fields.
	d := root[report](x.Use(x.Trimmed)).Style(strings.ToUpper, strings.ToUpper)
	reads(t, d, `<R><TOTAL n="1" N="2" plain="a"><Plain> b </Plain><PLAIN>c</PLAIN></TOTAL></R>`, report{summary{1, " b "}})
	writes(t, d, report{summary{1, "b"}}, `<R><TOTAL>1b</TOTAL></R>`)
}

func TestInterfaceFieldsAreWritten(t *testing.T) {
	type call struct {
		XMLName xml.Name `xml:"urn:c call"`
	}
	type body struct {
		ID      any `xml:"id,attr,omitempty"`
		Fault   any `xml:"fault"`
		Content any `xml:",any"`
	}
	writes(t, root[body](), body{ID: 7, Content: call{}}, `<r id="7"><call xmlns="urn:c"></call></r>`)
	reads(t, root[body](), `<r/>`, body{})
	refuses(t, root[body](), `<r><fault/></r>`, x.ErrDefinition, "Use")
}

func TestAnAttributeBehindTwoPointers(t *testing.T) {
	type deep struct {
		N **int `xml:"n,attr"`
	}
	both(t, root[deep](), deep{new(new(1))}, `<r n="1"/>`)
}
