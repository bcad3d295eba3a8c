package editing_test

import (
	"encoding/xml"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xmlcomb/x"
)

func TestScalarsKeepTheirSpelling(t *testing.T) {
	text, attr := root(x.String), root(x.Attr("a", x.String))
	edits(t, attr, `<r  b="1" a = '«x¦it&apos;s "&lt;"&#10;»' />`, to("it's \"<\"\n"))
	edits(t, attr, `<r a="&#65;«b¦x»&#x43;"/>`, to("AxC"))
	edits(t, text, `<r><![CDATA[«a¦<b>»]]></r>`, to("<b>"))
	edits(t, text, `<r><![CDATA[«a¦]]]]><![CDATA[>»]]></r>`, to("]]>"))
	edits(t, text, `<r><![CDATA[«¦a»]]></r>`, to("a"))
	edits(t, text, `<r>]]«x¦&gt;»</r>`, to("]]>"))
	edits(t, text, `<r>a<!-- c -->«b¦x»<?p?>c</r>`, to("axc"))
	edits(t, text, `<r«/>¦>a</r>»`, to("a"))
	edits(t, text, `<r>«a¦»</r>`, to(""))
	edits(t, text, "<r>a«¦\r\nb&#13;»</r>\r\n", to("a\nb\r"))
	edits(t, root(x.String.CDATA()), `<r>«¦<![CDATA[a]]>»</r>`, to("a"))
	edits(t, root(x.Int), "<r>\n  «007¦8»\n</r>", to(8))
	edits(t, root(both(x.Attr("a", x.Float64), x.Float64)), `<r a="1.50">«2.50¦3»</r>`, func(v *two[float64, float64]) { v.B = 3 })
	edits(t, root(both(x.Attr("a", x.Float64), x.Float64)), `<r a="NaN">«0¦-0»</r>`, func(v *two[float64, float64]) { v.B = math.Copysign(0, -1) })
	edits(t, root(x.DateTime), `<r>2020-01-01T«00:00:00Z¦01:00:00+01:00»</r>`, func(v *time.Time) { *v = v.In(time.FixedZone("", 3600)) })

	list := root(x.List(x.Float64))
	edits(t, list, "<r> «1.0¦9»  2.50\n«3.0¦8» </r>", to([]float64{9, 2.5, 8}))
	edits(t, list, "<r>1.0\n2.50«¦\n4»</r>", to([]float64{1, 2.5, 4}))
	edits(t, list, "<r>«1.0 ¦»2.50</r>", to([]float64{2.5}))
}

func TestAbsence(t *testing.T) {
	const xsi = ` xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`
	optional, nillable := root(x.Optional(x.Child("n", x.Int))), root(x.Nillable(x.Child("n", x.Int)))
	edits(t, optional, `<r><n`+xsi+`« xsi:nil="true"¦» u="1"«/>¦>5</n>»</r>`, to(new(5)))
	edits(t, optional, `<r><n«/>¦>5</n>»</r>`, to(new(5)))
	edits(t, optional, `<r>«<n>5</n>¦»</r>`, to[*int](nil))
	edits(t, nillable, `<r><n u="1"«¦`+xsi+` xsi:nil="true"»>«5¦»</n></r>`, to[*int](nil))
	edits(t, nillable, `<r`+xsi+`><n« xsi:nil="1"¦» u="1"«/>¦>5</n>»</r>`, to(new(5)))
	edits(t, root(x.Optional(x.Attr("a", x.Int))), `<r b='1'«¦ a='5'»/>`, to(new(5)))
	edits(t, root(x.Attr("a", x.Int).OrZero()), "<r«\n  a='5'¦»\n  b='1'/>", to(0))
	edits(t, root(x.Path("w", x.Optional(x.String))), `<r>«<w>a</w>¦»</r>`, to[*string](nil))
	edits(t, root(x.Child("n", x.Int).First().OrZero()), `<r>«<n>1</n><n>2</n>¦»</r>`, to(0))
	edits(t, root(x.Child("n", x.Int).First()), `<r><n>«1¦3»</n><n>2</n></r>`, to(3))

	defaults := root(both(x.Child("a", x.Int).Default(1), x.Child("b", x.Int).Default(2)))
	edits(t, defaults, `<r>«¦<b>3</b>»</r>`, func(v *numbers) { v.B = 3 })
	group := root(both(x.Child("a", x.Int), x.Attr("b", x.Int)).Default(numbers{1, 2}))
	edits(t, group, `<r«¦ b="3"»>«¦<a>1</a>»</r>`, func(v *numbers) { v.B = 3 })
	edits(t, root(x.Optional(both(x.Child("a", x.Int), x.Attr("b", x.Int)))), `<r« b="3"¦»>«<a>1</a>¦»<u/></r>`, to[*numbers](nil))
}

func TestNewElementsFollowTheLayout(t *testing.T) {
	d := root(both(both(word("a"), word("b")), word("c")))
	setB := func(v *two[words, string]) { v.A.B = "new" }
	edits(t, d, "<r>\n\t<a>1</a> <!-- a -->«¦\n\t<b>new</b>»\n\n\t<!-- c -->\n\t<c>3</c>\n</r>", setB)
	edits(t, d, "<r>\r\n   «¦<b>new</b>\r\n   »<!-- c -->\r\n   <c>3</c>\r\n</r>", setB)
	edits(t, d, "<r><c>3</c><u/><a>1</a>«¦<b>new</b>»</r>\n", setB)
	edits(t, d, "<r>\n  <u/>«¦\n  <b>new</b>»\n</r>", setB)
	edits(t, d, "<r>«¦\n  <b>new</b>»\n</r>", setB)
	edits(t, d, "<r«/>¦>\n\t<b>new</b>\n</r>»", setB, x.Indent("\t"))
	edits(t, d, "<r xml:space='preserve'>\n  <a>1</a>«¦<b>new</b>»\n</r>", setB)
	edits(t, d, "<r>\n  <a>1</a>«\n  <b>2</b>¦»\n  <c>3</c>\n</r>", func(v *two[words, string]) { v.A.B = "" })

	deep := root(x.Path("v/w", x.Many(x.Child("i", both(x.Attr("k", x.String), word("t"))))))
	edits(t, deep, "<r>\n    <u q='1' />«¦\n    <v>\n        <w>\n            <i k='a'>\n                <t>b</t>\n            </i>\n"+
		"            <i k='c' />\n        </w>\n    </v>»\n</r>", to([]words{{"a", "b"}, {"c", ""}}))
	edits(t, deep, "<r>\n  <v u='1'«/>¦>\n    <w>\n      <i k='a'/>\n    </w>\n  </v>»\n</r>", to([]words{{"a", ""}}))
	edits(t, root(x.Path("w", x.Attr("a", x.Int).OrZero())), `<r>«¦<w a="1"/>»</r>`, to(1))
	edits(t, x.Many(x.Child("n", x.Int)), "<n>1</n>\n«¦<n>2</n>\n»", to([]int{1, 2}), x.Fragment())
}

func TestNewNamesFollowTheDocument(t *testing.T) {
	exact := x.Child("m:r", x.Many(x.Child("m:n", x.Int))).Namespace("m", "urn:m", "urn:old")
	edits(t, exact, `<r xmlns="urn:m">«¦<n>1</n>»</r>`, to([]int{1}))
	edits(t, exact, `<q:r xmlns:q="urn:m">«¦<q:n>1</q:n>»</q:r>`, to([]int{1}))
	edits(t, exact, `<q:r xmlns:q="urn:old">«¦<q:n>1</q:n>»</q:r>`, to([]int{1}))
	edits(t, root(x.Many(x.Child("m:n", x.Int))).Namespace("m", "urn:m"), `<r>«¦<m:n xmlns:m="urn:m">1</m:n>»</r>`, to([]int{1}))
	edits(t, root(x.Attr("{urn:m}a", x.Int).OrZero()), `<r xmlns:q="urn:m"«¦ q:a="1"»/>`, to(1))
	edits(t, root(x.Attr("m:a", x.Int).OrZero()).Namespace("m", "urn:m"), `<r«¦ xmlns:m="urn:m" m:a="1"»/>`, to(1))
	edits(t, root(x.QName), `<r xmlns:q="urn:m">«a¦q:b»</r>`, to(xml.Name{Space: "urn:m", Local: "b"}))
	edits(t, root(x.Attr("a", x.QName)), `<r a="«a¦ns1:b»"«¦ xmlns:ns1="urn:m"»/>`, to(xml.Name{Space: "urn:m", Local: "b"}))

	plain := root(both(number("a"), number("b")))
	setB := func(v *numbers) { v.B = 2 }
	edits(t, plain, `<p:r xmlns:p="urn:p"><p:a>1</p:a>«¦<p:b>2</p:b>»</p:r>`, setB)
	edits(t, plain, `<p:r xmlns:p="urn:p"><a>1</a>«¦<b>2</b>»</p:r>`, setB)
	edits(t, root(x.Many(x.Child("n", x.Int))), `<r><n xmlns="urn:n">1</n>«¦<n xmlns="urn:n">2</n>»</r>`, to([]int{1, 2}))
	edits(t, root(x.Many(x.Child("item", x.Int))).IgnoreCase(), `<r><ITEM>1</ITEM>«¦<ITEM>2</ITEM>»</r>`, to([]int{1, 2}))
}

func TestUnwritablePartsAreNoObstacle(t *testing.T) {
	readOnly := x.Convert(x.String, func(s string) (string, error) { return strings.ToUpper(s), nil }, nil)
	d := x.Child("*", both(x.Child("a", readOnly), x.Descendant("b", x.String)))
	edits(t, d, `<any><a>a</a><u><v><b>«1¦2»</b></v></u></any>`, func(v *words) { v.B = "2" })
	refuses(t, d, "<any>\n<a>a</a><b/></any>", func(v *words) { v.A = "Z" }, saying("2:1", "/any/a", "read-only"))

	group := x.Convert(both(word("a"), word("b")), func(w words) (func() string, error) { return func() string { return w.A }, nil }, nil)
	edits(t, root(both(group, number("n"))), `<r><a>1</a>«¦<n>2</n>»</r>`, func(v *two[func() string, int]) { v.B = 2 })
	edits(t, root(x.Many(x.Descendant("n", x.Int))), `<r><u><n>1</n>«¦<n>3</n>»</u><v><n>2</n></v></r>`, to([]int{1, 3, 2}))
	edits(t, x.Path("*", x.Many(x.Child("n", x.Int))), `<any>«¦<n>1</n>»</any>`, to([]int{1}))
}

func TestEntitiesDefaultsAndPlaceholders(t *testing.T) {
	const dtd = `<!DOCTYPE r [<!ENTITY e "one"><!ENTITY m "<a>in</a>"><!ATTLIST r k CDATA "d">]>` + "\n"
	d := root(both(word("a"), word("b")))
	edits(t, d, dtd+`<r><a>&e; «x¦y»</a><b>&e;</b></r>`, func(v *words) { v.A = "one y" })
	edits(t, d, dtd+`<r><a>«&e;¦two»</a><b>&e;</b></r>`, func(v *words) { v.A = "two" })
	edits(t, d, dtd+`<r>&m;«¦<b>2</b>»</r>`, func(v *words) { v.B = "2" })
	refuses(t, d, dtd+`<r>&m;</r>`, func(v *words) { v.A = "out" }, saying("2:4", "&m;"))
	refuses(t, d, dtd+`<r>&m;</r>`, func(v *words) { v.A = "" }, saying("2:4", "&m;"))
	edits(t, root(x.Attr("k", x.String)), dtd+`<r«¦ k="v"»/>`, to("v"))
	refuses(t, root(x.Attr("k", x.String).OrZero()), dtd+`<r/>`, to(""), saying("2:1", "/r/@k", "DTD"))
	refuses(t, root(x.Attr("k", x.String).OrZero()), dtd+`<r k="v"/>`, to(""), saying("2:1", "read back"))
	edits(t, d, `<r><a>&nbsp;«&¦and»</a><b>&copy;</b></r>`, func(v *words) { v.A = "\u00a0and" }, x.Lenient())

	expand := x.Expand(func(name string) (string, bool) { return "secret", name == "s" })
	edits(t, d, `<r><a>${s}</a><b>${u}«¦!»</b></r>`, func(v *words) { v.B += "!" }, expand)
	refuses(t, d, `<r><a>1${s}1</a></r>`, func(v *words) { v.A = "2secret2" }, saying("1:4", "without Expand"), expand)
	refuses(t, d, `<r><a>1</a></r>`, func(v *words) { v.A = "${s}" }, saying("1:4", "read back"), expand)
}

func TestWhatWouldNotReadBackIsRefused(t *testing.T) {
	refuses(t, root(x.Trimmed), `<r>a</r>`, to(" b"), saying(`would read back as "b"`))
	refuses(t, root(x.String), `<r>a</r>`, to("\x00"), saying("1:1", "ReplaceInvalid"))
	edits(t, root(x.String), `<r>«a¦?»</r>`, to("\x00"), x.ReplaceInvalid("?"))
	refuses(t, root(x.ManyN(x.Child("n", x.Int), 1, 2)), `<r><n>1</n></r>`, to[[]int](nil), saying("at least 1"))
	partial := root(x.Struct(func(w *words) x.Fields { return x.Fields{word("a").Into(&w.A)} }))
	refuses(t, partial, `<r/>`, to(words{"a", "b"}), saying(".B is not in the description"))

	odd := errors.New("odd")
	even := root(x.Many(x.Child("n", x.Int)).Check(func(n []int) error { return []error{nil, odd}[len(n)%2] }))
	if _, err := apply(even, `<r/>`, to([]int{1})); !errors.Is(err, odd) {
		t.Errorf("a failed Check gives %v", err)
	}
	if out, err := x.Edit(even, []byte(`<r/>`), func(*[]int) error { return odd }); !errors.Is(err, odd) || out != nil {
		t.Errorf("a failed change gives %q, %v", out, err)
	}
	if _, err := x.Edit(even, []byte(`<r/>`), nil); !errors.Is(err, x.ErrDefinition) {
		t.Errorf("a nil change gives %v", err)
	}
}

func TestEncodings(t *testing.T) {
	utf16 := func(text string) (out string) {
		for _, r := range "\ufeff" + text {
			out += string([]byte{byte(r), byte(r >> 8)})
		}
		return out
	}
	declared := func(label string) string { return `<?xml version="1.0" encoding="` + label + `"?>` }
	for _, c := range []struct{ src, want string }{
		{"\ufeff<r><!--é--><a>é</a></r>", "\ufeff<r><!--é--><a>é</a><b>ü日</b></r>"},
		{utf16("<r>\r\n <a>é</a>\r\n</r>"), utf16("<r>\r\n <a>é</a>\r\n <b>ü日</b>\r\n</r>")},
		{declared("ISO-8859-1") + "<r><a>\xe9</a></r>", declared("ISO-8859-1") + "<r><a>\xe9</a><b>\xfc&#26085;</b></r>"},
		{declared("US-ASCII") + "<r><a/></r>", declared("US-ASCII") + "<r><a/><b>&#252;&#26085;</b></r>"},
		{declared("Shift_JIS") + "<r><a>\x96\x7b</a></r>", declared("Shift_JIS") + "<r><a>\x96\x7b</a><b>&#252;\x93\xfa</b></r>"},
		{declared("ISO-2022-JP") + "<r><b>\x1b$BK\\\x1b(B</b></r>", declared("ISO-2022-JP") + "<r><b>&#252;\x1b$BF|\x1b(B</b></r>"},
	} {
		d := root(both(word("a"), word("b")))
		if got, err := apply(d, c.src, func(v *words) { v.B = "ü日" }); got != c.want {
			t.Errorf("got %q, %v\nwant %q", got, err, c.want)
		}
		if got, err := apply(d, c.src, func(*words) {}); got != c.src {
			t.Errorf("with no change %q became %q, %v", c.src, got, err)
		}
	}
	edits(t, root(x.String), "<r>\xe9«¦\xfc»</r>", to("éü"), x.Charset("ISO-8859-1"))
	// What goes is longer in UTF-8 than the whole input is in its own encoding.
	edits(t, root(x.String), "<r>«"+strings.Repeat("\x80", 100)+"¦a»</r>", to("a"), x.Charset("windows-1252"))
}

func TestEditFile(t *testing.T) {
	path, d := filepath.Join(t.TempDir(), "a.xml"), root(x.Int)
	write := func(text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	holds := func(want string) {
		t.Helper()
		if got, err := os.ReadFile(path); string(got) != want {
			t.Errorf("the file holds %q, %v; want %q", got, err, want)
		}
	}
	write("<r>01<!-- c --></r>")
	before, _ := os.Stat(path)
	err := x.EditFile(d, path, func(*int) error { return nil })
	if after, _ := os.Stat(path); err != nil || !os.SameFile(before, after) || !after.ModTime().Equal(before.ModTime()) {
		t.Errorf("with no change the file was replaced; error: %v", err)
	}
	stop := errors.New("stop")
	if err := x.EditFile(d, path, func(n *int) error { *n = 5; return stop }); !errors.Is(err, stop) {
		t.Errorf("got %v", err)
	}
	holds("<r>01<!-- c --></r>")
	if err := x.EditFile(d, path, func(n *int) error { *n = 5; return nil }); err != nil {
		t.Error(err)
	}
	holds("<r>5<!-- c --></r>")
	if err := x.EditFile(d, path, func(n *int) error { *n = 6; write("<r>7</r>"); return nil }); err == nil {
		t.Error("another's change was overwritten")
	}
	holds("<r>7</r>")
	if err := x.EditFile(d, path+"~", func(*int) error { return nil }); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
}
