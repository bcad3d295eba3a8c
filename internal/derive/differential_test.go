package derive_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/xmlcomb/x"
)

var (
	// exactly tells a nil list from an empty one.
	exactly  = cmp.Options{cmpopts.EquateComparable(netip.Addr{}), cmpopts.EquateNaNs()}
	equality = cmp.Options{cmpopts.EquateEmpty(), exactly}
)

// agree holds Auto to encoding/xml: both read each document as the same value, or both refuse
// it, and both write that value with the same meaning.
func agree[T any](t *testing.T, docs ...string) {
	t.Helper()
	for _, doc := range docs {
		var want T
		wantErr := xml.Unmarshal([]byte(doc), &want)
		d := x.Child("r", x.Auto[T]())
		got, err := d.DecodeString(doc)
		if (err != nil) != (wantErr != nil) {
			t.Errorf("%s: Auto says %v, encoding/xml says %v", doc, err, wantErr)
		}
		if err != nil || wantErr != nil {
			continue
		}
		if diff := cmp.Diff(want, got, equality); diff != "" {
			t.Errorf("reading %s (-encoding/xml +Auto):\n%s", doc, diff)
		}

		var theirs bytes.Buffer
		start := xml.StartElement{Name: xml.Name{Local: "r"}}
		if err := xml.NewEncoder(&theirs).EncodeElement(&want, start); err != nil {
			t.Fatal(err)
		}
		ours, err := d.Append(nil, want)
		if err != nil {
			t.Errorf("writing %s: %v", doc, err)
		} else if !slices.Equal(meaning(t, ours), meaning(t, theirs.Bytes())) {
			t.Errorf("writing %s:\n        Auto %s\nencoding/xml %s", doc, ours, theirs.Bytes())
		}
	}
}

// meaning lists a document's tokens, less how they are spelled.
func meaning(t *testing.T, doc []byte) (tokens []string) {
	t.Helper()
	for d := xml.NewDecoder(bytes.NewReader(doc)); ; {
		token, err := d.Token()
		if err == io.EOF {
			return tokens
		} else if err != nil {
			t.Fatalf("%s: %v", doc, err)
		}
		if start, ok := token.(xml.StartElement); ok {
			start.Attr = slices.DeleteFunc(start.Attr, isDeclaration)
			token = start
		}
		tokens = append(tokens, fmt.Sprintf("%T%q", token, token))
	}
}

func TestScalars(t *testing.T) {
	agree[struct {
		S string        `xml:"s"`
		I int8          `xml:"i"`
		U uint16        `xml:"u"`
		F float32       `xml:"f"`
		B bool          `xml:"b"`
		Y []byte        `xml:"y"`
		T time.Time     `xml:"t"`
		D time.Duration `xml:"d"`
		P *int          `xml:"p"`
		N string        `xml:"-"`
	}](t, `<r/>`, `<r><s/><i/><u/><f/><b/><y/><p/></r>`, `<r><i>128</i></r>`, `<r><b>yes</b></r>`, `<r><S>x</S><N>x</N></r>`,
		`<r><s> a&amp;<![CDATA[<]]> </s><i> -5 </i><u>7</u><f>1.5</f><b>T</b><y>é</y><t>2020-01-02T03:04:05.6+01:00</t><d>15</d><p>0</p></r>`,
		`<r><s>a</s><p>1</p><s>b</s><p>2</p></r>`)
}

func TestAttributesAndOmitEmpty(t *testing.T) {
	agree[struct {
		A  string    `xml:"a,attr"`
		B  int       `xml:",attr"`
		C  *bool     `xml:"c,attr"`
		D  string    `xml:"d,attr,omitempty"`
		L  []int     `xml:"l,attr"`
		W  xml.Attr  `xml:"w,attr"`
		E  int       `xml:"e,omitempty"`
		F  *int      `xml:",omitempty"`
		At time.Time `xml:"at,omitempty"`
	}](t, `<r/>`, `<r a="x" B="2" c="false" d="y" l="3" w="z"><e>1</e><F>0</F></r>`, `<r B="" d=""><e>0</e></r>`, `<r B="x"/>`, `<r l="x"/>`)
}

func TestPathsAndLists(t *testing.T) {
	type item struct {
		N []int  `xml:"n"`
		S string `xml:"s"`
	}
	agree[struct {
		B    string   `xml:"a>b"`
		C    []string `xml:"a>c"`
		D    *item    `xml:"a>x>d"`
		Own  int      `xml:">v"`
		List []*item  `xml:"item"`
		Ptr  *[]int   `xml:"p"`
		One  item     `xml:"one"`
	}](t, `<r/>`, `<r><a><c>1</c><b>x</b></a><a><c/><x><d><n>1</n></d><d><n>2</n></d></x></a><Own><v>3</v></Own></r>`,
		`<r><item/><p>1</p><item><s>a</s></item><p>2</p><one><n>1</n><s>a</s></one><one><n>2</n></one></r>`)
}

func TestTextMarkupAndComments(t *testing.T) {
	docs := []string{`<r/>`, `<r>12</r>`, `<r> a<!--c--><b x='1'>1</b>&lt;<![CDATA[&]]><!--d--><u/></r>`}
	agree[struct {
		Text    string `xml:",chardata"`
		B       int    `xml:"b"`
		Comment string `xml:",comment"`
	}](t, docs...)
	agree[struct {
		Comment []byte `xml:",comment"`
		Text    []byte `xml:",cdata"`
	}](t, docs...)
	agree[struct {
		N int `xml:",chardata"`
	}](t, docs...)
	agree[struct {
		S *string `xml:",chardata"`
	}](t, docs...)
	agree[struct {
		Raw string `xml:",innerxml"`
	}](t, docs...)
	agree[struct {
		B   int    `xml:"b"`
		Raw []byte `xml:",innerxml"`
	}](t, docs...)
}

type anyElement struct {
	XMLName xml.Name
	Attrs   []xml.Attr   `xml:",any,attr"`
	Text    string       `xml:",chardata"`
	Rest    []anyElement `xml:",any"`
}

func TestAny(t *testing.T) {
	docs := []string{`<r/>`, `<r id="1" o="2" p="3"><a>1</a><b k="v">2<c/></b><d>3</d></r>`}
	agree[struct {
		ID    int          `xml:"id,attr"`
		Attrs []xml.Attr   `xml:",any,attr"`
		A     int          `xml:"a"`
		Rest  []anyElement `xml:",any"`
	}](t, docs...)
	agree[struct {
		Attr xml.Attr    `xml:",any,attr"`
		Last *anyElement `xml:",any"`
	}](t, `<r/>`, `<r a="1" b="2"><a>1</a><b>2</b></r>`)
	agree[struct {
		Rest []int `xml:",any"`
	}](t, `<r><a>1</a><b>2</b></r>`)
}

func TestNamespacesAndXMLName(t *testing.T) {
	type fixed struct {
		XMLName xml.Name `xml:"urn:f f"`
		V       int      `xml:"v"`
	}
	type bare struct {
		XMLName struct{} `xml:"bare"`
	}
	type free struct{ XMLName xml.Name }
	agree[struct {
		Lang  string `xml:"http://www.w3.org/XML/1998/namespace lang,attr,omitempty"`
		K     string `xml:"urn:a k,attr"`
		A     string `xml:"urn:a t"`
		B     string `xml:"urn:b t"`
		Any   string `xml:"u"`
		Fixed *fixed `xml:"f"`
		Bare  []bare `xml:",omitempty"`
		Free  []free `xml:"free"`
		Plain int
	}](t, `<r/>`, `<r><f/></r>`, `<r xmlns:a="urn:a" xml:lang="en" a:k="1" k="2"><a:t>1</a:t><t xmlns="urn:b">2</t><t>3</t><a:u>4</a:u>
		<f xmlns="urn:f"><v>1</v></f><free/><a:free/><a:Plain>5</a:Plain></r>`)
	agree[struct {
		XMLName xml.Name `xml:"other"`
	}](t, `<r/>`)
}

func TestEmbedding(t *testing.T) {
	type Base struct {
		ID     int    `xml:"id,attr"`
		Hidden string `xml:"name"`
		Deep   string `xml:"deep"`
	}
	type Extra struct {
		Note string `xml:"note"`
	}
	type Count int
	agree[struct {
		Base
		*Extra
		Count
		Name string `xml:"name"`
	}](t, `<r/>`, `<r id="1"><name>n</name><deep>d</deep><note/><Count>2</Count></r>`)
}

// pairs has a child for each entry, by the element interfaces.
type pairs map[string]string

func (p *pairs) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	*p = pairs{}
	for {
		token, err := d.Token()
		if err != nil || token == start.End() {
			return err
		}
		if child, ok := token.(xml.StartElement); ok {
			var v struct {
				Raw string `xml:",innerxml"`
			}
			if err := d.DecodeElement(&v, &child); err != nil {
				return err
			}
			(*p)[child.Name.Local] = v.Raw
		}
	}
}

func (p pairs) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	if len(p) == 0 {
		return nil
	}
	return e.EncodeElement(struct {
		N int    `xml:"urn:n n,attr"`
		C string `xml:",comment"`
		A string `xml:"urn:a a"`
		T string `xml:",cdata"`
	}{len(p), "c", p["a"], "<"}, start)
}

type readsOnly struct{ N int }

func (r *readsOnly) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	return d.DecodeElement(&r.N, &start)
}

type writesTwice struct {
	N int `xml:"n"`
}

func (w *writesTwice) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return e.EncodeElement([]int{w.N, w.N}, start)
}

type hexAttr int64

func (h *hexAttr) UnmarshalXMLAttr(a xml.Attr) error {
	n, err := strconv.ParseInt(a.Value, 16, 64)
	*h = hexAttr(n)
	return err
}

func (h hexAttr) MarshalXMLAttr(name xml.Name) (xml.Attr, error) {
	if h == 0 {
		return xml.Attr{}, nil
	}
	return xml.Attr{Name: name, Value: strconv.FormatInt(int64(h), 16)}, nil
}

type length int

func (l *length) UnmarshalText(text []byte) error { *l = length(len(text)); return nil }

type shout string

func (s shout) MarshalText() ([]byte, error) { return []byte(strings.ToUpper(string(s))), nil }

func TestMarshalers(t *testing.T) {
	agree[struct {
		H  hexAttr       `xml:"h,attr"`
		HP *hexAttr      `xml:"hp,attr,omitempty"`
		IP netip.Addr    `xml:"ip,attr"`
		P  pairs         `xml:"p"`
		R  *readsOnly    `xml:"ro"`
		W  []writesTwice `xml:"w"`
		L  length        `xml:"l"`
		S  shout         `xml:"s"`
	}](t, `<r/>`, `<r h="zz"/>`, `<r><ro>x</ro></r>`, `<r ip="1"/>`, `<r><p xmlns="urn:p"><a>1</a></p></r>`,
		`<r h="ff" hp="10" ip="::1"><p><a>1<i/></a><b>2</b></p><ro>4</ro><w><n>5</n></w><l> ab </l><s>hi</s></r>`)
	agree[readsOnly](t, `<r>1</r>`)
}
