package editing_test

import (
	"encoding/xml"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

func TestAlternatives(t *testing.T) {
	children := root(x.OneOf(x.As[any](x.Child("n", x.Int)), x.As[any](x.Child("s", x.String))))
	edits(t, children, "<r>\n «<n u='1'>1</n>¦<s>a</s>»\n</r>", to[any]("a"))
	edits(t, children, "<r><n u='1'>«1¦2»</n></r>", to[any](2))

	variants := root(x.OneOf(
		x.As[any](x.When("kind", "n", both(x.Attr("id", x.Int), x.Child("n", x.Int)))),
		x.As[any](x.When("kind", "s", both(x.Attr("id", x.Int), x.Child("s", x.String))))))
	edits(t, variants, `<r id='01' kind='«n¦s»' u='1'><u/>«<n>2</n>¦<s>a</s>»</r>`, to[any](two[int, string]{1, "a"}))
	edits(t, root(x.OneOf(x.As[any](x.Int), x.As[any](x.Bool))), `<r> «1¦true» </r>`, to[any](true))

	either := root(x.OneOf(x.As[any](x.Child("n", x.Int)), x.As[any](x.String)))
	edits(t, either, `<r>«<n>1</n>¦a»</r>`, to[any]("a"))
	edits(t, either, `<r>«a¦<n>1</n>»</r>`, to[any](1))
}

func TestMixedContent(t *testing.T) {
	mixed := root(x.Many(x.OneOf(x.As[any](x.String), x.As[any](x.Child("n", x.Int)))))
	edits(t, mixed, `<r>&#65; <n u="1">01</n> «b¦c»<!-- c --><n>2</n></r>`, func(l *[]any) { (*l)[2] = " c" })
	edits(t, mixed, `<r>a«<n>1</n>b¦»<n u="2">2</n>«¦c»</r>`, to([]any{"a", 2, "c"}))

	texts := root(both(x.Texts, x.Many(x.Child("n", x.Int))))
	edits(t, texts, `<r>&#65;<u/>b<n>1</n>«c¦d»«¦<n>2</n>e»</r>`, to(two[[]string, []int]{[]string{"Ab", "d", "e"}, []int{1, 2}}))
	edits(t, root(x.InnerText), `<r>H<sub>«2¦3»</sub>O</r>`, to("H3O"))
	edits(t, root(x.InnerXML), `<r a='1'>«<b>1</b>¦<i>2</i><!-- c -->»</r>`, to("<i>2</i><!-- c -->"))
}

func TestNamesAndOtherAttrs(t *testing.T) {
	edits(t, x.Child("*", x.Name), `<p:«a¦b» xmlns:p="urn:p" u='1'><u/></p:«a¦b»>`, to("b"))
	refuses(t, x.Child("*", x.Name), `<a/>`, to("a b='1'"), saying("not the name"))
	edits(t, root(both(x.Attr("id", x.Int), x.OtherAttrs)), `<r id='01' a='&#49;'« b='2'¦» c='«3¦4»'«¦ d='5'»/>`, func(v *two[int, []xml.Attr]) {
		v.B = []xml.Attr{v.B[0], {Name: xml.Name{Local: "c"}, Value: "4"}, {Name: xml.Name{Local: "d"}, Value: "5"}}
	})
	edits(t, root(x.OtherAttrs), `<r «a='1' b='2'¦b='2' a='1'»/>`, func(attrs *[]xml.Attr) { slices.Reverse(*attrs) })
}

func TestTrees(t *testing.T) {
	tree := x.Child("*", x.Tree)
	const head = "<?xml version='1.0'?>\n<!-- head -->\n"
	edits(t, tree, head+"<r xmlns:p='urn:p'>\n  <p:a k='&#49;' v='«1¦2»'><![CDATA[«x¦y»]]></p:a><!-- c -->\n</r>\n", func(n *x.Node) {
		n.Children[1].Attrs[1].Value, n.Children[1].Text = "2", "y"
	})
	edits(t, x.Tree, head+"<r><a>«1¦2»</a></r>\n", func(n *x.Node) { n.Children[0].Children[0].Text = "2" })
	edits(t, tree, "<r xmlns:p='urn:p'>\n  <a/>«¦\n  <p:b k='1'>t</p:b>»\n  <!-- c -->\n</r>", func(n *x.Node) {
		added := x.Node{Name: xml.Name{Space: "urn:p", Local: "b"}, Attrs: []xml.Attr{{Name: xml.Name{Local: "k"}, Value: "1"}}, Text: "t"}
		n.Children = slices.Insert(n.Children, 2, x.Node{Text: "\n  "}, added)
	})
	edits(t, tree, "<r>«\n  <a id='x'><!-- 1 --></a>¦»\n  <a k='«1¦2»' id='y'><!-- 2 --></a>\n</r>", func(n *x.Node) {
		n.Children = n.Children[2:]
		n.Children[1].Attrs[0].Value = "2"
	})
	edits(t, tree, "<r>«<a><!-- 1 --></a><b k='1'/>¦<b k='1'/><a><!-- 1 --></a>»</r>", func(n *x.Node) { slices.Reverse(n.Children) })
	edits(t, tree, "<«r¦s»><«a¦b» k='1'>t<!-- c --></«a¦b»></«r¦s»>", func(n *x.Node) { n.Name.Local, n.Children[0].Name.Local = "s", "b" })
	edits(t, root(x.Many(x.Child("*", x.Tree))), "<r>\n  <a>1<!-- c --></a>«\n  <b/>¦»\n  <c>«1¦2»<!-- c --></c>\n</r>", func(l *[]x.Node) {
		*l = slices.Delete(*l, 1, 2)
		(*l)[1].Text = "2"
	})
}

func TestCustom(t *testing.T) {
	d := root(x.Custom(func(c *x.Cursor) (v two[string, []int]) {
		v.A = c.Attr("a")
		v.B = x.Many(x.Child("n", x.Int)).Read(c)
		return v
	}, func(w *x.Writer, v two[string, []int]) {
		w.Attr("a", v.A)
		for _, n := range v.B {
			w.ChildText("n", strconv.Itoa(n))
		}
	}))
	edits(t, d, "<r u='1' a='«x¦y»'>\n  <n u='1'>01</n>\n  <n u='2'>02</n>«¦\n  <n>3</n>»\n  <u/>\n</r>", to(two[string, []int]{"y", []int{1, 2, 3}}))
	edits(t, d, "<r a=''><n u='1'>01</n><n u='2'> «2¦5» </n></r>", func(v *two[string, []int]) { v.B[1] = 5 })
}

type person struct {
	Name string
	Boss *person
}

func TestRefs(t *testing.T) {
	inside, define := x.Forward[*person]()
	define(x.Ref("id", "ref", x.Struct(func(p *person) x.Fields {
		return x.Fields{x.Attr("name", x.String).Into(&p.Name), x.Child("boss", inside).OrZero().Into(&p.Boss)}
	})))
	d := root(x.Many(x.Child("p", inside)))
	edits(t, d, `<r><p id="p1" name="«a¦z»" u="1"><boss ref="#p1"/></p><p ref="#p1"/></r>`, func(l *[]*person) { (*l)[1].Name = "z" })
	edits(t, d, `<r><p id="p1" name="a"><boss ref="#p«1¦2»"/></p><p name="b"«¦ id="p2"»/></r>`, func(l *[]*person) { (*l)[0].Boss = (*l)[1] })
	edits(t, d, `<r><p id="p1" name="a"/>«¦<p id="p2" name="b"><boss ref="p1"/></p>»</r>`, func(l *[]*person) { *l = append(*l, &person{"b", (*l)[0]}) })
	edits(t, d, `<r>«<p id="a" name="a"/>¦»<p name="b"><boss «ref="a"¦id="a" name="a"»/></p></r>`, func(l *[]*person) { *l = (*l)[1:] })
	refuses(t, d, `<r><p id="a" name="a" u="1"/><p name="b"><boss ref="a"/></p></r>`, func(l *[]*person) { *l = (*l)[1:] }, saying("1:4", `u="1"`))
}

type shout string

func (s shout) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return e.EncodeElement(strings.ToUpper(string(s)), start)
}

func TestAuto(t *testing.T) {
	type server struct {
		HostName string
		Port     int
		Alias    []string
		Env      map[string]string
	}
	edits(t, root(x.Auto[server]()), "<r host-name='«a¦b»'>\n  <alias>x</alias>«¦\n  <alias>y</alias>»\n  <env><entry key='k' u='1'>«1¦2»</entry></env>\n</r>",
		func(s *server) { s.HostName, s.Alias, s.Env["k"] = "b", append(s.Alias, "y"), "2" })

	type item struct {
		XMLName xml.Name `xml:"item"`
		ID      int      `xml:"id,attr"`
		Note    string   `xml:",comment"`
	}
	type feed struct {
		Title string `xml:"head>title"`
		Owner struct {
			Name string `xml:"name"`
			Mail string `xml:"mail,omitempty"`
		} `xml:"owner"`
		Items []item `xml:"item"`
		Raw   string `xml:",innerxml"`
	}
	tagged := root(x.Auto[feed]())
	edits(t, tagged, `<r><head><title>a</title><u/><title>«b¦c»</title></head></r>`, func(f *feed) { f.Title = "c" })
	edits(t, tagged, `<r><owner><name>«a¦b»</name></owner><owner><mail>m</mail></owner></r>`, func(f *feed) { f.Owner.Name = "b" })
	edits(t, tagged, `<r><item id="1"><!--«a¦b»--></item>«¦<item id="2"/>»</r>`, func(f *feed) {
		f.Items[0].Note = "b"
		f.Items = append(f.Items, item{ID: 2})
	})

	type loud struct {
		Word  shout `xml:"word"`
		Count int   `xml:"count"`
	}
	edits(t, x.Child("*", x.Auto[loud]()), `<any><count u="1">«01¦2»</count><word>quiet</word></any>`, func(l *loud) { l.Count = 2 })
	edits(t, root(x.Auto[loud]()), `<r><count>01</count><word u="1">«quiet¦LOUD»</word></r>`, func(l *loud) { l.Word = "LOUD" })
}

func TestNewTreesKeepTheirOwnWhiteSpace(t *testing.T) {
	trees := root(x.Many(x.Child("w", x.Child("*", x.Tree))))
	for _, markup := range []string{"<a><b/></a>", "<a>\n\t<b/>\n</a>"} {
		n, err := x.Child("*", x.Tree).DecodeString(markup)
		if err != nil {
			t.Fatal(err)
		}
		edits(t, trees, "<r>\n  <w>\n    <c/>\n  </w>«¦\n  <w>\n    "+markup+"\n  </w>»\n</r>", func(l *[]x.Node) { *l = append(*l, n) })
	}
}
