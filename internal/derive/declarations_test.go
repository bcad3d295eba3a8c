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
