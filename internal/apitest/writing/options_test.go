package writing_test

import (
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xmlcomb/x"
)

func TestReplaceInvalid(t *testing.T) {
	const dirty = "\x1b[31mred\xff\uffff"
	text := x.Child("r", x.Child("a", both(x.Attr("k", x.String), x.String)))
	v := pair[string, string]{dirty, dirty}
	refuses(t, text, v, x.ErrValue, "ReplaceInvalid")
	writes(t, text, v, `<r><a k="[31mred">[31mred</a></r>`, x.ReplaceInvalid(""))
	writes(t, text, v, `<r><a k="&lt;[31mred&lt;&lt;">&lt;[31mred&lt;&lt;</a></r>`, x.ReplaceInvalid("<"))
	refuses(t, text, v, x.ErrValue, "cannot hold the replacement", x.ReplaceInvalid("\x00"))

	drop := x.ReplaceInvalid("")
	writes(t, x.Child("r", x.String), "\x00", `<r/>`, drop)
	writes(t, x.Child("r", x.String.CDATA()), "]]\x00>", `<r><![CDATA[]]]]><![CDATA[>]]></r>`, drop)
	writes(t, document, x.Node{Name: xml.Name{Local: "r"}, Attrs: []xml.Attr{attr("", "k", dirty)}, Text: dirty}, `<r k="[31mred">[31mred</r>`, drop)
	writes(t, x.Child("r", x.String), "\x00", `<?xml version="1.0" encoding="US-ASCII"?><r>&#65533;</r>`, x.ReplaceInvalid("\ufffd"), x.Charset("US-ASCII"))
	writes(t, x.Child("r", x.InnerXML), "<a>\x1b</a>", `<r><a></a></r>`, drop)
	writes(t, x.Child("r", x.InnerXML), "\x1b", `<r/>`, drop)
	handWrites(t, func(w *x.Writer) { w.Comment("a\x1b") }, "<r><!--a--></r>", drop)

	_, err := byHand(func(w *x.Writer) { w.Comment("-\x00-") }, drop)
	fails(t, err, x.ErrValue, `cannot hold "--"`)
	refuses(t, x.Child("r", x.Map("e", x.Attr("k", x.String), x.Int)), map[string]int{"a": 1, "a\x00": 2}, x.ErrValue, "two keys", drop)
	refuses(t, x.Child("r", x.List(x.String)), []string{"\x00"}, x.ErrValue, "cannot be empty", drop)
	refuses(t, x.Child("*", x.Name), "a\x00", x.ErrValue, "not the name", drop)
}

func TestLongEndTags(t *testing.T) {
	const short = `<r><script src="a.js"/><br/><t/></r>`
	described := x.Child("r", both(both(x.Child("script", x.Attr("src", x.String)), x.Child("br", x.Ignore)), x.Child("t", x.String)))
	for want, option := range map[string]x.Option{
		`<r><script src="a.js"></script><br></br><t></t></r>`: x.LongEndTags(),
		`<r><script src="a.js"></script><br/><t></t></r>`:     x.LongEndTags("script", "t"),
	} {
		rewrites(t, described, short, want, option)
		rewrites(t, document, short, want, option)
		handWrites(t, func(w *x.Writer) {
			w.Child("script", func() { w.Attr("src", "a.js") })
			w.Child("br", nil)
			w.ChildText("t", "")
		}, want, option)
	}
	writes(t, x.Child("r", x.Child("p:a", x.String)).Namespace("p", "u"), "", "<r xmlns:p=\"u\">\n <p:a></p:a>\n</r>", x.LongEndTags("a"), x.Indent(" "))
	writes(t, x.Child("r", x.Path("w", x.Many(x.Child("a", x.Int)))), nil, "<r></r>", x.LongEndTags())
}

func TestIndentFormatsATree(t *testing.T) {
	for doc, want := range map[string]string{
		`<a><b><c>1</c></b><d/></a>`:                        "<a>\n  <b>\n    <c>1</c>\n  </b>\n  <d/>\n</a>",
		"<a>\n\t\t<b> </b>\n\n<c/> </a>":                    "<a>\n  <b> </b>\n  <c/>\n</a>",
		`<a><p>one <b><i/> <i/></b></p></a>`:                "<a>\n  <p>one <b><i/> <i/></b></p>\n</a>",
		`<a><p><b/> <b/>last</p></a>`:                       "<a>\n  <p><b/> <b/>last</p>\n</a>",
		`<a><p xml:space="preserve"> <b><c/></b> </p> </a>`: "<a>\n  <p xml:space=\"preserve\"> <b><c/></b> </p>\n</a>",
	} {
		rewrites(t, document, doc, want, x.Indent("  "))
		rewrites(t, document, want, want, x.Indent("  "))
		rewrites(t, document, doc, doc)
	}

	// Text inside a tree leaves the indentation around the tree alone.
	n := read(t, document, `<p>one <b/></p>`)
	handWrites(t, func(w *x.Writer) {
		w.Child("a", nil)
		document.Write(w, n)
		w.Child("b", func() { x.Tree.Write(w, n) })
	}, "<r>\n <a/>\n <p>one <b/></p>\n <b>one <b/></b>\n</r>", x.Indent(" "))
}

func TestIndentAgreesWithXmllint(t *testing.T) {
	dir := os.Getenv("X_CORPUS")
	if _, err := exec.LookPath("xmllint"); err != nil || dir == "" || testing.Short() {
		t.Skip("needs xmllint and X_CORPUS")
	}
	for _, name := range []string{"osm", "gpx", "sheet", "wiki"} {
		// A Tree has no comments or CDATA sections, so xmllint is given what it has.
		n, err := document.DecodeFile(filepath.Join(dir, name+".xml"))
		if err != nil {
			t.Fatal(err)
		}
		format := exec.Command("xmllint", "--format", "--encode", "UTF-8", "-")
		format.Stdin = strings.NewReader(n.String())
		want, err := format.Output()
		if err != nil {
			t.Fatal(err)
		}
		got, err := document.Append(nil, n, x.Indent("  "), x.Prolog(xml.Header))
		if err != nil || string(got)+"\n" != string(want) {
			t.Errorf("%s differs: %v", name, err)
		}
	}
}
