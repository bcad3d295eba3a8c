package derive_test

import (
	"encoding/xml"
	"testing"

	"github.com/xmlcomb/x"
)

func TestDeclarations(t *testing.T) {
	type inner struct {
		Space string `xml:"xmlns,attr,omitempty"`
		B     int    `xml:"b"`
	}
	type outer struct {
		Space string  `xml:"xmlns,attr"`
		In    []inner `xml:"in"`
	}
	agree[outer](t, `<r xmlns="urn:a"><in><b>1</b></in><in xmlns="urn:a"/><in xmlns="urn:b"/></r>`)
}

func TestPrefixesInTags(t *testing.T) {
	type envelope struct {
		XMLName xml.Name `xml:"s:Envelope"`
		S       string   `xml:"xmlns:s,attr"`
		XSI     string   `xml:"xmlns:xsi,attr"`
		Type    string   `xml:"xsi:type,attr"`
		Body    string   `xml:"s:Body"`
	}
	v := envelope{S: "urn:s", XSI: "http://www.w3.org/2001/XMLSchema-instance", Type: "t", Body: "b"}
	want, err := xml.Marshal(v)
	if err != nil {
		t.Fatal(err)
	}
	for _, root := range []string{"*", "s:Envelope"} {
		d := x.Child(root, x.Auto[envelope]())
		writes(t, d, v, string(want))
		back := v
		back.XMLName = xml.Name{Space: "urn:s", Local: "Envelope"}
		reads(t, d, string(want), back)
		writes(t, d, back, string(want))
	}
}

func TestDeclarationsOfOtherTypes(t *testing.T) {
	type manifest struct {
		Space *string   `xml:"xmlns,attr"`
		P     *string   `xml:"xmlns:p,attr,omitempty"`
		Q     []byte    `xml:"xmlns q,attr,omitempty"`
		S     wholeAttr `xml:"s,attr"`
		In    int       `xml:"in"`
	}
	s := xml.Attr{Name: xml.Name{Space: "xmlns", Local: "s"}, Value: "urn:s"}
	both(t, root[manifest](), manifest{new("urn:a"), new("urn:p"), []byte("urn:q"), wholeAttr{s}, 1},
		`<r xmlns="urn:a" xmlns:p="urn:p" xmlns:q="urn:q" xmlns:s="urn:s"><in>1</in></r>`)
	both(t, root[manifest](), manifest{}, `<r><in>0</in></r>`)
}

func TestAValueFromEncodingXMLKeepsItsDeclarations(t *testing.T) {
	type open struct {
		Attrs  []xml.Attr `xml:",any,attr"`
		Markup string     `xml:",innerxml"`
	}
	const doc = `<r xmlns="urn:d" xmlns:p="urn:p" p:a="1"><p:b/></r>`
	var v open
	if err := xml.Unmarshal([]byte(doc), &v); err != nil {
		t.Fatal(err)
	}
	writes(t, root[open](), v, doc)

	// Fields with prefixes are there to be written, and encoding/xml leaves them empty.
	type track struct {
		XSI      string     `xml:"xmlns:xsi,attr,omitempty"`
		Location string     `xml:"xsi:schemaLocation,attr,omitempty"`
		Attrs    []xml.Attr `xml:",any,attr"`
	}
	const located = `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="a b"/>`
	var read track
	if err := xml.Unmarshal([]byte(located), &read); err != nil {
		t.Fatal(err)
	}
	writes(t, root[track](), read, located)

	// This is how programs get prefixes out of encoding/xml.
	spelled := []xml.Attr{{Name: xml.Name{Local: "xmlns:p"}, Value: "urn:p"}, {}, {Name: xml.Name{Local: "p:a"}, Value: "1"}}
	writes(t, root[open](), open{spelled, "<p:b/>"}, `<r xmlns:p="urn:p" p:a="1"><p:b/></r>`)
}

func TestInnerXMLUsesThePrefixesOfOtherFields(t *testing.T) {
	type part struct {
		Markup string `xml:",innerxml"`
	}
	type book struct {
		P    string `xml:"xmlns:p,attr"`
		Part part   `xml:"part"`
	}
	both(t, root[book](), book{"urn:p", part{"<p:a p:b='1'/>"}}, `<r xmlns:p="urn:p"><part><p:a p:b='1'/></part></r>`)
	refusesToWrite(t, root[book](), book{Part: part{"<p:a/>"}}, x.ErrValue, "Namespace")

	// Here the declaration is read and written as a plain attribute.
	type sheet struct {
		P    string `xml:"p,attr"`
		Part part   `xml:"part"`
	}
	reads(t, root[sheet](), `<r xmlns:p="urn:p"/>`, sheet{P: "urn:p"})
}

func TestChildrenInheritTheNamespaceOfATag(t *testing.T) {
	type outer struct {
		P string      `xml:"xmlns:p,attr"`
		A holder[int] `xml:"urn:p a"`
	}
	both(t, root[outer](), outer{P: "urn:p"}, `<r xmlns:p="urn:p"><a xmlns="urn:p"><w>0</w></a></r>`)
	both(t, root[outer]().Namespace("q", "urn:p"), outer{}, `<r xmlns:q="urn:p"><q:a><w>0</w></q:a></r>`)
}
