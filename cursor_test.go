package x_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xmlcomb/x"
)

// rowWalk is a cursor and a record of what it has seen.
type rowWalk struct {
	*x.Cursor
	seen []string
}

func (c *rowWalk) see(values ...any) {
	for _, v := range values {
		c.seen = append(c.seen, fmt.Sprint(v))
	}
}

// rowWalks runs walk inside the root <r>. want is what it sees and then any error's rowBrief, joined by "|".
func rowWalks(t *testing.T, doc, want string, walk func(*rowWalk), opts ...x.Option) {
	t.Helper()
	defer rowSurvive(t)
	for source, r := range rowReaders(doc) {
		c := &rowWalk{Cursor: x.NewCursor(r, opts...)}
		c.Child("r", func() { walk(c) })
		err := c.Close()
		if err != nil {
			c.see(rowBrief(err))
		}
		if got := strings.Join(c.seen, "|"); got != want {
			t.Errorf("%s from %s\n got %s\nwant %s\n%v", doc, source, got, want, err)
			return
		}
	}
}

func rowReadAllText(c *x.Cursor) string {
	text, err := io.ReadAll(c.TextReader())
	c.Fail(err)
	return string(text)
}

func TestCursorChild(t *testing.T) {
	two := func(c *rowWalk) { c.see(c.ChildText("a"), c.ChildText("b")) }
	rowWalks(t, "<r>\n <a>1</a><!-- c --> <b> 2&amp;</b><?pi?>\n</r>", "1| 2&", two)
	rowWalks(t, `<p:r xmlns:p="urn:p"><p:a k="unread"/><b/></p:r>`, "|", two)
	rowWalks(t, `<r><b>2</b><a>1</a></r>`, "||missing /r", two)
	rowWalks(t, `<r><a>1</a></r>`, "1||missing /r", two)
	rowWalks(t, `<r><a>1</a><b>2</b><c/></r>`, "1|2|unexpected /r/c", two)
	rowWalks(t, `<r><a>1</a><b>2</b>text</r>`, "1|2|unexpected /r", two)
	rowWalks(t, `<r><a>1</a>text<b>2</b></r>`, "1||unexpected /r", two)
	rowWalks(t, `<r><a>H<sub>2</sub></a></r>`, "||unexpected /r/a/sub", two)
	rowWalks(t, `<q/>`, "unexpected /q", two)
	rowWalks(t, `<r><a>1</a><b>2</b></r>junk`, "1|2|syntax ", two)
	rowWalks(t, `<r><a k="">1</a><b>2</b></r>`, "||unexpected /r/a/@k", two, x.RejectUnknown())

	optional := func(c *rowWalk) {
		c.see(c.OptionalChild("a", func() { c.see(c.Text()) }), c.OptionalChild("{urn:p}b", nil))
	}
	rowWalks(t, `<r/>`, "false|false", optional)
	rowWalks(t, `<r><a>1</a></r>`, "1|true|false", optional)
	rowWalks(t, `<r> <b xmlns="urn:p"/> </r>`, "false|true", optional)
	rowWalks(t, `<r><b/></r>`, "false|false|unexpected /r/b", optional)
	rowWalks(t, `<r/>`, "definition /r", func(c *rowWalk) { c.Child("a b", nil) })
}

func TestCursorLoops(t *testing.T) {
	const doc = `<r><a>1</a> <b>2</b><z><a>9</a></z><a>3</a></r>`
	rowWalks(t, doc, "a|1|b|2|{ z}|true", func(c *rowWalk) {
		for name := range c.Children("a", "b") {
			c.see(name.Local, c.Text())
		}
		c.see(c.Peek())
		c.Skip()
	})
	rowWalks(t, doc, "/r/a[1]|/r/b[2]|/r/z[3]|/r/a[4]|{ }|false", func(c *rowWalk) {
		for range c.Children() {
			c.see(c.Path())
			c.Skip()
		}
		c.see(c.Peek())
	})
	find := func(c *rowWalk) {
		for range c.Find("a") {
			c.see(c.Text())
		}
	}
	rowWalks(t, doc, "1|3", find)
	rowWalks(t, `<r>text<a>1</a>text</r>`, "1", find)
	rowWalks(t, `<r><z>&</z><a>1</a></r>`, "syntax /r/z", find)
	rowWalks(t, doc, "2|3", func(c *rowWalk) {
		for range c.Children() {
			break
		}
		c.see(c.ChildText("b"))
		for range c.Find("z") {
			break
		}
		c.see(c.ChildText("a"))
	})
	rowWalks(t, `<r><p><q><a/><a/></q><q/></p><b>1</b></r>`, "1", func(c *rowWalk) {
	outer:
		for range c.Children("p") {
			for range c.Children("q") {
				break outer
			}
		}
		c.see(c.ChildText("b"))
	})
	rowWalks(t, doc, "a|unexpected /r/a[1]", func(c *rowWalk) {
		for name := range c.Children() {
			c.see(name.Local)
		}
	})
	rowWalks(t, `<r><p:a xmlns:p="urn:p"/></r>`, "{urn:p a}|true|{urn:p a}|true|{urn:p a}", func(c *rowWalk) {
		c.see(c.Peek())
		c.see(c.Peek())
		for name := range c.Children("p:a") {
			c.see(name)
		}
	})
}

func TestCursorAttributesAndText(t *testing.T) {
	long := `<r k="1&amp;" xmlns:p="urn:p" p:k="2"><a k="3" xmlns:p="urn:other">` + strings.Repeat("<z/>", 20000) + `</a></r>`
	rowWalks(t, long, "3|1&|2|true||false||missing /r", func(c *rowWalk) {
		c.Child("a", func() { c.Skip(); c.see(c.Attr("k")) })
		c.see(c.Attr("k"))
		c.see(c.LookupAttr("{urn:p}k"))
		c.see(c.LookupAttr("j"))
		c.see(c.Attr("j"))
	})
	rowWalks(t, `<r k="1"><a k="2"/></r>`, "{ a}|true|1", func(c *rowWalk) { c.see(c.Peek()); c.see(c.Attr("k")); c.Skip() })
	for _, text := range []func(*x.Cursor) string{(*x.Cursor).Text, rowReadAllText} {
		rowWalks(t, `<r>H<!-- -->&amp;<![CDATA[<]]><sub>2</sub> O</r>`, "H&<|2| O|", func(c *rowWalk) {
			c.see(text(c.Cursor), c.ChildText("sub"), text(c.Cursor), text(c.Cursor))
		})
		rowWalks(t, `<r> a <b/></r>`, "false|{ b}|true| a |", func(c *rowWalk) {
			c.see(c.OptionalChild("z", nil))
			c.see(c.Peek())
			c.see(text(c.Cursor), c.ChildText("b"))
		})
	}
	rowWalks(t, "<r>\n é<a/></r>", "1|1|2|3", func(c *rowWalk) {
		c.Text()
		c.see(c.Position())
		c.Child("a", func() { c.see(c.Position()) })
	})
	rowWalks(t, `<r>é&amp;<![CDATA[text]]></r>`, "<nil>", func(c *rowWalk) { c.see(iotest.TestReader(c.TextReader(), []byte("é&text"))) })
	rowWalks(t, `<r>text</r>`, "2|<nil>|unexpected /r", func(c *rowWalk) { c.see(io.ReadFull(c.TextReader(), make([]byte, 2))) })
	rowWalks(t, `<r>text`, "true|syntax /r", func(c *rowWalk) {
		_, err := io.ReadAll(c.TextReader())
		c.see(errors.Is(err, io.ErrUnexpectedEOF))
	})
}

func TestCursorTextReaderHoldsNothing(t *testing.T) {
	const piece, pieces = 64 << 10, 128
	for _, markup := range [][2]string{{"<r>", "</r>"}, {"<r><![CDATA[", "]]></r>"}} {
		before := rowLiveHeap()
		c := x.NewCursor(rowRepeated(markup[0], strings.Repeat("a", piece), pieces, markup[1]), x.Limit(x.Limits{Value: 100}))
		c.Child("r", func() {
			n, err := io.Copy(io.Discard, c.TextReader())
			if grown := rowLiveHeap() - before; n != piece*pieces || err != nil || grown > 1<<20 {
				t.Errorf("read %d bytes and holds %d: %v", n, grown, err)
			}
		})
		rowEqual(t, c.Close(), nil)
	}
}

func TestCursorFirstErrorSticks(t *testing.T) {
	c := x.NewCursor(strings.NewReader("<r k='v'>\n<a>1</a></r>"))
	called := func() { t.Error("a failed cursor goes on") }
	exercise := func() {
		c.Child("a", called)
		for range c.Children() {
			called()
		}
		for range c.Find() {
			called()
		}
		for range rowA.Each(c) {
			called()
		}
		c.Skip()
		c.Fail(io.ErrClosedPipe)
		_, peeked := c.Peek()
		token, err := c.Token()
		got := fmt.Sprint(c.OptionalChild("a", called), peeked, token, rowA.Read(c), c.Attr("k")+c.Text()+c.ChildText("a")+rowReadAllText(c))
		rowEqual(t, got, "false false <nil> 0")
		_ = rowKind(t, err, errRowOwn)
	}
	c.Child("r", func() {
		c.Fail(nil)
		rowEqual(t, c.Err(), nil)
		c.Fail(errRowOwn)
		exercise()
	})
	for _, err := range []error{c.Err(), c.Close(), c.Close(), c.Err()} {
		rowEqual(t, rowKind(t, err, errRowOwn).Error(), "1:1: /r: "+errRowOwn.Error())
	}
	exercise()
	_ = rowKind(t, x.NewCursor(strings.NewReader(`<r/>`)).Close(), x.ErrUnexpected)
	_ = rowKind(t, x.NewCursor(iotest.ErrReader(errRowOwn)).Close(), errRowOwn)
}

func TestCursorReadAndEach(t *testing.T) {
	const doc = `<r k="7"><a>1</a><a>2</a><a>3</a><b>4</b><a>5</a></r>`
	rowWalks(t, doc, "1|[2 3]|[]|<nil>|8|4|7|5", func(c *rowWalk) {
		c.see(rowA.Read(c.Cursor), x.Many(rowA).Read(c.Cursor), x.Many(rowA).Read(c.Cursor), x.Optional(rowA).Read(c.Cursor), rowA.Default(8).Read(c.Cursor))
		c.see(rowB.Read(c.Cursor), x.Attr("k", x.Int).Read(c.Cursor), rowA.Read(c.Cursor))
	})
	rowWalks(t, doc, "1|2|3|4|5", func(c *rowWalk) {
		for v := range rowA.Each(c.Cursor) {
			c.see(v, c.Attr("k")[1:]+c.ChildText("a"))
			break
		}
		for v := range rowA.Each(c.Cursor) {
			c.see(v)
		}
		for v := range x.OneOf(rowA, rowB).Each(c.Cursor) {
			c.see(v)
		}
	})
	rowWalks(t, doc, "1|{[2 3 5] 7}", func(c *rowWalk) {
		c.see(rowA.Read(c.Cursor), rowStruct(x.Many(rowA), x.Attr("k", x.Int)).Read(c.Cursor))
	})
	rowWalks(t, doc, "[1 2]|{3 4}|5", func(c *rowWalk) {
		c.see(x.ManyN(rowA, 0, 2).Read(c.Cursor), rowSequence(rowA, rowB).Read(c.Cursor), rowA.Read(c.Cursor))
	})
	rowWalks(t, doc, "0|missing /r", func(c *rowWalk) { c.see(rowB.Read(c.Cursor)) })
	rowWalks(t, doc, "1|unexpected /r/a", func(c *rowWalk) { c.see(rowA.Read(c.Cursor)) })
	rowWalks(t, doc, "0|unexpected /r/a", func(c *rowWalk) { c.see(x.Int.Read(c.Cursor)) })
	rowWalks(t, `<r><a/> 12 </r>`, "|12", func(c *rowWalk) { c.see(c.ChildText("a"), x.Int.Read(c.Cursor)) })
	rowWalks(t, `<r><a/>x<b k="v">y</b></r>`, `|x<b k="v">y</b>`, func(c *rowWalk) { c.see(c.ChildText("a"), x.InnerXML.Read(c.Cursor)) })
	rowWalks(t, `<r><p><a>1</a><a>2</a></p><b>3</b></r>`, "1|2|3", func(c *rowWalk) {
		for v := range x.Path("p", rowA).Each(c.Cursor) {
			c.see(v)
		}
		c.see(rowB.Read(c.Cursor))
	})
	rowWalks(t, `<r><a>1</a><a>x</a><a>3</a></r>`, "1|value /r/a[2]", func(c *rowWalk) {
		for v := range rowA.Each(c.Cursor) {
			c.see(v)
		}
	})
	rowWalks(t, `<r><person id="1"><name>n</name><z/></person><person id="2"><name>m</name></person></r>`, "person|n|person|m", func(c *rowWalk) {
		for range c.Children("person") {
			c.see(x.Name.Read(c.Cursor), rowPersonInside.Read(c.Cursor).Name)
		}
	})
	rowWalks(t, `<r><a>1</a><b>2</b><a>3</a><b>4</b><z>5</z></r>`, "{1 2}|{3 4}|5", func(c *rowWalk) {
		for v := range rowSequence(rowA, rowB).Each(c.Cursor) {
			c.see(v)
		}
		c.see(c.ChildText("z"))
	})

	c := x.NewCursor(strings.NewReader(doc))
	rowEqual(t, slices.Collect(x.Path("r", rowA).Each(c)), []int{1, 2, 3, 5})
	rowEqual(t, c.Close(), nil)
	c = x.NewCursor(strings.NewReader(`<a>1</a><b>2</b>`), x.Fragment())
	rowEqual(t, rowOf(rowA.Read(c), rowB.Read(c)), rowOf(1, 2))
	rowEqual(t, c.Close(), nil)
}

func rowTokens(r xml.TokenReader) (tokens []xml.Token, err error) {
	for {
		token, err := r.Token()
		if err != nil {
			return tokens, err
		}
		tokens = append(tokens, xml.CopyToken(token))
	}
}

func TestCursorToken(t *testing.T) {
	const doc = `<!-- top --><r xmlns="urn:r" xmlns:p="urn:p" p:k="1" xml:lang="en">a&amp;b<!-- c --><?pi data?><p:a id="2">x</p:a> <n xmlns=""/></r>`
	want, _ := rowTokens(xml.NewDecoder(strings.NewReader(doc)))
	for _, wrap := range []func(*x.Cursor) xml.TokenReader{
		func(c *x.Cursor) xml.TokenReader { return c }, func(c *x.Cursor) xml.TokenReader { return xml.NewTokenDecoder(c) },
	} {
		for _, r := range rowReaders(doc) {
			c := x.NewCursor(r)
			got, err := rowTokens(wrap(c))
			rowEqual(t, got, want)
			rowEqual(t, err == io.EOF, true) //nolint:errorlint // a TokenReader ends with io.EOF itself
			rowEqual(t, c.Close(), nil)
		}
		_, err := rowTokens(wrap(x.NewCursor(strings.NewReader(`<r><a></r>`))))
		_ = rowKind(t, err, x.ErrSyntax)
	}

	type tagged struct {
		K int    `xml:"urn:p k,attr"`
		A string `xml:"urn:p a"`
	}
	var v tagged
	rowEqual(t, xml.NewTokenDecoder(x.NewCursor(strings.NewReader(doc))).Decode(&v), nil)
	rowEqual(t, v, tagged{1, "x"})
	rowWalks(t, `<r xmlns:p="urn:p"><v p:k="1"><p:a>x</p:a></v><b>2</b></r>`, "<nil>|{1 x}|2|<nil>|EOF", func(c *rowWalk) {
		var v tagged
		c.see(xml.NewTokenDecoder(c).Decode(&v))
		c.see(v, c.ChildText("b"))
		c.see(c.Token())
	})
	rowWalks(t, `<r><p k="1"><a>2</a></p></r>`, "1|2|{{ p}}|<nil>", func(c *rowWalk) {
		_, _ = c.Token()
		c.see(c.Attr("k"), rowA.Read(c.Cursor))
		c.see(c.Token())
	})
}

func TestCursorInCustom(t *testing.T) {
	inside := x.Custom(
		func(c *x.Cursor) rowPair[string, int] { return rowOf(c.Attr("k"), rowA.Read(c)) },
		func(w *x.Writer, v rowPair[string, int]) { w.Attr("k", v.A); rowA.Write(w, v.B) })
	d := rowRoot(x.Many(x.Child("c", inside)), rowB)
	want := rowOf([]rowPair[string, int]{{"<", 1}, {"", 2}}, 3)
	rowSpells(t, d, `<r><c k="&lt;"><a>1</a></c><c k=""><a>2</a></c><b>3</b></r>`, want)
	const more = `<r><c k="&lt;"><a>1</a><b>9</b></c><c k=""><a>2</a>text</c><b>3</b></r>`
	rowReads(t, d, more, want)
	rowRefuses(t, d, more, x.ErrUnexpected, x.RejectUnknown())
	rowEqual(t, rowRefuses(t, d, `<r><c k=""><a>x</a></c><b>3</b></r>`, x.ErrValue).Path, "/r/c[1]/a")
	rowRefuses(t, d, `<r><c k=""><a>1</a>&</c><b>3</b></r>`, x.ErrSyntax)
	rowStreams(t, x.Path("r", x.Child("c", inside)), `<r><c><a>1</a></c><c k=""><a>x</a></c><c k="v"><a>2</a></c></r>`,
		[]string{"missing /r/c[1]", "value /r/c[2]/a", "{v 2}"})
	rowSpells(t, rowRoot(x.Attr("j", x.Int), inside), `<r j="1" k="v"><a>2</a></r>`, rowOf(1, rowOf("v", 2)))

	// However far the callback reads, the next field starts after the element.
	for tokens := range 9 {
		some := x.Custom(func(c *x.Cursor) int {
			for range tokens {
				_, _ = c.Token()
			}
			return 1
		}, nil)
		rowOnlyReads(t, rowRoot(x.Child("c", some), rowB), `<r><c><p><b>9</b></p></c><b>2</b></r>`, rowOf(1, 2))
	}

	failing := x.Child("r", x.Custom(func(c *x.Cursor) int { c.Fail(errRowOwn); return 0 }, func(w *x.Writer, _ int) { w.Fail(errRowOwn) }))
	rowRefuses(t, failing, `<r/>`, errRowOwn)
	rowUnwritable(t, failing, 0, errRowOwn)
	rowUnwritable(t, x.Child("r", x.Custom((*x.Cursor).Text, nil)), "", x.ErrDefinition)
	rowRefuses(t, x.Child("r", x.Custom((*x.Cursor).Text, nil)), `<r>H<sub>2</sub>O</r>`, x.ErrUnexpected)
	prefixed := x.Custom(func(c *x.Cursor) string { return c.ChildText("p:a") }, func(w *x.Writer, s string) { w.ChildText("p:a", s) })
	rowReads(t, x.Child("r", prefixed).Namespace("p", "urn:p"), `<r><a xmlns="urn:p">1</a></r>`, "1")
}

func TestWriterByHand(t *testing.T) {
	write := func(body func(*x.Writer), opts ...x.Option) (string, error) {
		var out strings.Builder
		w := x.NewWriter(&out, opts...)
		body(w)
		err := w.Close()
		return out.String(), err
	}
	out, err := write(func(w *x.Writer) {
		w.Child("r", func() {
			w.Namespace("p", "urn:p")
			w.Attr("p:k", "\"\n")
			x.Attr("n", x.Int).Write(w, 1)
			w.Child("p:empty", nil)
			w.Comment("c-")
			w.ChildText("t", "<&>")
			w.Child("mixed", func() { w.Text("a"); w.Child("b", nil) })
			x.Many(rowA).Write(w, []int{1, 2})
		})
	}, x.Indent(" "))
	rowEqual(t, err, nil)
	rowEqual(t, out, "<r xmlns:p=\"urn:p\" p:k=\"&quot;&#10;\" n=\"1\">\n <p:empty/>\n <!--c- -->\n <t>&lt;&amp;&gt;</t>\n <mixed>a<b/></mixed>\n <a>1</a>\n <a>2</a>\n</r>")

	inRoot := func(body func(*x.Writer)) func(*x.Writer) {
		return func(w *x.Writer) { w.Child("r", func() { body(w) }) }
	}
	for name, body := range map[string]func(*x.Writer){
		"no root":            func(*x.Writer) {},
		"two roots":          func(w *x.Writer) { w.Child("r", nil); w.Child("r", nil) },
		"text outside":       func(w *x.Writer) { w.Child("r", nil); w.Text("a") },
		"attribute outside":  func(w *x.Writer) { w.Attr("k", ""); w.Child("r", nil) },
		"bad name":           inRoot(func(w *x.Writer) { w.Child("a><b", nil) }),
		"wildcard":           inRoot(func(w *x.Writer) { w.Child("*", nil) }),
		"unbound prefix":     inRoot(func(w *x.Writer) { w.Attr("p:k", "") }),
		"bad character":      inRoot(func(w *x.Writer) { w.Text("\x00") }),
		"repeated attribute": inRoot(func(w *x.Writer) { w.Attr("k", ""); x.Attr("k", x.Int).Write(w, 1) }),
		"repeated by URI":    inRoot(func(w *x.Writer) { w.Namespace("p", "u"); w.Namespace("q", "u"); w.Attr("p:k", ""); w.Attr("q:k", "") }),
		"late attribute":     inRoot(func(w *x.Writer) { w.Text("a"); w.Attr("k", "") }),
		"hyphens in comment": inRoot(func(w *x.Writer) { w.Comment("a--b") }),
		"reserved prefix":    inRoot(func(w *x.Writer) { w.Namespace("xmlns", "u") }),
		"early Close":        inRoot(func(w *x.Writer) { _ = w.Close() }),
	} {
		if out, err := write(body); !errors.Is(err, x.ErrValue) && !errors.Is(err, x.ErrDefinition) {
			t.Errorf("%s: wrote %s, %v", name, out, err)
		}
	}
	_, err = write(inRoot(func(w *x.Writer) { w.Child("a b", nil) }))
	_ = rowKind(t, err, x.ErrValue)
	out, err = write(inRoot(func(w *x.Writer) { w.Text("]"); w.Text("]"); w.Text(">") }))
	rowEqual(t, err, nil)
	rowOnlyReads(t, rowText, out, "]]>")
	_, err = write(inRoot(func(w *x.Writer) {
		w.Fail(errRowOwn)
		w.Text("\x00")
		w.Child("a", func() { t.Error("a failed writer goes on") })
	}))
	_ = rowKind(t, err, errRowOwn)
}

func TestNodeQueries(t *testing.T) {
	const doc = `<r xmlns="urn:r" xmlns:p="urn:p" k="1" p:k="2">a<t id="1">b<t id="2">c</t></t><!-- c --><p:t id="3"/><t id="4">d</t></r>`
	tree := x.Child("*", x.Tree)
	n, err := rowDecode(t, tree, doc, x.RejectUnknown())
	rowEqual(t, err, nil)
	ids := func(nodes func(func(x.Node) bool)) (all string) {
		for n := range nodes {
			all += n.Attr("id")
		}
		return all
	}
	rowEqual(t, n.Name, xml.Name{Space: "urn:r", Local: "r"})
	rowEqual(t,
		[]string{n.Attr("k"), n.Attr("p:k"), n.Attr("{urn:p}k"), n.Attr("z"), n.InnerText(), n.Child("t").Child("t").Text, n.Child("z").Child("z").Text},
		[]string{"1", "2", "2", "", "abcd", "c", ""})
	rowEqual(t,
		[]string{ids(n.All("t")), ids(n.All("p:t")), ids(n.All("{urn:p}t")), ids(n.All("*")), ids(n.Descendants("t")), ids(n.Descendants("{*}t"))},
		[]string{"14", "3", "3", "134", "124", "1234"})
	rowTrip(t, tree, n)
	rowSpells(t, tree, `<r k="1">a<b/></r>`, x.Node{
		Name: xml.Name{Local: "r"}, Attrs: []xml.Attr{{Name: xml.Name{Local: "k"}, Value: "1"}},
		Children: []x.Node{{Text: "a"}, {Name: xml.Name{Local: "b"}}},
	})
	rowUnwritable(t, tree, x.Node{}, x.ErrValue)
	rowUnwritable(t, tree, x.Node{Name: xml.Name{Local: "a b"}}, x.ErrValue)
	rowLawful(t, x.Child("r", x.Tree), x.Node{Name: xml.Name{Local: "other"}})

	parse := func(doc string) x.Node {
		n, err := tree.DecodeString(doc)
		rowEqual(t, err, nil)
		return n
	}
	for other, equal := range map[string]bool{
		`<p:a j="2" k="1" xmlns:p="u">x<![CDATA[y]]><p:b/></p:a>`: true, `<a k="1" j="2">xy<b/></a>`: false,
		`<a xmlns="u" k="1" j="3">xy<b/></a>`: false, `<a xmlns="u" k="1" j="2">x<b/>y</a>`: false, `<a xmlns="u" k="1" j="2">xy<c/></a>`: false,
	} {
		rowEqual(t, parse(`<a xmlns="u" k="1" j="2">xy<b/></a>`).Equal(parse(other)), equal)
	}
}

func TestNodeKeepsWhatIsUnknown(t *testing.T) {
	d := rowRoot(rowStruct(rowA, x.OtherAttrs), x.Many(x.Child("*", x.Tree)))
	v, err := rowDecode(t, d, `<r xmlns:p="urn:p" p:k="v"><p:a>x<b xmlns="urn:b"><c xmlns=""/></b></p:a><a>1</a><z `+rowXSI+` xsi:type="p:T"/></r>`, x.RejectUnknown())
	if err != nil || v.A.A != 1 || len(v.A.B) != 1 || len(v.B) != 2 {
		t.Fatalf("read %+v, %v", v, err)
	}
	rowTrip(t, d, v)
	out, err := d.Append(nil, v)
	rowEqual(t, err, nil)
	rowOnlyReads(t, x.Path("r/z", x.Attr("xsi:type", x.QName)), string(out), xml.Name{Space: "urn:p", Local: "T"})
}
