package writing_test

import (
	"encoding/xml"
	"reflect"
	"testing"

	"github.com/xmlcomb/x"
)

const (
	workbook = `<book xmlns:mc="urn:mc" xmlns:v2="urn:v2" mc:Ignorable="v2"/>`
	schema   = `<s:schema xmlns:s="urn:s" xmlns="urn:t"><s:element type="Order"/></s:schema>`
)

func TestTreeKeepsItsDeclarations(t *testing.T) {
	for _, doc := range []string{
		workbook,
		schema,
		`<a xmlns:unused="urn:u"><b xmlns:p="urn:p"/><c xmlns:unused="urn:u"/></a>`,
		`<a xmlns:p="urn:p" xmlns="urn:d"><b xmlns="urn:d"><c xmlns=""/></b></a>`,
		`<p:a xmlns:p="urn:1"><p:b xmlns:p="urn:2" p:k="p:v">p:text</p:b><p:c/></p:a>`,
	} {
		rewrites(t, document, doc, doc)
		if first, second := read(t, document, doc), read(t, document, read(t, document, doc).String()); !reflect.DeepEqual(first, second) {
			t.Errorf("%s changes on the way", doc)
		}
	}
}

func TestSubtreeTakesAlongWhatItMayUse(t *testing.T) {
	for doc, want := range map[string]string{
		schema: `<s:element xmlns:s="urn:s" xmlns="urn:t" type="Order"/>`,
		`<r xmlns:v2="urn:v2" xmlns:v3="urn:v3" xmlns:u="urn:u"><a skip="v2 v3"/></r>`: `<a xmlns:v2="urn:v2" xmlns:v3="urn:v3" skip="v2 v3"/>`,
		`<r xmlns:p="urn:p" xmlns:q="urn:q"><a select="count(p:b[@q:c])"/></r>`:        `<a xmlns:p="urn:p" xmlns:q="urn:q" select="count(p:b[@q:c])"/>`,
		`<r xmlns:p="urn:p"><a>see p:b<c xmlns:p="urn:other"/></a></r>`:                `<a xmlns:p="urn:p">see p:b<c xmlns:p="urn:other"/></a>`,
		`<r xmlns:p="urn:p"><a><p:b/><p:b/></a></r>`:                                   `<a xmlns:p="urn:p"><p:b/><p:b/></a>`,
		`<s:r xmlns:s="urn:s" xmlns="urn:t"><s:a><s:b t="T"/><s:b t="U"/></s:a></s:r>`: `<s:a xmlns:s="urn:s" xmlns="urn:t"><s:b t="T"/><s:b t="U"/></s:a>`,
	} {
		n := read(t, document, doc).Child("*")
		writes(t, document, n, want)
		writes(t, document, read(t, x.Child("*", document), doc), want)
		if n.String() != want {
			t.Errorf("String gives %s, want %s", n, want)
		}
	}
}

func TestTreeLeavesOutWhatTheDescriptionDeclares(t *testing.T) {
	d := x.Child("r", x.Many(document)).Namespace("p", "urn:p")
	rewrites(t, d, `<r><p:a xmlns:p="urn:p"/><p:b xmlns:p="urn:other"/></r>`, `<r xmlns:p="urn:p"><p:a/><p:b xmlns:p="urn:other"/></r>`)
}

func TestRenamedNodeDropsTheBindingThatContradictsIt(t *testing.T) {
	n := read(t, document, `<p:a xmlns:p="urn:p" xmlns="urn:d"/>`)
	n.Name.Space = "urn:new"
	writes(t, document, n, `<a xmlns="urn:new" xmlns:p="urn:p"/>`)
}

func TestTreeUnderAPlainNameKeepsItsDefaultOrFails(t *testing.T) {
	plain := x.Child("schema", x.Child("element", x.Tree))
	refuses(t, plain, read(t, plain, schema), x.ErrValue, `name it "{urn:s}element"`)
	rewrites(t, x.Child("schema", x.Child("{urn:s}element", x.Tree)), schema, `<schema><s:element xmlns:s="urn:s" xmlns="urn:t" type="Order"/></schema>`)
}

func TestTreeWrittenByHand(t *testing.T) {
	n := read(t, document, `<o xmlns:p="urn:p"><a type="p:T"><p:b/></a></o>`).Child("a")
	handWrites(t, func(w *x.Writer) { x.Tree.Write(w, n) }, `<r xmlns:p="urn:p" type="p:T"><p:b/></r>`)
}

func TestOtherAttrsKeepsWhatItsValuesMayUse(t *testing.T) {
	book := x.Child("book", x.OtherAttrs)
	rewrites(t, book, workbook, `<book xmlns:v2="urn:v2" xmlns:ns2="urn:mc" ns2:Ignorable="v2"/>`)
	rewrites(t, book.Namespace("mc", "urn:mc").Namespace("v2", "urn:v2"), workbook, workbook)
	rewrites(t, x.Child("r", book), `<r xmlns:p="urn:p"><book a="p:x" b="p:y"/></r>`, `<r><book xmlns:p="urn:p" a="p:x" b="p:y"/></r>`)

	rewrites(t, x.Path("{urn:s}schema/{urn:s}element", x.OtherAttrs), schema,
		`<schema xmlns="urn:s"><ns1:element xmlns:ns1="urn:s" xmlns="urn:t" type="Order"/></schema>`)
	bound := x.Child("s:schema", x.Child("s:element", x.OtherAttrs)).Namespace("s", "urn:s")
	rewrites(t, bound, schema, `<s:schema xmlns:s="urn:s"><s:element xmlns="urn:t" type="Order"/></s:schema>`)
	rewrites(t, bound.Namespace("", "urn:t"), schema, `<s:schema xmlns:s="urn:s"><s:element xmlns="urn:t" type="Order"/></s:schema>`)

	// The description's own prefix means something else in the value.
	rewrites(t, x.Child("p:a", x.OtherAttrs).Namespace("p", "urn:1"), `<q:a xmlns:q="urn:1" xmlns:p="urn:2" k="p:v"/>`,
		`<ns1:a xmlns:ns1="urn:1" xmlns:p="urn:2" k="p:v"/>`)
}

func TestOtherAttrsRefusesBadDeclarations(t *testing.T) {
	d := x.Child("a", x.OtherAttrs)
	refuses(t, d, []xml.Attr{attr("xmlns", "p", "urn:1"), attr("xmlns", "p", "urn:2")}, x.ErrValue, "declared as both")
	refuses(t, d, []xml.Attr{attr("xmlns", "xml", "urn:1")}, x.ErrValue, "reserves")
	refuses(t, d, []xml.Attr{attr("xmlns", "a b", "urn:1")}, x.ErrValue, "not a prefix")
	refuses(t, d, []xml.Attr{attr("", "xmlns", "urn:1")}, x.ErrValue, "would not read back")
}

func TestAttributeListsOfEncodingXML(t *testing.T) {
	type record struct {
		XMLName xml.Name
		Attrs   []xml.Attr `xml:",any,attr"`
		Inner   string     `xml:",innerxml"`
	}
	d := x.Child("*", x.Auto[record]())
	for _, doc := range []string{
		`<a k="1" xmlns:p="urn:p" p:k="2" xmlns="urn:d"><p:b/></a>`,
		`<a p:k="2" xmlns:p="urn:p"/>`,
		schema,
	} {
		var v record
		if err := xml.Unmarshal([]byte(doc), &v); err != nil {
			t.Fatal(err)
		}
		writes(t, d, v, doc)
	}
	spelled := record{XMLName: xml.Name{Local: "a"}, Attrs: []xml.Attr{attr("", "xmlns:p", "urn:p"), attr("", "p:k", "v")}}
	writes(t, d, spelled, `<a xmlns:p="urn:p" p:k="v"/>`)
}

func TestInnerXMLAndTheScope(t *testing.T) {
	plain := x.Child("r", x.InnerXML)
	bound := plain.Namespace("f", "urn:f")
	writes(t, bound, `Hi <f:g>%s</f:g>`, `<r xmlns:f="urn:f">Hi <f:g>%s</f:g></r>`)
	const doc = `<r xmlns:f="urn:f">Hi <f:g k="f:v"/></r>`
	rewrites(t, bound, doc, doc)
	rewrites(t, bound, `<r xmlns:f="urn:other"><f:g/></r>`, `<r xmlns:f="urn:f"><f:g xmlns:f="urn:other"/></r>`)
	rewrites(t, x.Child("*", both(x.Name, x.InnerXML)), schema, `<schema><s:element xmlns:s="urn:s" xmlns="urn:t" type="Order"/></schema>`)
	rewrites(t, plain, `<r xmlns:v2="urn:v2"><a skip="v2"/></r>`, `<r><a xmlns:v2="urn:v2" skip="v2"/></r>`)
	handWrites(t, func(w *x.Writer) {
		w.Text("")
		w.Namespace("f", "urn:f")
		w.Text("Hi ")
		x.InnerXML.Write(w, "<f:g/>")
	}, `<r xmlns:f="urn:f">Hi <f:g/></r>`)
	handWrites(t, func(w *x.Writer) {
		w.Text("Hi ")
		w.Namespace("f", "urn:f")
		x.InnerXML.Write(w, "<f:g/>")
	}, `<r>Hi <f:g xmlns:f="urn:f"/></r>`)
}

func TestUndeclaredPrefixIsKept(t *testing.T) {
	const doc = `<kml gx:a="1"><gx:Tour gx:b="2">x</gx:Tour></kml>`
	check := func(write func(opts ...x.Option) ([]byte, error), bound func() ([]byte, error)) {
		t.Helper()
		if got, err := write(x.Lenient()); err != nil || string(got) != doc {
			t.Errorf("got %s, %v", got, err)
		}
		_, err := write()
		fails(t, err, x.ErrValue, "Namespace binds it, or Lenient() writes it as it is")
		if got, err := bound(); err != nil || string(got) != `<kml xmlns:gx="urn:gx"`+doc[len("<kml"):] {
			t.Errorf("got %s, %v", got, err)
		}
	}
	n := read(t, document, doc, x.Lenient())
	check(func(opts ...x.Option) ([]byte, error) { return document.Append(nil, n, opts...) },
		func() ([]byte, error) { return document.Namespace("gx", "urn:gx").Append(nil, n) })
	if n.String() != doc || n.Child("gx:Tour").Attr("gx:b") != "2" {
		t.Errorf("the node is %s", n)
	}

	parts := x.Child("kml", both(x.OtherAttrs, x.InnerXML))
	v := read(t, parts, doc, x.Lenient())
	check(func(opts ...x.Option) ([]byte, error) { return parts.Append(nil, v, opts...) },
		func() ([]byte, error) { return parts.Namespace("gx", "urn:gx").Append(nil, v) })

	described := x.Child("kml", both(x.Attr("gx:a", x.Int), x.Child("gx:Tour", both(x.Attr("gx:b", x.Int), x.String))))
	rewrites(t, described, doc, doc, x.Lenient())
}

func TestLenientNamesPassThrough(t *testing.T) {
	const doc = `<a:b:c x:y:z="1"><:d/></a:b:c>`
	rewrites(t, document, doc, doc, x.Lenient())
	refuses(t, document, read(t, document, doc, x.Lenient()), x.ErrValue, "not the name")
	refuses(t, document, x.Node{Name: xml.Name{Local: "a:b"}}, x.ErrValue, "not the name", x.Lenient())
}

// qualified is written by encoding/xml, in a namespace.
type qualified struct{ N int }

func (q qualified) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	start.Name.Space, start.Attr = "urn:d", []xml.Attr{attr("", "xmlns:p", "urn:p"), attr("", "p:z", "1")}
	return e.EncodeElement(struct{ N int }(q), start)
}

func TestMarshalXMLIntoAnOpenElement(t *testing.T) {
	writes(t, x.Child("r", x.Map("e", x.Attr("k", x.String), x.Auto[qualified]())), map[string]qualified{"a": {1}},
		`<r><e k="a" xmlns:p="urn:p" p:z="1"><N xmlns="urn:d">1</N></e></r>`)
}
