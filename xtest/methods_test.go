package xtest_test

import (
	"encoding/xml"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/xmlcomb/x"
	"github.com/xmlcomb/x/xtest"
)

// stamped writes itself, and is read by its fields.
type stamped struct {
	N    int `xml:"n,attr"`
	Note string
}

func (s stamped) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	type plain stamped
	return e.EncodeElement(plain(s), start)
}

type forgetful stamped

func (f forgetful) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return e.EncodeElement(stamped{Note: f.Note}, start)
}

type octal int64

func (o *octal) UnmarshalXMLAttr(a xml.Attr) error {
	n, err := strconv.ParseInt(a.Value, 8, 64)
	*o = octal(n)
	return err
}

func (o octal) MarshalXMLAttr(name xml.Name) (xml.Attr, error) {
	return xml.Attr{Name: name, Value: strconv.FormatInt(int64(o), 8)}, nil
}

func TestAutoWithMethods(t *testing.T) {
	type file struct {
		Mode    octal      `xml:"mode,attr"`
		Others  []xml.Attr `xml:",any,attr"`
		Stamped []stamped  `xml:"stamped"`
	}
	d := x.Child("file", x.Auto[file]())
	wantReport(t, func(t testing.TB) { xtest.RoundTrip(t, d) }, "file.Mode", "*rapid.Generator[xtest_test.octal]")
	passes(t, "supplied", d, xtest.Use(rapid.Map(rapid.Int64(), func(n int64) octal { return octal(n) })))
	catches(t, "a method that forgets a field", x.Child("f", x.Auto[forgetful]()), `<f n="0">`)

	type declaring struct {
		Space  string  `xml:"xmlns,attr,omitempty"`
		Prefix *string `xml:"xmlns:p,attr"`
		N      int     `xml:"n"`
	}
	passes(t, "declarations", x.Child("r", x.Auto[declaring]()))
}
