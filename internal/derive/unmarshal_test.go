package derive_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xmlcomb/x"
)

// located keeps the line of its start tag, as linters do.
type located struct {
	Line int
	Name xml.Name
	Text string
}

var errRefused = errors.New("refused")

func (l *located) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	l.Line, _ = d.InputPos()
	l.Name = start.Name
	if slices.Contains(start.Attr, xml.Attr{Name: xml.Name{Local: "bad"}}) {
		// This leaves the Decoder inside the element.
		return errRefused
	}
	var inside struct {
		Text  string `xml:",chardata"`
		Child struct {
			XMLName xml.Name
		} `xml:"child"`
	}
	err := d.DecodeElement(&inside, &start)
	l.Text = inside.Text + inside.Child.XMLName.Space
	return err
}

type locatedList struct {
	Items []located `xml:"i"`
}

func TestUnmarshalXMLKnowsItsLine(t *testing.T) {
	agree[locatedList](t, "<?xml version='1.0'?>\n\n<r>\n<i/><i>\n\n</i>\r\n<!--\n--><i\n>a</i>"+strings.Repeat("\n", 100_000)+"<i/></r>")

	i := xml.Name{Local: "i"}
	// The entity's line ends are not the document's.
	reads(t, root[locatedList](), "<!DOCTYPE r [<!ENTITY e '&#10;&#10;&#10;'>]><r>\n<i>&e;</i>\n<i/></r>", locatedList{[]located{{2, i, "\n\n\n"}, {3, i, ""}}})
}

func TestUnmarshalXMLInStreams(t *testing.T) {
	const records = 20_000
	var doc strings.Builder
	doc.WriteString("<r xmlns:p='urn:outer'>")
	for n := range records {
		bad := ""
		if n%5000 == 9 {
			bad = " bad=''"
		}
		fmt.Fprintf(&doc, "\n<p:i xmlns='urn:%d'%s>text<child/></p:i>", n/3, bad)
	}
	doc.WriteString("</r>")
	for _, workers := range []int{1, 3} {
		n := 0
		for got, err := range x.Path("r", x.Child("{*}i", x.Auto[located]())).Stream(strings.NewReader(doc.String()), x.Workers(workers)) {
			want := located{n + 2, xml.Name{Space: "urn:outer", Local: "i"}, fmt.Sprintf("texturn:%d", n/3)}
			if n%5000 == 9 != errors.Is(err, errRefused) || err == nil && got != want {
				t.Fatalf("%d workers: got %v, %v; want %v", workers, got, err, want)
			}
			n++
		}
		if n != records {
			t.Errorf("%d workers: got %d records", workers, n)
		}
	}
}

func TestUnmarshalXMLGetsWhatEncodingXMLCouldNotRead(t *testing.T) {
	expand := x.Expand(func(string) (string, bool) { return "<", true })
	for _, c := range []struct {
		doc, want string
		option    x.Option
	}{
		{"<r xmlns:p='urn:p'>&#55357;&#56832;<![CDATA[&#55357;]]><p:child/></r>", "😀&#55357;urn:p", x.Option{}},
		{"<?xml version='1.0' encoding='ISO-8859-1'?><r>\xe9</r>", "é", x.Option{}},
		{"<!DOCTYPE r [<!ATTLIST child xmlns CDATA 'urn:d'>]><r><child/></r>", "urn:d", x.Option{}},
		{"<r>&e;</r>", "&", x.Entities(map[string]string{"e": "&"})},
		{"<r>a & b&nbsp;<u:child/></r>", "a & b\u00a0u", x.Lenient()},
		{"<r>${v}</r>", "<", expand},
	} {
		got, err := root[located]().Decode(iotest.OneByteReader(strings.NewReader(c.doc)), c.option)
		if err != nil || got.Text != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.doc, got.Text, err, c.want)
		}
	}
	refuses(t, root[located](), "<r>\n<a></b></r>", x.ErrSyntax, "2:")
	refuses(t, x.Auto[located](), "<r/>", x.ErrDefinition, "put a Child around it")
}

func TestUnmarshalXMLAtACursor(t *testing.T) {
	c := x.NewCursor(strings.NewReader("<r>\n<i>a</i><i>b<child xmlns='urn:c'/></i></r>"))
	var got []string
	c.Child("r", func() {
		for range c.Children() {
			c.Peek()
			got = append(got, x.Auto[located]().Read(c).Text)
		}
	})
	if err := c.Close(); err != nil || !slices.Equal(got, []string{"a", "burn:c"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestUnmarshalXMLAttrGetsTheDocumentsName(t *testing.T) {
	type page struct {
		Lang wholeAttr `xml:"lang,attr"`
	}
	lang := xml.Attr{Name: xml.Name{Space: "http://www.w3.org/XML/1998/namespace", Local: "lang"}, Value: "en"}
	both(t, root[page](), page{wholeAttr{lang}}, `<r xml:lang="en"/>`)
}

func TestUnmarshalTextGoesOn(t *testing.T) {
	type list struct {
		W words  `xml:"w"`
		P *words `xml:"p"`
	}
	const doc = `<r><w>1</w><p>3</p><w>2</w><p>4</p></r>`
	reads(t, root[list](), doc, list{words{"1", "2"}, &words{"3", "4"}})

	// It starts afresh in a value that the caller may share.
	given := list{words{"old"}, &words{"old"}}
	v := given
	err := root[list]().DecodeInto(strings.NewReader(doc), &v)
	if got := fmt.Sprint(v.W, *v.P, given.W, *given.P); err != nil || got != "[1 2] [3 4] [old] [old]" {
		t.Errorf("got %s, %v", got, err)
	}
}

type (
	family struct {
		Name string `xml:"name,attr"`
		Kids []kid  `xml:"kid"`
	}
	kid struct {
		Parent *family `xml:"-"`
	}
)

func (f *family) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	type plain family
	err := d.DecodeElement((*plain)(f), &start)
	for i := range f.Kids {
		f.Kids[i].Parent = f
	}
	return err
}

func TestAMethodMayKeepItsReceiver(t *testing.T) {
	type street struct {
		Families []family `xml:"family"`
	}
	const members = `<family name="a"><kid/></family>`
	ways := map[string]func() (family, error){
		"the root": func() (family, error) { return x.Child("family", x.Auto[family]()).DecodeString(members) },
		"an item": func() (family, error) {
			s, err := root[street]().DecodeString("<r>" + strings.Repeat(members, 50) + "</r>")
			return s.Families[0], err
		},
		"a record": func() (first family, err error) {
			for first, err = range x.Path("r", x.Child("family", x.Auto[family]())).Stream(strings.NewReader("<r>" + members + "</r>")) {
				break
			}
			return first, err
		},
	}
	for way, read := range ways {
		first, err := read()
		if err != nil || first.Kids[0].Parent.Name != "a" {
			t.Fatalf("%s: got %+v, %v", way, first.Kids[0].Parent, err)
		}
		first.Kids[0].Parent.Kids = make([]kid, 3)
		if second, _ := read(); len(second.Kids) != 1 || len(first.Kids[0].Parent.Kids) != 3 {
			t.Errorf("%s: two documents share memory", way)
		}
	}
}
